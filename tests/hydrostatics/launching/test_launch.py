"""Launching against the wedge of a barge in closed form, and against Bonjean integrals on the coaster."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from loftsman.hydrostatics import InputError, Loading
from loftsman.hydrostatics.curves.bonjean import section_integrals
from loftsman.hydrostatics.launching import Pontoon, Ways, launching_curves
from tests.project import example
from tests.shapes import barge

G, RHO, SLOPE = 9.81, 1.025, 0.05
SIN, COS = SLOPE / math.hypot(1, SLOPE), 1 / math.hypot(1, SLOPE)
BARGE, LIGHT = barge(), Loading(3075, (50, 0, 4))
WAYS = Ways(slope=SLOPE, length=160, depth=2.5, cradle=(0, 100))


def wedge(travel, ways=WAYS):
    """Buoyancy, t, and its level distance abaft the fore poppet, while the bow is dry."""
    wet = max(100 + ways.depth / SIN - (ways.length - travel), 0)
    return RHO * 20 * wet**2 * SLOPE / 2, (100 - wet / 3) * COS + wet * SLOPE / 3 * SIN


WEIGHT_ARM = 50 * COS + 4 * SIN


def margin(travel, ways=WAYS):
    (buoyancy, arm), end = wedge(travel, ways), (ways.length - travel) * COS
    return G * (buoyancy * (arm - end) - 3075 * (WEIGHT_ARM - end))


def test_a_barge_slides_lifts_and_floats_off():
    result = launching_curves(BARGE, LIGHT, WAYS, [0, 40, 70, 170])
    buoyancy = np.array([wedge(travel)[0] for travel in (0, 40, 70)])
    assert result.stage == ("sliding",) * 3 + ("afloat",)
    assert result.buoyancy == pytest.approx(G * np.append(buoyancy, 3075))
    assert result.way_load == pytest.approx(G * COS * np.append(3075 - buoyancy, 0))
    assert result.tipping_margin[:3] == pytest.approx([margin(travel) for travel in (0, 40, 70)])
    lift = brentq(lambda travel: np.prod(wedge(travel)) - 3075 * WEIGHT_ARM, 20, 110)
    assert result.stern_lift_travel == pytest.approx(lift, abs=1e-7)
    assert result.pivot_load == pytest.approx(G * (3075 - wedge(lift)[0]))
    assert result.float_off_travel == pytest.approx(160 - (2.5 - 1.5) / SIN)
    assert (result.outcome, result.drop, result.tips, result.warnings) == ("floats off", 0, False, ())
    assert pickle.loads(pickle.dumps(result)).pivot_load == result.pivot_load


def test_while_she_pivots_the_moments_about_the_poppet_balance():
    result = launching_curves(BARGE, LIGHT, WAYS, 125)
    aft, fore, slope = result.draft_aft[0], result.draft_fore[0], result.trim[0] / 100
    assert result.stage == ("pivoting",)
    assert fore / math.hypot(1, slope) == pytest.approx(2.5 - 35 * SIN)
    buoyancy = RHO * 2000 * (aft + fore) / 2
    behind, above = (
        100 * (2 * aft + fore) / (3 * (aft + fore)),
        (aft**2 + aft * fore + fore**2) / (3 * (aft + fore)),
    )
    assert buoyancy * (behind + slope * above) == pytest.approx(3075 * (50 + slope * 4))
    assert result.buoyancy == pytest.approx(G * buoyancy)


def test_shallow_ways_end_in_a_drop():
    ways = replace(WAYS, depth=0.3)
    result = launching_curves(BARGE, LIGHT, ways)
    worst = minimize_scalar(margin, bounds=(60, 125), args=(ways,), method="bounded", options={"xatol": 1e-9})
    assert (result.min_tipping_margin_travel, result.min_tipping_margin) == pytest.approx(
        (worst.x, worst.fun)
    )
    assert (result.outcome, result.travel[-1]) == ("drops", 160) and math.isnan(result.float_off_travel)
    assert result.drop == pytest.approx(1.2)
    assert result.drop_load == pytest.approx(RHO * G * 2000 * 1.2 / 4, rel=5e-3)  # small angles


def test_on_ways_that_end_above_the_water_she_tips():
    ways = replace(WAYS, depth=-2)
    result = launching_curves(BARGE, LIGHT, ways)
    assert result.tipping_travel == pytest.approx(brentq(margin, 60, 115, args=(ways,)), abs=1e-7)
    assert result.tips and result.min_tipping_margin < 0 and "tips" in result.warnings[0]
    assert result.tipping_travel in result.travel


def test_line_loads_are_p_over_l_and_m_over_w_until_an_end_lifts():
    ways = replace(WAYS, depth=-1, count=4)
    result = launching_curves(BARGE, LIGHT, ways, [0, 100])
    each, behind = 3075 * G * COS / 4, 50 + 4 * SLOPE
    assert result.line_load[0] == pytest.approx(each / 100 + each * (behind - 50) / (100**2 / 6))
    buoyancy, arm = wedge(100, ways)
    behind = (3075 * WEIGHT_ARM - buoyancy * arm) / (3075 - buoyancy) / COS
    assert result.line_load[1] == pytest.approx(2 * (3075 - buoyancy) * G * COS / 4 / (3 * (60 - behind)))


def test_the_way_end_load_is_the_peak_of_the_curve():
    ways = replace(WAYS, depth=-0.5)
    result = launching_curves(BARGE, LIGHT, ways, np.arange(60, 128, 0.25))
    assert result.max_way_end_load == pytest.approx(result.line_load.max(), rel=1e-4)
    assert result.max_way_end_load >= result.line_load.max()


def test_pontoons_along_her_sides_make_a_broader_barge():
    """They reach into the hull and into each other, and that space counts once."""
    pontoons = [Pontoon((0, 100), y, (0, 10), mass=100) for y in ((8, 13), (-13, -10), (11, 13))]
    with_them = launching_curves(BARGE, LIGHT, WAYS, [50, 100], pontoons=pontoons)
    broader = launching_curves(
        barge(beam=26), Loading(3375, (50, 0, (3075 * 4 + 1500) / 3375)), WAYS, [50, 100]
    )
    for key in ("buoyancy", "stern_lift_travel", "pivot_load", "float_off_travel", "trim"):
        assert getattr(with_them, key) == pytest.approx(getattr(broader, key))


def test_a_pontoon_aft_saves_her_from_tipping():
    ways, heavy_aft = replace(WAYS, depth=-0.8), Loading(3075, (44, 0, 4))
    assert launching_curves(BARGE, heavy_aft, ways).tips
    pontoon = Pontoon((-12, 0), (-10, 10), (-2, 6), mass=60)
    assert not launching_curves(BARGE, heavy_aft, ways, pontoons=[pontoon]).tips


@pytest.mark.parametrize("mass", [1000, 2050, 3075])
def test_a_level_barge_on_a_wedge_floats_off_all_at_once(mass):
    ways = replace(WAYS, keel_slope=0, length=300, depth=9)
    result = launching_curves(BARGE, Loading(mass, (50, 0, 4)), ways)
    afloat = 300 - (9 - mass / 2050) / SIN
    assert (result.stern_lift_travel, result.float_off_travel) == pytest.approx((afloat, afloat))
    assert result.outcome == "floats off" and result.pivot_load == pytest.approx(0, abs=1e-3)


def test_a_keel_below_the_ways_is_warned_of():
    result = launching_curves(BARGE, LIGHT, replace(WAYS, cradle_height=-0.5))
    assert "0.500 m below the ways" in result.warnings[0]


def test_the_coaster_against_bonjean_integrals():
    hull = example("coaster")
    ways = Ways(slope=1 / 18, keel_slope=1 / 20, length=120, depth=2.6, cradle=(8, 72), cradle_height=0.8)
    result = launching_curves(hull, Loading(1000, (38, 0, 5)), ways, 60)
    edges = np.linspace(*hull.bounds[:, 0], 301)
    x, sin = (edges[1:] + edges[:-1]) / 2, math.sin(math.atan(1 / 18))
    outlines = [hull.outline(0, at) for at in x]

    def water(travel):
        drafts = (2.6 - (120 - travel) * sin) / COS - 0.8 + (72 - x) * SLOPE
        cuts = [section_integrals(one, np.array([z]))[:2, 0] for one, z in zip(outlines, drafts, strict=True)]
        area, moment = RHO * (edges[1] - edges[0]) * np.transpose(cuts)
        return area.sum(), area @ (72 - x) + SLOPE * (moment + 0.8 * area).sum()

    lift = brentq(lambda travel: water(travel)[1] - 1000 * (34 + SLOPE * 5.8), 40, 110, xtol=1e-4)
    assert result.buoyancy[0] == pytest.approx(G * water(60)[0], rel=2e-4)
    assert result.stern_lift_travel == pytest.approx(lift, abs=0.005)
    assert result.pivot_load == pytest.approx(G * (1000 - water(lift)[0]), rel=2e-4)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"slope": 3}, "1 in 20"),
        ({"slope": 0}, "above zero"),
        ({"cradle": (90, 10)}, "lower first"),
        ({"cradle": (60, 100)}, "cannot stand"),
        ({"cradle": (0, 40)}, "cannot stand"),
        ({"cradle": (0, 9000)}, "not under the hull"),
        ({"length": 30, "depth": -5}, "cannot stand"),
        ({"depth": 12}, "afloat before"),
        ({"count": 0}, "number of ways"),
    ],
)
def test_ways_that_cannot_launch_her_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        launching_curves(BARGE, LIGHT, replace(WAYS, **change))
