"""Plates of no thickness that stand on the shell: bulwarks, bilge keels, bulkheads and inner decks."""

import numpy as np

from ...arrays import Ints
from ..topology import Edges, Mesh, areas, groups, patches
from .holes import SCRAP
from .loops import nearest_plane

_MOST_SUSPECTS = 200


def attached_plates(mesh: Mesh, edges: Edges, tolerance: float) -> list[Ints]:
    """The faces of each plate. Where three patches meet, a plate is one without which the others close.

    Bulwarks go first, or the deck would be taken for the plate and the hull closed at the rail.
    """
    vertices, faces = mesh
    if not (edges.counts == 3).any():
        return []
    sharing = np.empty(faces.shape, np.int64)
    sharing.flat[edges.sides] = np.repeat(edges.counts, edges.counts)
    patch, area = patches(faces, edges), areas(vertices, faces)
    members, z = groups(patch), vertices[:, 2]
    suspects = []
    for own in (members[label] for label in np.unique(patch[(sharing == 3).any(axis=1)])[:_MOST_SUSPECTS]):
        has_free_edge, size = (sharing[own] == 1).any(), area[own].sum()
        bulwark = (
            has_free_edge
            and z[faces[own]].min() > (z.min() + z.max()) / 2
            and np.ptp(z[faces[own]]) > tolerance
        )
        fin = has_free_edge and size < SCRAP * area.sum()
        if bulwark or fin or nearest_plane(vertices[np.unique(faces[own])])[1] <= tolerance:
            suspects.append((not bulwark, size, own))
    plates: list[Ints] = []
    odd = (edges.counts % 2).sum()
    for *_, own in sorted(suspects, key=lambda suspect: suspect[:2]):
        left = Edges.of(np.delete(faces, np.concatenate([*plates, own]), axis=0))
        if (left.counts % 2).sum() < odd and len(left.free) <= len(edges.free):
            odd = (left.counts % 2).sum()
            plates.append(own)
    return plates
