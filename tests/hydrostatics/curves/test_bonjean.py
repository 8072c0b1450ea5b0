import numpy as np
import pytest

from loftsman.hydrostatics import bonjean_curves
from tests.shapes import barge, wigley


def test_bonjean_of_a_barge_at_its_ends_too():
    curves = bonjean_curves(barge(), drafts=[0, 4, 10, 11], x=[0, 50, 100])
    assert curves.area == pytest.approx(np.tile([0, 80, 200, 200], (3, 1)))
    assert curves.moment == pytest.approx(np.tile([0, 160, 1000, 1000], (3, 1)))
    assert curves.girth == pytest.approx(np.tile([20, 28, 40, 60], (3, 1)))
    assert curves.to_dict()["rows"][1] == pytest.approx(
        {"x": 0, "draft": 4, "area": 80, "moment": 160, "girth": 28}
    )


def test_bonjean_of_a_wigley_hull():
    curves = bonjean_curves(wigley(20, 200), drafts=6.25, x=[25, 50, 120])
    assert curves.area[:, 0] == pytest.approx(np.array([0.75, 1, 0]) * 2 / 3 * 10 * 6.25, rel=1e-5)
    assert curves.moment[1, 0] / curves.area[1, 0] == pytest.approx(5 / 8 * 6.25, rel=1e-5)
    assert "beyond the hull" in curves.warnings[0]
