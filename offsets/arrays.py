"""Array types, and the checks that turn a caller's numbers into them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .errors import InputError
from .limits import MAX_LIST

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Numbers: TypeAlias = float | Iterable[float]
Point: TypeAlias = tuple[float, float, float]


TABLE_STEPS = (1, 2, 2.5, 5)  # for the rows of a table; a scale is read more easily without the 2.5


def frozen(values: Any, dtype: Any = np.float64) -> NDArray[Any]:
    """A read-only copy, unless `values` is such a copy already."""
    if isinstance(values, np.ndarray) and values.dtype == dtype:
        flags = values.flags
        if flags.owndata and flags.c_contiguous and not flags.writeable:
            return values
    array = np.array(values, dtype=dtype, order="C")
    array.flags.writeable = False
    return array


def number(value: Any, name: str) -> float:
    """`value` as a finite float; `name` is what an error calls it."""
    try:
        result = float(value)
    except (TypeError, ValueError, OverflowError):
        result = math.nan
    if not math.isfinite(result):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    return result


def positive(value: Any, name: str) -> float:
    """`value` as a finite float above zero."""
    result = number(value, name)
    if result <= 0:
        raise InputError(f"{name} must be above zero, not {result:g}.")
    return result


def share(value: Any, name: str) -> float:
    """`value` as a float from 0 to 1."""
    result = number(value, name)
    if not 0 <= result <= 1:
        raise InputError(f"{name} is a share from 0 to 1, not {result:g}.")
    return result


def round_step(least: float, sizes: Sequence[float] = (1, 2, 5)) -> float:
    """The smallest of `sizes` times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * size for size in (*sizes, 10 * sizes[0]) if power * size >= least * (1 - 1e-9))


def numbers(values: Numbers, name: str) -> Floats:
    """One number or several as a new 1-D array of finite floats."""
    try:
        array = np.array(list(values) if isinstance(values, Iterator) else values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number or a list of numbers, not {values!r}.") from None
    if isinstance(values, str) or array.ndim != 1 or not array.size or not np.isfinite(array).all():
        raise InputError(f"{name} must be one or more finite numbers, not {values!r}.")
    if array.size > MAX_LIST:
        raise InputError(f"{name} has {array.size:,} values; the limit is {MAX_LIST:,}. Use a larger step.")
    return array


def interval(values: Iterable[float], name: str) -> tuple[float, float]:
    """Two finite numbers, the lower first."""
    ends = numbers(values, name).tolist()
    if len(ends) != 2 or ends[0] >= ends[1]:
        raise InputError(f"{name} must be two positions, the lower first, not {ends}.")
    return ends[0], ends[1]


def point(values: Iterable[float], name: str) -> Point:
    """Three finite coordinates."""
    array = numbers(values, name)
    if array.size != 3:
        raise InputError(f"{name} must be three coordinates (x, y, z), not {values!r}.")
    return float(array[0]), float(array[1]), float(array[2])
