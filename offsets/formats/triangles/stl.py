"""STL, binary and ASCII."""

import re
from typing import BinaryIO

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from ...hull import Hull
from ...meshes.closing import check_triangle_count
from ...meshes.topology import area_vectors, weld, weld_stream
from ...model import Particulars
from ...options import ReadOptions
from ..shared.remarks import one_line
from .common import Triangles, chunks, coordinates

DESCRIPTION = "STL mesh"

_HEADER = 84
_RUN = 4096  # triangles read and welded at a time
_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_VERTEX = re.compile(rb"vertex[ \t]([^\n]*)")
_ASCII = re.compile(rb"(\xef\xbb\xbf)?\s*solid\b", re.I)
_KEYS = {"L": "lpp", "A": "aft_perpendicular", "T": "design_draft"}
_OURS = re.compile(r"UNITS=m((?: [LAT]=[-+.\de]+)*) ?(.*)")


def recognises(head: bytes, size: int) -> bool:
    return _is_binary(head, size) or bool(_ASCII.match(head) and re.search(rb"(?i)facet|endsolid", head))


def _is_binary(head: bytes, size: int) -> bool:
    """Whether the size fits the count, but for the few bytes that some programs pad with."""
    count = int.from_bytes(head[80:84], "little")
    return size >= _HEADER and 0 <= size - _HEADER - _RECORD.itemsize * count <= (8 if count else 0)


def read(file: BinaryIO) -> Triangles:
    size = file.seek(0, 2)
    file.seek(0)
    head = file.read(1000)
    file.seek(0)
    if not _is_binary(head, size) and _ASCII.match(head) and b"\0" not in head:
        return Triangles(weld(_ascii(file)))
    count = int.from_bytes(head[80:84], "little")
    if size < _HEADER + _RECORD.itemsize * count:
        raise InputError(
            f"The file has {size:,} bytes, too few for the {count:,} triangles that its header announces at "
            "byte 80. It is cut short, or is not an STL file."
        )
    if size >= _HEADER + _RECORD.itemsize * (count + 1):
        raise InputError(
            f"The file holds more than the {count:,} triangles that its header announces at byte 80."
        )
    check_triangle_count(count)
    file.seek(_HEADER)
    sizes = (_RECORD.itemsize * min(_RUN, count - start) for start in range(0, count, _RUN))
    runs = (np.frombuffer(file.read(size), _RECORD)["corners"].reshape(-1, 3) for size in sizes)
    with np.errstate(invalid="ignore"):  # a NaN is refused later, by its place
        mesh = weld_stream(runs, 3 * count)
    if ours := _OURS.match(head[:80].decode(errors="ignore").strip()):
        given = ReadOptions.of({_KEYS[item[0]]: item[2:] for item in ours[1].split()})
        stated = Particulars(name=ours[2], **{key: getattr(given, key) for key in _KEYS.values()})
        return Triangles(mesh, "m", stated)
    return Triangles(mesh)


def _ascii(file: BinaryIO) -> Floats:
    parts, count, facets, last = [], 0, 0, b""
    for before, text in chunks(file):
        chunk = re.sub(rb"solid[^\n]*", b"solid", text.lower())  # a name may hold any word
        parts.append(coordinates(_VERTEX.findall(chunk), chunk, before))
        count, facets, last = count + len(parts[-1]), facets + chunk.count(b"endfacet"), chunk.strip() or last
        check_triangle_count(count // 3)
    if not last.rstrip(b"\x1a\0 \n").endswith((b"solid", b"endfacet")):
        raise InputError(f"The file breaks off in triangle {facets + 1:,}. It is cut short.")
    if count != 3 * facets:
        raise InputError(f"There are {count:,} vertices for {facets:,} facets; each must have three.")
    return np.concatenate(parts)


def write(hull: Hull) -> bytes:
    """Binary STL in metres. The header carries the particulars, and as much of the name as fits."""
    known = [
        f"{key}={value:.10g}"
        for key, name in _KEYS.items()
        if (value := getattr(hull.particulars, name)) is not None
    ]
    header = " ".join(["UNITS=m", *known, one_line(hull.name)]).encode()[:80].ljust(80)
    records = np.zeros(len(hull.faces), _RECORD)
    normals = area_vectors(hull.vertices, hull.faces)
    records["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    records["corners"] = hull.vertices[hull.faces]
    return header + len(records).to_bytes(4, "little") + records.tobytes()
