"""A drawing under way."""

from collections.abc import Iterable, Sequence
from typing import Any, Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ...offsets.arrays import Floats
from .items import Align, Box, Dot, Fill, Item, Line, Page, Text
from .lettering import ASCENT, DESCENT, NORMAL, PITCH, one_line, wrap
from .pens import BLACK, OUTLINE, THIN, Pen
from .placing import Label, around, cleared, place

_DROP = {"base": 0.0, "middle": 0.5, "top": ASCENT, "bottom": -DESCENT}


class Figure:
    """A drawing with no frame, `width` by `height` mm, with the origin at the lower left. Draw within `area`.

    Fills lie under lines, and lines under text, in whatever order they are drawn.
    """

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.area = Box(0.5, 0.5, width - 0.5, height - 0.5)
        self.zoom = 1.0  # millimetres of paper to one of the figure's
        self.scale: float | None = None  # 200 if it shows the ship at 1:200; DXF is then at full size
        self.items: list[Item] = []  # all but the labels, which `page` places
        self._labels: list[Label] = []

    def line(self, points: ArrayLike, pen: Pen = THIN, *, clip: Box | None = None) -> tuple[Line, ...]:
        """A polyline (n, 2), broken at any NaN, and cut off at the edges of `clip`."""
        path = np.array(points, dtype=float).reshape(-1, 2)
        known = np.isfinite(path).all(axis=1)
        runs = [path] if known.all() else np.split(path, np.flatnonzero(np.diff(known)) + 1)
        runs = [run for run in runs if len(run) > 1 and np.isfinite(run).all() and (run != run[0]).any()]
        if clip is not None:
            parts = [part for run in runs for part in _clipped(shapely.linestrings(run), clip)]
            runs = [shapely.get_coordinates(part) for part in parts if part.length > 0]
        lines = tuple(Line(run, pen) for run in runs)
        self.items += lines
        return lines

    def rectangle(self, box: Box, pen: Pen = OUTLINE) -> None:
        self.line(box.corners[[0, 1, 2, 3, 0]], pen)

    def fill(self, shape: Any, colour: str, *, clip: Box | None = None, layer: str = "FILLS") -> None:
        """Paint a `Box`, a ring of points (n, 2) or a shapely region."""
        if not isinstance(shape, shapely.Geometry):
            ring = np.array(shape.corners if isinstance(shape, Box) else shape, dtype=float).reshape(-1, 2)
            ring = ring[np.isfinite(ring).all(axis=1)]
            shape = shapely.polygons(ring) if len(ring) > 2 else shapely.Polygon()
        for region in shapely.get_parts(shapely.get_parts(shapely.make_valid(shape))):
            for part in [region] if clip is None else _clipped(region, clip):
                if part.area > 0:
                    rings = shapely.get_rings(shapely.orient_polygons(part))
                    self.items.append(Fill(tuple(map(shapely.get_coordinates, rings)), colour, layer))

    def dot(self, x: float, y: float, radius: float = 0.7, colour: str = BLACK, layer: str = "MARKS") -> None:
        self.items.append(Dot(x, y, radius, colour, layer))

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        size: float = NORMAL,
        align: Align = "left",
        level: Literal["base", "middle", "top", "bottom"] = "base",
        angle: float = 0.0,
        bold: bool = False,
        colour: str = BLACK,
        layer: str = "TEXT",
        clears: bool = True,
    ) -> None:
        """One line of text at a fixed place. Lines that would run through it are broken, if it `clears`."""
        drop, turn = _DROP[level] * size, np.radians(angle)
        x, y = float(x + drop * np.sin(turn)), float(y - drop * np.cos(turn))
        if (text := one_line(text)).strip():
            self.items.append(Text(x, y, text, size, align, angle, bold, colour, layer, clears))

    def paragraph(
        self, box: Box, text: str, *, size: float = NORMAL, bold: bool = False, colour: str = BLACK
    ) -> Box:
        """Wrapped text from the top of `box`. Returns what is left of the box."""
        lines = wrap(text, box.width, size, bold)
        for count, line in enumerate(lines):
            y = box.top - count * PITCH * size
            self.text(box.left, y, line, size=size, level="top", bold=bold, colour=colour)
        return box.inset(top=(len(lines) * PITCH + 0.5) * size)

    def label(
        self,
        text: str,
        places: ArrayLike,
        *,
        size: float = NORMAL,
        bold: bool = False,
        colour: str = BLACK,
        within: Box | None = None,
        own: Iterable[Line] = (),
        target: tuple[float, float] | None = None,
        optional: bool = False,
    ) -> None:
        """A text centred at the first of `places` (n, 3: x, y, angle) that is free when the figure is done.

        It may sit on its `own` lines. With no free place it stands off on a leader to `target`, or is left
        out if `optional`. Labels asked for first have the first choice.
        """
        spots = np.array(places, dtype=float).reshape(-1, 3)
        if len(spots) and (text := one_line(text)).strip():
            letters = Text(0.0, 0.0, text, size, bold=bold, colour=colour)
            self._labels.append(Label(letters, spots, within or self.area, tuple(own), target, optional))

    def label_point(
        self, x: float, y: float, text: str, *, away_from: Floats | None = None, **style: Any
    ) -> None:
        """A label beside a point, by choice on the side `away_from` another; `style` as for `label`."""
        places = around(_lettered(text, style), x, y, (1.4, 2.4))
        if away_from is not None:
            places = places[np.argsort((places[:, :2] - (x, y)) @ (away_from - (x, y)), kind="stable")]
        self.label(text, places, target=(x, y), **style)

    def label_line(
        self, lines: Sequence[Line], text: str, *, at: float = 0.6, beside: bool = False, **style: Any
    ) -> None:
        """A label along what `line` returned, near the share `at` of its length: in a gap, or `beside` it."""
        if not lines:
            return
        letters = _lettered(text, style)
        points = max(lines, key=lambda line: _run(line.points)[-1]).points
        run, half = _run(points), letters.width / 2 + 1
        first, last = min(half, run[-1] / 2), max(run[-1] - half, run[-1] / 2)
        spots = np.linspace(first, last, min(int((last - first) / 1.5) + 1, 120))
        spots = spots[np.argsort(np.abs(spots - at * run[-1]), kind="stable")]
        start, centre, end = (
            np.column_stack([np.interp(spots + step, run, axis) for axis in points.T])
            for step in (-half, 0, half)
        )
        bent = np.linalg.norm((start + end) / 2 - centre, axis=1) > 0.35 * letters.size
        # To be read from below, or if steep from the right.
        angle = (np.degrees(np.arctan2(*(end - start).T[::-1])) + 65) % 180 - 65
        normal = np.column_stack([-np.sin(np.radians(angle)), np.cos(np.radians(angle))])
        steps = (0.8 * letters.size + 0.8, -0.6 * letters.size - 0.9) if beside else (0.0,)
        places = np.concatenate([np.column_stack([centre + step * normal, angle]) for step in steps])
        # Nearest `at` first; the second side as if 8 places farther off; a bend only if all else fails.
        rank = np.concatenate([np.arange(len(spots)) + 8 * side + 999 * bent for side in range(len(steps))])
        places = places[np.argsort(rank, kind="stable")]
        style.setdefault("colour", lines[0].pen.colour)
        self.label(text, places, own=() if beside else lines, target=tuple(centre[0]), **style)

    def page(self, extra: Iterable[Item] = (), title: str = "") -> Page:
        """The finished drawing, with its labels placed."""
        items = [*self.items, *extra]
        items = cleared([*items, *place(self._labels, items)])
        return Page(self.width, self.height, tuple(sorted(items, key=_depth)), self.zoom, title, self.scale)


def _lettered(text: str, style: dict[str, Any]) -> Text:
    """A label's text, to measure it before it has a place."""
    return Text(0.0, 0.0, text, style.get("size", NORMAL), bold=style.get("bold", False))


def _depth(item: Item) -> float:
    """The order of painting: fills, background lines from the finest up, other lines, dots and text."""
    if isinstance(item, Line):
        return 1 + item.pen.width / 10 if item.pen.background else 2
    return 0 if isinstance(item, Fill) else 3


def _run(points: Floats) -> Floats:
    """The distance along a polyline to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))])


def _clipped(shape: Any, box: Box) -> Any:
    edge = box.inset(-1e-6)
    return shapely.get_parts(shapely.clip_by_rect(shape, edge.left, edge.bottom, edge.right, edge.top))
