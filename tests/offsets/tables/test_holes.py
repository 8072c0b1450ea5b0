"""An empty cell amid the hull is refused, mended or warned of, and changes only its own station."""

import numpy as np
import pytest

from loftsman.offsets import InputError, loft, offsets_from_grid
from tests.offsets.tables.samples import cells, read

X, Z = np.arange(0, 41, 4.0), np.arange(0, 3.1, 0.5)
Y = np.outer(4 * (1 - (X / 40) ** 3), 1 - (1 - np.minimum(Z, 2) / 2) ** 2).round(4)


def without(*places):
    y = Y.copy()
    for place in places:
        y[place] = 0
    return y


@pytest.mark.parametrize("none", ["", 0, "-"])
def test_a_hole_in_the_lowest_waterline_is_refused_or_mended(none):
    rows = cells(stations=X, waterlines=Z, body=without((3, 1)), none=none)
    with pytest.raises(InputError, match=r"C5 .* suggest 1\.70"):
        read(rows)
    assert loft(read(rows, repair=True)).mesh.volume == pytest.approx(560, rel=2e-3)


@pytest.mark.parametrize("place", [(3, 1), np.s_[3:5, 1], np.s_[3, :3], np.s_[3]])
def test_a_hole_that_is_kept_leaves_the_other_stations_alone(place):
    hull = loft(offsets_from_grid(X, Z, without(place), as_typed=True))
    assert hull.reading.warnings
    for x in (4, 24, 32):
        assert hull.section(x).area == pytest.approx(8 * (1 - (x / 40) ** 3) * 7 / 3, rel=3e-3)


@pytest.mark.parametrize("place", [(0, 3), np.s_[3:5, 3]])
def test_a_hole_in_the_transom_and_a_long_one_in_the_side_are_refused(place):
    with pytest.raises(InputError, match="typo"):
        offsets_from_grid(X, Z, without(place))


def test_an_aperture_is_warned_of_until_the_profile_confirms_it():
    y = without(np.s_[1, :3])
    y[0, 1:3] = 0.15  # a rudder
    rows = cells(stations=X, waterlines=Z, body=y)
    assert "C3" in read(rows).reading.warnings[0]
    rows = [[*row, height] for row, height in zip(rows, ["profile", 0, 1.2, *[0] * 9], strict=True)]
    assert not read(rows).reading.warnings


@pytest.mark.parametrize("place", [(0, -1), (2, 2)])
def test_a_barge_keeps_her_flat_rakes_when_one_cell_is_empty(place):
    x, z = [0, 3, 10, 30, 37, 40], [0, 1, 2, 3, 4]
    y = 5.0 * (np.array(z) >= np.array([2, 1, 0, 0, 1, 2])[:, None])
    y[place] = 0
    assert loft(offsets_from_grid(x, z, y, as_typed=True)).section(37).area == pytest.approx(
        10 * 3.5, rel=1e-3
    )


def prism(row, column, value):
    """A hard-chine prism, 12 m long, of section 2 (0.5 x 1.5 x 0.5 + 1.75 x 1) m2."""
    rows = [["x", "keel height", "chine half-breadth", "chine height", "sheer half-breadth", "sheer height"]]
    rows += [[x, 0.1, 1.5, 0.6, 2, 1.6] for x in range(0, 13, 2)]
    rows[row][column] = value
    return rows


@pytest.mark.parametrize(
    ("column", "none"), [(1, ""), *((c, none) for c in (2, 3, 4, 5) for none in ("", 0))]
)
def test_a_hole_in_a_named_line_is_refused_or_mended(column, none):
    with pytest.raises(InputError, match=f"{'ABCDEF'[column]}5"):
        read(prism(4, column, none))
    assert loft(read(prism(4, column, none), repair=True)).mesh.volume == pytest.approx(12 * 4.25)


@pytest.mark.parametrize("column", range(1, 6))
def test_a_line_that_stops_short_of_the_transom_is_warned_of(column):
    assert f"{'ABCDEF'[column]}2" in read(prism(1, column, "")).reading.warnings[-1]


def test_a_zero_in_the_stem_contour_is_no_point_of_it():
    rows = [*cells(stations=X, waterlines=Z, body=Y), ["stem", 40, 40, 40, 0, 40, 40, 40]]
    assert (read(rows).bodies[0].fore_profile[:, 0] == 40).all()
