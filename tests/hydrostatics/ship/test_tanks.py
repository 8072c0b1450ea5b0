import math
import pickle

import numpy as np
import pytest
import trimesh

from loftsman.hydrostatics import Compartment, InputError, Liquid, Loading
from loftsman.hydrostatics.ship import (
    Condition,
    Ship,
    Weight,
    capacity_table,
    condition_report,
    sounding_table,
)
from tests.shapes import as_hull, barge

HULL = barge(design_draft=5)


def test_sounding_table_of_a_box():
    tank = Compartment.within(HULL, "Box", x=(35, 65), y=(-8, 4), z=(1, 4), capacity_factor=0.98)
    table = sounding_table(tank, [1, 2.5, 3, 7])
    assert table.sounding.tolist() == [1, 2.5, 3]
    assert table.volume == pytest.approx(0.98 * 360 * table.sounding)
    assert np.c_[table.lcg, table.tcg, table.vcg] == pytest.approx(
        np.c_[[50] * 3, [-2] * 3, [1.5, 2.25, 2.5]]
    )
    assert table.free_surface_inertia == pytest.approx([0.98 * 30 * 12**3 / 12] * 2 + [0])
    with pytest.raises(InputError, match="cannot be -1"):
        sounding_table(tank, [-1])


def test_tables_of_a_wedge_cut_by_the_shell():
    corners = [(x, y, z) for x in (0, 40) for y, z in ((0, 0), (-5, 5), (5, 5))]
    tank = Compartment.within(as_hull(trimesh.convex.convex_hull(corners)), "V", x=(10, 20), y=(0, 9))
    table = sounding_table(tank)
    depth = table.sounding
    assert depth[-1] == 5
    assert table.volume == pytest.approx(10 * depth**2 / 2)
    assert np.c_[table.tcg, table.vcg] == pytest.approx(np.c_[depth / 3, 2 * depth / 3])
    assert table.free_surface_inertia[:-1] == pytest.approx(10 * depth[:-1] ** 3 / 12)
    full = capacity_table([tank])
    assert (full.capacity[0], full.largest_inertia[0]) == pytest.approx((125, 10 * 125 / 12))


def test_condition_report_by_hand():
    tank = Compartment.within(HULL, "Centre", x=(40, 60), y=(-5, 5), z=(0, 5))
    weights = [
        Weight("Steel", 4000, (50, 0, 6), lightship=True),
        Weight("Cargo", 5650, (50, 0, 5)),
        Weight("On the hook", 100, (50, 0, 2), hung_from=(50, 0, 30)),
    ]
    ship = Ship(HULL, compartments=[tank], conditions=[Condition("Lift", weights, [Liquid(tank, 0.5, 1.0)])])
    report = pickle.loads(pickle.dumps(condition_report(ship, "Lift")))
    kg = (24000 + 28250 + 3000 + 500 * 1.25) / 10250
    solid, correction = 2.5 + 400 / 60 - kg, 20 * 1000 / 12 / 10250
    expected = {
        "displacement": 10250,
        "deadweight": 6250,
        "kg": kg,
        "gm_solid": solid,
        "gm": solid - correction,
        "kg_fluid": kg + correction,
        "freeboard": 5,
        "reserve_buoyancy": 10250,
        "fresh_water_allowance": 5 * 1.025 - 5,  # as a box really sinks in fresh water
        "roll_period": 2 * (0.373 + 0.023 * 4 - 0.043) * 20 / math.sqrt(solid - correction),
    }
    assert {key: getattr(report, key) for key in expected} == pytest.approx(expected)
    assert report.kind == ("lightship", "weight", "hanging", "liquid")


def test_deadweight_is_not_invented():
    report = condition_report(HULL, Loading(12300, (50, 0, 6)))
    assert math.isnan(report.deadweight)
    assert "deadweight is not known" in report.warnings[0]
    assert "1.000 m deeper than her design draft" in report.warnings[1]
