"""Offsets made in the test."""

import numpy as np

from loftsman.offsets.model import Body, Contour, Line, Offsets, Station


def station(x, *runs, closed=False, corners=None):
    contours = (Contour(np.array(run, dtype=float), closed, corners or {}) for run in runs)
    return Station(float(x), tuple(contours))


def body(*stations, **options):
    return Offsets((Body(stations=stations, **options),))


def grid(x, z, y, **options):
    return body(*(station(at, np.c_[row, z]) for at, row in zip(x, y, strict=True)), **options)


def box_body(x, y, z, **options):
    ring = [(y[0], z[0]), (y[1], z[0]), (y[1], z[1]), (y[0], z[1])]
    return Body(stations=tuple(station(at, ring, closed=True) for at in x), **{"mirrored": False, **options})


def wigley(stations=21, waterlines=11):
    x, z = np.linspace(0, 100, stations), np.linspace(0, 6.25, waterlines)
    return grid(x, z, 5 * np.outer(1 - (x / 50 - 1) ** 2, 1 - (1 - z / 6.25) ** 2))


def random_offsets(seed):
    """A plausible ship, as a grid or as points, with or without bulb, transom, sheer, step and profiles."""
    rng = np.random.default_rng(seed)
    pick, maybe = rng.uniform, lambda chance=0.5: rng.random() < chance
    length = 10 ** pick(0.7, 2.5)
    half, depth = length / pick(6, 20), length / pick(6, 16)
    rake, bulb, counter = pick(0, 0.1) * maybe(0.8), pick(0.02, 0.07) * maybe(0.4), pick(0, 0.15)
    boss, rocker, sheer = pick(0, 0.04) * maybe(0.3), pick(0.2, 0.6) * maybe(0.3), pick(0, 0.25) * maybe()
    flat, roundness, middle = pick(0, 0.85) * maybe(0.6), pick(1, 3), pick(0, 0.25) * maybe()
    fullness, transom, digits = pick(1.5, 4, 2), pick(0.01, 0.08) * maybe(), 2 + (length < 40) + maybe()

    def ends(t):
        aft = (
            counter * (1 - np.tanh(5 * (t - 0.55))) / 2 - boss * np.exp(-(((t - 0.25) / 0.1) ** 2)) - transom
        )
        fore = 1 - rake * (1 - t) - bulb * np.exp(-(((t - 0.55) / 0.15) ** 2))
        cut = 0.3 * np.maximum(1 - t / rocker, 0) ** 2 if rocker else 0 * t
        return aft + cut, fore - cut

    def breadth(s, t):
        aft, fore = ends(t)
        run, entry = (
            (0.5 - middle / 2 - s) / (0.5 - middle / 2 - aft),
            (s - 0.5 - middle / 2) / (fore - 0.5 - middle / 2),
        )
        plan = np.prod(
            [1 - np.clip(u, 0, 1) ** power for u, power in zip((run, entry), fullness, strict=True)], 0
        )
        section = flat + (1 - flat) * (1 - (1 - np.minimum(t / 0.6, 1)) ** 2) ** (1 / roundness)
        return np.round(half * plan * section, digits)

    places = np.linspace(0, 1, rng.integers(7, 26))
    if maybe():
        places = np.union1d(places, [(places[0] + places[1]) / 2, (places[-2] + places[-1]) / 2])
    tops = 1 + sheer * (2 * places - 0.9) ** 2
    if maybe(0.2):
        at = len(places) * 2 // 3
        places = np.insert(places, at, places[at] - rng.choice([0, 3e-6, 1e-4]))
        tops = np.insert(tops + 0.3 * (np.arange(len(tops)) >= at), at, tops[at])
    levels, is_grid = np.linspace(0, 1, rng.integers(5, 15)) ** rng.choice([1, 1.5]), maybe(0.65)
    stations = []
    for s, top in zip(places, tops, strict=True):
        t = np.union1d(levels, top) if is_grid else top * np.linspace(0, 1, rng.integers(6, 30)) ** pick(1, 2)
        stations.append(station(s * length, np.c_[breadth(s, t), t * depth]))
    profiles = {}
    if maybe(0.4):
        aft, fore = (np.c_[np.maximum(end, 0) * length, levels * depth] for end in ends(levels))
        profiles = {"aft_profile": aft, "fore_profile": fore}
    return body(*stations, ruled=maybe(0.2), **profiles)


def offset_points(offsets):
    """(n, 3): every offset that has breadth."""
    runs = [(s.x, c.points) for one in offsets.bodies for s in one.stations for c in s.contours]
    points = np.concatenate([np.c_[np.full(len(run), x), run] for x, run in runs])
    return points[points[:, 1] != 0]


def barge(**options):
    return grid([0, 20, 50, 100], [0, 2, 5, 10], np.full((4, 4), 10.0), **options)


def _ring(y, z, radius, count, start=0.0):
    angles = start + np.linspace(0, 2 * np.pi, count, endpoint=False)
    return np.c_[y + radius * np.cos(angles), z + radius * np.sin(angles)]


def _oval(low, high, half):
    angles = np.linspace(0, np.pi, 9)
    return np.c_[np.round(half * np.sin(angles), 12), (low + high) / 2 - (high - low) / 2 * np.cos(angles)]


def _chine_lines():
    x = np.linspace(0, 10, 6)
    keel, chine, sheer = ([(at, y * (1 - at / 20), z) for at in x] for y, z in ((0, 0), (1, 0.5), (1.5, 1.5)))
    return tuple(Line(name, np.array(run)) for name, run in zip("kcs", (keel, chine, sheer), strict=True))


_BOX = [(0, 0), (5, 0), (5, 4)]
_TUNNEL = [(0, 2), (2, 2), (2, 0), (5, 0), (5, 4)]
_RAISED = [(0, 2), (5, 2), (5, 4)]
_SKEG = [(2, 0), (3, 0), (3, 2.5), (2, 2.5)]

# Shapes of every kind that the loft knows, each with its volume in closed form.
SHAPES = {
    "barge": (barge(), 20000),
    "raked barge": (
        body(*(station(x, [(5, z), (5, 4)]) for x, z in ((0, 3), (10, 0), (40, 0), (50, 3)))),
        1700,
    ),
    "punt": (body(station(0, _BOX), station(20, _BOX), station(26, [(0, 4), (5, 4)]), ruled=True), 920),
    "wedge": (grid([0, 10, 20], [0, 4], [[5, 5], [5, 5], [0, 0]], ruled=True), 600),
    "pyramid": (body(station(0, _BOX), station(9, [(0, 4)])), 120),
    "step": (body(station(0, _RAISED), station(10, _RAISED), station(10, _BOX), station(30, _BOX)), 1000),
    "forecastle": (
        body(*(station(x, [(5, 0), (5, z)]) for x, z in ((0, 4), (80, 4), (80.0003, 6), (100, 6)))),
        4400,
    ),
    "tunnel": (body(station(0, _TUNNEL), station(10, _TUNNEL), station(20, _BOX), ruled=True), None),
    "catamaran": (body(station(0, _TUNNEL), station(10, _TUNNEL)), 320),
    "pontoons": (
        body(*(station(x, _ring(4, 1, 1, n, x), closed=True) for x, n in ((0, 32), (7, 25), (20, 40)))),
        40 * np.pi,
    ),
    "demihulls": (body(*(station(x, [(3, 2), (3, 0), (5, 0), (5, 2)]) for x in (0, 10))), 80),
    "stemmed demihulls": (
        body(
            *(station(x, [(3, 2), (3, 0), (5, 0), (5, 2)]) for x in (0, 10)),
            station(16, [(4, 0), (4, 2)]),
            ruled=True,
        ),
        104,
    ),
    "stemmed catamaran": (
        body(
            station(0, [(0, 2), (3, 2), (4, 0), (5, 2), (5, 3)]),
            station(10, [(0, 2), (4, 2), (4, 0), (4, 2), (4, 3)]),
            ruled=True,
        ),
        110,
    ),
    "rudder": (
        body(
            station(0, [(1, 0), (3, 0), (3, 5), (1, 5)], closed=True),
            station(12, [(1, 0), (1, 5)], closed=True),
            mirrored=False,
        ),
        60,
    ),
    "chisel": (
        body(
            station(0, [(2, 1), (4, 1)], closed=True),
            station(6, [(3, 0), (4, 1), (3, 2), (2, 1)], closed=True),
            mirrored=False,
        ),
        6,
    ),
    "vee": (body(*(station(x, [(0, 0), (2, 2), (2, 4)]) for x in (0, 10))), 120),
    "cone": (
        body(station(0, _ring(3, 1, 1, 16), closed=True), station(6, [(3, 1)], closed=True), mirrored=False),
        2 * np.pi,
    ),
    "pipe": (
        body(
            *(station(x, _ring(1, 3, 3, 24), _ring(1, 3, 1, 16), closed=True) for x in (0, 5)), mirrored=False
        ),
        40 * np.pi,
    ),
    "skegs": (
        body(
            *(
                Station(x, (Contour(np.array(_RAISED, float)), Contour(np.array(_SKEG), True)))
                for x in (0, 10)
            )
        ),
        240,
    ),
    "moonpool": (
        Offsets((*barge().bodies, box_body((40, 50), (-2, 2), (-1, 11), deducts=True))),
        19600,
    ),
    "deckhouse": (Offsets((*barge().bodies, box_body((10, 20), (1, 6), (8, 14)))), 20200),
    "chines": (Offsets((Body(lines=_chine_lines()),)), 3 * 7.5),
    "camber": (
        body(
            *(station(x, [*_BOX, *((y, 4.3 - 0.012 * y * y) for y in (3.75, 2.5, 1.25, 0))]) for x in (0, 10))
        ),
        420,
    ),
    "dome": (
        body(*(station(x, [(0, z), (2, 0), (2, 3)]) for x, z in ((0, 0), (10, -2), (20, 0))), ruled=True),
        280,
    ),
    "bulb": (
        body(
            station(0, [(0, 0), (2, 0.5), (3, 2), (3, 4), (3.5, 6), (4.5, 8)]),
            station(4, [(0, 0), (1.3, 0.6), (1.8, 2), (1.1, 4), (1.6, 6), (3.2, 8)]),
            station(8, _oval(0.3, 3.7, 1.2), [(0, 5.5), (0.6, 6.7), (1.6, 8)]),
            station(10, _oval(1, 3.2, 0.7)),
            station(11, [(0, 2.1)]),
        ),
        None,
    ),
    "aperture": (grid([0, 2, 4, 9], range(6), [[1] * 6, [1, 1, 0, 0, 1, 2], [2] * 6, [3] * 6]), None),
}
