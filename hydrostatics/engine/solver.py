"""The equilibrium solver, for every kind of floating problem.

Buoyancy is a signed sum of cuts, one for each row of `terms`: the hull, less flooded spaces, strip by
strip on a wave. The rows after those are slack tanks, each cut at its own level. The ground is one
more force. The waterplane's moments are the Jacobian, so Newton's method from the last heel needs about
three cuts; where it strays, a downhill search brackets the trim and cannot fail to end.

Masses are in tonnes, angles in radians, and coordinates are those of the trees.
"""

import math
from typing import TypeAlias

import numpy as np

from ...offsets.arrays import Floats
from ...offsets.compiled import compiled
from .kernel import (
    AREA,
    AREA_U,
    AREA_UU,
    AREA_UV,
    AREA_V,
    AREA_VV,
    CUT_SIZE,
    HEAD,
    MOMENT_U,
    MOMENT_V,
    MOMENT_W,
    VOLUME,
    WETTED,
    Frame,
    cut,
    frame_at,
)
from .tree import CENTRE, HALF

# Columns of a term: its tree, tonnes per cubic metre, and its wave plane w = level + RISE + TILT x.
# A tank also has its liquid's mass and a point of its last surface.
ROOT, FACTOR, RISE, TILT, LIQUID, SURFACE = 0, 1, 2, 3, 4, 5
TERM_SIZE = 8

# The problem: MASS is all that she carries; FIXED_MOMENT leaves out the liquids that move.
MASS, FIXED_MOMENT, CAPACITY, BUOYANT_TERMS, AZIMUTH, FREE_TRIM = 0, 1, 4, 5, 6, 7
VIRTUAL_RISE, AGROUND, CONTACT, CONTACT_DEPTH, RADIUS, TOLERANCE = 8, 9, 10, 13, 14, 15
PROBLEM_SIZE = 16

# A solution. PIVOT is the point she turns about: the centre of flotation, or the ground's contact.
HEEL, TRIM, LEVEL, GZ, SLOPE, FREE_SURFACE, ENERGY, REACTION = 0, 1, 2, 3, 4, 5, 6, 7
TRIM_MOMENT, TRIM_STIFFNESS, TRIM_RATE, WATERPLANE, STATUS = 8, 9, 10, 11, 12
PIVOT, BUOYANCY, GRAVITY = 13, 16, 19
SOLUTION_SIZE = 22
SOLVED, UPENDED, LOST = 0, 1, 2

Index: TypeAlias = int | np.intp
SKIN = 1e-12  # of the hull's radius: a vertex this near the water is on it
_NEWTON_STEPS = 8
_LARGEST_TRIM_STEP = 0.05
_FIRST_BLIND_STEP = 0.002
_LARGEST_HEEL_STEP = math.radians(10.001)


@compiled
def _immerse(
    nodes: Floats, triangles: Floats, terms: Floats, frame: Frame, level: float, mass: float,
    tolerance: float, skin: float, total: Floats, scratch: Floats,
) -> float:  # fmt: skip
    """Sum `terms` into `total` at the level where they hold `mass`, searching from `level`; return it.

    An infinite `tolerance` takes the first level as it is. NaN means that there is none.
    """
    low, high = math.inf, -math.inf
    if tolerance < math.inf:
        for term in range(len(terms)):
            root, nx = int(terms[term, ROOT]), frame[6] - terms[term, TILT]
            middle, reach = -terms[term, RISE], 4 * skin
            for axis, component in enumerate((nx, frame[7], frame[8])):
                middle += component * nodes[root, CENTRE + axis]
                reach += abs(component) * nodes[root, HALF + axis]
            low, high = min(low, middle - reach), max(high, middle + reach)
        if not low < level < high:
            level = (low + high) / 2
    for step in range(300):
        for column in range(WETTED):
            total[column] = 0.0
        for term in range(len(terms)):
            root = int(terms[term, ROOT])
            cut(nodes, triangles, root, frame, level + terms[term, RISE], terms[term, TILT], skin, scratch)
            for column in range(WETTED):
                total[column] += terms[term, FACTOR] * scratch[column]
        lack = mass - total[VOLUME]
        if abs(lack) <= tolerance:
            return level
        if lack > 0:
            low = level
        else:
            high = level
        following = level + lack / total[AREA]
        if not low < following < high or (step > _NEWTON_STEPS and step % 2):
            following = (low + high) / 2
        if high - low < 1e-3 * skin:  # as near as double precision can get
            return level if abs(lack) <= 10 * tolerance + skin * total[AREA] else math.nan
        level = following
    return math.nan


@compiled
def _height(frame: Frame, values: Floats, at: Index) -> float:
    """w of the point that `values` holds from index `at`."""
    return frame[6] * values[at] + frame[7] * values[at + 1] + frame[8] * values[at + 2]


@compiled
def _water_axes(frame: Frame, values: Floats, at: Index) -> tuple[float, float, float]:
    x, y, z = values[at], values[at + 1], values[at + 2]
    return (
        frame[0] * x + frame[1] * y + frame[2] * z,
        frame[3] * x + frame[4] * y + frame[5] * z,
        frame[6] * x + frame[7] * y + frame[8] * z,
    )


@compiled
def _store(frame: Frame, u: float, v: float, w: float, values: Floats, at: Index) -> None:
    """Write the point (u, v, w) into `values` from index `at`, in the ship's axes."""
    values[at] = frame[0] * u + frame[3] * v + frame[6] * w
    values[at + 1] = frame[1] * u + frame[4] * v + frame[7] * w
    values[at + 2] = frame[2] * u + frame[5] * v + frame[8] * w


@compiled
def _weigh(
    nodes: Floats, triangles: Floats, terms: Floats, problem: Floats, state: Floats, exact: bool, work: Floats
) -> None:
    """Fill `state` with the forces at its heel and trim, after sinking her by its last lack of buoyancy.

    With `exact`, the level is solved for first. Otherwise what buoyancy still lacks is taken to act at the
    centre of flotation, which is right to first order; aground, that same force is the reaction.
    """
    at = np.intp(0)  # not a literal, for which numba would compile each callee again
    total, scratch = work[0], work[1, : WETTED + 1]
    heel, trim = state[HEEL], state[TRIM]
    frame = frame_at(heel, trim, problem[AZIMUTH])
    mass, skin, buoyant = problem[MASS], SKIN * problem[RADIUS], int(problem[BUOYANT_TERMS])

    gu, gv, gw = _water_axes(frame, problem, at + FIXED_MOMENT)
    free_uu = free_vv = free_uv = 0.0
    for tank in range(buoyant, len(terms)):
        liquid, guess = terms[tank, LIQUID], _height(frame, terms[tank], at + SURFACE)
        level = _immerse(
            nodes, triangles, terms[tank : tank + 1], frame, guess, liquid,
            1e-12 * liquid + 1e-3 * problem[TOLERANCE], skin, total, scratch,
        )  # fmt: skip
        gu, gv, gw = gu + total[MOMENT_U], gv + total[MOMENT_V], gw + total[MOMENT_W]
        if math.isnan(level):
            gu = math.nan
        if total[AREA] > 0:
            u, v = total[AREA_U] / total[AREA], total[AREA_V] / total[AREA]
            free_uu += total[AREA_UU] - u * total[AREA_U]
            free_vv += total[AREA_VV] - v * total[AREA_V]
            free_uv += total[AREA_UV] - u * total[AREA_V]
            _store(frame, u, v, level, terms[tank], at + SURFACE)

    u, v, w = _water_axes(frame, problem, at + CONTACT)
    tolerance = math.inf
    if problem[AGROUND]:
        level = w + problem[CONTACT_DEPTH]
    elif mass >= problem[CAPACITY]:  # just awash: there is no waterplane
        level = 4 * problem[RADIUS]
    else:
        level = _height(frame, state, at + PIVOT)
        if state[WATERPLANE] > 0:
            level += state[REACTION] / state[WATERPLANE]
        if exact:
            tolerance = problem[TOLERANCE]
    level = _immerse(nodes, triangles, terms[:buoyant], frame, level, mass, tolerance, skin, total, scratch)
    area = total[AREA]
    if not problem[AGROUND]:
        if mass >= problem[CAPACITY]:
            level = -math.inf
            for row in range(len(triangles)):
                for corner in range(0, 9, 3):
                    level = max(level, _height(frame, triangles[row], corner))
            total[HEAD] = level * total[VOLUME] - total[MOMENT_W]
        u, v, w = (total[AREA_U] / area, total[AREA_V] / area, level) if area > 0 else (0.0, 0.0, level)

    reaction = mass - total[VOLUME]
    mu = gu - total[MOMENT_U] - reaction * u
    mv = gv - total[MOMENT_V] - reaction * v
    mw = gw - total[MOMENT_W] - reaction * w
    iuu = total[AREA_UU] - u * (2 * total[AREA_U] - u * area) - free_uu
    ivv = total[AREA_VV] - v * (2 * total[AREA_V] - v * area) - free_vv
    iuv = total[AREA_UV] - u * total[AREA_V] - v * (total[AREA_U] - u * area) - free_uv
    sin_trim, cos_trim, rise = math.sin(trim), math.cos(trim), problem[VIRTUAL_RISE]
    stiffness = iuu - mw
    rate = (sin_trim * mv - cos_trim * iuv) / stiffness if problem[FREE_TRIM] and stiffness > 0 else 0.0

    state[LEVEL], state[REACTION], state[WATERPLANE] = level, reaction, area
    state[TRIM_MOMENT], state[TRIM_STIFFNESS], state[TRIM_RATE] = mu, stiffness, rate
    state[GZ] = mv / mass - rise * math.sin(heel)
    state[SLOPE] = (cos_trim * (ivv - mw) + sin_trim * mu + iuv * rate) / mass - rise * math.cos(heel)
    state[FREE_SURFACE] = cos_trim * free_vv / mass + rise * math.cos(heel)
    energy = (gw + total[HEAD]) / mass - level
    state[ENERGY] = (energy if problem[FREE_TRIM] else energy / cos_trim) + rise * math.cos(heel)
    _store(frame, u, v, w, state, at + PIVOT)
    _store(frame, gu / mass, gv / mass, gw / mass, state, at + GRAVITY)
    lifted = total[VOLUME]
    _store(
        frame,
        total[MOMENT_U] / lifted,
        total[MOMENT_V] / lifted,
        total[MOMENT_W] / lifted,
        state,
        at + BUOYANCY,
    )


@compiled
def _settle(
    nodes: Floats, triangles: Floats, terms: Floats, problem: Floats, state: Floats, work: Floats
) -> int:
    """Bring `state` to rest in sinkage and trim at its heel; return the status."""
    start, free = state[TRIM], problem[FREE_TRIM] != 0
    tolerance = problem[TOLERANCE] * problem[RADIUS]
    exact = not state[WATERPLANE] > 0
    low, high = -math.inf, math.inf
    for step in range(400):
        _weigh(nodes, triangles, terms, problem, state, exact, work)
        moment, stiffness = state[TRIM_MOMENT], state[TRIM_STIFFNESS]
        if math.isnan(moment + state[LEVEL]):
            return LOST
        floats = exact or problem[AGROUND] != 0 or abs(state[REACTION]) <= problem[TOLERANCE]
        # A balance that is unstable in trim is kept, not fallen out of through rounding.
        balanced = not free or abs(moment) <= (tolerance if stiffness > 0 else 10 * tolerance)
        if floats and balanced:
            return SOLVED
        turn = 0.0 if balanced else -moment / stiffness if stiffness > 0 else math.copysign(1.0, -moment)
        if not exact:
            lift = abs(state[REACTION] / state[WATERPLANE]) if not problem[AGROUND] else 0.0
            near = abs(turn) <= _LARGEST_TRIM_STEP and abs(state[TRIM] + turn) < math.pi / 2
            if step < _NEWTON_STEPS and near and lift < 0.2 * problem[RADIUS]:
                state[TRIM] += turn
            else:
                exact, state[TRIM], state[REACTION] = True, start, 0.0
            continue
        if moment < 0:
            low = state[TRIM]
        else:
            high = state[TRIM]
        if high - low < 1e-14:
            return SOLVED if abs(moment) <= 1e-7 * problem[MASS] else LOST
        most = _LARGEST_TRIM_STEP
        if not stiffness > 0:  # no guide to the balance, and nearly awash its well is under a degree wide
            most = min(most, _FIRST_BLIND_STEP + 0.25 * abs(state[TRIM] - start))
        following = state[TRIM] + min(max(turn, -most), most)
        if high - low < math.inf and (not low < following < high or (step > 3 * _NEWTON_STEPS and step % 2)):
            following = (low + high) / 2
        if abs(following) >= math.pi / 2:
            if abs(state[TRIM]) > math.pi / 2 - 1e-6:
                return UPENDED
            following = math.copysign(math.pi / 2 - 5e-7, following)
        state[TRIM] = following
    return LOST


@compiled
def sweep(
    nodes: Floats,
    triangles: Floats,
    terms: Floats,
    problem: Floats,
    start: Floats,
    heels: Floats,
    out: Floats,
) -> None:
    """Solve each of `heels` in turn into a row of `out`, heeling on from the solution `start`.

    Steps are at most 10 degrees, so that she keeps to the trim she would really come to. `terms` is
    written to.
    """
    work = np.empty((4, CUT_SIZE + SOLUTION_SIZE))
    last, state = work[2], work[3]
    for column in range(SOLUTION_SIZE):
        last[column] = start[column]
    for row in range(len(heels)):
        origin = last[HEEL]
        steps = max(1, math.ceil(abs(heels[row] - origin) / _LARGEST_HEEL_STEP))
        for step in range(steps - 1, -1, -1):
            for column in range(SOLUTION_SIZE):
                state[column] = last[column]
            state[HEEL] = heels[row] - (heels[row] - origin) * step / steps
            turn = state[TRIM_RATE] * (state[HEEL] - last[HEEL])
            if abs(turn) < _LARGEST_TRIM_STEP and abs(state[TRIM] + turn) < math.pi / 2:
                state[TRIM] += turn
            status = _settle(nodes, triangles, terms, problem, state, work)
            state[STATUS] = status
            for column in range(SOLUTION_SIZE):
                if status == SOLVED:
                    last[column] = state[column]
                elif column != HEEL and column != STATUS:
                    state[column] = math.nan
        for column in range(SOLUTION_SIZE):
            out[row, column] = state[column]
