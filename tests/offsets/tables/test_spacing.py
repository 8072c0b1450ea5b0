"""Slipped points in the headings of stations and waterlines, and the perpendiculars among numbers."""

import numpy as np
import pytest

from loftsman.offsets import InputError, loft, offsets_from_grid
from tests.offsets.tables.samples import cells, read


def wigley(x, z):
    along = 1 - (np.array(x, float) / 50 - 1) ** 2
    return (5 * np.outer(along, 1 - (1 - np.minimum(z, 6.25) / 6.25) ** 2)).round(4)


GRIDS = [
    ([0, 20, 50, 80, 100], [0, 2, 4, 6, 8]),
    ([0, 5, 15, 30, 50, 70, 85, 95, 100], [0, 0.7, 2, 4, 6.25, 10]),
    (list(range(0, 101, 10)), [0, 1.25, 2.5, 3.75, 5, 6.25, 10]),
]


@pytest.mark.parametrize(("x", "z"), GRIDS)
@pytest.mark.parametrize("factor", [10, 0.1])
def test_no_slip_in_a_heading_passes_in_silence(x, z, factor):
    assert not read(cells(stations=x, waterlines=z, body=wigley(x, z))).reading.warnings
    for row, column in [*((0, j + 1) for j in range(1, len(z))), *((i + 1, 0) for i in range(1, len(x)))]:
        rows = cells(stations=x, waterlines=z, body=wigley(x, z))
        rows[row][column] *= factor
        try:
            warnings = read(rows).reading.warnings
        except InputError:
            continue
        assert warnings, (row, column)


def test_a_slip_in_the_top_waterline_is_refused_or_mended():
    x, z = GRIDS[2]
    slipped = [*z[:-1], 100]
    with pytest.raises(InputError, match=r"waterlines\[6\] holds 100 .* suggest 10\b"):
        offsets_from_grid(x, slipped, wigley(x, z))
    hull = loft(read(cells(stations=x, waterlines=slipped, body=wigley(x, z)), repair=True))
    assert hull.mesh.volume == pytest.approx(2 / 3 * 1000 * (2 / 3 * 6.25 + 3.75), rel=3e-3)


@pytest.mark.parametrize("x", [[0, 3, 40, 77, 80], [0, 1, 2, 3, 80]])
@pytest.mark.parametrize(
    "z", [[0, 0.2, 0.4, 0.6, 0.8, 10], [0, 0.2, 5, 10], [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 7]]
)
def test_a_barge_needs_no_offsets_where_she_is_parallel(x, z):
    y = np.outer([0.8, 1, 1, 1, 1], [9.8, *[10] * (len(z) - 1)])
    assert not offsets_from_grid(x, z, y).reading.warnings


@pytest.mark.parametrize(
    ("numbers", "closes_at", "spacing", "warned"),
    [
        (range(11), 10, 10, False),
        (range(10), 10, 10, True),
        (range(20), 20, 5, True),
        (range(10), 9, 100 / 9, True),
        ([0.5, *range(1, 10), 9.5], 10, 10, True),
        (range(9), 8, 12.5, False),
        (range(19), 20, 100 / 18, True),
    ],
)
def test_station_numbers_divide_lpp(numbers, closes_at, spacing, warned):
    numbers, z = np.array(numbers), [0, 1.5, 3, 4.5, 6.25]
    body = wigley(50 + 50 * numbers / closes_at, z)
    offsets = read(cells("Station", numbers, z, body), lpp=100)
    assert [station.x for station in offsets.bodies[0].stations] == pytest.approx(numbers * spacing)
    assert any("taken as the perpendiculars" in warning for warning in offsets.reading.warnings) == warned


def test_only_a_centred_table_has_its_origin_amidships():
    x, z = GRIDS[0]
    centred = read(cells(stations=np.array(x) - 50, waterlines=z, body=wigley(x, z)), lpp=100)
    assert centred.particulars.aft_perpendicular == -50
    assert (
        read(cells(stations=x, waterlines=z, body=wigley(x, z)), lpp=1e5).particulars.aft_perpendicular
        is None
    )
