"""From the caller's columns to the integer problem, and from its totals back."""

import math
from typing import NamedTuple

import numpy as np

from knapfast._api.stock import fitting_copies, total_of
from knapfast._numbers import floats
from knapfast._numbers.columns import FLOAT64, INT64, LIMIT, UNBOUNDED, Column, Number, check_signs
from knapfast._runtime.results import Integers

OVERSIZED = 2**63 - 1
# What the largest total is scaled to stay under, which leaves room for rounding up.
REACH = 2**61
SMALLEST_TOTAL = 1e-300  # of Decimals and Fractions, which is estimated as a float
# Makes a named tuple in half the time of its constructor, which small solves notice.
_record = tuple.__new__


class Scale(NamedTuple):
    """What the integers of a column stand for: each is worth numerator / denominator."""

    numerator: int
    denominator: int
    rounded: bool  # some value lay between two integers
    digits: int  # floats that are decimals of this many digits mean those decimals
    integral: bool = False  # the caller gave integers, and gets integers

    def value(self, total: int) -> int | float:
        """A total in the caller's units: exact, or the nearest float."""
        return total if self.integral else total * self.numerator / self.denominator

    def ratio(self, number: Number) -> tuple[int, int]:
        """What a finite number means beside this column, as (numerator, denominator)."""
        if type(number) is float:
            return floats.meaning(number, self.digits)
        return number.as_integer_ratio()

    def exceeds(self, number: Number, limit: Number) -> bool:
        """Whether a number means more than a finite limit."""
        if type(number) is type(limit) or number == math.inf:
            return number > limit
        (top, bottom), (limit_top, limit_bottom) = self.ratio(number), self.ratio(limit)
        return top * limit_bottom > limit_top * bottom

    def floor(self, number: Number) -> int:
        """The whole units in a number >= 0, or LIMIT if that is fewer."""
        if number == math.inf:
            return LIMIT
        top, bottom = self.ratio(number)
        return min(top * self.denominator // (bottom * self.numerator), LIMIT)


INTEGRAL = Scale(1, 1, False, floats.DECIMAL_DIGITS, True)


class Problem(NamedTuple):
    """The integer problem, with an entry for each of the caller's items."""

    profits: Integers
    weights: Integers
    capacity: int  # at most LIMIT
    copies: "Integers | None"  # those of `counts` that fit; None for the 0-1 problem
    counts: "Integers | None"  # the caller's, but 0 where the profit is not positive
    profit_scale: Scale
    weight_scale: Scale


def integer_problem(
    profits: Column, weights: Column, capacity: Number, counts: "Integers | None", hopeful: bool
) -> Problem:
    """Scale checked input.

    A `hopeful` problem has profits rounded up and weights down, so its bounds hold for the
    caller's. The other has them rounded the other way, so its sets fit and are worth their profit.
    """
    if counts is not None:
        counts = _useful_counts(profits, weights, capacity, counts)
    weights, weight_scale = scale_weights(weights, capacity, counts, not hopeful)
    plain = weight_scale is INTEGRAL and type(capacity) is int and capacity < LIMIT
    room: int = capacity if plain else weight_scale.floor(capacity)  # type: ignore[assignment]
    copies = None if counts is None else _copies_within(weights, room, counts)
    profits, profit_scale = _scale_profits(profits, weights, room, copies, hopeful)
    return _record(Problem, (profits, weights, room, copies, counts, profit_scale, weight_scale))


def _copies_within(weights: Integers, room: int, counts: Integers) -> Integers:
    # A room of LIMIT stands for any larger capacity, so it must not be what limits the copies.
    if room >= LIMIT and total_of(weights, np.where(weights <= LIMIT, counts, 0)) >= LIMIT:
        raise too_large("the capacity, or else the total weight of the usable copies,")
    return fitting_copies(weights, room, counts)


def too_large(what: str) -> ValueError:
    """The error for a total that the engines cannot hold."""
    return ValueError(
        f"{what} must be under 2**62; use a larger unit, or floats, which are scaled to fit"
    )


def scale_weights(
    weights: Column, capacity: Number, copies: "Integers | None", upward: bool
) -> tuple[Integers, Scale]:
    """Weights as integers. One that exceeds the capacity exceeds it on the new scale too."""
    if weights.dtype is INT64:
        if capacity >= LIMIT:
            weights = _clip_integers(weights, weights <= _whole(capacity), OVERSIZED)
        return weights, INTEGRAL
    try:
        if weights.dtype is FLOAT64:
            integers, fields = floats.scale_weights(weights, copies, as_float(capacity), upward)
            return integers, _record(Scale, fields)
        if type(capacity) is float and capacity < math.inf:
            from fractions import Fraction

            capacity = Fraction(*INTEGRAL.ratio(capacity))
        fits = weights <= capacity if copies is None else (weights <= capacity) & (copies > 0)
        return _scale_exact(weights, fits, copies, as_float(capacity), OVERSIZED, upward)
    except OverflowError:
        raise ValueError("the total of weights is too large for a float") from None


def _scale_profits(
    profits: Column, weights: Integers, capacity: int, copies: "Integers | None", upward: bool
) -> tuple[Integers, Scale]:
    if profits.dtype is INT64:
        return profits, INTEGRAL
    try:
        if profits.dtype is FLOAT64:
            integers, fields = floats.scale_profits(profits, copies, weights, capacity, upward)
            return integers, _record(Scale, fields)
        usable = (profits > 0) & (weights <= capacity if copies is None else copies > 0)
        return _scale_exact(profits, usable, copies, math.inf, 0, upward)
    except OverflowError:
        raise ValueError("the total of profits is too large for a float") from None


def _scale_exact(
    column: Column,
    in_use: Column,
    copies: "Integers | None",
    ceiling: float,
    unused: int,
    upward: bool,
) -> tuple[Integers, Scale]:
    """Scale the ints, Decimals and Fractions in use, of which totals up to `ceiling` matter."""
    if set(map(type, column)) == {int}:
        return _clip_integers(column, in_use, unused), INTEGRAL
    ratios = [number.as_integer_ratio() for number in column[in_use]]
    times = [1] * len(ratios) if copies is None else copies[in_use].tolist()
    # The least float is added in case a quotient underflows.
    terms = ((top / bottom + 5e-324) * n for (top, bottom), n in zip(ratios, times, strict=True))
    reach = min(sum(terms), ceiling + 5e-324)
    if reach < SMALLEST_TOTAL and any(top for top, _ in ratios):
        raise ValueError(
            f"the usable profits or weights total less than {SMALLEST_TOTAL}; use a smaller unit"
        )
    numerator, denominator = common_unit({bottom for _, bottom in ratios}, reach)
    parts = [divmod(top * denominator, bottom * numerator) for top, bottom in ratios]
    integers = np.full(len(column), unused, INT64)
    integers[in_use] = [whole + (upward and rest > 0) for whole, rest in parts]
    rounded = any(rest for _, rest in parts)
    return integers, Scale(numerator, denominator, rounded, floats.DECIMAL_DIGITS)


def common_unit(denominators: set[int], reach: float) -> tuple[int, int]:
    """A unit, as (numerator, denominator), of which `reach` is under REACH.

    It is one over the common denominator if that fits. Otherwise it serves the smallest
    denominators exactly and is as fine as it can be.
    """
    top, bottom = reach.as_integer_ratio()
    common, complete = 1, True
    for denominator in sorted(denominators):
        wider = math.lcm(common, denominator)
        if top * wider < REACH * bottom:
            common = wider
        else:
            complete = False
    if complete:
        return 1, common
    shift = (REACH * bottom).bit_length() - 1 - (top * common).bit_length()
    return 1 << max(-shift, 0), common << max(shift, 0)


def _clip_integers(column: Column, in_use: Column, unused: int) -> Integers:
    """Integers with those past LIMIT lowered to it, where they are still refused if they matter."""
    return np.where(in_use, np.minimum(column, LIMIT), unused).astype(INT64)


def _useful_counts(
    profits: Column, weights: Column, capacity: Number, counts: Integers
) -> Integers:
    check_signs(weights)
    counts = np.where(profits > 0, counts, 0)
    if capacity != math.inf and np.count_nonzero(weights) == len(weights):
        return counts
    endless = (counts == UNBOUNDED) & ((weights == 0) | (capacity == math.inf))
    if endless.any():
        index = int(endless.argmax())
        cause = "its weight is 0" if weights[index] == 0 else "(max_)capacity is unlimited"
        raise ValueError(
            f"counts[{index}] is unbounded, the item's profit is positive and {cause}, "
            "so the total profit has no limit"
        )
    return counts


def _whole(capacity: Number) -> int:
    return int(min(capacity, OVERSIZED))


def as_float(number: Number) -> float:
    """The nearest float to a number, which may be infinite."""
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf
