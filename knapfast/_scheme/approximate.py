"""One pass of the scheme: a profit function to within an additive allowance."""

from contextlib import suppress

import numpy as np

from knapfast._runtime.results import Integers
from knapfast._scheme.exchange import split_groups
from knapfast._scheme.greedy import greedy_staircase
from knapfast._scheme.lots import Lot, sorted_lot, without_rare
from knapfast._scheme.rows import PROFIT, chunks, greatest, joined, select
from knapfast._scheme.tabulation import Tabulation
from knapfast._scheme.task import Task
from knapfast.geometry._tree import OutOfPatience, convolve_tree

TREE_WORK = 512  # about the most that two trees take, in the table's work per 1/eps²
PLANNING_WORK = 2**19  # about the least that a table takes
BETTER_SETS = 8  # times that, for one capacity: the tree's set is often so good as to save passes
FEW_ITEMS = 256  # of which the tree may be done before a table is so much as planned
PATIENCE = 0.125  # the tree's operations for each that it may save; they take longer


def approximate(items: Integers, task: Task) -> Integers:
    """A staircase within `task.ledger.spent` of the profit function.

    The items are sorted by efficiency and each fits. With a focus, only the last step counts, only
    solutions within the focus are approximated, and there may be no step at all.
    """
    limits, ledger = task.limits, task.ledger
    task.stats["passes"] += 1
    if greatest(items[:, PROFIT], limits) <= ledger.allowance + 1:
        return greedy_part(items, ledger.allowance, task)
    limit = ledger.share(1, 4)
    small = select(items, lambda rows: rows[:, PROFIT] <= limit + 1, limits)
    if len(small) <= min(2 * len(items) // 3, task.precision):  # too few to be worth a part
        return convolve_parts(large_parts(items, 0, task), task)
    large = select(items, lambda rows: rows[:, PROFIT] > limit + 1, limits)
    parts = [greedy_part(small, limit, task)]
    return convolve_parts(parts + large_parts(large, len(parts), task), task)


def greedy_part(items: Integers, allowance: int, task: Task) -> Integers:
    """The staircase of items so small that greedy is within the allowance."""
    staircase, loss = greedy_staircase(items, task.capacity, allowance, task.unions)
    task.ledger.charge("greedy", loss)
    task.stats["greedy_items"] += len(items)
    return staircase


def large_parts(items: Integers, other_parts: int, task: Task) -> list[Integers]:
    """Staircases that together cover the items, which are sorted by efficiency.

    The tree keeps to the time bound only if few more items are there than fit. It is often faster
    all the same, so it gets the first try, for a part of the time that the table would take.
    """
    ledger, everything = task.ledger, sorted_lot(items, task.cap, task)
    if len(items) <= FEW_ITEMS:
        work = PLANNING_WORK * (1 if task.focus is None else BETTER_SETS)
        with suppress(OutOfPatience):
            return [tree_part(everything, other_parts, int(PATIENCE * work), task)]
    lots, exchange_loss = split_groups(items, everything, ledger.share(1, 6), task)
    table, rare = Tabulation(lots, task), items[:0]
    tree_work = TREE_WORK * task.precision**2
    if table.work > tree_work:
        lots, rare = without_rare(lots, ledger.share(), task)
        table = Tabulation(lots, task)
    work = table.work + (tree_work if len(rare) else 0)
    with suppress(OutOfPatience):
        patience = int(PATIENCE * work) if lots and table.fits() else None
        return [tree_part(everything, other_parts, patience, task)]
    ledger.charge("exchange", exchange_loss)
    parts = [table.fill(other_parts + bool(len(rare)))]
    if len(rare):
        parts.append(tree_part(sorted_lot(rare, task.cap, task), other_parts + 1, None, task))
    return parts


def tree_part(lot: Lot, other_parts: int, patience: int | None, task: Task) -> Integers:
    """The tree's staircase of a lot, within `patience` operations."""
    items = lot.items
    starts = task.limits.empty(len(items) + 1)
    for part in chunks(len(starts), task.limits):
        starts[part] = np.arange(part.start, part.stop)
    summing_is_free = other_parts <= (task.focus is not None)
    staircase, loss = convolve_tree(
        items,
        starts,
        task.capacity,
        task.ledger.share() if summing_is_free else task.ledger.share(3, 4),
        task.unions,
        most_parts=lot.most_items,
        best_only=task.focus is not None and not other_parts,
        focus=task.current_focus(),
        patience=patience,
    )
    task.ledger.charge("tree", loss)
    task.stats["tree_items"] += len(items)
    return staircase


def convolve_parts(parts: list[Integers], task: Task) -> Integers:
    """The convolution of staircases of disjoint item sets, using what is left in the ledger."""
    if len(parts) == 1:
        return parts[0]
    staircase, loss = convolve_tree(
        joined(parts, task.limits),
        np.cumsum([0, *map(len, parts)], dtype=np.int64),
        task.capacity,
        task.ledger.share(),
        task.unions,
        best_only=task.focus is not None,
        focus=task.current_focus(),
    )
    task.ledger.charge("sum", loss)
    task.stats["parts"] += len(parts)
    return staircase
