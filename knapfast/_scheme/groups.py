"""Profit groups, and the recursive greedy exchange that solves a crowded one."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme.exchange import find_head, plan_exchange
from knapfast._scheme.greedy import thin
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.order import efficient_first
from knapfast._scheme.rows import (
    NAME,
    PROFIT,
    WEIGHT,
    chunks,
    column,
    count_up_to,
    select,
    sorted_by,
    take,
)
from knapfast._scheme.task import Task
from knapfast._uniform.pitches import choose_pitches
from knapfast._uniform.table import fill_table

CROWD = 2  # a group is crowded with more than this many times the items that can be taken


def profit_groups(items: Integers) -> Iterator[Integers]:
    """Cut items sorted by profit into groups whose profits are within a factor of two."""
    while len(items):
        end = count_up_to(items[:, PROFIT], 2 * int(items[0, PROFIT]) - 1)
        yield items[:end]
        items = items[end:]


@dataclass(frozen=True)
class Level:
    """What is left of a group at one level of the recursion."""

    rows: Integers  # (weight, rounded profit, position in the group), most efficient first
    cap: int  # in rounded profit
    most_items: int
    depth: int = 1


class Group:
    """A crowded group, with its profits rounded down to multiples of `unit`."""

    def __init__(self, items: Integers, most_items: int, allowance: int, task: Task) -> None:
        self.items, self.most_items, self.task = items, most_items, task
        self.ledger = Ledger(allowance)
        self.unit = min(self.ledger.share(1, 3) // most_items + 1, int(items[0, PROFIT]))
        self.cap = min(task.cap // self.unit, most_items * (int(items[-1, PROFIT]) // self.unit))
        self.precision = self.cap * self.unit // (allowance + 1) + 1  # the paper's 1/ε
        self.profits, self.classes, remainder = round_profits(items, self.unit, task.limits)
        self.ledger.charge("rounding", most_items * remainder)

    def diversity(self, most_items: int) -> int:
        """The paper's Δ, the number of profits in a head."""
        return self.precision * self.precision.bit_length() // (2 * isqrt(most_items)) + 1

    def may_have_tail(self) -> bool:
        """Whether there are more distinct profits than a head takes."""
        return len(self.profits) > self.diversity(self.most_items)

    def table_work(self) -> int:
        """About how many operations the tables take."""
        classes = len(self.profits)
        stretch = min(3 * self.most_items, 6 * classes, 12 * isqrt(self.most_items))
        length = min(self.cap // int(np.gcd.reduce(self.profits)), self.precision * stretch)
        return 2 * min(classes, 2 * self.diversity(self.most_items)) * length

    def solve(self) -> tuple[list[Integers], list[Integers]]:
        """Staircases for the common items of each level's head, and each head's rare items."""
        limits, parts, rare = self.task.limits, [], []
        rounded = take(self.profits, self.classes, limits)
        rows = efficient_first(rounded, self.items[:, WEIGHT], limits)
        level: Level | None = Level(rows, self.cap, self.most_items)
        while level is not None:
            common, others, tail = self.split(level)
            allowance = self.ledger.share(1, 1 if tail is None else 2)
            parts.append(self.tabulate(common, level, allowance))
            rare.append(self.originals(others))
            self.task.stats.update(common_items=len(common), rare_items=len(others))
            self.task.stats["levels"] = max(self.task.stats["levels"], level.depth)
            level = tail
        return parts, rare

    def originals(self, rows: Integers) -> Integers:
        """The items that these rounded rows stand for."""
        return take(self.items, column(rows, NAME, self.task.limits), self.task.limits)

    def split(self, level: Level) -> tuple[Integers, Integers, Level | None]:
        """The head's common items, its rare ones (the paper's J), and the tail if there is one."""
        limits, rows = self.task.limits, level.rows
        low, high = int(self.profits[0]), int(self.profits[-1])
        diversities = range(self.diversity(level.most_items), min(len(self.profits), len(rows)))
        allowance = self.ledger.share(1, 4) // self.unit
        exchange = plan_exchange(low, high, diversities, level.cap, allowance, limits)
        if exchange is None:
            return rows, rows[:0], None
        classes = take(self.classes, column(rows, NAME, limits), limits)
        end, counts = find_head(
            classes, len(self.profits), exchange.diversity, level.most_items, limits
        )
        is_common = np.zeros(len(counts), dtype=bool)
        is_common[np.argsort(counts, kind="stable")[-exchange.diversity :]] = True
        common = select(rows[:end], lambda part: is_common[self.classes[part[:, NAME]]], limits)
        rare = select(rows[:end], lambda part: ~is_common[self.classes[part[:, NAME]]], limits)
        if end == len(rows):
            return common, rare, None
        self.ledger.charge("exchange", exchange.loss * self.unit)
        self.task.stats["tail_items"] += len(rows) - end
        most_items = min(level.most_items, exchange.tail_cap // low + 1)
        return common, rare, Level(rows[end:], exchange.tail_cap, most_items, level.depth + 1)

    def tabulate(self, rows: Integers, level: Level, allowance: int) -> Integers:
        """The staircase of items with few distinct rounded profits, by Chan's algorithm."""
        task, limits = self.task, self.task.limits
        rows = sorted_by(rows, PROFIT, limits)  # stable: each profit's lightest items come first
        profits, classes, _ = round_profits(rows, 1, limits)
        bounds = np.searchsorted(classes, np.arange(len(profits) + 1))
        pitches, resolution, loss = choose_pitches(
            profits, level.cap, level.most_items, Fraction(7 * allowance, 8 * self.unit), limits
        )
        copies = np.minimum(np.diff(bounds), level.most_items)
        plan = np.column_stack([bounds[:-1], copies, pitches, profits * resolution // pitches])
        plan = plan[np.argsort(pitches, kind="stable")]
        table = fill_table(
            self.originals(rows), plan, level.cap * resolution, task.capacity, task.unions
        )
        loss = loss * self.unit // resolution  # a loss of whole profits is a whole number
        staircase, thinning = thin(table, allowance - loss, limits)
        self.ledger.charge("pitches", loss)
        self.ledger.charge("thinning", thinning)
        task.stats.update(classes=len(profits), pitches=len(np.unique(pitches)))
        return staircase


def round_profits(items: Integers, unit: int, limits: Limits) -> tuple[Integers, Integers, int]:
    """For items sorted by profit: the distinct profits in units, each item's place among them,
    and the greatest remainder."""
    profits, classes = limits.empty(len(items)), limits.empty(len(items))
    count = remainder = 0
    for part in chunks(len(items), limits):
        rounded = items[part, PROFIT] // unit
        remainder = max(remainder, int((items[part, PROFIT] - rounded * unit).max()))
        is_new = np.diff(rounded, prepend=profits[count - 1] if count else -1) > 0
        classes[part] = np.cumsum(is_new) + (count - 1)
        fresh = rounded[is_new]
        profits[count : count + len(fresh)] = fresh
        count += len(fresh)
    return profits[:count], classes, remainder
