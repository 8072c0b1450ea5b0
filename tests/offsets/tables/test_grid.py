"""Offsets given as arrays."""

import numpy as np
import pytest

from loftsman.offsets import InputError, offsets_from_grid
from tests.offsets.tables.samples import X, Y, Z, assert_is_the_ship


def test_arrays():
    assert_is_the_ship(offsets_from_grid(X, Z, np.where(Y > 0, Y, np.nan)))
    assert_is_the_ship(offsets_from_grid(X[::-1] * 100, Z * 100, (Y[::-1] * 100).tolist(), unit="cm"))
    assert_is_the_ship(offsets_from_grid(X, Z, [[y or None for y in row] for row in Y[::-1]], bow_first=True))


@pytest.mark.parametrize(
    ("arguments", "wanted"),
    [
        ((X, Z, Y.T), "a row for each station"),
        ((X, Z, [[1, 2], [1]]), "one length"),
        ((X, Z, -Y), "negative"),
        ((X, Z, Y + np.inf), "out of all range"),
        ((X.clip(0, 57), Z, Y), "57 twice"),
        ((X * np.nan, Z, Y), "finite"),
    ],
)
def test_bad_arrays(arguments, wanted):
    with pytest.raises(InputError, match=wanted):
        offsets_from_grid(*arguments)
