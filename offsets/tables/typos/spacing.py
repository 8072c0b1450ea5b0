"""A slipped decimal point in the x of a station or the height of a waterline."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats

_SHIFTS = 10.0 ** np.array([-1, 1, -2, 2, -3, 3])
# The length and the depth of an ordinary hull, in beams. A slip at an end makes them ten times as much.
LENGTH, DEPTH = (1.5, 15.0), (0.1, 1.2)
STEP = 1e-3  # of the length or the depth: two stations or waterlines this close are a step


class Slip(NamedTuple):
    at: int
    meant: float
    sure: bool  # or else an odd spacing would explain it too


def find_slip(values: Floats, breadths: Floats, ordinary: tuple[float, float]) -> Slip | None:
    """The one of `values` (n,), in the file's order, whose point seems to have slipped.

    `breadths` (n, m) are the half-breadths at each, as typed, and `ordinary` is LENGTH or DEPTH.
    """
    if len(values) < 4:
        return None
    steps = np.diff(values)
    way = np.sign(np.median(steps))
    backwards = np.flatnonzero(steps * way < 0).tolist()
    if len(backwards) > 1:
        return None
    last = len(values) - 1
    for k in (backwards[0], backwards[0] + 1) if backwards else (0, last, *range(1, last)):
        for meant in (values[k] * _SHIFTS).tolist() if backwards or _is_lopsided(steps * way, k) else ():
            new = np.diff(np.where(np.arange(len(values)) == k, meant, values)) * way
            if not (new > 0).all():
                continue
            if backwards:
                sure = _out_of_order(new, k)
            elif k in (0, last):
                inward = slice(None, None, 1 if k == 0 else -1)
                sure = _at_end((steps * way)[inward], new[inward], breadths[inward], ordinary)
            else:
                sure = _crowded(steps * way, new, breadths, k) if abs(meant) > abs(values[k]) else None
            if sure is not None:
                return Slip(k, meant, sure)
    return None


def _is_lopsided(steps: Floats, k: int) -> bool:
    """Whether the value `k` ends a step far longer than the next, or lies far nearer to one neighbour."""
    if 0 < k < len(steps):
        return bool(steps[k - 1 : k + 1].max() > 2 * steps[k - 1 : k + 1].min())
    end, inner = steps[:2] if k == 0 else steps[:-3:-1]
    return bool(end > 3 * inner)


# Each of these judges the steps `new` that a moved point would give: True if that is surely what was meant,
# False if it may be, and None if not.


def _out_of_order(new: Floats, k: int) -> bool | None:
    if 0 < k < len(new):
        fits = new[k - 1 : k + 1].min() > 0.2 * new[k - 1 : k + 1].max()
        return len(new) > 4 if fits else None
    end, inner = new[:2] if k == 0 else new[:-3:-1]
    return bool(len(new) > 4 and np.isclose(end, inner)) if 0.15 < end / inner < 5 else None


def _at_end(steps: Floats, new: Floats, breadths: Floats, ordinary: tuple[float, float]) -> bool | None:
    """The arrays start from the end in question."""
    outlying = steps[0] > 3 * steps[1:].sum()
    in_step = 0.15 < new[0] / new[1] < 5 and new[1] > STEP * new.sum()
    if new[0] > steps[0] or not (outlying or (in_step and steps[0] > 5 * steps[1])):
        return None
    size = breadths.max(initial=0)
    beams = steps.sum() / (2 * size) if size else 0.0
    beams *= 1e3 if beams < 0.02 else 1e-3 if beams > 300 else 1  # one may be in millimetres
    # A barge needs no offsets along her parallel body, nor up her plumb sides.
    parallel = np.abs(breadths[0] - breadths[1]).max(initial=0) <= 0.1 * size
    if outlying and parallel and ordinary[0] < beams < ordinary[1] and beams / 10 < ordinary[0]:
        return None
    even = len(new) > 6 and np.isclose(new[0], new[1])
    return bool(even or (outlying and in_step and len(new) > 3 and beams > 2 * ordinary[1]))


def _crowded(steps: Floats, new: Floats, breadths: Floats, k: int) -> bool | None:
    """A value next to zero is still in order when ten times too small, but its offsets are out of place."""
    typed, meant = (gaps[k - 1] / gaps[k - 1 : k + 1].sum() for gaps in (steps, new))
    before, own, after = breadths[k - 1 : k + 2]
    if typed > meant:
        typed, meant, before, after = 1 - typed, 1 - meant, after, before
    if not 0.15 < meant < 0.85:
        return None
    change = after - before
    share = (own - before) @ change / (change @ change) if change.any() else 0.0
    # Offsets change as the root of the distance at a round bottom or a blunt end, and seldom faster, unless
    # they do it all at once, as at a small bilge or a short rake.
    misplaced = min(1.3 * np.sqrt(typed), 0.7 * meant) < share < 0.95
    even = np.allclose(new[max(k - 2, 0) : k + 3], new[k])
    return bool(misplaced and even and len(new) > 4) if misplaced or even else None
