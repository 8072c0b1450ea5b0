import json
import pickle

import numpy as np
import pytest
import trimesh

from loftsman.hydrostatics import InputError, hydrostatic_table
from loftsman.offsets import GeometryError, Hull
from tests.real_hulls import real_file
from tests.shapes import as_hull, barge, box_mesh, catamaran, wigley


def test_every_key_of_a_barge():
    expected = {
        "draft": 5, "volume": 10000, "displacement": 10250, "lcb": 50, "tcb": 0, "kb": 2.5,
        "waterplane_area": 2000, "lcf": 50, "it": 100 * 20**3 / 12, "il": 20 * 100**3 / 12,
        "bmt": 400 / 60, "bml": 10000 / 60, "kmt": 2.5 + 400 / 60, "kml": 2.5 + 10000 / 60, "tpc": 20.5,
        "mct": 10250 * 10000 / 60 / 10000, "wetted_area": 2000 + 1000 + 200, "midship_area": 100,
        "lwl": 100, "bwl": 20, "cb": 1, "cw": 1, "cm": 1, "cp": 1, "cvp": 1,
    }  # fmt: skip
    assert hydrostatic_table(barge(), [5]).to_dict()["rows"] == [
        pytest.approx(expected, rel=1e-13, abs=1e-13)
    ]


def test_mct_uses_gml_when_kg_is_given():
    assert hydrostatic_table(barge(), 5, kg=6).mct == pytest.approx(1.025 * (2.5 + 10000 / 60 - 6))


def test_a_trimmed_barge_is_a_trapezoid():
    table = hydrostatic_table(barge(), 5, trim=4)
    assert table.volume == pytest.approx(10000, rel=1e-13)
    assert table.lcb == pytest.approx(50 - 4 * 100 / (12 * 5), rel=1e-13)
    assert table.kb == pytest.approx(2.5 + 4**2 / (24 * 5), rel=1e-13)
    assert (table.waterplane_area, table.lwl, table.bmt) == pytest.approx((2000, 100, 400 / 60), rel=1e-13)


def test_waterline_on_the_bottom_on_the_deck_and_above():
    table = hydrostatic_table(barge(), [0, 10, 12])
    assert table.volume == pytest.approx([0, 20000, 20000])
    assert table.waterplane_area == pytest.approx([2000, 2000, 0])
    assert table.wetted_area == pytest.approx([2000, 4400, 6400])
    assert table.kmt[1:] == pytest.approx([5 + 400 / 120, 5])
    assert "under water" in table.warnings[0]
    rows = json.loads(json.dumps(table.to_dict(), allow_nan=False))["rows"]
    assert rows[0]["kb"] is None and rows[2]["lcf"] is None


def test_a_deck_saved_in_single_precision_is_still_the_deck():
    hull = barge(depth=float(np.float32(8.9)))
    assert hull.bounds[1, 2] < 8.9
    assert hydrostatic_table(hull, 8.9).waterplane_area == pytest.approx(2000)


def test_waterline_on_whole_rows_of_vertices():
    hull = wigley()
    drafts = np.linspace(0, 6.25, 13)[1:]
    on, near = hydrostatic_table(hull, drafts), hydrostatic_table(hull, drafts + 1e-8)
    for key in ("volume", "waterplane_area", "it", "il", "wetted_area", "bwl", "midship_area"):
        assert getattr(on, key) == pytest.approx(getattr(near, key), rel=1e-6)


def test_wigley_against_its_closed_forms():
    table = hydrostatic_table(wigley(200, 60), 6.25)
    assert table.volume == pytest.approx(4 / 9 * 100 * 10 * 6.25, rel=2e-4)
    assert table.kb == pytest.approx(5 / 8 * 6.25, rel=2e-4)
    assert table.it == pytest.approx(4 / 105 * 100 * 10**3, rel=2e-4)
    assert table.il == pytest.approx(10 * 100**3 / 30, rel=2e-4)


def test_a_moonpool_takes_away_its_waterplane():
    mesh = trimesh.boolean.difference(
        [box_mesh((0, 100), (-10, 10), (0, 10)), box_mesh((60, 70), (0, 4), (-1, 11))]
    )
    hull = as_hull(mesh, lpp=100)
    table = hydrostatic_table(hull, 5)
    centre = -40 * 2 / 1960
    assert (table.waterplane_area, table.tcb) == pytest.approx((1960, centre))
    assert table.it == pytest.approx(100 * 20**3 / 12 - 10 * 4**3 / 3 - 1960 * centre**2)
    assert len(hull.waterplane(5).interiors) == 1
    assert hull.section(65).area == pytest.approx(160)


def test_two_hulls():
    table = hydrostatic_table(catamaran(lpp=30), 1)
    assert (table.volume, table.bwl, table.midship_area) == pytest.approx((120, 10, 4))
    assert table.it == pytest.approx(2 * (30 * 2**3 / 12 + 60 * 4**2))


def test_dtmb5415():
    table = hydrostatic_table(as_hull(trimesh.load(real_file("dtmb5415.stl")), lpp=142), 6.15)
    found = (table.volume, table.lcb, table.kb, table.waterplane_area, table.wetted_area, table.kmt)
    assert found == pytest.approx((8386.465, 70.2823, 3.66296, 2092.63, 2985.38, 9.48535), rel=3e-6)


def test_assumed_perpendiculars_are_said():
    table = hydrostatic_table(barge(lpp=None), 5)
    assert table.lpp == 100 and "--lpp" in table.warnings[0]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"drafts": [-1]}, "clear of the water"),
        ({"drafts": []}, "one or more"),
        ({"drafts": [np.nan]}, "finite"),
        ({"drafts": "deep"}, "number"),
        ({"density": 1025}, "kg/m3"),
        ({"trim": np.inf}, "finite"),
    ],
)
def test_bad_arguments(arguments, words):
    with pytest.raises(InputError, match=words):
        hydrostatic_table(barge(), **arguments)


def test_only_a_closed_hull_yields_a_number():
    hull = barge()
    for faces in (hull.faces[1:], hull.faces[:, ::-1]):
        with pytest.raises(GeometryError, match="hull_from_mesh"):
            hydrostatic_table(Hull(hull.vertices, faces))
    with pytest.raises(InputError, match="read_hull"):
        hydrostatic_table("barge.csv")


def test_results_are_frozen_and_pickle():
    table = pickle.loads(
        pickle.dumps(hydrostatic_table(pickle.loads(pickle.dumps(barge())), (t for t in (1, 2))))
    )
    assert table.volume == pytest.approx([2000, 4000])
    with pytest.raises(ValueError, match="read-only"):
        table.volume[0] = 0
    with pytest.raises(AttributeError):
        table.volume = 0
    assert "4000.0" in repr(table) and "<td>4000.0</td>" in table._repr_html_()
