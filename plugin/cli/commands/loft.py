"""loft: the hull as a solid, a mesh or a table."""

from pathlib import Path
from typing import Annotated

import typer

from ..frame import command
from ..help import Heading
from ..job import Job
from ..options import list_option, listed

_OUTPUT = typer.Option(
    "--output", "-o", metavar="FILE", help="The file to write: .step .brep .stl .obj .glb .gf .csv or .xlsx."
)


@command("loft", Heading.HULL, result=False)
def loft(
    job: Job,
    output: Annotated[Path, _OUTPUT],
    x: Annotated[str | None, list_option("Stations of a .csv or .xlsx table, m.", "--x")] = None,
    z: Annotated[str | None, list_option("Waterlines of a .csv or .xlsx table, m.", "--z")] = None,
) -> None:
    """Save the hull as a solid, a mesh, GHS geometry or a table of offsets."""
    from ...export import export_hull, export_suffix
    from ...files import refuse_overwrite

    stations, waterlines = listed(x, "--x"), listed(z, "--z")
    export_suffix(output, table=stations is not None or waterlines is not None)
    refuse_overwrite(output, [job.source])
    job.warn(job.hull.reading.warnings)
    job.warn(export_hull(job.hull, output, stations=stations, waterlines=waterlines, inputs=job.inputs))
