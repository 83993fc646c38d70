"""Closes a gap that rounding left open, in whole numbers of any size. Few solves come here.

1. Reduced costs fix the copies that they can. The rest are tied into bundles, where picks allow.
2. The engines solve that again if its rounding is now much finer: because an enormous loss has
   been ruled out, the weights can be shortened to machine words, or a bundle is rounded once where
   each of its copies was.
3. Otherwise it goes to a list of sets, with a loss that falls from round to round. If the values
   have one sign, the free ones total at most n times the objective, and the loss is at least a
   constant times eps of that: the lists are O(n**2 / eps) long.

A *narrow* gap, under 2**-32 from the start or within the noise of the values, skips step 2, and
gets only a fixed amount of work.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from knapfast._model.certify.listing import Whole, best_listed, bundle_sizes
from knapfast._model.certify.shortening import shorten
from knapfast._model.certify.sums import admits, allowed_gap, in_whole_numbers, value_of
from knapfast._model.input.columns import INT64, Column
from knapfast._model.native import Call, Model, Result, assembled
from knapfast._model.results.endings import LimitReached, Status
from knapfast._model.rules.regions import (
    PROFIT_ALONE,
    WEIGHT_ALONE,
    WORK_PER_ITEM,
    Price,
    Region,
    lightest_choice,
    negated,
    total,
)
from knapfast._runtime.native import Halted, Limits
from knapfast._runtime.results import Integers

NARROW_WORK = 10**7  # for step 1
NARROW_LIST_WORK = 10**6
WORD_BITS = 59  # of a total that every model takes as it is
PROGRESS_BITS = 8  # by which the rounding must get finer


class Effort(NamedTuple):
    """What a job asks for."""

    eps: float
    noise: float  # a gap that is narrow, or 0
    narrow: bool  # whether it is so from the start
    scheme_only: bool


class Settled(NamedTuple):
    """A set, or None if none fits, with its value and a bound, signed so that more is better."""

    x: "Integers | None"
    value: Fraction
    bound: Fraction


def settle_exactly(
    model: Model,
    x: "Integers | None",
    bound: Fraction | None,
    effort: Effort,
    limits: Limits,
    steps: dict[str, int],
) -> Settled | None:
    """The best set found from x, which fits or is None, and a bound; None if it came to nothing.

    The work of each step that runs is added to `steps`.
    """
    start = lightest_choice(model) if x is None else x
    if x is None and not admits(model, start, None):
        return Settled(None, Fraction(0), Fraction(0))
    if bound is None:
        profits = negated(model.values) if model.minimize else model.values
        bound = value_of(model, Region.of(model).best_set(profits))
    search, began = None, limits.work - sum(steps.values())
    with suppress(Halted, LimitReached):
        limits.grant_work(NARROW_WORK if effort.narrow else None)
        whole, unit = in_whole_numbers(model, limits)
        search = Closing(whole, start, bound // unit, limits)
        if not effort.narrow:
            method = "mao" if effort.scheme_only else "auto"
            engines = Engines(Call(max(effort.eps, effort.noise), method, limits=limits), steps)
            search.close(Fraction(engines.call.eps), engines)
            limits.grant_work(NARROW_WORK)
        search.close(Fraction(effort.eps), None)
    limits.grant_work(None)
    steps["exact"] = steps.get("exact", 0) + limits.work - began - sum(steps.values())
    if search is not None:
        return Settled(search.best, search.profit * unit, search.bound * unit)
    return Settled(start, value_of(model, start), bound) if x is None else None


class Engines(NamedTuple):
    """The call by which step 2 reaches them, and where their work is noted."""

    call: Call
    steps: dict[str, int]


def excess_bits(numbers: Column, copies: Integers, fixed: int = 0) -> int:
    """The bits by which the total of some magnitudes exceeds a machine word."""
    return max(int(total(abs(numbers), copies) + abs(fixed)).bit_length() - WORD_BITS, 0)


class Closing:
    """The best set, a bound, and the problem that is left for any better set.

    Such a set is `taken` and a set of `free`, whose item k is `sizes[k]` copies of `items[k]`.
    """

    def __init__(self, whole: Whole, best: Integers, bound: int, limits: Limits) -> None:
        self.best, self.profit, self.limits = best, total(whole.profits, best), limits
        self.bound, self.taken, self.fixed = bound, np.zeros_like(best), 0
        self.free, self.items, self.sizes = whole, np.arange(len(best)), np.ones_like(best)
        most = whole.region.most
        self.long_weights = excess_bits(whole.weights, most)
        self.error_bits = self.long_weights + excess_bits(whole.profits, most) + copy_bits(most)

    def with_taken(self, x: Integers) -> Integers:
        """The caller's set for a set of the free problem."""
        found = self.taken.copy()
        np.add.at(found, self.items, self.sizes * x)
        return found

    def offer(self, x: "Integers | None") -> None:
        """Keep a set of the free problem that fits, if it is the best."""
        if x is not None and (profit := self.fixed + total(self.free.profits, x)) > self.profit:
            self.best, self.profit = self.with_taken(x), profit

    def tighten(self, bound: int) -> None:
        """Take note of a bound on the free problem."""
        self.bound = max(self.profit, min(self.bound, self.fixed + bound))

    def allowed(self, eps: Fraction) -> int:
        """The gap that is within eps."""
        return math.floor(allowed_gap(eps, self.profit))

    def is_closed(self, eps: Fraction) -> bool:
        """Whether the gap is within eps."""
        return bool(self.bound - self.profit <= self.allowed(eps))

    def fix(self, price: Price) -> None:
        """Decide the copies on which all better sets agree.

        Such a set gains at least what the capacity and its least profit do, so it falls short of
        the greatest gain by at most a slack.
        """
        profits, weights, capacity, region = self.free
        self.limits.tick(2 * WORK_PER_ITEM * len(profits))
        gains = price.gain(profits, weights)
        best = region.best_set(gains)
        slack = total(gains, best) - price.gain(self.profit + 1 - self.fixed, capacity)
        if slack < 0:
            self.bound = self.profit
            return
        if price.per_profit:
            self.tighten(self.profit + 1 - self.fixed + slack // price.per_profit)
        costs = region.reduced_costs(gains, best, slack + abs(gains).max(initial=0) + 1)
        down, up = (
            np.where(cost > 0, np.minimum(slack // np.maximum(cost, 1), room), room).astype(INT64)
            for cost, room in zip(costs, (best - region.least, region.most - best), strict=True)
        )
        self.restrict(region._replace(least=best - down, most=best + up))

    def restrict(self, region: Region) -> None:
        """Take the least copies of a part of the free region, and leave free what can vary."""
        profits, weights, capacity, _ = self.free
        self.taken, self.fixed = (
            self.with_taken(region.least),
            self.fixed + total(profits, region.least),
        )
        capacity -= total(weights, region.least)
        kept, region = region.free_part()
        sizes = np.ones_like(kept)
        if region.groups is None and region.most.max(initial=0) > 1:
            bundles = [bundle_sizes(copies) for copies in region.most.tolist()]
            kept, sizes = kept.repeat(list(map(len, bundles))), np.concatenate(bundles)
            region = Region(np.zeros_like(kept), np.ones_like(kept))
        self.items, self.sizes = self.items[kept], self.sizes[kept] * sizes
        self.free = Whole(profits[kept] * sizes, weights[kept] * sizes, capacity, region)

    def close(self, eps: Fraction, engines: Engines | None) -> None:
        """Close the gap to eps; without engines, as a narrow one. Raises Halted on a limit."""
        prices, listed = [PROFIT_ALONE, WEIGHT_ALONE], False
        while not self.is_closed(eps):
            for price in prices:
                self.fix(price)
                if self.is_closed(eps):
                    return
            if engines is not None and self.delegate(eps, engines):
                return
            profits, weights, capacity, region = self.free
            if len(prices) == 2:  # the third is dear, so it is sought only now
                price, light = region.break_price(profits, weights, capacity, self.limits)
                self.offer(light)
                prices.insert(0, price)
                continue
            if engines is None and not listed:
                self.limits.grant_work(NARROW_LIST_WORK)
            self.list_sets(eps, prices)
            listed = True

    def list_sets(self, eps: Fraction, prices: Sequence[Price]) -> None:
        """One round of step 3."""
        loss = max(self.allowed(eps), (self.bound - self.profit) // 4 if eps else 0)
        self.offer(best_listed(self.free, self.profit + 1 - self.fixed, prices, loss, self.limits))
        self.bound = min(self.bound, self.profit + loss)

    def delegate(self, eps: Fraction, engines: Engines) -> bool:
        """Let the engines solve the free problem, if its rounding would be much finer."""
        profits, weights, capacity, region = self.free
        shorter, capacity = shorten(weights.tolist(), capacity)
        weights = np.array(shorter, object)
        long = excess_bits(profits, region.most, self.fixed), excess_bits(weights, region.most)
        finer = sum(long) + copy_bits(region.most) <= self.error_bits - PROGRESS_BITS
        if not len(profits) or not (finer or long[1] == 0 < self.long_weights):
            return False
        shifts = long[0] and long[0] + WORD_BITS, long[1] and long[1] + WORD_BITS
        model = restated(Whole(profits, weights, capacity, region), self.fixed, *shifts)
        share = float(eps) * 63 / 64  # which leaves room for the rounding of the reported gap
        result = engines.call.solve_next(model, share)
        assert result is not None
        self.adopt(result, -1 if model.minimize else 1, shifts[0])
        if result.gap <= share:  # which can be finer than a float's bound shows
            self.bound = min(self.bound, self.profit + self.allowed(eps))
        for name, work in result.stats["steps"].items():
            engines.steps[name] = engines.steps.get(name, 0) + work
        return True

    def adopt(self, result: Result, sign: int, shift: int) -> None:
        """Take the set and the bound of a solved `restated` model."""
        x, bound = result.x[:-1], sign * result._bound
        self.offer(x)
        if result.status is Status.OPTIMAL:
            bound = self.fixed + total(self.free.profits, x)
        elif type(bound) is float:  # which may stand for a decimal a little above it
            bound = math.floor(Fraction(math.nextafter(bound, math.inf)) * 2**shift)
        self.tighten(int(bound) - self.fixed)


def copy_bits(most: Integers) -> int:
    """The bits of precision that a rounded number loses by its copies."""
    return int(most.max(initial=1)).bit_length()


def restated(whole: Whole, fixed: int, profit_shift: int, weight_shift: int) -> Model:
    """The problem with a last item that must be taken for the fixed profit, which counts for eps.

    Each column is divided by a power of two.
    """
    region, size = whole.region, len(whole.profits)
    numbers = np.append(whole.profits, whole.weights)
    kind, sign, groups, picks = "choose", 1, region.groups, region.total
    counts, required = np.append(region.most, 1), None
    if groups is None and (numbers.min() >= 0 or numbers.max() <= 0):
        kind, sign = ("pack", 1) if numbers.min() >= 0 else ("cover", -1)
        required = np.append(region.least, 1)
    else:
        free = [[0, size, 0, size]] if groups is None else groups
        groups = np.vstack([free, [size, size + 1, 1, 1]])
    return assembled(
        kind,
        sign < 0,
        divided([*whole.profits, fixed], sign, profit_shift),
        divided([*whole.weights, 0], sign, weight_shift),
        Fraction(sign * whole.capacity, 2**weight_shift),
        None if required is None and counts.max() == 1 else counts,
        groups,
        required=required,
        total_picks=picks and (picks[0] + 1, picks[1] + 1),
    )


def divided(numbers: list[int], sign: int, shift: int) -> Column:
    """A column of int64, or of Fractions, which get a scale of their own."""
    if not shift:
        return sign * np.array(numbers, INT64)
    return np.array([Fraction(sign * number, 2**shift) for number in numbers], object)
