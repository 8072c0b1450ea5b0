"""The headings of a weight list: which column is which, in what unit, and which cannot be passed over."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ....offsets.errors import InputError
from ....offsets.options import METRES_PER_UNIT
from ....offsets.tables.cells.sheet import Cell, Sheet
from ....offsets.tables.cells.values import measure, unit_named
from .sheets import TONNES, notes_above, units_above

_HEADINGS = {
    "name": "name|item|item name|description|designation",
    "mass": "mass|weight|wt|total (?:mass|weight)",
    "lcg": "[lx]cg|xg?",
    "tcg": "[ty]cg|yg?",
    "vcg": "[vz]cg|kg|zg?",
    "aft": "(?:x )?(?:aft|from|start|min)(?: end| limit)?",
    "fore": "(?:x )?(?:fore|fwd|forward|to|end|max)(?: end| limit)?",
    "hung_from": "hung from(?: z)?",
    "lightship": "lightship",
}
_NEEDED = ("name", "mass", "lcg", "vcg")
_COUNT = re.compile(r"qty|quantity|count|pcs|pieces|(?:no|nr|nos|number)? ?off|(?:no|nr|number) of .*|units?")
_NUMBER = re.compile(r"n|nos?|nr|num|number")  # a count, unless it numbers the items
_SURFACE = re.compile(r"fs[mc]\b.*|f ?s mom.*|free surface.*")
_SIDE_HEADING = re.compile(r"side|p ?(?:c )?s|port (?:stbd|starboard)")
_SIDE = re.compile(r"(?i)p|s|ps|sb|port|stbd?\.?|starboard")
_ACROSS = re.compile(
    r"(?i)^t[cg]{2}|transv|athwart|port|stbd|starb|off[ -]?cent|cent(?:re|er) ?line|\bc\.?l\b"
)
_OTHER_AXES = re.compile(
    r"(?:positive|\+ ?(?:ve)?) ?(?:is |to |= ?)*(?:starboard|stbd?|aft|down)"
    r"|(?:starboard|stbd|aft)(?: is)? ?(?:positive|\+)"
    r"|(?:from|about|of) (?:the )?(?:a?mid-?ships?|f\.?p\b|fore perp|forward perp|bow|stem)"
)
_OF_POSITIONS = re.compile(
    r"\b(?:[ltv]cgs?|[xyz]|positions?|cent(?:re|er)s|distances|levers|arms|measured)\b"
)
_OUR_AXES = "Positions are in the hull's own axes: LCG forward, TCG to port and VCG up from the baseline."


@dataclass(frozen=True)
class Column:
    index: int
    scale: float  # to tonnes or metres


def find_list(sheets: Sequence[Sheet], worksheet: str | None) -> tuple[Sheet, int]:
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


def _words(text: str) -> str:
    return " ".join(re.sub(r"[\W_]+", " ", text.lower().replace(".", "")).split())


def _heading(text: str) -> tuple[str, str]:
    """The column that a heading names, or "", and what follows the name: its unit."""
    words = _words(text)
    for key, pattern in _HEADINGS.items():
        if match := re.fullmatch(rf"(?:{pattern})(?: (?:in )?(\w+))?", words):
            unit = match[1] or ""
            bracketed = unit and re.search(rf"(?i)[(\[] ?{unit}", text)
            if not unit or bracketed or unit in TONNES or unit_named(unit):
                return key, unit
    return "", ""


def columns_of(sheet: Sheet, top: int) -> dict[str, Column]:
    """The columns under the headings in row `top`, by key."""
    for row, note in notes_above(sheet, top):
        if (found := _OTHER_AXES.search(note)) and _OF_POSITIONS.search(note):
            raise InputError(
                f"row {row + 1} says {found[0]!r}. {_OUR_AXES} Convert them, and remove the note."
            )
    columns: dict[str, Column] = {}
    units, (mass_unit, length_unit) = _unit_row(sheet, top), units_above(sheet, top)
    for index, text in enumerate(sheet.rows[top]):
        cell, (key, unit) = Cell(sheet, top, index), _heading(text)
        if key in columns and key != "name":
            raise InputError(f"{cell} is a second heading for {key}. Keep one such column.")
        if key:  # of two for the name, the first is an item number
            unit = unit or units[index] or (mass_unit if key == "mass" else length_unit)
            columns[key] = Column(index, _scale(key, unit, cell))
    _require_headings(sheet, top, columns)
    for index, text in enumerate(sheet.rows[top]):
        cell = Cell(sheet, top, index)
        if not _heading(text)[0] and (remedy := _bears_on_result(cell, columns)):
            raise InputError(f"the column {cell.quoted}, at {cell}, cannot be used. {remedy}")
    return columns


def _require_headings(sheet: Sheet, top: int, columns: dict[str, Column]) -> None:
    unknown = [text for text in sheet.rows[top] if text and not _heading(text)[0]]
    across = [text for text in unknown if _ACROSS.search(text)]
    needed = [
        *_NEEDED,
        *(["tcg"] if across else []),
        *(["aft", "fore"] if {"aft", "fore"} & set(columns) else []),
    ]
    for key in needed:
        if key not in columns:
            near = across if key == "tcg" else difflib.get_close_matches(key, unknown, n=1, cutoff=0)
            hint = f" If that is {near[0]!r}, rename it." if near else ""
            axes = f" {_OUR_AXES}" if near and key in ("lcg", "tcg", "vcg") else ""
            raise InputError(f"row {top + 1} has no heading {key!r}.{hint}{axes}")


def _bears_on_result(heading: Cell, columns: dict[str, Column]) -> str:
    """The remedy, if a column that is none of ours would change the answer; "" for one of mere remarks."""
    sheet, top, index = heading
    words, mass = _words(heading.text), columns["mass"]
    rows = [row for row in sheet.rows[top + 1 :] if measure(row[mass.index]) and row[index]]
    values = [found.value for row in rows if (found := measure(row[index]))]
    if _SURFACE.fullmatch(words) and any(values):
        return "List slack tanks as liquids in the ship file."
    numbering = len(values) > 1 and all(first < second for first, second in pairwise(values))
    counts = _COUNT.fullmatch(words) or (_NUMBER.fullmatch(words) and not numbering)
    whole = _words(sheet.rows[top][mass.index]).startswith("total")
    if counts and not whole and set(values) - {0, 1}:
        return "Give each row's whole mass, and remove the column."
    if "unit" in words and any(TONNES.get(row[index].lower(), mass.scale) != mass.scale for row in rows):
        return (
            "Give all masses in one unit, put that in their heading, as in Mass (kg), and remove the column."
        )
    sided = [row for row in rows if _SIDE_HEADING.fullmatch(words) and _SIDE.fullmatch(row[index])]
    if any(_is_on_other_side(row, index, columns) for row in sided):
        return "Give the side by the sign of TCG, which is positive to port, and remove the column."
    return ""


def _is_on_other_side(row: list[str], index: int, columns: dict[str, Column]) -> bool:
    """Whether the row's TCG fails to put it on the side that its cell at `index` names."""
    tcg = measure(row[columns["tcg"].index]) if "tcg" in columns else None
    return tcg is None or (tcg.value < 0 if row[index][0] in "pP" else tcg.value > 0)


def _unit_row(sheet: Sheet, top: int) -> list[str]:
    """The units that stand in a row of their own under the headings, or blanks."""
    below = sheet.rows[top + 1] if top + 1 < len(sheet.rows) else []
    words = [text.lower().strip("()[] .-") for text in below]
    is_units = any(word in TONNES for word in words) and not any(measure(text) for text in below)
    return words if is_units else [""] * len(sheet.rows[top])


def _scale(key: str, unit: str, cell: Cell) -> float:
    if not unit or key in ("name", "lightship"):
        return 1.0
    scale = TONNES.get(unit) if key == "mass" else METRES_PER_UNIT.get(unit_named(unit))
    if scale is None:
        known = "t, kg, lb and LT" if key == "mass" else ", ".join(METRES_PER_UNIT)
        raise InputError(f"{cell} gives {key} in {unit!r}. The units are {known}.")
    return scale
