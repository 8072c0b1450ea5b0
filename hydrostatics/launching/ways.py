"""The slipway, the cradle, and pontoons lashed on for the launch."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from ...offsets.arrays import Point, interval, number, point, positive
from ...offsets.errors import InputError
from ...offsets.hull import Hull
from ..engine.immersion import volume_of
from ..loading import Loading

_STEEPEST = 0.35


def checked_slope(slope: float, name: str) -> float:
    if abs(number(slope, name)) > _STEEPEST:
        raise InputError(f"{name} is a fall per metre, 0.05 for 1 in 20; {slope:g} is too steep to be one.")
    return float(slope)


@dataclass(frozen=True, kw_only=True)
class Ways:
    """Straight ways for a stern-first launch. Lengths are in metres.

    The ways fall by `slope` per metre, and run for `length` from where the fore poppet starts to their end,
    which is `depth` under water. The ship's baseline lies at `keel_slope`, by default that of the ways.
    The sliding ways reach over the x of `cradle`; she pivots on their fore end, the fore poppet, where her
    baseline is `cradle_height` above the ground ways. `count` ways share the load, and what gathers at the
    fore end is spread over `poppet_length`, by default a twentieth of the cradle.
    """

    slope: float
    length: float
    depth: float
    cradle: tuple[float, float]
    cradle_height: float = 0.0
    keel_slope: float | None = None
    count: int = 2
    poppet_length: float | None = None

    def __post_init__(self) -> None:
        positive(checked_slope(self.slope, "The slope of the ways"), "The slope of the ways")
        positive(self.length, "The length of the ways")
        number(self.depth, "The depth over the way end")
        number(self.cradle_height, "The cradle's height")
        object.__setattr__(self, "cradle", interval(self.cradle, "The cradle"))
        if self.keel_slope is not None:
            checked_slope(self.keel_slope, "The slope of the keel")
        if self.count not in range(1, 101):
            raise InputError(f"The number of ways is a whole number from 1 to 100, not {self.count!r}.")
        if self.poppet_length is not None and positive(self.poppet_length, "The poppet") > self.cradle_length:
            raise InputError(f"The poppet, {self.poppet_length:g} m, is longer than the whole cradle.")

    @property
    def declivity(self) -> float:
        """Of the baseline."""
        return self.slope if self.keel_slope is None else self.keel_slope

    @property
    def angle(self) -> float:
        """Of the ways, in radians."""
        return float(np.arctan(self.slope))

    @property
    def cradle_length(self) -> float:
        """Along the ways."""
        return (self.cradle[1] - self.cradle[0]) / float(np.cos(self.angle - np.arctan(self.declivity)))

    @property
    def poppet_bearing(self) -> float:
        return self.poppet_length or self.cradle_length / 20

    @property
    def poppet(self) -> Point:
        """Where the fore poppet meets the ground ways, in the ship's axes."""
        return self.cradle[1], 0.0, -self.cradle_height

    def poppet_depth(self, travel: float) -> float:
        return self.depth - (self.length - travel) * float(np.sin(self.angle))

    def contact(self, travel: float) -> float:
        """The length of cradle that is still on the ways."""
        return min(self.cradle_length, self.length - travel)

    def line_loads(self, load: float, behind: float, travel: float) -> tuple[float, float]:
        """kN/m on one way at each end of the contact, aft first, for a `load` this far `behind` the poppet.

        They are P/l +- M/W with W = l^2/6. Outside the middle third one end lifts, for ways cannot pull, and
        the other takes 2P/3c, c being the load's distance from it. They are NaN once she tips.
        """
        length, each = self.contact(travel), load / self.count
        if behind >= length:
            return np.nan, np.nan
        if behind > 2 * length / 3:
            return 2 * each / (3 * (length - behind)), 0.0
        if behind < length / 3:
            return 0.0, each / max(1.5 * behind, min(self.poppet_bearing, length / 2))
        bending = each * (behind - length / 2) / (length**2 / 6)
        return each / length + bending, each / length - bending


@dataclass(frozen=True)
class Pontoon:
    """A closed box between (low, high) limits in the ship's axes, with its `mass` in tonnes at its centre."""

    x: tuple[float, float]
    y: tuple[float, float]
    z: tuple[float, float]
    _: KW_ONLY
    mass: float = 0.0

    def __post_init__(self) -> None:
        for axis in "xyz":
            object.__setattr__(self, axis, interval(getattr(self, axis), f"A pontoon's {axis}"))
        if number(self.mass, "A pontoon's mass") < 0:
            raise InputError(f"A pontoon's mass cannot be below zero, as {self.mass:g} is.")

    @property
    def centre(self) -> Point:
        return point(np.mean([self.x, self.y, self.z], axis=1), "centre")


def pontoon_bodies(hull: Hull, pontoons: Sequence[Pontoon]) -> list[Hull]:
    """What the pontoons add to the hull: space that two of them share, or that is inside her, counts once."""
    if not pontoons:
        return []
    from ...offsets.meshes.booleans import box, subtract, unite

    boxes = [box(*np.transpose([item.x, item.y, item.z])) for item in pontoons]
    vertices, faces = subtract(unite(boxes), (hull.vertices, hull.faces))
    if not len(faces) or volume_of(Hull(vertices, faces)) <= 1e-12 * volume_of(hull):
        raise InputError("The pontoons lie wholly inside the hull, and add nothing. Check their limits.")
    return [Hull(vertices, faces)]


def with_pontoons(loading: Loading, pontoons: Sequence[Pontoon]) -> Loading:
    masses = [loading.mass, *(item.mass for item in pontoons)]
    cog = np.average([loading.cog, *(item.centre for item in pontoons)], axis=0, weights=masses)
    return replace(loading, mass=sum(masses), cog=point(cog, "cog"))
