"""CadQuery shapes with known answers."""

import cadquery as cq


def box(length=100, beam=20, depth=10, at=(0, 0, 0), scale=1000):
    """Given in metres, and drawn at `scale` units to the metre."""
    origin = tuple(scale * value for value in at)
    return cq.Workplane(origin=origin).box(scale * length, scale * beam, scale * depth, (False, True, False))
