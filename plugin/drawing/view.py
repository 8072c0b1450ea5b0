"""Views of the ship to scale."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ...offsets.arrays import Floats, round_step
from .figure import Figure
from .graph import Graph
from .items import Box, Line
from .pens import OUTLINE, Pen

_SCALES = (1, 2, 5, 10, 15, 20, 25, 40, 50, 75, 100, 150, 200, 250, 300, 400, 500, 750, 1000)
_FINEST = 0.004  # mm of paper that a drawn line may stray from the hull


def standard_scale(least: float) -> float:
    """The n of the largest standard scale 1:n with n at least `least`."""
    return next((n for n in _SCALES if n >= least), None) or round_step(
        least, (1, 1.25, 1.5, 2, 2.5, 4, 5, 7.5)
    )


def joined(segments: Floats) -> list[Floats]:
    """Segments (n, 2, 2), such as `Hull.outline` gives, as the fewest polylines."""
    if not len(segments):
        return []
    merged = shapely.line_merge(shapely.multilinestrings(segments))
    return [shapely.get_coordinates(part) for part in shapely.get_parts(merged)]


@dataclass(frozen=True)
class View:
    """Metres to paper: `origin` is where (0, 0) lies, and `factors` are mm to a metre across and up."""

    figure: Figure
    origin: tuple[float, float]
    factors: tuple[float, float]

    @classmethod
    def fit(cls, figure: Figure, box: Box, bounds: ArrayLike, *, standard: bool = True) -> "View":
        """The largest view of `bounds` (2, 2: least and greatest) in the middle of `box`.

        A `standard` one is at a standard scale, which becomes the figure's.
        """
        low, high = np.asarray(bounds, dtype=float)
        factor = 1 / max((high - low) / (box.width, box.height))
        if standard:
            figure.scale = standard_scale(1000 / (factor * figure.zoom))
            factor = 1000 / (figure.scale * figure.zoom)
        x, y = box.centre - factor * (low + high) / 2
        return cls(figure, (x, y), (factor, factor))

    @classmethod
    def of(cls, graph: Graph) -> "View":
        """The view whose metres are the values of a `Graph`, to draw the hull on its grid."""
        origin = graph.at(0, 0)
        across, up = graph.at(1, 1) - origin
        return cls(graph.figure, (origin[0], origin[1]), (across, up))

    def at(self, points: ArrayLike) -> Floats:
        """(..., 2): where points in metres lie on the paper."""
        return np.asarray(points, dtype=float) * self.factors + self.origin

    def draw(self, shape: Any, pen: Pen = OUTLINE, *, clip: Box | None = None) -> tuple[Line, ...]:
        """A polyline (n, 2), segments (n, 2, 2), or shapely lines or the border of a shapely region."""
        if isinstance(shape, shapely.Geometry):
            parts = shapely.get_parts(shapely.get_parts(shape))
            rings = [ring for part in parts for ring in (shapely.get_rings(part) if part.area else [part])]
            paths = [shapely.get_coordinates(ring) for ring in rings]
        else:
            points = np.asarray(shape, dtype=float)
            paths = joined(points) if points.ndim == 3 else [points]
        return tuple(
            line for path in paths for line in self.figure.line(_thinned(self.at(path)), pen, clip=clip)
        )

    def fill(self, shape: Any, colour: str, *, clip: Box | None = None) -> None:
        """A shapely region or a ring of points (n, 2)."""
        moved = shapely.transform(shape, self.at) if isinstance(shape, shapely.Geometry) else self.at(shape)
        self.figure.fill(moved, colour, clip=clip)


def _thinned(path: Floats) -> Floats:
    if len(path) < 6 or not np.isfinite(path).all():
        return path
    return shapely.get_coordinates(
        shapely.simplify(shapely.linestrings(path), _FINEST, preserve_topology=False)
    )
