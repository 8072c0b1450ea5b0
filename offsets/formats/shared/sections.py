"""From the sections in a file to a body: the steps that the formats of offsets share."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...limits import MAX_COORDINATE, MAX_STATIONS
from ...model import Body, Contour, Station
from ...options import METRES_PER_UNIT, ReadOptions
from ...tables.log import Log
from ...tables.measures.direction import PLAINLY_FULLER, stern_is_first, turned_round
from ...tables.table import Source
from ...tables.typos.check import check_points
from .regions import is_symmetric, port_contours, port_side, region_of, rings, straightened, unpadded

_ON_CENTREPLANE = 2e-4  # of the greatest half-breadth; less than this below zero is rounding
_STEP = 1e-6  # of the length, between two sections that a file puts at one x


@dataclass(frozen=True, eq=False)
class Section:
    """A section as a file gives it, in metres and our axes: `runs` of points (n, 2) of y, z."""

    x: float
    runs: tuple[Floats, ...]
    line: int  # where it begins in the file
    label: str = ""
    corners: dict[tuple[float, float], str] = field(default_factory=dict)


def unit_of(options: ReadOptions, default: str, why: str, log: Log) -> float:
    """Metres to the file's unit: `default`, for the reason `why`, unless the user gave one."""
    unit = options.unit or default
    log.fact("units", f"{unit}, {'from --unit' if options.unit else why}")
    return METRES_PER_UNIT[unit]


def body_of(sections: list[Section], scale: float, options: ReadOptions, log: Log) -> Body:
    """The body of one-run sections: halves on either side, or whole from deck edge to deck edge.

    Their typos are refused, mended or kept as `options` say. `scale` is metres to the file's unit.
    """
    _check(sections)
    points = np.vstack([section.runs[0] for section in sections])
    if -points[:, 0].min() > points[:, 0].max() / _ON_CENTREPLANE:
        points[:, 0] *= -1
    groups = np.split(np.arange(len(points)), np.cumsum([len(section.runs[0]) for section in sections])[:-1])
    owner = np.repeat(np.arange(len(sections)), [len(group) for group in groups])

    def source(k: int) -> Source:
        place = f"point {k - groups[owner[k]][0] + 1} of the section at line {sections[owner[k]].line}"
        return Source(place, f"{points[k, 0] / scale:.7g}", scale)

    x, first = np.unique([section.x for section in sections], return_index=True)
    check_points(x, [groups[index] for index in first], points, source, options, log)
    sections = [
        replace(section, runs=(points[group],)) for section, group in zip(sections, groups, strict=True)
    ]
    crossing = np.mean([points[group, 0].min() < 0 for group in groups]) > 0.5
    whole = crossing and -points[:, 0].min() > 0.2 * points[:, 0].max()
    body = (whole_body if whole else half_body)(sections, ruled=options.ruled)
    log.facts.insert(0, ("Layout", layout(body)))
    return body


def half_body(sections: list[Section], *, ruled: bool, steps: bool = False) -> Body:
    """The body of half-sections, y >= 0, whose points run up or down.

    With `steps`, two sections at one x are a step; without, they must be separate loops of one station.
    """
    _check(sections)
    rounding = _ON_CENTREPLANE * max(run[:, 0].max() for section in sections for run in section.runs)
    stations = []
    for section in sections:
        contours = []
        for run in section.runs:
            if run[:, 0].min() < -rounding:
                index = int(run[:, 0].argmin())
                raise InputError(
                    f"The section at line {section.line} has a negative half-breadth at its point "
                    f"{index + 1} (y = {run[index, 0]:g} m, z = {run[index, 1]:g} m). "
                    "Half-breadths are all on one side."
                )
            contours += _half_contours(_distinct(np.c_[np.maximum(run[:, 0], 0), run[:, 1]]))
        stations.append(_station(section, contours))
    return Body(stations=_in_order(stations, sections, steps), ruled=ruled)


def whole_body(sections: list[Section], *, ruled: bool, steps: bool = False) -> Body:
    """The body of sections whose runs each close on themselves. A symmetric one is kept as its port half."""
    import shapely

    _check(sections)
    sections = [replace(section, runs=tuple(map(straightened, section.runs))) for section in sections]
    regions = [shapely.union_all([region_of(run) for run in section.runs]) for section in sections]
    symmetric = is_symmetric(regions)
    stations = []
    halves = [port_contours(port_side(region)) for region in regions] if symmetric else []
    for index, (section, region) in enumerate(zip(sections, regions, strict=True)):
        points = np.vstack(section.runs)
        if symmetric:
            beside = [contour for half in halves[max(index - 1, 0) : index + 2] for contour in half]
            contours = halves[index] or [_edge(points, twin=bool(beside) and all(c.closed for c in beside))]
        else:
            contours = [Contour(ring, closed=True) for ring in rings(region)]
            contours = contours or [Contour(np.unique(points, axis=0), closed=True)]
        stations.append(_station(section, contours))
    return Body(stations=_in_order(stations, sections, steps), ruled=ruled, mirrored=symmetric)


def _edge(points: Floats, *, twin: bool) -> Contour:
    """The port side of a section of no area. The stem of a `twin` hull is not joined to the centreplane."""
    edge = np.unique(np.c_[np.abs(points[:, 0]), points[:, 1]], axis=0)
    if twin:
        return Contour(edge, closed=True)
    return Contour(
        _distinct(np.vstack([[0, edge[0, 1]], edge])) if np.ptp(edge[:, 1]) == 0 and len(points) > 1 else edge
    )


def placed(sections: list[Section], options: ReadOptions, log: Log) -> list[Section]:
    """The sections at `--stations`, and turned by `--bow-first`."""
    _check(sections, positions=options.stations is None)
    x = np.array([section.x for section in sections] if options.stations is None else options.stations)
    if len(x) != len(sections):
        raise InputError(f"--stations has {len(x)} positions for {len(sections)} sections.")
    if options.stations is None or x[0] < x[-1]:
        x = run_forward(
            x, np.array([np.abs(section.runs[0][:, 0]).max() for section in sections]), options, log
        )
    return [replace(section, x=at) for section, at in zip(sections, x.tolist(), strict=True)]


def run_forward(x: Floats, breadths: Floats, options: ReadOptions, log: Log) -> Floats:
    """`x` running forward, in a format that leaves the direction open. The half-breadths can only object."""
    if options.bow_first:
        log.fact("direction", "counted from the bow, as stated")
        return turned_round(x, options) - x
    log.fact("direction", "x is taken to run forward; --bow-first turns it")
    if options.bow_first is None and stern_is_first(x, breadths[:, None]) < -PLAINLY_FULLER:
        log.warn(
            "x was taken to run forward, yet the fuller end is then the bow. Give --bow-first or "
            "--stern-first."
        )
    return x


def layout(body: Body) -> str:
    """How many stations and points a body has."""
    points = sum(len(contour.points) for station in body.stations for contour in station.contours)
    return f"{len(body.stations)} {'half-' if body.mirrored else 'whole '}sections, {points:,} points"


def _check(sections: list[Section], *, positions: bool = True) -> None:
    if len(sections) > MAX_STATIONS:
        raise InputError(f"There are {len(sections):,} stations; the limit is {MAX_STATIONS:,}.")
    if len({section.x for section in sections} if positions else sections) < 2:
        raise InputError("A hull needs sections at two positions at least.")
    for section in sections:
        if not all(len(run) for run in section.runs):
            raise InputError(f"The section at line {section.line} has no points.")
        if max(abs(section.x), *(np.abs(run).max() for run in section.runs)) > MAX_COORDINATE:
            raise InputError(f"The section at line {section.line} reaches beyond {MAX_COORDINATE:g} m.")


def _distinct(points: Floats) -> Floats:
    return points[np.r_[True, (points[1:] != points[:-1]).any(axis=1)]]


def _half_contours(points: Floats) -> list[Contour]:
    y, z = points.T
    if len(points) > 3 and (points[0] == points[-1]).all():
        return port_contours(region_of(points)) or [Contour(points[:-1], closed=bool(y.min() > 0))]
    area = np.sum((y[1:] + y[:-1]) * np.diff(z))
    if area < 0 or (area == 0 and (z[-1], y[-1]) < (z[0], y[0])):
        points = points[::-1]
    return [Contour(unpadded(points))]


def _station(section: Section, contours: list[Contour]) -> Station:
    named = []
    for contour in contours:
        names = (section.corners.get((y, z)) for y, z in contour.points.tolist()) if section.corners else ()
        named.append(replace(contour, corners={index: name for index, name in enumerate(names) if name}))
    return Station(float(section.x) + 0.0, tuple(named), section.label)


def _in_order(stations: list[Station], sections: list[Section], steps: bool) -> tuple[Station, ...]:
    """The stations from aft forward, those at one x made one station or a step."""
    pairs = list(zip(stations, sections, strict=True))
    pairs = sorted(pairs[::-1] if stations[0].x > stations[-1].x else pairs, key=lambda pair: pair[0].x)
    step = _STEP * (pairs[-1][0].x - pairs[0][0].x)
    ordered = [pairs[0][0]]
    for (_, before), (station, section) in pairwise(pairs):
        last = ordered[-1]
        if station.x > last.x:
            ordered.append(station)
        elif steps:
            ordered.append(replace(station, x=last.x + step))
        elif all(_apart(a, b) for a in last.contours for b in station.contours):
            both = sorted([*last.contours, *station.contours], key=lambda contour: contour.points[:, 1].min())
            ordered[-1] = replace(last, contours=tuple(both))
        else:
            first, second = sorted([before.line, section.line])
            raise InputError(
                f"The sections at lines {first} and {second} are both at x = {station.x:g} m. Remove the "
                "repeated station, or for a step set the two a millimetre apart."
            )
    return tuple(ordered)


def _apart(a: Contour, b: Contour) -> bool:
    """Whether two contours can be pieces of one section: one above the other, or a loop beside the other."""
    gap = np.maximum(a.points.min(axis=0) - b.points.max(axis=0), b.points.min(axis=0) - a.points.max(axis=0))
    return bool(gap[1] > 0 or (gap[0] > 0 and (a.closed or b.closed)))
