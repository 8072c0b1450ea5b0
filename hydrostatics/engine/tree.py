"""A bounding-box tree that stores, for each node, the summed tetrahedra of its triangles.

Coordinates are taken from a point inside the hull, so nothing is lost far from the origin. Nodes are in
depth-first order and each knows where its subtree ends, so a cut walks the tree without a stack.
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ...offsets.arrays import Floats, Ints
from ...offsets.compiled import compiled
from ...offsets.hull import Hull
from ...offsets.meshes.topology import sort_keys

# Columns of a node: box centre, box half-size, five sums, the next node outside it, its triangles.
CENTRE, HALF, NODE_SUMS, SKIP, FIRST, END = 0, 3, 6, 11, 12, 13
# Columns of a triangle: nine coordinates, then the same five sums:
# 6 x volume of its tetrahedron to the origin, 24 x that volume's three moments, 2 x its area.
TRIANGLE_SUMS = 9
_LEAF_SIZE = 10
_BITS = 16
# Waterplanes run lengthwise, so long thin boxes are crossed least: x is split less often than y and z.
_AXIS_WEIGHTS = (0.25, 1.0, 1.0)


class Tree(NamedTuple):
    """One tree, or several end to end."""

    nodes: Floats  # (n, 14)
    triangles: Floats  # (m, 14)


_trees: WeakKeyDictionary[Hull, dict[bytes, Tree]] = WeakKeyDictionary()


def origin_of(hull: Hull) -> Floats:
    """The point that the engine's coordinates for this hull are taken from."""
    return (hull.bounds[0] + hull.bounds[1]) / 2


def tree_of(space: Hull, origin: Floats) -> Tree:
    """The tree of a closed mesh about `origin`; built once, and kept while the mesh lives."""
    known = _trees.get(space, {})
    tree = known.get(origin.tobytes())
    if tree is None:
        low, high = space.bounds
        bits = min(_BITS, (63 - len(space.faces).bit_length()) // 3)  # room for an index speeds the sort
        scale = np.multiply(_AXIS_WEIGHTS, 2**bits - 1) / np.maximum(high - low, 1e-300)
        codes = np.empty(len(space.faces), np.int64)  # numpy asks for huge pages, and numba does not
        _morton_codes(space.vertices, space.faces, low.copy(), scale, codes)
        codes, order = sort_keys(codes)
        triangles = np.empty((len(order), 14))
        _fill_triangles(space.vertices, space.faces, origin, order, triangles)
        runs = np.empty((2 * len(order), 2), np.int32)
        runs = runs[: _split(codes, runs, np.empty((128, 2), np.int64))]
        nodes = np.empty((len(runs), 14))
        nodes[:, FIRST:] = runs
        _fill_nodes(nodes, triangles)
        tree = Tree(nodes, triangles)
        # A compartment is cut about its own origin and about its hull's.
        _trees[space] = dict([*list(known.items())[-1:], (origin.tobytes(), tree)])
    return tree


def forest(trees: Sequence[Tree]) -> tuple[Tree, list[int]]:
    """The trees end to end, and the index of each root."""
    if len(trees) == 1:
        return trees[0], [0]
    nodes = np.concatenate([tree.nodes for tree in trees])
    roots, root, first = [], 0, 0
    for tree in trees:
        roots.append(root)
        nodes[root : root + len(tree.nodes), SKIP:] += (root, first, first)
        root, first = root + len(tree.nodes), first + len(tree.triangles)
    return Tree(nodes, np.concatenate([tree.triangles for tree in trees])), roots


@compiled
def _morton_codes(vertices: Floats, faces: Ints, low: Floats, scale: Floats, codes: Ints) -> None:
    """The bits of each triangle's centre, interleaved, so that sorting brings neighbours together."""
    for face in range(len(faces)):
        code = 0
        for axis in range(3):
            total = 0.0
            for corner in range(3):
                total += vertices[faces[face, corner], axis] - low[axis]
            bits = int(total * scale[axis] / 3)
            bits = (bits | bits << 16) & 0x0000FF0000FF
            bits = (bits | bits << 8) & 0x00F00F00F00F
            bits = (bits | bits << 4) & 0x0C30C30C30C3
            bits = (bits | bits << 2) & 0x249249249249
            code |= bits << axis
        codes[face] = code


@compiled
def _fill_triangles(vertices: Floats, faces: Ints, origin: Floats, order: Ints, triangles: Floats) -> None:
    for row in range(len(order)):
        for corner in range(3):
            for axis in range(3):
                triangles[row, 3 * corner + axis] = vertices[faces[order[row], corner], axis] - origin[axis]
        ax, ay, az = triangles[row, 0], triangles[row, 1], triangles[row, 2]
        ux, uy, uz = triangles[row, 3] - ax, triangles[row, 4] - ay, triangles[row, 5] - az
        vx, vy, vz = triangles[row, 6] - ax, triangles[row, 7] - ay, triangles[row, 8] - az
        nx, ny, nz = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
        volume = ax * nx + ay * ny + az * nz
        triangles[row, TRIANGLE_SUMS] = volume
        triangles[row, TRIANGLE_SUMS + 1] = volume * (3 * ax + ux + vx)
        triangles[row, TRIANGLE_SUMS + 2] = volume * (3 * ay + uy + vy)
        triangles[row, TRIANGLE_SUMS + 3] = volume * (3 * az + uz + vz)
        triangles[row, TRIANGLE_SUMS + 4] = (nx * nx + ny * ny + nz * nz) ** 0.5


@compiled
def _split(codes: Ints, runs: NDArray[np.int32], stack: Ints) -> int:
    """Give each node its run of triangles, parting runs at their highest differing bit; count the nodes."""
    stack[0, 0], stack[0, 1] = 0, len(codes)
    waiting, count = 1, 0
    while waiting:
        waiting -= 1
        first, end = stack[waiting, 0], stack[waiting, 1]
        runs[count, 0], runs[count, 1] = first, end
        count += 1
        if end - first > _LEAF_SIZE:
            differing = codes[first] ^ codes[end - 1]
            middle = (first + end) // 2
            if differing:
                low, middle = first, end - 1
                while middle - low > 1:
                    probe = (low + middle) // 2
                    if codes[probe] ^ codes[first] < codes[probe] ^ codes[end - 1]:
                        low = probe
                    else:
                        middle = probe
            stack[waiting, 0], stack[waiting, 1] = middle, end
            stack[waiting + 1, 0], stack[waiting + 1, 1] = first, middle
            waiting += 2
    return count


@compiled
def _fill_nodes(nodes: Floats, triangles: Floats) -> None:
    """Boxes, sums and skips, children before their parents."""
    for node in range(len(nodes) - 1, -1, -1):
        first, end = int(nodes[node, FIRST]), int(nodes[node, END])
        leaf = end - first <= _LEAF_SIZE
        left = node + 1
        right = left if leaf else int(nodes[left, SKIP])
        nodes[node, SKIP] = left if leaf else nodes[right, SKIP]
        for column in range(5):
            total = 0.0
            if leaf:
                for row in range(first, end):
                    total += triangles[row, TRIANGLE_SUMS + column]
            else:
                total = nodes[left, NODE_SUMS + column] + nodes[right, NODE_SUMS + column]
            nodes[node, NODE_SUMS + column] = total
        for axis in range(3):
            low, high = np.inf, -np.inf
            if leaf:
                for row in range(first, end):
                    for column in range(axis, 9, 3):
                        low, high = min(low, triangles[row, column]), max(high, triangles[row, column])
            else:
                for child in (left, right):
                    low = min(low, nodes[child, CENTRE + axis] - nodes[child, HALF + axis])
                    high = max(high, nodes[child, CENTRE + axis] + nodes[child, HALF + axis])
            nodes[node, CENTRE + axis], nodes[node, HALF + axis] = (low + high) / 2, (high - low) / 2
