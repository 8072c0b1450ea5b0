"""Putting labels where they touch nothing, and breaking the lines that would still run through them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...offsets.arrays import Floats
from .items import Box, Dot, Item, Line, Text
from .pens import Pen

_LEADER = Pen(0.13, layer="TEXT")
_STAND_OFF = (4, 7, 10, 14, 19, 25, 32, 40, 55)  # mm, for a label on a leader
_ALONG, _ACROSS = 0.6, 0.25  # the clear margin round a label
# What counts against a place. Standing off costs from a half up, by the distance.
_OUTSIDE, _ON_TEXT, _ON_LINE, _LEADER_ON_TEXT = 1e4, 1e3, 4.0, 1.0


@dataclass(frozen=True, eq=False)
class Label:
    """A text whose place is chosen once all else is drawn."""

    text: Text
    places: Floats  # (n, 3): the centre and the angle of each place it may take, best first
    within: Box
    own: tuple[Line, ...] = ()  # the lines that it may sit on
    target: tuple[float, float] | None = None  # where a leader points, if it has to stand off
    optional: bool = False  # left out, rather than put across a line


def rectangles(text: Text, places: Floats, along: float = _ALONG, across: float = _ACROSS) -> Floats:
    """(n, 4, 2): the corners of `text` centred at each of `places` (n, 3)."""
    level = replace(text, x=0.0, y=-text.size / 2, align="centre", angle=0.0)
    u, v = level.corners(along, across).T
    cos, sin = np.cos(np.radians(places[:, 2:])), np.sin(np.radians(places[:, 2:]))
    return np.stack([places[:, :1] + u * cos - v * sin, places[:, 1:2] + u * sin + v * cos], axis=2)


def around(text: Text, x: float, y: float, gaps: Sequence[float]) -> Floats:
    """(n, 3): level places round a point, at each of `gaps` from it."""
    ways = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)], dtype=float)
    half = (text.width / 2, 0.8 * text.size)
    centres = np.concatenate([(x, y) + ways * np.add(half, gap) for gap in gaps])
    return np.column_stack([centres, np.zeros(len(centres))])


def place(labels: Sequence[Label], items: Sequence[Item]) -> list[Item]:
    """The texts and leaders of `labels`. Each takes its first place that is free, or else crosses least."""
    lines = [item for item in items if isinstance(item, Line) and not item.pen.background]
    tree = shapely.STRtree([shapely.linestrings(line.points) for line in lines])
    taken = [shapely.polygons(item.corners()) for item in items if isinstance(item, Text)]
    taken += [
        shapely.box(dot.x - dot.radius, dot.y - dot.radius, dot.x + dot.radius, dot.y + dot.radius)
        for dot in items
        if isinstance(dot, Dot)
    ]
    placed: list[Item] = []
    for label in labels:
        places, near = label.places, len(label.places)
        x, y = target = label.target or (places[0, 0], places[0, 1])
        if not label.optional:
            places = np.concatenate([places, around(label.text, x, y, _STAND_OFF)])
        corners = rectangles(label.text, places)
        boxes, within = shapely.polygons(corners), label.within
        inside = (corners >= (within.left, within.bottom)) & (corners <= (within.right, within.top))
        cost = np.where(inside.all(axis=(1, 2)), 0.0, _OUTSIDE)
        others, leaders = shapely.STRtree(taken), shapely.shortest_line(boxes[near:], shapely.Point(target))
        cost[others.query(boxes, "intersects")[0]] += _ON_TEXT
        np.add.at(cost, near + others.query(leaders, "crosses")[0], _LEADER_ON_TEXT)
        box, line = tree.query(boxes, "intersects")
        own = np.array([item in label.own for item in lines], dtype=bool)
        np.add.at(cost, box[~own[line] | (box >= near)], _ON_LINE)
        cost[near:] += 0.5 + np.arange(len(places) - near) / 24
        best = int(cost.argmin())
        if label.optional and cost[best] > 0:
            continue
        x, y, angle = places[best]
        drop = label.text.size / 2
        x, y = x + drop * np.sin(np.radians(angle)), y - drop * np.cos(np.radians(angle))
        placed.append(replace(label.text, x=x, y=y, angle=angle, align="centre", clears=True))
        taken.append(boxes[best])
        if best >= near:
            leader = leaders[best - near]
            placed.append(Line(shapely.get_coordinates(leader), _LEADER))
            taken.append(leader)
    return placed


def cleared(items: Sequence[Item]) -> list[Item]:
    """`items` with a gap in each line where it passes under a text that clears its ground."""
    gaps = np.array(
        [shapely.polygons(i.corners(0.5, 0.2)) for i in items if isinstance(i, Text) and i.clears],
        dtype=object,
    )
    tree = shapely.STRtree(gaps)
    kept: list[Item] = []
    for item in items:
        if isinstance(item, Line):
            line = shapely.linestrings(item.points)
            if len(met := tree.query(line, "intersects")):
                rest = shapely.get_parts(shapely.difference(line, shapely.union_all(gaps[met])))
                kept += [Line(shapely.get_coordinates(part), item.pen) for part in rest if part.length > 0.05]
                continue
        kept.append(item)
    return kept
