"""heel, wave and inclining."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from ..frame import command
from ..help import Heading
from ..job import Job
from ..options import WaveShape, amount, list_option, listed, together


class Side(StrEnum):
    starboard = "starboard"
    port = "port"


@command("heel", Heading.CRITERIA, loading=True, flood=True, sheet=True)
def heel(
    job: Job,
    wind: Annotated[float | None, amount("KPA", "A steady beam wind; the IS Code's is 0.504 kPa.")] = None,
    gust: Annotated[float | None, amount("KPA", "A gust on a ship that does not yet drift, kPa.")] = None,
    turning: Annotated[float | None, amount("SPEED", "A turn at this speed: m/s, not knots.")] = None,
    towline: Annotated[float | None, amount("KN", "A towline's pull abeam, kN; with --hook.")] = None,
    hook: Annotated[float | None, amount("Z", "The towing hook above the baseline, m.")] = None,
    shift: Annotated[float | None, amount("T", "Passengers or cargo that move, t; with --across.")] = None,
    across: Annotated[float | None, amount("M", "How far they move, m.")] = None,
    moment: Annotated[float | None, amount("KNM", "A given heeling moment, kN m.")] = None,
    cosine_power: Annotated[
        int | None,
        amount("N", "Vary every load as cos(heel)^N: 0, 1 or 2. By default 1 for a towline or a shift."),
    ] = None,
    roll: Annotated[float, amount("DEG", "A sudden load meets her rolled this far to windward.")] = 0.0,
    side: Annotated[Side | None, typer.Option(help="By default her worse side.", show_default=False)] = None,
    heel: Annotated[str | None, list_option("Heels of the rows, degrees; no figure depends on them.")] = None,
) -> Any:
    """Heel under wind, a turn, a tow or a shift of weight.

    Gives the static and the dynamic heel under all the loads at once, and the capsizing moment.
    """
    from ....hydrostatics import heeling

    law: dict[str, Any] = {} if cosine_power is None else {"cosine_power": cosine_power}
    together(towline=towline, hook=hook)
    together(shift=shift, across=across)
    kinds: list[tuple[Any, ...]] = [
        (heeling.SteadyWind, wind),
        (heeling.Gust, gust),
        (heeling.Turning, turning),
        (heeling.Towline, towline, hook),
        (heeling.ShiftedWeight, shift, across),
        (heeling.HeelingMoment, moment),
    ]
    loads = [kind(*values, **law) for kind, *values in kinds if values[0] is not None]

    def respond(to: Any, heels: Any) -> heeling.HeelingResponse:
        return heeling.heel_under(
            job.ship, job.loading, loads, roll=roll, side=to, heels=heels, flooded=job.flooded
        )

    result = respond(side and side.value, listed(heel, "--heel"))
    if job.wants_sheet:
        from ...sheets.heeling import heeling_sheet

        sign = 1 if result.side == "starboard" else -1
        fine = respond(side and side.value, [sign * angle / 2 for angle in range(-180, 181)])
        job.save_sheets(heeling_sheet(job.hull, fine, subject=job.loading.name, paper=job.paper))
    return result


@command("wave", Heading.CRITERIA, loading=True, flood=True, sheet=True)
def wave(
    job: Job,
    phase: Annotated[
        float | None,
        amount("DEG", "The crest forward of amidships, 360 to a length; by default where GM is least."),
    ] = None,
    wave_length: Annotated[float | None, amount("M", "Lpp by default.")] = None,
    wave_height: Annotated[float | None, amount("M", "Trough to crest; by default from the length.")] = None,
    wave_shape: Annotated[WaveShape, typer.Option(help="Its profile.")] = WaveShape.sine,
    heel: Annotated[str | None, list_option("Heels, degrees; 0:90:5 by default.")] = None,
) -> Any:
    """GM and GZ on a wave: crest, trough or any phase."""
    from ....hydrostatics.heeling import wave_stability

    sea: dict[str, Any] = {
        "length": wave_length,
        "height": wave_height,
        "shape": wave_shape.value,
        "flooded": job.flooded,
    }
    result = wave_stability(job.ship, job.loading, listed(heel, "--heel"), phase=phase, **sea)
    if job.wants_sheet:
        from ...sheets.heeling import wave_sheet

        step = -1 if result.heel.max() <= 0 > result.heel.min() else 1
        fine = wave_stability(job.ship, job.loading, range(0, 91 * step, step), phase=result.phase, **sea)
        job.save_sheets(wave_sheet(job.hull, fine, subject=job.loading.name, paper=job.paper))
    return result


@command("inclining", Heading.CRITERIA, sheet=True)
def inclining(
    job: Job,
    record: Annotated[
        Path, typer.Argument(metavar="RECORD", help="The test's readings, as TOML.", show_default=False)
    ],
) -> Any:
    """GM and the lightship from an inclining test."""
    from ....hydrostatics.heeling import lightship_from_inclining, read_inclining

    job.other_inputs.append(record)
    test = read_inclining(record, job.ship)
    result = lightship_from_inclining(job.hull, replace(test, density=job.given.get("density", test.density)))
    if job.wants_sheet:
        from ...sheets.heeling import inclining_sheets

        job.save_sheets(inclining_sheets(job.hull, result, paper=job.paper))
    return result
