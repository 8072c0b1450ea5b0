"""Saving a hull: as a solid, a mesh, GHS geometry or a table of offsets."""

from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

from ..offsets.arrays import Numbers
from ..offsets.errors import InputError, LoftsmanError
from ..offsets.formats.shared.remarks import one_line, with_step_remark, write_remarks
from ..offsets.hull import Hull
from ..offsets.meshes.topology import volumes
from ..offsets.read import read_hull
from .files import PathLike, checked_suffix, staged_file

_SOLIDS = (".step", ".stp", ".brep")
_WRITERS = {".stl": "triangles.stl", ".obj": "triangles.obj", ".glb": "triangles.glb", ".gf": "ghs_writer"}
_TABLES = (".csv", ".xlsx")
_FAITHFUL = 0.005  # of the volume


def export_hull(
    hull: Hull,
    path: PathLike,
    *,
    stations: Numbers | None = None,
    waterlines: Numbers | None = None,
    inputs: Iterable[PathLike] = (),
) -> tuple[str, ...]:
    """Save `hull` in the format of the suffix: .step, .brep, .stl, .obj, .glb, .gf, .csv or .xlsx.

    `stations` (x) and `waterlines` (z) choose the offsets of a table. `read_hull` reads each file back.
    Neither the hull's own file nor any of `inputs` is ever overwritten. Returns warnings: there is one if
    a table or a .gf file misses more than 0.5% of the volume.
    """
    suffix = export_suffix(path, table=stations is not None or waterlines is not None)
    with staged_file(path, inputs=(hull.reading.path, *inputs)) as scratch:
        if suffix in _WRITERS:
            scratch.write_bytes(
                import_module(f"..offsets.formats.{_WRITERS[suffix]}", __package__).write(hull)
            )
        elif suffix in _TABLES:
            _write_table(hull, scratch, stations, waterlines)
        else:
            _write_solid(hull, scratch)
        return _losses(hull, scratch, str(path)) if suffix in (*_TABLES, ".gf") else ()


def export_suffix(path: PathLike, *, table: bool) -> str:
    """The suffix of `path`, if a hull can be saved under it; with `table`, as a table of offsets."""
    suffix = checked_suffix(path, (*_SOLIDS, *_WRITERS, *_TABLES))
    if table and suffix not in _TABLES:
        raise InputError(
            "Stations and waterlines (--x, --z) choose the offsets of a .csv or .xlsx table, "
            f"which {path} is not."
        )
    return suffix


def _write_table(hull: Hull, path: Path, stations: Numbers | None, waterlines: Numbers | None) -> None:
    from ..offsets.tables.export import offset_table
    from .tables import Cells, csv_text, save_workbook

    remarks = [f"# name: {one_line(hull.name)}"] * bool(hull.name) + ["# unit: m"]
    remarks += write_remarks(hull.particulars, "# ")
    cells: Cells = [*([remark] for remark in remarks), *offset_table(hull, stations, waterlines)]
    if path.suffix.lower() == ".csv":
        path.write_text(csv_text(cells), encoding="utf-8")
    else:
        save_workbook(path, {"Offsets": cells})


def _write_solid(hull: Hull, path: Path) -> None:
    from .cad.assembly import ShipAssembly, part_name
    from .cad.solid import hull_solid

    solid = hull_solid(hull)
    if path.suffix.lower() != ".brep":
        ShipAssembly(solid, name=part_name(hull.name or "Hull")).export(path)
        path.write_bytes(with_step_remark(path.read_bytes(), hull.particulars))
    elif not solid.exportBrep(str(path)):
        raise OSError("OpenCASCADE could not write the file")


def _losses(hull: Hull, path: Path, name: str) -> tuple[str, ...]:
    """Sections only sample a hull, so read them back and say if they miss much of it."""
    try:
        back = read_hull(path)
    except LoftsmanError as error:
        return (
            f"{name} was written, but does not read back as it is. {str(error).replace(str(path), name)}",
        )
    before, after = (float(volumes(each.vertices, each.faces).sum()) for each in (hull, back))
    if abs(after / before - 1) <= _FAITHFUL:
        return ()
    remedy = (
        "More stations (--x) and waterlines (--z), or a .gf file,"
        if path.suffix.lower() in _TABLES
        else "A mesh"
    )
    return (
        f"{name} encloses {after / before - 1:+.1%} against the hull's volume. {remedy} would be closer.",
    )
