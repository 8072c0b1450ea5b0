import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from loftsman.offsets.meshes import topology


def test_connected_agrees_with_scipy():
    a, b = np.random.default_rng(1).integers(0, 5000, (2, 3000))
    count, expected = connected_components(coo_array((np.ones(3000), (a, b)), shape=(5000, 5000)), False)
    labels = topology.connected(5000, a, b)
    assert labels.max() + 1 == count == len(set(zip(labels, expected, strict=True)))


def test_welding_is_exact_even_when_every_hash_collides(monkeypatch):
    points = np.random.default_rng(2).integers(-2, 3, (900, 3)) * np.array([1.0, -1.0, 0.1])
    expected = [next(i for i, other in enumerate(points) if (other == point).all()) for point in points]
    assert topology.first_equal(points).tolist() == expected
    monkeypatch.setattr(topology, "_MIX", np.zeros(3, np.uint64))
    assert topology.first_equal(points).tolist() == expected


def test_blocks_change_no_weld_and_no_label(monkeypatch):
    monkeypatch.setattr(topology, "_BLOCK", 16)
    test_connected_agrees_with_scipy()
    corners = np.random.default_rng(3).integers(-2, 3, (900, 3)) * np.array([1.0, -1.0, 0.1])
    triangles = [each for each in corners.reshape(-1, 3, 3).tolist() if len(set(map(tuple, each))) == 3]
    vertices, faces = topology.weld(corners)
    assert vertices.tolist() == [list(point) for point in dict.fromkeys(map(tuple, corners.tolist()))]
    assert vertices[faces].tolist() == triangles
