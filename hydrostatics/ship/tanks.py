"""Capacity and sounding tables, upright and on an even keel."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ...offsets.arrays import Floats, Numbers, numbers
from ...offsets.errors import InputError
from .. import quantities as q
from ..curves.defaults import require_rows, round_steps
from ..engine.immersion import immerse
from ..loading import Compartment, Liquid
from ..results import Result
from .model import Ship

Spaces: TypeAlias = Ship | Compartment | Iterable[Compartment]

SOUNDING = q.Quantity("sounding", "Sounding", "m", 3, "Depth of liquid over the compartment's lowest point")
FILL = q.Quantity("fill", "Fill", "", 3, "Share of the capacity")
LIQUID_VOLUME = q.Quantity("volume", "Volume", "m3", 2, "Volume of liquid")
CAPACITY = q.Quantity("capacity", "Capacity", "m3", 2, "Volume of liquid when full")
VCG = q.Quantity("vcg", "VCG", "m", 3, "Centre of gravity above base")
INERTIA = q.Quantity("free_surface_inertia", "FS inertia", "m4", 1, "Transverse inertia of the free surface")
LARGEST_INERTIA = q.Quantity("largest_inertia", "Largest FS inertia", "m4", 1)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SoundingTable(Result):
    """Rows by compartment, then by sounding. A full compartment has no free surface."""

    _TITLE = "Sounding tables"
    _COLUMNS = (q.COMPARTMENT, SOUNDING, FILL, LIQUID_VOLUME, q.LCG, q.TCG, VCG, INERTIA)

    compartment: tuple[str, ...]
    sounding: Floats
    fill: Floats
    volume: Floats
    lcg: Floats
    tcg: Floats
    vcg: Floats
    free_surface_inertia: Floats


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CapacityTable(Result):
    """One row for each compartment when full, with the largest free surface that it has at any fill."""

    _TITLE = "Capacities"
    _COLUMNS = (q.COMPARTMENT, CAPACITY, q.LCG, q.TCG, VCG, LARGEST_INERTIA, q.PERMEABILITY)

    compartment: tuple[str, ...]
    capacity: Floats
    lcg: Floats
    tcg: Floats
    vcg: Floats
    largest_inertia: Floats
    permeability: Floats


def _listed(spaces: Spaces) -> tuple[tuple[Compartment, ...], tuple[str, ...]]:
    """The compartments, and the warnings of their hull."""
    if isinstance(spaces, Compartment):
        return (spaces,), ()
    found = tuple(spaces.compartments if isinstance(spaces, Ship) else spaces)
    if not found:
        raise InputError("There are no tanks: it takes a ship file with at least one [[compartment]].")
    return found, spaces.hull.warnings if isinstance(spaces, Ship) else ()


def sounding_table(spaces: Spaces, soundings: Numbers | None = None) -> SoundingTable:
    """The liquid in each compartment of a ship, or in those given, against its depth.

    By default the soundings are round steps and the top. Any that reach the top give one row, for the top.
    """
    compartments, warnings = _listed(spaces)
    asked = None if soundings is None else numbers(soundings, "soundings")
    if asked is not None:
        require_rows(asked, np.empty(len(compartments)))
        if asked.min() < 0:
            raise InputError(f"A sounding is a depth of liquid, and cannot be {asked.min():g} m.")
        deepest = max(float(np.ptp(tank.space.bounds[:, 2])) for tank in compartments)
        if asked.max() > 10 * deepest:
            warnings += (f"Soundings are in metres: {asked.max():g} is far over the top, {deepest:.3f} m.",)
    names: list[str] = []
    blocks = []
    for tank in compartments:
        bottom, top = tank.space.bounds[:, 2]
        height = top - bottom
        depths = np.append(round_steps(0.0, height, 20), height) if asked is None else asked
        depths = np.unique(np.where(depths < height * (1 - 1e-6), depths, height))
        below = immerse(tank.space, bottom + depths)
        inertia = np.where((depths < height) & (depths > 0), below.it, 0.0) * tank.capacity_factor
        fill = below.volume / tank.volume
        blocks.append(np.column_stack([depths, fill, fill * tank.capacity, below.centre, inertia]))
        names += [tank.name] * len(depths)
    keys = [quantity.key for quantity in SoundingTable._COLUMNS[1:]]
    columns = dict(zip(keys, np.concatenate(blocks).T, strict=True))
    return SoundingTable(compartment=tuple(names), warnings=warnings, **columns)


def capacity_table(spaces: Spaces) -> CapacityTable:
    """The capacity and its centre for each compartment of a ship, or for those given."""
    compartments, warnings = _listed(spaces)
    lcg, tcg, vcg = np.array([Liquid(tank, 1.0).centre for tank in compartments]).T
    return CapacityTable(
        compartment=tuple(tank.name for tank in compartments),
        capacity=np.array([tank.capacity for tank in compartments]),
        lcg=lcg,
        tcg=tcg,
        vcg=vcg,
        largest_inertia=np.array(
            [Liquid(tank, 0.5, 1.0).free_surface_moment(largest=True) for tank in compartments]
        ),
        permeability=np.array([tank.permeability for tank in compartments]),
        warnings=warnings,
    )
