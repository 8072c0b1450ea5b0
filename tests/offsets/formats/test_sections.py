"""Whole sections that are only an edge, or that run back along themselves."""

import numpy as np
import pytest

from loftsman.offsets import loft
from loftsman.offsets.formats.shared.sections import Section, whole_body
from loftsman.offsets.model import Offsets


def volume(runs, stations, *, twin):
    sections = [
        Section(x, (run, run * (-1, 1)) if twin else (run,), 1) for x, run in zip(stations, runs, strict=True)
    ]
    return loft(Offsets((whole_body(sections, ruled=True),))).mesh.volume / (1 + twin)


@pytest.mark.parametrize("twin", [False, True])
@pytest.mark.parametrize("digits", [3, 4, 9])
@pytest.mark.parametrize("slant", [0, 0.6, 1.6535])
def test_a_loop_that_ends_on_a_stem_is_a_conoid(slant, digits, twin):
    angles = slant + np.arange(12) * np.pi / 6
    ring = np.c_[4 + np.cos(angles), 1 + np.sin(angles)]  # of area 3
    stem = np.linspace(ring[0], ring[6], 6).round(digits)
    assert volume([stem, ring, ring], (0, 6, 7), twin=twin) == pytest.approx(3 * (6 / 2 + 1), rel=1e-3)


def test_a_spur_that_rounding_has_bent_adds_nothing():
    random = np.random.default_rng(0)
    for _ in range(60):
        spur = np.linspace(random.uniform((3, 0), (3.8, 0.8)), (4, 1), 5).round(4)
        loop = np.vstack([spur, [(5, 1), (5, 2), (4, 2), (4, 1)]])
        body = whole_body([Section(x, (loop, loop * (-1, 1)), 1) for x in (0, 1)], ruled=True)
        y, z = max((contour.points for contour in body.stations[0].contours), key=lambda p: p[:, 1].max()).T
        assert abs(y @ np.roll(z, 1) - z @ np.roll(y, 1)) / 2 == pytest.approx(1, abs=1e-3)
