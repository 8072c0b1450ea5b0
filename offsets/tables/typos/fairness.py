"""How far each offset lies from where its neighbours say it should be.

Along one line, a point of a fair curve lies between the chord through its two neighbours and the straight
continuations of the curve from either side. That holds at a chine, a knuckle or a step too, for there the
point continues one side. Only a spike lies outside, and only a typo is a spike along both its station
and its waterline: a rubbing strake is fair lengthwise, and a bulkhead's bulge is fair upwards.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats


def band(at: Floats, values: Floats) -> tuple[Floats, Floats, Floats]:
    """The least, the likeliest and the greatest fair value of each of `values` (n, m) along `at` (n,), n > 2.

    Each is worked out without the value itself. At the two ends the band is wide: lines turn fast there.
    """
    step = np.diff(at)[:, None]
    slope = np.diff(values, axis=0) / step
    share = step[:-1] / (step[:-1] + step[1:])
    before, after = values[:-2], values[2:]
    chord = before + share * (after - before)
    onward = values[1:-1] + slope[:-1] * step[1:]  # for points 2 to n - 1, from the two before
    backward = values[1:-1] - slope[1:] * step[:-1]  # for points 0 to n - 3, from the two after

    # Next to an end one continuation is missing; the line may reach either neighbour's value at once.
    from_before = np.concatenate([chord[:1], onward[:-1]])
    from_after = np.concatenate([backward[1:], chord[-1:]])
    low = np.minimum(chord, np.minimum(from_before, from_after))
    high = np.maximum(chord, np.maximum(from_before, from_after))
    # A continuation across a long step, or from a steep piece, says little beyond the neighbours themselves.
    least, most = np.minimum(before, after), np.maximum(before, after)
    low = np.maximum(low, np.minimum(least, np.maximum(from_before, from_after)))
    high = np.minimum(high, np.maximum(most, np.minimum(from_before, from_after)))
    likely = np.clip(chord + _bend(from_before - chord, from_after - chord), low, high)
    for row, rim, inner in ((0, before[0], from_after[0]), (-1, after[-1], from_before[-1])):
        low[row] = np.minimum(low[row], np.minimum(inner, np.maximum(rim, least[row])))
        high[row] = np.maximum(high[row], inner)

    first, last = backward[:1], onward[-1:]
    return (
        np.concatenate([_end(values[1:2], first, -1), low, _end(values[-2:-1], last, -1)]),
        np.concatenate([first, likely, last]),
        np.concatenate([_end(values[1:2], first, 1), high, _end(values[-2:-1], last, 1)]),
    )


def _bend(one: Floats, other: Floats) -> Floats:
    """How far a parabola stands off its chord, from the two continuations: a third of the gentler."""
    gentler = np.where(np.abs(one) < np.abs(other), one, other)
    gentler[0], gentler[-1] = other[0], one[-1]
    return np.where(one * other >= 0, gentler, 0.0) / 3


def _end(neighbour: Floats, continued: Floats, side: int) -> Floats:
    edge = np.maximum(neighbour, continued) if side > 0 else np.minimum(neighbour, continued)
    return edge + side * np.abs(continued - neighbour)


def excess(values: Floats, low: Floats, high: Floats) -> Floats:
    """How far each value is above its band (positive) or below it (negative)."""
    return values - np.clip(values, low, high)


class Survey(NamedTuple):
    """For each half-breadth, in metres. Both spikes are also no more than its distance from `expected`."""

    spike: Floats  # beyond the bands of both its waterline and its station
    lengthwise: Floats  # beyond the band of its waterline, where the shape gives no cause for that
    expected: Floats
    doubt: Floats  # in the expected value


def survey(x: Floats, z: Floats, y: Floats) -> Survey:
    """How each of the half-breadths `y` (station, waterline) stands among its neighbours.

    The expected value follows the waterline, corrected by as much as the waterlines above and below stand
    off their own expectation at that station.
    """
    # Above its deck a station has not narrowed to nothing: its side is taken to run on upwards.
    tops = y.shape[1] - 1 - (y[:, ::-1] > 0).argmax(axis=1)
    above_deck = (np.arange(y.shape[1]) > tops[:, None]) & (tops[:, None] >= y.shape[1] // 3)
    y = np.where(above_deck, y[np.arange(len(y)), tops][:, None], y)

    low, likely, high = band(x, y)
    along = excess(y, low, high) * ~above_deck
    under, _, over = (part.T for part in band(z, y.T))
    under[:, 0] = 0.0  # a bottom may be any width, down to none
    across = excess(y, under, over)

    off = y - likely
    beneath = np.concatenate([off[:, 1:2], off[:, :-1]], axis=1)
    above = np.concatenate([off[:, 1:], off[:, -2:-1]], axis=1)
    expected = np.maximum(likely + (beneath + above) / 2, 0.0)
    doubt = np.abs(above - beneath) / 2 + np.abs(beneath + above) / 8
    lengthwise = np.where(along * (y - expected) > 0, np.minimum(np.abs(along), np.abs(y - expected)), 0.0)
    spike = np.where(along * across > 0, np.minimum(lengthwise, np.abs(across)), 0.0)
    lengthwise[1:-1] *= (y[:-2] > 0) & (y[2:] > 0) & (y[1:-1] > 0)
    lengthwise[[0, -1]] = 0.0
    # The side of a skeg or a fin is level with the offset above or below it, and a step breaks its
    # waterlines.
    rise = np.abs(np.diff(y, axis=1))
    lengthwise[:, 1:] *= rise > 0.25 * lengthwise[:, 1:]
    lengthwise[:, :-1] *= rise > 0.25 * lengthwise[:, :-1]
    steps = np.diff(x)
    lengthwise[1:-1] *= (np.abs(np.log(steps[1:] / steps[:-1])) < np.log(8))[:, None]
    # Round the bilge a station bends too fast to judge by, so the waterlines above and below must
    # bear witness.
    lengthwise *= lengthwise > np.maximum(3 * doubt, np.maximum(np.abs(beneath), np.abs(above)))
    return Survey(spike, lengthwise, expected, doubt)


def in_proportion(x: Floats, z: Floats, y: Floats) -> tuple[Floats, Floats]:
    """What each half-breadth would be if its station were in proportion to the next, and the doubt in that.

    Each of the four quarters round an offset gives y[i, j] = y[i, m] y[k, j] / y[k, m]. That needs no hull
    on the far side, so it serves at the rim and the ends, where bands are wide. NaN with no quarter.
    """
    framed = np.pad(np.where(y > 0, y, np.nan), 1, constant_values=np.nan)
    dx, dz = (np.pad(np.diff(at), 1, constant_values=1.0) for at in (x, z))
    n, m = y.shape
    quarters = [(a, b) for a in (0, 1) for b in (0, 1)]
    guesses = np.ma.masked_invalid(
        [
            framed[1:-1, 2 * b : 2 * b + m]
            * framed[2 * a : 2 * a + n, 1:-1]
            / framed[2 * a : 2 * a + n, 2 * b : 2 * b + m]
            for a, b in quarters
        ]
    )
    nearness = np.array([1 / np.outer(dx[a : a + n], dz[b : b + m]) for a, b in quarters])
    expected = np.ma.filled(np.ma.average(guesses, axis=0, weights=nearness), np.nan)
    doubt = (guesses.max(axis=0) - guesses.min(axis=0)).filled(np.nan) / 2
    return expected, np.where(guesses.count(axis=0) > 1, doubt, 0.08 * expected)


def out_of_order(y: Floats) -> Floats:
    """How far each of `y` (n, m) is above or below both its neighbours along the first axis."""
    beyond = np.zeros_like(y)
    beyond[1:-1] = np.abs(excess(y[1:-1], np.minimum(y[:-2], y[2:]), np.maximum(y[:-2], y[2:])))
    return beyond


def tenfold(y: Floats, size: float) -> Floats:
    """For each of `y` (n, m), 10 or 0.1 if that factor puts it back between its neighbours along the first
    axis, from far outside them; otherwise 1. What is narrow beside `size` may be a neck, and is left.
    """
    factors = np.ones_like(y)
    own, least, most = y[1:-1], np.minimum(y[:-2], y[2:]), np.maximum(y[:-2], y[2:])
    for factor, far in (
        (10, (own < least / 4) & (least > 0.25 * size)),
        (0.1, (own > 4 * most) & (own > 0.6 * size) & (least > 0)),
    ):
        factors[1:-1][far & (own * factor > 0.9 * least) & (own * factor < 1.15 * most)] = factor
    return factors


def pits(y: Floats) -> NDArray[np.bool_]:
    """Offsets inside all four neighbours, as no hull's are, that lie among them if ten times as large."""
    own = y[1:-1, 1:-1]
    found = own > 0
    for one, other in ((y[:-2, 1:-1], y[2:, 1:-1]), (y[1:-1, :-2], y[1:-1, 2:])):
        least, most = np.minimum(one, other), np.maximum(one, other)
        found &= (own < 0.85 * least) & (10 * own > 0.9 * least) & (10 * own < 1.1 * most)
    return np.pad(found, 1)
