"""One pass of the scheme: a profit function to within an additive allowance."""

from contextlib import suppress

import numpy as np

from knapfast._runtime.results import Integers
from knapfast._scheme._native import greedy_staircase
from knapfast._scheme.exchange import split_groups
from knapfast._scheme.lots import Lot, lot_of, without_rare
from knapfast._scheme.rows import PROFIT, chunks, greatest, joined, select
from knapfast._scheme.table.plan import Tabulation
from knapfast._scheme.task import PassTask
from knapfast.geometry._native import EMPTY_SET, OverBudget, convolve_tree

TREE_WORK = 512  # about the most that two trees take, in the table's work per 1/eps²
PLANNING_WORK = 2**19  # about the least that a table takes
BETTER_SETS = 8  # times that, for one capacity: the tree's set is often so good as to save passes
FEW_ITEMS = 256  # of which the tree may be done before a table is so much as planned
TREE_BUDGET = 0.125  # the tree's operations for each that it may save; they take longer


def approximate(items: Integers, task: PassTask) -> Integers:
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
        return add_large(items, [], task)
    large = select(items, lambda rows: rows[:, PROFIT] > limit + 1, limits)
    return add_large(large, [greedy_part(small, limit, task)], task)


def greedy_part(items: Integers, allowance: int, task: PassTask) -> Integers:
    """The staircase of items so small that greedy is within the allowance."""
    staircase, loss = greedy_staircase(items, task.capacity, allowance, task.unions)
    task.ledger.charge("greedy", loss)
    task.stats["greedy_items"] += len(items)
    return staircase


def add_large(items: Integers, parts: list[Integers], task: PassTask) -> Integers:
    """The convolution of items sorted by efficiency with the staircases of the other items.

    The tree keeps to the time bound only if few more items are there than fit. It is often faster
    all the same, so it gets the first try, for a part of the time that the table would take.
    """
    ledger, everything = task.ledger, lot_of(items, task.cap, task)
    if len(items) <= FEW_ITEMS:
        work = PLANNING_WORK * (1 if task.focus is None else BETTER_SETS)
        with suppress(OverBudget):
            return add_by_tree(everything, parts, int(TREE_BUDGET * work), task)
    lots, exchange_loss = split_groups(items, ledger.share(1, 6), task)
    table, rare = plan_table(lots, parts, exchange_loss, task), items[:0]
    work, tree_work = table.plan.work, TREE_WORK * task.precision**2
    if work > tree_work or not table.fits:
        lots, rare = without_rare(lots, ledger.share(), task)
        if not lots:
            return add_by_tree(everything, parts, None, task)
        table = plan_table(lots, parts, exchange_loss, task)
        work = table.plan.work + tree_work
    with suppress(OverBudget):
        return add_by_tree(everything, parts, int(TREE_BUDGET * work) if table.fits else None, task)
    ledger.charge("exchange", exchange_loss)
    if len(rare):
        parts = [*parts, tree_part(lot_of(rare, task.cap, task), ledger.share(1, 4), task)]
        parts = [convolve_parts(parts, ledger.share(1, 6), task)]
        table = plan_table(lots, parts, 0, task)
    if (focus := task.current_focus()) is None:
        return convolve_parts([*parts, table.staircase()], ledger.share(), task)
    others = parts[0] if parts else np.array([[0, 0, EMPTY_SET]], dtype=np.int64)
    best = table.best(others, task.cap - focus[2] + 1)
    return convolve_parts([*parts, best], 0, task, best_only=True) if len(best) else best


def plan_table(lots: list[Lot], parts: list[Integers], reserved: int, task: PassTask) -> Tabulation:
    """A table that leaves enough in the ledger for its sum with the parts, and a reserve."""
    share = task.ledger.share() - reserved
    return Tabulation(lots, share * 2 // 3 if parts and not task.focus else share, task)


def add_by_tree(lot: Lot, parts: list[Integers], budget: int | None, task: PassTask) -> Integers:
    """The convolution of a lot with the parts, if the tree takes at most `budget` operations."""
    best_only = task.focus is not None  # and then the last sum loses nothing
    share = task.ledger.share(3, 4) if parts and not best_only else task.ledger.share()
    staircase = tree_part(lot, share, task, best_only and not parts, budget)
    return convolve_parts([*parts, staircase], task.ledger.share(), task, best_only)


def tree_part(
    lot: Lot, share: int, task: PassTask, best_only: bool = False, budget: int | None = None
) -> Integers:
    """The tree's staircase of a lot."""
    items = lot.items
    starts = task.limits.empty(len(items) + 1)
    for part in chunks(len(starts), task.limits):
        starts[part] = np.arange(part.start, part.stop)
    staircase, loss = convolve_tree(
        items,
        starts,
        task.capacity,
        share,
        task.unions,
        most_parts=lot.most_items,
        best_only=best_only,
        focus=task.current_focus(),
        budget=budget,
    )
    task.ledger.charge("tree", loss)
    task.stats["tree_items"] += len(items)
    return staircase


def convolve_parts(
    parts: list[Integers], share: int, task: PassTask, best_only: bool = False
) -> Integers:
    """The convolution of staircases of disjoint item sets."""
    if len(parts) == 1:
        return parts[0]
    staircase, loss = convolve_tree(
        joined(parts, task.limits),
        np.cumsum([0, *map(len, parts)], dtype=np.int64),
        task.capacity,
        share,
        task.unions,
        best_only=best_only,
        focus=task.current_focus(),
    )
    task.ledger.charge("sum", loss)
    task.stats["parts"] += len(parts)
    return staircase
