"""The manual's examples run: each Python block, and each `loftsman` line of a shell block, in page order."""

import re
import runpy
import shlex
import shutil

import pytest

from tests.project import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def steps(page):
    for language, code in re.findall(
        r"^```(python|sh)\n(.*?)^```", page.read_text(encoding="utf-8"), re.S | re.M
    ):
        if language == "python":
            yield code
        else:
            lines = code.replace("\\\n", " ").splitlines()
            yield from (
                shlex.split(line, comments=True)[1:] for line in lines if line.startswith("loftsman ")
            )


@pytest.mark.parametrize("page", [page for page in PAGES if any(steps(page))], ids=lambda page: page.name)
def test_examples_run(page, run, examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    names = {}
    for step in steps(page):
        if isinstance(step, str):
            exec(compile(step, page.name, "exec"), names)
        else:
            status, _, err = run(*step)
            assert status in (0, 1), (step, err)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_pictures_for_the_readme_are_made_and_are_small(tmp_path):
    runpy.run_path(str(ROOT / "docs" / "make_sheet_pictures.py"))["main"](tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"hydrostatics.png", "lines.png"}
    assert all(30_000 < path.stat().st_size < 300_000 for path in tmp_path.iterdir())
