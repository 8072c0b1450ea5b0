"""Writing files whole or not at all, and never over an input."""

import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from ..offsets.errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]


@contextmanager
def staged_folder(folder: PathLike, *, inputs: Iterable[PathLike] = ()) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` once the block has ended without an error."""
    target = Path(folder)
    try:
        nearest = next(parent for parent in (target, *target.absolute().parents) if parent.exists())
        scratch = Path(tempfile.mkdtemp(prefix=".loftsman-", dir=nearest))
        try:
            yield scratch
            written = sorted(scratch.iterdir())
            sources = list(inputs)
            for file in written:
                refuse_overwrite(target / file.name, sources)
            target.mkdir(parents=True, exist_ok=True)
            for file in written:
                file.replace(target / file.name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise InputError(
            f"Cannot write into {target}: {error.strerror or error}. Choose another place."
        ) from None


@contextmanager
def staged_file(path: PathLike, *, inputs: Iterable[PathLike] = ()) -> Iterator[Path]:
    """A scratch path of the same name that becomes `path` once the block has ended without an error."""
    target, sources = Path(path), list(inputs)
    refuse_overwrite(target, sources)
    with staged_folder(target.parent, inputs=sources) as scratch:
        yield scratch / target.name


def checked_suffix(path: PathLike, known: Collection[str]) -> str:
    """The suffix of an output, in lower case, if it is among those `known`."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise InputError(f"Cannot tell what to write to {path}. End its name with {', '.join(known)}.")
    return suffix


def refuse_overwrite(target: Path, inputs: Iterable[PathLike]) -> None:
    """Raise if `target` is a folder, or one of `inputs` under any name."""
    if target.is_dir():
        raise InputError(f"{target} is a folder. Give a file name.")
    if target.exists() and any(os.path.isfile(source) and target.samefile(source) for source in inputs):
        raise InputError(f"{target} is an input of this run and would be overwritten. Choose another output.")
