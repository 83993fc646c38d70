"""The textbook list of undominated sets, in whole numbers of any size: the last resort."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from knapfast._model.input.columns import INT64, Column
from knapfast._model.rules.regions import WORK_PER_ITEM, Price, Region
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers

ItemChain: TypeAlias = (
    "tuple[int, int, ItemChain] | None"  # an item, its copies, and the rest of a set
)
ListedSet: TypeAlias = tuple[int, int, ItemChain]  # a set's weight, minus its profit, and its items
SetLists: TypeAlias = dict[
    tuple[int, int], list[ListedSet]
]  # by picks from the group in hand, and in all
BYTES_PER_STATE = 500


class Whole(NamedTuple):
    """To maximise the profit of a set from the region within the capacity, in Python's integers."""

    profits: Column
    weights: Column
    capacity: int
    region: Region


def bundle_sizes(copies: int) -> list[int]:
    """1, 2, 4, ... and the rest, of which some add up to any number of the copies."""
    return [min(1 << bit, copies + 1 - (1 << bit)) for bit in range(copies.bit_length())]


def undominated(states: list[ListedSet], cell: int) -> list[ListedSet]:
    """The lightest states, each worth at least a cell more than the last."""
    states.sort(key=lambda state: state[:2])
    kept = states[:1]
    for state in states:
        if state[1] <= kept[-1][1] - cell:
            kept.append(state)
    return kept


def extend(lists: SetLists, whole: Whole, group: list[int], cell: int, limits: Limits) -> SetLists:
    """The states with every allowed number of picks from a group."""
    (begin, end, least, most), total = group, whole.region.total
    for item in range(begin, end):
        for copies in bundle_sizes(int(whole.region.most[item])):
            size = sum(map(len, lists.values()))
            limits.tick(2 * WORK_PER_ITEM * (1 + size))
            limits.charge(2 * BYTES_PER_STATE * size)
            limits.charge(-2 * BYTES_PER_STATE * size)
            weight, profit = copies * whole.weights[item], copies * whole.profits[item]
            for (picks, overall), states in list(lists.items()):
                key = picks + copies, overall + copies if total else 0
                if key[0] <= most and (not total or key[1] <= total[1]):
                    moved = [(w + weight, p - profit, (item, copies, c)) for w, p, c in states]
                    lists[key] = undominated([*lists.get(key, []), *moved], cell)
    joined: SetLists = {}
    for (picks, overall), states in lists.items():
        joined.setdefault((0, overall), []).extend(states if picks >= least else ())
    return {key: undominated(states, cell) for key, states in joined.items()}


def best_listed(
    whole: Whole, least_profit: int, prices: Sequence[Price], loss: int, limits: Limits
) -> "Integers | None":
    """A set that fits and is worth at least `least_profit`, if one is found. None is required.

    No set that fits is worth more than `loss` above it, or above `least_profit - 1` if there is
    none: each pass of `undominated` loses under a cell, and a state is dropped only if at one of
    the prices the best of the later groups cannot complete it. A list has a state for each cell
    at most, which bounds the time.
    """
    region, most = whole.region, whole.region.most.tolist()
    singles = [[item, item + 1, 0, copies] for item, copies in enumerate(most)]
    groups = singles if region.groups is None else region.groups.tolist()
    cell = loss // (len(groups) + sum(copies.bit_length() for copies in most) + 1) + 1
    needs = []
    for price in prices:
        gains = price.gain(whole.profits, whole.weights)
        later = np.append(gains * region._replace(total=None).best_set(gains), 0)[::-1].cumsum()
        needs.append(price.gain(least_profit, whole.capacity) - later[::-1])
    lists: SetLists = {(0, 0): [(0, 0, None)]}
    for group in [[0, 0, 0, 0], *groups]:
        lists = extend(lists, whole, group, cell, limits)
        for (per_profit, per_weight), need in zip(prices, needs, strict=True):
            most_lost = -need[group[1]]
            for states in lists.values():
                states[:] = [
                    s for s in states if per_profit * s[1] + per_weight * s[0] <= most_lost
                ]
    fewest = region.total[0] if region.total else 0
    ends = [states[-1] for (_, overall), states in lists.items() if states and overall >= fewest]
    if not ends:
        return None
    x, chain = np.zeros(len(most), INT64), min(ends, key=lambda state: state[1])[2]
    while chain is not None:
        item, copies, chain = chain
        x[item] += copies
    return x
