"""How loading and one GZ curve grow with the triangles, and the memory that a million of them take.

python benchmarks/scaling.py [hull.stl]
"""

import math
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from common import EXAMPLE, best_time, hardware, split_hull

from loftsman.hydrostatics import Loading, gz_curve, hydrostatic_table
from loftsman.offsets import Hull, read_hull

PARTS = (1, 3, 6, 10, 18, 32)  # that each edge is cut into: the triangles are the square of it times as many
MOST_TRIANGLES = 4_000_000
Row = tuple[int, float, float]  # triangles, and the seconds to load and for a curve

# The high-water mark in /proc starts afresh with the program; getrusage would carry over this process's.
MEMORY = """
import sys
from loftsman.hydrostatics import Loading, gz_curve
from loftsman.offsets import read_hull
hull = read_hull(sys.argv[1])
gz_curve(hull, Loading.on(hull, draft=float(sys.argv[2]), kg=float(sys.argv[2]))).to_dict()
print(next(line.split()[1] for line in open("/proc/self/status") if line.startswith("VmHWM")))
"""


def load(path: Path, draft: float) -> Hull:
    """Read and check the file, and build its tree."""
    hull = read_hull(path)
    hydrostatic_table(hull, draft)
    return hull


def growth(now: Row, earlier: list[Row]) -> list[str]:
    """The factors on both times for ten times the triangles, from the row with about a tenth of them."""
    for then in earlier:
        decades = math.log10(now[0] / then[0])
        if abs(decades - 1) < 0.1:
            return [f"{(now[i] / then[i]) ** (1 / decades):.1f} x" for i in (1, 2)]
    return ["", ""]


def main() -> None:
    source = sys.argv[1] if len(sys.argv) > 1 else EXAMPLE
    hull = read_hull(source)
    draft = hull.design_draft or float(hull.bounds[:, 2].mean())
    loading = Loading.on(hull, draft=draft, kg=draft)
    print(f"{Path(source).name}; {hardware()}\n")
    print("| Triangles | Load | GZ, 19 angles | Peak memory | For ten times the triangles: load | GZ |")
    print("|---|---|---|---|---|---|")
    rows: list[Row] = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "hull.stl")
        for parts in (parts for parts in PARTS if parts**2 * len(hull.faces) <= MOST_TRIANGLES):
            split_hull(hull, parts).mesh.export(path)
            large = load(path, draft)
            now = (
                len(large.faces),
                best_time(partial(load, path, draft), least=7),
                best_time(partial(gz_curve, large, loading)),
            )
            kilobytes = int(subprocess.check_output([sys.executable, "-c", MEMORY, path, str(draft)]))
            times = [f"{float(f'{1000 * each:.3g}'):,g} ms" for each in now[1:]]
            cells = [f"{now[0]:,}", *times, f"{kilobytes / 1024:,.0f} MB", *growth(now, rows)]
            print(f"| {' | '.join(cells)} |", flush=True)
            rows.append(now)


if __name__ == "__main__":
    main()
