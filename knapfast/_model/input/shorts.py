"""Typed decimals that were stored as float16 or float32.

If all the short floats of a column are decimals within their type's precision, they mean those
decimals. So then does a float beside that column which equals such a decimal, in whatever type it
comes; unless it equals no entry and looks typed as it is, like 64.125.
"""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from knapfast._model import native

Shorts: TypeAlias = "tuple[np.dtype[Any], ...]"  # the types in a column that were read as decimals
Value = TypeVar("Value")
MOST_PLACES = 22
TYPED_DIGITS = 9


def is_short(dtype: "np.dtype[Any]") -> bool:
    """Whether it is float16 or float32."""
    return dtype.kind == "f" and dtype.itemsize < 8


def _room(dtype: "np.dtype[Any]") -> int:
    """Past so many units of the last place, two decimals may share a float."""
    return int(2 ** np.finfo(dtype).nmant)


def decimal_type(values: NDArray[Any]) -> "np.dtype[Any] | None":
    """The type of these short floats, if all are decimals of some one number of places."""
    with np.errstate(all="ignore"):
        values = values[np.isfinite(values)]
        wide = values.astype(np.float64)
        largest = np.abs(wide).max(initial=0)
        for places in range(MOST_PLACES + 1):
            if largest * 10.0**places >= _room(values.dtype):
                break
            if all(
                (np.round(wide[part], places).astype(values.dtype) == values[part]).all()
                for part in (slice(64), slice(None))  # a sample rules most out
            ):
                return np.dtype(values.dtype.type)
    return None


def as_decimals(column: NDArray[Any], short: "np.dtype[Any]") -> NDArray[Any]:
    """A float64 column in which each float that equals a short type's decimal is that decimal."""
    result = column.copy()
    with np.errstate(all="ignore"):
        pending = np.flatnonzero((column.astype(short) == column) & (np.round(column) != column))
        for places in range(1, MOST_PLACES + 1):
            pending = pending[np.abs(column[pending]) * 10.0**places < _room(short)]
            if not len(pending):
                break
            decimals = np.round(column[pending], places)
            found = decimals.astype(short) == column[pending]
            result[pending[found]], pending = decimals[found], pending[~found]
    return result


def reread_all(numbers: NDArray[Any], shorts: Shorts, entries: NDArray[Any]) -> NDArray[Any]:
    """Numbers as they are meant beside a column's entries, of which some were these types."""
    for short in shorts if numbers.dtype == np.float64 else ():
        decimals = as_decimals(numbers, short)
        changed = np.flatnonzero(decimals != numbers)
        typed = changed[native.are_decimals(numbers[changed], TYPED_DIGITS)]
        if len(typed):
            kept = typed[~np.isin(decimals[typed], entries.astype(np.float64))]
            decimals[kept] = numbers[kept]
        numbers = decimals
    return numbers


def reread(number: Value, shorts: Shorts, entries: NDArray[Any]) -> Value | float:
    """`reread_all` for one number."""
    if not shorts or type(number) is not float:
        return number
    return float(reread_all(np.array([number]), shorts, entries)[0])
