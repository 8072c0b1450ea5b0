"""Grounding and docking against a barge in closed form, and against the coaster afloat."""

import math
import pickle

import numpy as np
import pytest
from scipy.optimize import brentq

from loftsman.hydrostatics import Compartment, InputError, Liquid, Loading, equilibrium, hydrostatic_table
from loftsman.hydrostatics.launching import docking, grounding
from tests.project import example
from tests.shapes import barge

G, RHO = 9.81, 1.025
BARGE, LADEN = barge(), Loading(10250, (50, 0, 8))


def level_gm(draft, kg=8):
    """(rho V KM) / W - KG for the barge on an even keel."""
    return (draft**2 / 2 + 400 / 12) / 5 - kg


def test_a_barge_on_the_middle_of_her_keel():
    falls = np.array([0, 0.5, 1.0])
    result = grounding(BARGE, LADEN, 50, [-1, *falls])
    assert result.reaction == pytest.approx([0, *(G * 2050 * falls)])
    assert result.gm[1:] == pytest.approx(level_gm(5 - falls))
    critical = math.sqrt(2 * (40 - 400 / 12))
    assert (result.critical_fall, result.critical_depth) == pytest.approx((5 - critical, critical))
    assert result.critical_reaction == pytest.approx(G * 2050 * (5 - critical))
    assert pickle.loads(pickle.dumps(result)).critical_fall == result.critical_fall


def test_past_the_critical_level_she_lolls_and_then_falls_over():
    result = grounding(BARGE, LADEN, 50, [1.4, 4.9])
    heel = math.radians(result.heel[0])
    draft = 3.6 / math.cos(heel)
    assert result.gm[0] < 0 < result.gm_at_rest[0] and heel > 0.01
    # Wall-sided, about the keel: B (KB + BM (1 + tan^2 / 2)) = W KG.
    assert draft**2 / 2 + 400 / 12 * (1 + math.tan(heel) ** 2 / 2) == pytest.approx(40)
    assert result.critical_fall < result.capsize_fall < 4.9 and math.isnan(result.reaction[1])
    default = grounding(BARGE, LADEN, 50)
    assert default.fall[-1] == default.capsize_fall and np.isfinite(default.heel).all()


def test_a_flat_barge_with_a_low_centre_keeps_her_gm_until_she_is_dry():
    result = grounding(BARGE, Loading(10250, (50, 0, 4)), 50)
    assert result.critical_fall == pytest.approx(5, abs=1e-3)


def test_off_the_middle_the_reaction_is_that_of_three_springs():
    result = grounding(BARGE, LADEN, (80, 4), 0.001)
    gm, gml = 2.5 + 400 / 60 - 8, 2.5 + 100**2 / 60 - 8
    reaction = 0.001 / (1 / 2050 + 30**2 / (10250 * gml) + 4**2 / (10250 * gm))
    assert result.reaction[0] == pytest.approx(G * reaction, rel=1e-3)
    assert result.heel[0] == pytest.approx(math.degrees(reaction * 4 / (10250 * gm)), rel=1e-3)
    assert result.trim[0] == pytest.approx(100 * reaction * 30 / (10250 * gml), rel=1e-3)


def test_slack_liquid_still_costs_its_free_surface():
    tank = Compartment.within(BARGE, "Tank", x=(40, 60), y=(-5, 5), z=(0, 4))
    loading = Loading(9850, (50, 0, 6), liquids=[Liquid(tank, 0.5, 1.0)])
    kg = (9850 * 6 + 400 + 20 * 1000 / 12) / 10250
    assert grounding(BARGE, loading, 50, 1).gm == pytest.approx(level_gm(4, kg))


@pytest.mark.parametrize("at", [60, (20, 2)])
def test_the_coaster_floats_alike_with_the_reaction_taken_off_as_a_weight(at):
    loading = Loading(3500, (41, 0, 4.4))
    result = grounding(example("coaster"), loading, at, 1.2)
    lost, contact = result.reaction[0] / G, np.array([result.contact_x, result.contact_y, result.contact_z])
    free = equilibrium(
        example("coaster"),
        Loading(3500 - lost, (3500 * np.array(loading.cog) - lost * contact) / (3500 - lost)),
    )
    assert lost > 100
    assert (free.draft_aft, free.draft_fore, free.heel) == pytest.approx(
        (result.draft_aft[0], result.draft_fore[0], result.heel[0]), abs=1e-6
    )
    if not result.contact_y:
        assert result.gm[0] == pytest.approx(free.gm * (3500 - lost) / 3500, abs=1e-6)


@pytest.mark.parametrize(("lcg", "first"), [(48, 10), (52, 90)])
def test_a_trimmed_barge_lands_on_her_blocks(lcg, first):
    result = docking(BARGE, Loading(10250, (lcg, 0, 8)), (10, 90), [0.2, 1, 6])
    landing = 5 * 38 / 40  # moments about the first end: W 38 = B 40
    assert result.contact_x == first
    assert result.afloat_depth - result.landing_fall == pytest.approx(landing)
    assert (result.landing_reaction, result.landing_gm) == pytest.approx((G * 512.5, level_gm(landing)))
    assert result.critical_depth == pytest.approx(math.sqrt(2 * (40 - 400 / 12))) and result.lands_safely
    buoyancy = 2050 * result.depth[1]
    seated = (10250 * lcg - buoyancy * 50) / (10250 - buoyancy)
    assert result.reaction_x == pytest.approx([first, seated, lcg])
    assert result.reaction[1:] == pytest.approx([G * (10250 - buoyancy), G * 10250])
    assert result.trim[1:] == pytest.approx(0, abs=1e-12) and result.gm[2] == pytest.approx(-8)


def test_blocks_at_her_own_trim_take_her_all_at_once():
    loading = Loading(10250, (48, 0, 8))
    slope = equilibrium(BARGE, loading).trim / 100
    result = docking(BARGE, loading, (10, 90), 1, slope=slope)
    assert result.landing_fall == pytest.approx(0, abs=1e-6) and result.trim == pytest.approx(100 * slope)


def test_on_short_blocks_she_tips_to_the_other_end_for_a_while():
    """The centre of flotation is beyond the blocks, so the first fall takes buoyancy off outside them."""
    loading = Loading(10250, (44, 0, 6))
    result = docking(BARGE, loading, (20, 47), np.linspace(0.1, 6, 12), slope=0.0365)
    assert (result.reaction_x > 20 - 1e-6).all() and (result.reaction_x < 47 + 1e-6).all()
    assert result.reaction_x[0] == pytest.approx(47) and result.reaction_x[-1] < 46


def test_a_tender_ship_with_much_trim_is_not_safe_to_dock():
    result = docking(BARGE, Loading(10250, (45, 0, 9)), (10, 90))
    assert not result.lands_safely and result.critical_fall < result.landing_fall
    assert "before her keel lands" in result.warnings[0]


def test_the_coaster_in_dock_against_her_hydrostatic_table():
    result = docking(example("coaster"), Loading(2500, (40, 0, 4.5)), (6, 74))

    def row(draft):
        table = hydrostatic_table(example("coaster"), [draft])
        return table.displacement[0], table.lcb[0], table.kmt[0]

    landing = brentq(lambda draft: row(draft)[0] * (row(draft)[1] - 6) - 2500 * 34, 2, 4)
    critical = brentq(lambda draft: row(draft)[0] * row(draft)[2] - 2500 * 4.5, 0.5, 3)
    assert result.landing_reaction == pytest.approx(G * (2500 - row(landing)[0]), rel=1e-6)
    assert result.critical_depth == pytest.approx(critical, abs=1e-6)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: grounding(BARGE, LADEN, 120), "no hull at x = 120"),
        (lambda: grounding(BARGE, LADEN, (50, 0, 7)), "above the water"),
        (lambda: grounding(BARGE, LADEN, (50000, 0, 0)), "far from the hull"),
        (lambda: grounding(BARGE, LADEN, (1, 2, 3, 4)), "x,y,z"),
        (lambda: docking(BARGE, LADEN, (60, 90)), "not under her LCG"),
        (lambda: docking(BARGE, LADEN, (10,)), "two positions"),
    ],
)
def test_what_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
