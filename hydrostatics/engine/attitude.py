"""One of the solver's solutions, in the naval architect's terms."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ...offsets.arrays import Floats
from . import solver
from .immersion import radius_of

if TYPE_CHECKING:
    from .afloat import Afloat


@dataclass(frozen=True, eq=False)
class Attitude:
    """The ship balanced in sinkage and trim at one heel. Points are in her own axes, angles in degrees."""

    afloat: Afloat
    row: Floats  # the solver's solution

    @property
    def heel(self) -> float:
        return math.degrees(self.row[solver.HEEL])

    @property
    def trim_angle(self) -> float:
        """Bow up."""
        return math.degrees(self.row[solver.TRIM])

    @property
    def gz(self) -> float:
        return float(self.row[solver.GZ])

    @property
    def gm(self) -> float:
        """The slope of GZ here, per radian."""
        return float(self.row[solver.SLOPE])

    @property
    def gm_solid(self) -> float:
        """The same with the liquids frozen."""
        return self.gm + float(self.row[solver.FREE_SURFACE])

    @property
    def unstable_in_trim(self) -> bool:
        """Whether she is free to trim, and the least touch would set her going."""
        noise = 1e-9 * radius_of(self.afloat.hull) * self.afloat.displacement
        return self.afloat.fixed_trim is None and bool(self.row[solver.TRIM_STIFFNESS] < -noise)

    @property
    def dynamic_lever(self) -> float:
        """The work of heeling her from upright, per unit of weight: the rise of G over B, m rad."""
        return float(self.row[solver.ENERGY] - self.afloat.upright.row[solver.ENERGY])

    @property
    def reaction(self) -> float:
        """Weight less buoyancy, t: what the ground carries. Below zero, she would float off."""
        return float(self.row[solver.REACTION])

    @property
    def buoyancy_centre(self) -> Floats:
        return self.row[solver.BUOYANCY : solver.BUOYANCY + 3] + self.afloat.origin

    @property
    def gravity_centre(self) -> Floats:
        """With the liquids where they have run to."""
        return self.row[solver.GRAVITY : solver.GRAVITY + 3] + self.afloat.origin

    @property
    def flotation_centre(self) -> Floats:
        return self.row[solver.PIVOT : solver.PIVOT + 3] + self.afloat.origin

    @property
    def up(self) -> Floats:
        """The true vertical."""
        return self.afloat.planes(self.row)[0]

    @property
    def level(self) -> float:
        """The water's mean surface is `up . p = level`."""
        return float(self.afloat.planes(self.row)[1])

    def draft_at(self, x: float) -> float:
        """z of the mean waterline on the centreplane; NaN where that plane is level."""
        return float(self.afloat.drafts(self.row, x))

    @property
    def draft(self) -> float:
        """Amidships."""
        return self.draft_at(self.afloat.hull.midships)

    @property
    def draft_aft(self) -> float:
        return self.draft_at(self.afloat.hull.perpendiculars.aft)

    @property
    def draft_fore(self) -> float:
        return self.draft_at(self.afloat.hull.perpendiculars.fore)

    @property
    def trim(self) -> float:
        """Metres by the stern."""
        return self.draft_aft - self.draft_fore

    def heights(self, points: Floats) -> Floats:
        """How far each of the points (n, 3) is above the water."""
        return self.afloat.heights(self.row, points)

    def lowest(self, points: Floats) -> float:
        """The least of those heights; NaN if there are no points."""
        return float(self.heights(points).min()) if len(points) else math.nan
