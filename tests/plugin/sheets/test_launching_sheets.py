"""The launching and grounding sheets mark each event, and nothing on them collides."""

import pytest

from loftsman.hydrostatics import Loading
from loftsman.hydrostatics.launching import Pontoon, Ways, docking, grounding, launching_curves
from loftsman.plugin.drawing import faults
from loftsman.plugin.drawing.items import Text
from loftsman.plugin.sheets.launching import grounding_sheet, launching_sheet
from tests.plugin.drawn import items
from tests.shapes import barge

BARGE = barge()


def assert_shows(sheet, *events):
    assert faults(sheet) == []
    texts = [item.text for item in items(sheet, Text)]
    for event in events:
        assert any(text.startswith(f"{event}, ") for text in texts)


@pytest.mark.parametrize(
    ("depth", "paper", "events"),
    [(2.5, "A3", ["Stern lifts", "Floats off"]), (0.5, "A4", ["Drops"]), (-3, "A2", ["Tips"])],
)
def test_each_end_of_a_launch(depth, paper, events):
    ways = Ways(slope=0.05, length=160, depth=depth, cradle=(5, 95), cradle_height=0.5)
    pontoon = Pontoon((-6, 0), (-8, 8), (0, 4))
    launch = launching_curves(BARGE, Loading(3000, (50, 0, 4)), ways, pontoons=[pontoon])
    assert_shows(launching_sheet(BARGE, launch, paper=paper), *events)


def test_aground_and_in_dock():
    level, trimmed = Loading(10250, (50, 0, 8)), Loading(10250, (48, 0, 8))
    assert_shows(grounding_sheet(BARGE, grounding(BARGE, level, 50)), "GM vanishes", "Falls over")
    assert_shows(grounding_sheet(BARGE, grounding(BARGE, level, (70, 4)), paper="A4"), "GM vanishes")
    assert_shows(grounding_sheet(BARGE, docking(BARGE, trimmed, (10, 90))), "Keel lands", "GM vanishes")
