"""STEP, IGES and BREP files, read as hulls and written."""

import re
from math import pi

import cadquery as cq
import pytest
from OCP.IGESControl import IGESControl_Writer
from pytest import approx

from loftsman.offsets import GeometryError, InputError, read_hull
from loftsman.plugin import annotate_hydrostatics
from loftsman.plugin.cad.assembly import step_settings_kept
from loftsman.plugin.cad.files import write_assembly
from tests.plugin.cad.solids import box

VOLUME = 20 * 6 * 3 - pi * 3
FORMATS = ["step", "iges", "brep", "bin"]


def pontoon():
    plain = box(20, 6, 3)
    return plain.cut(cq.Workplane().center(10_000, 0).circle(1000).extrude(3000)).val()


def save(shape, path, unit="MM"):
    with step_settings_kept():
        if path.suffix == ".iges":
            writer = IGESControl_Writer(unit, 0)  # loose faces, as most programs write them
            writer.AddShape(shape.wrapped)
            writer.Write(str(path))
        elif path.suffix == ".step":
            shape.exportStep(str(path), outputUnit=unit)
        else:
            (shape.exportBin if path.suffix == ".bin" else shape.exportBrep)(str(path))
    return path


@pytest.mark.parametrize(
    ("suffix", "unit"),
    [*((suffix, "MM") for suffix in FORMATS), ("step", "M"), ("step", "INCH"), ("iges", "M"), ("iges", "FT")],
)
def test_true_size_and_silence(suffix, unit, tmp_path, capfd):
    path = save(pontoon(), tmp_path / f"корпус.{suffix}", unit)
    capfd.readouterr()
    hull = read_hull(path, lpp=20)
    assert capfd.readouterr() == ("", "")
    assert (hull.mesh.volume, hull.name, hull.warnings) == (approx(VOLUME, rel=1e-4), "корпус", ())


@pytest.mark.parametrize("suffix", FORMATS)
def test_drawn_in_metres_but_saved_as_millimetres(suffix, tmp_path):
    path = save(pontoon().scale(0.001), tmp_path / f"hull.{suffix}")
    assert any("--unit m" in warning for warning in read_hull(path).warnings)
    assert read_hull(path, unit="m").mesh.volume == approx(VOLUME, rel=1e-4)


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_file_cut_short_is_refused(suffix, tmp_path):
    path = save(pontoon(), tmp_path / f"hull.{suffix}")
    data = path.read_bytes()
    for share in (0.03, 0.3, 0.6, 0.9, 0.99):
        path.write_bytes(data[: int(share * len(data))])
        with pytest.raises(InputError, match=rf"hull\.{suffix}.*cut short"):
            read_hull(path)


@pytest.mark.parametrize("spoilt", ["TShapes", "Curves"])
def test_a_brep_with_a_spoilt_record_is_refused_and_cannot_hang(spoilt, tmp_path, monkeypatch):
    monkeypatch.setattr("loftsman.plugin.cad.models.apart.SECONDS", 8)
    path = save(pontoon(), tmp_path / "hull.brep")
    head, mark, rest = path.read_text().partition(f"\n{spoilt} ")
    lines = rest.split("\n")
    lines[3] = "nan " + lines[3]
    path.write_text(head + mark + "\n".join(lines))
    with pytest.raises(InputError, match=r"hull\.brep is damaged"):
        read_hull(path)


def test_an_overflowing_number_in_iges_is_refused(tmp_path):
    path = save(pontoon(), tmp_path / "hull.iges")
    path.write_text(path.read_text().replace(",2.E+04,", ",2.E999,", 1))
    with pytest.raises(InputError, match=r"hull\.iges is damaged: line \d+"):
        read_hull(path)


def test_missing_entities_and_empty_models_are_refused(tmp_path):
    path = save(pontoon(), tmp_path / "hull.step")
    path.write_bytes(re.sub(rb"#\d+ = ADVANCED_FACE[^;]*;", b"", path.read_bytes(), count=1))
    with pytest.raises(InputError, match="damaged"):
        read_hull(path)
    with pytest.raises(InputError, match="no solid and no surface"):
        read_hull(save(cq.Edge.makeLine((0, 0, 0), (9, 0, 0)), path))
    path.write_text("x,y,z\n")
    with pytest.raises(InputError, match="does not begin"):
        read_hull(path, input_format="step")


def test_a_byte_order_mark_and_a_faulty_colour_do_no_harm(tmp_path):
    path = tmp_path / "hull.step"
    cq.Assembly(pontoon(), color=cq.Color(0.1, 0.2, 0.3)).export(str(path))
    path.write_bytes(b"\xef\xbb\xbf" + re.sub(rb"COLOUR_RGB\([^;]*", b"COLOUR_RGB('')", path.read_bytes()))
    hull = read_hull(path, lpp=20)
    assert hull.mesh.volume == approx(VOLUME, rel=1e-4)
    assert [warning[:24] for warning in hull.warnings] == ["1 of the file's entities"]


def test_open_surfaces_are_mended_or_refused(tmp_path):
    half = cq.Workplane().box(20_000, 3000, 3000, centered=False)
    shell = half.faces("not (>Z or <Y)").vals()
    rudder = cq.Solid.makeBox(500, 100, 1000, (-600, -50, 0))
    hull = read_hull(save(cq.Compound.makeCompound([*shell, rudder]), tmp_path / "half.step"))
    assert hull.mesh.volume == approx(360.05)
    assert any("mirror" in warning.lower() for warning in hull.warnings)
    with pytest.raises(GeometryError, match="open"):
        read_hull(
            save(
                cq.Compound.makeCompound(half.translate((0, 500, 0)).faces("not <Z").vals()),
                tmp_path / "a.iges",
            )
        )


def test_parts_of_an_assembly_lie_where_they_were_put(tmp_path):
    twin = (
        cq.Assembly()
        .add(pontoon(), loc=cq.Location((0, 5000, 0)))
        .add(pontoon(), loc=cq.Location((0, -5000, 0)))
    )
    cq.Assembly().add(twin, loc=cq.Location((1000, 0, 0))).export(str(tmp_path / "twin.step"))
    hull = read_hull(tmp_path / "twin.step")
    assert hull.bounds.ravel() == approx([1, -8, 0, 21, 8, 3])
    assert hull.mesh.volume == approx(2 * VOLUME, rel=1e-4)


def test_annotations_are_never_buoyancy_and_moved_particulars_are_dropped(tmp_path):
    groups = ["Waterplane", "Perpendiculars", "Centres"]
    model = annotate_hydrostatics(pontoon(), lpp=19, aft_perpendicular=0.5, design_draft=1.5, groups=groups)
    model.export(tmp_path / "a.step")
    known = read_hull(tmp_path / "a.step", design_draft=1).particulars
    assert (known.name, known.lpp, known.aft_perpendicular, known.design_draft) == ("a", 19, 0.5, 1)
    cq.Assembly().add(model, loc=cq.Location((3000, 0, 0))).export(str(tmp_path / "moved.step"))
    moved = read_hull(tmp_path / "moved.step")
    assert (moved.particulars.lpp, moved.design_draft) == (None, 1.5)
    flattened = read_hull(save(model.toCompound(), tmp_path / "flat.brep"))
    assert (moved.mesh.volume, flattened.mesh.volume) == approx((VOLUME, VOLUME), rel=1e-4)
    assert any("loose surfaces" in warning for warning in flattened.warnings)


def test_the_command_line_prints_only_its_result(run, tmp_path):
    status, out, _ = run(
        "hydrostatics", save(pontoon(), tmp_path / "a.step"), "--draft", 1, "--format", "csv"
    )
    assert status == 0
    assert float(out.splitlines()[-1].split(",")[1]) == approx(VOLUME / 3, rel=1e-4)


def test_step_drops_the_pcurves_of_flat_faces_and_nothing_else(tmp_path):
    solid = cq.Workplane().box(40, 20, 10).faces(">Z").workplane().hole(8).edges("|Z").fillet(2).val()
    plain = cq.Assembly(solid, name="#1 = PCURVE(")
    plain.export(str(tmp_path / "full.step"))
    write_assembly(plain, tmp_path / "light.step")
    full, light = ((tmp_path / name).read_text() for name in ("full.step", "light.step"))
    flat = [
        edge for edge in solid.Edges() if {f.geomType() for f in edge.ancestors(solid, "Face")} == {"PLANE"}
    ]
    assert full.count("= PCURVE('',") - light.count("= PCURVE('',") == 2 * len(flat) > 0
    assert set(re.findall(r"#\d+", light)) == set(re.findall(r"(?m)^#\d+", light))
    back = cq.importers.importStep(str(tmp_path / "light.step")).solids().val()
    assert back.isValid() and back.Volume() == approx(10 * (800 - 16 * pi - 4 * (4 - pi)))


def test_a_spoilt_number_in_the_name_of_an_annotation_is_passed_over(tmp_path):
    annotate_hydrostatics(pontoon(), design_draft=1.5, groups=["Waterplane"]).export(
        path := tmp_path / "a.step"
    )
    path.write_text(path.read_text().replace("z = 1.5 m", "z = 1.5.5 m"))
    hull = read_hull(path)
    assert (hull.design_draft, hull.mesh.volume) == (None, approx(VOLUME, rel=1e-4))
