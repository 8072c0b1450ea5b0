"""Where the project's own files are, and its example hulls, each lofted once."""

from functools import cache
from pathlib import Path

from loftsman.offsets import read_hull

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


@cache
def example(name):
    return read_hull(EXAMPLES / f"{name}.csv")
