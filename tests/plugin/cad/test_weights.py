"""The weights of an assembly, and how it floats under them."""

import cadquery as cq
import numpy as np
import pytest
from pytest import approx

from loftsman.offsets import InputError
from loftsman.plugin import assembly_loading, place_afloat
from tests.plugin.cad.solids import box


def raft():
    model = cq.Assembly(name="Raft", loc=cq.Location((10, 0, 0)))
    model.add(
        box(10, 4, 2, scale=1), name="Float", material=cq.Material("pine", density=500, densityUnit="kg/m^3")
    )
    cargo = cq.Assembly(name="Cargo", metadata={"mass": 4})
    cargo.add(box(1, 1, 1, at=(2, -0.5, 2), scale=1), name="A").add(
        box(3, 1, 1, at=(5, -0.5, 2), scale=1), name="B"
    )
    return model.add(cargo).add(cq.Vertex.makeVertex(5, 0, 4), name="Crew", metadata={"mass": 1})


def test_weights_of_an_assembly():
    loading = assembly_loading(raft(), unit="m")
    assert loading.mass == approx(45)
    assert loading.cog == approx((10 + (200 + 2.5 + 19.5 + 5) / 45, -2 / 45, (40 + 10 + 4) / 45))
    assert assembly_loading(raft(), unit="m", masses={"Crew": 0}, densities={"Cargo": 2}).mass == approx(48)
    assert assembly_loading(raft(), unit="m", masses={"Cargo": 0, "Cargo/A": 7}).mass == approx(48)


@pytest.mark.parametrize(
    ("part", "options", "words"),
    [
        ({}, {}, "'Mast' has no mass"),
        ({"material": "aluminium"}, {}, "default density"),
        ({"metadata": {"density": 7850}}, {}, "kg/m3"),
        ({"metadata": {"density": 1, "mass": 1}}, {}, "both"),
        ({}, {"masses": {"Mast": -1}}, "negative"),
        ({}, {"masses": {"Mats": 1}}, "Did you mean 'Mast'"),
    ],
)
def test_doubtful_weights_are_refused(part, options, words):
    with pytest.raises(InputError, match=words):
        assembly_loading(raft().add(box(1, 1, 1, scale=1), name="Mast", **part), unit="m", **options)


def test_placed_afloat_she_displaces_her_weight_under_her_centre_of_gravity():
    placed = place_afloat(raft(), unit="m")
    assert placed.metadata["equilibrium"].heel > 3
    where = {name.split("/")[-1]: shape.moved(location) for shape, name, location, _ in placed}
    below = where["Float"].intersect(cq.Solid.makeBox(99, 99, 9, (-49, -49, -9)))
    masses = {"Float": 40, "A": 1, "B": 3, "Crew": 1}
    gravity = sum(mass * np.array(where[name].Center().toTuple()) for name, mass in masses.items()) / 45
    assert below.Volume() * 1.025 == approx(45)
    assert below.Center().toTuple()[:2] == approx(gravity[:2], abs=1e-6)
    assert where["Surface"].Center().z == approx(0, abs=1e-9)


@pytest.mark.parametrize("masses", [{"Cargo/A": 1, "Cargo/B": 2}, {"Raft": 50}])
def test_a_mass_that_no_part_would_take_is_refused(masses):
    with pytest.raises(InputError, match=r"mass of '(Cargo|Raft)' would not count"):
        assembly_loading(raft(), unit="m", masses=masses)
