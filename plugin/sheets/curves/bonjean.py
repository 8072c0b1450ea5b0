"""Bonjean curves, stood on their stations over the profile."""

from dataclasses import replace

import numpy as np

from ....hydrostatics import BonjeanCurves
from ....hydrostatics import quantities as q
from ....hydrostatics.curves.bonjean import section_integrals
from ....hydrostatics.results import printed_column
from ....offsets.arrays import Floats, round_step
from ....offsets.hull import Hull
from ...drawing import (
    SMALL,
    Axis,
    Box,
    Figure,
    Pen,
    Sheet,
    Table,
    View,
    numerals,
    pens,
    silhouette,
    table_sheets,
    text_width,
)
from ..extent import axes_note, station_name, stations_near

_AREA = Pen(0.45, pens.BLUE, layer="SECTION_AREAS")
_MOMENT = Pen(0.25, pens.RED, pens.SHORT_DASHES, "SECTION_MOMENTS")
_STATION = Pen(0.2, layer="STATIONS", background=True)
_UNITS = (1, 1.5, 2, 2.5, 4, 5)
_MOST_STATIONS = 45


def draw_bonjean_curves(figure: Figure, box: Box, hull: Hull, stations: Floats) -> None:
    """Area and moment are set off forward from each station. Heights and lengths have their own scales."""
    (aft, _, bottom), (fore, _, top) = hull.bounds
    stations = stations_near(hull, stations)
    if len(stations) > _MOST_STATIONS:
        stations = np.linspace(aft, fore, 21)
    curves = [_curve(hull, x) for x in stations]
    start, end = min(aft, stations[0]), max(fore, stations[-1])
    plot = box.inset(left=17, right=3, bottom=22, top=5)
    sizes = np.array([np.abs(curve[1:]).max(axis=1) for curve in curves])  # of area and moment, by station
    largest = np.where(sizes.any(axis=0), sizes.max(axis=0), 1.0)
    longest = np.array([0.13, 0.09]) * (end - start)  # the most that a curve may reach from its station
    across = (plot.width - 8) / (max(end, (stations[:, None] + longest * sizes / largest).max()) - start)
    up = plot.height / (top - bottom)
    view = View(figure, (plot.left + 3 - across * start, plot.bottom - up * bottom), (across, up))
    units = [
        round_step(least, _UNITS) for least in largest / (longest * across * figure.zoom / 10)
    ]  # to 1 cm

    heights = Axis("", bottom, top, exact=True).laid(plot.height, 9).ticks()
    for z, text in zip(heights, numerals(heights), strict=True):
        y = view.at((0, z))[1]
        figure.line([(plot.left, y), (plot.right, y)], pens.GRID)
        figure.text(plot.left - 1.5, y, text, align="right", level="middle")
    figure.text(box.left + 2, plot.centre[1], "Draft, m", align="centre", level="middle", angle=90)
    view.fill(silhouette(hull), "#f5f5f5")
    view.draw(silhouette(hull), replace(pens.OUTLINE, width=0.35, layer="PROFILE"))

    last = -np.inf
    for x, (z, area, moment) in zip(stations, curves, strict=True):
        foot, name = view.at((x, 0))[0], station_name(hull, x)
        figure.line([(foot, plot.bottom - 1.5), (foot, plot.top)], _STATION)
        if foot - text_width(name) / 2 > last + 0.8:
            figure.text(foot, plot.bottom - 2.2, name, align="centre", level="top")
            figure.text(
                foot, plot.bottom - 5.8, {"0": "AP", "20": "FP"}.get(name, ""), align="centre", level="top"
            )
            last = foot + text_width(name) / 2
        if area[-1] > 0:
            y = view.at(np.column_stack([z, z]))[:, 1]
            figure.line(np.column_stack([foot + 10 * moment / units[1] / figure.zoom, y]), _MOMENT)
            reach = foot + 10 * area / units[0] / figure.zoom
            figure.line(np.column_stack([reach, y]), _AREA)
            figure.dot(reach[-1], y[-1], 0.45, _AREA.colour)
            text = q.SECTION_AREA.text(float(area[-1]), q.SECTION_AREA.decimals_for(largest[0]))
            places = [
                (reach[-1] + shift, y[-1] + rise, 0) for rise in (2.3, 3.5, 5, 7) for shift in (0, 2, -2)
            ]
            figure.label(text, places, size=SMALL, colour=_AREA.colour, within=box, target=(reach[-1], y[-1]))
    if hull.design_draft is not None:
        y = view.at((0, hull.design_draft))[1]
        drawn = figure.line([(plot.left, y), (plot.right, y)], replace(pens.WATER, width=0.25))
        figure.label_line(drawn, "DWL", at=1.0, beside=True, size=SMALL, within=box)
    keys = Box(plot.left, box.bottom, plot.right, box.bottom + 10).columns(1, 1)
    _draw_key(figure, keys[0], "Area", "m²", units[0], _AREA)
    _draw_key(figure, keys[1], "Moment about the baseline", "m³", units[1], _MOMENT)


def _curve(hull: Hull, x: float) -> Floats:
    """(3, n): heights from the bottom of the station to its top, and the area and moment below each."""
    outline = hull.outline(0, x)
    if not len(outline):
        return np.zeros((3, 1))
    z = np.linspace(outline[..., 1].min(), outline[..., 1].max(), 90)
    return np.vstack([z, section_integrals(outline, z)[:2]])


def _draw_key(figure: Figure, box: Box, name: str, unit: str, per_cm: float, pen: Pen) -> None:
    texts = numerals(per_cm * np.arange(6))
    ticks, y = box.left + 10 * np.arange(6) / figure.zoom, box.bottom + 3.6
    figure.text(
        box.left, y + 3, f"{name}: 1 cm = {texts[1]} {unit}", size=SMALL, bold=True, colour=pen.colour
    )
    figure.line([(ticks[0], y), (ticks[-1], y)], pen)
    for count, (x, text) in enumerate(zip(ticks, texts, strict=True)):
        figure.line([(x, y), (x, y + 1.3)], replace(pen, width=0.2, dash=()))
        if count in (0, 5) or text_width(texts[-1], SMALL) < 10 / figure.zoom - 1:
            figure.text(x, y - 0.8, text, size=SMALL, align="centre", level="top", colour=pen.colour)


def areas_table(hull: Hull, bonjean: BonjeanCurves) -> Table:
    """A column for each station, and a row for each draft."""
    areas = np.reshape(
        printed_column(q.SECTION_AREA, bonjean.area.T.ravel().tolist())[2:], bonjean.area.T.shape
    )
    rows = [
        ["Station", *(station_name(hull, x) for x in bonjean.x)],
        ["Draft, m", *(f"x {x:z.2f}" for x in bonjean.x)],
        *([q.DRAFT.text(draft), *row] for draft, row in zip(bonjean.draft, areas.tolist(), strict=True)),
    ]
    design = np.flatnonzero(bonjean.draft == hull.design_draft).tolist()
    return Table(rows, 2, "Immersed areas, both sides, m²", strong=design, size=SMALL)


def bonjean_sheets(hull: Hull, bonjean: BonjeanCurves, *, paper: str = "A3") -> list[Sheet]:
    """The curves, with the table of areas under them if there is room, and else on its own sheet."""
    notes = [
        "Areas and moments are of both sides, set off to the right of each station. The figure at the "
        "head of a curve is the station's whole area, m². The profile's heights and lengths are to different "
        "scales.",
        axes_note(hull),
    ]
    sheet = Sheet("Bonjean curves", hull, paper=paper, warnings=bonjean.warnings, notes=notes, name="bonjean")
    area = sheet.area
    table = areas_table(hull, bonjean).shrunk(area.rows(1.3, 1)[1])
    if table.width > area.width or table.height > 0.45 * area.height:
        draw_bonjean_curves(sheet, area, hull, bonjean.x)
        return [
            sheet,
            *table_sheets(
                lambda: Sheet("Bonjean table", hull, paper=paper, warnings=bonjean.warnings, notes=notes[1:]),
                [areas_table(hull, bonjean)],
            ),
        ]
    table.draw(sheet, replace(area, top=area.bottom + table.height + 0.01))
    draw_bonjean_curves(sheet, area.inset(bottom=table.height + 4), hull, bonjean.x)
    return [sheet]
