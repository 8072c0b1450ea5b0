"""The sectional area curve and the form coefficients."""

import math
from dataclasses import replace

import numpy as np

from ....hydrostatics import HydrostaticTable, hydrostatic_table
from ....hydrostatics import quantities as q
from ....hydrostatics.curves.bonjean import section_integrals
from ....hydrostatics.curves.defaults import keel_height
from ....hydrostatics.results import printed_column
from ....offsets.arrays import Floats
from ....offsets.hull import Hull
from ...drawing import SMALL, Axis, Box, Figure, Graph, Pen, Sheet, Table, pens
from ..extent import axes_note, curve_drafts, deck_height, metres
from ..lines.cuts import Lines

_COEFFICIENTS = (q.CB, q.CP, q.CW, q.CM, q.CVP)


def sectional_areas(hull: Hull, drafts: Floats) -> tuple[Floats, Floats]:
    """x (n,) from end to end, closer where the curve bends or steps, and the areas (n, drafts)."""

    def areas_at(places: Floats) -> Floats:
        return np.array([section_integrals(hull.outline(0, x), drafts)[0] for x in places])

    x = np.linspace(hull.bounds[0, 0], hull.bounds[1, 0], 65)
    areas = areas_at(x)
    for _ in range(5):
        share = ((x[1:-1] - x[:-2]) / (x[2:] - x[:-2]))[:, None]
        bend = np.abs(areas[:-2] + share * (areas[2:] - areas[:-2]) - areas[1:-1]).max(axis=1)
        bent = np.concatenate([[False], bend > 0.003 * areas.max(), [False]])
        middles = ((x[:-1] + x[1:]) / 2)[bent[:-1] | bent[1:]]
        if not len(middles):
            break
        order = np.argsort(x := np.concatenate([x, middles]))
        x, areas = x[order], np.concatenate([areas, areas_at(middles)])[order]
    return np.pad(x, 1, "edge"), np.pad(areas, ((1, 1), (0, 0)))


def draw_sectional_areas(figure: Figure, box: Box, hull: Hull) -> None:
    """A curve for each waterline of the lines plan, with that of the design draft in bold."""
    waterlines = Lines(hull).waterlines
    x, areas = sectional_areas(hull, np.array(list(waterlines.values())))
    margin = 0.02 * (x[-1] - x[0])
    along = Axis("x, m", x[0] - margin, x[-1] + margin, exact=True)
    graph = Graph(
        figure, box, along, Axis("Section area, m²", 0, 1.08 * areas.max()), title="Sectional area curve"
    )
    for (name, draft), area in zip(waterlines.items(), areas.T, strict=True):
        if name != "DWL":
            graph.curve(x, area, name, pen=Pen(0.25, layer="SECTION_AREAS"), at=0.42)
            continue
        graph.shade(x, area)
        graph.curve(
            x,
            area,
            f"Design draft {metres(draft)} m",
            pen=Pen(0.6, pens.BLUE, layer="DESIGN_WATERLINE"),
            at=0.42,
        )
        lcb = float(hydrostatic_table(hull, draft).lcb)
        graph.mark(lcb, float(np.interp(lcb, x, area)), f"LCB {lcb:z.3f} m", colour=pens.BLUE)
    ends = hull.perpendiculars
    for name, place in (("AP", ends.aft), ("Amidships", hull.midships), ("FP", ends.fore)):
        graph.vertical(place, name, pen=pens.CENTRELINE, at=0.95)


def draw_coefficients(figure: Figure, box: Box, hull: Hull) -> None:
    """Draft up the side."""
    table = hydrostatic_table(hull, curve_drafts(hull))
    values = np.array([getattr(table, item.key) for item in _COEFFICIENTS])
    steady = values[:, table.draft > np.interp(0.15, (0, 1), table.draft[[0, -1]])]
    known = steady[np.isfinite(steady) & (steady < 5)]
    across = Axis(
        "Coefficient",
        min(known.min(initial=1.0) - 0.05, 0.8),
        max(known.max(initial=1.0), 1.0) + 0.02,
        exact=True,
    )
    drafts = Axis.of(q.DRAFT, keel_height(hull), deck_height(hull), exact=True)
    graph = Graph(figure, box, replace(across, low=max(across.low, 0)), drafts, title="Form coefficients")
    for count, (item, column) in enumerate(zip(_COEFFICIENTS, values, strict=True)):
        graph.curve(column, table.draft, item.label, at=0.4 + 0.1 * count)
    if hull.design_draft is not None:
        graph.horizontal(hull.design_draft, "Design draft", pen=pens.WATER, at=0.0)


def form_sheet(hull: Hull, table: HydrostaticTable, *, paper: str = "A3") -> Sheet:
    notes = [
        "Cb = V / (Lpp Bwl T), Cp = V / (Am Lpp), Cw = Awp / (Lpp Bwl), Cm = Am / (Bwl T), "
        "Cvp = V / (Awp T), for the volume V at draft T. Waterlines (WL) are named by their height.",
        axes_note(hull),
    ]
    if hull.bounds[0, 2] < -1e-6 * hull.lpp:
        notes.append(
            "Part of the hull is below the baseline, from which T is measured: Cb, Cm and Cvp may pass 1, "
            "and are undefined at T = 0 and less."
        )
    sheet = Sheet(
        "Sectional areas and form coefficients",
        hull,
        paper=paper,
        warnings=table.warnings,
        notes=notes,
        name="form",
    )
    upper, lower = sheet.area.rows(1, 1.05)
    curves, figures = lower.columns(2.4, 1)
    draw_sectional_areas(sheet, upper, hull)
    draw_coefficients(sheet, curves, hull)

    every = math.ceil(len(table.draft) / int((figures.height - 14) / 3.8))
    design = table.draft == hull.design_draft
    steps = np.round(table.draft / np.median(np.diff(table.draft)), 6)
    shown = (steps % every == 0) | design
    columns = [printed_column(i, getattr(table, i.key)[shown].tolist()) for i in (q.DRAFT, *_COEFFICIENTS)]
    strong = np.flatnonzero(design[shown]).tolist()
    Table.of_columns(columns, strong=strong, size=SMALL).draw(sheet, figures.inset(top=7))
    return sheet
