"""What the bytes of a CAD file show without OpenCASCADE: its format, and damage that has a name.

OpenCASCADE may read part of a file that is cut short and say nothing, or never return from it.
"""

import math
import mmap
import re
from codecs import BOM_UTF8
from dataclasses import dataclass

from ....offsets.errors import InputError

AGAIN = "Copy or export it again."
_LARGE_NUMBER = re.compile(rb"(?m)(?:^|,) *([-+]?(?:\d+(?:\.\d*)?|\.\d+))[eEdD](\+?\d{3,9}) *(?=[,;])")
_BREP_VERSION = re.compile(rb"(?m)^CASCADE Topology V[123], \(c\) (Matra-Datavision|Open Cascade)\r?$")


@dataclass(frozen=True)
class Kind:
    format: str  # STEP, IGES or BREP
    binary: bool = False


def screened(path: str) -> Kind:
    """The kind of a file that is fit to be handed to OpenCASCADE."""
    try:
        with open(path, "rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
            kind, whole = _kind(data, path)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot read {path}: it must be an ordinary file, and not empty ({error})."
        ) from None
    if not whole:
        raise InputError(f"{path} is cut short: the end of the {kind.format} file is missing. {AGAIN}")
    return kind


def _kind(data: mmap.mmap, path: str) -> tuple[Kind, bool]:
    """What the file begins as, and whether it ends as one of that kind does."""
    head, tail = data[:400], data[-4000:].rstrip(b" \t\r\n\0\x1a")
    if b"ISO-10303-21" in head:
        return Kind("STEP"), b"END-ISO-10303-21" in tail
    if b"Open CASCADE Topology" in head:
        return Kind("BREP", binary=True), data.find(b"\nTShapes ") > 0
    if _BREP_VERSION.search(head):
        return Kind("BREP"), _brep_is_whole(data, tail)
    if re.match(rb"[^\r\n]{72}S", head.removeprefix(BOM_UTF8)):
        _require_finite(data, path)
        return Kind("IGES"), bool(re.search(rb"P[ \d]{7} +T[ 0]{6}1$", tail))
    raise InputError(f"{path} does not begin as a STEP, IGES or BREP file does. {AGAIN}")


def _require_finite(data: mmap.mmap, path: str) -> None:
    """OpenCASCADE never returns from an IGES surface with a number that overflows."""
    for found in _LARGE_NUMBER.finditer(data):
        if math.isinf(float(b"e".join(found.groups()))):
            line = data[: found.end()].count(b"\n") + 1
            raise InputError(f"{path} is damaged: line {line} holds a number too large to use. {AGAIN}")


def _brep_is_whole(data: mmap.mmap, tail: bytes) -> bool:
    """Each shape ends in a star, and the file in a reference to the first of them."""
    start = data.rfind(b"\nTShapes ")
    stated = re.match(rb"\s*TShapes (\d+)", data[start : start + 40]) if start > 0 else None
    ends = re.search(rb"\*\s+[-+ie]\d+ \d+(\s+0)?$", tail)
    return bool(stated and ends and data[start:].count(b"*") == int(stated[1]))
