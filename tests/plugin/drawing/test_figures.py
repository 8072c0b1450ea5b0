import numpy as np
import pytest
import shapely
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextPath

from loftsman.plugin.drawing import (
    Axis,
    Box,
    Figure,
    Graph,
    Sheet,
    Table,
    View,
    faults,
    numerals,
    pens,
    standard_scale,
    table_sheets,
    text_width,
)
from loftsman.plugin.drawing.items import Line, Text
from loftsman.plugin.drawing.lettering import font_file, wrap
from loftsman.plugin.drawing.sheet import with_note_sheets
from tests.plugin.drawn import items
from tests.shapes import barge


@pytest.mark.parametrize("bold", [False, True])
@pytest.mark.parametrize("words", ["Displacement, 1024.5 m³", "Жигули (gjpq)"])
def test_the_box_of_a_text_holds_its_glyphs_as_freetype_draws_them(words, bold):
    face = FontProperties(fname=font_file(bold))
    capital = TextPath((0, 0), "H", size=100, prop=face).get_extents().height
    ink = TextPath((0, 0), words, size=100, prop=face).get_extents()
    (left, bottom), _, (right, top), _ = Text(0, 0, words, capital, bold=bold).corners()
    assert left <= ink.x0 and bottom <= ink.y0 + 1 and ink.y1 <= top
    assert 0.9 * ink.x1 == pytest.approx(right, rel=0.02)


def test_wrapping_loses_nothing_and_keeps_to_the_width():
    words = "A long warning about /a/path/that/is/longer/than/any/line/could/be.csv and more"
    lines = wrap(words, 30)
    assert max(map(text_width, lines)) <= 30
    assert "".join(lines).replace(" ", "") == words.replace(" ", "")


def test_faults_finds_each_kind():
    figure = Figure(100, 50)
    figure.text(10, 10, "one")
    figure.text(12, 11, "two")
    figure.text(50, 30, "crossed", clears=False)
    figure.line([(52, 20), (52, 40)])
    figure.text(95, 5, "too long to fit")
    found = "\n".join(faults(figure))
    assert "'one' overlaps 'two'" in found
    assert "runs through 'crossed'" in found
    assert "'too long to fit' runs off" in found


def test_a_line_is_broken_under_a_text_and_nowhere_else():
    figure = Figure(100, 50)
    figure.line([(10, 25), (90, 25)])
    figure.text(50, 25, "123", align="centre", level="middle")
    drawn = sum(shapely.linestrings(line.points).length for line in items(figure, Line))
    assert drawn == pytest.approx(80 - text_width("123") - 1)


def test_labels_of_one_point_all_find_a_place():
    figure = Figure(120, 120)
    for count in range(15):
        figure.label_point(60, 60, f"Label {count}")
    assert len(items(figure, Text)) == 15
    assert not faults(figure)


def test_curves_that_coincide_are_all_labelled():
    figure = Figure(160, 100)
    graph = Graph(figure, figure.area, Axis("x", 0, 10), Axis("y", 0, 1))
    for name in "ABCDEF":
        graph.curve([0, 10], [0.5, 0.5], f"Curve {name}")
    assert sum(text.text.startswith("Curve") for text in items(figure, Text)) == 6
    assert not faults(figure)


@pytest.mark.parametrize("values", [[0, 0], [5, 5], [np.nan], [-3e-5, 2e-5], [0, 4.2e9], [-7, -1, np.inf]])
def test_any_values_make_an_axis_that_covers_them(values):
    figure = Figure(160, 100)
    axis = Axis.of("Value", values)
    graph = Graph(figure, figure.area, axis, axis, right=Axis.of("Other", np.negative(values)))
    known = np.array(values)[np.isfinite(values)]
    assert ((graph.y.low <= known) & (known <= graph.y.high)).all()
    heights = graph.at(0, -known, right=True)[:, 1].round(6)
    assert ((graph.plot.bottom <= heights) & (heights <= graph.plot.top)).all()
    assert len(set(numerals(graph.y.ticks()))) == len(graph.y.ticks()) > 1
    assert not faults(figure)


def test_a_curve_is_broken_at_nan_and_cut_at_the_grid():
    figure = Figure(160, 100)
    graph = Graph(figure, figure.area, Axis("x", 0, 10), Axis("y", 0, 1))
    first, second = graph.curve([0, 2, 4, 6, 8], [0.1, 0.2, np.nan, 0.5, 1.5])
    assert first.points == pytest.approx(graph.at([0, 2], [0.1, 0.2]))
    assert second.points[-1] == pytest.approx(graph.at(7, 1), abs=1e-4)


@pytest.mark.parametrize(("least", "scale"), [(9, 10), (10, 10), (201, 250), (401, 500), (1001, 1250)])
def test_standard_scales(least, scale):
    assert standard_scale(least) == scale


@pytest.mark.parametrize(("paper", "scale"), [("A4", 400), ("A3", 300), ("A0", 100)])
def test_a_view_is_true_to_its_scale_on_the_paper(paper, scale):
    sheet = Sheet("Profile", barge(), paper=paper)
    (line,) = View.fit(sheet, sheet.area, [(0, 0), (100, 10)]).draw([(0, 0), (100, 0)], pens.OUTLINE)
    assert sheet.scale == scale
    assert np.ptp(line.points[:, 0]) * sheet.zoom == pytest.approx(100_000 / scale)


def test_a_long_wide_table_is_continued_with_every_cell_once():
    rows = [[f"r{row}c{column}" for column in range(45)] for row in range(120)]
    sheets = table_sheets(lambda: Sheet("Table", barge(), paper="A4"), [Table(rows, keys=1)])
    printed = [text.text for sheet in sheets for text in items(sheet, Text) if text.layer == "TABLES"]
    body = [cell for cell in printed if not cell.startswith("r0c") and not cell.endswith("c0")]
    assert len(sheets) > 3
    assert sorted(body) == sorted(cell for row in rows[1:] for cell in row[1:])
    assert not faults(sheets[0]) and not faults(sheets[-1])


def test_no_warning_is_lost_however_many_there_are():
    warnings = [f"Repair number {count} was made." for count in range(150)]
    sheets = with_note_sheets([Sheet("Curves", barge(name="N" * 400), warnings=warnings, subject="S " * 300)])
    printed = " ".join(text.text for sheet in sheets for text in items(sheet, Text))
    assert all(warning in printed for warning in warnings)
    assert not [fault for sheet in sheets for fault in faults(sheet)]


def test_boxes_divide():
    upper, lower = Box(0, 0, 100, 46).rows(3, 1)
    assert (upper, lower) == (Box(0, 16, 100, 46), Box(0, 0, 100, 10))
    assert [box.width for box in Box(0, 0, 106, 10).columns(1, 4)] == [20, 80]
