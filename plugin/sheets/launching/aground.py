"""Reaction, GM and attitude against the fall of the water, for a ship aground or on blocks."""

import math
from dataclasses import replace

import numpy as np

from ....hydrostatics import quantities as q
from ....hydrostatics.launching.contact import OnBlocks
from ....hydrostatics.launching.ebb import Docking, Grounding
from ....hydrostatics.launching.support import with_events
from ....offsets.hull import Hull
from ...drawing import SMALL, Axis, Box, Figure, Graph, Sheet, Table, View, pens, silhouette
from ..extent import axes_note


def _events(ebb: Grounding | Docking) -> dict[str, float]:
    """Those that happen, by name."""
    if isinstance(ebb, Docking):
        events = {"Keel lands": ebb.landing_fall, "GM vanishes": ebb.critical_fall}
    else:
        critical = math.nan if ebb.critical_fall >= ebb.capsize_fall - 1e-4 else ebb.critical_fall
        events = {"GM vanishes": critical, "Falls over": ebb.capsize_fall}
    return {name: fall for name, fall in events.items() if not math.isnan(fall)}


def draw_ebb(figure: Figure, box: Box, ebb: Grounding | Docking) -> None:
    """The reaction, GM, and the drafts with any heel, one above the other."""
    events = _events(ebb)
    end = events.get("Falls over", max(ebb.afloat_depth, ebb.fall.max(), *events.values()))
    fall = with_events(
        np.union1d(np.linspace(0, end, 101), np.linspace(min([end, *events.values()]), end, 21)).round(6),
        0.0,
        end,
        *events.values(),
    )
    rows = ebb._on.rows(fall)
    along = Axis("", 0, 1.03 * max(end, 0.1 * ebb.afloat_depth), exact=True)
    upper, middle, lower = box.rows(1, 1, 1.06, gap=-3)
    heels = np.abs(np.nan_to_num(rows.get("heel", 0.0))).max() > 0.01
    drafts = Axis.of(q.DRAFT, 0, rows["draft_aft"], rows["draft_fore"])
    angles = Axis.of(q.HEEL, 0, rows["heel"]) if heels else None
    title = "Fall of the water since she touched, m"
    attitude = Graph(figure, lower, replace(along, title=title), drafts, right=angles)
    if heels:  # its axis takes room, which the other graphs give up too so as to line up
        upper, middle = (replace(one, right=attitude.plot.right + 7) for one in (upper, middle))

    size, unit = (1000, "MN") if np.nanmax(rows["reaction"]) >= 5000 else (1, "kN")
    forces = Graph(figure, upper, along, Axis.of(f"Reaction, {unit}", 0, 1.1 * rows["reaction"] / size))
    forces.curve(fall, rows["reaction"] / size, "Reaction", at=0.45)

    gm = rows["gm"]
    floor = np.maximum(gm, -0.5 * max(np.nanmax(gm), 0.2))  # it plunges as she dries
    at_rest = rows["gm_at_rest"] if heels else gm
    levers = Graph(figure, middle, along, Axis.of(q.GM, 0, 1.1 * floor, 1.1 * np.maximum(at_rest, 0)))
    levers.shade(fall, np.minimum(gm, 0), colour=pens.PALE_RED)
    levers.curve(fall, gm, "GM upright", at=0.4)
    if heels:
        heeled = np.convolve(np.abs(rows["heel"]) > 0.01, np.ones(3), "same") > 0  # and the row before
        levers.curve(fall, np.where(heeled, at_rest, np.nan), "GM at the heel of rest", at=0.2)
    if isinstance(ebb, Docking):
        forces.mark(ebb.landing_fall, ebb.landing_reaction / size, f"{ebb.landing_reaction:.0f} kN")
        levers.mark(ebb.landing_fall, ebb.landing_gm, f"{ebb.landing_gm:.3f} m")

    attitude.curve(fall, rows["draft_aft"], q.DRAFT_AFT.label, at=0.12)
    attitude.curve(fall, rows["draft_fore"], q.DRAFT_FORE.label, at=0.12)
    if heels:
        attitude.curve(fall, rows["heel"], q.HEEL.label, right=True)
    for name, at in events.items():
        forces.vertical(at, f"{name}, {at:.2f} m", at=0.3)
        levers.vertical(at)
        attitude.vertical(at)


def _draw_profile(figure: Figure, box: Box, hull: Hull, ebb: Grounding | Docking) -> None:
    """Her profile on its support, with the waterline as she touches and at each event."""
    on, x = ebb._on, hull.bounds[:, 0] + 0.02 * hull.lpp * np.array([-1, 1])
    view = View.fit(figure, box.inset(left=3, right=3, bottom=4, top=3), hull.bounds[:, ::2], standard=False)
    view.draw(silhouette(hull))
    for count, ((name, fall), pen) in enumerate(
        zip(({"Touches": 0.0} | _events(ebb)).items(), pens.CURVES, strict=False)
    ):
        if (rest := on.at(fall)) is not None and name != "Falls over":
            line = view.draw([(at, rest.draft_at(at)) for at in x], replace(pen, width=0.3), clip=box)
            figure.label_line(line, name, at=(0.15, 0.45, 0.7)[count], beside=True, size=SMALL, within=box)
    ends = view.at([on.contact[::2], on.other[::2] if isinstance(on, OnBlocks) else on.contact[::2]])
    for u, v in np.linspace(ends[0], ends[1], 15) if isinstance(on, OnBlocks) else ends[:1]:
        figure.fill([(u, v), (u - 1.3, v - 2.6), (u + 1.3, v - 2.6)], pens.BROWN)


def grounding_sheet(hull: Hull, ebb: Grounding | Docking, *, subject: str = "", paper: str = "A3") -> Sheet:
    """For a ship aground at a point, or on blocks."""
    support = (
        "She is upright on a rigid line of keel blocks. Once GM has vanished she needs shores or side blocks."
        if isinstance(ebb, Docking)
        else "She rests on one rigid point, and touches nothing else as she heels and trims."
    )
    notes = [axes_note(hull), support, "GM is the righting moment per radian over her whole weight."]
    sheet = Sheet(ebb._TITLE, hull, paper=paper, subject=subject, warnings=ebb.warnings, notes=notes)
    graphs, side = sheet.area.columns(6, 4)
    draw_ebb(sheet, graphs, ebb)
    profile, tables = side.rows(1, 6)
    _draw_profile(sheet, profile, hull, ebb)
    rest = Table.summary(ebb, "Summary", size=SMALL).draw(sheet, tables)
    rows = Table.of(ebb, size=SMALL).shrunk(rest)
    if rows.fits(rest):
        rows.draw(sheet, rest)
    return sheet
