"""Checks of the caller's numbers, which leave them in one of three forms and lose nothing.

A *column* is a contiguous array of int64, of float64, or of Python's int, Decimal and Fraction.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from knapfast._model import native
from knapfast._model.input.shorts import Shorts, as_decimals, decimal_type, is_short, reread
from knapfast._model.results.endings import Infeasible, warn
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


class Checked(NamedTuple):
    """A column, and the types of the short floats in it that were read as decimals."""

    column: Column
    shorts: Shorts = ()


class Name(str):
    """The name of an argument whose entries have a fuller description than their index."""

    describe: Callable[[int], str]


def entry(name: str, index: int) -> str:
    """How an error names one entry of an argument."""
    return name.describe(index) if isinstance(name, Name) else f"{name}[{index}]"


def check_column(values: Any, name: str, negatives: bool) -> Checked:
    """Finite numbers, which are not negative unless `negatives` are allowed."""
    checked = read_column(values, name)
    column = checked.column
    if column.dtype == object:
        invalid = np.array([type(n) is float or (not negatives and n < 0) for n in column], bool)
    else:
        invalid = ~np.isfinite(column)
        if not negatives:
            invalid |= column < 0
    if invalid.any():
        raise _bad_value(entry(name, int(invalid.argmax())), column[invalid.argmax()])
    return checked


def check_amount(amount: Any, name: str, negatives: bool = False) -> Number:
    """A capacity or a demand, which may be infinite."""
    if type(amount) is not int and type(amount) is not float:
        amount = as_number(amount, name)
    if amount != amount or (amount < 0 and not negatives):
        raise _bad_value(name, amount)
    return amount  # type: ignore[no-any-return]


def check_flag(flag: Any, name: str) -> bool:
    """True or False."""
    if not isinstance(flag, int | np.bool_):
        raise TypeError(f"{name} must be True or False, not {flag!r:.60}")
    return bool(flag)


def check_number(number: Any, name: str) -> int:
    """An integer that is not negative, at most LIMIT."""
    if isinstance(number, bool) or not hasattr(number, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(number).__name__}")
    return as_count(operator.index(number), name)


def check_counts(counts: Any, size: int, name: str = "counts") -> Integers:
    """The copies of each item: at most LIMIT, or UNBOUNDED."""
    if type(counts) in (int, float) or is_scalar(counts):
        return np.full(size, as_count(as_number(counts, name), name), INT64)
    column = as_column(counts, name)
    if len(column) != size:
        raise ValueError(f"{name} must have one entry for each of {size} items, not {len(column)}")
    if column.dtype == object:
        return np.array([as_count(n, entry(name, i)) for i, n in enumerate(column)], INT64)
    if column.dtype is INT64 and (not size or column[column.argmin()] >= 0):
        return np.minimum(column, LIMIT)
    valid = (column >= 0) & (np.floor(column) == column)
    if not valid.all():
        index = int(valid.argmin())
        as_count(column[index].item(), entry(name, index))
    return np.where(column == math.inf, UNBOUNDED, np.minimum(column, LIMIT).astype(INT64))


def check_required(required: Any, counts: Integers, name: str = "required") -> Integers:
    """The copies that must be taken of each item. Raises Infeasible if there are not so many."""
    least = check_counts(required, len(counts), name)
    if least.max(initial=0) >= LIMIT:
        raise ValueError(f"{entry(name, int(least.argmax()))} must be finite, and under 2**62")
    if (least > counts).any():
        index = int((least > counts).argmax())
        raise Infeasible(
            f"{entry(name, index)} is {least[index]}, but counts allows only {counts[index]}"
        )
    return least


def is_scalar(value: Any) -> bool:
    """Whether a value is meant as one number rather than several."""
    if isinstance(value, str | bytes) or not hasattr(value, "__len__"):
        return True
    return getattr(value, "ndim", None) == 0


def as_column(values: Any, name: str) -> Column:
    """A one-dimensional sequence of numbers as a column, each float by its value alone."""
    if type(values) is not list and type(values) is not tuple:
        values = as_array(values, name)
    if isinstance(values, list | tuple):
        packed = native.pack(values)
        return _from_objects(values, name) if packed is None else packed
    if values.ndim != 1:
        raise ValueError(f"{name} must be one-dimensional, not of shape {values.shape}")
    return _convert(values, name)


def read_column(values: Any, name: str) -> Checked:
    """Like `as_column`, but float16 or float32 values that are all decimals mean those."""
    if type(values) is not list and type(values) is not tuple:
        values = as_array(values, name)
    if isinstance(values, np.ndarray) and values.dtype == object and values.ndim == 1:
        values = values.tolist()
    if isinstance(values, np.ndarray):
        column = as_column(values, name)
        short = decimal_type(values) if is_short(values.dtype) else None
        return Checked(column) if short is None else Checked(as_decimals(column, short), (short,))
    kinds = set(map(type, values)) & {np.float16, np.float32}
    shorts = np.array([value for value in values if type(value) in kinds] if kinds else [])
    short = decimal_type(shorts) if kinds else None
    if short is None:
        return Checked(as_column(values, name))
    entries = as_decimals(shorts.astype(FLOAT64), short)
    numbers = (as_number(value, entry(name, index)) for index, value in enumerate(values))
    return Checked(as_column([reread(n, (short,), entries) for n in numbers], name), (short,))


def as_number(value: Any, name: str) -> Number:
    """One number as an int, a float, or a finite Decimal or Fraction of equal value."""
    if isinstance(value, float):
        return float(value)
    if isinstance(value, INTEGER_TYPES) and not isinstance(value, np.timedelta64):
        return int(value)
    if isinstance(value, np.ndarray) and value.ndim == 0 and value is not np.ma.masked:
        return as_number(value[()], name)
    return _as_unusual_number(value, name)


def as_float(number: Number) -> float:
    """The nearest float to a number, which may be infinite, but is 0 only for 0."""
    try:
        return float(number) or (math.copysign(5e-324, float(number)) if number else 0.0)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def group_sums(copies: Integers, groups: Integers) -> Integers:
    """The copies in each group, whose row starts with its begin and its end."""
    running = np.append(0, copies.cumsum())
    sums: Integers = running[groups[:, 1]] - running[groups[:, 0]]
    return sums


def rough(column: Column) -> Column:
    """`as_float` of each entry."""
    if column.dtype == object:
        return np.array(list(map(as_float, column.tolist())), FLOAT64)
    return column.astype(FLOAT64)


def warn_of_indexes(**arguments: Any) -> None:
    """Warn if pandas objects that are about to be paired by position have different labels."""
    labelled = [
        (name, values.axes) for name, values in arguments.items() if hasattr(values, "iloc")
    ]
    for name, axes in labelled[1:]:
        pairs = zip(labelled[0][1], axes, strict=False)
        if any(len(ours) == len(theirs) and not ours.equals(theirs) for ours, theirs in pairs):
            warn(
                f"the indexes of {labelled[0][0]} and {name} differ, but they are paired by "
                "position; align them first, or pass .to_numpy() if that is what you mean",
                UserWarning,
            )
            return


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
        fits = not np.isfinite(value) or _narrow(value) == value
        return float(value) if fits else Fraction(*value.as_integer_ratio())
    if value is None or value is np.ma.masked or type(value).__name__ == "NAType":
        raise ValueError(f"{name} is missing")
    if getattr(value, "ndim", None) == 0 and not isinstance(value, np.generic):  # a tensor
        return as_number(value.item() if hasattr(value, "item") else np.asarray(value), name)
    try:
        return operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a number, not {type(value).__name__}") from None


def as_array(values: Any, name: str) -> "Column | list[Any]":
    """An array of any shape and type, or the list of a sequence's elements."""
    if type(values) is np.ndarray:
        return values
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray) and values.mask.any():
        raise ValueError(f"{entry(name, int(values.mask.argmax()))} is missing")
    if hasattr(values, "__array__") and not isinstance(values, np.generic):
        try:
            return np.asarray(values)
        except (TypeError, RuntimeError):  # a tensor of a type or on a device that numpy lacks
            if not hasattr(values, "tolist"):
                raise
            return np.array(values.tolist())
    if is_scalar(values) or isinstance(values, Mapping | set | frozenset):
        raise TypeError(f"{name} must be a sequence of numbers, not {type(values).__name__}")
    return list(values)


def _convert(array: Column, name: str) -> Column:
    kind, size = array.dtype.kind, array.dtype.itemsize
    if array.dtype in (INT64, FLOAT64) and array.flags.aligned:
        # An equal dtype is not always the same object: an unpickled one is not.
        return np.ascontiguousarray(array).view(INT64 if kind == "i" else FLOAT64)
    if kind in "bi" or (kind == "u" and array.max(initial=0) < 2**63):
        return array.astype(INT64)
    if kind == "f" and size <= 8:
        with np.errstate(invalid="ignore"):
            return array.astype(FLOAT64)
    if kind in "ufO" or not len(array):
        return as_column(array.tolist(), name)
    held = "text" if kind in "SUT" else array.dtype
    raise TypeError(f"{name} must hold real numbers, but {entry(name, 0)} is {held}")


def _from_objects(values: Sequence[Any], name: str) -> Column:
    from decimal import Decimal
    from fractions import Fraction

    kinds = set(map(type, values))
    if len(kinds) == 1 and isinstance(values[0], np.integer | np.float32 | np.float16):
        return _convert(np.array(values), name)
    decimals = kinds == {Decimal} and all(map(Decimal.is_finite, values))
    if (decimals and max(map(abs, map(Decimal.adjusted, values))) <= LARGEST_EXPONENT) or (
        kinds == {Fraction} and all(type(value.numerator) is int for value in values)
    ):
        return np.fromiter(values, object, len(values))
    numbers: list[Number] = []
    try:
        numbers.extend(as_number(value, name) for value in values)
    except (TypeError, ValueError) as error:
        message = str(error).replace(name, entry(name, len(numbers)), 1)
        raise type(error)(message) from None
    packed = native.pack(numbers)
    if packed is not None:
        return packed
    for index, number in enumerate(numbers):
        if type(number) is float and math.isfinite(number):
            numbers[index] = Fraction(*native.meaning(number, native.DECIMAL_DIGITS))
    return np.fromiter(numbers, object, len(numbers))


def _narrow(long_float: Any) -> Any:
    with np.errstate(all="ignore"):
        return np.float64(long_float)


def as_count(count: Number, name: str) -> int:
    """A whole number that is not negative: at most LIMIT, or UNBOUNDED."""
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
