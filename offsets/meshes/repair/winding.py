"""Making neighbouring triangles face the same way."""

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from ..topology import Edges, area_vectors, connected


def faces_to_turn(vertices: Floats, faces: Ints, edges: Edges) -> NDArray[np.bool_]:
    """Which faces to turn so that each patch faces one way: that of the greater part of its area."""
    a, b = edges.plain_pairs()
    clash = (faces.ravel()[a] == faces.ravel()[b]).astype(np.int64)
    if not clash.any():
        return np.zeros(len(faces), bool)
    a, b = a // 3, b // 3
    normals = area_vectors(vertices, faces)
    area = np.linalg.norm(normals, axis=1)
    as_is, turned = _sides_of_the_surface(len(faces), a, b, clash)
    if (as_is == turned).any():  # folded triangles have made it one-sided: trust the smoothest joints
        cosine = (normals[a] * normals[b]).sum(axis=1) / np.maximum(area[a] * area[b], 1e-300)
        bend = 1 - (1 - 2 * clash) * cosine
        trusted = _spanning_tree(len(faces), a, b, bend)
        as_is, turned = _sides_of_the_surface(len(faces), a[trusted], b[trusted], clash[trusted])
    weight = np.bincount(as_is, area, minlength=2 * len(faces))
    return (weight[as_is] < weight[turned]) | ((weight[as_is] == weight[turned]) & (as_is > turned))


def _sides_of_the_surface(count: int, a: Ints, b: Ints, clash: Ints) -> tuple[Ints, Ints]:
    """A label for the front and for the back of each face, the same all over one side of a patch."""
    labels = connected(2 * count, np.r_[2 * a, 2 * a + 1], np.r_[2 * b + clash, 2 * b + 1 - clash])
    return labels[::2], labels[1::2]


def _spanning_tree(count: int, a: Ints, b: Ints, cost: Floats) -> Ints:
    """The cheapest of the links `a`, `b` that still connect what all of them do."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import minimum_spanning_tree

    single = np.unique(np.minimum(a, b) * count + np.maximum(a, b), return_index=True)[1]
    ranked = single[np.argsort(cost[single], kind="stable")]
    graph = csr_matrix((np.arange(1.0, len(ranked) + 1), (a[ranked], b[ranked])), shape=(count, count))
    return ranked[minimum_spanning_tree(graph).data.astype(np.int64) - 1]
