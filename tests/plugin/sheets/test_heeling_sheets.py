import numpy as np
import pytest

from loftsman.hydrostatics import Loading, Opening, heeling
from loftsman.hydrostatics.platform import platform_stability
from loftsman.hydrostatics.ship.model import Ship
from loftsman.plugin.drawing import faults
from loftsman.plugin.sheets.heeling import heeling_sheet, inclining_sheets, platform_sheet, wave_sheet
from tests.plugin.drawn import words
from tests.shapes import barge

HULL = barge()
SHIP = Ship(HULL, openings=[Opening("Vent", (50, -8, 11))])
CENTRES = [(50, 0, 7), (50, 0.3, 7), (50, 0, 14)]  # upright, listed and capsizing


def proofed(sheet):
    assert faults(sheet) == []
    return words(sheet)


@pytest.mark.parametrize("cog", CENTRES)
@pytest.mark.parametrize("moment", [0, 3e4, 1e6])
def test_heeling_sheet(cog, moment):
    loads = [heeling.HeelingMoment(moment)] if moment else []
    result = heeling.heel_under(SHIP, Loading(10250, cog), loads, roll=8, heels=np.arange(-90, 91))
    text = proofed(heeling_sheet(HULL, result, paper="A4"))
    assert ("Dynamic " + f"{abs(result.dynamic_heel):.1f}°" in text) == (moment == 3e4 and cog[2] == 7)


@pytest.mark.parametrize("cog", CENTRES)
def test_wave_and_platform_sheets(cog):
    loading = Loading(10250, cog)
    assert "Trough amidships" in proofed(wave_sheet(HULL, heeling.wave_stability(SHIP, loading)))
    assert "Weakest" in proofed(platform_sheet(HULL, platform_stability(SHIP, loading, 3e4)))
    assert "axis at 90.0°" in proofed(platform_sheet(HULL, platform_stability(SHIP, loading, azimuth=90)))


@pytest.mark.parametrize(("repeats", "count"), [(1, 1), (5, 2)])
def test_inclining_sheets(repeats, count):
    moves = [(9, 0.1), (-9, 0.001), (-9, -0.102), (9, 0.0)] * repeats
    shifts = [heeling.Shift(20, distance, [read, 0.8 * read]) for distance, read in moves]
    test = heeling.IncliningTest(draft_aft=5.2, draft_fore=4.9, pendulums=[5, 4], shifts=shifts)
    sheets = inclining_sheets(HULL, heeling.lightship_from_inclining(HULL, test))
    assert len(sheets) == count
    assert "Residual" in proofed(sheets[-1])
