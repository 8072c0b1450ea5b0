"""Joins the blocks of a file into one table, as typed: a row for each station and a column for each line."""

from dataclasses import dataclass, field, replace

from ...limits import MAX_OFFSETS, MAX_STATIONS
from ..cells.sheet import Cell
from ..cells.values import Measure, is_spoilt, means_no_hull, measure, measures, why_unreadable
from ..log import Log, listed
from . import words
from .context import headings_of
from .headings import LINE_KINDS, UNDER_HEIGHTS, Heading, Label, heading, label
from .orientation import View


@dataclass(eq=False)
class Row:
    label: Label
    cell: Cell  # where the label stands
    position: Measure | None = None  # from a column of positions beside the labels
    title: str = ""
    position_cell: Cell | None = None


@dataclass(eq=False)
class Column:
    heading: Heading
    cell: Cell
    cells: dict[Row, Cell] = field(default_factory=dict)


@dataclass
class Typed:
    """A table before units and positions are settled."""

    rows: list[Row] = field(default_factory=list)
    columns: list[Column] = field(default_factory=list)
    label_heading: Heading = field(default_factory=Heading)
    position_heading: Heading = field(default_factory=Heading)

    def of_kind(self, kind: str) -> list[Column]:
        return [column for column in self.columns if column.heading.kind == kind]


def gather(views: list[View], log: Log) -> Typed:
    typed = Typed()
    rows: dict[object, Row] = {}
    columns: dict[object, Column] = {}
    for view in views:
        for labels, lines in _panels(view, headings_of(view, first=view is views[0])):
            own = _rows(view, labels, typed, rows, log)
            if len(own) * len(lines) > MAX_OFFSETS:
                raise log.error(
                    f"the table has {len(own) * len(lines):,} offsets; the limit is {MAX_OFFSETS:,}."
                )
            for index, said in _usable(view, lines, log):
                cell = view.cell(view.heads[-1] if view.heads else view.stations[0], index)
                line = (said.kind, said.quantity, said.name, said.value or said.design, said.sign)
                key = line if view.heads else index
                if key not in columns:
                    columns[key] = Column(said, cell)
                    typed.columns.append(columns[key])
                _fill(columns[key], view, index, own, cell, log)
    return typed


def _panels(view: View, said: dict[int, Heading]) -> list[tuple[dict[int, Heading], dict[int, Heading]]]:
    """(labels, lines) of tables that stand side by side, each with its own column of stations."""
    panels: list[tuple[dict[int, Heading], dict[int, Heading]]] = [({c: said[c] for c in view.labels}, {})]
    for column in view.lines:
        labels, lines = panels[-1]
        kind = said[column].kind
        if kind not in ("station", "position"):
            lines[column] = said[column]
        elif lines and any(h.kind == kind for h in labels.values()):
            panels.append(({column: said[column]}, {}))
        else:
            labels[column] = said[column]
    for _, lines in panels:  # numbers under `Heights` beside others that are not are buttocks
        if any(h.kind == "waterline" and h.role != UNDER_HEIGHTS for h in lines.values()):
            for column, h in lines.items():
                if h.role == UNDER_HEIGHTS:
                    lines[column] = replace(h, kind="buttock", quantity="height", role="")
    return [panel for panel in panels if panel[1]]


def _label_columns(view: View, labels: dict[int, Heading], typed: Typed) -> tuple[int | None, int | None]:
    """The columns that name the stations and that place them, which may be one. Their headings are noted."""
    texts = {c: [text for r in view.stations if (text := view.cell(r, c).text)] for c in labels}
    lengthwise = ("station", "position")
    titles = [c for c in labels if len(texts[c]) == 1 and heading(texts[c][0]).kind in lengthwise]
    filled = [c for c in labels if texts[c] and c not in titles]
    if titles and filled and labels[filled[-1]].kind not in lengthwise:  # `Stations` beside their numbers
        labels = labels | {filled[-1]: heading(texts[titles[0]][0])}
    positions = [c for c in filled if labels[c].kind == "position"]
    others = [c for c in filled if c not in positions]
    unheaded = not positions and len(others) > 1 and labels[others[-1]].kind == ""
    if unheaded and all(measure(view.cell(r, others[-1]).text) for r in view.stations):
        positions = [others.pop()]
    named = [c for c in others if labels[c].kind == "station"] or others or positions[:1]
    if named and not typed.rows:
        typed.label_heading = labels[named[-1]]
    if positions and not typed.position_heading.kind:
        typed.position_heading = replace(labels[positions[0]], kind="position")
    return named[-1] if named else None, positions[0] if positions else None


def _row(view: View, r: int, name: int | None, place: int | None, log: Log) -> Row | None:
    """The station in row `r` of the view, by the columns `name` and `place`; None if the row is blank."""
    title = "" if view.turned else view.block.titles.get(r, "")
    if name is None:
        return Row(Label(), view.cell(r, view.lines[0]), title=title)
    cell = view.cell(r, name)
    row = Row(label(cell.text), cell, title=title)
    if place is not None:
        at, apart = view.cell(r, place), name != place
        row.position = measure(at.text) or (None if apart else label(at.text).value)
        if row.position:
            row.position_cell = at
        elif apart and not row.label.text:
            row.label, row.cell = label(at.text), at
        elif apart and not means_no_hull(at.text):
            raise log.error(f"{at} holds {at.quoted}, {why_unreadable(at.text)}.")
    if is_spoilt(row.cell.text):
        why = why_unreadable(row.cell.text)
        raise log.error(f"{row.cell} should name a station but holds {row.cell.quoted}, {why}.")
    blank = not row.position and all(means_no_hull(view.cell(r, c).text) for c in (name, *view.lines))
    return None if blank else row


def _rows(
    view: View, labels: dict[int, Heading], typed: Typed, known: dict[object, Row], log: Log
) -> dict[int, Row]:
    """The row of the table for each row of the view. Those not yet `known` from other blocks are added."""
    name, place = _label_columns(view, labels, typed)
    rows: dict[int, Row] = {}
    seen: dict[object, Cell] = {}
    for number, r in enumerate(view.stations):
        if (row := _row(view, r, name, place, log)) is None:
            continue
        said, position = row.label, row.position
        key: object = number if name is None else said.value or said.mark or said.text.lower() or position
        if said.mark in ("stem", "stern", "derived") or key is None:
            key = row.cell
        if key in seen and position and position != known[key].position:
            key = (key, position)
        if key in seen:
            _check_repeat(view, seen[key], row.cell, log)
            continue
        seen[key] = row.cell
        rows[r] = known.setdefault(key, row)
        if rows[r] is row:
            typed.rows.append(row)
        elif position and not rows[r].position:
            rows[r].position, rows[r].position_cell = position, row.position_cell
        if len(typed.rows) > MAX_STATIONS:
            raise log.error(f"the table has over {MAX_STATIONS:,} stations, which is the limit.")
    return rows


def _check_repeat(view: View, first: Cell, second: Cell, log: Log) -> None:
    """Fore body and after body may both list the midship section; any other repeat is a mistake."""
    a, b = ((cell.column if view.turned else cell.row) for cell in (first, second))
    same = all(view.cell(a, c).text == view.cell(b, c).text for c in view.lines)
    if not (same and not view.turned and any(a < r <= b for r in view.block.titles)):
        raise log.error(
            f"station {second.text} is repeated: it is in {first} and in {second}. Delete or correct one; "
            "for a step in the hull, put the two a millimetre apart."
        )


def _usable(view: View, lines: dict[int, Heading], log: Log) -> list[tuple[int, Heading]]:
    """The columns that hold offsets. The others are reported."""
    usable, unknown = [], []
    kinds = [h.kind for h in lines.values()]
    neighbour = ""
    for at, (column, said) in enumerate(lines.items()):
        cells = [cell for r in view.stations if (cell := view.cell(r, column)).text]
        numbers = [cell for cell in cells if measures(cell.text)]
        if said.kind in ("waterline", "buttock"):
            neighbour = said.quantity
        if said.kind == "named" and not said.quantity:
            said = replace(said, quantity=f"after {neighbour}")
        if said.kind in LINE_KINDS and said.kind != "diagonal" and not (said.is_group and view.heads):
            if said.role != "other" or numbers:
                usable += [(column, part) for part in _parts(view, column, said)]
        elif said.kind in ("derived", "diagonal") or (cells and not numbers):
            log.fact(
                "ignored",
                f"{said.text or cells[0]}" + (" (diagonals are not used)" * (said.kind == "diagonal")),
            )
        elif numbers and not said.text and column - 1 in (*dict(usable), *view.labels) and view.heads:
            raise log.error(
                f"{numbers[0]} holds {numbers[0].quoted} but has no heading. Head it, or look for a stray "
                "separator or a decimal comma before it."
            )
        elif numbers and (
            is_spoilt(said.text) or ("waterline" in kinds[:at] and "waterline" in kinds[at : at + 2])
        ):
            head = view.cell(view.heads[-1], column)
            why = (
                why_unreadable(said.text)
                if is_spoilt(said.text)
                else "which is neither a height nor a known line"
            )
            raise log.error(f"the heading in {head} is {said.text!r}, {why}.")
        elif numbers:
            unknown.append(repr(said.text) if said.text else str(numbers[0]))
    if unknown and usable:
        log.warn(f"The numbers under {listed(unknown)} were left out: no line of that name is known.")
    return usable


def _parts(view: View, column: int, said: Heading) -> list[Heading]:
    """Under `HB/HAB` or `y/z` each cell holds both offsets of a named line."""
    text = words.plain(view.cell(view.heads[-1], column).text) if view.heads else ""
    breadth, height = words.BREADTH.search(text), words.HEIGHT.search(text)
    if said.kind != "named" or not breadth or not height or "/" not in text:
        return [said]
    order = ("breadth", "height") if breadth.start() < height.start() else ("height", "breadth")
    return [replace(said, quantity=quantity, part=part) for part, quantity in enumerate(order)]


def _fill(column: Column, view: View, index: int, rows: dict[int, Row], head: Cell, log: Log) -> None:
    sheet = view.block.sheet
    body = {view.cell(r, c)[1:] for r in rows for c in view.lines} if sheet.merged else set()
    repeated = False
    for r, row in rows.items():
        cell = view.cell(r, index)
        if (origin := sheet.merged.get(cell[1:])) in body:
            cell = Cell(sheet, *origin)
        earlier = column.cells.setdefault(row, cell)
        if means_no_hull(earlier.text):
            column.cells[row] = cell
        elif measures(earlier.text) != measures(cell.text) and not means_no_hull(cell.text):
            repeated = True
    if repeated:
        remedy = (
            "Name the one to read with --worksheet"
            if column.cell.sheet is not sheet
            else "Delete or correct one"
        )
        if column.heading.kind == "named" and column.cell.sheet is sheet:
            remedy = "Head one 'half-breadth' and the other 'height'"
        raise log.error(
            f"{column.heading.text!r} is repeated with other offsets: it is in {column.cell} and in {head}. "
            f"{remedy}."
        )
