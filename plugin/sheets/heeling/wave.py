"""GZ on a wave, GM as it passes, and the ship upon it."""

import numpy as np

from ....hydrostatics import quantities as q
from ....hydrostatics.heeling import WaveStability
from ....hydrostatics.silhouette import silhouette
from ....offsets.hull import Hull
from ...drawing import Axis, Box, Graph, Sheet, Table, View, pens
from ..extent import water_surface

_NOTES = (
    "She is poised on the wave, free to sink and trim. The pressure under it is hydrostatic.",
    "The phase is the crest's distance forward of amidships, at 360° to a wave length.",
)


def wave_sheet(hull: Hull, result: WaveStability, *, subject: str = "", paper: str = "A3") -> Sheet:
    """The GZ curves, GM against phase, and her profile on the crest and in the trough."""
    sheet = Sheet(
        "Stability on a wave", hull, paper=paper, subject=subject, warnings=result.warnings, notes=_NOTES
    )
    graphs, column = sheet.area.columns(2.4, 1)
    upper, lower = graphs.rows(4, 1)
    sign, side = (-1, "port") if result.heel.max() <= 0 > result.heel.min() else (1, "starboard")
    order = np.argsort(sign * result.heel)
    curves = {"Calm water": result.gz_calm, "Crest": result.gz_crest, "Trough": result.gz_trough}
    if result.phase % 180:
        curves[f"Phase {result.phase:.0f}°"] = result.gz
    heel, levers = sign * result.heel[order], [sign * curve[order] for curve in curves.values()]
    shown = heel <= heel[np.max(levers, axis=0) > 0].max(initial=max(heel[0], 30.0)) + 5
    span = Axis.of(q.GZ, 0, *(1.05 * lever[shown] for lever in levers))
    span = Axis(span.title, max(span.low, -0.5 * span.high) if span.high > 0 else span.low, span.high)
    across = Axis.of(f"Heel to {side}, degrees", heel[shown], step=10)
    graph = Graph(sheet, upper, across, span, title="Righting levers")
    for name, lever in zip(curves, levers, strict=True):
        graph.curve(heel, lever, name, at=0.45)
    for box, case in zip(lower.columns(1, 1), ("crest", "trough"), strict=True):
        _draw_poised(sheet, box, hull, result, case)

    rest = Table.summary(result).draw(sheet, column.inset(top=7))
    phases = Axis("Phase, degrees", -180, 180, 90, True)
    gms = Axis.of(q.GM, 0, result.gm_by_phase, result.gm_calm)
    graph = Graph(sheet, rest, phases, gms, title="GM as the wave passes")
    graph.curve(result.phases, result.gm_by_phase)
    graph.horizontal(result.gm_calm, "Calm water")
    graph.mark((result.phase + 180) % 360 - 180, result.gm, f"{result.gm:.3f} m")
    return sheet


def _draw_poised(sheet: Sheet, box: Box, hull: Hull, result: WaveStability, case: str) -> None:
    """Her profile, level on the paper, with the water's surface where it meets her."""
    upright = result.curves[case]._levers.afloat.upright
    (aft, _, keel), (fore, _, top) = hull.bounds
    x = np.linspace(aft - 0.04 * (fore - aft), fore + 0.04 * (fore - aft), 161)
    surface = water_surface(upright, x)
    low, high = min(keel, surface.min()) - 0.1 * (top - keel), max(top, surface.max())
    view = View.fit(sheet, box.inset(3, top=5), [(x[0], low), (x[-1], high)], standard=False)
    water = np.column_stack([x, surface])
    view.fill([*water, (x[-1], low), (x[0], low)], pens.PALE_BLUE)
    view.draw(water, pens.Pen(0.35, pens.BLUE, layer="WAVE"))
    view.draw(silhouette(hull))
    above = view.at((0, high))[1] + 2
    sheet.text(box.centre[0], above, f"{case.capitalize()} amidships", align="centre")
