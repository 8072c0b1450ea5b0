"""Blocks of section points: a heading such as `x,count,name` or `Station 3, x = 12.5`, then `y,z` lines."""

import re
from dataclasses import dataclass, field

import numpy as np

from ..errors import InputError
from ..limits import MAX_OFFSETS, MAX_STATIONS
from ..model import Offsets, Particulars
from ..options import ReadOptions
from ..tables.log import Log
from .shared.lines import Lines, leading_numbers
from .shared.sections import Section, body_of, placed, unit_of

DESCRIPTION = "blocks of section points"
OPTIONS = ("unit", "ruled", "bow_first", "stations")

_STATED_X = re.compile(r"\bx\s*[=:]\s*(\S+)", re.I)
_FLAGGED = re.compile(r"^( *[-+.\d]+[ \t,;]+[-+.\d]+)[ \t,;]+[01][ \t]*$", re.M)
_COUNT = re.compile(r"^[ \t]*\d+[ \t]*$", re.M)


@dataclass
class _Block:
    line: int
    heading: list[str] = field(default_factory=list)  # its lines
    points: list[list[float]] = field(default_factory=list)


def recognises(text: str) -> bool:
    """Whether most lines are a pair of numbers, in runs under headings."""
    lines = Lines(_unflagged(text[:200_000]), comment="#")
    rows = [line for line in lines.lines if lines.words(line)]
    pairs = [_is_point(lines, line) for line in rows]
    if len(rows) < 6 or np.mean(pairs) < 0.5 or any(re.match(r"\s*[,;]", line) for line in rows):
        return False
    if any(len(leading_numbers(lines.words(line))) > 4 for line in rows):
        return False
    blocks = _headed(lines) if _has_headings(pairs) else []
    if blocks:
        # A list of x y z that leaves out a repeated x has three numbers and no count in its "headings".
        heads = [leading_numbers(lines.words(block.heading[-1])) for block in blocks if block.heading]
        return _count_column(lines, blocks) is not None or all(len(head) < 3 for head in heads)
    first = pairs.index(True)
    head = leading_numbers(lines.words(rows[first]))
    if not 2 <= head[1] < len(rows) - first - 2 or head[1] % 1:
        return False
    following = leading_numbers(lines.words(rows[first + int(head[1]) + 1]))
    return len(following) == 2 and following[0] != head[0] and following[1] % 1 == 0 and following[1] > 0


def read(text: str, options: ReadOptions) -> Offsets:
    log = Log("")
    scale = unit_of(options, "m", "assumed; --unit changes it", log)
    if text.count("\n") > MAX_OFFSETS + 10 * MAX_STATIONS:
        raise InputError(f"The file has more than {MAX_OFFSETS:,} offsets, which is the limit.")
    lines = Lines(_unflagged(text), comment="#")
    if _has_headings([_is_point(lines, line) for line in lines.lines if lines.words(line)]):
        found = _under_headings(lines, options)
    else:
        found = _counted(lines)
    given = [Section(s.x * scale, (s.runs[0] * scale,), s.line, s.label) for s in found]
    body = body_of(placed(given, options, log), scale, options, log)
    return Offsets((body,), Particulars(), log.reading(DESCRIPTION))


def _unflagged(text: str) -> str:
    """Without the 0 or 1 after each point, as PIAS writes it under a count on a line of its own."""
    plain, flags = _FLAGGED.subn(r"\1", text)
    return plain if flags > text.count("\n") / 2 and len(_COUNT.findall(text)) > 1 else text


def _is_point(lines: Lines, line: str) -> bool:
    words = lines.words(line)
    return len(words) == len(leading_numbers(words)) == 2


def _has_headings(pairs: list[bool]) -> bool:
    """Whether lines that are not pairs part the pairs into two runs or more."""
    return sum(now and not before for before, now in zip([False, *pairs], pairs, strict=False)) > 1


def _headed(lines: Lines) -> list[_Block]:
    blocks: list[_Block] = []
    for number, line in enumerate(lines.lines, 1):
        if not lines.words(line):
            continue
        point = _is_point(lines, line)
        if not blocks or (blocks[-1].points and not point):
            blocks.append(_Block(number))
        if point:
            blocks[-1].points.append(leading_numbers(lines.words(line)))
        else:
            blocks[-1].heading.append(line.strip())
    if len(blocks) > 1:  # whatever stands above the first heading is a title
        size = len(blocks[1].heading)
        blocks[0].line += max(len(blocks[0].heading) - size, 0)
        blocks[0].heading = blocks[0].heading[-size:]
    return blocks


def _figures(lines: Lines, block: _Block) -> list[float]:
    """The numbers that begin the lines of a block's heading."""
    return [value for line in block.heading for value in leading_numbers(lines.words(line))]


def _count_column(lines: Lines, blocks: list[_Block]) -> int | None:
    """Which number of the headings counts the points, if one does in most blocks."""
    figures = [_figures(lines, block) for block in blocks]
    for column in (1, 2, 0):
        hits = [
            row[column : column + 1] == [len(block.points)]
            for row, block in zip(figures, blocks, strict=True)
        ]
        if np.mean(hits) >= 0.5 and sum(len(row) > 1 for row in figures) >= len(figures) / 2:
            return column
    return None


def _under_headings(lines: Lines, options: ReadOptions) -> list[Section]:
    blocks = _headed(lines)
    if not blocks[-1].points and not _figures(lines, blocks[-1]):
        blocks.pop()  # END, or a closing remark
    column = _count_column(lines, blocks)
    sections = []
    for block in blocks:
        lines.number = block.line
        heading, figures = " ".join(block.heading), _figures(lines, block)
        lines.count_of_points(len(block.points), "a section")
        if column is not None:
            if figures[column : column + 1] != [len(block.points)]:
                after = block.line + len(block.heading) + len(block.points)
                raise lines.error(
                    f"the heading {heading[:60]!r} does not count the {len(block.points)} points under it. "
                    f"The file is cut short, or line {after} is not y and z."
                )
            figures = [figures[column - 1 if column else 1]]  # x stands just before the count, or else after
        if stated := _STATED_X.search(heading):
            figures = leading_numbers(lines.words(stated[1].removesuffix("m")))[:1]
        if len(figures) != 1 and options.stations is None:
            raise lines.error(
                f"cannot tell the section's x from {heading[:60]!r}. Write x = 12.5 there, or "
                "give --stations."
            )
        x = lines.finite(figures[:1] or [0.0], "the section's x")[0]
        points = np.array(block.points).reshape(-1, 2)
        if not (finite := np.isfinite(points).all(axis=1)).all():
            lines.number += len(block.heading) + int(finite.argmin())
            lines.finite(points.ravel().tolist(), "y and z")
        words = lines.words(heading)
        label = " ".join(words[len(leading_numbers(words)) :]) if not stated else ""
        sections.append(Section(x, (points,), block.line, label))
    return sections


def _counted(lines: Lines) -> list[Section]:
    """Sections under headings of `x count`, which only the counts tell from the points."""
    while (line := lines.peek()) is not None and not _is_point(lines, line):
        lines.line("a title")
    sections = []
    while lines.numbers_ahead():
        x, count = lines.numbers(2, "a section's x and its number of points", exact=True)
        start = lines.number
        sections.append(Section(x, (lines.pairs(count, f"the section at line {start}"),), start))
    if not sections:
        raise InputError("There are no blocks of a heading and then y and z on each line.")
    return sections
