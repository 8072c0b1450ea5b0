"""Closing a mesh's openings: lids on flat decks, and patches over other holes.

A `rim` (n, 2) holds the edges of the openings, directed as the faces that close them must run.
`tolerance` is the distance within which points are taken to lie in one plane.
"""

from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ints
from ...errors import GeometryError
from ..places import counted, place, places
from ..topology import Edges, Mesh, area_vectors, areas, bounds, groups, pieces, side_ends
from .loops import area_vector, chords, nearest_plane, span, span_athwartships, span_flat, trace

SCRAP = 0.02  # of the whole surface; an open piece below this may be a loose sheet
_DECK_SLOPE = 0.95  # the least upward part of a deck's normal
_LARGEST_HOLE = 0.5  # of the surface it is in; beyond that the shape would be made up
_SAG = 1.25  # a deck and transom have up to this much more area than the least surface in their rim
_SLIT = 0.1  # a hole narrower than this share of its longest side is a crack
_TOO_MUCH = "That is too much to make up: close it in the program that made the mesh."


def deck_lids(mesh: Mesh, rim: Ints, tolerance: float, *, broken: bool) -> Ints:
    """Faces for the flat openings that nothing of their own piece stands above, moonpools left open.

    With `broken`, a level rim may be interrupted, by an open transom or a crack.
    """
    vertices = mesh[0]
    piece = pieces(*mesh)
    members = groups(piece)
    lids = [np.empty((0, 3), np.int64)]
    for own in groups(np.unique(piece[rim[:, 0]], return_inverse=True)[1]) if len(rim) else ():
        points = vertices[members[piece[rim[own[0], 0]]]]
        if nearest_plane(points)[1] > tolerance:  # or it is a loose plate
            lids += [
                span_flat(vertices, deck) for deck in _decks(vertices, rim[own], points, tolerance, broken)
            ]
    return np.vstack(lids)


def _decks(vertices: Floats, rim: Ints, points: Floats, tolerance: float, broken: bool) -> list[list[Ints]]:
    """The loops of one piece that are decks, plane by plane: the level top, and any that slope."""
    level = rim[(vertices[rim, 2] >= points[:, 2].max() - tolerance).all(axis=1)]
    if broken and len(level) and np.ptp(vertices[level, 0]) > np.ptp(points[:, 0]) / 2:
        level = np.vstack([level, chords(vertices, level)])
    top = [loop for loop in trace(vertices, level) if len(loop) > 2]
    sloping: list[list[Ints]] = []
    for loop in trace(vertices, rim[~np.isin(rim, np.concatenate([[], *top])).all(axis=1)]):
        normal, warp = nearest_plane(vertices[loop])
        if (
            warp > tolerance
            or normal[2] < _DECK_SLOPE
            or ((points - vertices[loop[0]]) @ normal).max() > 2 * tolerance
        ):
            continue
        for deck in sloping:
            if np.abs((vertices[loop] - vertices[deck[0][0]]) @ normal).max() <= 2 * tolerance:
                deck.append(loop)
                break
        else:
            sloping.append([loop])
    return [top, *sloping] if top else sloping


def filled(mesh: Mesh, rim: Ints, tolerance: float, *, only_cracks: bool) -> tuple[Ints, list[str]]:
    """The faces with the holes patched and loose sheets dropped, and what was done.

    With `only_cracks`, a hole as large as the triangles round it is left open.
    """
    vertices, faces = mesh
    piece, area = pieces(*mesh), areas(*mesh)
    if not area.any():
        raise GeometryError("The mesh encloses no volume: none of its triangles has any area.")
    surface = np.bincount(piece[faces[:, 0]], area, minlength=len(piece))
    beside = np.bincount(faces.ravel(), area.repeat(3)) / np.maximum(np.bincount(faces.ravel()), 1)
    patches, holes, scraps = [], [], set()
    for loop in trace(vertices, rim):
        points, own = vertices[loop], surface[piece[loop[0]]]
        patch = _patch(vertices, loop, tolerance)
        size = areas(vertices, patch).sum()
        sides = np.linalg.norm(points - np.roll(points, 1, axis=0), axis=1)
        slit = 2 * size < _SLIT * sides.max() * sides.sum() and size < 1e-3 * own
        if only_cracks and not slit and size >= min(0.75 * np.median(beside[loop]), 1e-3 * own):
            continue
        if own > SCRAP * area.sum() and not slit:
            _refuse_half(vertices, points, tolerance)
        if size <= _LARGEST_HOLE * own or (size < 0.99 * own and _is_sheer(vertices, loop, piece, tolerance)):
            patches.append(patch)
            holes += [] if slit else [(size, loop)]
        elif own <= SCRAP * area.sum():
            scraps.add(piece[loop[0]])
        else:
            raise GeometryError(
                f"The mesh is open at {place(points)}, over {size:.4g} m2 beside {own:.4g} m2 of "
                f"surface. {_TOO_MUCH}"
            )
    holes.sort(key=lambda hole: -hole[0])
    _refuse_missing_band(mesh, [loop for _, loop in holes[:20]])
    faces, notes = np.vstack([faces, *patches]), []
    added, cracks = areas(vertices, faces[len(area) :]).sum(), len(patches) - len(holes)
    large = [hole for hole in holes[:20] if hole[0] > 1e-3 * area.sum()]
    for size, loop in [hole for hole in large if _cancels_a_layer((vertices, faces), *hole, tolerance)]:
        faces, added = _single_layer((vertices, faces), loop, tolerance), added - size
        holes = [hole for hole in holes if hole[1] is not loop]
        notes.append(f"The flat at {place(vertices[loop])} was covered twice; one layer was kept.")
    if kinds := [counted(count, kind) for count, kind in ((len(holes), "hole"), (cracks, "crack")) if count]:
        where = f": {places([vertices[loop] for _, loop in holes])}" if holes else ""
        notes.append(
            f"Filled {' and '.join(kinds)}, {added:.4g} m2 in all ({added / area.sum():.2%} of "
            f"the surface){where}."
        )
    if scraps:
        faces = faces[~np.isin(piece[faces[:, 0]], list(scraps))]
        where = places([vertices[own] for label, own in enumerate(groups(piece)) if label in scraps])
        notes.append(f"Dropped {counted(len(scraps), 'loose sheet')} of no thickness: {where}.")
    return faces, notes


def _patch(vertices: Floats, loop: Ints, tolerance: float) -> Ints:
    least = span(vertices, loop)
    if len(loop) > 4 and nearest_plane(vertices[loop])[1] > tolerance and _is_lengthwise(vertices, loop):
        across = span_athwartships(vertices, loop)
        if across is not None and areas(vertices, across).sum() < _SAG * areas(vertices, least).sum():
            return across
    return least


def _is_lengthwise(vertices: Floats, loop: Ints) -> bool:
    """Whether an opening runs for more than half the length of the mesh, as a deck does."""
    length, breadth, _ = np.ptp(vertices[loop], axis=0)
    return bool(length > breadth > 0.05 * length and length > np.ptp(vertices[:, 0]) / 2)


def _refuse_half(vertices: Floats, points: Floats, tolerance: float) -> None:
    """A mesh that is open all along one side, off y = 0, may be half a hull: patching it would halve it."""
    if np.ptp(points[:, 1]) > 2 * tolerance:
        return
    (low, high), y = bounds(vertices), points[0, 1]
    whole_side = (np.ptp(points, axis=0)[::2] > 0.9 * (high - low)[::2]).all() and len(points) > 3
    if whole_side and min(y - low[1], high[1] - y) <= 2 * tolerance < abs(low[1] + high[1]):
        raise GeometryError(
            f"The mesh is open all along one side, at {place(points)}. If it is a half hull, move that side "
            "to y = 0 and it will be mirrored; if not, close it in the program that made it."
        )


def _is_sheer(vertices: Floats, loop: Ints, piece: Ints, tolerance: float) -> bool:
    """Whether a loop is about level and runs round the top of its piece."""
    top = vertices[piece == piece[loop[0]], 2].max()
    return bool(
        nearest_plane(vertices[loop])[0][2] > _DECK_SLOPE and vertices[loop, 2].max() >= top - tolerance
    )


def _in_plane(mesh: Mesh, loop: Ints, tolerance: float) -> NDArray[np.bool_]:
    """Which faces lie in the plane of `loop`."""
    vertices, faces = mesh
    distance = (vertices - vertices[loop].mean(axis=0)) @ nearest_plane(vertices[loop])[0]
    return (np.abs(distance) <= tolerance)[faces].all(axis=1)


def _cancels_a_layer(mesh: Mesh, size: float, loop: Ints, tolerance: float) -> bool:
    """Whether the patch of area `size` over `loop` lies back to back with faces that were there already."""
    vertices, points = mesh[0], mesh[0][loop]
    flat = mesh[1][_in_plane(mesh, loop, tolerance)]
    centres, (low, high) = vertices[flat].mean(axis=1), bounds(points)
    over = flat[((centres >= low - tolerance) & (centres <= high + tolerance)).all(axis=1)]
    facing = area_vectors(vertices, over) @ nearest_plane(points)[0]
    return bool(min(facing[facing > 0].sum(), -facing[facing < 0].sum()) > 0.5 * size)


def _single_layer(mesh: Mesh, loop: Ints, tolerance: float) -> Ints:
    """The faces with the plane of `loop` spanned anew. Layers enclose nothing, but would count as wetted."""
    vertices, faces = mesh
    flat = _in_plane(mesh, loop, tolerance)
    outline = trace(vertices, side_ends(faces[flat], Edges.of(faces[flat]).unmatched))
    return np.vstack([faces[~flat], span_flat(vertices, outline)]) if outline else faces[~flat]


def _refuse_missing_band(mesh: Mesh, holes: list[Ints]) -> None:
    """Two tube ends face to face border a missing band. A patch on each would lose what lies between."""
    vertices, faces = mesh
    mouths = []
    for loop in holes:
        points, normal = vertices[loop], area_vector(vertices[loop])
        behind = np.setdiff1d(faces[np.isin(faces, loop).any(axis=1)], loop)
        if len(behind) and len(loop) > 3:
            side = np.sign(np.round((vertices[behind] - points.mean(axis=0)) @ normal, 9)).mean()
            mouths += [(points, -np.sign(side) * normal)] if abs(side) > 0.8 else []
    for (a, out), (b, back) in combinations(mouths, 2):
        area, apart = np.linalg.norm(out), (bounds(b) - bounds(a)).mean(axis=0)
        in_line = apart @ out > 0 and np.linalg.norm(np.cross(apart, out)) < 0.25 * area**1.5
        if in_line and np.linalg.norm(out + back) < 0.5 * area:
            raise GeometryError(
                f"A whole band of the mesh is missing at {place(np.vstack([a, b]))}. {_TOO_MUCH}"
            )
