"""The example scripts run, write only where they are told, and print the right figures."""

import re
import runpy
import sys
from math import pi

import pytest
from pytest import approx

from loftsman.plugin import hydrostatics


@pytest.fixture
def script(examples, tmp_path, monkeypatch, capsys):
    def call(name, written):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", [name, "out"])
        names = runpy.run_path(str(examples / name), run_name="__main__")
        assert [path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")] == [f"out/{written}"]
        return capsys.readouterr().out, (tmp_path / "out" / written).read_bytes(), names

    return call


def test_annotated_step(script):
    _, step, _ = script("annotated_step.py", "coaster.step")
    assert step.count(b"MANIFOLD_SOLID_BREP") == 1 and b"KG 4.900 m" in step
    assert len(step) < 12e6


def test_edited_hull(script):
    out, _, _ = script("edited_hull.py", "edited_afloat.step")
    before, after = map(float, re.findall(r"trim (\S+) m", out))
    assert before == 0 and after < -0.02  # she lost buoyancy forward and gained it aft


def test_semi_submersible(script):
    _, _, names = script("semi_submersible.py", "semi_submersible.step")
    table = hydrostatics(names["build_rig"](), draft=23.64, unit="m")
    column, pontoon = pi * 6.4**2, (118.56 - 17.2) * 17.2 + pi * 8.6**2
    assert table.volume == approx(2 * pontoon * 10.15 + 6 * column * (23.64 - 10.15), rel=2e-4)
    assert table.it == approx(6 * column * (27.76**2 + 6.4**2 / 4), rel=2e-4)


def test_beam_sweep(script):
    out, picture, _ = script("beam_sweep.py", "beam_sweep.png")
    rows = re.findall(r"Beam +(\S+) m +GM (\S+) m", out)
    assert len(rows) == 6 and picture.startswith(b"\x89PNG")
    for beam, gm in rows:  # KB = 5 T / 8 and BM = 3 B^2 / (35 T)
        assert float(gm) == approx(5 * 6.25 / 8 + 3 * float(beam) ** 2 / (35 * 6.25) - 5, abs=0.004)


def test_the_rig_example(examples, tmp_path, monkeypatch, capsys):
    monkeypatch.syspath_prepend(examples)
    runpy.run_path(str(examples / "rig_stability.py"))["main"](tmp_path)
    assert float(capsys.readouterr().out.split("Transit: wind ")[1].split()[0]) == pytest.approx(
        7808, rel=0.002
    )
    assert (tmp_path / "rig_stability.pdf").read_bytes().startswith(b"%PDF")
