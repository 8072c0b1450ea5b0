"""A verdict, and the figures of a check behind it."""

from collections.abc import Mapping

from ...hydrostatics.quantities import Quantity
from ...hydrostatics.results import Result, columns_of
from ..drawing import HEADING, Box, Figure, pens

VERDICT_KEYS = ("all_passed", "verdict")  # of a summary, which a sheet says in large letters instead
_LONGEST = 300  # characters
_MOST_DECIMALS = 8


def draw_verdict(figure: Figure, box: Box, verdict: str, passed: bool) -> Box:
    """In green or red, from the top of `box`. Returns what is left of it."""
    colour = pens.GREEN if passed else pens.RED
    return figure.paragraph(box, verdict[:_LONGEST], size=HEADING, bold=True, colour=colour)


def check_rows(check: Result, decimals: Mapping[str, int], last: str) -> list[list[str]]:
    """Under a row of labels: each check's name, three figures and unit, and its value of the key `last`.

    Figures have the `decimals` of their unit, by default 3, or more if those would hide a shortfall.
    """
    columns = {quantity.key: (quantity, values) for quantity, values in columns_of(check)}
    keys = ("name", "required", "actual", "margin", "unit", last)
    quantities, values = zip(*(columns[key] for key in keys), strict=True)
    rows = [[quantity.label for quantity in quantities]]
    for name, required, actual, margin, unit, ending in zip(*values, strict=True):
        places = decimals.get(unit, 3)
        while margin is not None and -(10.0**-places) < margin < -1e-9 and places < _MOST_DECIMALS:
            places += 1
        own = Quantity("", name, unit)
        figures = [own.text(value, places) for value in (required, actual, margin)]
        rows.append([name, *figures, own.printed_unit, own.text(ending)])
    return rows
