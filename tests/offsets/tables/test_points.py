"""Lists of x, y, z."""

import numpy as np
import pytest

from loftsman.offsets import InputError
from tests.offsets.tables import samples
from tests.offsets.tables.samples import X, assert_is_the_ship, outline, read, text

POINTS = np.array(samples.POINTS)
HEAD = ["x", "y", "z"]
LISTS = {
    "plain": [HEAD, *POINTS.tolist()],
    "no heading": POINTS.tolist(),
    "spaces and blank lines": "\n".join(text(POINTS[POINTS[:, 0] == x].tolist(), " ") for x in X),
    "numpy heading": "# x y z\n" + text(POINTS.tolist(), " "),
    "other order": [["Z", "X", "Y"], *POINTS[:, [2, 0, 1]].tolist()],
    "words": [
        ["Station", "x (m)", "Height (m)", "Half-breadth (m)"],
        *([x / 6, x, z, y] for x, y, z in POINTS),
    ],
    "millimetres": [["x_mm", "y_mm", "z_mm"], *(POINTS * 1000).tolist()],
    "from the deck down": [HEAD, *POINTS[::-1].tolist()],
    "shuffled": [HEAD, *np.random.default_rng(0).permutation(POINTS).tolist()],
    "starboard": [HEAD, *(POINTS * (1, -1, 1)).tolist()],
    "both sides": [HEAD, *POINTS.tolist(), *(POINTS * (1, -1, 1))[POINTS[:, 1] > 0].tolist()],
    "x once a station": [HEAD, *([x if z == 0 else "", y, z] for x, y, z in POINTS)],
}


@pytest.mark.parametrize("style", LISTS)
def test_reads(style):
    offsets = read(LISTS[style])
    assert_is_the_ship(offsets, 1e-7)
    assert not offsets.reading.warnings


def test_station_numbers():
    assert_is_the_ship(read([["Station", "y", "z"], *(POINTS / (6, 1, 1)).tolist()], lpp=60), 1e-7)


def test_a_tunnel_keeps_its_order():
    section = [[0, 1], [1, 1], [1, 0], [2, 0], [2, 3]]
    assert outline(read([HEAD, *([x, *p] for x in (0, 9) for p in section)]), 9).points.tolist() == section


def test_a_lopsided_hull_is_not_mirrored():
    section = [[-1, 2], [-1, 0], [2, 0], [2, 2]]
    body = read([HEAD, *([x, *p] for x in (0, 9) for p in section)]).bodies[0]
    assert not body.mirrored
    assert body.stations[0].contours[0].closed


@pytest.mark.parametrize("uneven", [0, 0.01])
@pytest.mark.parametrize(
    ("value", "wanted"), [(44.14, "B29.*suggest 4.414"), (-4.414, "B29.*negative"), ("", "B29.*empty")]
)
def test_a_bad_point_is_named(value, wanted, uneven):
    rows = [HEAD, *([x, y, z + uneven * x] for x, y, z in POINTS)]
    rows[28][1] = value
    with pytest.raises(InputError, match=wanted):
        read(rows)


def test_a_cloud_is_refused():
    with pytest.raises(InputError, match="do not fall into stations"):
        read([HEAD, *np.random.default_rng(0).random((50, 3)).tolist()])
