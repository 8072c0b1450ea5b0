"""The rims of a mesh's openings, and triangles that span them."""

from collections import defaultdict

import numpy as np

from ...arrays import Floats, Ints

_LONGEST_SEARCH = 250  # the least-area search takes the cube of a loop's length
_ALIKE = 2e-3  # of a loop's length: its two sides are this near each other in the side view


def trace(vertices: Floats, ends: Ints) -> list[Ints]:
    """The simple loops among directed sides `ends` (n, 2), as vertex numbers. Dead ends are left out.

    Where openings touch, the sharpest turn is taken, which keeps a row of slits apart.
    """
    onward: dict[int, list[int]] = defaultdict(list)
    for start, end in ends.tolist():
        onward[start].append(end)
    loops = []
    for first in sorted(onward, key=lambda vertex: len(onward[vertex])):
        path, place = [first], {first: 0}
        while path:
            here = path[-1]
            choices = onward[here]
            if not choices:
                del place[path.pop()]
                continue
            turn = 0
            if len(choices) > 1 and len(path) > 1:
                ahead = vertices[choices] - vertices[here]
                lengths = np.maximum(np.linalg.norm(ahead, axis=1), 1e-300)
                turn = int(np.argmax(ahead @ (vertices[path[-2]] - vertices[here]) / lengths))
            step = choices.pop(turn)
            if step in place:
                loops.append(np.array(path[place[step] :]))
                while path[-1] != step:
                    del place[path.pop()]
            else:
                place[step] = len(path)
                path.append(step)
    return loops


def chords(vertices: Floats, ends: Ints) -> Ints:
    """(n, 2): sides that close the broken runs among `ends`, from where one stops to the nearest start."""
    starts, stops = np.setdiff1d(ends[:, 0], ends[:, 1]), np.setdiff1d(ends[:, 1], ends[:, 0])
    if not 0 < len(starts) == len(stops) <= 1000:
        return np.empty((0, 2), np.int64)
    from scipy.optimize import linear_sum_assignment

    stop, start = linear_sum_assignment(np.linalg.norm(vertices[stops, None] - vertices[starts], axis=2))
    return np.c_[stops[stop], starts[start]]


def area_vector(points: Floats) -> Floats:
    """The normal of the loop through `points` (n, 3), as long as the area it encloses."""
    local = points - points[0]
    return np.cross(local, np.roll(local, -1, axis=0)).sum(axis=0) / 2


def nearest_plane(points: Floats) -> tuple[Floats, float]:
    """The upward normal of the plane nearest to `points`, and their greatest distance from it."""
    local = points - points.mean(axis=0)
    normal = np.linalg.eigh(local.T @ local)[1][:, 0]
    return normal * np.copysign(1, normal[2]), float(np.abs(local @ normal).max())


def span_flat(vertices: Floats, loops: list[Ints]) -> Ints:
    """Faces that span `loops` in one plane and run the way they do. An inner loop is a hole."""
    from manifold3d import triangulate

    normal = np.sum([area_vector(vertices[loop]) for loop in loops], axis=0)
    axis = int(np.abs(normal).argmax())
    plane = [(axis + 1) % 3, (axis + 2) % 3][:: 1 if normal[axis] > 0 else -1]
    outlines = [np.ascontiguousarray((vertices[loop] - vertices[loops[0][0]])[:, plane]) for loop in loops]
    return np.concatenate(loops)[triangulate(outlines, allow_convex=False)]


def span(vertices: Floats, loop: Ints) -> Ints:
    """Faces of small total area that span a warped `loop` and run the way it does."""
    points, count = vertices[loop], len(loop)
    if count <= _LONGEST_SEARCH:
        return loop[_least_area(points - points[0])]
    if (chord := _waist(points)) is None:
        return span_flat(vertices, [loop])
    a, b = chord
    return np.vstack([span(vertices, loop[a : b + 1]), span(vertices, np.r_[loop[b:], loop[: a + 1]])])


def span_athwartships(vertices: Floats, loop: Ints) -> Ints | None:
    """Faces that join each side of `loop` straight across to the other, if the two are alike in side view.

    This is how a deck with sheer and a transom lie; a surface of least area would sag where they meet.
    """
    y = vertices[loop, 1]
    to_port = y > (y.min() + y.max()) / 2
    if len(first := np.flatnonzero(to_port & ~np.roll(to_port, 1))) != 1:
        return None
    port, starboard = np.split(np.roll(loop, -first[0]), [to_port.sum()])
    starboard = starboard[::-1]
    start, end = (vertices[[port[k], starboard[k]]] for k in (0, -1))
    start, end = (pair[np.abs(pair[:, 1] - y.mean()).argmin()] for pair in (start, end))
    views = [np.vstack([start, vertices[side], end])[:, ::2] for side in (port, starboard)]
    runs = [np.r_[0, np.linalg.norm(np.diff(view, axis=0), axis=1).cumsum()] for view in views]
    if not (length := min(runs[0][-1], runs[1][-1])):
        return None
    along, other = (run / run[-1] for run in runs)
    opposite = np.transpose([np.interp(along, other, axis) for axis in views[1].T])
    if np.abs(opposite - views[0]).max() > _ALIKE * length:
        return None
    on_port = np.argsort(np.r_[along[2:-1], other[2:-1]], kind="stable") < len(port) - 1
    i, j = on_port.cumsum(), (~on_port).cumsum()
    return np.c_[np.where(on_port, port[i - 1], starboard[j - 1]), port[i], starboard[j]]


def _waist(points: Floats) -> tuple[int, int] | None:
    """The chord across a long loop halfway along its greatest extent, if it is crossed just twice there."""
    along = points[:, np.ptp(points, axis=0).argmax()]
    beyond = along > np.median(along)
    crossings = np.flatnonzero(beyond != np.roll(beyond, 1))
    if len(crossings) != 2:
        return None
    a, b = crossings.tolist()
    a, b = sorted([(a - beyond[a - 1]) % len(points), (b - beyond[b - 1]) % len(points)])
    return (int(a), int(b)) if min(b - a, len(points) - b + a) > len(points) // 8 else None


def _least_area(points: Floats) -> Ints:
    """The triangulation of least area, by dynamic programming over the chords."""
    count = len(points)
    cost, apex = np.zeros((count, count)), np.zeros((count, count), np.int64)
    for width in range(2, count):
        a = np.arange(count - width)[:, None]
        middle, b = a + np.arange(1, width), a + width
        chord = points[b] - points[a]
        area = np.linalg.norm(np.cross(points[middle] - points[a], chord), axis=2)
        # Among equal areas, short chords give the better triangles.
        total = cost[a, middle] + cost[middle, b] + area + 1e-6 * (chord**2).sum(axis=2)
        cost[a, b] = total.min(axis=1, keepdims=True)
        apex[a, b] = a + 1 + total.argmin(axis=1, keepdims=True)
    faces, chords = [], [(0, count - 1)]
    while chords:
        first, last = chords.pop()
        if last - first > 1:
            between = int(apex[first, last])
            faces.append((first, between, last))
            chords += [(first, between), (between, last)]
    return np.array(faces, np.int64).reshape(-1, 3)
