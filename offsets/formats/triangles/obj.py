"""Wavefront OBJ: its vertices and faces. Materials are never opened."""

import re
from collections import defaultdict
from typing import BinaryIO

import numpy as np

from ...arrays import Ints
from ...errors import InputError
from ...hull import Hull
from ...meshes.closing import check_triangle_count
from ...model import Particulars
from ..shared.remarks import one_line, read_remarks, write_remarks
from .common import Triangles, chunks, coordinates, line_error, triangulated

DESCRIPTION = "OBJ mesh"

_VERTEX = re.compile(rb"\n[ \t]*v[ \t]([^\n]*)")
_FACE = re.compile(rb"\n[ \t]*f[ \t]([^\n#]*)")
_TEXTURE = re.compile(rb"/\S*")


def recognises(head: bytes, size: int) -> bool:
    return len(re.findall(rb"(?:^|[\n\r])[ \t]*v(?:[ \t]+[-+.,\deE]+){3}", head)) >= 3


def read(file: BinaryIO) -> Triangles:
    head = file.read(5000).decode(errors="replace").replace("\r", "")
    file.seek(0)
    points, polygons, count, triangles = [], defaultdict(list), 0, 0
    for before, text in chunks(file):
        while text.endswith(b"\\\n") and (more := file.readline()):
            text += more.replace(b"\r", b"")
        chunk = b"\n" + text.removeprefix(b"\xef\xbb\xbf").replace(b"\\\n", b" ")
        points.append(coordinates(_VERTEX.findall(chunk), chunk, before - 1))
        for group in _faces(chunk, before - 1, count):
            polygons[group.shape[1]].append(group)
            triangles += len(group) * (group.shape[1] - 2)
        count += len(points[-1])
        check_triangle_count(max(triangles, count // 3))
    if not polygons:
        raise InputError(
            "There are no faces (f lines). Export the hull as a polygon mesh, not as curves or NURBS."
        )
    mesh = triangulated(np.concatenate(points), list(map(np.concatenate, polygons.values())), first=1)
    name = re.search(r"^# name: (.*)", head, re.M)
    stated = read_remarks(head, "#", Particulars(name=name[1].strip() if name else ""))
    unit = re.search(r"^# unit: (m|mm|cm|ft|in)$", head, re.M)
    return Triangles(mesh, unit[1] if unit else None, stated)


def _faces(chunk: bytes, before: int, vertices: int) -> list[Ints]:
    """The faces of a chunk, grouped by their number of corners; `vertices` came before it."""
    rows = _FACE.findall(chunk)
    if not rows:
        return []
    plain = _TEXTURE.sub(b"", b"\n".join(rows)).split(b"\n")
    try:
        faces = np.loadtxt([row.strip() or b"?" for row in plain], np.int64, ndmin=2)
        if faces.shape[1] >= 3 and faces.min() > 0:
            return [faces - 1]
    except ValueError:
        pass
    groups = defaultdict(list)  # faces of mixed sizes, corners counted backwards, or a fault
    for line in chunk.split(b"\n"):
        kind, *words = line.partition(b"#")[0].split() or [b""]
        vertices += kind == b"v"
        if kind == b"f":
            corners = [word.partition(b"/")[0] for word in words]
            if len(corners) < 3 or not all(re.fullmatch(rb"-?\d{1,12}", corner) for corner in corners):
                raise line_error(line, chunk, before, "a face needs three vertex numbers or more")
            groups[len(corners)].append([n + vertices if n < 0 else n - 1 for n in map(int, corners)])
    return [np.array(group) for group in groups.values()]


def write(hull: Hull) -> bytes:
    """OBJ in metres and our axes, with every digit, and the particulars as remarks."""
    lines = [
        f"# name: {one_line(hull.name).rstrip(chr(92))}",
        "# unit: m",
        *write_remarks(hull.particulars, "# "),
    ]
    lines += [f"v {x!r} {y!r} {z!r}" for x, y, z in hull.vertices.tolist()]
    lines += [f"f {a} {b} {c}" for a, b, c in (hull.faces + 1).tolist()]
    return "\n".join([*lines, ""]).encode()
