"""The errors that loftsman raises on purpose, and what their messages share."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager


class LoftsmanError(Exception):
    """Base of every error of ours. The message says what is wrong, where, and the remedy."""


class InputError(LoftsmanError, ValueError):
    """A file or an argument cannot be used as given."""


class GeometryError(LoftsmanError):
    """The input was understood but does not make a closed hull."""


class SolverError(LoftsmanError):
    """A calculation has no solution, or did not find it."""


class SinksError(SolverError):
    """The ship cannot carry her load, or goes down by the head or the stern."""


class CapsizesError(SolverError):
    """The ship has no position of rest short of 90 degrees of heel."""


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put `place` before the message of any bad input in the block, unless it begins with that already."""
    try:
        yield
    except (InputError, GeometryError) as error:
        if not str(error).startswith((f"{place}:", f"{place},", f"{place} ")):
            error.args = (f"{place}: {error}",)
        raise


def nearest(word: str, choices: Iterable[str]) -> str:
    """Which of one or more `choices` a mistaken word most likely stands for."""
    known = list(choices)
    begun = [choice for choice in known if len(word) > 3 and choice.startswith(word)]
    return begun[0] if begun else difflib.get_close_matches(word, known, n=1, cutoff=0)[0]
