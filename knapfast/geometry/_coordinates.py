"""A caller's numbers as exact coordinates."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from math import gcd, lcm
from numbers import Rational, Real
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt

Exact: TypeAlias = int | Fraction
Vertex: TypeAlias = tuple[Exact, Exact]

FLOAT_DIGITS = 15
DOUBLES = {float, np.float64}
INTEGERS = {int, *(np.dtype(code).type for code in np.typecodes["AllInteger"])}
WORD = 2**61  # numerators are smaller, so that two sums of two differ by less than 2**63


class Numerators(NamedTuple):
    """One coordinate of every point, ascending, as machine words over one denominator."""

    numerators: npt.NDArray[np.int64]
    denominator: int

    def copy(self) -> "Numerators":
        return Numerators(self.numerators.copy(), self.denominator)

    def take(self, places: npt.NDArray[np.int64]) -> "Numerators":
        return Numerators(self.numerators[places], self.denominator)

    def rises_strictly(self) -> bool:
        return bool((self.numerators[1:] > self.numerators[:-1]).all())

    def over(self, denominator: int) -> "Numerators | None":
        """The same numbers over a multiple of the denominator, or None if they do not fit."""
        factor = denominator // self.denominator
        if factor * max(1, -int(self.numerators[0]), int(self.numerators[-1])) >= WORD:
            return None
        return Numerators(self.numerators * factor, denominator)


Axis: TypeAlias = Numerators | Sequence[Exact]  # the latter beyond machine words
Values: TypeAlias = list[Any] | npt.NDArray[Any]


def simplest(value: Exact) -> Exact:
    """An int if the value is whole."""
    return value.numerator if value.denominator == 1 else value


def exact(value: Any, name: str) -> Exact:
    """A finite number, exactly. A float means the shortest decimal that reads back as it."""
    if type(value) is int:
        return value
    if isinstance(value, Rational):
        return simplest(Fraction(int(value.numerator), int(value.denominator)))
    if not isinstance(value, Real | Decimal):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    decimal = Decimal(str(value))
    if not decimal.is_finite():
        raise ValueError(f"{name} must be finite, not {value}")
    if abs(decimal.adjusted()) > 400:
        raise ValueError(f"{name} is out of range: {value}")
    return simplest(Fraction(decimal))


def divided(numerators: Sequence[Exact], denominator: int) -> Sequence[Exact]:
    """Each numerator over the denominator."""
    if denominator == 1:
        return numerators
    return [simplest(Fraction(numerator, denominator)) for numerator in numerators]


def numbers_of(axis: Axis) -> Sequence[Exact]:
    """The coordinates as Python numbers."""
    return (
        divided(axis.numerators.tolist(), axis.denominator)
        if isinstance(axis, Numerators)
        else axis
    )


def in_words(numbers: Sequence[Exact]) -> Axis:
    """Ascending numbers as a column, or as they are if they do not fit one."""
    largest, common = max(-numbers[0], numbers[-1]), 1
    for denominator in {number.denominator for number in numbers}:
        common = lcm(common, denominator)
        if largest * common >= WORD:
            return numbers
    numerators = [number.numerator * (common // number.denominator) for number in numbers]
    return Numerators(np.array(numerators, dtype=np.int64), common)


def decimal_places(largest: Exact) -> int:
    """Where floats are rounded: at the fifteenth digit of the largest value on their axis."""
    digits = Decimal(largest.numerator).adjusted() - Decimal(largest.denominator).adjusted()
    return FLOAT_DIGITS - 1 - digits


def read_each(values: Values, name: str) -> list[Exact]:
    """An axis of any numbers, which must not fall; `name` has a place for the index."""
    numbers = [exact(value, name.format(index)) for index, value in enumerate(values)]
    places = decimal_places(max(max(numbers), -min(numbers)))
    for index, value in enumerate(values):
        if not isinstance(value, Rational | Decimal):
            numbers[index] = simplest(round(Fraction(numbers[index]), places))
        if index and numbers[index] < numbers[index - 1]:
            raise ValueError(
                f"{name.format(index)} is {value}, less than the {values[index - 1]} "
                "before it; a monotone point set never falls"
            )
    return numbers


def read_floats(values: npt.NDArray[np.float64]) -> Numerators | None:
    """What `read_each` makes of doubles, unless their power of ten is no double itself."""
    largest = np.abs(values).max()
    if not largest < np.inf or not 0 <= (places := decimal_places(exact(largest, ""))) <= 22:
        return None
    power = 10**places
    with np.errstate(under="ignore"):
        shifted = values * float(power)
        rounded = np.rint(shifted)
        # A double is within 2**-53 of its decimal, relatively, and the product rounds as much
        # again. Three such shares cover both, and the roundings of this test.
        doubtful = np.abs(shifted - rounded) + np.abs(shifted) * (3 * 2.0**-53) >= 0.5
    numerators = rounded.astype(np.int64)
    numerators[doubtful] = [round(exact(value, "") * power) for value in values[doubtful].tolist()]
    common = gcd(power, int(np.gcd.reduce(numerators)))
    return Numerators(numerators // min(common, WORD), power // common)


def read_at_once(values: Values) -> Numerators | None:
    """The column, if the values are all machine integers or all doubles, and none is less than
    the one before it."""
    kinds = set(map(type, values)) if isinstance(values, list) else {values.dtype.type}
    if not (kinds <= INTEGERS or kinds <= DOUBLES):
        return None
    array = np.asarray(values)
    if not (array[1:] >= array[:-1]).all():
        return None
    if kinds <= DOUBLES:
        return read_floats(array)
    if array.dtype.kind in "iu" and int(array[0]) > -WORD and int(array[-1]) < WORD:
        return Numerators(np.ascontiguousarray(array, dtype=np.int64), 1)
    return None


def read_axis(values: Values, name: str) -> Axis:
    """One coordinate of every point. Whatever is wrong with it, `read_each` says."""
    if len(values) == 0:
        return []
    return read_at_once(values) or in_words(read_each(values, name))


def listed(values: Any, name: str) -> Values:
    """The elements of a sequence."""
    if type(values) is np.ndarray and values.ndim == 1:
        return values
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise TypeError(f"{name} must be a sequence, not {type(values).__name__}")
    return list(values)


def unzipped(points: Any) -> tuple[Values, Values]:
    """The x and the y of one or more pairs."""
    if type(points) is np.ndarray and points.shape[1:] == (2,) and len(points):
        return points[:, 0], points[:, 1]
    pairs = [
        point if type(point) is tuple else listed(point, f"points[{index}]")
        for index, point in enumerate(listed(points, "points"))
    ]
    if not pairs:
        raise ValueError("points is empty; a monotone point set has at least one point")
    for index, pair in enumerate(pairs):
        if len(pair) != 2:
            raise ValueError(f"points[{index}] must be a pair (x, y), not {len(pair)} numbers")
    return [x for x, _ in pairs], [y for _, y in pairs]


def read_points(points: Iterable[Any]) -> tuple[Axis, Axis]:
    """The axes of one or more (x, y) pairs in which neither coordinate falls."""
    xs, ys = unzipped(points)
    return read_axis(xs, "the x of points[{}]"), read_axis(ys, "the y of points[{}]")


def read_staircase(weights: Iterable[Any], profits: Iterable[Any]) -> tuple[Axis, Axis]:
    """The axes of one or more steps."""
    xs = read_axis(weights := listed(weights, "weights"), "weights[{}]")
    ys = read_axis(profits := listed(profits, "profits"), "profits[{}]")
    if len(weights) != len(profits):
        raise ValueError(f"weights has {len(weights)} values but profits has {len(profits)}")
    if len(weights) == 0:
        raise ValueError("weights is empty; a staircase has at least one step")
    return xs, ys
