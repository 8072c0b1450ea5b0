"""Turns a table as typed into one in metres, or says all that is missing."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ...options import METRES_PER_UNIT, ReadOptions
from ..cells.values import Measure
from ..layout import words
from ..layout.blocks import steady
from ..layout.gather import Row, Typed
from ..layout.statements import Stated
from ..log import Log, listed
from ..table import Buttock, Source, Table, greatest
from ..typos.check import check_scale
from .contours import contour_rows, place_contour
from .direction import counts_from_bow, turned_round
from .ends import find_ends, report_ends
from .levels import is_about_design, place_buttocks, place_waterlines
from .lines import check_heights, named_lines, settle_quantities
from .numbers import Numbers, check_eighths, read_column
from .positions import Axis, place_stations, placed_rows
from .units import Clues, Scale, check_proportions, settle_scale


def settle(typed: Typed, stated: Stated, given: ReadOptions, log: Log) -> tuple[Table, ReadOptions]:
    """The table in metres, and the options with what the file adds to them."""
    contours = contour_rows(typed)
    every = _station_rows(typed, contours, log)
    options = with_stated(given, stated, given.unit or stated.unit or _unit_of_cells(typed), typed, log)
    placed, axis = placed_rows(typed, every, options, log)
    if len(placed) < 2:
        raise log.error("the table has only one station; a hull needs at least two.")
    axis = _without_slips(typed, placed, axis, options, log)
    ends = find_ends(every, placed, axis.values, typed.of_kind("waterline"))
    rows = ends.rows
    columns = {
        kind: [read_column(column, rows, options, log) for column in typed.of_kind(kind)]
        for kind in ("waterline", "buttock", "named")
    }
    waterlines, buttocks, named = columns.values()
    everything = [*waterlines, *buttocks, *named]
    settle_quantities(named, bool(waterlines), log)
    breadths = [numbers for numbers in everything if numbers.column.heading.quantity == "breadth"]
    if not breadths and not buttocks:
        raise log.error("the table has heights but no half-breadths. Add them, headed 'half-breadth'.")
    if len(breadths) == len(everything) and all(n.column.heading.role == "other" for n in breadths):
        first = breadths[0].column
        raise log.error(
            f"the headings from {first.heading.text!r} in {first.cell} on are not understood. Head each "
            "waterline with its height, as in '0.5 m'."
        )

    if check_eighths(everything, log) and axis.kind == "open" and not axis.unit:
        axis = replace(axis, kind="numbers")
    scale = _scale(typed, stated, axis, everything, breadths, options, log)
    _apply(scale, typed, everything, options, log)
    for numbers in breadths:
        if stated.full_breadths or words.FULL_BREADTH.search(words.plain(numbers.column.heading.text)):
            numbers.sense = 0.5
            log.fact("units", "the breadths are whole, as the file says, and were halved")
    across = np.nan_to_num(_stacked(breadths, len(rows)))
    y_buttocks = place_buttocks(
        [n.column for n in buttocks],
        scale,
        2 * greatest(across) or 1.0,
        options.buttock_spacing,
        log,
    )
    beam = 2 * (greatest(across) or float(np.nan_to_num(y_buttocks).max(initial=0)))
    if not beam:
        log.stop_if_unsettled()
        for i, j in np.argwhere(across < 0)[:1]:
            raise log.error(
                f"the half-breadths are all negative, from {breadths[j].source(i).place} on. They are "
                "distances from the centreplane; leave out the signs."
            )
        raise log.error("no station has a half-breadth above zero, so the table holds no hull.")
    if not options.lpp and not options.station_spacing and axis.like_numbers and axis.kind != "positions":
        length = stated.metres("length", scale.unit)
        if length and length > 1.4 * axis.span * scale.of_lengths:
            log.warn(
                f"The length in the title, {length:g} m, was taken as Lpp to space the stations; --lpp sets "
                "it."
            )
            options = replace(options, lpp=length)
    along, numbered, options = place_stations(placed, axis, scale, beam, options, log)
    from_bow = counts_from_bow(placed, along, axis, numbered, across[ends.placed], options, log)
    z, options = place_waterlines([n.column for n in waterlines], scale, beam, numbered, options, log)
    check_heights(
        [n for n in everything if n not in breadths],
        z,
        _stacked(waterlines, len(rows)),
        is_about_design([n.column.heading for n in waterlines]),
        options,
        log,
    )
    log.stop_if_unsettled()

    def forward(values: Floats) -> Floats:
        return turned_round(along, options) - values if from_bow else values

    x = forward(ends.extended(along))
    report_ends(every, ends, x, log)
    order = _order(rows, x, log)
    for numbers in everything:
        numbers.reorder(order)
    waterlines, z = _filled(*_upwards(waterlines, z, log), log)
    lines, profile = named_lines(named, bool(waterlines), options, log)
    table = Table(
        x=x[order],
        z=z,
        y=_stacked(waterlines, len(rows)),
        source=lambda i, j: waterlines[j].source(i),
        labels=[rows[i].label.text or f"{x[i]:g}" for i in order],
        lines=lines,
        buttocks=profile + _buttocks(buttocks, y_buttocks, log),
    )
    aft = options.aft_perpendicular or 0.0
    perpendiculars = (aft, aft + options.lpp) if options.lpp else (table.x[0], table.x[-1])
    for row in contours:
        cells = [read_column(n.column, [row], options, log) for n in waterlines]
        size = METRES_PER_UNIT.get(axis.unit) or _size_of_stations(axis, along, numbered, scale)
        own = np.array(
            [n.typed[0, 0] * (size if np.isnan(n.own[0]) or axis.unit else n.own[0]) for n in cells]
        )
        origins = [perpendiculars[row.label.mark == "stem"], sum(perpendiculars) / 2]
        contour = place_contour(row, own, z, forward, origins, table.x, table.y, log)
        setattr(table, "fore_profile" if row.label.mark == "stem" else "aft_profile", contour)
    log.stop_if_unsettled()
    check_proportions(float(np.ptp(x)), beam, options, scale.stated, log)
    _check_upright(table, options, log)
    return table, options


def with_stated(options: ReadOptions, stated: Stated, unit: str, typed: Typed, log: Log) -> ReadOptions:
    """Options that are not given are taken from the titles."""
    names = (
        "lpp",
        "beam",
        "design_draft",
        "station_spacing",
        "waterline_spacing",
        "buttock_spacing",
        "deck_height",
    )
    found = {name: stated.metres(name, unit) for name in names}
    if words.FRAME.search(words.plain(typed.label_heading.text)):
        found["station_spacing"] = stated.metres("frame_spacing", unit) or found["station_spacing"]
    if options.lpp:
        found["station_spacing"] = found["station_spacing"] if found["lpp"] in (None, options.lpp) else None
    found = {name: value for name, value in found.items() if value and getattr(options, name) is None}
    for name, value in found.items():
        log.fact("titles", f"{name.replace('_', ' ')} {value:.6g} m")
    bow_first = stated.bow_first if options.bow_first is None else options.bow_first
    return replace(options, bow_first=bow_first, **found)  # type: ignore[arg-type]


def _without_slips(typed: Typed, rows: list[Row], axis: Axis, options: ReadOptions, log: Log) -> Axis:
    """Look for a slipped decimal point among the waterlines and the stations, before it misleads the rest."""
    columns = [c for c in typed.of_kind("waterline") if c.heading.value and not options.waterlines]
    values = [c.heading.value for c in columns if c.heading.value]
    if len({value.unit for value in values if value.value}) == 1 and not any(c.heading.sign for c in columns):
        sources = [Source(str(column.cell), column.cell.text) for column in columns]
        heights = check_scale(np.array([value.value for value in values]), sources, options, log)
        for column, value, height in zip(columns, values, heights.tolist(), strict=True):
            column.heading = replace(column.heading, value=Measure(height, value.unit))
    if axis.kind == "given":
        return axis
    cells = [row.position_cell or row.cell for row in rows]
    sources = [Source(str(cell), cell.text) for cell in cells]
    return replace(axis, values=check_scale(axis.values, sources, options, log))


def _unit_of_cells(typed: Typed) -> str:
    from_cells = (cell.text for column in typed.columns[:3] for cell in column.cells.values())
    feet = any(text.count("-") >= 2 and text[0].isdigit() for text in from_cells)
    return (
        "ft" if feet else next((column.heading.unit for column in typed.columns if column.heading.unit), "")
    )


def _station_rows(typed: Typed, contours: list[Row], log: Log) -> list[Row]:
    rows = []
    for row in typed.rows:
        if row.label.mark == "derived":
            log.fact("ignored", f"{row.label.text} in {row.cell}")
        elif row.label.mark != "greatest" and row not in contours:
            rows.append(row)
            if row.label.last is not None:  # `8-12` is a parallel middle body
                rows.append(replace(row, label=replace(row.label, value=Measure(row.label.last))))
                for column in (column for column in typed.columns if row in column.cells):
                    column.cells[rows[-1]] = column.cells[row]
    if not rows:
        raise log.error("the table has headings but no stations.")
    return rows


def _stacked(columns: list[Numbers], count: int) -> Floats:
    return np.column_stack([n.metres()[:, 0] for n in columns]) if columns else np.empty((count, 0))


def _scale(
    typed: Typed, stated: Stated, axis: Axis, everything: list[Numbers], breadths: list[Numbers],
    options: ReadOptions, log: Log,
) -> Scale:  # fmt: skip
    bare = [n.typed[np.isnan(n.own), 0] for n in breadths or everything]
    sizes = np.concatenate([n.own[np.isfinite(n.own)] for n in everything])
    of_cells = next(
        (unit for unit, size in METRES_PER_UNIT.items() if sizes.size and size == sizes.max()), ""
    )
    of_levels = (n.column.heading.value for n in everything if n.column.heading.kind == "waterline")
    positions = axis.kind == "positions" or (axis.kind == "open" and not axis.like_numbers)
    length = options.lpp or (
        axis.span * options.station_spacing if options.station_spacing and not positions else None
    )
    if axis.kind == "given" or axis.unit:
        length = axis.span * METRES_PER_UNIT.get(axis.unit, 1.0)
    clues = Clues(
        breadths=np.concatenate(bare),
        stated=options.unit or (of_cells if not np.concatenate(bare).any() else stated.unit or of_cells),
        hinted=axis.unit or typed.label_heading.unit or next((v.unit for v in of_levels if v and v.unit), ""),
        fractions=stated.non_dimensional or any(row.label.mark == "greatest" for row in typed.rows),
        span=axis.span
        if axis.kind in ("positions", "open") and not axis.unit and (positions or not length)
        else None,
        length=length,
    )
    return settle_scale(clues, options, log)


def _apply(scale: Scale, typed: Typed, everything: list[Numbers], options: ReadOptions, log: Log) -> None:
    factors = [row for row in typed.rows if row.label.mark == "greatest"]
    for numbers in everything:
        if numbers.column.heading.quantity == "height":
            numbers.scale = scale.of_lengths if scale.unit else options.design_draft or 1.0
            if not scale.unit and greatest(numbers.typed) > 3:
                numbers.scale = 1.0
            if options.heights_down_from is not None:
                numbers.sense, numbers.datum = -1.0, options.heights_down_from
            continue
        numbers.scale = scale.metres
        if factors and not scale.unit:
            factor = read_column(numbers.column, factors[:1], options, log).typed[0, 0]
            # Cells that are already fractions of the half-beam reach the row's value, not 1.
            if np.isfinite(factor) and greatest(numbers.typed) > factor + 1e-3:
                numbers.scale *= float(factor)
                log.fact(
                    "units", f"each waterline is scaled by its value in the row {factors[0].label.text!r}"
                )
    if options.heights_down_from is not None:
        log.fact("heights", f"measured down from z = {options.heights_down_from:g} m")


def _size_of_stations(axis: Axis, along: Floats, numbered: bool, scale: Scale) -> float:
    return scale.of_lengths if numbered or axis.kind == "given" else float(np.ptp(along)) / axis.span


def _order(rows: list[Row], x: Floats, log: Log) -> list[int]:
    order = np.argsort(x, kind="stable").tolist()
    for a, b in pairwise(order):
        if x[a] == x[b]:
            raise log.error(
                f"the stations in {rows[a].cell} and {rows[b].cell} are both at x = {x[a]:g} m. Delete or "
                "correct one; for a step in the hull, put the two a millimetre apart."
            )
    steps = np.sign(np.diff(x))
    if steady(x.tolist(), 0.75) and not steady(x.tolist()):
        odd = int(np.flatnonzero(steps != np.sign(steps.sum()))[0])
        if rows[odd].cell.sheet is rows[odd + 1].cell.sheet and not rows[odd + 1].title:
            log.warn(
                f"The stations in {rows[odd].cell} and {rows[odd + 1].cell} are out of order; one may be "
                "mistyped."
            )
    return order


def _upwards(waterlines: list[Numbers], z: Floats, log: Log) -> tuple[list[Numbers], Floats]:
    kept: list[int] = []
    for j in np.argsort(z, kind="stable").tolist():
        if not kept or z[j] - z[kept[-1]] > 1e-9:
            kept.append(j)
            continue
        one, other = waterlines[kept[-1]], waterlines[j]
        if "flat of bottom" in (one.column.heading.name, other.column.heading.name):
            kept[-1] = j if one.column.heading.name else kept[-1]
        elif not np.array_equal(one.typed, other.typed, equal_nan=True):
            raise log.error(
                f"the waterlines in {one.column.cell} and {other.column.cell} are both at z = {z[j]:g} m."
            )
    if steady(z.tolist(), 0.75) and not steady(z.tolist()) and len(kept) == len(z):
        odd = int(np.flatnonzero(np.sign(np.diff(z)) != np.sign(np.sign(np.diff(z)).sum()))[0])
        pair = waterlines[odd].column, waterlines[odd + 1].column
        if not any(column.heading.design or column.heading.name for column in pair):
            log.warn(
                f"The waterlines in {pair[0].cell} and {pair[1].cell} are out of order; one may be mistyped."
            )
    return [waterlines[j] for j in kept], z[kept]


def _filled(waterlines: list[Numbers], z: Floats, log: Log) -> tuple[list[Numbers], Floats]:
    """Without a waterline that was never filled in, which would cut the hull in two."""
    solid = [j for j, numbers in enumerate(waterlines) if (numbers.typed > 0).any()]
    empty = [j for j in range(solid[0], solid[-1]) if j not in solid] if solid else []
    empty = [j for j in empty if not (waterlines[j].typed < 0).any()]
    if empty:
        log.warn(
            f"The waterlines of {listed([waterlines[j].column.cell for j in empty])} have no offsets though "
            "there is hull above and below, and were left out."
        )
    return [numbers for j, numbers in enumerate(waterlines) if j not in empty], np.delete(z, empty)


def _buttocks(columns: list[Numbers], y: Floats, log: Log) -> list[Buttock]:
    if lost := [n.column.heading.text for n, at in zip(columns, y, strict=True) if np.isnan(at)]:
        log.warn(
            f"The buttocks {listed(lost)} were left out, as their distances from the centreplane are not "
            "given. Give --buttock-spacing, or put the distance in each heading, as in 'buttock 2 m'."
        )
    placed = [Buttock(float(at), n.metres(), n.source) for n, at in zip(columns, y, strict=True) if at >= 0]
    if placed:
        log.fact("buttocks", f"{len(placed)}, at y = {listed([buttock.y for buttock in placed], 12)} m")
    return sorted(placed, key=lambda buttock: buttock.y)


def _check_upright(table: Table, options: ReadOptions, log: Log) -> None:
    mean = np.nan_to_num(table.y).mean(axis=0)
    narrows = len(mean) > 3 and (np.diff(mean) <= 0).all() and mean[-1] < 0.6 * mean[0]
    if narrows and options.heights_down_from is None and not table.lines:
        log.warn(
            "The hull is widest at its lowest waterline and narrows upwards. If the waterlines are measured "
            "down from the deck, give --heights-down-from."
        )
