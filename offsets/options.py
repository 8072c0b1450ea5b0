"""How to read a hull file. Python, the command line, ship files and `# key: value` lines all use these."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from .errors import InputError, nearest
from .lists import parse_list

METRES_PER_UNIT = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254}


def _option(kind: str, text: str, *, default: Any = None, opposite: str = "") -> Any:
    """`kind` is text, length (above zero), position, list or flag; `opposite` is a flag's negation."""
    return field(default=default, metadata={"kind": kind, "help": text, "opposite": opposite})


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What the user says about a file. Lengths are in metres, whatever the file's unit."""

    name: str | None = _option("text", "The ship's name, for titles.")
    unit: str | None = _option("text", "Unit of the file's lengths: m, mm, cm, ft or in.")
    lpp: float | None = _option("length", "Length between perpendiculars, m.")
    beam: float | None = _option("length", "Moulded breadth, m; scales a non-dimensional table.")
    design_draft: float | None = _option("position", "Design draft, m.")
    aft_perpendicular: float | None = _option("position", "x of the aft perpendicular, m.")
    stations: tuple[float, ...] | None = _option("list", "x of each station in the file's order, m.")
    waterlines: tuple[float, ...] | None = _option("list", "z of each waterline in the file's order, m.")
    station_spacing: float | None = _option("length", "Distance from one station number to the next, m.")
    waterline_spacing: float | None = _option("length", "Distance from one waterline number to the next, m.")
    buttock_spacing: float | None = _option("length", "Distance from one buttock number to the next, m.")
    heights_down_from: float | None = _option(
        "position", "The table's heights are measured down from a line this far above the baseline, m."
    )
    deck_height: float | None = _option(
        "position", "Height of a level deck, m, where a table gives only its half-breadths."
    )
    stations_in_rows: bool | None = _option(
        "flag", "Which way a table lies, where it does not show.", opposite="stations_in_columns"
    )
    worksheet: str | None = _option("text", "The sheet of a workbook that holds the offsets.")
    bow_first: bool | None = _option("flag", "Which end the stations count from.", opposite="stern_first")
    ruled: bool = _option("flag", "Join the offsets with straight lines.", default=False)
    repair: bool = _option(
        "flag", "Mend typos in a table and faults in a mesh, and list them.", default=False
    )
    as_typed: bool = _option("flag", "Keep what looks like a typo in a table, and go on.", default=False)
    input_format: str | None = _option("text", "The file's format, where its content does not tell.")

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> "ReadOptions":
        """Checked options from keywords; None means not given."""
        kinds = {option.name: option.metadata["kind"] for option in fields(cls)}
        values = {}
        for key, value in given.items():
            if key not in kinds:
                raise InputError(f"There is no reading option {key!r}. Did you mean {nearest(key, kinds)!r}?")
            if value is not None:
                values[key] = _checked(key, kinds[key], value)
        if values.get("unit", "m") not in METRES_PER_UNIT:
            raise InputError(f"unit must be one of {', '.join(METRES_PER_UNIT)}, not {values['unit']!r}.")
        return cls(**values)


def _checked(key: str, kind: str, value: Any) -> Any:
    if kind == "text":
        return str(value)
    if kind == "flag":
        if value not in (True, False):
            raise InputError(f"{key} must be true or false, not {value!r}.")
        return bool(value)
    if kind == "list":
        if isinstance(value, str):
            return parse_list(value, key)
        from .arrays import numbers

        return tuple(numbers(value, key).tolist())
    try:
        length = float(value)
    except (TypeError, ValueError, OverflowError):
        length = math.nan
    if not math.isfinite(length) or (kind == "length" and length <= 0):
        wanted = "a length above zero" if kind == "length" else "a number"
        raise InputError(f"{key} must be {wanted}, in metres, not {value!r}.")
    return length
