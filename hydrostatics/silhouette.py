"""The hull's outline as the wind or a current meets it, and its parts above and below the water."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from ..offsets.arrays import Floats, Ints, number
from ..offsets.hull import Hull
from ..offsets.meshes import sections
from ..offsets.meshes.topology import Edges, side_ends

if TYPE_CHECKING:
    from shapely import Geometry, MultiPolygon, Polygon

_SCALED_SIZE = 2.0**16  # the polygon clipper rounds to 1e-8, which is then 1e-13 of the hull
_REMEMBERED = 16  # views of one hull

_views: WeakKeyDictionary[Hull, dict[float, Polygon | MultiPolygon]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Part:
    """An area and its centroid in the plane of a silhouette. With no area, the centroid is NaN."""

    area: float
    x: float
    z: float


def silhouette(hull: Hull, azimuth: float = 0.0) -> Polygon | MultiPolygon:
    """The hull projected horizontally, holes kept, in (distance along the axis of heel, z).

    That axis is x turned through `azimuth` degrees towards port: 0 gives the side view in (x, z), and 90
    the end view in (y, z).
    """
    azimuth = number(azimuth, "The azimuth") % 360
    views = _views.setdefault(hull, {})
    view = views.get(azimuth)
    if view is None:
        cos, sin = (round(turn(math.radians(azimuth)), 15) for turn in (math.cos, math.sin))
        x, y, z = hull.vertices.T
        view = shadow(np.column_stack([x * cos + y * sin, z]), hull.faces)
        if len(views) >= _REMEMBERED:
            views.clear()
        views[azimuth] = view
    return view


def shadow(points: Floats, faces: Ints) -> Polygon | MultiPolygon:
    """The region that a closed mesh covers, given its vertices as projected `points` (n, 2).

    The rim of the triangles that face the viewer winds round each point once for every layer over it.
    """
    from manifold3d import CrossSection

    first, second, third = points[faces.T]
    (u1, v1), (u2, v2) = (second - first).T, (third - first).T
    loops = _rim(faces[u1 * v2 > v1 * u2])
    middle = np.round(points.mean(axis=0))
    scale = 2.0 ** math.floor(math.log2(_SCALED_SIZE / np.abs(points - middle).max()))
    covered = CrossSection([(points[loop] - middle) * scale for loop in loops])
    rings = [
        np.stack([ring, np.roll(ring, -1, axis=0)], axis=1) / scale + middle for ring in covered.to_polygons()
    ]
    # Rounding leaves specks and pinholes where faces are seen edge on.
    speck = 1e-11 * covered.area() / scale**2
    rings = [ring for ring in rings if abs(sections.enclosed_area(ring)) > speck]
    return sections.polygons(np.concatenate(rings) if rings else np.empty((0, 2, 2)))


def _rim(faces: Ints) -> list[list[int]]:
    """The closed loops of vertices that bound a set of triangles."""
    start, end = side_ends(faces, Edges.of(faces).unmatched).T
    following = dict(zip(np.argsort(end).tolist(), np.argsort(start).tolist(), strict=True))
    loops = []
    while following:
        first, step = following.popitem()
        loop = [first]
        while step != first:
            loop.append(step)
            step = following.pop(step)
        loops.append(start[loop].tolist())
    return loops


def split_at_waterline(
    outline: Geometry, draft: float, *, at: float = 0.0, slope: float = 0.0
) -> tuple[Part, Part]:
    """The parts of `outline` above and below the waterline z = draft + slope (x - at).

    For a ship, `at` is amidships and `slope` is -trim / Lpp.
    """
    import shapely

    if outline.is_empty:
        return _part(outline), _part(outline)
    left, bottom, right, top = outline.bounds
    margin = right - left
    ends = [(x, draft + slope * (x - at)) for x in (left - margin, right + margin)]
    floor = min(bottom, ends[0][1], ends[1][1]) - (top - bottom)
    water = shapely.Polygon([*ends, (right + margin, floor), (left - margin, floor)])
    return _part(outline.difference(water)), _part(outline.intersection(water))


def _part(region: Geometry) -> Part:
    if not region.area > 0:
        return Part(0.0, math.nan, math.nan)
    return Part(region.area, region.centroid.x, region.centroid.y)
