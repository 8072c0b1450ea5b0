import math
import pickle

import pytest

from loftsman.hydrostatics import Compartment, Liquid, Loading
from loftsman.hydrostatics.ship import Condition, Ship, Weight, condition_report
from tests.shapes import barge

HULL = barge(design_draft=5)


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
