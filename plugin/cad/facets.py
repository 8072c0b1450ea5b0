"""A closed mesh as solids with flat faces."""

from typing import Any

import cadquery as cq
import numpy as np
from OCP.TopoDS import TopoDS_Edge, TopoDS_Shape

from ...offsets.arrays import Floats, Ints
from ...offsets.meshes.topology import bounds, connected
from . import brep


def faceted_solids(vertices: Floats, faces: Ints) -> list[cq.Solid]:
    """One solid for each body of a closed, outward mesh. Neighbours in one plane make one face."""
    size = float(np.ptp(vertices, axis=0).max())
    tolerance = max(1e-7, 1e-11 * size)
    vertices, faces = _without_slivers(vertices, faces, 2e-8 * size)
    corners = vertices[faces]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    start, end = faces.ravel(), faces[:, [1, 2, 0]].ravel()
    own = np.arange(len(start)) // 3
    other = _neighbours(start, end, len(vertices))
    flat = _flats(vertices, faces, normals, own, other, tolerance / 2)
    body = connected(len(faces), own, other)

    points = [brep.vertex(point, tolerance) for point in vertices.tolist()]
    edges: dict[tuple[int, int], TopoDS_Edge] = {}

    def edge(a: int, b: int) -> TopoDS_Shape:
        if (b, a) in edges:
            return edges.pop((b, a)).Reversed()
        edges[a, b] = brep.line(points[a], points[b], tolerance)
        return edges[a, b]

    borders: dict[int, list[tuple[int, int]]] = {}
    outer = flat[own] != flat[other]
    for leader, a, b in zip(
        flat[own[outer]].tolist(), start[outer].tolist(), end[outer].tolist(), strict=True
    ):
        borders.setdefault(leader, []).append((a, b))
    shells: dict[int, list[TopoDS_Shape]] = {}
    for leader, sides in borders.items():
        loops = [[edge(*sides[index]) for index in loop] for loop in _loops(sides)]
        face = brep.face(brep.plane(corners[leader, 0], normals[leader]), loops, tolerance)
        shells.setdefault(int(body[leader]), []).append(face)

    volumes: Any = np.bincount(body, np.einsum("ij,ij->i", corners[:, 0] - vertices[0], normals))
    boxes = [bounds(corners[body == k].reshape(-1, 3)) for k in range(len(volumes))]
    return [brep.solid(shells[k] for k in group) for group in _with_voids(volumes, boxes)]


def _with_voids(volumes: Floats, boxes: list[Floats]) -> list[list[int]]:
    """Each outward shell, largest first, and the inward ones for which it is the smallest round them."""
    least = 1e-9 * np.abs(volumes).max()  # what is left of slivers
    groups = {k: [k] for k in np.argsort(volumes).tolist() if volumes[k] > least}
    for void in np.flatnonzero(volumes < -least).tolist():
        low, high = boxes[void]
        around = next(k for k in groups if (boxes[k][0] <= low).all() and (boxes[k][1] >= high).all())
        groups[around].append(void)
    return list(reversed(groups.values()))


def _loops(sides: list[tuple[int, int]]) -> list[list[int]]:
    """The indices of directed `sides` (from, to), chained into loops."""
    leaving: dict[int, list[int]] = {}
    for index, (start, _) in enumerate(sides):
        leaving.setdefault(start, []).append(index)
    loops = []
    for start, waiting in leaving.items():
        while waiting:
            loop = [waiting.pop()]
            while sides[loop[-1]][1] != start:
                loop.append(leaving[sides[loop[-1]][1]].pop())
            loops.append(loop)
    return loops


def _without_slivers(vertices: Floats, faces: Ints, least: float) -> tuple[Floats, Ints]:
    """The mesh without triangles thinner than `least`, which have no plane to speak of."""
    corners = vertices[faces]
    sides = corners - np.roll(corners, 1, axis=1)
    areas = np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1)
    if (areas > least * np.linalg.norm(sides, axis=2).max(axis=1)).all():
        return vertices, faces
    from manifold3d import Manifold, Mesh64

    whole = Manifold(Mesh64(np.array(vertices, order="C"), np.array(faces, np.uint64, order="C")))
    mesh = whole.simplify(2 * least).to_mesh64()
    return np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, np.int64)


def _neighbours(start: Ints, end: Ints, count: int) -> Ints:
    """The triangle across each side."""
    forth, back = start * count + end, end * count + start
    order = forth.argsort()
    return order[np.searchsorted(forth, back, sorter=order).clip(max=len(order) - 1)] // 3


def _flats(vertices: Floats, faces: Ints, normals: Floats, own: Ints, other: Ints, tolerance: float) -> Ints:
    """For each triangle, the largest of those that make one flat face with it."""
    areas = np.linalg.norm(normals, axis=1)
    unit = normals / np.maximum(areas, 1e-300)[:, None]
    level = np.linalg.norm(unit[own] - unit[other], axis=1) < 1e-9
    group = connected(len(faces), own[level], other[level])
    leaders = np.empty(group.max() + 1, dtype=np.int64)
    order = areas.argsort()
    leaders[group[order]] = order
    leader = leaders[group]
    heights = np.einsum("ijk,ik->ij", vertices[faces] - vertices[faces[leader, :1]], unit[leader])
    warped = np.isin(leader, leader[np.abs(heights).max(axis=1) > tolerance])
    # A face whose border touches itself is not valid either.
    border = leader[own] != leader[other]
    visits, times = np.unique(leader[own[border]] * len(vertices) + faces.ravel()[border], return_counts=True)
    pinched = np.isin(leader, visits[times > 1] // len(vertices))
    return np.where(warped | pinched, np.arange(len(faces)), leader)
