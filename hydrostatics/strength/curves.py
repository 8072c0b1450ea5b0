"""Weight, buoyancy, shear and bending curves, in still water or on a static wave."""

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from ...offsets.arrays import Floats, Numbers, numbers, positive
from ...offsets.errors import InputError
from ...offsets.hull import Hull
from .. import quantities as q
from ..curves.defaults import default_stations
from ..quantities import Quantity
from ..results import Result
from ..ship.model import Condition, Ship, as_ship
from ..waves import Wave
from .findings import (
    ALL_PASSED,
    DESIGN_MOMENT,
    DESIGN_SHEAR,
    Demand,
    condition_of,
    findings,
    heel_caution,
    largest,
    required_modulus,
    verdict,
)
from .girder import Girder
from .rule import REQUIRED_INERTIA, RULE_HOGGING, RULE_SAGGING, Rule

WEIGHT = Quantity("weight", "Weight", "kN/m", 1, "Weight per metre, without point weights")
BUOYANCY = Quantity("buoyancy", "Buoyancy", "kN/m", 1, "Buoyancy per metre")
SHEAR = Quantity("shear", "Shear", "kN", 0, "Shear force: weight less buoyancy aft of x")
MOMENT = Quantity("moment", "Moment", "kN m", 0, "Bending moment, hogging positive")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StrengthCurves(Result):
    """The curves at the stations asked for. The peaks are searched for, and do not depend on those.

    `max_moment` is the largest hogging moment and `min_moment` the largest sagging one, below zero.
    The design loads are these curves plus the rule's wave, or on a static wave these curves alone.
    """

    _TITLE = "Longitudinal strength"
    _SUMMARY = (
        Quantity("condition", "Condition"),
        Quantity("sea", "Sea"),
        q.DISPLACEMENT, q.DRAFT, q.TRIM, q.HEEL,
        Quantity("max_shear", "Largest shear +", "kN", 0),
        Quantity("max_shear_x", "Largest shear + at x", "m"),
        Quantity("min_shear", "Largest shear -", "kN", 0),
        Quantity("min_shear_x", "Largest shear - at x", "m"),
        Quantity("max_moment", "Largest hogging", "kN m", 0),
        Quantity("max_moment_x", "Largest hogging at x", "m"),
        Quantity("min_moment", "Largest sagging", "kN m", 0),
        Quantity("min_moment_x", "Largest sagging at x", "m"),
        Quantity("closing_shear", "Shear left at the bow", "kN", 3),
        Quantity("closing_moment", "Moment left at the bow", "kN m", 3),
        RULE_HOGGING, RULE_SAGGING, DESIGN_MOMENT, DESIGN_SHEAR,
        Quantity("required_modulus", "Required modulus, mild steel", "m3", 4),
        REQUIRED_INERTIA,
        Quantity("bending_stress", "Bending stress", "MPa", 1),
        Quantity("shear_stress", "Shear stress", "MPa", 1),
        ALL_PASSED,
    )  # fmt: skip
    _COLUMNS = (q.X, WEIGHT, BUOYANCY, SHEAR, MOMENT)

    condition: str
    sea: str
    displacement: float
    draft: float
    trim: float
    heel: float
    max_shear: float
    max_shear_x: float
    min_shear: float
    min_shear_x: float
    max_moment: float
    max_moment_x: float
    min_moment: float
    min_moment_x: float
    closing_shear: float
    closing_moment: float
    rule_hogging_moment: float
    rule_sagging_moment: float
    design_moment: float
    design_shear: float
    required_modulus: float
    required_inertia: float
    bending_stress: float
    shear_stress: float
    all_passed: bool | None
    x: Floats
    weight: Floats
    buoyancy: Floats
    shear: Floats
    moment: Floats
    wave: Wave | None
    _girder: Girder
    _rule: Rule | None


def static_wave(
    ship: Ship | Hull,
    kind: Literal["hogging", "sagging"],
    *,
    length: float | None = None,
    height: float | None = None,
    shape: Literal["sine", "trochoid"] = "sine",
) -> Wave:
    """A wave with its crest amidships, or its trough. By default it is Lpp long, and a twentieth as high."""
    if kind not in ("hogging", "sagging"):
        raise InputError(f"The wave is 'hogging', 'sagging' or a Wave, not {kind!r}.")
    hull = as_ship(ship).hull
    length = hull.lpp if length is None else positive(length, "The wave length")
    crest = hull.midships + (length / 2 if kind == "sagging" else 0.0)
    return Wave(length=length, height=length / 20 if height is None else height, crest=crest, shape=shape)


def strength_curves(
    ship: Ship | Hull,
    condition: Condition | str,
    x: Numbers | None = None,
    *,
    wave: Wave | Literal["hogging", "sagging"] | None = None,
) -> StrengthCurves:
    """The curves at `x`, by default 21 stations and her ends, with the ship balanced on the water."""
    ship = as_ship(ship)
    hull, condition = ship.hull, condition_of(ship, condition)
    section = ship.midship
    stations = None if x is None else numbers(x, "x")
    if not (wave is None or isinstance(wave, Wave)):
        wave = static_wave(hull, wave)
    girder = Girder.of(ship, condition, wave)
    rest, warnings = girder.attitude, list(girder.cautions())
    if stations is None:
        stations = _default_stations(hull, *girder.ends)
    elif (np.abs(stations - np.mean(girder.ends)) > np.ptp(girder.ends) * (0.5 + 1e-6)).any():
        aft, fore = girder.ends
        warnings.append(f"Stations beyond her ends, x = {aft:.3f} and {fore:.3f} m, carry nothing.")

    shears, moments = girder.extremes("shear"), girder.extremes("moment")
    try:
        rule = Rule.of(hull)
    except InputError as error:  # the curves stand without it
        rule = None
        warnings.append(str(error))
    moment, shear = largest(moments).value, largest(shears).value
    if wave is None:
        moment, shear = (peak.value for peak in Demand.on(girder, rule)) if rule else (math.nan,) * 2
    rows = findings(section, moment, shear, rule)
    if section is not None:
        warnings += [*section.misfit(hull), *heel_caution(condition.name, girder)]
        warnings += [
            *(rule.cautions if rule else ()),
            *(row.complaint for row in rows if row.passed is False),
        ]

    peaks = dict(zip(("max_shear", "min_shear", "max_moment", "min_moment"), shears + moments, strict=True))
    # Less than this is the solver's rounding: she has no such peak, and it has no place.
    noise = 1e-8 * rest.afloat.displacement * max(hull.lpp, 1.0)
    figures: dict[str, Any] = girder.read_at(stations)._asdict()
    for key, peak in peaks.items():
        figures[key], figures[f"{key}_x"] = peak if abs(peak.value) > noise else (0.0, math.nan)
    return StrengthCurves(
        condition=condition.name,
        sea=_sea(wave, hull),
        displacement=rest.afloat.displacement,
        draft=rest.draft,
        trim=rest.trim,
        heel=rest.heel,
        closing_shear=girder.residuals[0],
        closing_moment=girder.residuals[1],
        rule_hogging_moment=rule.hogging if rule else math.nan,
        rule_sagging_moment=rule.sagging if rule else math.nan,
        design_moment=moment,
        design_shear=shear,
        required_modulus=required_modulus(moment, rule),
        required_inertia=rule.required_inertia if rule else math.nan,
        bending_stress=rows[-2].actual,
        shear_stress=rows[-1].actual,
        all_passed=verdict(rows),
        x=stations,
        wave=wave,
        warnings=tuple(warnings),
        _girder=girder,
        _rule=rule,
        **figures,
    )


def _default_stations(hull: Hull, aft: float, fore: float) -> Floats:
    stations = default_stations(hull)
    apart = 1e-6 * (fore - aft)
    return np.array([aft, *stations[(stations > aft + apart) & (stations < fore - apart)], fore])


def _sea(wave: Wave | None, hull: Hull) -> str:
    if wave is None:
        return "Still water"
    phase = abs(math.remainder((wave.crest - hull.midships) / wave.length, 1))
    size = f"{wave.length:.4g} by {wave.height:.4g} m"
    if min(phase, 0.5 - phase) > 1e-9:
        return f"Wave {size}, {wave.shape}, crest at x = {wave.crest:.4g} m"
    return f"{'Hogging' if phase < 0.25 else 'Sagging'} wave {size}, {wave.shape}"
