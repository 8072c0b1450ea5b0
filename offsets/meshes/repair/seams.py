"""Sewing: joining free edges that lie along one another but share no vertices."""

from collections import defaultdict
from itertools import chain, pairwise

import numpy as np

from ...arrays import Floats, Ints
from ..topology import Edges, connected, side_ends, without_collapsed

_REACH = 0.25  # a gap is a seam only while it is under this share of the edges beside it
_MOST_SIDES = 300_000  # more free sides than this are loose triangles, not seams


def sew(vertices: Floats, faces: Ints, gap: float, pieces: Ints | None = None) -> tuple[Ints, int]:
    """The faces with seams up to `gap` wide closed, and how many vertices were joined to do so.

    Near vertices become one, and a face is split where a vertex lies along its free side (a T-junction).
    With `pieces`, a label for each vertex, only the seams between different pieces are closed, and as
    these are true cracks the face stays whole and slivers bridge the gap.
    """
    total = 0
    for step in (_merge_ends, _split_sides):
        for _ in range(6):  # a face is split along one side at a time
            edges = Edges.of(faces)
            if not len(edges.free):
                return faces, total
            faces, count = step(vertices, faces, edges, gap, pieces)
            total += count
            if not count:
                break
    return faces, total


def _merge_ends(
    vertices: Floats, faces: Ints, edges: Edges, gap: float, pieces: Ints | None
) -> tuple[Ints, int]:
    from scipy.spatial import KDTree

    ends = side_ends(faces, edges.free)
    lengths = np.linalg.norm(vertices[ends[:, 0]] - vertices[ends[:, 1]], axis=1)
    reach = np.full(len(vertices), gap)
    np.minimum.at(reach, ends, _REACH * lengths[:, None])
    loose = np.unique(ends)
    distance, near = KDTree(vertices[loose]).query(vertices[loose], k=4, distance_upper_bound=gap)
    row, rank = np.nonzero(np.isfinite(distance))
    a, b = loose[row], loose[near[row, rank]]
    joined = (a != b) & (distance[row, rank] <= np.minimum(reach[a], reach[b]))
    if pieces is not None:
        joined &= pieces[a] != pieces[b]
    labels = connected(len(vertices), a[joined], b[joined])
    first = np.unique(labels, return_index=True)[1]
    return without_collapsed(first[labels][faces]), len(vertices) - len(first)


def _split_sides(
    vertices: Floats, faces: Ints, edges: Edges, gap: float, pieces: Ints | None
) -> tuple[Ints, int]:
    from scipy.spatial import KDTree

    sides = edges.free
    if len(sides) > _MOST_SIDES:
        return faces, 0
    ends = side_ends(faces, sides)
    loose = np.unique(ends)
    start, run = vertices[ends[:, 0]], vertices[ends[:, 1]] - vertices[ends[:, 0]]
    length = np.linalg.norm(run, axis=1)
    found = KDTree(vertices[loose]).query_ball_point(start + run / 2, length / 2 + gap)
    side = np.repeat(np.arange(len(sides)), [len(near) for near in found])
    vertex = loose[np.fromiter(chain.from_iterable(found), np.int64)]
    offset = vertices[vertex] - start[side]
    share = np.einsum("ij,ij->i", offset, run[side]) / np.maximum(length[side] ** 2, 1e-300)
    distance = np.linalg.norm(offset - share[:, None] * run[side], axis=1)
    nearer_end = np.minimum(share, 1 - share) * length[side]
    along = (nearer_end > 0) & (distance <= np.minimum(gap, 2 * _REACH * nearer_end))
    along &= (faces[sides[side] // 3] != vertex[:, None]).all(axis=1)
    if pieces is not None:
        along &= (pieces[ends[side]] != pieces[vertex, None]).any(axis=1)
    side, vertex, share, distance = side[along], vertex[along], share[along], distance[along]

    # An edge that already has its two faces must not gain a third.
    paired = side_ends(faces, edges.sides[edges.starts[edges.counts > 1]])
    taken = np.sort(paired, axis=1) @ (len(vertices), 1)
    made = np.minimum(ends[side], vertex[:, None]) * len(vertices) + np.maximum(ends[side], vertex[:, None])
    allowed = np.flatnonzero(~np.isin(made, taken).any(axis=1))
    allowed = allowed[np.argsort(distance[allowed], kind="stable")]
    nearest = allowed[np.unique(vertex[allowed], return_index=True)[1]]

    inserted: dict[int, list[int]] = defaultdict(list)
    for index in nearest[np.argsort(share[nearest])]:
        inserted[int(sides[side[index]])].append(int(vertex[index]))
    split: dict[int, list[tuple[int, int, int]]] = {}
    for number, between in inserted.items():
        face, corner = divmod(number, 3)
        a, b, apex = np.roll(faces[face], -corner).tolist()
        fan = [(p, q, apex if pieces is None else b) for p, q in pairwise([a, *between, b])]
        split.setdefault(face, fan if pieces is None else [*fan[:-1], (a, b, apex)])
    if not split:
        return faces, 0
    fans = np.array(list(chain.from_iterable(split.values())))
    return np.vstack([np.delete(faces, list(split), axis=0), fans]), len(fans) - len(split)
