"""The sets that a model allows, whatever they weigh, and the best of them at a price of weight.

Give each copy a *gain*: its profit less the price of its weight. A set that fits is worth at most
its gain plus the price of the capacity, which is the Lagrangian bound. The limits on copies, on
each group's picks and on all picks are nested, so they form a polymatroid, and the greatest gain
is found greedily (Edmonds, 1970). All of this holds for floats and for Python's integers alike.
"""

from typing import Any, NamedTuple

import numpy as np

from knapfast._model.input.columns import INT64, Column, group_sums
from knapfast._model.native import Model
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers

MOST_TRIALS = 100  # of a price. Any price gives a valid bound
WORK_PER_ITEM = 100  # operations that take as long as numpy does over one of Python's numbers


class Price(NamedTuple):
    """A gain is a profit times `per_profit`, less a weight times `per_weight`."""

    per_profit: Any
    per_weight: Any

    def gain(self, profit: Any, weight: Any) -> Any:
        """The gain of two totals, or of two columns."""
        return self.per_profit * profit - self.per_weight * weight


PROFIT_ALONE, WEIGHT_ALONE = Price(1, 0), Price(0, 1)


class Region(NamedTuple):
    """The sets with so many copies of each item, picks from each group and picks in all."""

    least: Integers
    most: Integers
    groups: "Integers | None" = None  # rows of begin, end, least and most
    total: tuple[int, int] | None = None

    @classmethod
    def of(cls, model: Model) -> "Region":
        """A model's sets. To pack, they take no item of no profit unless it is required."""
        size, counts = len(model.values), model.counts
        least = np.zeros(size, INT64) if model.required is None else model.required
        most = np.ones(size, INT64) if counts is None else counts
        if model.kind == "pack":
            most = np.where(model.values > 0, most, least)
        return cls(least, most, model.groups, model.total_picks)

    def picks(self, x: Integers) -> Integers:
        """The copies that a set takes from each group."""
        assert self.groups is not None
        return group_sums(x, self.groups)

    def best_set(self, gains: Column) -> Integers:
        """A set of the greatest gain. The region must have some set."""
        if self.groups is None:
            return np.where(gains > 0, self.most, self.least)
        owners, required = self.owners(), self.picks(self.least)
        ranked = (-gains).argsort(kind="stable")
        order = ranked[owners[ranked].argsort(kind="stable")]
        free = (self.most - self.least)[order]
        ahead = free.cumsum() - free  # the free copies of greater gain, in each one's group
        ahead -= ahead[self.groups[owners, 0]]
        x, top = self.least.copy(), self.least.copy()
        for found, picks in (x, self.groups[:, 2]), (top, self.groups[:, 3]):
            found[order] += np.minimum(np.maximum((picks - required)[owners] - ahead, 0), free)
        optional = (top - x)[ranked]
        wanted = optional[gains[ranked] > 0].sum()
        if self.total is not None:
            wanted = min(max(wanted, self.total[0] - x.sum()), self.total[1] - x.sum())
        x[ranked] += np.minimum(np.maximum(wanted - optional.cumsum() + optional, 0), optional)
        return x

    def reduced_costs(self, gains: Column, best: Integers, infinite: Any) -> tuple[Column, Column]:
        """The least gain that a set loses for each copy fewer than the best set, and each more.

        A copy that leaves is replaced by the best that may enter, or by none if the picks allow,
        and the reverse. Further copies cost no less. `infinite` stands for a missing replacement.
        """
        can_leave, can_enter = best > self.least, best < self.most
        entering: Any = 0
        leaving: Any = 0
        if self.groups is not None:
            owners, picks = self.owners(), self.picks(best)
            entering, leaving = (np.full(len(picks), s * infinite, gains.dtype) for s in (-1, 1))
            np.maximum.at(entering, owners[can_enter], gains[can_enter])
            np.minimum.at(leaving, owners[can_leave], gains[can_leave])
            can_fall, can_rise = picks > self.groups[:, 2], picks < self.groups[:, 3]
            at_least, at_most = (best.sum() == limit for limit in self.total or (-1, -1))
            any_entering = entering[can_rise].max(initial=-infinite if at_least else 0)
            any_leaving = leaving[can_fall].min(initial=infinite if at_most else 0)
            entering[can_fall & (entering < any_entering)] = any_entering
            leaving[can_rise & (leaving > any_leaving)] = any_leaving
            entering, leaving = entering[owners], leaving[owners]
        return np.where(can_leave, gains - entering, 0), np.where(can_enter, leaving - gains, 0)

    def break_price(
        self, profits: Column, weights: Column, capacity: Any, limits: Limits
    ) -> tuple[Price, Integers]:
        """The price that gives the linear bound, and a set that fits. The lightest set must fit.

        Each trial is the slope between a set that fits and one that does not, and its best set
        replaces one of them, until none is above their line.
        """
        price, heavy = PROFIT_ALONE, self.best_set(profits)
        if total(weights, heavy) <= capacity:
            return price, heavy
        light = self.best_set(-weights)
        for _ in range(MOST_TRIALS):
            limits.tick(WORK_PER_ITEM * len(profits))
            price = Price(total(weights, heavy - light), total(profits, heavy - light))
            gains = price.gain(profits, weights)
            trial = self.best_set(gains)
            if not (total(gains, trial - light) > 0 and total(gains, trial - heavy) > 0):
                break
            light, heavy = (trial, heavy) if total(weights, trial) <= capacity else (light, trial)
        return price, light

    def free_part(self) -> tuple[Integers, "Region"]:
        """The items whose copies can vary, and the region of their copies beyond the least."""
        free = self.most - self.least
        items = np.flatnonzero(free)
        part = Region(np.zeros(len(items), INT64), free[items])
        if self.groups is None:
            return items, part
        required, spare = self.picks(self.least), self.picks(free)
        least = np.maximum(self.groups[:, 2] - required, 0)
        most = np.minimum(self.groups[:, 3] - required, spare)
        groups = np.column_stack([items.searchsorted(self.groups[:, :2]), least, most])
        low, high = (picks - int(self.least.sum()) for picks in self.total or (0, 0))
        if self.total is not None and (low > least.sum() or high < most.sum()):
            return items, part._replace(groups=groups[spare > 0], total=(max(low, 0), high))
        binding = least.any() or (most < spare).any()
        return items, part._replace(groups=groups[spare > 0]) if binding else part

    def owners(self) -> Integers:
        """Each item's group; 0 without groups."""
        if self.groups is None:
            return np.zeros_like(self.most)
        return np.arange(len(self.groups)).repeat(self.groups[:, 1] - self.groups[:, 0])


def total(column: Column, x: Integers) -> Any:
    """So many copies of each entry, added in one order on every platform."""
    items = np.flatnonzero(x)
    return (column[items] * x[items]).cumsum()[-1] if len(items) else 0


def negated(column: Column) -> Column:
    """The column times -1, exactly: a Decimal's own negation would round."""
    if column.dtype != object:
        return -column
    from fractions import Fraction

    return np.array([-Fraction(number) for number in column], object)


def lightest_choice(model: Model) -> Integers:
    """The set that meets the capacity or the demand if any does."""
    return Region.of(model).best_set(
        model.weights if model.kind == "cover" else negated(model.weights)
    )
