"""Typos are found, named and mended; honest shapes raise no alarm."""

import numpy as np
import pytest

from loftsman.offsets import InputError, offsets_from_grid
from tests.offsets.tables.forms import FORMS, clean_table
from tests.offsets.tables.samples import X, Y, Z, assert_is_the_ship, changed, outline, read


@pytest.mark.parametrize("typed", ["44.14", "0.4414", "4414", "1.414"])
def test_a_slip_stops_with_its_address_and_what_was_meant(typed):
    assert Y[4, 3] == 4.414
    with pytest.raises(
        InputError, match=rf"cell E6 \(line 6\) holds {typed} .* suggest 4.414.*--repair.*--as-typed"
    ):
        read(changed(5, 4, typed))
    offsets = read(changed(5, 4, typed), repair=True)
    assert_is_the_ship(offsets)
    assert offsets.reading.warnings == (f"Repaired cell E6 (line 6): {typed} was read as 4.414.",)


def test_as_typed_keeps_it_and_says_so():
    offsets = read(changed(5, 4, "1.444"), as_typed=True)
    assert outline(offsets, X[4]).points[3].tolist() == [1.444, 2]
    assert "E6" in offsets.reading.warnings[0]


def test_a_hole_in_the_side_is_a_typo():
    assert_is_the_ship(read(changed(7, 4, ""), repair=True), 0.02)


def test_several_are_listed_together():
    rows = changed(5, 4, "44.14")
    rows[9][5] *= 10
    with pytest.raises(InputError, match=r"(?s)2 offsets(?=.*E6)(?=.*F10)"):
        read(rows)


def test_slight_unfairness_is_only_a_fact():
    reading = read(changed(7, 5, Y[6, 4] - 0.2)).reading
    assert not reading.warnings
    assert "F8" in dict(reading.facts)["Unfair"]


def test_a_sonar_dome_and_a_wavering_flat_of_bottom_are_no_typos():
    y = Y.copy()
    y[5:9, 0] = 2.9, 1.9, 2.95, 2.5
    y[10:12, :4] = [0, 0.3, 0.45, 1], [0, 1.35, 0.35, 0.35]
    assert not offsets_from_grid(X, Z, y, as_typed=True).reading.warnings


def test_arrays_name_the_index():
    y = Y.copy()
    y[4, 3] *= 10
    with pytest.raises(InputError, match=r"half_breadths\[4, 3\]"):
        offsets_from_grid(X, Z, y)


@pytest.mark.parametrize("form", FORMS)
def test_clean_tables_raise_no_alarm(form):
    random = np.random.default_rng(1)
    for _ in range(25):
        assert not offsets_from_grid(*clean_table(form, random)).reading.warnings


@pytest.mark.parametrize("form", FORMS)
def test_a_point_slipped_to_the_right_is_found_wherever_it_matters(form):
    random = np.random.default_rng(2)
    for _ in range(10):
        x, z, y = clean_table(form, random)
        i, j = random.choice(np.argwhere(y > 0.2 * y.max()))
        y[i, j] *= 10
        with pytest.raises(InputError, match=rf"\[{i}, {j}\]"):
            offsets_from_grid(x, z, y)
