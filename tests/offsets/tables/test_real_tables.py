"""Tables as their authors saved them, and what each is told that it lacks."""

import re

import pytest

from loftsman.offsets import InputError, read_offsets
from tests.real_hulls import HULLS, real_file

TABLES = ("s60-cb060.csv", "s60-cb070-bare.txt", "cargo146.txt", "sjtu-215m.xlsx", "cartopper.csv")


@pytest.mark.parametrize(
    ("name", "option"),
    [
        (name, option)
        for name in TABLES
        for option in HULLS[name].options
        if (name, option) != ("s60-cb070-bare.txt", "lpp")
    ],
)
def test_each_option_is_asked_for(name, option):
    with pytest.raises(InputError, match="--" + option.replace("_", "-")):
        read_offsets(real_file(name), **HULLS[name].options | {option: None})


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("s60-cb060.csv", r"D2.*holds 10 .*suggest 0\. .*--repair"),
        ("sjtu-215m.xlsx", "E13.*suggest 10250.*--repair"),
    ],
)
def test_the_typo_is_named(name, wanted):
    with pytest.raises(InputError, match=wanted):
        read_offsets(real_file(name), **HULLS[name].options | {"repair": False})


def test_the_keelboat_is_told_all_that_she_lacks():
    with pytest.raises(InputError) as refusal:
        read_offsets(real_file("keelboat-33ft.csv"))
    for wanted in ("Q9", "--station-spacing", "--bow-first", "no signs"):
        assert re.search(wanted, str(refusal.value))
