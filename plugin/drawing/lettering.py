"""The typeface, DejaVu Sans at 90% width, and its metrics. A size is the height of a capital in mm."""

import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

SMALL, NORMAL, SUBHEADING, HEADING = 1.8, 2.1, 2.4, 2.8
PITCH = 1.65  # from one baseline to the next, in sizes
CAPITAL = 0.729  # of an em
NARROW = 0.9
ASCENT, DESCENT = 1.1, 0.29  # in sizes
_LONGEST_NAME = 240  # characters


def font_file(bold: bool = False) -> Path:
    """The copy that comes with matplotlib, found without the cost of importing it."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("Sheets are lettered in matplotlib's DejaVu Sans. Install matplotlib.")
    return Path(spec.origin).parent / "mpl-data/fonts/ttf" / f"DejaVuSans{'-Bold' * bold}.ttf"


@cache
def font(bold: bool = False) -> Any:
    """The ReportLab font."""
    from reportlab.pdfbase.ttfonts import TTFont

    return TTFont(f"Loftsman{'Bold' * bold}", str(font_file(bold)))


def has_glyph(character: str, bold: bool = False) -> bool:
    return ord(character) in font(bold).face.charWidths


def lacking(texts: Iterable[str]) -> str:
    """The characters of `texts` that the font lacks, each once."""
    return "".join(letter for letter in dict.fromkeys(one_line("".join(texts))) if not has_glyph(letter))


def advance(character: str, bold: bool = False) -> float:
    """A character's width in ems. One that the font lacks is given the square of an ideograph."""
    return font(bold).face.charWidths.get(ord(character), 1000) / 1000


@lru_cache(maxsize=20_000)
def _ems(text: str, bold: bool) -> float:
    return sum(advance(character, bold) for character in text)


def text_width(text: str, size: float = NORMAL, bold: bool = False) -> float:
    """The length of one line, mm."""
    return _ems(one_line(text), bold) * NARROW * size / CAPITAL


def one_line(text: str) -> str:
    """Accents joined to their letters, and spaces for what no file can hold, such as control characters."""
    if text.isascii() and text.isprintable():
        return text
    return "".join(
        " " if unicodedata.category(character) in ("Cc", "Cs", "Cn", "Zl", "Zp") else character
        for character in unicodedata.normalize("NFC", text)
    )


def clipped(text: str, most: int = _LONGEST_NAME) -> str:
    """On one line, and ending in dots if it is longer than `most` characters."""
    text = one_line(text)
    return text if len(text) <= most else f"{text[: most - 1]}…"


def wrap(text: str, width: float, size: float = NORMAL, bold: bool = False) -> list[str]:
    """Lines no longer than `width`, broken at newlines, at spaces, and within a word that is too long."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for word in one_line(paragraph).split(" "):
            joined = f"{line} {word}" if line else word
            if text_width(joined, size, bold) <= width + 1e-6:
                line = joined
                continue
            lines += [line] if line else []
            line = ""
            for character in word:
                if line and text_width(line + character, size, bold) > width + 1e-6:
                    lines.append(line)
                    line = ""
                line += character
        lines.append(line)
    return lines


def fitted(
    text: str, width: float, height: float, size: float, bold: bool = False
) -> tuple[list[str], float]:
    """The lines and the largest size up to `size` at which `text` fits. What will not fit ends in dots."""
    while True:
        lines, room = wrap(text, width, size, bold), max(int((height / size - 1.4) / PITCH) + 1, 1)
        if len(lines) <= room:
            return lines, size
        if size <= 1.3:
            return [*lines[: room - 1], lines[room - 1][:-3] + "…"], size
        size *= 0.93
