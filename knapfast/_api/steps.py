"""A curve in the integer problem's units, and how it is built."""

from typing import NamedTuple

import numpy as np

from knapfast._api.bundles import Bundles
from knapfast._api.options import Reporter
from knapfast._api.stock import total_of
from knapfast._numbers.columns import INT64, LIMIT
from knapfast._numbers.scaling import Problem, too_large
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Front, Integers
from knapfast._search.fronts import build_front


class EmptyFront:
    """The front of no items."""

    @property
    def weights(self) -> Integers:
        return np.zeros(1, INT64)

    profits = bounds = weights

    def items(self, step: int) -> Integers:
        return np.zeros(0, INT64)


class Steps(NamedTuple):
    """A front, with what it takes to turn its sets into the caller's."""

    front: Front
    reach: int  # the front's capacity: the total weight, unless a maximum capacity is less
    size: int  # the number of the caller's items
    bundles: Bundles  # the front's items
    free: Bundles  # weightless, so part of every set
    free_profit: int

    def taken(self, step: int) -> Integers:
        """The copies of each of the caller's items in a step's set."""
        x = np.zeros(self.size, INT64)
        self.free.add_to(x, slice(None))
        self.bundles.add_to(x, np.asarray(self.front.items(step), INT64))
        return x


def build_steps(
    problem: Problem, eps: float, method: str, limits: Limits, reporter: Reporter | None
) -> Steps:
    """The curve of a problem with no negative weight, within 1 - eps up to its capacity."""
    profits, weights, capacity, copies = problem[:4]
    size = len(profits)
    if copies is None and _all_usable(profits, weights, capacity):
        reach, free_profit = min(capacity, int(weights.sum())), 0
        bundles = Bundles(np.arange(size), np.broadcast_to(INT64.type(1), size))
        free = Bundles(np.zeros(0, INT64), np.zeros(0, INT64))
    else:
        reach, bundles, free = _sort_out(problem, limits)
        free_profit = int(free.values(profits).sum())
        profits, weights = bundles.values(profits), bundles.values(weights)
    if reporter is not None:
        reporter.scale, reporter.offset = problem.profit_scale, free_profit
    front: Front = EmptyFront()
    if len(profits):
        front = build_front(profits, weights, reach, eps, method, limits)
    return Steps(front, reach, size, bundles, free, free_profit)


def _all_usable(profits: Integers, weights: Integers, capacity: int) -> bool:
    """Whether there are items, all surely usable as they are, so that none need be copied."""
    if not len(profits) or min(profits.min(), weights.min()) <= 0:
        return False
    heaviest = int(weights.max())
    return heaviest <= capacity and max(int(profits.max()), heaviest) * len(profits) < LIMIT


def _sort_out(problem: Problem, limits: Limits) -> tuple[int, Bundles, Bundles]:
    """The front's capacity, its items, and the weightless items."""
    profits, weights, capacity, copies = problem[:4]
    items = np.flatnonzero((profits > 0) & (weights <= capacity) if copies is None else copies)
    sizes = np.ones(len(items), INT64) if copies is None else copies[items]
    if total_of(profits[items], sizes) >= LIMIT:
        raise too_large("the total profit of the usable items")
    reach = min(capacity, total_of(weights[items], sizes))
    if reach >= LIMIT:
        raise too_large("max_capacity, or else the total weight of the usable items,")
    # A profit that was rounded down may have become 0.
    useful, heavy = profits[items] > 0, weights[items] > 0
    free = Bundles(items[useful & ~heavy], sizes[useful & ~heavy])
    bundles = Bundles(items[useful & heavy], sizes[useful & heavy])
    if copies is not None:
        positions, sizes = Bundles.split(bundles.sizes, limits)
        bundles = Bundles(bundles.items[positions], sizes)
    return reach, bundles, free
