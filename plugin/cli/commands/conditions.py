"""tanks, condition, criteria and limits."""

from dataclasses import replace
from typing import Annotated, Any

import typer

from ....offsets.errors import InputError
from ..frame import command
from ..help import Heading
from ..job import Job
from ..options import list_option, listed

_Rules = Annotated[
    list[str] | None,
    typer.Option(
        metavar="NAME|FILE",
        help="is2008-general (the default), is2008-weather, marpol-damage (the default with --flood), "
        "margin-line, or a TOML file; may be repeated.",
        show_default=False,
    ),
]


@command("tanks", Heading.CRITERIA, sheet=True)
def tanks(
    job: Job,
    compartment: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this one; may be repeated.")
    ] = None,
    sounding: Annotated[str | None, list_option("Depths of liquid, m; by default round steps.")] = None,
    capacities: Annotated[
        bool, typer.Option("--capacities", help="One row for each compartment, when full.")
    ] = False,
) -> Any:
    """Sounding and capacity tables of the compartments."""
    from ....hydrostatics.ship import capacity_table, sounding_table

    soundings = listed(sounding, "--sounding")
    if capacities and soundings:
        raise InputError("--capacities is for full compartments. Leave out --sounding.")
    spaces = [job.ship.compartment(name) for name in compartment] if compartment else job.ship
    table = None if capacities else sounding_table(spaces, soundings)
    result = replace(capacity_table(spaces) if table is None else table, warnings=job.hull.warnings)
    if job.wants_sheet:
        from ...sheets.arrangement.tanks import tank_sheets

        job.save_sheets(tank_sheets(job.ship, table, paper=job.paper))
    return result


@command("condition", Heading.CRITERIA, loading=True)
def condition(job: Job) -> Any:
    """A condition's weights, liquids, drafts and GM."""
    from ....hydrostatics.ship import condition_report

    loading = job.loading
    if job.condition is None:
        return condition_report(job.ship, loading)
    return condition_report(job.ship, replace(job.condition, free_surface=loading.free_surface))


@command("criteria", Heading.CRITERIA, loading=True, flood=True, sheet=True)
def criteria(job: Job, rules: _Rules = None) -> Any:
    """Check a loading against stability criteria.

    Each row is for the worse side. The exit status is 1 if she fails.
    """
    from ....hydrostatics.criteria import check_criteria

    sets = job.rule_sets(rules)
    result = check_criteria(job.ship, job.loading, sets, flooded=job.flooded)
    job.status = 0 if result.all_passed else 1
    if job.wants_sheet:
        from ...sheets.criteria import criteria_sheets

        flooded = [f"{item.name} flooded" for item in job.flooded]
        subject = ", ".join(filter(None, [job.loading.name, *flooded]))
        job.save_sheets(criteria_sheets(job.hull, result, subject=subject, paper=job.paper))
    return result


@command("limits", Heading.CRITERIA, flood=True, sheet=True)
def limits(
    job: Job,
    displacement: Annotated[str | None, list_option("Displacements, t; by default round steps.")] = None,
    rules: _Rules = None,
    lcg: Annotated[float | None, typer.Option(metavar="X", help="By default each level-keel LCB, m.")] = None,
) -> Any:
    """Limiting KG and minimum GM against displacement."""
    from ....hydrostatics.criteria import limiting_kg

    displacements, sets = listed(displacement, "--displacement"), job.rule_sets(rules)
    result = limiting_kg(job.ship, displacements, sets, lcg=lcg, flooded=job.flooded)
    if job.wants_sheet:
        from ...sheets.criteria import limits_sheets

        job.save_sheets(limits_sheets(job.ship, result, paper=job.paper))
    return result
