"""The parts in a STEP, IGES or BREP file, in millimetres."""

from codecs import BOM_UTF8
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import cadquery as cq
from OCP.BinTools import BinTools
from OCP.BRep import BRep_Builder
from OCP.BRepTools import BRepTools
from OCP.IFSelect import IFSelect_RetDone
from OCP.IGESControl import IGESControl_Reader
from OCP.Interface import Interface_Static
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TColStd import TColStd_SequenceOfAsciiString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopoDS import TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool
from OCP.XSControl import XSControl_WorkSession

from ....offsets.errors import InputError
from ..assembly import quiet, step_settings_kept
from ..step_text import decoded
from .parts import Placed
from .screening import AGAIN, Kind

_STEP_UNITS = {"millimetre": 0.001, "centimetre": 0.01, "metre": 1.0, "inch": 0.0254, "foot": 0.3048}
_GEOMETRY = ("StepShape", "StepGeom", "StepRepr", "IGESGeom", "IGESSolid", "IGESBasic", "IGESData")


@dataclass(frozen=True, eq=False)
class CadFile:
    format: str
    parts: list[Placed]
    unit: str = ""  # as the file names it; a BREP file has none
    metres: float | None = None  # in one of that unit
    warnings: tuple[str, ...] = ()


def read_parts(path: str, kind: Kind, *, repair: bool = False) -> CadFile:
    """The parts of a file that `screened` has found to be of this `kind`."""
    with quiet(), step_settings_kept(), blamed_on(path):
        if kind.format == "STEP":
            found = _step(path, repair)
        elif kind.format == "IGES":
            found = _iges(path, repair)
        else:
            found = _brep(path, binary=kind.binary)
    if found is None:
        raise InputError(f"{path} is damaged or cut short: it cannot be read as {kind.format}. {AGAIN}")
    return found


@contextmanager
def blamed_on(path: str) -> Iterator[None]:
    """Turn an error of OpenCASCADE's into one that names the file."""
    try:
        yield
    except Exception as error:  # they have no base of their own in Python
        if not type(error).__module__.startswith("OCP"):
            raise
        raise InputError(f"{path} is damaged or cut short: its shapes cannot be built. {AGAIN}") from None


def _unread(session: XSControl_WorkSession, path: str, repair: bool) -> tuple[str, ...]:
    """A warning of entities that failed to load. If any is geometry, only `repair` lets the file pass."""
    checks, kinds = session.ModelCheckList(False), []
    checks.Start()
    while checks.More():
        if checks.Value().HasFailed():
            kinds.append(
                session.Model().Value(checks.Number()).DynamicType().Name() if checks.Number() > 0 else ""
            )
        checks.Next()
    if not repair and (count := sum(kind.startswith(_GEOMETRY) for kind in kinds)):
        raise InputError(
            f"{path} is damaged: {count:,} of the entities of its geometry cannot be read or refer to others "
            "that are missing. Export it again, or let --repair use the rest."
        )
    if not kinds:
        return ()
    return (
        f"{len(kinds):,} of the file's entities cannot be read. Check that no part of the hull is missing.",
    )


def _step(path: str, repair: bool) -> CadFile | None:
    reader = STEPCAFControl_Reader()
    for mode in (reader.SetColorMode, reader.SetLayerMode, reader.SetPropsMode, reader.SetGDTMode):
        mode(False)
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    with open(path, "rb") as file, TemporaryDirectory() as folder:
        source = path
        if file.read(len(BOM_UTF8)) == BOM_UTF8:  # left by a text editor; the parser stops at it
            Path(source := f"{folder}/plain.step").write_bytes(file.read())
        if reader.ReadFile(source) != IFSelect_RetDone:
            return None
    plain = reader.ChangeReader()
    warnings = _unread(plain.WS(), path, repair)
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    reader.Transfer(document)
    lengths, angles, solid_angles = (TColStd_SequenceOfAsciiString() for _ in range(3))
    plain.FileUnits(lengths, angles, solid_angles)
    unit = lengths.First().ToCString().lower() if lengths.Length() else ""
    tops = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(tops)
    parts = [part for top in tops for part in _under(top, (), cq.Location())]
    return CadFile("STEP", parts, unit, _STEP_UNITS.get(unit.replace("meter", "metre")), warnings)


def _under(label: TDF_Label, above: tuple[str, ...], location: cq.Location) -> Iterator[Placed]:
    if XCAFDoc_ShapeTool.IsReference_s(label):
        referred = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(label, referred)
        yield from _under(referred, above, location * cq.Location(XCAFDoc_ShapeTool.GetLocation_s(label)))
        return
    name = TDataStd_Name()
    named = label.IsAttribute(TDataStd_Name.GetID_s()) and label.FindAttribute(TDataStd_Name.GetID_s(), name)
    path = (*above, decoded(name.Get().ToExtString()) if named else "")
    if XCAFDoc_ShapeTool.IsAssembly_s(label):
        members = TDF_LabelSequence()
        XCAFDoc_ShapeTool.GetComponents_s(label, members)
        for member in members:
            yield from _under(member, path, location)
    elif not (shape := XCAFDoc_ShapeTool.GetShape_s(label)).IsNull():
        yield Placed(path, cq.Shape.cast(shape).moved(location))


def _iges(path: str, repair: bool) -> CadFile | None:
    reader = IGESControl_Reader()
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    reader.SetReadVisible(True)  # hidden surfaces are construction geometry
    if reader.ReadFile(path) != IFSelect_RetDone:
        return None
    warnings = _unread(reader.WS(), path, repair)
    reader.TransferRoots()
    shape = reader.OneShape()
    if invalid := _invalid_faces(shape):
        # A trimmed face holds its edges twice, on the surface and in space. Writers get either wrong.
        before = Interface_Static.IVal_s("read.surfacecurve.mode")
        Interface_Static.SetIVal_s("read.surfacecurve.mode", 3)
        try:
            again = IGESControl_Reader()
            again.SetReadVisible(True)
            again.ReadFile(path)
            again.TransferRoots()
        finally:
            Interface_Static.SetIVal_s("read.surfacecurve.mode", before)
        if not again.OneShape().IsNull() and _invalid_faces(again.OneShape()) < invalid:
            shape = again.OneShape()
    heading = reader.IGESModel().GlobalSection()
    unit = heading.UnitName().ToCString().lower() if heading.UnitName() else ""
    return CadFile("IGES", _alone(shape), unit, heading.UnitValue() / 1000, warnings)


def _invalid_faces(shape: TopoDS_Shape) -> int:
    return 0 if shape.IsNull() else sum(not face.isValid() for face in cq.Shape.cast(shape).Faces())


def _brep(path: str, *, binary: bool) -> CadFile | None:
    shape = TopoDS_Shape()
    read = BinTools.Read_s(shape, path) if binary else BRepTools.Read_s(shape, path, BRep_Builder())
    return CadFile("BREP", _alone(shape)) if read and not shape.IsNull() else None


def _alone(shape: TopoDS_Shape) -> list[Placed]:
    return [] if shape.IsNull() else [Placed(("",), cq.Shape.cast(shape))]
