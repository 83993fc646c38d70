"""Any model in whole numbers of any size, as parts to pick from, and bounds that fix options."""

from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

from knapfast._runtime.limits import Limits

WORK_PER_OPTION = 100  # operations that take as long as Python does over one option


class Option(NamedTuple):
    """Some copies of one of the caller's items. Either number may have either sign."""

    weight: int
    profit: int
    item: int
    copies: int


class Part(NamedTuple):
    """A group, or one bundle that may be left out."""

    options: list[Option]
    least: int
    most: int


class Price(NamedTuple):
    """A set's *gain* is its profit times `per_profit`, less its weight times `per_weight`."""

    per_profit: int
    per_weight: int

    def gain(self, weight: int, profit: int) -> int:
        """The gain of these totals."""
        return self.per_profit * profit - self.per_weight * weight


class Fixed(NamedTuple):
    """The options that are surely taken, and the parts that are left in doubt."""

    taken: list[Option]
    doubtful: list[Part]


PROFIT_ALONE, WEIGHT_ALONE = Price(1, 0), Price(0, 1)


def weight_of(options: Sequence[Option]) -> int:
    """The total weight."""
    return sum(option.weight for option in options)


def profit_of(options: Sequence[Option]) -> int:
    """The total profit."""
    return sum(option.profit for option in options)


def ranked(part: Part, price: Price) -> tuple[list[tuple[int, Option]], int]:
    """A part's gains and options, best first, and how many of them its best picks are."""
    per_profit, per_weight = price
    gains = [(per_profit * o.profit - per_weight * o.weight, o) for o in part.options]
    if len(gains) == 1:
        return gains, part.least or part.most * (gains[0][0] > 0)
    gains.sort(reverse=True)
    return gains, part.least + sum(gain > 0 for gain, _ in gains[part.least : part.most])


def paced_parts(parts: Sequence[Part], limits: Limits) -> Iterator[Part]:
    """The parts, counted as work."""
    for part in parts:
        limits.tick(WORK_PER_OPTION * (1 + len(part.options)))
        yield part


def best_set(parts: Sequence[Part], price: Price, limits: Limits) -> list[Option]:
    """A set of the greatest gain, whatever it weighs."""
    best = []
    for part in paced_parts(parts, limits):
        gains, count = ranked(part, price)
        best += [option for _, option in gains[:count]]
    return best


def break_price(parts: Sequence[Part], capacity: int, limits: Limits) -> tuple[Price, list[Option]]:
    """The price that gives the linear bound, and a set that fits. The lightest set must fit.

    Each trial is the slope between a set that fits and one that does not, and its best set
    replaces one of them, until none is above their line.
    """
    price, heavy = PROFIT_ALONE, best_set(parts, PROFIT_ALONE, limits)
    light = heavy if weight_of(heavy) <= capacity else best_set(parts, WEIGHT_ALONE, limits)
    while profit_of(light) < profit_of(heavy):
        run, rise = weight_of(heavy) - weight_of(light), profit_of(heavy) - profit_of(light)
        price = Price(run // gcd(run, rise), rise // gcd(run, rise))
        trial = best_set(parts, price, limits)
        if (
            price.gain(weight_of(trial) - weight_of(light), profit_of(trial) - profit_of(light))
            <= 0
        ):
            break
        light, heavy = (trial, heavy) if weight_of(trial) <= capacity else (light, trial)
    return price, light


def fix_options(
    parts: Sequence[Part], price: Price, capacity: int, profit: int, limits: Limits
) -> Fixed | None:
    """The options in every set that fits and is worth at least `profit`, and the parts in doubt.

    Such a set gains at least what those two totals do, so it falls short of the best gain by at
    most a slack. Changing one option of the best picks costs at least the best replacement does.
    None if there is no such set.
    """
    best = best_set(parts, price, limits)
    slack = price.gain(weight_of(best) - capacity, profit_of(best) - profit)
    if slack < 0:
        return None
    taken, doubtful = [], []
    for part in paced_parts(parts, limits):
        gains, count = ranked(part, price)
        entering = [gain for gain, _ in gains[count : count + 1]] + [0] * (count > part.least)
        leaving = [gain for gain, _ in gains[:count][-1:]] + [0] * (count < part.most)
        sure = sum(not entering or gain - max(entering) > slack for gain, _ in gains[:count])
        possible = sum(bool(leaving) and min(leaving) - gain <= slack for gain, _ in gains[count:])
        taken += [option for _, option in gains[:sure]]
        options = [option for _, option in gains[sure : count + possible]]
        if options and part.most > sure:
            most = min(part.most - sure, len(options))
            doubtful.append(Part(options, max(part.least - sure, 0), most))
    return Fixed(taken, doubtful)
