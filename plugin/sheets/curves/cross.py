"""Cross curves of stability."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import affinity

from ....hydrostatics import CrossCurves, cross_curves, hydrostatic_table
from ....hydrostatics import quantities as q
from ....offsets.hull import Hull
from ...drawing import SUBHEADING, Axis, Box, Figure, Graph, Pen, Sheet, Table, View, pens


def closer_curves(hull: Hull, table: CrossCurves) -> CrossCurves:
    """Solved again with two more displacements between each pair, to be drawn smooth."""
    first, last = table.displacement[[0, -1]]
    close = np.union1d(table.displacement, np.linspace(first, last, 3 * len(table.displacement) - 2).round(9))
    return cross_curves(hull, close, table.heel, density=table.density)


def kn_table(table: CrossCurves, displacement_heading: str) -> Table:
    """A row for each displacement, and a column for each heel."""
    _, _, *rows = Table.of(table).rows
    return Table([[displacement_heading, *(f"{heel:g}°" for heel in table.heel)], *rows], 1, "KN, m")


def draw_cross_curves(figure: Figure, box: Box, hull: Hull, curves: CrossCurves) -> None:
    """KN against displacement, a curve for each heel."""
    masses = Axis.of(q.DISPLACEMENT, curves.displacement)
    graph = Graph(figure, box, masses, Axis.of(q.KN, 0, 1.03 * curves.kn))
    for count, (heel, kn) in enumerate(zip(curves.heel, curves.kn.T, strict=True)):
        pen = replace(pens.CURVES[count % 5], width=0.4, layer="CROSS_CURVES")
        graph.curve(
            curves.displacement, kn, f"{heel:g}°", pen=pen, at=0.15 + 0.17 * (count % 5), beside=False
        )
    if hull.design_draft is not None:
        mass = float(hydrostatic_table(hull, hull.design_draft, density=curves.density).displacement)
        graph.vertical(mass, f"Design draft, {q.DISPLACEMENT.text(mass)} t", pen=pens.WATER, at=0.25)


def _draw_kn_sketch(figure: Figure, box: Box, hull: Hull) -> None:
    """What KN is, on her fullest section seen from aft and heeled to starboard."""
    aft, fore = hull.bounds[:, 0]
    section = max((hull.section(x) for x in np.linspace(aft, fore, 11)), key=lambda cut: cut.area)
    heeled = affinity.rotate(affinity.scale(section, -1, 1, origin=(0, 0)), -25, origin=(0, 0))
    left, bottom, right, top = heeled.bounds
    water = heeled.centroid.y
    wet = heeled.intersection(shapely.box(left, bottom, right, water))
    lever, reach = wet.centroid.x, 0.08 * (right - left)
    bounds = [(min(left, 0) - reach, min(bottom, 0)), (max(right, 0) + reach, max(top, 0))]
    box = replace(box, bottom=max(box.bottom, box.top - box.width))
    view = View.fit(figure, box.inset(6, top=6), bounds, standard=False)
    figure.text(box.left, box.top - 3.8, "Sketch of KN", size=SUBHEADING, bold=True)
    view.fill(wet, pens.PALE_BLUE)
    view.draw(heeled)
    view.draw([(left - reach, water), (right + reach, water)], pens.WATER)
    view.draw([(lever, min(bottom, 0)), (lever, top)], pens.CENTRELINE)
    view.draw([(0, 0), (lever, 0)], Pen(0.6, pens.RED))
    for name, point in (("K", (0, 0)), ("N", (lever, 0)), ("B", (lever, wet.centroid.y))):
        x, y = view.at(point)
        figure.dot(x, y)
        figure.label_point(x, y, name, bold=True, within=box)


def cross_curves_sheet(
    hull: Hull, table: CrossCurves, *, paper: str = "A3", notes: Sequence[str] = ()
) -> Sheet:
    """`table`, beside curves that are solved at closer displacements."""
    notes = [
        "GZ = KN − KG sin(heel) + TCG cos(heel). K is on the baseline, at y = 0, and she heels to starboard.",
        f"Free trim, with LCG at {table.lcg_basis}, in water of {table.density:.3f} t/m³. The whole hull as "
        "drawn is taken as watertight.",
        *notes,
    ]
    curves = closer_curves(hull, table)
    warnings = max(table.warnings, curves.warnings, key=len)
    sheet = Sheet("Cross curves of stability", hull, paper=paper, warnings=warnings, notes=notes, name="kn")
    left, right = sheet.area.columns(2.05, 1)
    draw_cross_curves(sheet, left, hull, curves)
    _draw_kn_sketch(sheet, kn_table(table, "Displ., t").draw(sheet, right), hull)
    return sheet
