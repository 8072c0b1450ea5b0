"""A prism's stability from plane polygons and closed forms: second methods, which share no code with ours."""

import numpy as np
import shapely
from scipy.optimize import brentq
from shapely.affinity import rotate


def centre_across(section, area, heel):
    """How far to port the centre of the lowest `area` of a (y, z) section lies, once heeled to starboard."""
    turned = rotate(section, heel, origin=(0, 0))
    left, bottom, right, top = turned.bounds

    def below(level):
        return turned.intersection(shapely.box(left - 1, bottom - 1, right + 1, level))

    return below(brentq(lambda level: below(level).area - area, bottom, top, xtol=1e-14)).centroid.x


def polygon_gz(section, area, cog, heel):
    """GZ of a prism that does not trim, with `area` of its section under water and G at `cog` (y, z)."""
    angle = np.radians(heel)
    return cog[0] * np.cos(angle) - cog[1] * np.sin(angle) - centre_across(section, area, heel)


def wall_sided_gz(gm, bm, heel, tcg=0.0):
    angle = np.radians(heel)
    return np.sin(angle) * (gm + bm * np.tan(angle) ** 2 / 2) + tcg * np.cos(angle)


def wall_sided_area(gm, bm, heel, tcg=0.0):
    """The area under `wall_sided_gz` from upright, in metre-radians."""
    angle = np.radians(heel)
    cos = np.cos(angle)
    return gm * (1 - cos) + bm / 2 * (cos + 1 / cos - 2) + tcg * np.sin(angle)


def wall_sided_loll(gm, bm):
    """The angle of loll in degrees, for a negative `gm`."""
    return np.degrees(np.arctan(np.sqrt(-2 * gm / bm)))
