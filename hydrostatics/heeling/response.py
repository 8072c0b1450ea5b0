"""How far a load heels her, slowly or suddenly, and how much she can stand."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ...offsets.arrays import Floats, Numbers, number, numbers
from ...offsets.errors import InputError
from ...offsets.hull import Hull
from .. import quantities as q
from ..amidships import keel_caution
from ..criteria.check import compartments_of
from ..curves.cautions import cautions
from ..engine import solver
from ..engine.afloat import Afloat
from ..engine.levers import Levers, listing_side
from ..loading import GRAVITY, Compartment, Loading
from ..quantities import Quantity
from ..results import Result
from ..ship.model import Condition, Ship, as_ship, loading_of
from ..waves import Wave
from .balance import BEAM_ENDS, HeelingLever, dynamic_angle, intercepts, sudden_limit
from .loads import Exposure, Gust, Load, SteadyWind, Turning

Outcome: TypeAlias = Literal["stands", "floods", "capsizes"]

LOADS = Quantity("loads", "Loads")
SIDE = Quantity("side", "Heeled to")
UPRIGHT_MOMENT = Quantity("upright_moment", "Heeling moment", "kN m", 1, "Heeling moment, upright")
START_HEEL = Quantity("start_heel", "Heel at the start", "deg", 2)
STATIC_HEEL = Quantity("static_heel", "Static heel", "deg", 2, "Heel under the loads applied slowly")
STATIC_OUTCOME = Quantity("static_outcome", "Applied slowly, she")
DYNAMIC_HEEL = Quantity("dynamic_heel", "Dynamic heel", "deg", 2, "Heel under the loads applied suddenly")
DYNAMIC_OUTCOME = Quantity("dynamic_outcome", "Applied suddenly, she")
LOAD_FACTOR = Quantity("load_factor", "Load factor", "", 3, "Multiple of the sudden loads that she stands")
STEADY_LIMIT = Quantity("largest_steady_moment", "Largest steady moment", "kN m", 1)
CAPSIZING_MOMENT = Quantity("capsizing_moment", "Capsizing moment", "kN m", 1)
CAPSIZING_HEEL = Quantity("capsizing_heel", "Capsizing angle", "deg", 2)
HEELING_LEVER = Quantity("heeling_lever", "Heeling lever", "m")
HEELING_WORK = Quantity("heeling_work", "Heeling work", "m rad", 4)

NO_OPENINGS = "She has no openings, so nothing floods. A real flooding angle may leave her far less."
_SIDES = {"starboard": 1, "port": -1}
_UNIT_LEVER = HeelingLever(1.0)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HeelingResponse(Result):
    """Her answer to the loads. Angles are negative to port, and NaN where she capsizes.

    The rows have the signs of a GZ curve, so `gz` equals `heeling_lever` at the static heel, and
    `dynamic_lever` equals `heeling_work` at the start and at the dynamic heel. The two limiting moments
    are constant with heel, and cut off at the flooding angle.
    """

    _TITLE = "Heeling loads"
    _SUMMARY = (
        q.DISPLACEMENT, q.KG, q.GM, LOADS, UPRIGHT_MOMENT, SIDE, START_HEEL, STATIC_HEEL, STATIC_OUTCOME,
        DYNAMIC_HEEL, DYNAMIC_OUTCOME, LOAD_FACTOR, STEADY_LIMIT, CAPSIZING_MOMENT, CAPSIZING_HEEL,
        q.FLOODING_HEEL, q.FLOODING_OPENING,
    )  # fmt: skip
    _COLUMNS = (q.HEEL, q.GZ, HEELING_LEVER, q.DYNAMIC_LEVER, HEELING_WORK)

    displacement: float
    kg: float
    gm: float
    loads: str | None
    upright_moment: float
    side: str
    start_heel: float
    static_heel: float
    static_outcome: Outcome
    dynamic_heel: float
    dynamic_outcome: Outcome
    load_factor: float
    largest_steady_moment: float
    capsizing_moment: float
    capsizing_heel: float
    flooding_heel: float
    flooding_opening: str | None
    heel: Floats
    gz: Floats
    heeling_lever: Floats
    dynamic_lever: Floats
    heeling_work: Floats


@dataclass(frozen=True)
class _Swing:
    """The figures for one side, in its own angles and as levers. The defaults are those of a capsize."""

    side: int
    start: float = math.nan
    static: float = math.nan
    dynamic: float = math.nan
    flooding: float = math.nan
    opening: int | None = None
    factor: float = 0.0
    steady_limit: float = 0.0
    capsizing: tuple[float, float] = (math.nan, 0.0)
    floods_at_start: bool = False
    notes: tuple[str, ...] = ()

    def outcome(self, angle: float) -> Outcome:
        return "capsizes" if math.isnan(angle) else "floods" if angle >= self.flooding else "stands"

    @property
    def sudden_outcome(self) -> Outcome:
        outcome = self.outcome(self.dynamic)
        return "floods" if outcome == "stands" and self.floods_at_start else outcome


def heel_under(
    ship: Ship | Hull,
    loading: Loading | Condition | str,
    loads: Load | Iterable[Load] = (),
    *,
    roll: float = 0.0,
    side: Literal["starboard", "port"] | None = None,
    heels: Numbers | None = None,
    flooded: Iterable[Compartment | str] = (),
    wave: Wave | None = None,
) -> HeelingResponse:
    """The static and dynamic heel under `loads`, which all act one way, and the capsizing moment.

    A sudden load meets her at rest, list and loll included, or rolled `roll` degrees to windward of that.
    With no `side`, both are tried and the one with less in hand is given. `heels` only sets the rows.
    """
    loads = _checked(loads)
    if not 0 <= number(roll, "The roll") < BEAM_ENDS:
        raise InputError(f"The roll is the angle to windward, from 0 to under 90 degrees, not {roll:g}.")
    if side is not None and side not in _SIDES:
        raise InputError(f"The side is 'starboard' or 'port', not {side!r}.")
    ship = as_ship(ship)
    flooded = compartments_of(ship, flooded)
    loading, openings = loading_of(ship, loading), ship.openings
    afloat = calm = Afloat(ship.hull, loading, density=ship.density, flooded=flooded)
    if wave is not None:
        afloat = Afloat(ship.hull, loading, density=ship.density, flooded=flooded, wave=wave)
    moments, notes = _moments(loads, Exposure(ship, calm))
    if not openings:
        notes += (NO_OPENINGS,)
    weight = afloat.displacement * GRAVITY
    lever = HeelingLever.of(
        (moment / weight, int(load.cosine_power)) for moment, load in zip(moments, loads, strict=True)
    )

    curves = {sign: Levers(afloat, sign) for sign in (1, -1)}
    points = np.array([opening.at for opening in openings]).reshape(-1, 3)
    tried = [_SIDES[side]] if side else [listing_side(afloat) or 1, -(listing_side(afloat) or 1)]
    swing, *others = _worse_first([_swing(curves, sign, lever, roll, points) for sign in tried])
    for other in others:
        if other.static > swing.static + 0.01 or other.dynamic > swing.dynamic + 0.01:
            notes += (
                f"She has less in hand to {_name(swing.side)}, but heels further to {_name(other.side)}: "
                f"{other.static:.2f} degrees static and {other.dynamic:.2f} dynamic.",
            )

    sign, start = swing.side, 0.0 if math.isnan(swing.start) else swing.start
    default = sign * np.arange(5 * min(math.floor(start / 5), 0), 91.0, 5.0) + 0.0
    heel = default if heels is None else numbers(heels, "heels")
    rows = afloat.sweep(heel)
    begun = curves[sign].at(start).dynamic_lever
    return HeelingResponse(
        displacement=afloat.displacement,
        kg=afloat.loading.centre[2],
        gm=afloat.upright.gm,
        loads=" + ".join(load.label for load in loads).capitalize() or None,
        upright_moment=sum(moments, 0.0),
        side=_name(sign),
        start_heel=sign * swing.start + 0.0,
        static_heel=sign * swing.static + 0.0,
        static_outcome=swing.outcome(swing.static),
        dynamic_heel=sign * swing.dynamic + 0.0,
        dynamic_outcome=swing.sudden_outcome,
        load_factor=swing.factor if lever(0.0) else math.nan,
        largest_steady_moment=weight * swing.steady_limit,
        capsizing_moment=weight * swing.capsizing[1],
        capsizing_heel=sign * swing.capsizing[0] + 0.0,
        flooding_heel=sign * swing.flooding + 0.0,
        flooding_opening=None if swing.opening is None else openings[swing.opening].name,
        heel=heel,
        gz=rows[:, solver.GZ],
        heeling_lever=np.array([sign * lever(angle) for angle in heel]),
        dynamic_lever=rows[:, solver.ENERGY] - afloat.upright.row[solver.ENERGY],
        heeling_work=np.array([begun + lever.work(start, sign * angle) for angle in heel]),
        warnings=(*cautions(afloat, rows), *notes, *swing.notes, *_verdict(swing)),
    )


def _checked(loads: Load | Iterable[Load]) -> tuple[Load, ...]:
    listed = tuple(loads) if isinstance(loads, Iterable) else (loads,)
    for load in listed:
        if not isinstance(load, Load):
            raise InputError(f"{load!r} is not a heeling load. For a moment in kN m, use HeelingMoment.")
    return listed


def _name(side: int) -> str:
    return "starboard" if side > 0 else "port"


def _moments(loads: Sequence[Load], exposure: Exposure) -> tuple[list[float], tuple[str, ...]]:
    """The size of each load's moment, and what to say of them."""
    moments = [load.upright_moment(exposure) for load in loads]
    notes = [
        f"{load.label}: the moment is {moment:.5g} kN m, so she heels against the force. Its size is used."
        for load, moment in zip(loads, moments, strict=True)
        if moment < 0
    ]
    if any(isinstance(load, Turning) for load in loads):
        notes += keel_caution(exposure.ship.hull)
    if not exposure.ship.windage and any(isinstance(load, SteadyWind | Gust) for load in loads):
        notes.append("The wind acts on the bare hull. Give deckhouses and deck cargo as windage.")
    return [abs(float(moment)) for moment in moments], tuple(notes)


def _rests(curves: dict[int, Levers], side: int) -> list[float]:
    """Her positions of rest in the angles of `side`, windward first: two in a loll, none in a capsize."""
    afloat = curves[side].afloat
    lists = listing_side(afloat) or side
    rest = curves[lists].rest
    if rest is None:
        return []
    rests = [side * lists * rest]
    if afloat.upright.gm < 0:
        other = curves[-lists].crossing(rising=True, stop=BEAM_ENDS)
        rests += [] if other is None else [-side * lists * other]
    return sorted(rests)


def _swing(curves: dict[int, Levers], side: int, lever: HeelingLever, roll: float, points: Floats) -> _Swing:
    levers, weather = curves[side], curves[-side]
    rests = _rests(curves, side)
    if not rests:
        return _Swing(side, notes=("She has no position of rest even with no heeling load.",))
    start, rest = rests[0] - roll, rests[-1]
    falls = levers.crossing(rising=False, start=rest + 1e-3, stop=BEAM_ENDS)
    end = levers.reach(BEAM_ENDS) if falls is None else falls
    flooding, opening = levers.immersion(points, start=rest, stop=end) or (math.nan, None)
    cut = end if opening is None else flooding
    loaded = lever(0.0) > 0
    static = intercepts(levers, lever, rest, end)[0] if loaded else rest
    steady = max(levers.peak(rest, cut)[1], 0.0)

    if roll and start < 0:
        over = weather.crossing(rising=False, start=1e-3 - rests[0], stop=-start)
        if over is not None or weather.reach(min(-start, BEAM_ENDS)) < -start:
            note = f"A roll of {roll:g} degrees is beyond her range of stability to {_name(-side)}."
            return _Swing(side, math.nan, static, math.nan, flooding, opening, 0.0, steady, notes=(note,))

    # Lolled to windward she may flop across, which is worse, or stay there, which is not.
    starts = [start, rest] if len(rests) > 1 else [start]
    angles = [
        dynamic_angle(levers, lever, at, end) if loaded else _free_swing(levers, at, end) for at in starts
    ]
    worst = int(np.argmax(angles))  # NaN, if there is one
    capsizing = min((sudden_limit(levers, _UNIT_LEVER, at, cut) for at in starts), key=lambda pair: pair[1])
    factor = min(sudden_limit(levers, lever, at, cut)[1] for at in starts) if loaded else capsizing[1]
    wet = bool(len(points)) and levers.at(start).heights(points).min() <= 0
    if wet:
        capsizing, factor = (start, 0.0), 0.0
    notes = ("An opening is under water before any load comes on.",) if wet else ()
    return _Swing(
        side, starts[worst], static, angles[worst], flooding, opening, factor, steady, capsizing, wet, notes
    )


def _free_swing(levers: Levers, start: float, end: float) -> float:
    """Where the roll alone carries her."""
    return start if levers.gz(start) > -1e-7 else dynamic_angle(levers, HeelingLever(1e-12), start, end)


def _worse_first(swings: list[_Swing]) -> list[_Swing]:
    """Rounding must not choose between the sides of a symmetric ship."""
    if len(swings) > 1:
        first, second = (
            [["stands", "floods", "capsizes"].index(word) for word in (s.outcome(s.static), s.sudden_outcome)]
            for s in swings
        )
        if second > first or (second == first and swings[1].factor < swings[0].factor * (1 - 1e-4)):
            return swings[::-1]
    return swings


def _verdict(swing: _Swing) -> tuple[str, ...]:
    slowly, suddenly = swing.outcome(swing.static), swing.sudden_outcome
    if suddenly == "stands":
        return ()
    if slowly == suddenly:
        return (f"She {slowly}, however slowly the loads come on.",)
    return (f"She {suddenly} if the loads come on suddenly.",)
