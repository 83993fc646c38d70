"""A curve in the integer problem's units, and how it is built."""

from typing import NamedTuple

import numpy as np

from knapfast._model.input.columns import INT64, LIMIT, group_sums
from knapfast._model.scaling.scales import Posed, too_large
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Front, Integers

BYTES_PER_BUNDLE = 64


class EmptyFront:
    """The front of no items."""

    @property
    def weights(self) -> Integers:
        return np.zeros(1, INT64)

    profits = bounds = weights

    def items(self, step: int) -> Integers:
        return np.zeros(0, INT64)

    def totals(self, values: Integers) -> Integers:
        return np.zeros(1, INT64)


class Bundles(NamedTuple):
    """Bundle k is `sizes[k]` copies of the model's item `items[k]`."""

    items: Integers
    sizes: Integers

    @classmethod
    def singles(cls, count: int) -> "Bundles":
        """One of each item."""
        return cls(np.arange(count), np.broadcast_to(INT64.type(1), count))

    def split(self, limits: Limits) -> "Bundles":
        """Bundles of 1, 2, 4, ... copies and the rest, whose subsets hold any number of copies."""
        bits = (1 << np.arange(63)).searchsorted(self.sizes, "right")
        limits.charge(BYTES_PER_BUNDLE * int(bits.sum()))
        owners = np.repeat(np.arange(len(bits)), bits)
        powers = 1 << (np.arange(len(owners)) - (bits.cumsum() - bits)[owners])
        return Bundles(self.items[owners], np.minimum(powers, self.sizes[owners] + 1 - powers))

    def values(self, per_copy: Integers) -> Integers:
        """Each bundle's total of a number for each item."""
        return per_copy[self.items] * self.sizes


class Steps(NamedTuple):
    """A front, with what it takes to turn its sets into the model's."""

    front: Front
    reach: int  # the front's capacity: the total weight, unless a maximum capacity is less
    size: int  # the number of the model's items
    bundles: Bundles  # the front's items
    free: Bundles = Bundles.singles(0)  # part of every set: weightless, or required
    free_profit: int = 0

    def taken(self, step: int) -> Integers:
        """The copies of each item in a step's set."""
        x, chosen = np.zeros(self.size, INT64), np.asarray(self.front.items(step), INT64)
        x[self.free.items] = self.free.sizes
        np.add.at(x, self.bundles.items[chosen], self.bundles.sizes[chosen])
        return x

    def totals(self, values: Integers) -> Integers:
        """Each step's total of a number for each item."""
        return self.front.totals(self.bundles.values(values)) + int(self.free.values(values).sum())


def item_steps(posed: Posed, eps: float, method: str, limits: Limits) -> Steps:
    """The curve of items with no negative weight, within 1 - eps up to the capacity."""
    from knapfast._model.curves.fronts import build_front

    profits, weights = posed.profits, posed.weights
    if posed.copies is None and _all_usable(profits, weights, posed.capacity):
        reach = min(posed.capacity, int(weights.sum()))
        steps = Steps(EmptyFront(), reach, len(profits), Bundles.singles(len(profits)))
    else:
        steps = _sort_out(posed, limits)
        profits, weights = steps.bundles.values(profits), steps.bundles.values(weights)
    if not len(profits):
        return steps
    return steps._replace(front=build_front(profits, weights, steps.reach, eps, method, limits))


def option_steps(posed: Posed, required: "Integers | None", eps: float, limits: Limits) -> Steps:
    """The curve of groups whose lightest choice fits the capacity."""
    from knapfast._fold import fold_group_front

    size, groups, free = len(posed.profits), posed.groups, Bundles.singles(0)
    assert groups is not None
    bundles = Bundles.singles(size)
    if posed.copies is not None:
        bundles, groups = _spread_copies(posed, groups, posed.copies, limits)
    if posed.total is not None:
        groups = np.column_stack([groups[:, :3], groups[:, 3].clip(max=posed.total[1])])
    if required is not None:
        free = Bundles(np.flatnonzero(required), required[required > 0])
    profit, weight = (int(free.values(column).sum()) for column in (posed.profits, posed.weights))
    front = fold_group_front(
        bundles.values(posed.profits), bundles.values(posed.weights), groups, posed.capacity, eps,
        limits, total=posed.total, offset=profit,
    )  # fmt: skip
    front = front._replace(weights=front.weights + weight)
    return Steps(front, int(front.weights[-1]), size, bundles, free, profit)


def _spread_copies(
    posed: Posed, groups: Integers, copies: Integers, limits: Limits
) -> tuple[Bundles, Integers]:
    """An option for each copy, or for each bundle where picks are not counted, and their groups."""
    owners = np.arange(len(groups)).repeat(groups[:, 1] - groups[:, 0])
    available = group_sums(copies, groups)
    counted = (groups[:, 2] > 0) | (groups[:, 3] < available) | (posed.total is not None)
    copies = np.minimum(copies, groups[owners, 3])
    if posed.weights.min(initial=0) >= 0:
        fitting = posed.capacity // posed.weights.clip(min=1)
        copies = np.where(posed.weights > 0, np.minimum(copies, fitting), copies)
    options, single = np.arange(len(copies)), np.where(counted[owners], copies, 0)
    limits.charge(BYTES_PER_BUNDLE * int(single.sum(dtype=float)))
    tied = Bundles(options, copies - single).split(limits)
    items = np.append(options.repeat(single), tied.items)
    sizes = np.append(np.ones(single.sum(), INT64), tied.sizes)
    order = items.argsort(kind="stable")
    ends = items[order].searchsorted(groups[:, :2])
    most = np.minimum(groups[:, 3], ends[:, 1] - ends[:, 0])
    return Bundles(items[order], sizes[order]), np.column_stack([ends, groups[:, 2], most])


def _all_usable(profits: Integers, weights: Integers, capacity: int) -> bool:
    """Whether there are items, all surely usable as they are, so that none need be copied."""
    if not len(profits) or min(profits.min(), weights.min()) <= 0:
        return False
    heaviest = int(weights.max())
    return heaviest <= capacity and max(int(profits.max()), heaviest) * len(profits) < LIMIT


def _sort_out(posed: Posed, limits: Limits) -> Steps:
    """The steps but for their front."""
    profits, weights, copies = posed.profits, posed.weights, posed.copies
    items = np.flatnonzero(
        (profits > 0) & (weights <= posed.capacity) if copies is None else copies
    )
    usable = Bundles(items, np.ones(len(items), INT64) if copies is None else copies[items])
    if _total(usable, profits) >= LIMIT:
        raise too_large("the total profit of the usable items")
    reach = min(posed.capacity, _total(usable, weights))
    if reach >= LIMIT:
        raise too_large("max_capacity, or else the total weight of the usable items,")
    heavy = weights[items] > 0
    free, bundles = (Bundles(items[kept], usable.sizes[kept]) for kept in (~heavy, heavy))
    bundles = bundles if copies is None else bundles.split(limits)
    return Steps(EmptyFront(), reach, len(profits), bundles, free, int(free.values(profits).sum()))


def _total(bundles: Bundles, values: Integers) -> int:
    """The total of values that are not negative; at least LIMIT if the true total is."""
    rough = (values[bundles.items].astype(float) * bundles.sizes).sum()
    return LIMIT if rough > 1.5 * LIMIT else int(bundles.values(values).sum())
