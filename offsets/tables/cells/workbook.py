"""Workbooks to cells: xlsx by openpyxl, which shows formulas and errors; xls and ods by calamine."""

import io
import re
import struct
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import redirect_stdout
from typing import Any
from xml.etree import ElementTree

from ...errors import InputError
from ...limits import MAX_CELLS, MAX_TABLE_BYTES
from .sheet import Sheet, check_size, make_sheet

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, NotImplementedError, RuntimeError, SyntaxError)
_MALFORMED = (KeyError, IndexError, TypeError, ValueError, AttributeError)  # what openpyxl lets through
# BIFF8 records: the BOF of a worksheet; a BOOLERR, or a FORMULA whose result is an error, with its
# row and column.
_XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06\x10\x00")
_XLS_ERROR = re.compile(rb"(?s)\x05\x02\x08\x00(.{4})...\x01|\x06\x00..(.{4})..\x02.{5}\xff\xff")
_Range = tuple[tuple[int, int], tuple[int, int]]


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(data: bytes, path: str) -> tuple[str, list[Sheet]]:
    """The kind of workbook, and its sheets that hold anything."""
    if len(data) > MAX_TABLE_BYTES:
        raise InputError(f"{path} has {len(data):,} bytes; the limit for a workbook is {MAX_TABLE_BYTES:,}.")
    try:
        kind = _kind_of_archive(data, path) if data.startswith(_ZIP) else "xls"
        sheets = _xlsx(data, path) if kind == "xlsx" else _calamine(data, path)
    except InputError:
        raise
    except (*_DAMAGE, *_MALFORMED) as error:
        raise _damaged(path, error) from None
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise InputError(f"{path} is empty: none of its sheets holds anything.")
    for sheet in sheets:
        sheet.one_of_many = len(sheets) > 1
        _lift_comments(sheet)
    return kind, sheets


def _damaged(path: str, error: Exception) -> InputError:
    return InputError(
        f"{path} cannot be opened as a workbook ({error}). It is truncated, damaged or locked with a "
        "password; save it again as xlsx or CSV."
    )


def _kind_of_archive(data: bytes, path: str) -> str:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.infolist() if "media/" not in part.filename]
        size = sum(part.file_size for part in parts)
        if size > MAX_TABLE_BYTES:
            raise InputError(
                f"{path} unpacks to {size:,} bytes; the limit is {MAX_TABLE_BYTES:,}. "
                "Copy the offsets to a workbook of their own."
            )
        for part in parts:  # a part larger than it declares fails its checksum here, at the declared size
            with archive.open(part) as stream:
                if b"<!ENTITY" in stream.read(part.file_size + 1):
                    raise InputError(f"{path} defines XML entities, as no spreadsheet does. Save it again.")
        names = archive.namelist()
        if "content.xml" in names:
            _check_repeats(archive.read("content.xml"), path)
            return "ods"
        if "xl/workbook.bin" in names:
            raise InputError(f"{path} is a binary workbook (xlsb). Save it as xlsx or CSV.")
        if not any(name.startswith("xl/") for name in names):
            raise InputError(
                f"{path} is a zip archive but not a workbook. Unpack it and give the table itself."
            )
    return "xlsx"


def _check_repeats(content: bytes, path: str) -> None:
    """In ods one element may stand for a million rows."""
    table = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    row = column = width = 0
    filled = False
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag in (f"{table}table-cell", f"{table}covered-table-cell"):
            column += int(element.get(f"{table}number-columns-repeated", 1))
            if len(element) or any(key.endswith("value-type") for key in element.attrib):
                width, filled = max(width, column), True
        elif element.tag == f"{table}table-row":
            row += int(element.get(f"{table}number-rows-repeated", 1))
            check_size(row * filled, width, path)
            column, filled = 0, False
            element.clear()
        elif element.tag == f"{table}table":
            row = width = 0


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.13g}"
    return "" if value is None else str(value)


def _xlsx(data: bytes, path: str) -> list[Sheet]:
    from openpyxl import load_workbook
    from openpyxl.utils import range_boundaries

    sheets = []
    # openpyxl prints some of its complaints before it raises them.
    with (
        warnings.catch_warnings(),
        redirect_stdout(io.StringIO()),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
    ):
        warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
        for page in load_workbook(
            io.BytesIO(data), read_only=True, data_only=True, keep_links=False
        ).worksheets:
            where = f"{path}, sheet {page.title!r},"
            source = archive.read(page._worksheet_path)
            if source.count(b"</c>") > MAX_CELLS:
                raise InputError(f"{where} has more cells than the limit of {MAX_CELLS:,}.")
            rows = _page_rows(page, where)
            if re.search(rb"(?:</f>|<f\b[^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>", source):
                formulas = load_workbook(io.BytesIO(data), read_only=True, keep_links=False)[page.title]
                rows = _with_unsaved_formulas(rows, _page_rows(formulas, where), source)
            sheet = make_sheet(rows, where, page.title)
            spans = re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', source)
            bounds = (range_boundaries(span.decode()) for span in spans)
            _merge(sheet, (((top - 1, left - 1), (foot - 1, right - 1)) for left, top, right, foot in bounds))
            sheets.append(sheet)
    return sheets


def _page_rows(page: Any, where: str) -> list[list[str]]:
    page.reset_dimensions()  # the declared size is often the whole sheet
    rows: list[list[str]] = []
    width = seen = 0
    for number, values in enumerate(page.iter_rows(values_only=True), 1):
        seen += len(values)
        if seen > 20 * MAX_CELLS or number > MAX_CELLS:
            raise InputError(f"{where} has formatted cells far past the limit of {MAX_CELLS:,}. Clear them.")
        if values.count(None) < len(values):
            row = [_text(value) for value in values]
            while row and not row[-1]:
                row.pop()
            width = max(width, len(row))
            check_size(number, width, where)
            rows += [[] for _ in range(number - 1 - len(rows))] + [row]
    return rows


def _with_unsaved_formulas(
    values: list[list[str]], formulas: list[list[str]], source: bytes
) -> list[list[str]]:
    """Formulas stand in for the values that were never saved. One that gave "" was saved."""
    from openpyxl.utils import coordinate_to_tuple

    texts = (re.search(rb'\br="(\w+)"', tag) for tag in re.findall(rb'<c [^>]*\bt="str"[^>]*>', source))
    saved = {coordinate_to_tuple(match[1].decode()) for match in texts if match}
    for r, row in enumerate(formulas):
        for c, formula in enumerate(row):
            value = values[r][c] if r < len(values) and c < len(values[r]) else ""
            row[c] = value if value or (r + 1, c + 1) in saved else formula
    return formulas


def _calamine(data: bytes, path: str) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook

    sheets = []
    errors = _error_cells(data)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in book.sheet_names:
            page, where = book.get_sheet_by_name(name), f"{path}, sheet {name!r},"
            if page.end is None:
                next(errors, [])
                continue
            check_size(page.end[0] + 1, page.end[1] + 1, where)
            rows = [[_text(value) for value in row] for row in page.to_python(skip_empty_area=False)]
            for row, column in next(errors, []):
                if row < len(rows) and column < len(rows[row]):
                    rows[row][column] = rows[row][column] or "#ERROR!"
            sheets.append(make_sheet(rows, where, name))
            _merge(sheets[-1], page.merged_cell_ranges or ())
    except CalamineError as error:
        raise _damaged(path, error) from None
    except BaseException as error:  # a panic in calamine's Rust is no Exception, and its class has no module
        if type(error).__name__ != "PanicException":
            raise
        raise _damaged(path, ValueError("its records do not add up")) from None
    return sheets


def _error_cells(data: bytes) -> Iterator[list[tuple[int, int]]]:
    """For each sheet of an xls, the cells that hold an error. calamine gives them as empty: no hull."""
    for records in _XLS_SHEET.split(data)[1:] if data.startswith(_COMPOUND_FILE) else ():
        yield [struct.unpack("<HH", typed or computed) for typed, computed in _XLS_ERROR.findall(records)]


def _merge(sheet: Sheet, ranges: Iterable[_Range]) -> None:
    room = MAX_CELLS
    for (top, left), (foot, right) in ranges:
        for row in range(top, min(foot + 1, len(sheet.rows))):
            columns = range(left, min(right + 1, len(sheet.rows[row])))
            sheet.merged.update({(row, column): (top, left) for column in columns})
            if (room := room - len(columns) - 1) < 0:
                return


def _lift_comments(sheet: Sheet) -> None:
    """`# key: value` may stand in the first cell of a row, as in a CSV file opened and saved."""
    for number, row in enumerate(sheet.rows):
        if re.match(r"#\s+\S|#[^:=]+[:=]", row[0]):
            first, *rest = (text for text in row if text)
            joint = " " if first.endswith((":", "=")) else ","
            sheet.comments.append((number, (first + joint + ",".join(rest)).strip("#, ")))
            row[:] = [""] * len(row)
