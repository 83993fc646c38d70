"""Lots: sets of items of which a solution needs only so much, and their cells of profit."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme._native import count_within, most_profit
from knapfast._scheme.rows import (
    PROFIT,
    WEIGHT,
    ascending,
    chunks,
    column,
    count_up_to,
    joined,
    select,
    sorted_by,
    total,
)
from knapfast._scheme.table.pitches import CELLS, ProfitCells
from knapfast._scheme.task import PassTask

FALL = 4  # of the cap, from one band to the next
FEW_FOR_BANDS = 1024  # items
RARE = 6  # times the items that can be taken: so many may be rare


class Lot(NamedTuple):
    """Items sorted by profit, of which a solution takes at most so much and so many."""

    items: Integers
    cap: int
    most_items: int  # the paper's M
    band_cap: int  # of all lots in its band and the less efficient ones
    tail_of: int = 0  # how many heads the exchange has cut off before it


def lot_of(items: Integers, cap: int, task: PassTask) -> Lot:
    """The lot of some items, of which a solution needs no more profit than the cap."""
    limits, items = task.limits, sorted_by(items, PROFIT, task.limits)
    profits, weights = column(items, PROFIT, limits), ascending(items[:, WEIGHT], limits)
    most = min(count_within(weights, task.capacity, limits), count_within(profits, cap, limits))
    return Lot(items, min(cap, total(profits[len(items) - most :], limits)), most, task.cap)


def part_of(lot: Lot, items: Integers, cap: int, task: PassTask) -> Lot:
    """The lot of some of a lot's items."""
    return lot_of(items, cap, task)._replace(band_cap=lot.band_cap, tail_of=lot.tail_of)


def cap_of(items: Integers, task: PassTask) -> int:
    """The most profit that a solution of interest has from some items, sorted by efficiency."""
    return min(task.cap, most_profit(items, task.focus, task.limits)) if task.focus else task.cap


def bands(items: Integers, task: PassTask) -> Iterator[tuple[Integers, int]]:
    """Cut items sorted by efficiency wherever the cap of all later ones has fallen far, and many
    are left. Each band comes with that cap."""
    cap = cap_of(items, task)
    while len(items) > FEW_FOR_BANDS and cap_of(items[-len(items) // 3 :], task) <= cap // FALL:
        starts = range(2 * len(items) // 3)
        end = bisect_left(starts, True, 1, key=lambda k: cap_of(items[k:], task) <= cap // FALL)
        yield items[:end], cap
        items = items[end:]
        cap = cap_of(items, task)
    yield items, cap


def profit_groups(items: Integers, task: PassTask) -> Iterator[tuple[Integers, Lot]]:
    """Cut each band into groups whose profits are within a factor of two. Each comes sorted by
    efficiency, like the items, and as a lot."""
    for band, band_cap in bands(items, task):
        profits = ascending(band[:, PROFIT], task.limits)
        while len(profits):
            end = count_up_to(profits, 2 * int(profits[0]) - 1)
            members = profits_between(band, profits[0], profits[end - 1], task.limits)
            lot = lot_of(members, cap_of(members, task), task)
            yield members, lot._replace(band_cap=band_cap)
            profits = profits[end:]


def profits_between(items: Integers, low: int, high: int, limits: Limits) -> Integers:
    """The items whose profits are in a range."""
    return select(items, lambda rows: (low <= rows[:, PROFIT]) & (rows[:, PROFIT] <= high), limits)


def joint_cap(lots: list[Lot]) -> int:
    """The most profit that a solution needs from these lots together."""
    return min(
        band_cap + sum(lot.cap for lot in lots if lot.band_cap > band_cap)
        for band_cap in {0, *(lot.band_cap for lot in lots)}
    )


def cells_of(lot: Lot, width: int, limits: Limits) -> ProfitCells:
    """The lot's profits, in cells of this width."""
    profits = lot.items[:, PROFIT]
    edges = [np.zeros(1, dtype=np.int64)]
    for part in chunks(len(profits) - 1, limits):
        rises = np.diff(profits[part.start : part.stop + 1] // width)
        edges.append(np.flatnonzero(rises) + part.start + 1)
    starts = joined([*edges, np.array([len(profits)])], limits)
    return ProfitCells(profits[starts[:-1]], profits[starts[1:] - 1], np.diff(starts))


def without_rare(lots: list[Lot], allowance: int, task: PassTask) -> tuple[list[Lot], Integers]:
    """What is left of the lots without their rare items (the paper's J), and those items.

    A lot's rare items are O(M), and leave it the fewest cells that so many can.
    """
    common, rare = [], []
    for lot in lots:
        kept, others = split_rare(lot, allowance, task.limits)
        rare.append(others)
        if len(kept):
            common.append(part_of(lot, kept, lot.cap, task))
    return common, joined(rare, task.limits)


def split_rare(lot: Lot, allowance: int, limits: Limits) -> tuple[Integers, Integers]:
    """The items of a lot's fuller cells, and those of its emptiest."""
    cells = cells_of(lot, allowance // (CELLS * lot.most_items) + 1, limits)
    order = np.argsort(cells.counts, kind="stable")
    is_rare = np.zeros(len(order), dtype=bool)
    is_rare[order[: count_within(cells.counts[order], RARE * lot.most_items, limits)]] = True

    def rare(rows: Integers) -> Integers:
        return is_rare[np.searchsorted(cells.highs, rows[:, PROFIT])]

    return select(lot.items, lambda rows: ~rare(rows), limits), select(lot.items, rare, limits)
