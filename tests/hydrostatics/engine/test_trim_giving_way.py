"""Hulls that are weaker in trim than in heel."""

import math

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq

from loftsman.hydrostatics import Loading, SinksError, equilibrium, gz_curve
from loftsman.offsets import hull_from_mesh
from loftsman.offsets.meshes.booleans import unite
from tests.prisms import polygon_gz
from tests.shapes import barge, box_mesh

RAFT = barge(6, 60, 2)  # at a draft of 1 m: KB 0.5 m, BML 3 m, BMT 300 m


@pytest.mark.parametrize("side", [1, -1])
def test_a_rest_just_short_of_the_heel_at_which_she_goes_on_end(side):
    # Wall-sided, with slopes a along her and b across: B moves by (3 a, 300 b, 1.5 a^2 + 150 b^2).
    along, across = 0.1, 0.003
    rise = 0.5 + 1.5 * along**2 + 150 * across**2 - 2.5  # of B over G
    loading = Loading(360, (3 + along * (3 + rise), -side * across * (300 + rise), 2.5))
    rest = equilibrium(RAFT, loading, density=1)
    assert (rest.heel, rest.trim) == pytest.approx((side * math.degrees(math.atan(across)), -6 * along))
    curve = gz_curve(RAFT, loading, [side * 0.5], density=1)
    assert 0.5 < side * curve.vanishing_heel < 2.5 and curve.max_gz > side * curve.gz[0] > 0
    with pytest.raises(SinksError, match="one end"):
        equilibrium(RAFT, Loading(360, (3.3, side, 3)), density=1)


def test_she_does_not_rest_where_she_is_unstable_in_trim():
    rest = equilibrium(RAFT, Loading(360, (3, 0, 3.6)), density=1)
    slope = math.sqrt(2 * 0.1 / 3)  # the wall-sided loll, at a GML of -0.1 m
    assert (rest.heel, rest.trim) == pytest.approx((0, 6 * slope), abs=1e-5)
    assert "could as well lie by the head" in rest.warnings[-1]


def test_about_an_axis_across_her_she_rolls_over_and_does_not_go_down_by_one_end():
    curve = gz_curve(barge(), Loading(10250, (50, 0.1, 8.5)), [2, 15], azimuth=90)
    assert "rolls over sideways" in curve.warnings[-1] and "one end" not in " ".join(curve.warnings)
    with pytest.raises(SinksError, match="rolls over sideways"):
        gz_curve(barge(), Loading(10250, (50, 0.1, 14)), azimuth=90)


def test_a_curve_ends_where_she_stands_on_end():
    curve = gz_curve(barge(6, 12, 2), Loading(72 * 1.87, (3.26, 0, 0.8)), np.arange(0, 181, 2.5), density=1)
    assert np.nanmax(np.abs(curve.trim_angle)) <= 90
    assert curve.vanishing_heel == pytest.approx(90, abs=0.01)


def test_nearly_awash_she_finds_a_balance_that_is_under_a_degree_wide():
    """Only a low trunk amidships is dry, so she tips by the head until her stern comes out and checks her."""
    parts = [box_mesh((0, 100), (-60, 60), (0, 10)), box_mesh((45, 55), (-60, 60), (9, 10.15))]
    hull = hull_from_mesh(*unite((part.vertices, part.faces) for part in parts), lpp=100)
    side_view = shapely.box(0, 0, 100, 10) | shapely.box(45, 9, 55, 10.15)
    expected = brentq(lambda angle: polygon_gz(side_view, 1001, (50.002, 6), angle), -0.6, -0.01)
    curve = gz_curve(hull, Loading(120 * 1001, (50.002, 0, 6)), [0], density=1)
    assert curve.trim_angle[0] == pytest.approx(expected, abs=1e-6)
