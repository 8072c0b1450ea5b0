import json

import pytest

LOADED = ("--kg", 7, "--draft", 5)


@pytest.fixture
def box(barge_file):
    return barge_file()


def summary(run, *words, status=0):
    code, out, err = run(*words, "--format", "json")
    assert code == status, err
    return json.loads(out)["summary"]


def test_heel_adds_its_loads(run, box, tmp_path):
    loads = ("--wind", 0.5, "--gust", 1, "--turning", 5, "--towline", 100, "--hook", 12, "--shift", 10)
    found = summary(run, "heel", box, *LOADED, *loads, "--across", 8, "--sheet", tmp_path / "heel.svg")
    assert found["upright_moment"] == pytest.approx(1250 + 250 + 0.05 * 10250 * 4.5 + 950 + 784.8)
    assert "Capsizing moment" in (tmp_path / "heel.svg").read_text()


def test_a_capsize_is_an_answer(run, box):
    found = summary(run, "heel", box, *LOADED, "--moment", 1e6, "--side", "port")
    assert (found["side"], found["static_outcome"], found["static_heel"]) == ("port", "capsizes", None)


def test_wave(run, box):
    found = summary(run, "wave", box, *LOADED, "--wave-height", 4, "--phase", 180, "--heel", 10)
    assert found["gm"] == pytest.approx(2.5 + 0.2 + 400 / 60 - 7)


def test_the_example_inclining_finds_the_coaster_s_lightship(run, examples):
    """Its readings were simulated for 1190 t at LCG 36.103 m and KG 5.280 m."""
    found = summary(run, "inclining", examples / "coaster.toml", examples / "coaster_inclining.toml")
    assert found["lightship_mass"] == pytest.approx(1190, rel=0.002)
    assert (found["lightship_lcg"], found["lightship_kg"]) == pytest.approx((36.103, 5.280), abs=0.03)


def test_platform_fails_with_status_1(run, box, examples):
    wind = ("--panels", examples / "rig_panels.csv", "--pressure", 0.6)
    assert summary(run, "platform", box, *wind, "--show", "wind")["wind_force"] == pytest.approx(7808, abs=1)
    assert summary(run, "platform", box, *LOADED, *wind, status=1)["all_passed"] is False
    assert summary(run, "platform", box, *LOADED, "--moment", 9000, "--show", "axes")["weakest_azimuth"] == 0


def test_sea_loads(run, box):
    found = summary(run, "sea-loads", box, "--draft", 5, "--current", 2)
    assert (found["current_across"], found["wave_across"]) == (pytest.approx(0.59 * 500 * 4), None)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("heel", *LOADED, "--towline", 100), "--towline and --hook go together"),
        (("wave", *LOADED, "--wave-height", 40), "before it breaks"),
        (("platform", *LOADED, "--pressure", 0.6), "--panels and --pressure"),
        (("sea-loads", "--current", 1), "--draft"),
        (("inclining", "missing.toml"), "no file missing.toml"),
    ],
)
def test_bad_input_exits_with_2(run, box, words, said):
    code, out, err = run(words[0], box, *words[1:])
    assert (code, out) == (2, "") and said in err


def test_a_ship_s_hull_is_not_overwritten_by_a_run_that_has_no_use_for_it(run, examples, tmp_path):
    table, hull, ship = (examples / "wigley.csv").read_bytes(), tmp_path / "hull.csv", tmp_path / "ship.toml"
    hull.write_bytes(table)
    ship.write_text('[hull]\nfile = "hull.csv"\n')
    wind = ("--panels", examples / "rig_panels.csv", "--pressure", 0.6, "--show", "wind")
    status, _, err = run("platform", ship, *wind, "-o", hull)
    assert (status, hull.read_bytes()) == (2, table)
    assert "overwritten" in err
