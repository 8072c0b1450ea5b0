"""Mass and centre of gravity from the parts of an assembly."""

import re
from collections.abc import Mapping
from typing import TypeAlias

import cadquery as cq
import numpy as np

from ....hydrostatics.loading import Loading, checked_density
from ....offsets.arrays import Floats, number, point
from ....offsets.errors import InputError, nearest
from ..units import check_reach, metres_per
from .bodies import mass_properties
from .model import unit_of
from .parts import Placed, nodes, rough_bounds

_Line: TypeAlias = tuple[cq.Assembly, ...]  # the nodes from the top down to one of them

_MATERIAL_UNITS = {
    "g/cm3": 1.0,
    "t/m3": 1.0,
    "kg/dm3": 1.0,
    "kg/l": 1.0,
    "kg/m3": 0.001,
    "lb/ft3": 0.01601846,
}
_UNSET_DENSITY = 7.85  # what cq.Material holds when given none, whatever its name


def assembly_loading(
    assembly: cq.Assembly,
    *,
    masses: Mapping[str, float] | None = None,
    densities: Mapping[str, float] | None = None,
    unit: str | None = None,
) -> Loading:
    """The `Loading` of an assembly's parts: masses in tonnes and densities in t/m3, by the name of a part.

    A part not named there takes `metadata["mass"]`, `metadata["density"]` or its `cq.Material`, or else
    those of the sub-assembly that holds it. A mass acts at the centre of its shape, which may be a vertex.
    """
    if not isinstance(assembly, cq.Assembly):
        raise InputError(
            f"Masses come from the parts of a cq.Assembly, not from a {type(assembly).__name__}."
        )
    read_in, masses, densities = unit_of(assembly, unit), masses or {}, densities or {}
    metres = metres_per(read_in)
    parts = [(line, shape) for line, shape in nodes(assembly) if not Placed(_path(line), shape).is_annotation]
    reach = max((np.abs(rough_bounds(shape)).max() for _, shape in parts), default=0.0)
    check_reach(reach * metres, read_in, given=unit is not None)
    total, moment = 0.0, np.zeros(3)
    for path, (kind, value, shapes) in _weighed(parts, masses, densities).items():
        volume, centre = _volume_and_centre(shapes)
        if kind == "density" and value and not volume:
            raise InputError(f"Part {path[-1]!r} has a density but holds no solid. Give it a mass.")
        mass = value if kind == "mass" else value * volume * metres**3
        total, moment = total + mass, moment + mass * centre * metres
    if total <= 0:
        raise InputError("The assembly weighs nothing. Give its parts masses or densities.")
    return Loading(total, point(moment / total, "The centre of gravity"))


def _weighed(
    parts: list[tuple[_Line, cq.Shape]], masses: Mapping[str, float], densities: Mapping[str, float]
) -> dict[tuple[str, ...], tuple[str, float, list[cq.Shape]]]:
    """By the path of each node that has one: "mass" or "density", its value, and the shapes that take it."""
    every = dict.fromkeys(line[:depth] for line, _ in parts for depth in range(1, len(line) + 1))
    known = {key for line in every for key in _keys(line)}
    for name in sorted({*masses, *densities} - known):
        hint = f" Did you mean {nearest(name, sorted(known))!r}?" if known else ""
        raise InputError(f"The assembly has no part {name!r}.{hint}")

    weighed: dict[tuple[str, ...], tuple[str, float, list[cq.Shape]]] = {}
    for line, shape in parts:
        lines = (line[:depth] for depth in range(len(line), 0, -1))
        found = next(((own, said) for own in lines if (said := _said(own, masses, densities))), None)
        if found is None:
            raise InputError(
                f"Part {_keys(line)[0]!r} has no mass and no density. Give it one in masses= or densities=, "
                "in its metadata or by its material; a mass of 0 leaves it out."
            )
        weighed.setdefault(_path(found[0]), (*found[1], []))[2].append(shape)
    for line in every:
        if _path(line) not in weighed and _has_mass(line, masses):
            raise InputError(
                f"The mass of {_keys(line)[0]!r} would not count, as each of its parts has a mass, a density "
                "or a material of its own. Give the mass of the whole, or those of its parts."
            )
    return weighed


def _has_mass(line: _Line, masses: Mapping[str, float]) -> bool:
    given = (*map(masses.get, _keys(line)), line[-1].metadata.get("mass"))
    return any(mass is not None for mass in given)


def is_weighed(assembly: cq.Assembly) -> bool:
    """Whether any part has a mass, a density or a material."""
    return any(
        node.material is not None or {"mass", "density"} & node.metadata.keys()
        for _, node in assembly.traverse()
    )


def _path(line: _Line) -> tuple[str, ...]:
    return tuple(node.name for node in line)


def _keys(line: _Line) -> tuple[str, str]:
    """A part goes by its path, as in `assembly.objects`, or by its own name."""
    return "/".join(_path(line)[1:]) or line[0].name, line[-1].name


def _said(
    line: _Line, masses: Mapping[str, float], densities: Mapping[str, float]
) -> tuple[str, float] | None:
    """("mass" or "density", its value) as given for the last node of `line` itself."""
    node, name = line[-1], _keys(line)[0]
    sources = [{"mass": masses.get(key), "density": densities.get(key)} for key in _keys(line)]
    for source in (*sources, node.metadata):
        stated = [(kind, source[kind]) for kind in ("mass", "density") if source.get(kind) is not None]
        if len(stated) > 1:
            raise InputError(f"Part {name!r} has both a mass and a density. Give one.")
        for kind, given in stated:
            if (value := number(given, f"The {kind} of {name!r}")) < 0:
                raise InputError(f"The {kind} of {name!r} must not be negative, and is {value:g}.")
            if value and kind == "density":
                checked_density(value, f"The density of {name!r}")
            return kind, value
    return None if node.material is None else ("density", _material_density(node.material, name))


def _material_density(given: cq.Material | str, name: str) -> float:
    material = cq.Material(given) if isinstance(given, str) else given
    if material.density == _UNSET_DENSITY and "steel" not in material.name.lower():
        raise InputError(
            f"The material {material.name!r} of {name!r} has CadQuery's default density, that of steel. "
            "Give cq.Material(name, density=...) in g/cm3, or name the part in densities=."
        )
    factor = _MATERIAL_UNITS.get(re.sub(r"[\s^]", "", material.densityUnit.lower()).replace("³", "3"))
    if factor is None:
        raise InputError(
            f"The density of {name!r} is in {material.densityUnit!r}. Give it in g/cm^3 or kg/m^3."
        )
    return checked_density(material.density * factor, f"The density of {name!r}")


def _volume_and_centre(shapes: list[cq.Shape]) -> tuple[float, Floats]:
    """Of the solids; with none, no volume and the centre of the faces, the edges or the vertices."""
    whole = cq.Compound.makeCompound(shapes)
    weights, centres = [], []
    for solid in whole.Solids():
        properties = mass_properties(solid)
        weights.append(abs(properties.Mass()))
        centres.append(properties.CentreOfMass().Coord())
    if volume := sum(weights):
        return volume, np.average(centres, axis=0, weights=weights)
    weighted = (
        [(face.Area(), face.Center()) for face in whole.Faces()]
        or [(edge.Length(), edge.Center()) for edge in whole.Edges()]
        or [(1.0, vertex.Center()) for vertex in whole.Vertices()]
    )
    if not weighted:
        raise InputError("A part with a mass has no shape, so no centre. Give it at least a cq.Vertex.")
    return 0.0, np.average([at.toTuple() for _, at in weighted], axis=0, weights=[w for w, _ in weighted])
