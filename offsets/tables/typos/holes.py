"""Cells that say there is no hull where those around them say there is.

A hole is a typo where no shape explains it. Where a cut-up or an aperture might, it is kept with a warning.
"""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats
from ..log import Log, listed
from ..table import NamedLine, Source, Table
from .fairness import band, excess, survey
from .slips import Typo, rounded
from .spacing import STEP

# Shares of the half-beam.
_SLIVER = 0.03  # an offset this small may be meant as none
_FIN = 0.12  # a skeg, a rudder or a fin is no wider than this, nor than this share of its own station
_BODY = 0.3  # neither a bulb nor its neck is wider
_FULL = 0.5  # a line this far out does not reach the stem by the next station, if that is as wide


def holes_in_grid(table: Table, y: Floats, size: float, log: Log) -> list[Typo]:
    """The holes among the half-breadths that are typos, mended in `y`. The others are warned of."""
    unexplained = _under_hull(table, y) & ~_accounted_for(table, y)
    if not unexplained.any():
        return []
    filled, doubtful = y.copy(), set()
    for j, aft, fore in _gaps(y):
        cells = [i for i in range(aft + 1, fore) if unexplained[i, j]]
        if len(cells) == fore - aft - 1 and _is_plain_hole(table.x, y, j, aft, fore, size):
            filled[cells, j] = np.interp(table.x[cells], table.x[[aft, fore]], y[[aft, fore], j])
        elif j or y[[aft, fore], j].min() > _SLIVER * size:  # a flat of keel may come and go
            doubtful |= {
                (i, j) for i in cells if not any(np.isclose(z[i], table.z[j]) for z in _keels(table))
            }
    for i, j in _notches(y, unexplained & (filled == 0), size):
        around = [j - 1, j + 1]
        if y[i, around].min() > _BODY * size and (i, j) not in doubtful:
            filled[i, j] = np.interp(table.z[j], table.z[around], y[i, around])
        else:
            doubtful.add((i, j))
    if doubtful:
        places = listed([table.source(i, j).place for i, j in sorted(doubtful)])
        log.warn(
            f"There is no half-breadth in {places}, though there is hull on both sides, so a cut-up or an "
            "aperture was made there. If she has one, give its heights in a column 'profile'; if not, fill "
            "in what is missing."
        )
    holes = np.argwhere(filled != y).tolist()
    if holes and min(y.shape) > 2:
        expected = survey(table.x, table.z, filled).expected
        filled = np.where(np.abs(expected - filled) < filled / 2, expected, filled)
    typos = [rounded(table.source(i, j), filled[i, j]) for i, j in holes]
    for (i, j), typo in zip(holes, typos, strict=True):
        y[i, j] = typo.metres
    return typos


def _under_hull(table: Table, y: Floats) -> NDArray[np.bool_]:
    """The empty cells that have breadth higher up their station."""
    tops = np.where(y > 0, table.z, -np.inf).max(axis=1, initial=-np.inf)
    for line in table.lines:
        if line.role == "deck":
            tops = np.where(np.isfinite(line.z) & y.any(axis=1), line.z, tops)
    return (y == 0) & (table.z < tops[:, None] - 1e-7)


def _accounted_for(table: Table, y: Floats) -> NDArray[np.bool_]:
    """The cells that lie below the keel or in an aperture of the profile, or on a named line."""
    z = table.z
    wet = np.where(y > 0, z, np.inf)
    next_wet = np.minimum.accumulate(wet[:, ::-1], axis=1)[:, ::-1]
    found = np.zeros(y.shape, bool)
    for heights in _keels(table):
        found |= (heights[:, None] > z + 1e-7) & (heights[:, None] <= next_wet + 1e-7)
    for line in table.lines:
        found |= np.isclose(line.z[:, None], z) & (line.y[:, None] > 0)
    return found


def _keels(table: Table) -> list[Floats]:
    """Each run of heights at which the stations begin or meet the centreplane."""
    profiles = [heights for buttock in table.buttocks if buttock.y == 0 for heights in buttock.heights.T]
    return profiles + [line.z for line in table.lines if line.role in ("keel", "rabbet", "bottom")]


def _gaps(y: Floats) -> Iterator[tuple[int, int, int]]:
    """Each break in a waterline: its index, and those of the stations with breadth abaft and ahead of it."""
    for j, breadths in enumerate(y.T):
        wet = np.flatnonzero(breadths)
        for k in np.flatnonzero(np.diff(wet) > 1):
            yield j, int(wet[k]), int(wet[k + 1])


def _is_plain_hole(x: Floats, y: Floats, j: int, aft: int, fore: int, size: float) -> bool:
    """Whether a break in waterline `j` is in the body of the hull, and the next waterlines run on past it."""
    sides, inside = y[[aft, fore]], y[aft + 1 : fore]
    if np.diff(x[aft : fore + 1]).min() < STEP * np.ptp(x) or sides[:, j].min() < _SLIVER * size:
        return False
    near = [k for k in (j - 1, j + 1) if 0 <= k < y.shape[1]]
    if len(near) == 2 and inside[:, near].all():
        return len(inside) == 1 or bool(sides[:, j].min() > _BODY * size)
    dips = inside[0, near] < 0.5 * sides[:, near].min(axis=0)
    return len(inside) == 1 and not dips.any() and bool((sides[:, j] > _FIN * sides.max(axis=1)).all())


def _notches(y: Floats, empty: NDArray[np.bool_], size: float) -> Iterator[tuple[int, int]]:
    """Those of the `empty` cells that part a station, unless the next has a neck there, as behind a bulb."""
    between = np.zeros_like(y)
    between[:, 1:-1] = np.minimum(y[:, :-2], y[:, 2:])
    plain = (y > 0) & (y >= between)
    for i, j in np.argwhere(empty & (between > _FIN * size)).tolist():
        if plain[max(i - 1, 0) : i + 2, j].any():
            yield i, j


class _Series(NamedTuple):
    """The half-breadths or the heights of a line, and the stations at which it cannot do without them."""

    values: Floats
    source: Callable[[int], Source] | None
    missed: NDArray[np.bool_]
    kind: Literal["breadth", "height", "keel"]


def holes_in_lines(table: Table, size: float, log: Log, *, mend: bool) -> list[Typo]:
    """The same for the keel and the named lines, which are mended in the table if `mend` says so."""
    if not table.lines:
        return []
    bare = np.count_nonzero(table.y > 0, axis=1) == 0  # stations that have nothing but the lines
    widths = np.nan_to_num(np.column_stack([table.y, *(line.y for line in table.lines)])).max(axis=1)
    series = [
        _Series(b.heights[:, 0], b.source, np.isnan(b.heights[:, 0]) & bare & (widths > 0), "keel")
        for b in table.buttocks
        if b.y == 0
    ]
    for line in table.lines:
        series += _series_of(line, bare, widths, size) if line.role != "crown" else []
    typos, doubtful = [], []
    for values, source, missed, kind in series:
        known = np.isfinite(values) & ~missed
        if not source or 2 * known.sum() <= len(values):
            continue
        stray = _stray_zeros(table.x, values, known, size) & (kind != "breadth")
        known &= ~stray
        between = _between(known)
        for i in np.flatnonzero(missed | stray).tolist():
            if between[i] and ((stray[i] and kind != "keel") or (missed[i] and bare[i])):
                typos.append(rounded(source(i), np.interp(table.x[i], table.x[known], values[known])))
                values[i] = typos[-1].metres if mend else values[i]
            else:
                doubtful.append(source(i).place)
    if doubtful:
        log.warn(
            f"There is nothing, or 0, in {listed(doubtful)}, where the stations beside it have an offset of "
            "that line. It was read as it stands; if the line runs on there, fill in what is missing."
        )
    return typos


def _series_of(line: NamedLine, bare: NDArray[np.bool_], widths: Floats, size: float) -> list[_Series]:
    y = np.nan_to_num(line.y)
    padded = np.pad(y, 1)
    amid = _between(y > _SLIVER * size)
    cut_off = np.minimum(np.maximum(padded[:-2], padded[2:]), widths) > _FULL * size
    is_keel, is_deck = line.role == "keel", line.role == "deck"
    # Among waterlines, a deck needs only its height, and another line may stop and start again.
    needed = bare | (np.isfinite(line.z) & ~(is_deck & np.isnan(line.y)))
    no_breadth = (y == 0) & (widths > 0) & (amid & bare if is_keel else needed & (amid | cut_off))
    runs_past = _between(np.isfinite(line.z)) & (bare | is_deck)
    no_height = np.isnan(line.z) & (widths > 0) & ((y > 0) | runs_past | (bare & is_keel))
    return [
        _Series(line.y, line.y_source, no_breadth, "breadth"),
        _Series(line.z, line.z_source, no_height, "keel" if is_keel else "height"),
    ]


def _between(marked: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The stations that have a `marked` one on each side."""
    padded = np.pad(marked, 1)
    return padded[:-2] & padded[2:]


def _stray_zeros(x: Floats, values: Floats, known: NDArray[np.bool_], size: float) -> NDArray[np.bool_]:
    """The lone heights of 0 that lie off the run of their line, as its lowest point would not."""
    stray = np.zeros(len(values), bool)
    own = values[known]
    if len(own) > 4 and not own.all():
        low, _, high = band(x[known], own[:, None])
        beside = np.pad(own != 0, 1, constant_values=True)
        off = np.abs(excess(own[:, None], low, high))[:, 0] > _SLIVER * size
        stray[known] = (own == 0) & off & beside[:-2] & beside[2:]
    return stray
