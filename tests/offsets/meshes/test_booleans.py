import numpy as np
import pytest
import trimesh

from loftsman.offsets import GeometryError
from loftsman.offsets.meshes.booleans import clip, intersect, subtract, unite
from tests.shapes import block


def cube(start):
    return block(*[(start, start + 2)] * 3)


def volume(mesh):
    return trimesh.Trimesh(mesh[0] - mesh[0][0], mesh[1], process=False).volume


@pytest.mark.parametrize("start", [0, 1e5 + 0.1])
def test_booleans_of_two_cubes_keep_double_precision(start):
    a, b = cube(start), cube(start + 1)
    assert volume(unite([a, b])) == pytest.approx(15, rel=1e-9)
    assert volume(subtract(a, b)) == pytest.approx(7, rel=1e-9)
    assert volume(intersect(a, b)) == pytest.approx(1, rel=1e-9)


def test_clip_keeps_the_side_that_the_normal_points_away_from():
    vertices, _ = clip(cube(0), (0, 0, 2), 1)
    assert (vertices[:, 2].min(), vertices[:, 2].max()) == (0, 0.5)
    assert volume(clip(cube(0), (1, 1, 1), 1)) == pytest.approx(1 / 6)


def test_an_empty_result_can_be_used_again():
    nothing = intersect(cube(0), cube(5))
    assert nothing[1].shape == (0, 3)
    assert volume(subtract(cube(0), nothing)) == pytest.approx(8)


def test_an_open_mesh_is_refused():
    vertices, faces = cube(0)
    with pytest.raises(GeometryError, match="not a closed surface"):
        unite([(vertices, np.delete(faces, 0, axis=0))])
