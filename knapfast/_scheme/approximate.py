"""One pass of the scheme: a profit function to within an additive allowance."""

from contextlib import suppress

import numpy as np

from knapfast._runtime.results import Integers
from knapfast._scheme.greedy import greedy_staircase
from knapfast._scheme.groups import CROWD, Group, profit_groups
from knapfast._scheme.rows import PROFIT, chunks, greatest, joined, select, sorted_by
from knapfast._scheme.task import Task
from knapfast.geometry._tree import OutOfPatience, merge_tree

MERGE_WORK = 2**17  # roughly what joining the exchange's parts takes, per unit of 1/eps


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
    large = select(items, lambda rows: rows[:, PROFIT] > limit + 1, limits)
    parts = [greedy_part(small, limit, task)] if len(small) else []
    parts += large_parts(sorted_by(large, PROFIT, limits), len(parts), task)
    return merge_parts(parts, task)


def greedy_part(items: Integers, allowance: int, task: Task) -> Integers:
    """The staircase of items so small that greedy is within the allowance."""
    staircase, loss = greedy_staircase(items, task.capacity, allowance, task.unions)
    task.ledger.charge("greedy", loss)
    task.stats["greedy_items"] += len(items)
    return staircase


def large_parts(items: Integers, other_parts: int, task: Task) -> list[Integers]:
    """Staircases that together cover the items, which are sorted by profit.

    The tree keeps to the time bound only if no group is crowded. It is often faster all the same,
    so it gets as long as the greedy exchange would take before that takes over.
    """
    groups = [(group, task.most_items(group)) for group in profit_groups(items)]
    sparse = [group for group, most in groups if len(group) <= CROWD * most]
    allowance = task.ledger.share(2, 3) // max(len(groups) - len(sparse), 1)
    crowded = [
        Group(group, most, allowance, task) for group, most in groups if len(group) > CROWD * most
    ]
    with suppress(OutOfPatience):
        return [tree_part(items, other_parts, exchange_work(crowded, len(groups)), task)]
    parts: list[Integers] = []
    for group in crowded:
        staircases, rare = group.solve()
        parts += staircases
        sparse += rare
        for step, loss in group.ledger.losses.items():
            task.ledger.charge(step, loss)
    rest = sorted_by(joined(sparse, task.limits), PROFIT, task.limits)
    if len(rest):
        parts.append(tree_part(rest, other_parts + len(parts), None, task))
    return parts


def exchange_work(crowded: list[Group], groups: int) -> int | None:
    """About how many operations solving the crowded groups takes, if there are any.

    It decides which route is taken, never the guarantee, and is Õ(1/eps²).
    """
    if not crowded:
        return None
    work = sum(group.table_work() for group in crowded)
    if groups > 1 or crowded[0].may_have_tail():
        work += MERGE_WORK * max(group.precision for group in crowded)
    return work


def tree_part(items: Integers, other_parts: int, patience: int | None, task: Task) -> Integers:
    """The tree's staircase of items sorted by profit, within `patience` operations."""
    starts = task.limits.empty(len(items) + 1)
    for part in chunks(len(starts), task.limits):
        starts[part] = np.arange(part.start, part.stop)
    merging_is_free = other_parts <= (task.focus is not None)
    staircase, loss = merge_tree(
        items,
        starts,
        task.capacity,
        task.ledger.share() if merging_is_free else task.ledger.share(3, 4),
        task.unions,
        most_parts=task.most_items(items),
        best_only=task.focus is not None and not other_parts,
        focus=task.current_focus(),
        patience=patience,
    )
    task.ledger.charge("tree", loss)
    task.stats["tree_items"] += len(items)
    return staircase


def merge_parts(parts: list[Integers], task: Task) -> Integers:
    """The convolution of staircases of disjoint item sets, using what is left in the ledger."""
    if len(parts) == 1:
        return parts[0]
    staircase, loss = merge_tree(
        joined(parts, task.limits),
        np.cumsum([0, *map(len, parts)], dtype=np.int64),
        task.capacity,
        task.ledger.share(),
        task.unions,
        best_only=task.focus is not None,
        focus=task.current_focus(),
    )
    task.ledger.charge("merge", loss)
    task.stats["merged_parts"] += len(parts)
    return staircase
