"""A job in the caller's own numbers, for exact arithmetic."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from knapfast._numbers.columns import Column, Number
from knapfast._numbers.exact.parts import WORK_PER_OPTION, Option, Part
from knapfast._numbers.exact.sums import exact_total, lightest_choice
from knapfast._numbers.scales import Ratio, paced, ratio_of, ratios_of
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers


class Settled(NamedTuple):
    """A set, or None if none fits, with its value and a bound, signed so that more is better."""

    x: list[int] | None
    value: Fraction
    bound: Fraction


class Whole(NamedTuple):
    """To maximise the profit, in these units, of picks from the parts within a capacity."""

    parts: list[Part]
    capacity: int
    unit: Fraction

    def options_of(self, x: list[int]) -> list[Option]:
        """The options that make up so many copies of each item, of those that are in the parts."""
        left, options = list(x), []
        every = (option for part in self.parts for option in part.options)
        for option in sorted(every, key=lambda option: -option.copies):
            if option.copies <= left[option.item]:
                left[option.item] -= option.copies
                options.append(option)
        return options


class Question(NamedTuple):
    """The fields of a Job that say what is asked."""

    values: Column
    weights: Column
    capacity: Number
    value_digits: int
    weight_digits: int
    sign: int
    covering: bool
    most: "Integers | None"
    groups: "Integers | None"

    def admits(self, x: Integers, limits: Limits | None) -> bool:
        """Whether so many copies of each item meet the constraint. Raises Halted on a limit."""
        weight = exact_total(self.weights, x, self.weight_digits, limits)
        capacity = Fraction(*ratio_of(self.capacity, self.weight_digits))
        return weight >= capacity if self.covering else weight <= capacity

    def worth(self, x: Integers) -> Fraction:
        """The value of so many copies of each item, signed so that more is better."""
        return self.sign * exact_total(self.values, x, self.value_digits, None)

    def surest(self) -> list[int]:
        """A set that meets the constraint if any does."""
        if self.groups is not None:
            return list(map(int, lightest_choice(self.weights, self.groups)))
        if self.covering and self.most is not None:
            return list(map(int, self.most))
        return [0] * len(self.values)

    def in_whole_numbers(self, limits: Limits) -> Whole:
        """The same question over common denominators. To cover, both columns change sign."""
        size, side = len(self.values), -1 if self.covering else 1
        most = np.ones(size, np.int64) if self.most is None else self.most
        used = most > 0
        if self.groups is None and not self.covering:
            used &= self.values > 0
        items = np.flatnonzero(used)
        profits, denominator = numerators(
            ratios_of(self.values[items].tolist(), self.value_digits, limits), limits
        )
        weights, per_weight = numerators(
            ratios_of(self.weights[items].tolist(), self.weight_digits, limits), limits
        )
        options = [
            Option(side * weight, self.sign * profit, item, 1)
            for weight, profit, item in zip(weights, profits, items.tolist(), strict=True)
        ]
        if self.capacity in (math.inf, -math.inf):
            capacity = sum(abs(option.weight) * int(most[option.item]) for option in options)
        else:
            top, bottom = ratio_of(self.capacity, self.weight_digits)
            capacity = side * top * per_weight // bottom
        if self.groups is not None:
            parts = [Part(options[a:b], least, top) for a, b, least, top in self.groups.tolist()]
        else:
            if self.covering:  # more than the demand is no better than the demand
                options = [o._replace(weight=max(o.weight, min(capacity, 0))) for o in options]
            fitting = (option for option in options if self.covering or option.weight <= capacity)
            parts = [part for option in fitting for part in bundles(option, int(most[option.item]))]
        return Whole(parts, capacity, Fraction(1, denominator))


def bundles(option: Option, copies: int) -> list[Part]:
    """Bundles of 1, 2, 4, ... copies and the rest. A set takes all of an item that only gains."""
    weight, profit, item, _ = option
    if weight <= 0 < profit:
        return [Part([Option(copies * weight, copies * profit, item, copies)], 1, 1)]
    sizes = [min(1 << bit, copies + 1 - (1 << bit)) for bit in range(copies.bit_length())]
    return [Part([Option(n * weight, n * profit, item, n)], 0, 1) for n in sizes]


def numerators(ratios: list[Ratio], limits: Limits) -> tuple[list[int], int]:
    """The numerators over the common denominator, and that denominator."""
    common = 1
    for bottom in {bottom for _, bottom in ratios}:
        common = math.lcm(common, bottom)
        limits.tick(WORK_PER_OPTION + common.bit_length() // 8)
    limits.tick(len(ratios) * (common.bit_length() // 64))
    limits.charge(len(ratios) * (common.bit_length() // 2 + 200))
    parts = paced(len(ratios), limits)
    return [top * (common // bottom) for part in parts for top, bottom in ratios[part]], common
