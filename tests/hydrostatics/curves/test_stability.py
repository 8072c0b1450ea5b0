import math
import pickle

import numpy as np
import pytest
import shapely
import trimesh
from scipy.optimize import brentq, minimize_scalar

from loftsman.hydrostatics import (
    CapsizesError,
    InputError,
    Loading,
    Opening,
    SinksError,
    cross_curves,
    equilibrium,
    gz_curve,
    hydrostatic_table,
)
from tests.prisms import polygon_gz, wall_sided_area, wall_sided_gz, wall_sided_loll
from tests.real_hulls import real_file
from tests.shapes import as_hull, barge, box_mesh, catamaran, wigley

SECTION = shapely.box(-10, 0, 10, 10)
BM = 20**2 / (12 * 5)  # of the barge at a draft of 5 m


def laden(draft=5.0, kg=6.0, lcg=50.0, tcg=0.0):
    return Loading(2000 * draft * 1.025, (lcg, tcg, kg))


@pytest.mark.parametrize("fixed_trim", [None, 0])
@pytest.mark.parametrize("draft", [0.001, 0.05, 1, 2.5, 5, 7.5, 9.5, 9.95, 9.999])
def test_barge_matches_a_polygon_cut(draft, fixed_trim):
    heels = np.arange(-180, 181, 7.5)
    curve = gz_curve(barge(), laden(draft, tcg=0.3), heels, fixed_trim=fixed_trim)
    assert curve.gz == pytest.approx(
        [polygon_gz(SECTION, 20 * draft, (0.3, 6), heel) for heel in heels], abs=1e-8
    )


def test_dtmb5415():
    heels, expected = np.loadtxt(real_file("dtmb5415-gz.csv"), delimiter=",", skiprows=1).T
    hull = as_hull(trimesh.load(real_file("dtmb5415.stl")), lpp=142)
    assert gz_curve(hull, Loading(8635, (71.67, 0, 7.555)), heels).gz == pytest.approx(expected, abs=2e-5)


@pytest.mark.parametrize("heels", [[33], [0, 7], [170, 20, 20, 45], range(0, 91, 5)])
def test_summary_does_not_depend_on_the_heel_list(heels):
    def lever(heel):
        return polygon_gz(SECTION, 100, (0, 6), heel)

    peak = minimize_scalar(
        lambda heel: -lever(heel), bounds=(20, 60), method="bounded", options={"xatol": 1e-8}
    )
    openings = [Opening("High", (9, -1, 12)), Opening("Vent", (20, -9, 11)), Opening("Port", (20, 9, 6))]
    curve = gz_curve(barge(), laden(), heels, openings=openings)
    assert curve.gm == pytest.approx(2.5 + BM - 6, abs=1e-10)
    assert curve.max_gz == pytest.approx(-peak.fun, abs=1e-9)
    assert curve.max_gz_heel == pytest.approx(peak.x, abs=1e-4)
    assert curve.vanishing_heel == pytest.approx(brentq(lever, 50, 120), abs=1e-6)
    assert curve.deck_edge_heel == pytest.approx(math.degrees(math.atan(5 / 10)), abs=1e-6)
    assert curve.flooding_heel == pytest.approx(math.degrees(math.atan(6 / 9)), abs=1e-6)
    assert curve.flooding_opening == "Vent"
    assert curve.gz == pytest.approx([lever(heel) for heel in heels], abs=1e-9)


def test_dynamic_lever_of_a_wall_sided_ship():
    expected = wall_sided_area(2.5 + BM - 6, BM, 20)
    assert gz_curve(barge(), laden(), [-20, 20]).dynamic_lever == pytest.approx([expected] * 2, abs=1e-11)


def test_summary_is_for_the_side_of_the_heels():
    starboard, port = gz_curve(barge(), laden(tcg=-0.5)), gz_curve(barge(), laden(tcg=0.5), [-10, -40])
    assert port.max_gz == pytest.approx(starboard.max_gz)
    assert port.vanishing_heel == pytest.approx(-starboard.vanishing_heel)
    assert not port.warnings
    assert "better side" in gz_curve(barge(), laden(tcg=0.5)).warnings[0]


def test_an_opening_on_the_other_side_is_not_passed_over():
    vent = [Opening("Vent", (20, 9, 9))]
    assert "floods sooner when she heels to port" in gz_curve(barge(), laden(), openings=vent).warnings[0]
    both = gz_curve(barge(), laden(), [-40, 40], openings=vent)
    assert both.flooding_heel == pytest.approx(-math.degrees(math.atan(4 / 9)))
    assert not both.warnings


def test_an_unlikely_kg_and_a_hull_that_ends_at_the_waterline():
    assert "below the hull" in gz_curve(barge(), laden(kg=-3)).warnings[0]
    with pytest.raises(InputError, match="in metres"):
        Loading.on(barge(), kg=4000, draft=5)
    with pytest.raises(CapsizesError, match="sides go higher"):
        equilibrium(barge(), laden(10))


def test_self_righting_and_no_range_at_all():
    assert gz_curve(barge(beam=6), Loading(3000, (50, 0, 1))).vanishing_heel == 180
    capsizing = gz_curve(barge(), laden(kg=14))
    assert capsizing.to_dict()["summary"]["vanishing_heel"] is None
    assert "capsizes" in capsizing.warnings[0]
    assert not gz_curve(barge(), laden(), [85]).warnings


def test_fully_submerged():
    curve = gz_curve(barge(), laden(10, kg=4), [0, 30, 90, 150])
    assert curve.gz == pytest.approx(np.sin(np.radians(curve.heel)), abs=1e-12)
    assert curve.dynamic_lever == pytest.approx(1 - np.cos(np.radians(curve.heel)), abs=1e-12)
    assert curve.gm == pytest.approx(1)
    assert "taken as the deck" in curve.warnings[0]


def test_two_hulls_and_a_moonpool_match_polygon_cuts():
    heels = np.arange(0, 181, 10)
    twin = catamaran(lpp=30)
    section = shapely.box(3, 0, 5, 3) | shapely.box(-5, 0, -3, 3)
    for draft in (1, 2):
        curve = gz_curve(twin, Loading(120 * draft, (15, 0, 2)), heels, density=1)
        assert curve.gz == pytest.approx(
            [polygon_gz(section, 4 * draft, (0, 2), heel) for heel in heels], abs=1e-8
        )
    well = trimesh.boolean.difference(
        [box_mesh((0, 100), (-10, 10), (0, 10)), box_mesh((45, 55), (-3, 3), (-1, 11))]
    )
    bm = (100 * 20**3 - 10 * 6**3) / 12 / (1940 * 5)
    curve = gz_curve(as_hull(well, lpp=100), Loading(1940 * 5, (50, 0, 6)), 15, density=1)
    assert curve.gz[0] == pytest.approx(wall_sided_gz(2.5 + bm - 6, bm, 15), abs=1e-9)


def test_fixed_trim_holds_its_angle():
    curve = gz_curve(wigley(skew=0.4), Loading(2500, (54, 0, 4)), [0, 40, 90], fixed_trim=1.5)
    assert curve.trim_angle == pytest.approx([math.degrees(math.atan(0.015))] * 3)
    assert curve.trim == pytest.approx([1.5] * 3)


def test_list_and_loll_of_a_wall_sided_ship():
    gm = 2.5 + BM - 6
    tangent = brentq(lambda t: t * (gm + BM * t**2 / 2) - 0.5, 0, 1, xtol=1e-15)
    rest = equilibrium(barge(), laden(tcg=0.5))
    assert (rest.heel, rest.draft, rest.trim) == pytest.approx(
        (-math.degrees(math.atan(tangent)), 5, 0), abs=1e-7
    )
    assert rest.freeboard == pytest.approx((5 - 10 * tangent) / math.hypot(1, tangent))
    for gm in (-0.001, -0.3):
        lolled = equilibrium(barge(), laden(kg=2.5 + BM - gm))
        angle = wall_sided_loll(gm, BM)
        assert lolled.heel == pytest.approx(angle, abs=1e-6)
        assert (lolled.gm, lolled.gm_at_rest) == pytest.approx(
            (gm, -2 * gm / math.cos(math.radians(angle))), abs=1e-8
        )
        assert "lolls" in lolled.warnings[0]


def test_trim_of_a_wall_sided_ship():
    bml = 100**2 / 60
    tangent = brentq(lambda t: t * (2.5 + bml - 6 + bml * t**2 / 2) - 5, 0, 1, xtol=1e-15)
    rest = equilibrium(barge(), laden(lcg=45))
    assert (rest.draft_aft, rest.draft_fore) == pytest.approx((5 + 50 * tangent, 5 - 50 * tangent), abs=1e-8)
    assert rest.gm == pytest.approx(2.5 + bml * tangent**2 / 2 + BM - 6, abs=1e-9)
    table = hydrostatic_table(barge(), rest.draft, trim=rest.trim)
    assert rest.gm == pytest.approx(table.kmt - 6, abs=1e-9)


@pytest.mark.parametrize("cog", [(54, 0.2, 4), (50, -0.3, 4.5), (58, 0, 5.4)])
def test_equilibrium_closes_by_an_independent_cut(cog):
    hull = wigley(skew=0.4)
    rest = equilibrium(hull, Loading(2500, cog))
    up = np.array([rest.trim / 100, math.tan(math.radians(rest.heel)), 1])
    up /= np.linalg.norm(up)
    point = np.array([50, 0, rest.draft])
    # The open wetted surface is enough: its tetrahedra to a point of the waterplane leave the cap out.
    corners = trimesh.intersections.slice_faces_plane(hull.vertices, hull.faces, -up, point)
    corners = corners[0][corners[1]] - point
    volumes = np.linalg.det(corners) / 6
    centre = volumes @ corners.sum(axis=1) / (4 * volumes.sum()) + point
    assert volumes.sum() * 1.025 == pytest.approx(2500, rel=1e-9)
    assert np.linalg.norm(np.cross(centre - cog, up)) < 1e-7


def test_loads_she_cannot_take():
    with pytest.raises(SinksError, match=r"largest displacement.*20500 t"):
        gz_curve(barge(), Loading(21000, (50, 0, 5)))
    with pytest.raises(SinksError, match="20500 t"):
        cross_curves(barge(), [1000, 21000])
    with pytest.raises(SinksError, match="goes down by one end"):
        equilibrium(barge(), laden(9, lcg=5, kg=8))
    with pytest.raises(CapsizesError, match="capsizes"):
        equilibrium(barge(), laden(kg=14))
    with pytest.raises(InputError, match="180"):
        gz_curve(barge(), laden(), [200])


def test_loading_from_a_draft_or_a_displacement():
    hull = wigley(skew=0.4)
    by_draft = Loading.on(hull, kg=4, draft=5)
    by_mass = Loading.on(hull, kg=4, displacement=by_draft.mass)
    assert by_mass.cog == pytest.approx(by_draft.cog, abs=1e-10)
    rest = equilibrium(hull, by_mass)
    assert (rest.draft, rest.trim, rest.heel) == pytest.approx((5, 0, 0), abs=1e-8)
    with pytest.raises(InputError, match="largest displacement"):
        Loading.on(hull, kg=4, draft=11)


def test_cross_curves_match_polygon_cuts_on_any_number_of_threads():
    masses, heels = [2050, 10250, 18450], [10, 45, 90]
    curves = cross_curves(barge(), masses, heels, threads=1)
    expected = [[polygon_gz(SECTION, mass / 102.5, (0, 0), heel) for heel in heels] for mass in masses]
    assert curves.kn == pytest.approx(np.array(expected), abs=1e-9)
    hull = wigley(skew=0.4)
    assert np.array_equal(cross_curves(hull, threads=1).kn, cross_curves(hull, threads=3).kn)


def test_a_curve_pickles_with_its_summary_still_to_find():
    curve = pickle.loads(pickle.dumps(gz_curve(barge(), laden())))
    assert curve.deck_edge_heel == pytest.approx(math.degrees(math.atan(0.5)))


def test_an_opening_under_water_upright_is_warned_of():
    curve = gz_curve(barge(), Loading(10250, (50, 0, 6)), openings=[Opening("Scupper", (20, -10, 4.9))])
    assert "Opening 'Scupper' is under water with the ship upright." in curve.warnings
