"""The true totals of a curve's steps, in a column that was rounded.

Each entry is split into whole units of a power of two, a part of up to 40 further bits, and a
flag if bits remain. A front sums each of the three for all its steps in linear time. That brackets
every total so narrowly that the items of a step are seldom needed.
"""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from knapfast._model import native
from knapfast._model.certify.sums import exact_total
from knapfast._model.curves.steps import Steps
from knapfast._model.input.columns import FLOAT64, INT64, Column
from knapfast._model.scaling.scales import Ratio, Scale, to_float
from knapfast._runtime.results import Integers

FINE_BITS = 40
SLACK = 4  # fine units by which a flagged entry may be above its split


class TwoParts(NamedTuple):
    """In units of 2**-(shift + bits), from (whole << bits) + part up to that + SLACK * flags."""

    whole: Integers
    part: Integers
    flags: Integers


def split_floats(values: Column, digits: int, shift: int, bits: int) -> TwoParts:
    """A float's correction is under 2**49 fine units, so its own rounding is under one."""
    scaled = np.ldexp(values, shift)
    whole = np.trunc(scaled)
    fine = np.ldexp(scaled - whole, bits)
    corrections = np.ldexp(native.corrections(values, digits), shift + bits)
    flags = (np.floor(fine) != fine) | (corrections != 0) | (np.ldexp(scaled, -shift) != values)
    part = np.floor(fine) + np.floor(corrections) - flags
    return TwoParts(whole.astype(INT64), part.astype(INT64), flags.astype(INT64))


def split_objects(values: Column, shift: int, bits: int) -> TwoParts:
    """The same for Python's exact numbers."""
    up, down = max(shift + bits, 0), max(-shift - bits, 0)
    ratios = (value.as_integer_ratio() for value in values.tolist())
    fine = (divmod(top << up, bottom << down) for top, bottom in ratios)
    rows = [(*divmod(units, 1 << bits), rest > 0) for units, rest in fine]
    return TwoParts(*np.array(rows, INT64).reshape(-1, 3).T.copy())


class Brackets:
    """One column's total in each step's set."""

    def __init__(self, steps: Steps, column: Column, scale: Scale) -> None:
        self.steps, self.column, self.digits = steps, column, scale.digits
        # The power of two is at least the scale's unit, so that no step's sum overflows.
        self.shift = scale.denominator.bit_length() - scale.numerator.bit_length() - 1
        copies = steps.bundles.sizes.sum(dtype=float) + steps.free.sizes.sum(dtype=float)
        self.bits = max(min(52 - int(copies).bit_length(), FINE_BITS), 0)
        used = np.zeros(len(column), bool)
        used[steps.bundles.items] = used[steps.free.items] = True
        values = np.where(used, column, 0)
        with np.errstate(all="ignore"):
            if column.dtype == FLOAT64:
                split = split_floats(values, self.digits, self.shift, self.bits)
            else:
                split = split_objects(values, self.shift, self.bits)
        self.totals = TwoParts(*map(steps.totals, split))

    def exact(self, step: int) -> Fraction:
        """A step's total."""
        low, high = self._ends(step)
        if low == high:
            return Fraction(*low)
        return exact_total(self.column, self.steps.taken(step), self.digits, None)

    def exceeds(self, step: int, limit: Ratio) -> bool:
        """Whether a step's total is more than the limit."""
        low, high = (top * limit[1] > limit[0] * bottom for top, bottom in self._ends(step))
        return low if low == high else self.exact(step) > Fraction(*limit)

    def rounded(self, step: int, direction: int) -> float:
        """A step's total as `to_float` gives it."""
        low, high = (to_float(end, direction, self.digits) for end in self._ends(step))
        if low == high:
            return low
        return to_float(self.exact(step).as_integer_ratio(), direction, self.digits)

    def nearest(self, steps: Integers) -> Column:
        """Each step's total, rounded to a float."""
        whole, part, flags = (totals[steps] for totals in self.totals)
        high = whole.astype(FLOAT64)
        units = high + ((whole - high.astype(INT64)) + np.ldexp(part, -self.bits))
        with np.errstate(all="ignore"):
            values: Column = np.ldexp(units, -self.shift)
        unsure = flags * math.ldexp(SLACK, 64 - self.bits) > np.abs(units)
        values[unsure] = self._each_rounded(steps[unsure], 0)
        return values

    def ceilings(self, steps: Integers) -> Column:
        """For each step, the least float that means at least its total."""
        whole, part, flags = (totals[steps] for totals in self.totals)
        values = self.nearest(steps)
        with np.errstate(all="ignore"):
            units = np.ldexp(values, self.shift)
            low = ((whole - np.trunc(units).astype(INT64)) << self.bits) + part
            rest = np.ldexp(units - np.trunc(units), self.bits)
            found: Column = np.where(low > rest, np.nextafter(values, math.inf), values)
        unsure = (low <= rest) & (low + SLACK * flags > rest) | (np.abs(units) < 1)
        for each in values, found:
            unsure |= native.corrections(each, self.digits) != 0
        found[unsure] = self._each_rounded(steps[unsure], 1)
        return found

    def _each_rounded(self, steps: Integers, direction: int) -> Column:
        distinct, places = np.unique(steps, return_inverse=True)
        return np.array([self.rounded(k, direction) for k in distinct.tolist()], FLOAT64)[places]

    def _ends(self, step: int) -> tuple[Ratio, Ratio]:
        whole, part, flags = (int(totals[step]) for totals in self.totals)
        low, twos = (whole << self.bits) + part, self.shift + self.bits
        up, bottom = max(-twos, 0), 1 << max(twos, 0)
        return (low << up, bottom), (low + SLACK * flags << up, bottom)
