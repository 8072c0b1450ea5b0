"""Real hull files, which are not ours and not in the repository: how to read each, and its figures."""

from functools import cache
from typing import NamedTuple

import pytest

from loftsman.offsets import read_hull
from tests.project import ROOT


class Known(NamedTuple):
    """Published or independently integrated figures at one draft."""

    options: dict
    draft: float
    volume: float
    tolerance: float  # a share of the volume, the waterplane, the draft for KB, and half of Lpp for LCB
    kb: float | None = None
    awp: float | None = None
    lcb: float | None = None
    lcb_within: float | None = None  # a share of the LCB, where it is held more closely


FINE, BOAT = 0.005, 0.03
_SERIES_60 = {"lpp": 122, "beam": 16.26, "design_draft": 6.5, "bow_first": True, "repair": True}
_BARE = {"lpp": 100, "beam": 14, "stations": "0,5,10:90:10,95,100", "waterlines": "0,0.42,1.4:8.4:1.4"}
HULLS = {
    "s175.mgf": Known({}, 9.5, 24009, 0.004, lcb=84.953, kb=5.207),
    "secline-110m.dat": Known({}, 4.9, 6899, FINE, lcb=56.74, awp=1557.9),
    "s60-cb060.csv": Known(_SERIES_60, 6.5, 0.597 * 122 * 16.26 * 6.5, FINE, lcb=59.17, lcb_within=0.002),
    "s60-cb070-bare.txt": Known(_BARE, 5.6, 0.699 * 100 * 14 * 5.6, FINE, lcb=50.45, lcb_within=0.002),
    "cargo146.txt": Known(
        {"lpp": 146, "waterlines": "0:9:1.5"}, 9, 24543, FINE, kb=4.716, lcb=75.17, lcb_within=0.002
    ),
    "usp-16m.xlsx": Known({}, 1.25, 43.05, FINE, awp=54.92),
    "sjtu-215m.xlsx": Known(
        {"lpp": 215.17, "repair": True}, 14, 81735, FINE, kb=7.264, lcb=111.07, lcb_within=0.002
    ),
    "dunkerque-delftship.txt": Known({}, 8, 27100, FINE, kb=4.449),
    "yacht-geomet.out": Known({}, 0.965, 24.8, FINE, lcb=0.865),
    "bulb-100m.gf": Known({}, 6, 6363, FINE, lcb=50.65, kb=3.344),
    "twin-skegs.gf": Known({}, 1, 2.936, FINE),
    "freeship-round.txt": Known({"ruled": True}, 2.5, 26.27, BOAT, lcb=5.454),
    "freeship-chines.txt": Known({}, 0.1067, 0.347, BOAT),
    "cartopper.csv": Known({"heights_down_from": 28 * 0.0254}, 0.1524, 0.196, BOAT),
    "dtmb5415.stl": Known({"lpp": 142}, 6.15, 8386.465, 1e-7),
    "volturnus.gdf": Known({}, 0, 20206, FINE, awp=443.049),
    "kvlcc2-lq.stl": Known({"repair": True}, 20.8, 312622, FINE),
}


def real_file(name):
    """Its path. The test is skipped if it is not there."""
    path = ROOT.parent / "shared" / "hulls" / name
    if not path.exists():
        pytest.skip(f"{name} is not here")
    return path


@cache
def real_hull(name):
    return read_hull(real_file(name), **HULLS[name].options)
