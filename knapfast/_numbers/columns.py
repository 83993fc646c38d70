"""Checks of the caller's numbers, which leave them in one of three forms and lose nothing.

A *column* is a contiguous array of int64, of float64, or of Python's int, Decimal and Fraction.
"""

import math
import operator
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from knapfast._numbers import floats
from knapfast._runtime.results import Integers

if TYPE_CHECKING:
    from decimal import Decimal
    from fractions import Fraction

Column: TypeAlias = "np.ndarray[Any, Any]"
Number: TypeAlias = "int | float | Decimal | Fraction"

INT64, FLOAT64 = np.dtype(np.int64), np.dtype(np.float64)
INTEGER_TYPES = (int, np.integer, np.bool_)
LIMIT = 2**62
UNBOUNDED = 2**63 - 1
# 1e999999999 is a short Decimal, but hours of work as an integer.
LARGEST_EXPONENT = 1000


def check_items(profits: Any, weights: Any) -> tuple[Column, Column]:
    """Profits and weights as finite columns of one length. See also `check_signs`."""
    first = floats.plain_column(profits, True)
    if first is None:
        first = _finite_column(profits, "profits", negatives=True)
    second = floats.plain_column(weights, False)
    if second is None:
        second = _finite_column(weights, "weights", negatives=False)
    if len(first) != len(second):
        raise ValueError(
            f"profits and weights must have the same length, not {len(first)} and {len(second)}"
        )
    return first, second


def check_signs(weights: Column) -> None:
    """Refuse negative int64 weights, which `check_items` leaves so as not to read them all."""
    if weights.dtype is INT64 and len(weights) and weights[weights.argmin()] < 0:
        index = int((weights < 0).argmax())
        raise _bad_value(f"weights[{index}]", weights[index])


def check_capacity(capacity: Any, name: str) -> Number:
    """A number that is not negative, and may be infinite."""
    if type(capacity) is not int and type(capacity) is not float:
        capacity = as_number(capacity, name)
    if not capacity >= 0:
        raise _bad_value(name, capacity)
    return capacity  # type: ignore[no-any-return]


def check_counts(counts: Any, size: int) -> Integers:
    """The copies of each item: at most LIMIT, or UNBOUNDED."""
    if type(counts) in (int, float) or is_scalar(counts):
        return np.full(size, _as_count(as_number(counts, "counts"), "counts"), INT64)
    column = as_column(counts, "counts")
    if len(column) != size:
        raise ValueError(f"counts must have one entry for each of {size} items, not {len(column)}")
    if column.dtype == object:
        return np.array([_as_count(n, f"counts[{i}]") for i, n in enumerate(column)], INT64)
    if column.dtype is INT64 and (not size or column[column.argmin()] >= 0):
        return np.minimum(column, LIMIT)
    valid = (column >= 0) & (np.floor(column) == column)
    if not valid.all():
        index = int(valid.argmin())
        _as_count(column[index].item(), f"counts[{index}]")
    return np.where(column == math.inf, UNBOUNDED, np.minimum(column, LIMIT).astype(INT64))


def is_scalar(value: Any) -> bool:
    """Whether a value is meant as one number rather than several."""
    if isinstance(value, np.ndarray):
        return value.ndim == 0
    return isinstance(value, str | bytes) or not hasattr(value, "__len__")


def as_column(values: Any, name: str) -> Column:
    """A one-dimensional sequence of numbers as a column, not copied if it is one already."""
    kind = type(values)
    if kind is list or kind is tuple:
        packed = floats.pack(values)
        return _from_objects(values, name) if packed is None else packed
    if kind is not np.ndarray:
        values = _as_array(values, name)
    if values.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {values.shape}")
    if (values.dtype is INT64 or values.dtype is FLOAT64) and values.flags.aligned:
        return np.ascontiguousarray(values)
    return _convert(values, name)


def as_number(value: Any, name: str) -> Number:
    """One number as an int, a float, or a finite Decimal or Fraction."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, INTEGER_TYPES) and not isinstance(value, np.timedelta64):
        return int(value)
    if isinstance(value, np.ndarray) and value.ndim == 0 and value is not np.ma.masked:
        return as_number(value[()], name)
    return _as_unusual_number(value, name)


def _as_unusual_number(value: Any, name: str) -> Number:
    from decimal import Decimal
    from fractions import Fraction

    if isinstance(value, Decimal):
        if not value.is_finite():
            return math.nan if value.is_nan() else float(value)
        if value and abs(value.adjusted()) > LARGEST_EXPONENT:
            raise ValueError(f"{name} is out of range: {value:.3e}")
        return value
    if isinstance(value, Fraction):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, np.floating):
        if value.itemsize < 8:
            return float(_widen(np.array([value]))[0])
        fits = not np.isfinite(value) or _narrow(value) == value
        return float(value) if fits else Fraction(*value.as_integer_ratio())
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
        raise ValueError(f"{name} is missing")
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a number, not {type(value).__name__}") from None


def _as_array(values: Any, name: str) -> Column:
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise ValueError(f"{name}[{values.mask.argmax()}] is missing")
    if hasattr(values, "__array__") and not isinstance(values, np.generic):
        return np.asarray(values)
    if is_scalar(values) or isinstance(values, Mapping | set | frozenset):
        raise TypeError(f"{name} must be a sequence of numbers, not {type(values).__name__}")
    return as_column(list(values), name)


def _convert(array: Column, name: str) -> Column:
    kind, size = array.dtype.kind, array.dtype.itemsize
    if array.dtype in (INT64, FLOAT64) and array.flags.aligned:
        # An equal dtype is not always the same object: an unpickled one is not.
        return np.ascontiguousarray(array).view(INT64 if kind == "i" else FLOAT64)
    if kind in "bi" or (kind == "u" and array.max(initial=0) < 2**63):
        return array.astype(INT64)
    if kind == "f" and size <= 8:
        return array.astype(FLOAT64) if size == 8 else _widen(array)
    if kind in "ufO" or not len(array):
        return as_column(array.tolist(), name)
    held = "text" if kind in "SUT" else array.dtype
    raise TypeError(f"{name} must hold real numbers, but {name}[0] is {held}")


def _from_objects(values: Sequence[Any], name: str) -> Column:
    from decimal import Decimal
    from fractions import Fraction

    kinds = set(map(type, values))
    if len(kinds) == 1 and isinstance(values[0], np.integer | np.float32 | np.float16):
        return _convert(np.array(values), name)
    decimals = kinds == {Decimal} and all(map(Decimal.is_finite, values))
    if decimals and max(map(abs, map(Decimal.adjusted, values))) <= LARGEST_EXPONENT:
        return np.fromiter(values, object, len(values))
    numbers = [as_number(value, f"{name}[{index}]") for index, value in enumerate(values)]
    packed = floats.pack(numbers)
    if packed is not None:
        return packed
    for index, number in enumerate(numbers):
        if type(number) is float and math.isfinite(number):
            numbers[index] = Fraction(*floats.meaning(number, floats.DECIMAL_DIGITS))
    return np.fromiter(numbers, object, len(numbers))


def _widen(short_floats: Column) -> Column:
    """float16 or float32 as float64, keeping the decimals that they are if all are decimals."""
    with np.errstate(all="ignore"):
        wide = short_floats.astype(FLOAT64)
        finite = np.isfinite(wide)
        largest = np.abs(wide).max(initial=0, where=finite)
        # Past this size two decimals of so many places may share a float.
        room = 2 ** np.finfo(short_floats.dtype).nmant
        for places in range(23):
            if largest * 10.0**places >= room:
                break
            decimals = np.round(wide, places)
            if (decimals.astype(short_floats.dtype) == short_floats).all(where=finite):
                return decimals
    return wide


def _narrow(long_float: Any) -> Any:
    with np.errstate(all="ignore"):
        return np.float64(long_float)


def _finite_column(values: Any, name: str, negatives: bool) -> Column:
    column = as_column(values, name)
    if floats.plain_column(column, negatives) is not None:
        return column
    if column.dtype == object:
        invalid = np.array([type(n) is float or (not negatives and n < 0) for n in column], bool)
    else:
        invalid = ~np.isfinite(column) | ((column < 0) & (not negatives))
    if invalid.any():
        raise _bad_value(f"{name}[{invalid.argmax()}]", column[invalid.argmax()])
    return column


def _as_count(count: Number, name: str) -> int:
    if count == math.inf:
        return UNBOUNDED
    if not count >= 0:
        raise _bad_value(name, count)
    if count != int(count):
        raise ValueError(f"{name} must be a whole number or math.inf, not {count}")
    return min(int(count), LIMIT)


def _bad_value(name: str, value: Number) -> ValueError:
    if value != value:
        return ValueError(f"{name} is NaN or missing")
    if value in (math.inf, -math.inf):
        return ValueError(f"{name} is {'negative and ' if value < 0 else ''}infinite")
    return ValueError(f"{name} is negative" + (f": {value}" if value > -LIMIT else ""))
