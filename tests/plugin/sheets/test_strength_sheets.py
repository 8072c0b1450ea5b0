"""The strength sheets say what was worked out, and nothing on them collides."""

import numpy as np
import pytest

from loftsman.hydrostatics.ship import Condition, Ship, Weight
from loftsman.hydrostatics.strength import MidshipSection, Plate, Stiffener, check_midship, strength_curves
from loftsman.plugin.drawing import Figure, faults, pens
from loftsman.plugin.drawing.items import Line, Text
from loftsman.plugin.sheets.strength import draw_girder, draw_stresses, midship_sheets, strength_sheet
from tests.girders import box_girder
from tests.plugin.drawn import items
from tests.shapes import barge

HULL = barge(beam=18, design_draft=5)
STEEL = Weight("Steel", 4000, (50, 0, 5), x=(0, 100))
CRANED = Condition("Crane", [STEEL, Weight("Crane", 100, (50, 0, 12))])


def texts(figure):
    return {item.text: item.colour for item in items(figure, Text)}


@pytest.mark.parametrize("paper", ["A4", "A1"])
def test_the_curves_with_their_peaks_and_point_weights(paper):
    seas = [strength_curves(HULL, CRANED, wave=wave) for wave in (None, "hogging", "sagging")]
    sheet = strength_sheet(HULL, seas, paper=paper)
    assert faults(sheet) == []
    assert {"Crane 981.0 kN", "Hogging wave", "Still water + rule wave", "-490.5"} <= texts(sheet).keys()


def test_a_barge_that_is_not_bent_draws_in_a_small_figure():
    figure, hull = Figure(170, 200), barge()
    draw_girder(figure, figure.area, hull, [strength_curves(hull, Condition("Even", [STEEL]))])
    assert faults(figure) == [] and "Weight" in texts(figure)


def test_the_coasters_section(coaster):
    sheets = midship_sheets(coaster.hull, coaster.midship, check_midship(coaster, "Ballast departure"))
    assert [faults(sheet) for sheet in sheets] == [[]] and sheets[0].scale == 50
    assert {"Bilge 10", "Coaming 14 (315)"} <= texts(sheets[0]).keys()


def test_a_failure_is_red_and_many_members_get_a_sheet_of_their_own():
    bulbs = [Stiffener(f"L{index}", (8.9, 0.2 * index), area=8) for index in range(1, 50)]
    ship = Ship(HULL, conditions=[CRANED], midship=MidshipSection(box_girder(5, 5, 5), bulbs))
    drawing, members = midship_sheets(HULL, ship.midship, check_midship(ship))
    assert faults(drawing) == faults(members) == []
    assert texts(drawing)["Modulus at deck"] == pens.RED and "L49" in texts(members)


def test_a_mild_steel_deck_on_high_tensile_sides_is_drawn_with_its_own_limit():
    corners = [(0, 0), (9, 0), (9, 10), (0, 10)]
    plates = [Plate(f"{n}", *corners[n : n + 2], 20, steel=steel) for n, steel in enumerate((355, 355, 235))]
    section, figure = MidshipSection(plates), Figure(200, 80)
    draw_stresses(
        figure, figure.area, section, check_midship(Ship(HULL, conditions=[CRANED], midship=section))
    )
    limits = [item.points for item in figure.items if isinstance(item, Line) and item.pen == pens.LIMIT]
    allowed = limits[0][:, 0] - limits[1][:, 0]  # from that in compression to that in tension
    assert allowed.min() / allowed.max() == pytest.approx(0.72)  # the material factor of IACS UR S4
    assert limits[0][np.argmin(allowed), 1] == pytest.approx(limits[0][:, 1].max())
