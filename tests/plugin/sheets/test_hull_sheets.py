"""The sheets of one hull, proof-read and measured as a user would measure them."""

import runpy
from dataclasses import replace
from functools import cache

import ezdxf
import numpy as np
import pytest
import shapely
import trimesh

from loftsman.hydrostatics import InputError, Loading, Opening, hydrostatic_table
from loftsman.offsets import read_hull
from loftsman.offsets.hull import Hull
from loftsman.offsets.model import Particulars, Reading
from loftsman.plugin.drawing import faults, write_sheets
from loftsman.plugin.drawing.items import Dot, Line, Text
from loftsman.plugin.sheets.body_plan import body_plan_sheet
from loftsman.plugin.sheets.book import hull_book
from loftsman.plugin.sheets.curves.form import sectional_areas
from loftsman.plugin.sheets.curves.hydrostatic import hydrostatic_sheets
from loftsman.plugin.sheets.extent import table_drafts
from loftsman.plugin.sheets.lines.creases import sharp_edges
from loftsman.plugin.sheets.lines.cuts import Lines
from loftsman.plugin.sheets.lines.offsets import offsets_table
from loftsman.plugin.sheets.lines.plan import lines_sheets
from tests.conftest import ROOT
from tests.prisms import wall_sided_area, wall_sided_gz, wall_sided_loll
from tests.shapes import as_hull, barge, box_mesh


@cache
def example(name):
    return read_hull(ROOT / "examples" / f"{name}.csv")


def stretched(name, size, **particulars):
    hull = example(name)
    return Hull(hull.vertices * size / np.ptp(hull.bounds, axis=0), hull.faces, Particulars(**particulars))


def semi_submersible():
    parts = [box_mesh((17, 101.5), (-36.4, 36.4), (36.65, 45.15))]
    for y in (-27.8, 27.8):
        parts.append(box_mesh((0, 118.56), (y - 8.6, y + 8.6), (0, 10.15)))
        parts += [trimesh.creation.cylinder(6.4, segment=[(x, y, 5), (x, y, 40)]) for x in (24, 59.28, 94.56)]
    return as_hull(trimesh.boolean.union(parts), name="Rig", design_draft=23.64)


def twins(port, starboard):
    return as_hull(trimesh.util.concatenate([box_mesh(*port), box_mesh(*starboard)]))


# Each with a draft and a KG.
FLEET = {
    "dinghy": (lambda: stretched("workboat", (3, 1.4, 0.6), design_draft=0.18), 0.18, 0.35),
    "coaster": (lambda: example("coaster"), 5, 5),
    "tanker": (lambda: stretched("coaster", (333, 58, 35), lpp=320, design_draft=20.8), 20.8, 18),
    "rig": (semi_submersible, 23.64, 17),
    "catamaran": (lambda: twins(((0, 30), (3, 5), (0, 3)), ((0, 30), (-5, -3), (0, 3))), 1, 4),
    "proa": (lambda: twins(((3, 8), (3, 3.4), (0.2, 1)), ((0, 10), (-0.5, 0.5), (0, 1.2))), 0.5, 0.6),
    "spar": (lambda: as_hull(trimesh.creation.cylinder(5, segment=[(0, 0, -90), (0, 0, 9)])), 0, -60),
    "capsizing": (lambda: barge(design_draft=5), 5, 14),
}


def book_of(name, paper="A3", **options):
    make, draft, kg = FLEET[name]
    hull = make()
    return hull_book(hull, loading=Loading.on(hull, draft=draft, kg=kg), paper=paper, **options)


@cache
def barge_book():
    hull = barge(design_draft=4)
    vent = Opening("Vent", (50, -10, 8))
    return hull_book(hull, loading=Loading.on(hull, draft=4, kg=7), openings=[vent], lightship=2050)


def drawn(book, name, kind, layer=None):
    (sheet,) = (sheet for sheet in book.sheets if sheet.name == name)
    return [item for item in sheet.page().items if isinstance(item, kind) and layer in (None, item.layer)]


def words(sheet):
    return " ".join(item.text for item in sheet.numbered().items if isinstance(item, Text))


def scale_of(texts, coordinate):
    """Paper to value, from numerals that stand at their values."""
    places = [text.x if coordinate == "x" else text.y + text.size / 2 for text in texts]
    return np.polynomial.Polynomial.fit(places, [float(text.text) for text in texts], 1)


def is_numeral(text):
    return text.text.lstrip("-").replace(".", "", 1).isdigit()


@pytest.mark.parametrize(
    ("name", "paper"),
    [(name, paper) for name in ("dinghy", "tanker", "rig") for paper in ("A4", "A3", "A0")]
    + [
        ("coaster", "A3"),
        ("coaster", "A1"),
        ("catamaran", "A2"),
        ("proa", "A4"),
        ("spar", "A3"),
        ("capsizing", "A4"),
    ],
)
def test_no_label_overlaps_is_crossed_or_runs_off(name, paper):
    book = book_of(name, paper)
    assert {sheet.title: found for sheet in book.sheets if (found := faults(sheet))} == {}
    assert len(book.sheets) >= 9


def test_each_hydrostatic_curve_reads_true_against_its_own_scale():
    """At a draft of 6 m, for a box 100 by 20 m with KG 7 m."""
    volume, bml = 100 * 20 * 6, 100**2 / (12 * 6)
    expected = {
        "DISPLACEMENT": 1.025 * volume, "VOLUME": volume, "LCB": 50, "LCF": 50, "KB": 3,
        "KMT": 3 + 20**2 / (12 * 6), "KML": 3 + bml, "WATERPLANE_AREA": 2000, "TPC": 20.5,
        "MCT": 1.025 * volume * (3 + bml - 7) / 10_000, "WETTED_AREA": 2000 + 240 * 6,
    }  # fmt: skip
    rows = [
        ("DISPLACEMENT", "VOLUME"),
        ("LCB", "LCF"),
        ("KB", "KMT"),
        ("WATERPLANE_AREA",),
        ("TPC",),
        ("MCT",),
        ("WETTED_AREA",),
        ("KML",),
    ]
    numerals = [text for text in drawn(barge_book(), "hydrostatics", Text, "TEXT") if is_numeral(text)]
    six = next(text for text in numerals if text.align == "right" and float(text.text) == 6)
    level = shapely.LineString([(0, six.y + six.size / 2), (1000, six.y + six.size / 2)])
    heights = sorted({text.y for text in numerals if text.align == "centre"}, reverse=True)
    for layers, height in zip(rows, heights, strict=True):
        scale = scale_of([text for text in numerals if text.y == height], "x")
        for layer in layers:
            curve = shapely.MultiLineString(
                [line.points for line in drawn(barge_book(), "hydrostatics", Line, layer)]
            )
            assert scale(curve.intersection(level).x) == pytest.approx(expected[layer], rel=2e-4)


@pytest.mark.parametrize("paper", ["A4", "A3", "A0"])
def test_the_hydrostatic_table_fills_one_sheet(paper):
    hull = example("coaster")
    _, sheet = hydrostatic_sheets(hull, hydrostatic_table(hull, table_drafts(hull)), paper=paper)
    cells = [item for item in sheet.page().items if isinstance(item, Text) and item.layer == "TABLES"]
    assert np.ptp([cell.y for cell in cells]) > 0.9 * sheet.area.height
    assert paper == "A4" or cells[0].size > 2.3


def test_a_narrow_body_plan_numbers_its_even_stations():
    sheet = lines_sheets(example("coaster"), density=1.025)[0]
    items = sheet.page().items
    plan = shapely.MultiLineString([i.points for i in items if isinstance(i, Line) and i.layer == "STATIONS"])
    inside = [
        i.text for i in items if isinstance(i, Text) and plan.envelope.contains(shapely.Point(i.x, i.y))
    ]
    assert len(inside) >= 6 and all(int(text.split("–")[-1]) % 2 == 0 or "–" in text for text in inside)


def test_a_platform_has_no_diagonals():
    assert not Lines(barge(60, 55, 10)).diagonals and Lines(barge(60, 20, 10)).diagonals


def test_the_gz_curve_and_its_tangent_read_true():
    numerals = [text for text in drawn(barge_book(), "gz", Text, "TEXT") if is_numeral(text)]
    heel = scale_of([text for text in numerals if text.align == "centre"], "x")
    lever = scale_of([text for text in numerals if text.align == "right"], "y")
    work = scale_of([text for text in numerals if text.align == "left"], "y")
    bm = 20**2 / (12 * 4)
    gm = 2 + bm - 7

    def wall_sided(layer):
        x, y = np.concatenate([line.points for line in drawn(barge_book(), "gz", Line, layer)]).T
        return heel(x[heel(x) < 21]), y[heel(x) < 21]

    angle, y = wall_sided("GZ")
    assert len(angle) > 20
    assert lever(y) == pytest.approx(wall_sided_gz(gm, bm, angle), abs=1e-6)
    angle, y = wall_sided("DYNAMIC_LEVER")
    assert work(y) == pytest.approx(wall_sided_area(gm, bm, angle), abs=1e-6)
    tip = max(
        (p for line in drawn(barge_book(), "gz", Line, "GM_TANGENT") for p in line.points), key=lambda p: p[1]
    )
    assert (heel(tip[0]), lever(tip[1])) == pytest.approx((57.2958, gm), abs=1e-4)
    assert "Floods at 21.8°" in [text.text for text in drawn(barge_book(), "gz", Text)]  # atan(4 / 10)


def test_a_bonjean_curve_reads_true_against_the_stated_scale():
    texts = drawn(barge_book(), "bonjean", Text)
    per_cm = float(next(text.text for text in texts if text.text.startswith("Area: 1 cm")).split()[-2])
    reaches = [np.ptp(line.points[:, 0]) for line in drawn(barge_book(), "bonjean", Line, "SECTION_AREAS")]
    assert sum(abs(reach / 10 * per_cm - 200) < 1e-6 for reach in reaches) >= 19


def test_the_deadweight_scale_reads_straight_across():
    columns = {}
    for text in filter(is_numeral, drawn(barge_book(), "deadweight", Text, "TEXT")):
        columns.setdefault(text.x, []).append(text)
    draft, salt, fresh, deadweight, tpc, *_ = (columns[x] for x in sorted(columns))
    four = next(text.y + text.size / 2 for text in draft if float(text.text) == 4)
    assert [scale_of(column, "y")(four) for column in (salt, fresh, deadweight)] == pytest.approx(
        [8200, 8000, 6150]
    )
    assert {text.text for text in tpc} == {"20.50"}


def test_a_list_to_port_is_drawn_to_port():
    hull = barge()
    book = hull_book(hull, loading=Loading.on(hull, draft=4, kg=7, tcg=0.5))
    assert book.tables["gz.csv"].heel.max() == 0
    assert "Heel to port, degrees" in [text.text for text in drawn(book, "gz", Text)]


def test_a_loll_is_marked_and_warned_of():
    hull, bm = barge(), 20**2 / (12 * 4)
    book = hull_book(hull, loading=Loading.on(hull, draft=4, kg=2 + bm + 0.2))
    loll = wall_sided_loll(-0.2, bm)
    assert f"At rest at {loll:.1f}°" in [text.text for text in drawn(book, "gz", Text)]
    assert "GM is -0.200 m: she is not stable upright." in book.warnings


def test_nothing_is_invented_and_every_sheet_carries_the_warnings():
    hull = replace(barge(lpp=None), reading=Reading(warnings=("Cell E13 was mended.",)))
    book = hull_book(hull)
    printed = [words(sheet) for sheet in book.sheets]
    assert "gz.csv" not in book.tables and not any("GZ and dynamic" in text for text in printed)
    assert not any(
        "DWL" in text or "Design draft" in text.replace("Design draft not given", "") for text in printed
    )
    assert all("Cell E13 was mended." in text and "No Lpp was given" in text for text in printed)
    assert "MCT is from BML" in printed[0]
    assert any("--kg or --condition" in text for text in printed)


def test_a_top_at_the_waterline_is_warned_of_on_the_stability_sheets():
    book = hull_book(barge(), design_draft=10)
    assert any("its top was taken as the deck" in words(sheet) for sheet in book.sheets if sheet.name == "kn")


def test_a_design_draft_off_the_hull_is_refused():
    with pytest.raises(InputError, match="not on the hull"):
        hull_book(barge(), design_draft=5000)


@pytest.mark.parametrize("paper", ["A4", "A1"])
def test_the_lines_plan_measures_true_in_dxf(paper, tmp_path):
    hull = example("coaster")
    (path,) = write_sheets(lines_sheets(hull, paper=paper, density=1.025)[0], tmp_path / "lines.dxf")
    drawing = ezdxf.readfile(path)
    audit = drawing.audit()
    assert not audit.errors and not audit.fixes
    assert drawing.units == ezdxf.units.MM

    def extent(layer):
        lines = drawing.modelspace().query(f'LWPOLYLINE[layer=="{layer}"]')
        return np.ptp([point for line in lines for point in line.get_points("xy")], axis=0)

    assert extent("PROFILE") == pytest.approx(1000 * np.ptp(hull.bounds, axis=0)[::2], abs=2)
    assert extent("WATERLINES")[1] == pytest.approx(6700, abs=2)
    assert extent("STATIONS")[0] == pytest.approx(13400, abs=2)
    assert {"BUTTOCKS", "DIAGONALS", "FRAME", "TITLE_BLOCK"} <= {layer.dxf.name for layer in drawing.layers}
    assert not drawing.modelspace().query('*[layer=="0"]')


def test_the_offsets_are_those_of_the_closed_form():
    """The Wigley hull: y = B/2 (1 - u²)(1 - v²), with u from amidships and v down from the waterline."""
    hull = example("wigley")
    lines = Lines(hull)
    rows = {row[0]: row[1:] for row in offsets_table(lines).rows}
    half, draft = hull.bounds[1, 1], hull.design_draft
    u = 2 * (lines.stations[1:-1] - hull.midships) / hull.lpp

    def breadth(z):
        return half * (1 - u**2) * (1 - np.minimum(z / draft - 1, 0) ** 2)

    assert 5 <= len(lines.waterlines) <= 7 and 2 <= len(lines.buttocks) <= 3
    for name, z in lines.waterlines.items():
        assert np.array(rows[f"Half-breadth, {name}"][1:-1], float) == pytest.approx(breadth(z), abs=0.015)
    for diagonal in lines.diagonals:
        along = np.array(rows[f"Diagonal {diagonal.name}"][1:-1], float)
        y, z = (diagonal.start + along[:, None] * diagonal.direction).T
        assert y == pytest.approx(breadth(z), abs=0.015)
        cut = lines.diagonal(diagonal)
        assert cut[..., 1].max() == pytest.approx(along.max(), abs=0.002)


def test_a_catamaran_is_cut_through_her_hulls():
    lines = Lines(FLEET["catamaran"][0]())
    assert all(3 < y < 5 for y in lines.buttocks.values())
    rows = {row[0]: row[1:] for row in offsets_table(lines).rows}
    assert {rows[f"Half-breadth, {name}"][10] for name in lines.waterlines} == {"3.000\n5.000"}


def test_sharp_edges_are_the_twelve_of_a_box_and_none_of_a_sphere():
    lengths = [np.linalg.norm(np.diff(path, axis=0), axis=1).sum() for path in sharp_edges(barge())]
    assert sum(lengths) == pytest.approx(4 * (100 + 20 + 10))
    assert not sharp_edges(as_hull(trimesh.creation.icosphere(3)))


def test_the_sectional_area_curve_follows_steps():
    hull = as_hull(
        trimesh.boolean.union([box_mesh((0, 50), (-5, 5), (0, 4)), box_mesh((11.3, 23.9), (-9, 9), (0, 4))])
    )
    x, areas = sectional_areas(hull, np.array([2.0]))
    assert np.trapezoid(areas[:, 0], x) == pytest.approx(2 * (500 + 12.6 * 8), rel=5e-4)


def test_the_given_offsets_lie_on_the_sections_of_the_body_plan():
    sheet = body_plan_sheet(example("wigley"))
    dots = shapely.points([(item.x, item.y) for item in sheet.items if isinstance(item, Dot)])
    lines = [item for item in sheet.items if isinstance(item, Line)]
    centre = np.mean([np.min(shapely.get_x(dots)), np.max(shapely.get_x(dots))])
    off_centre = dots[np.abs(shapely.get_x(dots) - centre) > 3]
    sections = shapely.MultiLineString([line.points for line in lines if line.layer == "STATIONS"])
    assert len(off_centre) > 150
    assert shapely.distance(off_centre, sections).max() < 0.1
    assert not faults(sheet)
    assert not faults(body_plan_sheet(barge()))


def test_the_pictures_for_the_readme_are_made_and_are_small(tmp_path):
    runpy.run_path(str(ROOT / "docs" / "make_sheet_pictures.py"))["main"](tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"hydrostatics.png", "lines.png"}
    assert all(30_000 < path.stat().st_size < 300_000 for path in tmp_path.iterdir())
