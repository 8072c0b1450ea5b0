import json

import pytest

from tests.plugin.drawn import pdf_pages

SHIP = """
hull = { file = "barge.stl", lpp = 60 }
compartment = [{ name = "Tank", x = [25, 35], z = [0, 2] }, { name = "Hold", x = [10, 50], z = [2, 10] }]
opening = [{ name = "Vent", at = [30, 4, 10] }]

[[condition]]
name = "Out"
weights = [{ name = "Lightship", mass = 3500, at = [30, 0, 3.5] }]
liquids = [{ compartment = "Tank", fill = 0.5, density = 1 }]
"""


@pytest.fixture
def ship(ship_file):
    return ship_file(SHIP, 60, 10, 10)


def test_criteria_exit_status_and_keys(run, ship):
    status, out, _ = run("criteria", ship, "--condition", "Out", "--format", "json")
    rows = json.loads(out)["rows"]
    assert status == 0
    assert {"id", "name", "required", "actual", "margin", "passed"} <= set(rows[0])
    assert all(row["passed"] is True for row in rows)
    assert run("criteria", ship, "--draft", 5, "--kg", 4.1)[0] == 1
    assert run("criteria", ship, "--condition", "Out", "--rules", "nothing")[0] == 2


def test_a_ship_that_sinks_is_a_failed_verdict(run, ship):
    status, out, _ = run("criteria", ship, "--condition", "Out", "--flood", "Hold", "--flood", "Tank")
    assert status == 1
    assert "marpol-damage" in out
    assert "she sinks" in out


def test_a_rule_file_is_never_overwritten(run, ship):
    rules, text = ship.with_name("rules.txt"), 'criterion = [{ id = "a", measure = "gm", at_least = 0 }]'
    rules.write_text(text)
    assert run("criteria", ship, "--condition", "Out", "--rules", rules, "-o", rules)[0] == 2
    assert rules.read_text() == text


def test_tanks(run, ship):
    out = run("tanks", ship, "--compartment", "Tank", "--sounding", 1, "--format", "json")[1]
    (row,) = json.loads(out)["rows"]
    assert (row["volume"], row["vcg"], row["free_surface_inertia"]) == pytest.approx((100, 0.5, 1e4 / 12))
    status, _, error = run("tanks", ship.with_name("barge.stl"))
    assert (status, "[[compartment]]" in error) == (2, True)


def test_condition(run, ship):
    summary = json.loads(run("condition", ship, "--condition", "Out", "--format", "json")[1])["summary"]
    assert (summary["deadweight"], summary["gm_solid"] - summary["gm"]) == pytest.approx(
        (100, 1e4 / 12 / 3600)
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["criteria", "--condition", "Out"], "Meets every criterion"),
        (["limits", "--displacement", "3000,3600"], "area_0_30"),
        (["tanks"], "Tank plan"),
    ],
)
def test_sheets(run, ship, arguments, words):
    pdf = ship.with_name("sheet.pdf")
    assert run(arguments[0], ship, *arguments[1:], "--sheet", pdf)[0] == 0
    assert words in pdf_pages(pdf)[0]
