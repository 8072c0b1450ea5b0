"""Reads a list of weights from a text table or a workbook."""

import difflib
import math
import os
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from ...offsets.errors import InputError, within
from ...offsets.options import METRES_PER_UNIT
from ...offsets.tables.cells.sheet import Cell, Sheet
from ...offsets.tables.cells.values import is_spoilt, measure, unit_named, why_unreadable
from .listings import read_sheets, require_no_eighths
from .model import Weight

_HEADINGS = {
    "name": "name|item|item name|description|designation",
    "mass": "mass|weight|wt|total (?:mass|weight)",
    "lcg": "lcg|xg?",
    "tcg": "tcg|yg?",
    "vcg": "vcg|kg|zg?",
    "aft": "(?:x )?(?:aft|from|start|min)(?: end| limit)?",
    "fore": "(?:x )?(?:fore|fwd|forward|to|end|max)(?: end| limit)?",
    "hung_from": "hung from(?: z)?",
    "lightship": "lightship",
}
_NEEDED = ("name", "mass", "lcg", "vcg")
_TONNES = {"t": 1.0, "mt": 1.0, "te": 1.0, "tonne": 1.0, "tonnes": 1.0, "kg": 1e-3, "lb": 0.45359237e-3}
_TONNES |= {"lbs": _TONNES["lb"], "lt": 2240 * _TONNES["lb"]}
# Columns that would change the answer, and so cannot be passed over as remarks are.
_REFUSED = {
    r"fsm\b.*|f ?s mom.*|free surface.*": "List slack tanks as liquids in the ship file.",
    r"qty|quantity|count|pcs": "Give each row's whole mass, and remove the column.",
}
_TOTAL = re.compile(r"(?i).*\b((sub-?)?totals?|sum)\b.*")
_MAYBE_TOTAL = re.compile(r"(?i)|light[ -]?(ship|weight).*|dead[ -]?weight|displacement")
_FLAGS = dict.fromkeys(("yes", "y", "true", "1", "x"), True) | dict.fromkeys(
    ("no", "n", "false", "0", ""), False
)


@dataclass(frozen=True)
class _Column:
    index: int
    scale: float  # to tonnes or metres


def read_weights(path: str | os.PathLike[str], *, worksheet: str | None = None) -> tuple[Weight, ...]:
    """The rows under the headings name, mass, lcg, vcg, and maybe tcg, aft, fore, hung_from and lightship.

    Tonnes and metres, unless a heading gives its unit, as in `Mass (kg)`. Rows of totals are left out.
    """
    sheets = read_sheets(Path(path))
    with within(path):
        sheet, top = _find_list(sheets, worksheet)
        columns = _columns(sheet, top)
        _require_plain_marks(sheet, top, columns)
        weights: list[Weight] = []
        for row in range(top + 1, len(sheet.rows)):
            cells = {key: Cell(sheet, row, column.index) for key, column in columns.items()}
            if _holds_weight(cells, sheet.rows[top]) and not _is_total(cells, columns, weights):
                weights.append(_weight(cells, columns))
        if not weights:
            raise InputError("there are no weights under its headings.")
    return tuple(weights)


def _heading(text: str) -> tuple[str, str]:
    """The column that a heading names, or "", and what follows the name: its unit."""
    words = " ".join(re.sub(r"[\W_]+", " ", text.lower().replace(".", "")).split())
    for key, pattern in _HEADINGS.items():
        if match := re.fullmatch(rf"(?:{pattern})(?: (?:in )?(\w+))?", words):
            unit = match[1] or ""
            bracketed = unit and re.search(rf"(?i)[(\[] ?{unit}", text)
            if not unit or bracketed or unit in _TONNES or unit_named(unit):
                return key, unit
    return "", ""


def _find_list(sheets: Sequence[Sheet], worksheet: str | None) -> tuple[Sheet, int]:
    """The sheet and the row of the headings."""
    names = ", ".join(repr(sheet.name) for sheet in sheets if sheet.name) or "none"
    if worksheet is not None:
        sheets = [sheet for sheet in sheets if sheet.name.casefold() == worksheet.casefold()]
        if not sheets:
            raise InputError(f"there is no worksheet {worksheet!r}. It has: {names}.")
    found = []
    for sheet in sheets:
        known = [{_heading(text)[0] for text in row[:100] if text} - {""} for row in sheet.rows[:100]]
        top = max(range(len(known)), key=lambda row: len(known[row]), default=None)
        if top is not None and len(known[top]) >= 3:
            found.append((sheet, top))
    if len(found) > 1:
        raise InputError(f'several of its sheets ({names}) list weights. Choose one with worksheet = "...".')
    if not found:
        raise InputError("it needs rows of weights under the headings name, mass, lcg, tcg and vcg.")
    return found[0]


def _columns(sheet: Sheet, top: int) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    units = _unit_row(sheet, top)
    for index, text in enumerate(sheet.rows[top]):
        cell, (key, unit) = Cell(sheet, top, index), _heading(text)
        for pattern, remedy in _REFUSED.items():
            values = (measure(row[index]) for row in sheet.rows[top + 1 :])
            neutral = (0, 1) if "qty" in pattern else (0,)
            if re.fullmatch(pattern, text.lower().strip(".")) and any(
                v and v.value not in neutral for v in values
            ):
                raise InputError(f"the column {cell.quoted}, at {cell}, cannot be used. {remedy}")
        if key in columns and key != "name":
            raise InputError(f"{cell} is a second heading for {key}. Keep one such column.")
        if key:  # of two for the name, the first is an item number
            columns[key] = _Column(index, _scale(key, unit or units[index], cell))
    unknown = [text for text in sheet.rows[top] if text and not _heading(text)[0]]
    doubtful = [text for text in unknown if re.search(r"(?i)^t[cg]{2}|transv|port|stbd|starb", text)]
    for key in (*_NEEDED, *["tcg"] * bool(doubtful), *("aft", "fore") * bool({"aft", "fore"} & set(columns))):
        if key not in columns:
            near = difflib.get_close_matches(key, unknown, n=1, cutoff=0)
            hint = f" If that is {near[0]!r}, rename it." if near else ""
            raise InputError(f"row {top + 1} has no heading {key!r}.{hint}")
    return columns


def _unit_row(sheet: Sheet, top: int) -> list[str]:
    """The units that stand in a row of their own under the headings, or blanks."""
    below = sheet.rows[top + 1] if top + 1 < len(sheet.rows) else []
    words = [text.lower().strip("()[] .-") for text in below]
    is_units = any(word in _TONNES for word in words) and not any(measure(text) for text in below)
    return words if is_units else [""] * len(sheet.rows[top])


def _scale(key: str, unit: str, cell: Cell) -> float:
    if not unit or key in ("name", "lightship"):
        return 1.0
    scale = _TONNES.get(unit) if key == "mass" else METRES_PER_UNIT.get(unit_named(unit))
    if scale is None:
        known = "t, kg, lb and LT" if key == "mass" else ", ".join(METRES_PER_UNIT)
        raise InputError(f"{cell} gives {key} in {unit!r}. The units are {known}.")
    return scale


def _require_plain_marks(sheet: Sheet, top: int, columns: dict[str, _Column]) -> None:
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
    is_units = cells["mass"].text.lower().strip("()[] .") in _TONNES and not any(map(measure, texts))
    return any(text.strip("-") for text in texts) and not is_units and sheet.rows[row] != headings


def _is_total(cells: dict[str, Cell], columns: dict[str, _Column], above: Sequence[Weight]) -> bool:
    name = cells["name"].text
    if not (_TOTAL.fullmatch(name) or _MAYBE_TOTAL.fullmatch(name)):
        return False
    mass = _number(cells, columns, "mass")
    sums = list(accumulate(weight.mass for weight in reversed(above)))[0 if _TOTAL.fullmatch(name) else 1 :]
    if any(math.isclose(mass, total, rel_tol=2e-3) for total in sums):
        return True
    if _TOTAL.fullmatch(name):
        raise InputError(
            f"{cells['name']} says {name!r}, but {cells['mass'].text} is not the sum of the rows above it. "
            "Correct or remove the row; if it is a weight of its own, rename it."
        )
    return False


def _number(cells: dict[str, Cell], columns: dict[str, _Column], key: str) -> float:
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


def _weight(cells: dict[str, Cell], columns: dict[str, _Column]) -> Weight:
    def number(key: str) -> float:
        return _number(cells, columns, key)

    given = {key for key, cell in cells.items() if cell.text.strip("-")}
    flag = cells["lightship"].text.lower() if "lightship" in given else ""
    if flag not in _FLAGS:
        raise InputError(f"{cells['lightship']} holds {cells['lightship'].quoted}. Write yes or no.")
    mass, x, y, z = number("mass"), number("lcg"), number("tcg") if "tcg" in given else 0.0, number("vcg")
    extent = (number("aft"), number("fore")) if given & {"aft", "fore"} else None
    hung_from = (x, y, number("hung_from")) if "hung_from" in given else None
    row = f"row {cells['name'].row + 1}"
    with within(row):
        name = cells["name"].text or row.capitalize()
        return Weight(name, mass, (x, y, z), x=extent, hung_from=hung_from, lightship=_FLAGS[flag])
