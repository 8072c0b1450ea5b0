"""The midship section's outline, and the keel that the rules' formulas count a draft and a KG from."""

from weakref import WeakKeyDictionary

from ..offsets.arrays import Floats, frozen
from ..offsets.hull import Hull

_NEAR = 0.1  # of the depth amidships

_outlines: WeakKeyDictionary[Hull, Floats] = WeakKeyDictionary()


def midship_outline(hull: Hull) -> Floats:
    """(n, 2, 2): the section's segments in (y, z); cut once, and kept while the hull lives."""
    if hull not in _outlines:
        _outlines[hull] = frozen(hull.outline(0, hull.midships))
    return _outlines[hull]


def midship_heights(hull: Hull) -> tuple[float, float]:
    """z of the section's bottom and top; of the whole hull's, if there is no hull amidships."""
    outline = midship_outline(hull)
    heights = outline[..., 1] if len(outline) else hull.bounds[:, 2]
    return float(heights.min()), float(heights.max())


def keel_of(hull: Hull) -> float:
    """z of the moulded keel: the baseline, unless that is nowhere near her bottom amidships.

    A model keeps its file's origin, which may be on the waterline or on deck.
    """
    bottom, top = midship_heights(hull)
    return bottom if abs(bottom) > _NEAR * (top - bottom) else 0.0


def keel_caution(hull: Hull) -> tuple[str, ...]:
    if not (keel := keel_of(hull)):
        return ()
    return (
        f"Her bottom amidships is at z = {keel:.3f} m, far from the baseline, so the rules' formulas "
        "take T and KG from there.",
    )
