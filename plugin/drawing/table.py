"""Ruled tables, continued in further blocks and on further sheets when they do not fit."""

from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from ...hydrostatics.results import Result, columns_of, printed, printed_column, summary_of
from .figure import Figure
from .items import Box
from .lettering import HEADING, NORMAL, PITCH, SMALL, SUBHEADING, fitted, text_width, wrap
from .pens import BLACK, PALE_GREY, RED, Pen
from .sheet import Sheet

_EDGE, _RULE = Pen(0.35, layer="TABLES"), Pen(0.13, "#707070", layer="TABLES")
_GAP, _TITLE = 6.0, 6.0
_PAD = 0.6  # in sizes of the lettering


@dataclass(frozen=True)
class Table:
    """Rows of text, the first `headers` of which head it. Numbers stand to the right and words to the left.

    `strong` and `failed` index the rows, after the headers, that are in bold and in bold red.
    The first `keys` columns are repeated wherever a wide table is continued.
    """

    rows: Sequence[Sequence[str]]
    headers: int = 1
    title: str = ""
    strong: Sequence[int] = ()
    failed: Sequence[int] = ()
    keys: int = 1
    size: float = NORMAL
    widest: float = 80.0  # a longer cell is wrapped
    leading: float = 0.0  # mm more for each row

    @classmethod
    def of_columns(cls, columns: Iterable[Sequence[str]], title: str = "", **style: Any) -> "Table":
        """From columns that each begin with a label and a unit, as those of `printed_column` do."""
        return cls(list(zip(*columns, strict=True)), 2, title, **style)

    @classmethod
    def of(cls, result: Result, title: str = "", **style: Any) -> "Table":
        """A result's rows, under their labels and units."""
        if rows := printed(result)[1]:
            return cls(rows, 2, title, **style)
        # A single wide row, which `printed` stands on end.
        return cls.of_columns((printed_column(*column) for column in columns_of(result)), title, **style)

    @classmethod
    def summary(
        cls, result: Result, title: str = "", *, without: Container[str] = (), **style: Any
    ) -> "Table":
        """A result's summary, `without` the quantities of those keys: label, value, unit."""
        rows = [
            [quantity.label, quantity.text(value), quantity.printed_unit]
            for quantity, value in summary_of(result)
            if quantity.key not in without
        ]
        return cls(rows, 0, title, **style)

    def _bold(self, row: int) -> bool:
        return row == 0 < self.headers or row - self.headers in (*self.strong, *self.failed)

    @cached_property
    def _cells(self) -> list[list[list[str]]]:
        return [
            [wrap(cell, self.widest, self.size, self._bold(index)) for cell in row]
            for index, row in enumerate(self.rows)
        ]

    @cached_property
    def _widths(self) -> list[float]:
        widths = [
            [max(text_width(line, self.size, self._bold(index)) for line in cell) for cell in row]
            for index, row in enumerate(self._cells)
        ]
        return [max(column) + 2 * _PAD * self.size for column in zip(*widths, strict=True)]

    @cached_property
    def _heights(self) -> list[float]:
        return [(max(map(len, row)) * PITCH + 0.4) * self.size + self.leading for row in self._cells]

    @property
    def width(self) -> float:
        return sum(self._widths)

    @property
    def height(self) -> float:
        return sum(self._heights) + _TITLE * bool(self.title)

    def fits(self, box: Box) -> bool:
        return self.width <= box.width and self.height <= box.height

    def part(self, rows: Sequence[int], columns: Sequence[int] | None = None) -> "Table":
        """Those of the `rows` after the headers, under the same title and headers."""
        kept = [*self.rows[: self.headers], *(self.rows[self.headers + row] for row in rows)]
        return replace(
            self,
            rows=kept if columns is None else [[row[column] for column in columns] for row in kept],
            strong=[index for index, row in enumerate(rows) if row in self.strong],
            failed=[index for index, row in enumerate(rows) if row in self.failed],
        )

    def shrunk(self, box: Box, least: float = 1.5) -> "Table":
        """In lettering small enough to fit `box` in one piece, but no smaller than `least`."""
        table = self
        while not table.fits(box) and table.size > least:
            size = max(table.size * 0.95, least)
            table = replace(table, size=size, widest=min(table.widest, 0.5 * box.width))
        return table

    def filling(self, box: Box) -> "Table":
        """In lettering as large as fits `box`, up to that of a heading, and with its rows spread down it."""
        table = self.shrunk(replace(box, top=float("inf")), SMALL - 0.1)
        while table.size < HEADING:
            larger = replace(table, size=1.02 * table.size)
            if not larger.fits(box):
                break
            table = larger
        spare = (box.height - table.height - 0.01) / max(len(self.rows), 1)
        fits = table.width <= box.width and spare > 0
        return replace(table, leading=table.leading + min(spare, 2 * table.size)) if fits else self

    def pieces(self, width: float, height: float) -> list["Table"]:
        """The table cut into blocks that each fit `width` by `height`, with headers and keys repeated."""
        head = sum(self._heights[: self.headers]) + _TITLE * bool(self.title)
        return [
            self.part([row - self.headers for row in down], [*range(self.keys), *across])
            for across in _runs(self._widths, self.keys, width - sum(self._widths[: self.keys]))
            for down in _runs(self._heights, self.headers, height - head)
        ]

    def draw(self, figure: Figure, box: Box, *, stretch: bool = True) -> Box:
        """Draw from the top left of `box`, shrunk if need be, and as wide as it if `stretch`.

        Returns what is left of the box below. A table that may be long belongs in `table_sheets`.
        """
        if not self.rows:
            return box
        table = self.shrunk(box, 1.0)
        spare = max(box.width - table.width, 0) / len(table._widths) if stretch else 0.0
        edges = [box.left]
        for width in table._widths:
            edges.append(edges[-1] + width + spare)
        top = box.top - _TITLE * bool(self.title)
        (title,), size = fitted(self.title, edges[-1] - box.left, 0, SUBHEADING, True)
        figure.text(box.left, top + 2.2, title, size=size, bold=True)
        bottom = table._draw_rows(figure, edges, top, spare)
        for edge in edges[1:-1]:
            figure.line([(edge, top), (edge, bottom)], _RULE)
        figure.rectangle(Box(box.left, bottom, edges[-1], top), _EDGE)
        return replace(box, top=bottom - _GAP)

    def _draw_rows(self, figure: Figure, edges: list[float], top: float, spare: float) -> float:
        body = self.rows[self.headers :]
        words = [_are_words(column) for column in zip(*body, strict=True)] or [False] * len(self._widths)
        indent = _PAD * self.size
        pad = indent + min(spare / 2, 3.0)
        for index, (row, height) in enumerate(zip(self._cells, self._heights, strict=True)):
            count = index - self.headers
            if count < 0 or count in self.strong:
                figure.fill(Box(edges[0], top - height, edges[-1], top), PALE_GREY, layer="TABLES")
            if index and count >= 0:
                figure.line([(edges[0], top), (edges[-1], top)], _RULE if count else _EDGE)
            for column, cell in enumerate(row):
                for number, line in enumerate(cell):
                    figure.text(
                        edges[column] + indent if words[column] else edges[column + 1] - pad,
                        top - (1.5 + number * PITCH) * self.size - self.leading / 2,
                        line,
                        size=self.size,
                        align="left" if words[column] else "right",
                        bold=self._bold(index),
                        colour=RED if count in self.failed else BLACK,
                        layer="TABLES",
                        clears=False,
                    )
            top -= height
        return top


def _are_words(cells: Sequence[str]) -> bool:
    """Whether most of the cells that hold anything hold a letter."""
    filled = [cell for cell in cells if cell not in ("", "-")]
    return 2 * sum(any(map(str.isalpha, cell)) for cell in filled) > len(filled)


def _runs(sizes: Sequence[float], first: int, room: float) -> list[list[int]]:
    """The indices from `first` on, in the fewest runs whose sizes fit `room`, of about equal length."""

    def cut(limit: float) -> list[list[int]]:
        runs: list[list[int]] = [[]]
        used = 0.0
        for index in range(first, len(sizes)):
            if runs[-1] and used + sizes[index] > limit:
                runs.append([])
                used = 0.0
            runs[-1].append(index)
            used += sizes[index]
        return runs

    fewest = cut(room)
    even = cut(min(room, sum(sizes[first:]) / len(fewest) + max(sizes, default=0)))
    return even if len(even) == len(fewest) else fewest


def table_sheets(new_sheet: Callable[[], Sheet], tables: Iterable[Table]) -> list[Sheet]:
    """As many sheets from `new_sheet` as `tables` need, which may be none.

    Blocks run down the sheet, and then across it.
    """
    tables = [table for table in tables if table.rows]
    if not tables:
        return []
    sheets = [new_sheet()]
    area = free = sheets[0].area
    reach = area.left
    for table in tables:
        smaller = table.shrunk(replace(area, top=float("inf")), SMALL - 0.1)
        for piece in (smaller if smaller.width <= area.width else table).pieces(area.width, area.height):
            if piece.height > free.height:
                free = replace(area, left=reach + _GAP)
            if piece.width > free.width and reach > area.left:
                sheets.append(new_sheet())
                free, reach = area, area.left
            width = free.width if piece.width > 0.6 * free.width else 1.15 * piece.width
            below = piece.draw(sheets[-1], replace(free, right=free.left + width))
            free, reach = replace(free, top=below.top), max(reach, free.left + width)
    return sheets
