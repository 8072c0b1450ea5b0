"""Mutated files through every reader, under a cap on memory and time.

python benchmarks/stress_readers.py --cases 100000 --keep faults/ hull.gf "table.csv lpp=122" ...

A refusal must be a LoftsmanError that names the file. An accepted hull must be closed, with a volume above
zero on which the kernel and a plain sum agree. A file that is only saved differently must give the same
answer. So must one with a number spoilt, or a counted one with a line lost or its end cut off, unless it is
refused or warned of. Case n is the same in every run, so `--first n --cases 1` repeats it.
"""

import argparse
import collections
import dataclasses
import multiprocessing
import re
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections.abc import Iterator
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from random import Random
from typing import Any

import numpy as np
from common import cap_resources, deadline, path_and_options
from reader_mutations import BINARY, TEXT, TYPED, in_archive, in_gltf, resaved
from reader_seeds import Seed, own_seeds

from loftsman.hydrostatics.engine.immersion import immerse
from loftsman.hydrostatics.ship import Ship
from loftsman.offsets import Hull, LoftsmanError, read_hull

SECONDS = 5  # of processor time, for one case
_SILENCE = 120  # seconds after which a worker is taken to be blocked
_SEEN_BY_COUNTS = ("cut short", "line dropped", "line doubled")


class WrongAnswerError(Exception):
    """A reader accepted a file and should not have, or not like that."""


def checked_volume(hull: Hull) -> float:
    """The flux of z through the triangles, once they are found closed and the kernel agrees."""
    start, end = hull.faces.ravel(), np.roll(hull.faces, 1, axis=1).ravel()
    if not np.array_equal(np.sort(start << 32 | end), np.sort(end << 32 | start)):
        raise WrongAnswerError("the hull is open")
    a, b, c = (hull.vertices - hull.bounds[0])[hull.faces].transpose(1, 0, 2)
    volume = float(np.cross(b - a, c - a)[:, 2] @ (a + b + c)[:, 2] / 6)
    if not 0 < volume < np.inf:
        raise WrongAnswerError("the volume is not above zero")
    if abs(immerse(hull, 2 * hull.bounds[1, 2] - hull.bounds[0, 2]).volume[0] / volume - 1) > 1e-6:
        raise WrongAnswerError("the kernel finds another volume")
    return volume


def figures(found: Any) -> Iterator[float]:
    """Every number of what a reader gave; of a hull, the volume and the bounds."""
    if isinstance(found, Hull):
        yield from (checked_volume(found), *found.bounds.ravel())
    elif isinstance(found, float | int):
        yield float(found)
    elif isinstance(found, tuple | list | np.ndarray):
        for item in found:
            yield from figures(item)
    elif hasattr(found, "capacity"):
        yield from (found.capacity, found.permeability)
    elif dataclasses.is_dataclass(found):
        yield from figures([getattr(found, field.name) for field in dataclasses.fields(found)])


def answer(seed: Seed, data: bytes, folder: Path) -> tuple[list[float], set[str]]:
    """The figures and the warnings that come of reading `data`."""
    (path := folder / f"case-{seed.name}").write_bytes(data)
    found = seed.read(path)
    numbers = list(figures(found))
    if not np.isfinite(numbers).all():
        raise WrongAnswerError("a figure is not finite")
    return numbers, set(getattr(found.hull if isinstance(found, Ship) else found, "warnings", ()))


def make_case(seeds: list[Seed], run: int, case: int) -> tuple[Seed, str, bytes]:
    """A seed, the name of what is done to it, and the result."""
    random = Random(f"{run} {case}")
    seed = random.choices(seeds, [seed.share for seed in seeds])[0]
    if seed.data.startswith(b"PK") and random.random() < 0.7:
        name = random.choice(list(TEXT))
        return seed, f"{name} within", in_archive(TEXT[name], seed.data, random)
    if seed.data.startswith(b"glTF") and random.random() < 0.7:
        name = random.choice([*TEXT, *5 * [*TYPED]])
        return seed, f"{name} within", in_gltf((TEXT | TYPED)[name], seed.data, random)
    is_text = b"\0" not in seed.data
    if is_text and random.random() < 0.04:
        rigid = seed.name.endswith((".step", ".igs", ".brep"))  # their encoding and columns are laid down
        return seed, "resaved", seed.data.replace(b"\n", b"\r\n") if rigid else resaved(seed.data, random)
    typed = TYPED if seed.name.endswith(".toml") else {}
    mutations = (TEXT if is_text else BINARY) | typed
    names = random.choices([*mutations, *typed, *typed], k=random.choice([1, 1, 1, 2, 4]))
    data = seed.data
    for name in names:
        data = mutations[name](data, random)
    return seed, " + ".join(names), data


def judge(seed: Seed, name: str, data: bytes, sound: tuple[list[float], set[str]], folder: Path) -> str:
    """The outcome of one case. A fault is in capitals."""
    try:
        numbers, warned = answer(seed, data, folder)
    except LoftsmanError as error:
        if name == "resaved":
            return f"WRONG: refused when only saved differently: {error}"
        return "refused" if str(folder) in str(error) else f"UNNAMED: {error}"
    if len(numbers) == len(sound[0]) and np.allclose(numbers, sound[0], rtol=1e-9, atol=1e-12):
        return "same answer"
    if name == "resaved":
        return "WRONG: another answer when only saved differently"
    if seed.counted and name == "cut short":
        return "WRONG: another answer when cut short"
    if warned - sound[1]:
        return "warned"
    if name == "not a number" or (seed.counted and name in _SEEN_BY_COUNTS):
        return f"WRONG: another answer, and no warning, with {name}"
    return "another sound file"


def all_seeds(options: argparse.Namespace, folder: Path) -> list[Seed]:
    seeds = list(own_seeds(folder, cad=not options.no_cad))
    for path, given in map(path_and_options, options.hulls):
        seeds.append(Seed(path.name, path.read_bytes(), partial(read_hull, **given), 0.03))
    return [seed for seed in seeds if re.search(options.only, seed.name)]


def work(options: argparse.Namespace, cases: range, folder: Path, pipe: Connection) -> None:
    """Send each case, and then its outcome. Seeds are made here: OpenCASCADE does not survive a fork."""
    cap_resources()
    seeds = all_seeds(options, folder)
    sound = {seed.name: answer(seed, seed.data, folder) for seed in seeds}
    warnings.simplefilter("error", RuntimeWarning)  # an overflow would reach the user's terminal
    for case in cases:
        seed, name, data = make_case(seeds, options.seed, case)
        pipe.send((case, seed.name, name, data))
        start = time.process_time()
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS + 1)  # ends the process, if native code never returns
        try:
            with deadline(SECONDS):
                outcome = judge(seed, name, data, sound[seed.name], folder)
        except WrongAnswerError as error:
            outcome = f"WRONG: {error}"
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in frames if not re.search("site-packages|/lib/", frame.filename)][-1]
            outcome = f"TRACEBACK: {Path(ours.filename).name} {ours.name}: {error!r}"
        seconds = time.process_time() - start
        pipe.send((f"HANG: {outcome}" if seconds >= SECONDS else outcome, seconds))


def outcomes(options: argparse.Namespace, folder: Path) -> Iterator[tuple[int, str, str, bytes, str, float]]:
    """Each case with its outcome and seconds, from a worker that is replaced if it dies or falls silent."""
    cases = range(options.first, options.first + options.cases)
    while cases:
        ours, theirs = multiprocessing.Pipe(duplex=False)
        worker = multiprocessing.Process(target=work, args=(options, cases, folder, theirs), daemon=True)
        worker.start()
        theirs.close()
        while cases:
            case, cases = ours.recv(), cases[1:]
            try:
                if not ours.poll(_SILENCE):
                    worker.kill()
                yield *case, *ours.recv()
            except EOFError:
                worker.join()
                hung = worker.exitcode in (-signal.SIGVTALRM, -signal.SIGKILL)
                yield *case, "HANG: in native code" if hung else "CRASH: the process died", 0.0
                break


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("hulls", nargs="*", help="further seeds: a path, then any key=value options")
    parser.add_argument("--cases", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, help="the case to begin or go on at")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", help="a pattern for the names of the seeds to use")
    parser.add_argument("--no-cad", action="store_true", help="leave out STEP, IGES and BREP")
    parser.add_argument("--keep", type=Path, help="a folder for the first file of each kind of fault")
    options = parser.parse_args()
    totals: collections.Counter[str] = collections.Counter()
    kinds: collections.Counter[tuple[str, str]] = collections.Counter()
    times = collections.defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for case, name, mutation, data, outcome, seconds in outcomes(options, Path(folder)):
            totals[outcome.partition(":")[0]] += 1
            times[name].append(seconds)
            if outcome[0].isupper():
                kinds[kind := (name, re.sub(r"[-+.\d]+", "", outcome)[:70])] += 1
                if kinds[kind] == 1:
                    print(f"{case}-{name} ({mutation}) {outcome:.250}", flush=True)
                    if options.keep:
                        options.keep.mkdir(parents=True, exist_ok=True)
                        (options.keep / f"{case}-{name}").write_bytes(data)
            if case % 10_000 == 9_999:
                print(f"Done to case {case}: {dict(totals)}", flush=True)
    for name, own in sorted(times.items()):
        faults = sum(count for (seed, _), count in kinds.items() if seed == name)
        timing = f"{1e3 * np.mean(own):8.1f} ms, at most {max(own):.2f} s"
        print(f"{name:28}{len(own):7,} cases{faults:6} faults{timing}")
    print(dict(totals))
    return int(bool(kinds))


if __name__ == "__main__":
    sys.exit(main())
