"""The body plan with the offsets as they were read, to see that the loft is the hull that was meant."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ...offsets.arrays import Floats
from ...offsets.hull import Hull
from ..drawing import Sheet, pens, write_sheets
from ..files import PathLike
from .extent import metres
from .lines.body import draw_large_body, side_of
from .lines.cuts import Lines

_MOST_SECTIONS = 60


def write_body_plan(
    hull: Hull, path: PathLike, *, paper: str = "A3", inputs: Iterable[PathLike] = ()
) -> list[Path]:
    """Draw to a .pdf, .svg, .png or .dxf file."""
    return write_sheets(body_plan_sheet(hull, paper=paper), path, inputs=inputs)


def body_plan_sheet(hull: Hull, *, paper: str = "A3") -> Sheet:
    """The sections at the given stations, with a dot at each offset. A mesh gets the usual stations."""
    lines = Lines(hull)
    points = np.concatenate([np.empty((0, 3)), *_given_points(hull)])
    places = np.unique(points[:, 0])
    notes = list(lines.notes)
    if len(places):
        notes.append(
            "Dots are the offsets as read, and lines are the lofted surface. Sections are named by x, m."
        )
        if len(places) > _MOST_SECTIONS:
            notes.append(f"{_MOST_SECTIONS} of the {len(places)} stations are drawn.")
            places = places[np.linspace(0, len(places) - 1, _MOST_SECTIONS).round().astype(int)]
            points = points[np.isin(points[:, 0], places)]
        stations = [(metres(round(x, 2) if hull.lpp > 10 else x), x) for x in places]
    else:
        notes.append("The hull came with no offsets. Station 0 is the aft perpendicular, and 20 the fore.")
        stations = lines.named_stations
    sheet = Sheet("Body plan", hull, paper=paper, subject="Checking the offsets", notes=notes)
    view = draw_large_body(sheet, sheet.area, lines, stations)
    across = points[:, 1] - lines.centre
    if lines.symmetric:
        across = np.abs(across) * [side_of(lines, x) for x in points[:, 0]]
    area = sheet.area
    for x, y in np.unique(view.at(np.column_stack([across, points[:, 2]])).round(2), axis=0):
        if area.left <= x <= area.right and area.bottom <= y <= area.top:
            sheet.dot(x, y, 0.45, pens.RED, "OFFSETS")
    return sheet


def _given_points(hull: Hull) -> Iterator[Floats]:
    """(n, 3) for each contour and line of the offsets."""
    for body in hull.offsets.bodies if hull.offsets else ():
        for station in body.stations:
            for contour in station.contours:
                yield np.insert(np.reshape(contour.points, (-1, 2)), 0, station.x, axis=1)
        for line in body.lines:
            yield line.points
