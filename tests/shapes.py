"""Hulls with known answers, made without the loft."""

import numpy as np
import trimesh

from loftsman.offsets.hull import Hull
from loftsman.offsets.model import Particulars


def box_mesh(x, y, z):
    return trimesh.creation.box(bounds=np.array([x, y, z], dtype=float).T)


def block(x, y, z):
    """A box as vertices and faces, as the booleans take it."""
    mesh = box_mesh(x, y, z)
    return mesh.vertices, mesh.faces


def as_hull(mesh, **particulars):
    return Hull(mesh.vertices, mesh.faces, Particulars(**particulars))


def barge(length=100.0, beam=20.0, depth=10.0, **particulars):
    mesh = box_mesh((0, length), (-beam / 2, beam / 2), (0, depth))
    return as_hull(mesh, **{"name": "Barge", "lpp": length, **particulars})


def boxes(*limits, **particulars):
    """A hull of boxes that lie apart, each given by its x, y and z."""
    return as_hull(trimesh.util.concatenate([box_mesh(*box) for box in limits]), **particulars)


def catamaran(**particulars):
    return boxes(((0, 30), (3, 5), (0, 3)), ((0, 30), (-5, -3), (0, 3)), **particulars)


def wigley(along=40, down=12, length=100.0, beam=10.0, draft=6.25, depth=10.0, skew=0.0):
    """A Wigley hull with upright topsides. `skew` fills out one end, so that she trims as she heels."""
    s = np.linspace(-1, 1, along + 1)[:, None]
    z = np.append(np.linspace(0, draft, down + 1), depth)[None, :]
    y = beam / 2 * (1 - s**2) * (1 + skew * s) * (1 - (1 - np.minimum(z, draft) / draft) ** 2)
    half = np.stack(np.broadcast_arrays((s + 1) * length / 2, y, z), axis=-1)
    ring = np.concatenate([half, half[:, ::-1] * (1, -1, 1)], axis=1)
    index = np.arange(ring[..., 0].size).reshape(ring.shape[:2])
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    # Four triangles to a panel keep her exactly symmetric.
    points = ring.reshape(-1, 3)
    middles = (points[a] + points[b] + points[c] + points[d]).reshape(-1, 3) / 4
    middle = len(points) + np.arange(len(middles)).reshape(a.shape)
    faces = np.concatenate([np.stack([q, p, middle], -1) for p, q in ((a, b), (b, c), (c, d), (d, a))])
    mesh = trimesh.Trimesh(np.concatenate([points, middles]), faces.reshape(-1, 3))
    mesh.update_faces(mesh.nondegenerate_faces())
    mesh.remove_unreferenced_vertices()
    return as_hull(mesh, name="Wigley", lpp=length)
