import json

import pytest

from tests.plugin.drawn import pdf_pages
from tests.shapes import box_mesh


@pytest.fixture
def mistyped(examples, tmp_path):
    path = tmp_path / "typo.csv"
    path.write_text((examples / "wigley.csv").read_text().replace(",1.632,2.048,", ",1.632,20.48,", 1))
    return path


def test_a_clean_table_raises_no_alarm(run, examples):
    status, printed, said = run("check", examples / "coaster.csv")
    assert (status, said) == (0, "")
    for words in ("Coaster", "Layout", "Units", "Direction", "nothing looks wrong", "82.500 m", "13.400 m"):
        assert words in printed


def test_json(run, tmp_path):
    mesh = box_mesh((0, 20), (-2, 2), (-1, 3))
    mesh.invert()
    mesh.export(tmp_path / "box.obj")
    status, printed, said = run("check", tmp_path / "box.obj", "--lpp", 19, "--format", "json")
    report = json.loads(printed)
    assert status == 0 and "inverted" in said and "inverted" in report["warnings"][0]
    assert {"subject": "Format", "finding": "OBJ mesh"} in report["rows"]
    expected = {"loa": 20, "lpp": 19, "beam": 4, "bottom": -1, "design_draft": None, "enclosed_volume": 320}
    assert {key: report["summary"][key] for key in expected} == pytest.approx(expected)
    assert run("check", tmp_path / "box.obj", "--lpp", 19, "-o", tmp_path / "report.json")[:2] == (0, "")
    assert json.loads((tmp_path / "report.json").read_text()) == report


def test_a_typo_is_reported_and_drawn_and_then_fails(run, mistyped, tmp_path):
    status, printed, said = run("check", mistyped, "-o", tmp_path / "plan.svg")
    assert status == 2
    assert "Layout" in printed and "as typed" in printed
    assert "F9" in said and "20.48" in said and "2.048" in said and "--repair" in said
    assert "<svg" in (tmp_path / "plan.svg").read_text()


@pytest.mark.parametrize(("flag", "beam"), [("--repair", 10), ("--as-typed", 40.96)])
def test_a_typo_can_be_repaired_or_kept(run, mistyped, flag, beam):
    status, printed, said = run("check", mistyped, flag, "--format", "json")
    assert (status, "F9" in said) == (0, True)
    assert json.loads(printed)["summary"]["beam"] == pytest.approx(beam, rel=1e-3)


def test_other_faults_stop_it(run, examples, tmp_path):
    (tmp_path / "empty.csv").touch()
    assert run("check", tmp_path / "empty.csv") == (2, "", f"error: {tmp_path / 'empty.csv'} is empty.\n")
    status, printed, said = run("check", examples / "wigley.csv", "-o", tmp_path / "plan.bmp")
    assert (status, printed, ".pdf" in said) == (2, "", True)


def test_check_draws_the_body_plan(run, examples, tmp_path):
    assert run("check", examples / "workboat.csv", "-o", tmp_path / "body.pdf")[0] == 0
    assert "Dots are the offsets" in pdf_pages(tmp_path / "body.pdf")[0]
