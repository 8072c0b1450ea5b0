"""The keel of a table that gives nothing but half-breadths on waterlines.

Where such a keel rises, a station only shows that it lies between the last zero and the first half-breadth.
Put on the zero, it would climb in stairs. The ends of the waterlines show where it really runs.
"""

from collections import Counter

import numpy as np

from ...arrays import Floats, Ints
from ...model import Station


def waterline_table(stations: tuple[Station, ...]) -> tuple[Floats, Floats] | None:
    """The heights (m,) and the half-breadths (n, m) of a table whose keel is known only by runs of zeros."""
    if any(len(station.contours) != 1 for station in stations):
        return None
    runs = [np.asarray(station.contours[0].points) for station in stations]
    if not any(len(run) > 2 and run[0, 0] == run[1, 0] == 0 and run[:, 0].any() for run in runs):
        return None
    counts = Counter(z for run in runs for z in set(run[:, 1].tolist()))
    levels = np.array(sorted(z for z, count in counts.items() if 2 * count > len(runs)))
    feet = [run[max(int((run[:, 0] > 0).argmax()) - 1, 0), 1] for run in runs if run[:, 0].any()]
    if (
        len(levels) < 3
        or not np.isin(feet, levels).all()
        or any((np.diff(run[:, 1]) < 0).any() for run in runs)
    ):
        return None
    return levels, np.array([np.interp(levels, run[:, 1], run[:, 0], left=0) for run in runs])


def keel_heights(x: Floats, levels: Floats, breadths: Floats, way: int) -> Floats:
    """(n,): the keel forward (`way` = 1) or aft (-1) of the deepest station; elsewhere minus infinity."""
    base = max(int(breadths.any(axis=0).argmax()) - 1, 0)
    if breadths[:, base].any() or base + 2 >= len(levels):
        base = int(breadths.any(axis=0).argmax())
    levels, breadths = levels[base:], breadths[:, base:]
    keel = np.full(len(x), -np.inf)
    if len(levels) < 2:
        return keel
    has_flat = bool(breadths[:, 0].any())
    deepest = int(breadths[:, 0 if has_flat else 1].argmax())
    reach, y = way * x[deepest::way], breadths[deepest::way]
    judged = len(reach)
    ends: list[float] = []
    heights: list[float] = []
    for level in range(0 if has_flat else 1, len(levels)):
        wet, resumes = _first_run(reach, y[:, level])
        count = int(wet[-1]) + 1 if len(wet) else 0
        end = _waterline_end(reach[wet], y[wet, level])
        end = min(end, reach[count]) if count < len(reach) else end
        if not np.isfinite(end) or (ends and end < ends[-1] - (reach[count - 1] - reach[max(count - 2, 0)])):
            break
        judged = min(judged, resumes)
        ends.append(max([end, *ends[-1:]]))
        heights.append(np.sqrt(levels[level] - levels[0]))
        if count == len(reach):
            break
    if len(ends) < 2:
        return keel
    # The keel leaves the baseline as a parabola, which is a straight line in the root of the height.
    if not has_flat:
        last = min(len(ends), 3) - 1
        foot = ends[0] - heights[0] * (ends[last] - ends[0]) / (heights[last] - heights[0])
        ends, heights = [max(foot, reach[0]), *ends], [0.0, *heights]
    keel[deepest::way] = levels[0] + np.interp(reach, ends, heights, left=0) ** 2
    keel[deepest::way][judged:] = -np.inf  # a rudder or a dome beyond a cut-up is not on this keel
    return keel


def _first_run(x: Floats, y: Floats) -> tuple[Ints, int]:
    """The stations at which a waterline has breadth until it closes, and the one at which it begins again.

    A break at one station, or one that it was not closing towards, is a hole in those stations alone.
    """
    wet = np.flatnonzero(y > 0)
    for k in np.flatnonzero(np.diff(wet) > 1) + 1:
        if wet[k] - wet[k - 1] > 2 and _waterline_end(x[wet[:k]], y[wet[:k]]) < x[wet[k]]:
            return wet[:k], int(wet[k])
    return wet, len(x)


def _waterline_end(x: Floats, y: Floats) -> float:
    """Where a waterline that runs to greater `x` would close: x(y) through its last offsets, at y = 0."""
    if len(x) < 2 or y[-2] <= y[-1]:
        return np.inf
    slope = (x[-1] - x[-2]) / (y[-2] - y[-1])
    if len(x) > 2 and y[-3] > y[-2]:
        blunting = ((x[-2] - x[-3]) / (y[-3] - y[-2]) - slope) * y[-2] / (y[-3] - y[-1])
        slope = float(np.clip(slope - blunting, 0.3 * slope, 2 * slope))
    return float(x[-1] + slope * y[-1])
