"""Binary glTF, through trimesh. The format is in metres with y up, so it is turned to z up and back."""

import io
import json
import struct
from dataclasses import asdict
from typing import BinaryIO

import numpy as np

from ...errors import InputError
from ...hull import Hull
from ...meshes.closing import check_triangle_count
from ...meshes.topology import Mesh, join, weld
from ...model import Reading
from ..shared.remarks import from_mapping
from .common import Triangles

DESCRIPTION = "glTF mesh"

# What trimesh and json raise on a damaged file.
_DAMAGE = (
    ValueError,
    LookupError,
    TypeError,
    AttributeError,
    ArithmeticError,
    AssertionError,
    RuntimeError,
    UnboundLocalError,
    struct.error,
)
_TO_GLTF = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])  # our row vectors, times this


def recognises(head: bytes, size: int) -> bool:
    return head.startswith(b"glTF")


def read(file: BinaryIO) -> Triangles:
    try:
        with np.errstate(all="ignore"):  # a corner that is no number is refused later, by its place
            (vertices, faces), particulars = _scene(file.read())
            vertices = vertices @ _TO_GLTF.T
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(
            f"The file is cut short, damaged or compressed ({error}). Export it again as STL."
        ) from None
    reading = Reading(facts=(("Direction", "y is up in the file; turned to z up"),))
    return Triangles((vertices, faces), "m", from_mapping(particulars), reading)


def _scene(data: bytes) -> tuple[Mesh, object]:
    """All the meshes in their places, and the particulars among the extras."""
    import trimesh

    layout = json.loads(data[20 : 20 + struct.unpack_from("<I", data, 12)[0]])
    if layout.get("extensionsRequired"):
        raise ValueError(f"it needs {', '.join(layout['extensionsRequired'])}")
    check_triangle_count(max(accessor["count"] for accessor in layout["accessors"]) // 3)
    scene = trimesh.load_scene(io.BytesIO(data), file_type="glb", process=False, skip_materials=True)
    placed = [
        (scene.geometry[name], matrix) for matrix, name in map(scene.graph.get, scene.graph.nodes_geometry)
    ]
    placed = [(mesh, matrix) for mesh, matrix in placed if isinstance(mesh, trimesh.Trimesh)]
    if not placed:
        raise InputError("The scene has no triangles.")
    check_triangle_count(sum(len(mesh.faces) for mesh, _ in placed))
    moved = [mesh.copy().apply_transform(matrix) for mesh, matrix in placed]
    whole = weld(*join((np.array(mesh.vertices), np.array(mesh.faces, np.int64)) for mesh in moved))
    return whole, scene.metadata.get("particulars")


def write(hull: Hull) -> bytes:
    """The hull upright in any viewer, with its particulars among the scene's extras."""
    import trimesh

    scene = trimesh.Scene(metadata={"particulars": asdict(hull.particulars)})
    mesh = trimesh.Trimesh(hull.vertices @ _TO_GLTF, hull.faces.copy(), process=False)
    scene.add_geometry(mesh, geom_name=hull.name or "Hull")
    return bytes(scene.export(file_type="glb"))
