"""launch and ground."""

from typing import Annotated, Any

import typer

from ....offsets.errors import InputError
from ....offsets.lists import parse_list
from ..frame import command
from ..help import Heading
from ..job import Job
from ..options import list_option, listed


def _slope(text: str, flag: str) -> float:
    """0.05, 1/20 or 1:20."""
    fall, mark, run = text.replace(":", "/").partition("/")
    try:
        return float(fall) / float(run if mark else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(f"{flag}: cannot read {text!r}. Write a fall per metre, as 0.05 or 1/20.") from None


def _pontoon(text: str) -> Any:
    from ....hydrostatics.launching import Pontoon

    values: Any = parse_list(text, "--pontoon")
    if len(values) not in (6, 7):
        raise InputError(f"--pontoon is the box x0,x1,y0,y1,z0,z1 and, if it counts, its mass; not {text!r}.")
    return Pontoon(values[0:2], values[2:4], values[4:6], mass=sum(values[6:]))


@command("launch", Heading.DAMAGE, loading=True, sheet=True)
def launch(
    job: Job,
    slope: Annotated[str, typer.Option(metavar="FALL", help="Of the ways, per metre: 0.05 or 1/20.")],
    length: Annotated[
        float, typer.Option(metavar="M", help="Of the ways, from the fore poppet at rest to their end.")
    ],
    depth: Annotated[float, typer.Option(metavar="M", help="Of water over the way end.")],
    cradle: Annotated[
        str, typer.Option(metavar="X,X", help="The ends of the sliding ways; she pivots on the fore one.")
    ],
    cradle_height: Annotated[
        float, typer.Option(metavar="M", help="Of her baseline above the ground ways, at the fore poppet.")
    ] = 0.0,
    keel_slope: Annotated[
        str | None, typer.Option(metavar="FALL", help="Of her baseline; by default that of the ways.")
    ] = None,
    ways: Annotated[int, typer.Option(metavar="N", help="How many ways share the load.")] = 2,
    poppet_length: Annotated[
        float | None, typer.Option(metavar="M", help="Bears the pivot load; 1/20 of the cradle by default.")
    ] = None,
    pontoon: Annotated[
        list[str] | None,
        typer.Option(metavar="BOX", help="x0,x1,y0,y1,z0,z1 and optionally its mass in t; may be repeated."),
    ] = None,
    travel: Annotated[str | None, list_option("Travels, m; by default round steps and the events.")] = None,
) -> Any:
    """Launching curves: tipping, stern lift and float-off.

    Forces are in kN. The exit status is 1 if she tips.
    """
    from ....hydrostatics.launching import Ways, launching_curves

    ends: Any = parse_list(cradle, "--cradle")
    slipway = Ways(
        slope=_slope(slope, "--slope"),
        length=length,
        depth=depth,
        cradle=ends,
        cradle_height=cradle_height,
        keel_slope=None if keel_slope is None else _slope(keel_slope, "--keel-slope"),
        count=ways,
        poppet_length=poppet_length,
    )
    pontoons, travels = [_pontoon(text) for text in pontoon or ()], listed(travel, "--travel")
    result = launching_curves(job.ship, job.loading, slipway, travels, pontoons=pontoons)
    job.status = int(result.tips)
    if job.wants_sheet:
        from ...sheets.launching import launching_sheet

        job.save_sheets(launching_sheet(job.hull, result, subject=job.loading.name, paper=job.paper))
    return result


@command("ground", Heading.DAMAGE, loading=True, sheet=True)
def ground(
    job: Job,
    at: Annotated[
        str | None,
        typer.Option(metavar="X[,Y[,Z]]", help="Where she touches; by default on her bottom there."),
    ] = None,
    blocks: Annotated[
        str | None, typer.Option(metavar="X,X", help="The ends of a line of keel blocks, in place of --at.")
    ] = None,
    slope: Annotated[
        str | None, typer.Option(metavar="FALL", help="Of her baseline on the blocks, bow up; 0 by default.")
    ] = None,
    fall: Annotated[
        str | None, list_option("Falls of the water since she touched, m; by default until it dries.")
    ] = None,
) -> Any:
    """Aground or in dock: reaction and GM as the water falls.

    The reaction is in kN. On blocks, the exit status is 1 if GM vanishes before her keel lands.
    """
    from ....hydrostatics.launching import docking, grounding

    falls = listed(fall, "--fall")
    result: Any
    if at is not None and blocks is None and slope is None:
        result = grounding(job.ship, job.loading, parse_list(at, "--at"), falls)
    elif blocks is not None and at is None:
        declivity = 0.0 if slope is None else _slope(slope, "--slope")
        result = docking(job.ship, job.loading, parse_list(blocks, "--blocks"), falls, slope=declivity)
        job.status = int(not result.lands_safely)
    else:
        raise InputError("Give either --at X for a point of her bottom, or --blocks X,X with any --slope.")
    if job.wants_sheet:
        from ...sheets.launching import grounding_sheet

        job.save_sheets(grounding_sheet(job.hull, result, subject=job.loading.name, paper=job.paper))
    return result
