"""OpenCASCADE's arrays, boxes and shapes, put together directly so that nothing has to be sewn."""

from collections.abc import Iterable, Sequence
from typing import Any

import cadquery as cq
import numpy as np
from OCP.Bnd import Bnd_Box
from OCP.BRep import BRep_Builder
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge
from OCP.Geom import Geom_Plane, Geom_Surface
from OCP.gp import gp_Dir, gp_Pnt
from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array2OfPnt
from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
from OCP.TopoDS import (
    TopoDS_Edge,
    TopoDS_Face,
    TopoDS_Shape,
    TopoDS_Shell,
    TopoDS_Solid,
    TopoDS_Vertex,
    TopoDS_Wire,
)

from ...offsets.arrays import Floats

BUILDER = BRep_Builder()


def array(kind: Any, values: Sequence[Any]) -> Any:
    """`values` in one of OpenCASCADE's `Array1` types."""
    made = kind(1, len(values))
    for index, value in enumerate(values, 1):
        made.SetValue(index, value)
    return made


def poles(points: Floats) -> TColgp_Array1OfPnt:
    """Of a curve, from (n, 3)."""
    return array(TColgp_Array1OfPnt, [gp_Pnt(*point) for point in points.tolist()])


def net(points: Floats) -> TColgp_Array2OfPnt:
    """The poles of a surface, from (rows, columns, 3)."""
    made = TColgp_Array2OfPnt(1, points.shape[0], 1, points.shape[1])
    for i, row in enumerate(points.tolist(), 1):
        for j, point in enumerate(row, 1):
            made.SetValue(i, j, gp_Pnt(*point))
    return made


def knots(
    values: Sequence[float], repeats: Sequence[int]
) -> tuple[TColStd_Array1OfReal, TColStd_Array1OfInteger]:
    return array(TColStd_Array1OfReal, values), array(TColStd_Array1OfInteger, repeats)


def rough_box(shape: cq.Shape) -> Bnd_Box:
    """Perhaps somewhat too wide. CadQuery's exact `BoundingBox()` takes seconds on a lofted hull."""
    box = Bnd_Box()
    BRepBndLib.Add_s(shape.wrapped, box, False)
    return box


def as_one(shapes: Sequence[cq.Shape]) -> cq.Shape:
    """The only shape, or a compound of several."""
    return shapes[0] if len(shapes) == 1 else cq.Compound.makeCompound(shapes)


def vertex(point: Iterable[float], tolerance: float) -> TopoDS_Vertex:
    made = TopoDS_Vertex()
    BUILDER.MakeVertex(made, gp_Pnt(*point), tolerance)
    return made


def line(start: TopoDS_Vertex, end: TopoDS_Vertex, tolerance: float) -> TopoDS_Edge:
    """A straight edge, whose parameter is the distance from `start`."""
    edge = BRepBuilderAPI_MakeEdge(start, end).Edge()
    BUILDER.UpdateEdge(edge, tolerance)
    return edge


def plane(origin: Floats, normal: Floats) -> Geom_Plane:
    return Geom_Plane(gp_Pnt(*origin.tolist()), gp_Dir(*(normal / np.linalg.norm(normal)).tolist()))


def face(surface: Geom_Surface, loops: Iterable[Iterable[TopoDS_Shape]], tolerance: float) -> TopoDS_Face:
    """The part of `surface` to the left of `loops` of directed edges."""
    made = TopoDS_Face()
    BUILDER.MakeFace(made, surface, tolerance)
    for edges in loops:
        wire = TopoDS_Wire()
        BUILDER.MakeWire(wire)
        for edge in edges:
            BUILDER.Add(wire, edge)
        wire.Closed(True)
        BUILDER.Add(made, wire)
    return made


def shell(faces: Iterable[TopoDS_Shape]) -> TopoDS_Shell:
    made = TopoDS_Shell()
    BUILDER.MakeShell(made)
    for one in faces:
        BUILDER.Add(made, one)
    return made


def solid(shells: Iterable[Iterable[TopoDS_Shape]]) -> cq.Solid:
    """The solid within closed `shells` of faces that share their edges and look outwards."""
    made = TopoDS_Solid()
    BUILDER.MakeSolid(made)
    for faces in shells:
        skin = shell(faces)
        skin.Closed(True)
        BUILDER.Add(made, skin)
    return cq.Solid(made)
