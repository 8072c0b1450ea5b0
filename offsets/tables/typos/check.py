"""Checks offsets for typos. A gross one stops the reading, unless it is to be mended or kept."""

from collections.abc import Callable

import numpy as np

from ...arrays import Floats, Ints
from ...options import ReadOptions
from ..log import Log, listed
from ..table import Source, Table, greatest
from .fairness import tenfold
from .search import MOST_TYPOS, typos_in_grid, typos_in_line
from .slips import Typo, likely_slip, rounded

_REMEDY = "Correct the table, or give --repair to use what is suggested, or --as-typed to keep it."


def check_typos(table: Table, options: ReadOptions, log: Log) -> None:
    """Mend the table's gross typos in place, keep them, or refuse it, as `options` say."""
    y = np.nan_to_num(table.y)
    _check_whole_lines(table, y, options, log)
    gross, mild = typos_in_grid(table, y)
    if options.repair:
        table.y[:] = np.where(y != np.nan_to_num(table.y), y, table.y)
    series = [(line.y, line.y_source) for line in table.lines]
    series += [(line.z, line.z_source) for line in table.lines]
    series += [(b.heights[:, 0], b.source) for b in table.buttocks if b.y == 0 and b.heights.shape[1] == 1]
    size = max([greatest(y), *(greatest(line.y) for line in table.lines)])
    for values, source in series:
        if source:
            gross += typos_in_line(table.x, values if options.repair else values.copy(), source, size)
    _act(gross, options, log)
    if mild:
        log.fact(
            "unfair", f"slightly, and kept: {'; '.join(map(str, mild[:8]))}" + "; and more" * (len(mild) > 8)
        )
    elif not gross:
        log.fact("typos", "none found" if len(table.x) > 4 else "too few stations to judge fairness")


def _check_whole_lines(table: Table, y: Floats, options: ReadOptions, log: Log) -> None:
    """A station or a waterline typed in another unit is fair in itself, so no one offset stands out."""
    for what, lines in (("station", y), ("waterline", y.T)):
        if len(lines) < 5 or not lines.size:
            continue
        before, own, after = lines[:-2], lines[1:-1], lines[2:]
        least, most = np.minimum(before, after), np.maximum(before, after)
        judged = (own > 0) & (least > 0.2 * np.median(lines.max(axis=1)))
        odd = judged & ((own > 5 * most) | (own < least / 5))
        for k in np.flatnonzero(odd.sum(axis=1) >= np.maximum(3, 0.8 * judged.sum(axis=1))).tolist():
            if (judged[k] & (most[k] > 3 * least[k])).any():  # it is a neighbour that is out
                continue
            at = int(odd[k].argmax())
            source = table.source(*((k + 1, at) if what == "station" else (at, k + 1)))
            times = 10.0 ** round(np.log10(own[k, at] / most[k, at]))
            found = f"whole {what} of {source.place} is about {times:g} times as wide as those on either side"
            if not options.as_typed:
                raise log.error(f"the {found}. Correct its unit or its decimal points, or give --as-typed.")
            log.warn(f"Kept as typed, though the {found}.")


def check_scale(values: Floats, sources: list[Source], options: ReadOptions, log: Log) -> Floats:
    """The `values` of the stations or the waterlines in the file's order, with a slipped point mended if the
    options say so. It shows as one value out of order, or as a last step far longer than the even rest.
    """
    steps = np.diff(values)
    if len(values) < 6:
        return values
    way = np.sign(np.median(steps))
    backwards = np.flatnonzero(steps * way < 0).tolist()
    if len(backwards) > 1:
        return values
    suspects = [backwards[0], backwards[0] + 1] if backwards else []
    for k in (*suspects, 0, len(values) - 1):
        others = np.delete(values, k)
        for meant in values[k] * 10.0 ** np.array([-1, 1, -2, 2, -3, 3]):
            new = np.diff(np.insert(others, k, meant)) * way
            if 0 < k < len(others):
                fits = (new > 0).all() and new[k - 1 : k + 1].min() > 0.2 * new[k - 1 : k + 1].max()
            else:
                even = np.isclose(*(new[:2] if k == 0 else new[-2:]))
                fits = (
                    len(values) > 7
                    and (new > 0).all()
                    and even
                    and (k in suspects or abs(meant) < abs(values[k]))
                )
            if fits:
                _act([Typo(sources[k], f"{meant:.10g}", meant)], options, log)
                return np.insert(others, k, meant) if options.repair else values
    return values


def _act(gross: list[Typo], options: ReadOptions, log: Log) -> None:
    if not gross:
        return
    if len(gross) > MOST_TYPOS and not options.as_typed:
        raise log.error(
            f"over {MOST_TYPOS} offsets are far out of line, starting with {gross[0].source.place}. "
            "That is more than typing explains: look for shifted rows or mixed units, or give --as-typed "
            "if the hull is so."
        )
    if options.repair:
        for typo in gross:
            log.warn(
                f"Repaired {typo.source.place}: {typo.source.text or 'nothing'} was read as "
                f"{typo.suggestion}."
            )
    elif options.as_typed:
        log.warn(f"Kept as typed, though far out of line: {listed(gross)}.")
    elif len(gross) == 1:
        raise log.error(f"{gross[0]}. It looks like a typo. {_REMEDY}")
    else:
        each = "".join(f"- {typo}\n" for typo in gross)
        raise log.error(f"{len(gross)} offsets look like typos:\n{each}{_REMEDY}")


def check_points(
    x: Floats,
    groups: list[Ints],
    points: Floats,
    source: Callable[[int], Source],
    options: ReadOptions,
    log: Log,
) -> None:
    """The same for a list of `points` (n, 2) of y, z, of which `groups` are the stations.

    Stations that share their heights are judged as a grid; otherwise only a point far outside the hull
    is found, or one that is ten times out from those beside it.
    """
    z = np.unique(points[np.concatenate(groups), 1])
    cells = {
        (i, int(j)): int(k)
        for i, g in enumerate(groups)
        for k, j in zip(g, np.searchsorted(z, points[g, 1]), strict=True)
    }
    if (
        len(cells) == len(x) * len(z) == sum(map(len, groups))
        and (points[list(cells.values()), 0] >= 0).all()
    ):
        index = np.array([[cells[i, j] for j in range(len(z))] for i in range(len(x))])
        table = Table(x=x, z=z, y=points[index, 0], source=lambda i, j: source(index[i, j]))
        check_typos(table, options, log)
        points[index, 0] = table.y
        return
    size = greatest(np.abs(points[:, 0]))
    gross = []
    for group in groups:
        slipped = tenfold(points[group, :1], size)[:, 0] != 1
        for at in np.flatnonzero(slipped | (points[group, 0] > 2 * size)).tolist():
            near = np.delete(points[group, 0][max(0, at - 1) : at + 2], min(at, 1))
            expected, k = float(near.mean()) if near.size else 0.0, int(group[at])
            gross.append(
                likely_slip(source(k), points[k, 0], expected, size, size) or rounded(source(k), expected)
            )
            points[k, 0] = gross[-1].metres if options.repair else points[k, 0]
    _act(gross, options, log)
