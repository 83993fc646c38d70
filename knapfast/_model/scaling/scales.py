"""What a column's integers stand for, and the placing of Python's exact numbers on a scale."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from knapfast._model import native
from knapfast._model.input.columns import FLOAT64, INT64, LIMIT, UNBOUNDED, Column, Number
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers

if TYPE_CHECKING:
    from fractions import Fraction

Ratio: TypeAlias = tuple[int, int]  # numerator and denominator

REACH_BITS = 61  # a bit short of the engines' limit, for rounding
TINY_TOTAL = 1e-280  # may be a sum of subnormal floats, each up to a third under its number
POWERS_OF_TEN = frozenset(10**places for places in range(23))  # those that floats hold
CHUNK = 4096  # numbers that Python handles between two looks at the limits
WORK_PER_NUMBER = 100


class Scale(NamedTuple):
    """What the integers of a column stand for: each is worth numerator / denominator."""

    numerator: int
    denominator: int
    rounded: bool  # some value lay between two integers
    digits: int  # floats that are decimals of this many digits mean those decimals
    integral: bool = False  # the caller gave integers, and gets integers

    @property
    def is_binary(self) -> bool:
        """Whether a unit is a float's exact power of two, at most 1."""
        return self.numerator == self.denominator.bit_count() == 1 and self.denominator < 2**900

    def value(self, total: int, direction: int = 0) -> int | float:
        """A total in the caller's units: the nearest number, or a bound above (1) or below (-1)."""
        if self.integral:
            return total
        return to_float((total * self.numerator, self.denominator), direction, self.digits)

    def exact(self, total: int) -> "Fraction":
        """A total in the caller's units, exactly."""
        from fractions import Fraction

        return Fraction(total * self.numerator, self.denominator)

    def number(self, exact: "Fraction", direction: int = 0) -> int | float:
        """Like `value`, for a total that is in the caller's units already."""
        if self.integral:
            return int(exact)
        return to_float(exact.as_integer_ratio(), direction, self.digits)

    def values(self, totals: Integers, direction: int = 0) -> Column:
        """`value` of each total."""
        if self.integral:
            return totals
        decimal = self.numerator == 1 and self.denominator in POWERS_OF_TEN
        if decimal and np.abs(totals).max(initial=0) < (10**self.digits if direction else 2**53):
            return totals / float(self.denominator)
        if self.is_binary:
            return self._binary_values(totals, direction)
        distinct, places = np.unique(totals, return_inverse=True)
        found = np.array([self.value(total, direction) for total in distinct.tolist()], FLOAT64)
        return found[places]

    def _binary_values(self, totals: Integers, direction: int) -> Column:
        values: Column = totals / float(self.denominator)
        if direction:
            short = (totals - totals.astype(FLOAT64).astype(INT64)) * direction > 0
            unsure = native.corrections(values, self.digits) != 0
            values[short] = np.nextafter(values[short], direction * math.inf)
            values[unsure] = [self.value(total, direction) for total in totals[unsure].tolist()]
        return values

    def ratio(self, number: Number) -> Ratio:
        """What a finite number means beside this column."""
        return ratio_of(number, self.digits)

    def exceeds(self, number: Number, limit: Number) -> bool:
        """Whether a number means more than a limit."""
        if type(number) is type(limit) or math.inf in (abs(number), abs(limit)):
            return number > limit
        (top, bottom), (limit_top, limit_bottom) = self.ratio(number), self.ratio(limit)
        return top * limit_bottom > limit_top * bottom

    def place(self, number: Number) -> tuple[int, bool]:
        """The whole units in a number, within int64, and whether it lies between two."""
        # On a scale of our own making, UNBOUNDED marks a weight that does not fit.
        most = UNBOUNDED if self.integral else LIMIT
        if number in (math.inf, -math.inf):
            return most if number > 0 else -most, False
        top, bottom = self.ratio(number)
        whole, rest = divmod(top * self.denominator, bottom * self.numerator)
        return max(-most, min(whole, most)), rest > 0 and abs(whole) < LIMIT

    def floor(self, number: Number) -> int:
        """The whole units in a number, within int64."""
        return self.place(number)[0]


INTEGRAL = Scale(1, 1, False, native.DECIMAL_DIGITS, True)


class Posed(NamedTuple):
    """The relaxed problem of posing.pxi in arrays, and what its integers stand for.

    The capacity, the copies and the picks are what the required copies leave.
    """

    profits: Integers
    weights: Integers
    capacity: int
    copies: "Integers | None"
    value_scale: Scale
    weight_scale: Scale
    groups: "Integers | None" = None
    total: tuple[int, int] | None = None  # of picks, if that binds


def ratio_of(number: Number, digits: int) -> Ratio:
    """What a finite number means, where floats may be decimals of so many digits."""
    return native.meaning(number, digits) if type(number) is float else number.as_integer_ratio()


def to_float(ratio: Ratio, direction: int, digits: int) -> float:
    """The nearest float, or the nearest that means at least (1) or at most (-1) the ratio."""
    top, bottom = ratio
    value = top / bottom
    if direction:
        near_top, near_bottom = native.meaning(value, digits)
        if (top * near_bottom - near_top * bottom) * direction > 0:
            return math.nextafter(value, direction * math.inf)
    return value


def paced(count: int, limits: Limits | None) -> Iterator[slice]:
    """Slices that cover range(count). After the first, a halt raises Halted."""
    for begin in range(0, count, CHUNK):
        if begin and limits is not None:
            limits.tick(CHUNK * WORK_PER_NUMBER)
        yield slice(begin, begin + CHUNK)


def ratios_of(numbers: Sequence[Number], digits: int, limits: Limits | None) -> list[Ratio]:
    """`ratio_of` each number."""
    return [ratio_of(n, digits) for part in paced(len(numbers), limits) for n in numbers[part]]


class Placement(NamedTuple):
    """Numbers rounded down to the units of a scale."""

    units: Integers
    inexact: Column
    scale: Scale


def place_objects(
    column: Column, in_use: Column, reach: float, bits: int, limits: Limits | None
) -> Placement:
    """Place the ints, Decimals and Fractions in use so that `reach` takes at most so many bits."""
    reach *= 2 if reach < TINY_TOTAL else 1
    ratios = ratios_of(column[in_use].tolist(), 0, limits)
    numerator, denominator = common_unit({bottom for _, bottom in ratios}, reach, bits)
    parts = [
        divmod(top * denominator, bottom * numerator)
        for part in paced(len(ratios), limits)
        for top, bottom in ratios[part]
    ]
    units, inexact = np.zeros(len(column), INT64), np.zeros(len(column), bool)
    units[in_use] = [whole for whole, _ in parts]
    inexact[in_use] = [rest > 0 for _, rest in parts]
    scale = Scale(numerator, denominator, bool(inexact.any()), native.DECIMAL_DIGITS)
    return Placement(units, inexact, scale)


def common_unit(denominators: set[int], reach: float, bits: int = REACH_BITS) -> Ratio:
    """A unit of which `reach` is under 2**bits.

    It is one over the common denominator if that fits. Otherwise it serves the smallest
    denominators exactly and is as fine as it can be.
    """
    top, bottom = reach.as_integer_ratio()
    common, complete = 1, True
    for denominator in sorted(denominators):
        wider = math.lcm(common, denominator)
        if top * wider < bottom << bits:
            common = wider
        else:
            complete = False
    if complete:
        return 1, common
    shift = bottom.bit_length() + bits - 1 - (top * common).bit_length()
    return 1 << max(-shift, 0), common << max(shift, 0)


def too_large(what: str) -> ValueError:
    """The error for a total that the engines cannot hold."""
    return ValueError(
        f"{what} must be under 2**62; use a larger unit, or floats, which are scaled to fit"
    )
