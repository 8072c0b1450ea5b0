"""Booleans of closed, outward-facing meshes, in double precision. An empty result has no faces."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Floats
from ..errors import GeometryError
from .topology import Mesh

if TYPE_CHECKING:
    from manifold3d import Manifold

_CORNERS = np.array(list(product((False, True), repeat=3)))
_SIDES = np.array([(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)])
_BOX = np.concatenate([_SIDES[:, :3], _SIDES[:, [0, 2, 3]]])


def box(low: Floats, high: Floats) -> Mesh:
    """The box between two opposite corners."""
    return np.where(_CORNERS, high, low), _BOX


def unite(meshes: Iterable[Mesh]) -> Mesh:
    """What lies in any of `meshes`, counted once."""
    from manifold3d import Manifold, OpType

    return _mesh(Manifold.batch_boolean([_manifold(mesh) for mesh in meshes], OpType.Add))


def subtract(a: Mesh, b: Mesh) -> Mesh:
    """What lies in `a` and not in `b`."""
    return _mesh(_manifold(a) - _manifold(b))


def intersect(a: Mesh, b: Mesh) -> Mesh:
    """What lies in both."""
    return _mesh(_manifold(a) ^ _manifold(b))


def clip(mesh: Mesh, normal: Iterable[float], offset: float) -> Mesh:
    """The part where normal . p <= offset, closed at the cut. `normal` need not be of unit length."""
    direction = np.array(list(normal), dtype=np.float64)
    length = float(np.linalg.norm(direction))
    return _mesh(_manifold(mesh).trim_by_plane(tuple(-direction / length), -offset / length))


def _manifold(mesh: Mesh) -> Manifold:
    from manifold3d import Manifold, ManifoldError, Mesh64

    vertices, faces = mesh
    if not len(faces):
        return Manifold()
    try:
        return Manifold(
            Mesh64(np.array(vertices, np.float64, order="C"), np.array(faces, np.uint64, order="C"))
        )
    except ManifoldError as error:
        raise GeometryError(
            f"A body is not a closed surface, so it cannot be cut or joined ({error})."
        ) from None


def _mesh(solid: Manifold) -> Mesh:
    mesh = solid.to_mesh64()
    return np.array(mesh.vert_properties[:, :3], np.float64), np.array(mesh.tri_verts, np.int64)
