"""What the readers of weight lists and of wind panels share."""

from pathlib import Path

from ...offsets.errors import InputError
from ...offsets.options import METRES_PER_UNIT
from ...offsets.tables.cells.delimited import split_text
from ...offsets.tables.cells.sheet import Cell, Sheet
from ...offsets.tables.cells.values import is_eighths
from ...offsets.tables.cells.workbook import is_workbook, read_workbook
from ...offsets.text import decode
from .documents import read_bytes


def read_sheets(path: Path) -> list[Sheet]:
    """The sheets of a workbook, or a text table as one sheet."""
    data, where = read_bytes(path), str(path)
    return read_workbook(data, where)[1] if is_workbook(data) else [split_text(decode(data, where), where)]


def require_no_eighths(cell: Cell, scale: float) -> None:
    """Outside a column of feet, 1.2.3 is a slip and 1-2-3 a date, not feet, inches and eighths."""
    if is_eighths(cell.text) and scale != METRES_PER_UNIT["ft"]:
        raise InputError(
            f"{cell} holds {cell.quoted}, which is not a number. If it is feet, inches and eighths, put (ft) "
            "in the column's heading."
        )
