"""A section as a shapely region, and back to the loops and contours that files and bodies hold."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Floats
from ...model import Contour

if TYPE_CHECKING:
    from shapely import Polygon

_SYMMETRIC = 1e-3  # of the largest section's area
_SPECK = 1e-5  # of a section's area; a smaller piece or hole is left by rounding
_GRID = 1e-9  # metres
_STRAIGHT = 1e-3  # of its length: points this near a line may have been rounded off it


def straightened(loop: Floats) -> Floats:
    """`loop`, or its two ends if it is a straight edge, such as a stem, that rounding has made a sliver.

    The points of an edge run one way along it. Those of a plate, however thin, turn back.
    """
    along = loop[:, np.ptp(loop, axis=0).argmax()]
    steps = np.diff(along[:-1] if (loop[0] == loop[-1]).all() else along)
    if len(loop) < 3 or not ((steps > 0).all() or (steps < 0).all()):
        return loop
    ends = loop[np.sort([along.argmin(), along.argmax()])]
    chord = ends[1] - ends[0]
    off = np.abs((loop - ends[0]) @ (chord[::-1] * (1, -1))).max()
    return ends if 0 < off <= _STRAIGHT * chord @ chord else loop


def region_of(loop: Floats) -> Polygon:
    """What a loop encloses, without the slits and spurs by which files link separate pieces."""
    import shapely

    if len(loop) < 3:
        return shapely.Polygon()
    region = shapely.Polygon(loop)
    if region.is_valid:
        return region
    # Where a loop runs back along itself, `make_valid` leaves needles too fine for a union to tell their
    # sides. Cut on a grid, the loop has none.
    mended = shapely.make_valid(region, method="structure", keep_collapsed=False)
    cut = shapely.union_all(region.exterior, grid_size=_GRID)
    faces = shapely.get_parts(shapely.polygonize(shapely.get_parts(cut)))
    faces = faces[shapely.intersects(mended, shapely.point_on_surface(faces))]
    if not len(faces):
        return shapely.Polygon()
    return shapely.set_precision(shapely.union_all(faces, grid_size=_GRID), 0)


def is_symmetric(regions: list[Polygon]) -> bool:
    """Whether each section is its own image in the centreplane, but for rounding and digitising."""
    import shapely

    images = shapely.transform(regions, lambda points: points * (-1, 1))
    unmatched = shapely.area(shapely.symmetric_difference(regions, images))
    return bool(unmatched.max() <= _SYMMETRIC * shapely.area(regions).max())


def port_side(region: Polygon) -> Polygon:
    """The part of a section with y >= 0."""
    import shapely

    if region.is_empty:
        return region
    _, low, side, high = region.bounds
    return region.intersection(shapely.box(0, low - 1, abs(side) + 1, high + 1))


def both_sides(run: Floats) -> Floats:
    """A half-section with its image, as one loop."""
    return np.vstack([run, run[::-1] * (-1, 1)])


def rings(region: Polygon) -> list[Floats]:
    """Each piece of `region` as one anticlockwise loop (n, 2), lowest first. A hole hangs on it by a slit."""
    import shapely

    loops = []
    for piece in shapely.get_parts(shapely.orient_polygons(region)):
        if piece.geom_type != "Polygon" or piece.area <= _SPECK * region.area:
            continue
        loop = np.array(piece.exterior.coords)[:-1]
        for hole in piece.interiors:
            if shapely.Polygon(hole).area > _SPECK * region.area:
                loop = linked(loop, np.array(hole.coords)[:-1])
        loops.append(loop)
    return sorted(loops, key=lambda loop: loop[:, 1].min())


def linked(loop: Floats, other: Floats) -> Floats:
    """Two loops as one, joined there and back between their nearest points."""
    distance = np.linalg.norm(loop[:, None] - other, axis=2)
    a, b = np.unravel_index(distance.argmin(), distance.shape)
    return np.vstack([loop[: a + 1], other[b:], other[: b + 1], loop[a:]])


def port_contours(region: Polygon) -> list[Contour]:
    """The contours of a region on the port side: open where it lies against the centreplane."""
    contours = []
    for loop in rings(region):
        on_plane = loop[:, 0] <= 0
        leaving = np.flatnonzero(on_plane & np.roll(on_plane, 1) & ~np.roll(on_plane, -1))
        if not len(leaving):
            contours.append(Contour(loop, closed=True))
            continue
        points = unpadded(np.roll(loop, -leaving[loop[leaving, 1].argmin()], axis=0))
        level_deck = len(points) > 3 and points[-1, 1] == points[-2, 1]
        contours.append(Contour(points[:-1] if level_deck else points))
    return contours


def unpadded(points: Floats) -> Floats:
    """A half-section without the points that run on along the centreplane below and above it."""
    wide = np.flatnonzero(points[:, 0] > 0)
    return points[max(wide[0] - 1, 0) : wide[-1] + 2] if len(wide) else points
