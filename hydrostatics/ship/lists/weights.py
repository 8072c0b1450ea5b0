"""Reads a list of weights from a text table or a workbook."""

import math
import os
import re
from pathlib import Path

from ....offsets.errors import InputError, within
from ....offsets.tables.cells.sheet import Cell, Sheet
from ....offsets.tables.cells.values import is_spoilt, measure, why_unreadable
from ..model import Weight
from .columns import Column, columns_of, find_list
from .sheets import TONNES, read_sheets, require_no_eighths
from .totals import Row, totals_among

# Columns that would change the answer, and so cannot be passed over as remarks are.
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "0", ""), False
)


def read_weights(path: str | os.PathLike[str], *, worksheet: str | None = None) -> tuple[Weight, ...]:
    """The rows under the headings name, mass, lcg, vcg, and maybe tcg, aft, fore, hung_from and lightship.

    Tonnes and metres, unless a heading or a title gives a unit, as in `Mass (kg)`. Totals are left out.
    """
    sheets = read_sheets(Path(path))
    with within(path):
        sheet, top = find_list(sheets, worksheet)
        columns = columns_of(sheet, top)
        _require_plain_marks(sheet, top, columns)
        rows = [
            {key: Cell(sheet, row, column.index) for key, column in columns.items()}
            for row in range(top + 1, len(sheet.rows))
        ]
        rows = [cells for cells in rows if _holds_weight(cells, sheet.rows[top])]
        totals = totals_among([_figures(cells, columns) for cells in rows])
        weights = tuple(_weight(cells, columns) for index, cells in enumerate(rows) if index not in totals)
        if not weights:
            raise InputError("there are no weights under its headings.")
    return weights


def _require_plain_marks(sheet: Sheet, top: int, columns: dict[str, Column]) -> None:
    """Refuse a mass such as 1,250 that the other numbers do not show to be 1.25, and 1.250 among commas."""
    rows = range(top + 1, len(sheet.rows))
    texts = [
        sheet.rows[row][column.index] for row in rows for key, column in columns.items() if key != "name"
    ]
    grouped = r"-?[1-9]\d{0,2}[,.]\d{3}"
    commas = any(re.fullmatch(r"-?\d*,\d+", text) and not re.fullmatch(grouped, text) for text in texts)
    for cell in (Cell(sheet, row, columns["mass"].index) for row in rows):
        if re.fullmatch(grouped, cell.text) and ("," in cell.text) != commas:
            raise InputError(
                f"{cell} holds {cell.quoted}, whose mark may be for decimals or for thousands. "
                "Write it without a thousands separator, and with the decimal mark of the other cells."
            )


def _holds_weight(cells: dict[str, Cell], headings: list[str]) -> bool:
    """Not so a blank row, the title of a group, the row of units, or the headings again."""
    sheet, row, _ = cells["mass"]
    texts = [
        cell.text
        for key, cell in cells.items()
        if key != "name" and sheet.merged.get((row, cell.column), (row, cell.column))[1] == cell.column
    ]
    is_units = cells["mass"].text.lower().strip("()[] .") in TONNES and not any(map(measure, texts))
    return any(text.strip("-") for text in texts) and not is_units and sheet.rows[row] != headings


def _number(cells: dict[str, Cell], columns: dict[str, Column], key: str) -> float:
    cell = cells[key]
    found = measure(cell.text)
    if found is None or (found.unit and key == "mass"):
        if not cell.text:
            raise InputError(f"{cell} is empty. Give the {key} of {cells['name'].quoted}.")
        spoilt = is_spoilt(cell.text) and not cell.text.lstrip("+-").isalpha()
        why = why_unreadable(cell.text) if spoilt else f"which is not a number. Type the {key}"
        raise InputError(f"{cell} holds {cell.quoted}, {why}.")
    require_no_eighths(cell, columns[key].scale)
    return found.metres(columns[key].scale)


def _is_lightship(cells: dict[str, Cell]) -> bool:
    flag = cells["lightship"].text.strip("-").lower() if "lightship" in cells else ""
    if flag not in _FLAGS:
        raise InputError(f"{cells['lightship']} holds {cells['lightship'].quoted}. Write yes or no.")
    return _FLAGS[flag]


def _figures(cells: dict[str, Cell], columns: dict[str, Column]) -> Row:
    """What tells a total from a weight. A total need not give its centre."""
    lcg, vcg = (
        found.metres(columns[key].scale) if (found := measure(cells[key].text)) else math.nan
        for key in ("lcg", "vcg")
    )
    return Row(cells["name"], _number(cells, columns, "mass"), (lcg, vcg), _is_lightship(cells))


def _weight(cells: dict[str, Cell], columns: dict[str, Column]) -> Weight:
    def number(key: str) -> float:
        return _number(cells, columns, key)

    given = {key for key, cell in cells.items() if cell.text.strip("-")}
    mass, x, y, z = number("mass"), number("lcg"), number("tcg") if "tcg" in given else 0.0, number("vcg")
    extent = (number("aft"), number("fore")) if given & {"aft", "fore"} else None
    hung_from = (x, y, number("hung_from")) if "hung_from" in given else None
    row = f"row {cells['name'].row + 1}"
    with within(row):
        name = cells["name"].text or row.capitalize()
        return Weight(name, mass, (x, y, z), x=extent, hung_from=hung_from, lightship=_is_lightship(cells))
