"""The offsets of each station as lobes, with what a table of waterlines leaves unsaid filled in."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ...model import Body, Contour, Station
from ..surface import Doubt
from .keel import keel_heights, waterline_table
from .outlines import Lobe, Outline, lobes


@dataclass(eq=False)
class Section:
    """A station on its way to a shell: its `lobes` from the bottom up, and their `outlines` once drawn."""

    x: float
    lobes: list[Lobe]
    heights: tuple[float, float] | None = None  # of a station without breadth
    outlines: list[Outline] = field(default_factory=list)


def half_section(station: Station, tiny: float) -> Section:
    """The section of a station's open contours."""
    found = sorted(
        (lobe for contour in station.contours for lobe in lobes(contour, tiny)),
        key=lambda lobe: lobe.points[0][1],
    )
    joined = found[:1]
    for lobe in found[1:]:
        below = joined[-1]
        if lobe.points[0][1] > below.points[-1][1] + 8 * tiny:
            joined.append(lobe)
        else:  # contours that touch are one, with a waist
            points = [p for p in (below.points[-1], lobe.points[0]) if p[0] > 0]
            middle = points[: 1 + (points[:1] != points[1:])] or [(2 * tiny, lobe.points[0][1])]
            shift = len(below.points) + len(middle) - 2
            below.points = [*below.points[:-1], *middle, *lobe.points[1:]]
            below.names += [(at + shift, name) for at, name in lobe.names]
    joined = [lobe for lobe in joined if len(lobe.points) > 1 and _depth(lobe) > 2 * tiny]
    if joined or not any(len(contour.points) for contour in station.contours):
        return Section(station.x, joined)
    z = np.concatenate([np.asarray(contour.points)[:, 1] for contour in station.contours])
    section = Section(station.x, [], (float(z.min()), float(z.max())))
    breadth = max(float(np.asarray(contour.points)[:, 0].max()) for contour in station.contours)
    if breadth > tiny:  # a level edge, as at the end of a punt, is given the least depth
        section.lobes = [Lobe([(breadth, z.max() - 4 * tiny), (breadth, z.max())], [])]
    return section


def _depth(lobe: Lobe) -> float:
    heights = [z for _, z in lobe.points]
    return max(heights) - min(heights)


def part_steps(sections: list[Section], tiny: float) -> None:
    """Parts the two stations of a step by the least that single precision and CAD kernels can tell apart."""
    for before, section in pairwise(sections):
        section.x = max(section.x, before.x + 2 * tiny)


def fill_in(body: Body, sections: list[Section], tiny: float) -> list[Doubt]:
    """Moves the feet and heads of `sections` from the last zero to where the hull is judged to end."""
    doubts = []
    if body.aft_profile is None and body.fore_profile is None and _is_on_waterlines(body):
        doubts = _level_rakes(sections, tiny)
    _lift_keel(body, sections, tiny)
    _lower_crown(body, sections, tiny)
    _round_bosses(sections)
    return doubts


def _is_on_waterlines(body: Body) -> bool:
    """Whether the stations share their heights, and have more than a polygon of keel, chine and sheer."""
    heights = {tuple(c.points[:, 1].tolist()) for station in body.stations for c in station.contours}
    tallest = max(heights, key=len, default=())
    return len(tallest) > 3 and all(own == tallest[: len(own)] for own in heights)


def _lift_keel(body: Body, sections: list[Section], tiny: float) -> None:
    """Starts each station where the keel is judged to cross it, at an end that has no profile."""
    ways = [way for way, profile in ((-1, body.aft_profile), (1, body.fore_profile)) if profile is None]
    table = waterline_table(body.stations) if ways else None
    if table is None:
        return
    x = np.array([section.x for section in sections])
    keels = np.max([keel_heights(x, *table, way) for way in ways], axis=0)
    for section, keel in zip(sections, keels, strict=True):
        if section.lobes and section.lobes[0].points[0][0] == 0:
            points = section.lobes[0].points
            zero, first = points[0][1], points[1][1]
            if keel > zero + 4 * tiny and first > zero + 40 * tiny:
                points[0] = 0.0, min(float(keel), first - max(0.005 * (first - zero), 8 * tiny))


def _lower_crown(body: Body, sections: list[Section], tiny: float) -> None:
    """Does for the top of a body that is round above, such as a submarine, what is done for a keel."""
    uppermost = [section.lobes[-1] for section in sections if section.lobes]
    if any(
        lobe.points[-1][0] or lobe.names or lobe.points[-1][1] <= lobe.points[-2][1] for lobe in uppermost
    ):
        return
    if not uppermost or any(len(station.contours) != 1 for station in body.stations):
        return
    top = max(lobe.points[-1][1] for lobe in uppermost)
    runs = (np.vstack([station.contours[0].points, (0, top)])[::-1] * (1, -1) for station in body.stations)
    turned = tuple(Station(s.x, (Contour(run),)) for s, run in zip(body.stations, runs, strict=True))
    _turn_over(sections)
    _lift_keel(replace(body, stations=turned), sections, tiny)
    _turn_over(sections)


def _turn_over(sections: list[Section]) -> None:
    for section in sections:
        section.lobes.reverse()
        for lobe in section.lobes:
            lobe.points = [(y, -z) for y, z in lobe.points[::-1]]


def _round_bosses(sections: list[Section]) -> None:
    """A boss or a bulb below the hull that only one waterline cuts is an oval, not a diamond."""
    for lobe in (lobe for section in sections for lobe in section.lobes[:-1] if len(lobe.points) == 3):
        (foot, low), (y, z), (head, high) = lobe.points
        if foot == head == 0 and low < z < high and all(at != 1 for at, _ in lobe.names):
            below, above = ((0.5**0.5 * y, z + 0.5**0.5 * (end - z)) for end in (low, high))
            lobe.points = [(0.0, low), below, (y, z), above, (0.0, high)]
            lobe.names = [(2 * at, name) for at, name in lobe.names]


def _level_rakes(sections: list[Section], tiny: float) -> list[Doubt]:
    """Gives the raked ends of a barge a flat bottom, halfway between the last zero and the plumb side."""
    found = [(section, lobe.points) for section in sections for lobe in section.lobes]
    raked = [(section, points) for section, points in found if points[0][0] == 0]
    flat = [points[0][1] for _, points in found if points[0][0] > 0]
    if not flat or not all(
        len({y for y, _ in points if y > 4 * tiny}) == 1 and points[0][1] >= min(flat) for _, points in found
    ):
        return []
    doubts = []
    for section, points in raked:
        (_, zero), (y, first) = points[:2]
        if first > zero + 40 * tiny and len(points) > 2 and not section.lobes[0].names:
            points[0] = y, (zero + first) / 2
            doubts.append(Doubt(section.x, zero, first, y * (first - zero) / 2))
    return doubts
