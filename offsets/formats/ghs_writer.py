"""Writing any hull as GHS geometry: sections close enough that the hull may be taken as flat between them."""

from __future__ import annotations

import heapq
from itertools import groupby, pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats
from ..errors import InputError
from ..hull import Hull
from ..options import METRES_PER_UNIT
from .shared.regions import is_symmetric, linked, port_contours, port_side, rings
from .shared.remarks import one_line, write_remarks

if TYPE_CHECKING:
    from shapely import Polygon

_FOOT = METRES_PER_UNIT["ft"]
_MOST = 255  # sections in a shape, and points in a section: the format's limits
_CLOSEST = 0.01 * _FOOT  # the format's least spacing of sections
_FIRST_SECTIONS = 41
_SECTIONS = 160
_STRAY = 1e-6  # of the volume; an interval whose middle is closer than this to a straight line is not split
_DEVIATION = 1e-4  # of a section's size; points that change it less are left out


def write(hull: Hull) -> bytes:
    """The `.gf` file: one part, HULL, with a shape for each stretch of the length that has hull in it."""
    x, regions = _sections(hull)
    symmetric = is_symmetric(regions)
    length, breadth, _ = (hull.bounds[1] - hull.bounds[0]) / _FOOT
    lines = [one_line(hull.name).lstrip("*\\ ")[:58] or "Untitled", f"L:{length:.3f}", f"W:{breadth:.3f}"]
    lines += ["P:M", "N:1", "OT:Centerplane", "OV:Baseline", *write_remarks(hull.particulars, "\\")]
    names: list[str] = []
    for empty, group in groupby(zip(x[::-1], regions[::-1], strict=True), lambda pair: pair[1].is_empty):
        stretch = list(group)
        if empty or len(stretch) < 2:
            continue
        name = f"HULL{len(names) + 1 if names else ''}"
        lines += ["*", name, str(len(stretch))]
        for at, region in stretch:
            points = _path(region, symmetric)
            lines += [_feet(-at) + f",{len(points)}", *(_feet(y, z) for y, z in points)]
        names.append(f"{name}.C" if symmetric else name)
        lines += ["0,0,0", "**", names[-1], "0" if symmetric else "1", "1", "0,0,0", name]
    if not names:
        raise InputError("The hull is too short for a .gf file, whose sections are 0.01 ft apart at least.")
    lines += ["***", "HULL", "SEA WATER", "1", "1.025", "0,0,0", str(len(names)), *names, "****", ""]
    return "\r\n".join(lines).encode()


def _feet(*metres: float) -> str:
    return ",".join(f"{value / _FOOT:z.6f}".rstrip("0").rstrip(".") for value in metres)


def _sections(hull: Hull) -> tuple[list[float], list[Polygon]]:
    """Even sections, with more wherever area, centre or height strays most from a straight line."""
    start, end = hull.bounds[:, 0].tolist()
    depth, inset = float(np.ptp(hull.bounds[:, 2])), 2e-5 * (end - start)

    def within(x: float) -> float:  # the very end may be only a point
        return min(max(x, start + inset), end - inset)

    def measures(x: float) -> Floats:
        segments = hull.outline(0, within(x))
        if not len(segments):
            return np.zeros(4)
        (y0, y1), (z0, z1) = (segments - (0, hull.bounds[0, 2])).T
        strips = (y0 + y1) * (z1 - z0) / 2
        return np.array(
            [strips.sum(), strips @ (z0 + z1) / depth, np.ptp(y0) * depth / 4, z0.max() * depth / 4]
        )

    count = int(np.clip((end - start) / _CLOSEST, 2, _FIRST_SECTIONS))
    known = {x: measures(x) for x in np.linspace(start, end, count).tolist()}
    volume = (end - start) * np.mean([value[0] for value in known.values()])
    waiting: list[tuple[float, float, float, Floats]] = []

    def consider(a: float, b: float) -> None:
        if b - a >= 2 * _CLOSEST:
            middle = measures((a + b) / 2)
            stray = np.abs(middle - (known[a] + known[b]) / 2).max() * (b - a)
            if stray > _STRAY * volume:
                heapq.heappush(waiting, (-stray, a, b, middle))

    for a, b in pairwise(list(known)):
        consider(a, b)
    while waiting and len(known) < _SECTIONS:
        _, a, b, middle = heapq.heappop(waiting)
        known[(a + b) / 2] = middle
        consider(a, (a + b) / 2)
        consider((a + b) / 2, b)
    return sorted(known), [hull.section(within(x)) for x in sorted(known)]


def _path(region: Polygon, symmetric: bool) -> Floats:
    """A section as one run of points (n, 2), anticlockwise with y to starboard; half of it if `symmetric`."""
    import shapely

    side = port_side(region) if symmetric else shapely.transform(region, lambda points: points * (-1, 1))
    side = region if side.is_empty else side
    deviation = _DEVIATION * np.ptp(np.reshape(side.bounds, (2, 2)), axis=0).min()
    side = side.simplify(1e-6 * deviation)  # points along a straight side first, lest one displace a corner
    for _ in range(20):
        simple = side.simplify(deviation)
        if symmetric:
            contours = port_contours(simple)
            loops = [contour.points for contour in contours if contour.closed]
            runs = [contour.points for contour in contours if not contour.closed]
            runs = [np.vstack([run, [0, run[-1, 1]]]) if run[-1, 0] else run for run in runs]
        else:
            loops, runs = rings(simple), []
        path = np.vstack(runs) if runs else np.vstack([loops[0], loops.pop(0)[:1]])
        for loop in loops:
            path = linked(path, loop)
        if len(path) <= _MOST:
            return path
        deviation *= 2
    raise InputError(f"A section has too many pieces for a .gf file, which allows it {_MOST} points.")
