"""Measuring a hull's mesh by trimesh and booleans, apart from the kernel."""

import io

import numpy as np
import trimesh

from loftsman.offsets.meshes.booleans import clip


def assert_sound(hull):
    """Closed and outward with no empty triangle, also once written as STL in single precision and welded."""
    assert hull.mesh.is_volume
    assert hull.mesh.area_faces.min() > 1e-15 * hull.mesh.scale**2
    again = trimesh.load_mesh(io.BytesIO(hull.mesh.export(file_type="stl")), file_type="stl")
    assert again.is_volume
    assert len(again.vertices) == len(np.unique(hull.faces))


def part_below(hull, z):
    return trimesh.Trimesh(*clip((hull.vertices, hull.faces), (0, 0, 1), z), process=False)


def volume_below(hull, z):
    return part_below(hull, z).volume
