"""Lifts offsets from a section, given as anticlockwise segments (n, 2, 2) of y, z."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats

_SHARP = np.radians(18)  # a turn of the outline at one point that is a knuckle
_CAMBER = 0.35  # the steepest slope of a deck


class Landmarks(NamedTuple):
    """(y, z) of the edges of keel and deck, z of the deck's crown, and the knuckles (k, 2) from below."""

    keel: tuple[float, float]
    deck: tuple[float, float]
    crown: float
    knuckles: Floats


def crossings(section: Floats, levels: Floats) -> tuple[Floats, Floats, Floats]:
    """At each level the least y, the greatest y (NaN if it misses) and the width of hull between them."""
    if not len(section):
        return np.full(len(levels), np.nan), np.full(len(levels), np.nan), np.zeros(len(levels))
    (y0, y1), (z0, z1) = section.T
    at = levels[:, None]
    reach = 1e-9 * np.ptp(section[..., 1])
    met = (np.minimum(z0, z1) - reach <= at) & (at <= np.maximum(z0, z1) + reach) & (np.abs(z1 - z0) > reach)
    y = y0 + (y1 - y0) * np.clip((at - z0) / np.where(z1 == z0, 1.0, z1 - z0), 0, 1)
    width = (y * (((z0 <= at) & (at < z1)).astype(float) - ((z1 <= at) & (at < z0)))).sum(axis=1)
    least, most = np.where(met, y, np.inf).min(axis=1), np.where(met, y, -np.inf).max(axis=1)
    missed = ~met.any(axis=1)
    return np.where(missed, np.nan, least), np.where(missed, np.nan, most), width


def landmarks(section: Floats) -> Landmarks:
    if not len(section):
        return Landmarks((np.nan, np.nan), (np.nan, np.nan), np.nan, np.empty((0, 2)))
    points = np.unique(section.reshape(-1, 2), axis=0)
    size = float(np.ptp(points, axis=0).max())
    bottom, top = points[:, 1].min(), points[:, 1].max()
    keel = max(0.0, points[points[:, 1] <= bottom + 1e-6 * size, 0].max())
    corners = _corners(section, size)
    corners = corners[corners[:, 0] > 1e-4 * size]
    under_crown = corners[
        (top - corners[:, 1] <= _CAMBER * corners[:, 0]) & (corners[:, 1] > (bottom + top) / 2)
    ]
    level = (max(0.0, points[points[:, 1] >= top - 1e-6 * size, 0].max()), top)
    deck = (
        level
        if level[0] > 0.1 * size or not len(under_crown)
        else tuple(under_crown[under_crown[:, 1].argmax()])
    )
    shoulders = under_crown[top - under_crown[:, 1] <= 0.1 * under_crown[:, 0]]
    if len(shoulders) and shoulders[:, 0].max() > 1.02 * deck[0]:
        deck = tuple(shoulders[shoulders[:, 0].argmax()])
    between = corners[(corners[:, 1] > bottom + 1e-6 * size) & (corners[:, 1] < deck[1] - 1e-6 * size)]
    middle = crossings(section[..., ::-1], np.zeros(1))[1][0]
    crown = middle if deck[1] - 0.1 * deck[0] < middle < deck[1] else top  # a deck may be dished
    return Landmarks(
        (keel, bottom), deck, crown, between[np.lexsort((between[:, 0], between[:, 1].round(9)))]
    )


def _corners(section: Floats, size: float) -> Floats:
    """(k, 2): where the outline turns sharply. Slivers, whose direction is noise, are stepped over."""
    runs = section[:, 1] - section[:, 0]
    long = np.hypot(*runs.T) > 1e-5 * size
    section, runs = section[long], runs[long]
    if not len(section):
        return np.empty((0, 2))
    following = np.array([np.abs(section[:, 0] - end).sum(axis=1).argmin() for end in section[:, 1]])
    turn = np.arctan2(runs[following, 1], runs[following, 0]) - np.arctan2(runs[:, 1], runs[:, 0])
    return section[np.abs((turn + np.pi) % (2 * np.pi) - np.pi) > _SHARP, 1]
