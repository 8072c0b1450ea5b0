"""Slips in a CAD script that must not end in a wrong ship."""

import cadquery as cq
import numpy as np
import pytest
from pytest import approx

from loftsman.offsets import InputError
from loftsman.plugin import assembly_loading, equilibrium, gz_curve, hydrostatics, loft_offsets, to_hull
from tests.plugin.cad.solids import box

TABLE = "x,0,10\n0,10,10\n100,10,10\n"
ARRAYS = ([0, 100], [0, 10], [[10, 10], [10, 10]])


def length(model):
    return np.ptp(to_hull(model).bounds[:, 0])


@pytest.fixture
def table(tmp_path):
    (tmp_path / "barge.csv").write_text(TABLE)
    return tmp_path / "barge.csv"


@pytest.mark.parametrize(("unit", "metres"), [("ft", 30.48), ("in", 2.54), ("cm", 1.0)])
def test_a_unit_that_may_be_meant_for_the_table_is_asked_about(table, unit, metres):
    for source in ((table,), ARRAYS):
        with pytest.raises(InputError, match=f'source_unit="{unit}"'):
            loft_offsets(*source, unit=unit)
        assert length(loft_offsets(*source, unit=unit, source_unit=unit)) == approx(metres)
        assert length(loft_offsets(*source, unit=unit, source_unit="m")) == approx(100)
    table.write_text(f"# unit: {unit}\n{TABLE}")
    assert length(loft_offsets(table, unit=unit)) == approx(metres)


def test_offsets_in_millimetres_never_pass_for_metres(table):
    for unit in ("mm", "m", None):
        with pytest.raises(InputError, match="source_unit"):
            loft_offsets([0, 1500], [0, 300], [[200, 200]] * 2, unit=unit)
    assert "source_unit" in to_hull(loft_offsets(table, unit="mm")).warnings[0]
    for options in ({"unit": "mm", "lpp": 100}, {"unit": "m"}, {}):
        assert not any("source_unit" in text for text in to_hull(loft_offsets(table, **options)).warnings)
    table.write_text("x,0,300\n0,200,200\n1500,200,200\n")
    with pytest.raises(InputError, match="--unit is source_unit="):
        loft_offsets(table, unit="mm")


def test_a_model_boat_read_in_metres_is_doubted():
    boat = box(1500, 500, 300, scale=1)
    assert "larger than any ship" in hydrostatics(boat, 0.1, unit="m").warnings[0]


def test_weights_drawn_in_metres_do_not_put_g_at_the_keel():
    pontoon = cq.Assembly(box(12, 5, 2, scale=1), metadata={"mass": 40})
    for call in (assembly_loading, equilibrium):
        with pytest.raises(InputError, match='"m"'):
            call(pontoon)
    assert assembly_loading(pontoon, unit="m").cog == approx((6, 0, 1))


@pytest.mark.parametrize(
    ("call", "typed", "meant"),
    [
        (hydrostatics, "drafts", "draft"),
        (hydrostatics, "draught", "draft"),
        (gz_curve, "heel", "heels"),
        (gz_curve, "KG", "kg"),
    ],
)
def test_a_misspelt_keyword_is_answered_with_the_right_one(call, typed, meant):
    with pytest.raises(InputError, match=f"Did you mean '{meant}'"):
        call(cq.Workplane().box(9000, 3000, 2000), **{typed: 1})
