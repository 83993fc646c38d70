"""Closes a gap that rounding left open, in whole numbers of any size. Few solves come here.

1. Bounds fix the options that they can.
2. If the numbers that are left are much shorter, as when an enormous loss has been ruled out, or
   the weights can be shortened to machine words, the engines solve that on a finer scale.
3. The rest goes to a list of sets, with a loss that falls from round to round. If the values have
   one sign, those in doubt total at most n times the objective, and the loss is at least a
   constant times eps of that: the lists are O(n**2 / eps) long.

A *narrow* gap, under 2**-32, skips step 2, and gets only a fixed amount of work.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from knapfast._numbers.call import Call
from knapfast._numbers.columns import INT64, Column, Number
from knapfast._numbers.endings import LimitReached, Status
from knapfast._numbers.exact.listing import best_listed
from knapfast._numbers.exact.parts import (
    PROFIT_ALONE,
    WEIGHT_ALONE,
    Option,
    Part,
    Price,
    break_price,
    fix_options,
    profit_of,
    weight_of,
)
from knapfast._numbers.exact.question import Question, Settled
from knapfast._numbers.exact.shortening import shorten
from knapfast._numbers.models import Model, assembled
from knapfast._numbers.result import Result
from knapfast._numbers.scales import Ratio
from knapfast._runtime.limits import Halted, Limits

NARROW_WORK = 2 * 10**7
WORD_BITS = 59  # of a total that every model takes as it is
PROGRESS_BITS = 8


def settle_exactly(
    question: Question, x: list[int] | None, bound: Ratio, narrow: bool, eps: float, limits: Limits
) -> Settled | None:
    """The best set found from x, which fits or is None, and a bound; None if it came to nothing."""
    limit, search = Fraction(*bound), None
    start = question.surest() if x is None else x
    if x is None and not question.admits(np.array(start), None):
        return Settled(None, limit, limit)
    limits.grant_work(NARROW_WORK if narrow else None)
    with suppress(Halted, LimitReached):
        whole = question.in_whole_numbers(limits)
        search = Search(whole.parts, whole.capacity, whole.options_of(start), limit // whole.unit)
        search.close(Fraction(eps), narrow, limits)
    limits.grant_work(None)
    if search is None:
        return Settled(start, question.worth(np.array(start)), limit) if x is None else None
    copies = [0] * len(start)
    for option in search.best:
        copies[option.item] += option.copies
    return Settled(copies, search.profit * whole.unit, search.bound * whole.unit)


class Lengths(NamedTuple):
    """The bits by which the totals of some options' magnitudes exceed a machine word."""

    weights: int
    profits: int


def excess_bits(numbers: list[int]) -> int:
    """One of the `Lengths`."""
    return max(sum(map(abs, numbers)).bit_length() - WORD_BITS, 0)


class Search:
    """The best set, a bound, and the parts in doubt for any better set."""

    def __init__(self, parts: list[Part], capacity: int, best: list[Option], bound: int) -> None:
        self.parts, self.room, self.best, self.bound = parts, capacity, best, bound
        self.profit = profit_of(best)
        self.taken: list[Option] = []
        options = self.options()
        self.lengths = Lengths(
            excess_bits([o.weight for o in options]), excess_bits([o.profit for o in options])
        )

    def options(self) -> list[Option]:
        """All that are in doubt."""
        return [option for part in self.parts for option in part.options]

    def offer(self, options: list[Option] | None) -> None:
        """Keep a set of the options in doubt that fits the room, if it is the best."""
        if options is not None and profit_of(self.taken) + profit_of(options) > self.profit:
            self.best = self.taken + options
            self.profit = profit_of(self.best)

    def tighten(self, bound: int) -> None:
        """Take note of a bound on the options in doubt."""
        self.bound = max(self.profit, min(self.bound, profit_of(self.taken) + bound))

    def allowed(self, eps: Fraction) -> int:
        """The gap that is within eps."""
        return math.floor(eps * self.profit / (1 - eps) if self.profit > 0 else -eps * self.profit)

    def is_closed(self, eps: Fraction) -> bool:
        """Whether the gap is within eps."""
        return self.bound - self.profit <= self.allowed(eps)

    def needed(self) -> int:
        """What the options in doubt must be worth in a better set."""
        return self.profit + 1 - profit_of(self.taken)

    def fix(self, prices: Sequence[Price], limits: Limits) -> None:
        """Decide the options on which all better sets agree."""
        for price in prices:
            fixed = fix_options(self.parts, price, self.room, self.needed(), limits)
            if fixed is None:
                self.bound = self.profit
                return
            self.taken, self.parts = self.taken + fixed.taken, fixed.doubtful
            self.room -= weight_of(fixed.taken)

    def close(self, eps: Fraction, narrow: bool, limits: Limits) -> None:
        """Narrow the gap to eps. Raises Halted on a limit."""
        prices = [PROFIT_ALONE, WEIGHT_ALONE]
        while not self.is_closed(eps):
            self.fix(prices, limits)
            if self.is_closed(eps) or (not narrow and self.delegate(eps, limits)):
                return
            if len(prices) == 2:  # the third is dear, so it is sought only now
                price, light = break_price(self.parts, self.room, limits)
                self.offer(light)
                prices.insert(0, price)
                continue
            loss = max(self.allowed(eps), (self.bound - self.profit) // 4 if eps else 0)
            self.offer(best_listed(self.parts, self.room, self.needed(), prices, loss, limits))
            self.bound = min(self.bound, self.profit + loss)

    def delegate(self, eps: Fraction, limits: Limits) -> bool:
        """Let the engines solve the parts in doubt, if their numbers have become much shorter."""
        options = self.options()
        weights, room = shorten([option.weight for option in options], self.room)
        fixed = profit_of(self.taken) if eps else 0  # eps is relative to the whole objective
        profits = [option.profit for option in options]
        lengths = Lengths(excess_bits(weights), excess_bits([*profits, fixed]))
        shorter = sum(lengths) <= sum(self.lengths) - PROGRESS_BITS
        if not options or not (shorter or lengths.weights == 0 < self.lengths.weights):
            return False
        model, shift, offset = restated(self.parts, profits, weights, room, fixed, lengths)
        share = float(eps) * 63 / 64  # which leaves room for the rounding of the reported gap
        result = Call(share, memory_limit=1, limits=limits).solve(Result, model)
        found = [options[index] for index in result.items.tolist() if index < len(options)]
        self.offer(found)
        bound = -result._bound if model.minimize else result._bound
        if type(bound) is float:  # which may stand for a decimal a little above it
            bound = math.floor(Fraction(math.nextafter(bound, math.inf)) * 2**shift)
        self.tighten(profit_of(found) if result.status is Status.OPTIMAL else bound - offset)
        if result.gap <= share:  # which can be finer than a float's bound shows
            self.bound = min(self.bound, self.profit + self.allowed(eps))
        return True


def restated(
    parts: list[Part], profits: list[int], weights: list[int], room: int, fixed: int, long: Lengths
) -> tuple[Model, int, int]:
    """The parts as a model, the power of two that divides its values, and its objective's offset.

    Items of one sign go without the fixed profit if that has their sign, as it only helps eps.
    """
    kind, sign, groups = "choose", 1, None
    numbers = [*profits, *weights, fixed]
    if all(len(part.options) == 1 and part.least == 0 for part in parts) and (
        min(numbers) >= 0 or max(numbers) <= 0
    ):
        kind, sign, fixed = ("pack", 1, 0) if min(numbers) >= 0 else ("cover", -1, 0)
    else:
        picks = [(len(part.options), part.least, part.most) for part in parts]
        sizes, least, most = np.array([*picks, (1, 1, 1)], INT64).T
        groups = np.column_stack([sizes.cumsum() - sizes, sizes.cumsum(), least, most])
        profits, weights = [*profits, fixed], [*weights, 0]
    shift = long.profits and long.profits + WORD_BITS
    weight_shift = long.weights and long.weights + WORD_BITS
    capacity: Number = Fraction(sign * room, 2**weight_shift)
    columns = divided(profits, sign, shift), divided(weights, sign, weight_shift)
    return assembled(kind, sign < 0, *columns, capacity, None, groups), shift, fixed


def divided(numbers: list[int], sign: int, shift: int) -> Column:
    """A column of int64, or of Fractions, which get a scale of their own."""
    if not shift:
        return sign * np.array(numbers, INT64)
    return np.array([Fraction(sign * number, 2**shift) for number in numbers], object)
