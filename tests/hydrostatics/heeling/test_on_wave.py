import pickle

import numpy as np
import pytest
import shapely
from scipy.optimize import fsolve

from loftsman.hydrostatics import Loading, Opening, equilibrium, gz_curve
from loftsman.hydrostatics.heeling import design_wave, wave_stability
from loftsman.hydrostatics.ship.model import Ship
from tests.shapes import barge, wigley


@pytest.mark.parametrize(("length", "height"), [(20, 2.16), (42.5, 42.5 * 0.0825), (100, 6), (200, 12)])
def test_the_default_wave_is_of_her_length_and_the_tabled_height(length, height):
    wave = design_wave(barge(length), 90)
    assert (wave.length, wave.height, wave.crest) == pytest.approx((length, height, 0.75 * length))


def test_a_barge_matches_the_closed_form():
    """The wave leaves BM alone, and raises B by a^2 / (4 T cos^2(heel))."""
    heel = np.radians([0, 5, 10, 15])
    result = wave_stability(barge(), Loading(10250, (50, 0, 7)), np.degrees(heel), height=4)
    gm, rise = 2.5 + 400 / 60 - 7, 2**2 / (4 * 5)
    expected = np.sin(heel) * (gm + rise / np.cos(heel) ** 2 + 400 / 120 * np.tan(heel) ** 2)
    assert (result.gm_calm, result.gm_crest, result.gm_trough) == pytest.approx((gm, gm + rise, gm + rise))
    assert result.gz_crest == pytest.approx(expected, abs=1e-6)
    assert result.gz_trough == pytest.approx(expected, abs=1e-6)


def gz_by_sections(hull, loading, heel, height, phase):
    """Each station is cut at the wave's own height, and the stations are summed by Gauss's rule."""
    places, weights = np.polynomial.legendre.leggauss(4)
    x, weights = (np.arange(2.5, 100, 5)[:, None] + 2.5 * places).ravel(), np.tile(2.5 * weights, 20)
    sin, cos = np.sin(np.radians(heel)), np.cos(np.radians(heel))
    turn = np.array([[cos, sin], [-sin, cos]])
    stations = shapely.transform([hull.section(at) for at in x], lambda points: points @ turn)
    wave = height / 2 * np.cos(2 * np.pi * (x - 50) / 100 - np.radians(phase))
    g_across, g_up = np.array(loading.cog[1:]) @ turn

    def balance(unknowns):
        level, trim = unknowns
        surface = (level + wave - (x - 50) * np.sin(trim)) / np.cos(trim)
        wet = shapely.intersection(stations, shapely.box(-99, -99, 99, surface))
        volumes = weights * shapely.area(wet)
        some = volumes > 0
        centres = np.column_stack([x[some], shapely.get_coordinates(shapely.centroid(wet[some]))])
        along, across, up = np.average(centres, axis=0, weights=volumes[some])
        lever = (along - loading.cog[0]) * np.cos(trim) - (up - g_up) * np.sin(trim)
        return 1.025 * volumes.sum() / loading.mass - 1, lever, g_across - across

    return balance(fsolve(lambda unknowns: balance(unknowns)[:2], (5.0, 0.001)))[2]


def test_a_shaped_hull_matches_an_integration_of_its_sections():
    hull = wigley(20, 6, skew=0.4)
    loading = Loading.on(hull, kg=4.6, draft=5.5)
    result = wave_stability(hull, loading, [0.05, 25, 50], phase=70, height=5)
    for phase, gm, levers in (
        (0, result.gm_crest, result.gz_crest),
        (180, result.gm_trough, result.gz_trough),
        (70, result.gm, result.gz),
    ):
        expected = [gz_by_sections(hull, loading, heel, 5, phase) for heel in result.heel]
        assert levers == pytest.approx(expected, abs=1e-4)
        assert gm == pytest.approx(expected[0] / np.radians(0.05), abs=5e-4)


def test_the_default_phase_is_that_of_the_least_gm():
    hull = wigley(20, 6, skew=0.4)
    loading = Loading.on(hull, kg=4.6, draft=5.5)
    result = wave_stability(hull, loading, [0])
    gms = [equilibrium(hull, loading, wave=design_wave(hull, phase)).gm for phase in range(-180, 180, 3)]
    assert min(gms) - 1e-3 < result.gm <= min(gms) + 1e-7
    assert pickle.loads(pickle.dumps(result)).curves["phase"].gm == result.gm


def test_it_warns_of_a_wet_opening_and_of_a_length_beyond_the_table():
    ship = Ship(barge(150, depth=14), openings=[Opening("Door", (75, 0, 9))])
    result = wave_stability(ship, Loading.on(ship.hull, kg=7, draft=6, tcg=0.1), phase=0)
    said = " ".join(result.warnings)
    assert "With the crest amidships: Opening 'Door' is under water" in said
    assert "20 to 100 m" in said
    assert result.heel.min() == -90  # the side that she lists to


@pytest.mark.parametrize("phase", [0, 37, 180])
def test_a_crest_reaches_a_straight_deck_edge_between_its_ends(phase):
    """With G over B she keeps an even keel, so her edge is 5 cos(heel) - 10 sin(heel) over the mean level."""
    hull, wave = barge(), design_wave(barge(), phase, height=6)
    lcb = 50 + 3 * np.sin(np.radians(phase)) * 100 / (2 * np.pi * 5)
    loading = Loading(10250, (lcb, 0, 6))
    assert equilibrium(hull, loading, wave=wave).freeboard == pytest.approx(2, abs=1e-4)
    wet = np.degrees(np.arccos(3 / np.hypot(5, 10)) - np.arctan(10 / 5))
    curve = gz_curve(hull, loading, wave=wave, fixed_trim=0)
    assert curve.deck_edge_heel == pytest.approx(wet, abs=1e-3)
