"""A curve within 1 - eps at every capacity, from one additive pass per doubling of profit."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Protocol

import numpy as np

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.rows import NAME, PROFIT, WEIGHT, chunks, column, count_up_to, joined
from knapfast._scheme.task import Task
from knapfast.geometry._unions import Unions, members, totals
from knapfast.geometry._unlimited import unlimited


class Source(Protocol):
    """A profit function that is approximated under ever smaller capacities."""

    def restrict(self, capacity: int) -> int:
        """Forget what is heavier than the capacity, and return a bound on the profit there."""

    def approximate(self, task: Task) -> Integers:
        """A staircase within `task.ledger.spent` of the function."""


@dataclass(frozen=True, eq=False)
class SchemeFront:
    """A Front whose steps name their item sets in a frozen Unions."""

    weights: Integers
    profits: Integers
    bounds: Integers
    names: Integers
    links: Integers
    stats: dict[str, int]

    def items(self, step: int) -> Integers:
        """The indices of a step's items."""
        with unlimited() as limits:
            return members(self.links, int(self.names[step]), limits)

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of the values of its items."""
        with unlimited() as limits:
            return totals(self.links, self.names, np.ascontiguousarray(values, np.int64), limits)


def sweep_doublings(source: Source, capacity: int, eps: float, limits: Limits) -> SchemeFront:
    """Approximate the source from the top scale down.

    A pass under a cap loses at most eps * cap / 2, which proves its steps from cap / 2 up, and
    often far lower. The next pass takes the capacities below them, under half the cap or less.
    """
    tolerance, unions = Fraction(eps), Unions(limits)
    stats: Counter[str] = Counter()
    scales: list[tuple[Integers, Integers]] = []
    cap = top = source.restrict(capacity)
    while True:
        ledger, since = Ledger(int(tolerance * cap / 2)), len(unions)
        staircase = source.approximate(Task(capacity, cap, ledger, unions, stats))
        least = ceil(ledger.spent * (1 - tolerance) / tolerance) if ledger.spent else 0
        unproven = count_up_to(staircase[:, PROFIT], least - 1)
        proven = joined([staircase[unproven:]], limits)
        unions.prune(since, proven)
        scales.append((proven, bounds_of(proven, ledger.spent, cap, limits)))
        if not unproven:
            break
        if len(proven):
            capacity = int(proven[0, WEIGHT]) - 1
        cap = min(int(staircase[unproven - 1, PROFIT]) + ledger.spent, source.restrict(capacity))
        limits.report(0, top, 1 - cap.bit_length() / top.bit_length())
    steps, bounds = stitch(scales[::-1], limits)
    weights, profits, names = (column(steps, index, limits) for index in (WEIGHT, PROFIT, NAME))
    return SchemeFront(weights, profits, bounds, names, unions.freeze(), dict(stats))


def bounds_of(steps: Integers, loss: int, cap: int, limits: Limits) -> Integers:
    """Each step's profit plus the loss, but no more than the cap."""
    bounds = limits.empty(len(steps))
    for part in chunks(len(steps), limits):
        bounds[part] = (steps[part, PROFIT] + loss).clip(max=cap)
    return bounds


def stitch(scales: list[tuple[Integers, Integers]], limits: Limits) -> tuple[Integers, Integers]:
    """Join the scales' steps and bounds, lightest first. A step that reaches the profit of the
    next scale's first steps replaces them and takes over their bound."""
    all_steps, all_bounds = [scales[0][0]], [scales[0][1]]
    for steps, bounds in scales[1:]:
        replaced = count_up_to(steps[:, PROFIT], int(all_steps[-1][-1, PROFIT]))
        if replaced:
            all_bounds[-1][-1] = bounds[replaced - 1]
        if replaced < len(steps):
            all_steps.append(steps[replaced:])
            all_bounds.append(bounds[replaced:])
    return joined(all_steps, limits), joined(all_bounds, limits)
