"""Each loading condition: weights, floating position, GZ and the criteria."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....hydrostatics import Loading, gz_curve
from ....hydrostatics import quantities as q
from ....hydrostatics.criteria import CriteriaCheck
from ....hydrostatics.results import printed, printed_column
from ....hydrostatics.ship import Condition, ConditionReport, Weight
from ....hydrostatics.ship.report import ITEM, MASS, SURFACE_MOMENT
from ....hydrostatics.ship.tanks import VCG
from ....offsets.arrays import Floats
from ...drawing import Table
from ...drawing.lettering import clipped
from ...sheets.criteria import criteria_table, draw_criteria, draw_loading, draw_weather
from ...sheets.criteria.levers import worse_side
from ...sheets.curves.stability import FREE_SURFACE_NOTES
from ..chapter import NEW_PAGE, Chapter
from ..study import Case, Study, given

_COLUMNS = (
    q.Quantity("fill", "Fill", "%", 1),
    q.Quantity("density", "Density", "t/m3"),
    MASS,
    q.LCG,
    q.Quantity("lengthwise", "L. moment", "t m", 0),
    q.TCG,
    VCG,
    q.Quantity("upright", "V. moment", "t m", 0),
    SURFACE_MOMENT,
)
_HEELS = np.array([0.0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80])
_Line = tuple[str, Floats]  # an item, and its figures in the order of the columns


def _line(name: str, mass: float, at: Sequence[float], *liquid: float) -> _Line:
    fill, density, moment = liquid or (math.nan,) * 3
    return name, np.array(
        [100 * fill, density, mass, at[0], mass * at[0], at[1], at[2], mass * at[2], moment]
    )


def _weight(item: Weight) -> _Line:
    return _line(item.name + ", hanging" * bool(item.hung_from), item.mass, item.acts_at)


def _sum(name: str, lines: Sequence[_Line]) -> _Line:
    figures = np.array([row for _, row in lines])
    mass, moments = figures[:, 2].sum(), figures[:, 2] @ figures[:, [3, 5, 6]]
    surfaces = math.nan if np.isnan(figures[:, 8]).all() else float(np.nansum(figures[:, 8]))
    name, row = _line(name, mass, moments / (mass or math.nan), math.nan, math.nan, surfaces)
    row[[4, 7]] = moments[[0, 2]]
    return name, row


def _table(title: str, lines: Sequence[_Line], sums: Sequence[_Line]) -> Table:
    """Columns that no line has a figure for are left out."""
    columns = [[ITEM.label, "", *(name for name, _ in lines)]]
    for quantity, values in zip(_COLUMNS, np.array([row for _, row in lines]).T, strict=True):
        if np.isfinite(values).any():
            columns.append([cell * (cell != "-") for cell in printed_column(quantity, values.tolist())])
    strong = [index for index, line in enumerate(lines) if any(line is total for total in sums)]
    return Table(list(zip(*columns, strict=True)), 2, title, strong=strong)


def lightship_table(weights: Sequence[Weight]) -> Table:
    lines = list(map(_weight, weights))
    total = _sum("Lightship", lines)
    return _table("Lightship", [*lines * (len(lines) > 1), total], [total])


def weights_table(condition: Condition, *, itemised: bool) -> Table:
    """The deadweight item by item, the lightship so too if `itemised`, and their sums."""
    largest = condition.free_surface == "largest"
    light = [_weight(item) for item in condition.weights if item.lightship]
    load = [_weight(item) for item in condition.weights if not item.lightship]
    for item in condition.liquids:
        moment = item.free_surface_moment(largest=largest)
        load.append(_line(item.compartment.name, item.mass, item.centre, item.fill, item.density, moment))
    dead = [_sum("Deadweight", load)] if light and load else []
    ship = [_sum("Lightship", light)] if light else []
    total = _sum("Displacement", [*light, *load])
    return _table(
        "Weights", [*load, *dead, *light * (itemised and len(light) > 1), *ship, total], [*dead, *ship, total]
    )


def _verdict(case: Case) -> str:
    if not isinstance(case.report, ConditionReport):
        return f"FAILS. {case.report}"
    if not isinstance(case.check, CriteriaCheck):
        return f"FAILS: the criteria could not be worked out. {case.check}"
    failed = [name for name, passed in zip(case.check.name, case.check.passed, strict=True) if not passed]
    intact = f"FAILS: {'; '.join(failed)}." if failed else case.check.verdict
    others = [subject for subject in case.failures if subject != "intact stability"]
    if case.intact_passed:
        intact = "Meets every intact criterion."
    return intact + f" FAILS in {' and '.join(others)}." * bool(others)


def _floating(chapter: Chapter, report: ConditionReport) -> None:
    rows = dict(zip((item.key for item in report._SUMMARY), printed(report)[0], strict=True))
    position = (
        "displacement draft_aft draft draft_fore trim heel freeboard reserve_buoyancy fresh_water_allowance"
    )
    stability = "lcg tcg kg free_surface_correction kg_fluid gm_solid gm roll_period"
    chapter.pairs(
        [
            Table([rows[key] for key in keys.split()], 0, title)
            for title, keys in (("Floating position", position), ("Initial stability", stability))
        ]
    )


def _levers(chapter: Chapter, study: Study, loading: Loading, check: CriteriaCheck) -> None:
    """The figures of the curve that is drawn."""
    ship, side = study.ship, worse_side(check)
    if side is None:
        return
    sign = side.levers.side
    curve = gz_curve(ship.hull, loading, sign * _HEELS + 0.0, density=ship.density, openings=ship.openings)
    rows = [
        [f"Heel to {side.name}", *(f"{heel:g}°" for heel in _HEELS)],
        ["GZ, m", *(q.GZ.text(sign * lever) for lever in curve.gz)],
        ["Area, m rad", *map(q.DYNAMIC_LEVER.text, curve.dynamic_lever)],
    ]
    chapter.table(Table(rows))
    angles = {
        "The deck edge meets the water": side.deck_edge,
        "she floods": side.flooding,
        "GZ vanishes": side.vanishing,
    }
    said = [
        f"{what} at {angle:.1f}°"
        + f" through {clipped(side.flooding_opening or '')}" * (what == "she floods")
        for what, angle in angles.items()
        if abs(angle) < 180
    ]
    if said:
        sentence = "; ".join(said)
        chapter.text(f"{sentence[0].upper()}{sentence[1:]}.")
    chapter.warn(curve.warnings)


def _condition(chapter: Chapter, case: Case, itemised: bool) -> None:
    ship, condition, report = case.study.ship, case.condition, case.report
    chapter.section(condition.name, NEW_PAGE - 35)
    chapter.verdict(_verdict(case), case.passed)
    chapter.warn(case.warnings)
    chapter.figure(52, draw_loading, ship, condition, report if isinstance(report, ConditionReport) else None)
    chapter.table(weights_table(condition, itemised=itemised))
    if any(liquid.slack for liquid in condition.liquids):
        chapter.text(f"FSM is the free-surface moment. {FREE_SURFACE_NOTES[condition.free_surface]}")
    with chapter.part("The floating position"):
        _floating(chapter, given(report))
    with chapter.part("The GZ curve"):
        check = given(case.check)
        chapter.figure(80, draw_criteria, check)
        _levers(chapter, case.study, condition.loading, check)
        chapter.table(criteria_table(check))
        if check.weather is not None:
            workings = replace(Table.summary(check.weather), title="Severe wind and rolling")
            chapter.beside(workings, draw_weather, check)


def conditions(chapter: Chapter, study: Study) -> None:
    if not study.cases:
        chapter.text("She has none. Each [[condition]] of a ship file is worked out and judged here.")
    for case in study.cases:
        _condition(chapter, case, itemised=not study.lightship)
