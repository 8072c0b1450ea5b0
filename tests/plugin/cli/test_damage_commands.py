import json

import pytest

from tests.plugin.drawn import pdf_text

SHIP = """
hull = { file = "barge.stl", lpp = 100 }
compartment = [
  { name = "Aft", x = [0, 35], permeability = 1 },
  { name = "Wing S", x = [35, 65], y = [-10, -7], permeability = 1 },
  { name = "Hold", x = [35, 65], y = [-7, 7], permeability = 1, kind = "cargo" },
  { name = "Wing P", x = [35, 65], y = [7, 10], permeability = 1 },
]
opening = [{ name = "Vent", at = [50, 0, 12] }]
condition = [{ name = "Out", weights = [{ name = "All", mass = 10250, at = [50, 0, 5] }] }]
"""


@pytest.fixture
def ask(run, ship_file):
    ship = ship_file(SHIP)

    def call(command, *options):
        status, out, err = run(command, ship, "--condition", "Out", "--format", "json", *options)
        return status, json.loads(out) if out else err

    return call


def test_floodable_on_a_bare_hull(run, barge_file):
    options = "--draft 5 --kg 4 --permeability 0.8,1 --x 2,50 --margin 0.5 --format csv"
    status, out, _ = run("floodable", barge_file(), *options.split())
    head, *rows = [line.split(",") for line in out.splitlines()]
    assert (status, head[:3]) == (0, ["x", "length", "permeability"])
    whole = 100 * (1 - 5 / 9.5)
    assert [float(row[1]) for row in rows] == pytest.approx([4, whole / 0.8, 4, whole])


def test_only_the_bulkheads_command_fails_for_a_long_compartment(ask):
    assert ask("floodable", "--x", 50)[0] == 0
    status, found = ask("bulkheads")
    assert (status, [row["passed"] for row in found["rows"]]) == (1, [False, True, False])
    assert ask("bulkheads", "--x", "10:90:10")[0] == 0


def test_all_cases(ask):
    status, found = ask("damage")
    assert (status, len(found["rows"]), found["rows"][0]["outcome"]) == (1, 9, "sinks")
    assert len(ask("damage", "--single")[1]["rows"]) == 4


def test_one_case_open_closed_and_in_stages(ask):
    status, found = ask("damage", "--flood", "Hold", "--stages", 2)
    final = 10_000 / (2000 - 420)
    assert status == 0
    assert [row["draft"] for row in found["rows"]] == pytest.approx([5, (5 + final) / 2, final])
    (row,) = ask("damage", "--closed", "Hold=0.25", "--closed", "Wing S")[1]["rows"]
    assert row["floodwater"] == pytest.approx(1.025 * (1050 + 900))
    assert ask("damage", "--flood", "Aft")[0] == 1


def test_flooding_and_counterflood(ask):
    rows = ask("flooding", "--filled")[1]["rows"]
    assert rows[2]["draft_change"] == pytest.approx(2.1)
    status, found = ask("counterflood", "--flood", "Wing S")
    assert (status, found["rows"][1]["compartment"]) == (0, "Wing P")
    assert ask("counterflood", "--flood", "Aft")[0] == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("damage", "--stages", 3), "Name it with --flood"),
        (("damage", "--single", "--flood", "Hold"), "Leave out"),
        (("damage", "--closed", "Hold=half"), "NAME=0.5"),
        (("damage", "--closed", "Hold=nan"), "finite"),
        (("damage", "--closed", "Hold", "--closed", "Hold=0.5"), "twice"),
        (("counterflood",), "--flood"),
        (("floodable", "--permeability", 95), "such as 0.85"),
    ],
)
def test_bad_input(ask, arguments, words):
    status, said = ask(*arguments)
    assert status == 2
    assert words in " ".join(said.split())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("damage",), "Aft + Hold"),
        (("damage", "--flood", "Wing S"), "Criteria at the end"),
        (("flooding",), "Changes"),
        (("counterflood", "--flood", "Wing S"), "Fill Wing P"),
        (("floodable", "--x", "0:100:20"), "Too long"),
        (("bulkheads",), "allowed"),
    ],
)
def test_sheets(ask, tmp_path, arguments, words):
    ask(*arguments, "--sheet", tmp_path / "sheet.pdf")
    assert words in pdf_text(tmp_path / "sheet.pdf")
