"""Shear and bending against closed forms on a barge, and against Bonjean integrals on the coaster."""

import math
import pickle

import numpy as np
import pytest
from scipy.optimize import brentq

from loftsman.hydrostatics import Compartment, InputError, Liquid, Loading, Wave
from loftsman.hydrostatics.curves.bonjean import section_integrals
from loftsman.hydrostatics.ship import Condition, Ship, Weight
from loftsman.hydrostatics.strength import static_wave, strength_curves
from tests.project import example
from tests.shapes import barge, wigley

G, RHO = 9.81, 1.025
BARGE = barge(design_draft=5)


def even(mass=10250, z=5):
    return Weight("Lightship", mass, (50, 0, z), x=(0, 100))


def curves(weights, x=None, liquids=(), hull=BARGE, **options):
    return strength_curves(hull, Condition("Trial", weights, liquids), x, **options)


def assert_closes(result):
    ends = result.shear[[0, -1]], result.moment[[0, -1]]
    assert np.abs(ends[0]).max() < 1e-6 * max(result.max_shear, -result.min_shear)
    assert np.abs(ends[1]).max() < 1e-6 * max(result.max_moment, -result.min_moment)


def test_an_even_barge_is_not_bent():
    result = curves([even()])
    assert result.weight == pytest.approx(102.5 * G) and result.buoyancy == pytest.approx(102.5 * G)
    assert result.moment == pytest.approx(0, abs=1e-3)
    assert (result.max_moment, result.min_shear, result.warnings) == (0, 0, ())
    assert result.to_dict()["summary"]["max_moment_x"] is None


def test_cargo_amidships_sags_her_and_the_peaks_are_not_on_the_list():
    result = curves([even(4000), Weight("Cargo", 2000, (50, 0, 4), x=(33, 67))], x=[10, 40])
    assert result.shear == pytest.approx([-200 * G, (2000 / 34 * 7 - 800) * G])
    assert result.moment[0] == pytest.approx(-20 * G * 50)
    assert (result.min_shear, result.min_shear_x) == pytest.approx((-660 * G, 33))
    assert (result.max_shear, result.max_shear_x) == pytest.approx((660 * G, 67))
    assert (result.min_moment, result.min_moment_x) == pytest.approx((-2000 * G * 66 / 8, 50))


def test_point_weights_on_her_very_ends_hog_her_and_still_close():
    result = curves([even(), Weight("Aft", 100, (0, 0, 10)), Weight("Fore", 100, (100, 0, 10))])
    assert (result.max_moment, result.max_shear) == pytest.approx((200 * G * 100 / 8, 100 * G))
    assert_closes(result)


def test_an_overhang_is_a_cantilever():
    overhangs = [Weight("Boom", 50, (x + 10, 0, 10), x=(x, x + 20)) for x in (-20, 100)]
    result = curves([even(), *overhangs], x=[-20, 0, 50, 120])
    assert result.moment == pytest.approx([0, 500 * G, (3000 - 1250) * G, 0], abs=1e-3)
    assert any("beyond the hull" in warning for warning in result.warnings)


@pytest.mark.parametrize(("kind", "sign"), [("hogging", 1), ("sagging", -1)])
def test_on_a_sine_wave(kind, sign):
    x = np.arange(0, 101, 5.0)
    result = curves([even()], x, wave=static_wave(BARGE, kind, height=4))
    peak = sign * RHO * G * 20 * 4 * 100**2 / (4 * np.pi**2)
    assert result.moment == pytest.approx(peak * np.sin(np.pi * x / 100) ** 2, abs=1e-5 * abs(peak))
    assert result.design_moment == pytest.approx(peak, rel=1e-6)
    assert result.max_shear == pytest.approx(abs(peak) * np.pi / 100, rel=1e-6)
    assert result.buoyancy == pytest.approx(RHO * G * 20 * (5 - sign * 2 * np.cos(np.pi * x / 50)), rel=1e-3)


def test_under_trim_moments_are_about_the_true_vertical():
    """The water is a trapezoid in profile, and its parts have centres in closed form."""
    weights = [even(8000, z=7), Weight("Cargo", 2250, (20, 0, 12), x=(10, 30))]
    lcg, kg = (8000 * 50 + 2250 * 20) / 10250, (8000 * 7 + 2250 * 12) / 10250

    def water(slope, x):
        depth = np.polynomial.Polynomial([5 + 50 * slope, -slope])
        return [RHO * 20 * part.integ()(x) for part in (depth, depth * [0, 1], depth**2 / 2)]

    def lever(slope):
        mass, along, up = water(slope, 100)
        return along / mass - lcg - slope * (up / mass - kg)

    slope = brentq(lever, 0, 0.09, xtol=1e-15)
    mass, along, up = water(slope, 60)
    arms = [(4800, 30, 7), (2250, 20, 12), (-mass, along / mass, up / mass)]
    moment = G * sum(m * (60 - x - slope * (5 - z)) for m, x, z in arms) / math.hypot(1, slope)
    result = curves(weights, [0, 60, 100])
    assert result.trim == pytest.approx(100 * slope)
    assert (result.shear[1], result.moment[1]) == pytest.approx((G * (7050 - mass), moment), rel=1e-7)
    assert_closes(result)


@pytest.mark.parametrize("lcg", [20.5, 24, 30, 33, 40, 46.6, 55, 59.9])
def test_a_spread_weight_keeps_its_mass_and_centre_and_is_never_negative(lcg):
    x = np.linspace(20, 60, 8001)
    x = (x[1:] + x[:-1]) / 2
    load = curves([even(8000), Weight("Cargo", 500, (lcg, 0, 4), x=(20, 60))], x).weight / G - 80
    assert load.min() > -1e-9
    assert (load.sum() * 0.005, load @ x / load.sum()) == pytest.approx((500, lcg), rel=1e-5)


def test_liquid_follows_its_tank_and_runs_aft():
    tank = Compartment.within(BARGE, "Tank", x=(10, 30), y=(-5, 5), z=(0, 6), capacity_factor=0.98)
    result = curves([even()], [5, 10, 20, 29, 30], [Liquid(tank, 0.5, 0.85)])
    depths = 3 + result.trim / 100 * np.array([10, 0, -9])
    assert result.trim > 0.5
    assert result.weight / G - 102.5 == pytest.approx([0, *(depths * 10 * 0.85 * 0.98), 0], abs=1e-6)


def test_tanks_that_share_a_bulkhead_count_once_there():
    liquids = [Liquid(Compartment.within(BARGE, "T", x=x, z=(0, 1)), 1, 1.0) for x in ((30, 50), (50, 70))]
    assert curves([even()], [50], liquids).weight == pytest.approx(122.5 * G)


@pytest.mark.parametrize(
    ("wave", "free_surface"),
    [
        (None, "largest"),
        ("sagging", "moving"),
        (Wave(length=61, height=4, crest=13, shape="trochoid"), "moving"),
    ],
)
def test_it_closes_heeled_and_trimmed_with_everything_aboard(wave, free_surface):
    hull = wigley(20, 6, skew=0.3)
    tanks = [Compartment.within(hull, "Tank", x=x, z=(0, 5)) for x in ((8, 30), (60, 75))]
    weights = [
        Weight("Steel", 1500, (51, 0, 3.5), x=(0, 100)),
        Weight("Cargo", 400, (42, -0.5, 3), x=(40, 60)),
        Weight("Winch", 30, (77, 1, 11)),
        Weight("Ramp", 20, (-3, 0, 9), x=(-8, 4)),
        Weight("On the hook", 10, (60, -7, 2), hung_from=(60, -7, 20)),
        Weight("Removed", -15, (50, 0, 8), x=(45, 55)),
    ]
    condition = Condition("All", weights, [Liquid(tanks[0], 0.6), Liquid(tanks[1], 0.03)], free_surface)
    result = strength_curves(hull, condition, wave=wave)
    assert abs(result.heel) > 3 and abs(result.trim) > 0.3
    assert (result.x[0], result.x[-1]) == (-8, 100)
    assert_closes(result)
    close = strength_curves(hull, condition, np.linspace(-8, 100, 5401), wave=wave)
    for key in ("shear", "moment"):
        values, most, least = (
            getattr(close, key),
            getattr(result, f"max_{key}"),
            getattr(result, f"min_{key}"),
        )
        size = most - least
        assert -1e-6 * size <= most - values.max() <= 2e-3 * size
        assert -1e-6 * size <= values.min() - least <= 2e-3 * size


@pytest.mark.parametrize("kind", [None, "hogging", "sagging"])
def test_the_coaster_against_bonjean_integrals(kind):
    hull = example("coaster")
    blocks = [(0, 16, 520, 6), (16, 74, 2500, 4.2), (74, 82, 90, 5)]
    weights = [Weight("Block", mass, ((a + b) / 2, 0, z), x=(a, b)) for a, b, mass, z in blocks]
    wave = kind and static_wave(hull, kind)
    result = curves(weights, [16, 30, 41, 60, 74], hull=hull, wave=wave)

    edges = np.union1d(np.arange(-2.25, 85.1, 0.25), hull.bounds[:, 0])
    x, slope = (edges[1:] + edges[:-1]) / 2, result.trim / 82.5
    drafts = result.draft + slope * (41.25 - x) + (wave.elevation(x) * math.hypot(1, slope) if wave else 0)
    cuts = [
        section_integrals(hull.outline(0, at), np.array([z]))[:2, 0] for at, z in zip(x, drafts, strict=True)
    ]
    mass, height_moment = -RHO * np.transpose(cuts)
    for aft, fore, tonnes, z in blocks:
        load = ((aft < x) & (x < fore)) * tonnes / (fore - aft)
        mass, height_moment = mass + load, height_moment + load * z
    shares = G * np.diff(edges) * (x < result.x[:, None])
    arms = mass * (result.x[:, None] - x) + slope * (height_moment - mass * hull.bounds[:, 2].mean())
    moment = (shares * arms).sum(axis=1) / math.hypot(1, slope)
    assert result.shear == pytest.approx(shares @ mass, abs=1e-3 * np.abs(result.shear).max())
    assert result.moment == pytest.approx(moment, abs=1e-3 * np.abs(moment).max())


def test_every_condition_of_the_coaster_closes(coaster):
    for condition in coaster.conditions:
        assert_closes(strength_curves(coaster, condition.name))


def test_a_ship_that_would_loll_on_a_crest_is_held_upright_there():
    steel = even(16400, z=7.8)
    assert curves([steel]).warnings == ()
    results = [curves([steel], wave=kind) for kind in ("hogging", "sagging")]
    assert any("negative on this wave" in warning for result in results for warning in result.warnings)
    for result in results:
        assert result.heel == 0
        assert_closes(result)


def test_doubtful_weights_are_warned_of():
    assert "extent" in curves([Weight("Lightship", 4000, (50, 0, 5))]).warnings[0]
    assert "taken off" in curves([even(), Weight("Cut", -300, (50, 0, 5), x=(49, 51))]).warnings[0]
    assert "lolls" in curves([even(z=9.3)]).warnings[0]
    assert "carry nothing" in curves([even()], [120]).warnings[0]


def test_without_a_design_draft_the_curves_stand_and_the_rule_does_not():
    result = pickle.loads(pickle.dumps(curves([even()], hull=barge())))
    assert math.isnan(result.required_modulus) and "--design-draft" in result.warnings[0]


def test_what_is_refused():
    with pytest.raises(InputError, match="where each weight lies"):
        strength_curves(Ship(BARGE), Loading(4000, (50, 0, 5)))
    with pytest.raises(InputError, match="'hogging', 'sagging'"):
        curves([even()], wave="crest")
