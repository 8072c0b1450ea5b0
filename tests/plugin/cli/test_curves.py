import csv
import json

import openpyxl
import pytest


@pytest.fixture
def barge(tmp_path):
    path = tmp_path / "barge.csv"
    path.write_text("# lpp: 100\nx,0,10\n0,10,10\n100,10,10\n")
    return path


def answer(run, *arguments):
    status, out, _ = run(*arguments, "--format", "json")
    assert status == 0
    found = json.loads(out)
    assert list(found) == ["units", "summary", "rows", "warnings"]
    return found


def test_hydrostatics(run, barge):
    found = answer(run, "hydrostatics", barge, "--draft", "0.1:0.3:0.1,5", "--density", 1)
    assert [row["draft"] for row in found["rows"]] == [0.1, 0.2, 0.3, 5]
    assert found["rows"][3]["displacement"] == pytest.approx(10000)
    assert found["units"]["volume"] == "m3"


def test_bonjean_and_kn(run, barge):
    rows = answer(run, "bonjean", barge, "--draft", 4, "--x", "0,50")["rows"]
    assert rows[1] == pytest.approx({"x": 50, "draft": 4, "area": 80, "moment": 160, "girth": 28})
    rows = answer(run, "kn", barge, "--displacement", "5000,10250", "--heel", "0,90")["rows"]
    assert rows[3] == pytest.approx({"displacement": 10250, "heel": 90, "kn": 5})


def test_gz_and_float(run, barge):
    found = answer(run, "gz", barge, "--kg", 6, "--draft", 5, "--heel", "-90:90:90")
    assert [row["gz"] for row in found["rows"]] == pytest.approx([1, 0, -1], abs=1e-9)
    assert found["rows"][0]["draft"] is None and found["summary"]["flooding_heel"] is None
    summary = answer(run, "float", barge, "--kg", 6, "--displacement", 8200)["summary"]
    assert (summary["draft"], summary["gm"]) == pytest.approx((4, 2 + 400 / 48 - 6))


def test_saved_results(run, barge, tmp_path):
    for name in ("table.csv", "table.xlsx"):
        assert run("hydrostatics", barge, "--draft", "2,4", "-o", tmp_path / "new" / name) == (0, "", "")
    rows = list(csv.DictReader((tmp_path / "new/table.csv").read_text().splitlines()))
    assert float(rows[1]["volume"]) == pytest.approx(8000)
    assert openpyxl.load_workbook(tmp_path / "new/table.xlsx").active["B3"].value == pytest.approx(8000)


def test_an_input_is_never_overwritten(run, barge, tmp_path):
    before = barge.read_bytes()
    (tmp_path / "link.csv").symlink_to(barge)
    for target in (barge, tmp_path / "link.csv"):
        status, _, err = run("hydrostatics", barge, "-o", target)
        assert status == 2 and "would be overwritten" in err
    assert barge.read_bytes() == before


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("gz --draft 5", "--kg"),
        ("gz --kg 5", "--displacement"),
        ("gz --kg 5 --displacement 30000", "20500"),
        ("gz --kg nan --draft 5", "finite"),
        ("float --kg 5 --draft 5 --flood Hold", "ship file"),
        ("hydrostatics --draft 1:5:0", "step"),
        ("hydrostatics --draft 0:5:1e-9", "10,000"),
        ("hydrostatics --draft deep", "start:stop:step"),
        ("hydrostatics --density 0", "above zero"),
        ("hydrostatics -o table.doc", ".xlsx"),
    ],
)
def test_bad_input_is_told_and_exits_with_2(run, barge, arguments, words):
    command, *options = arguments.split()
    status, out, err = run(command, barge, *options)
    assert (status, out) == (2, "")
    assert words in err
