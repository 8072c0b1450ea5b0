"""What one subject takes, the others take too."""

import pytest

from loftsman.hydrostatics import Compartment, Loading
from loftsman.hydrostatics.damage import counterflooding
from loftsman.hydrostatics.heeling import design_wave, heel_under, wave_stability
from loftsman.hydrostatics.platform import platform_stability, sea_loads
from loftsman.hydrostatics.ship import Ship
from loftsman.hydrostatics.strength import rule_loads, static_wave
from loftsman.offsets.errors import InputError
from tests.shapes import barge

HULL = barge(design_draft=5)
SHIP = Ship(HULL, density=1, compartments=[Compartment.within(HULL, "Hold", x=(40, 60), permeability=1)])
LOADING = Loading(10_000, (50, 0, 6))


@pytest.mark.parametrize("flooded", ["Hold", ["Hold"], SHIP.compartments])
def test_flooded_compartments_go_by_name(flooded):
    gm = pytest.approx(6.25 / 2 + 20**2 / 12 / 6.25 - 6)
    assert heel_under(SHIP, LOADING, flooded=flooded).gm == gm
    assert wave_stability(SHIP, LOADING, [5], phase=0, height=1, flooded=flooded).gm_calm == gm
    assert platform_stability(SHIP, LOADING, azimuth=0, flooded=flooded).gm == gm


def test_a_ship_stands_for_her_hull_and_brings_her_water():
    assert design_wave(SHIP).length == static_wave(SHIP, "hogging").length == 100
    assert rule_loads(SHIP).rule_length == 100
    waves = sea_loads(SHIP, 5, wave_height=2, chi=1, gamma=1)
    assert waves.wave_lengthwise == pytest.approx(9.81 * 2 * 20 * 5)


def test_a_platform_that_fails_is_false():
    assert platform_stability(SHIP, LOADING, 1e3, azimuth=0)
    assert not platform_stability(SHIP, LOADING, 1e6, azimuth=0)


def test_a_holed_tank_cannot_be_named_for_counterflooding():
    with pytest.raises(InputError, match="'Hold' is open to the sea"):
        counterflooding(SHIP, LOADING, "Hold", tanks="Hold")
