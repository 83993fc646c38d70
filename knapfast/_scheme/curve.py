"""The scheme for every capacity at once: one additive pass for each doubling of profit."""

from collections import Counter
from fractions import Fraction
from math import ceil

from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers
from knapfast._scheme._native import fix_items, relax
from knapfast._scheme.approximate import approximate
from knapfast._scheme.front import SchemeFront, Section, front_of
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.rows import (
    PROFIT,
    WEIGHT,
    chunks,
    count_up_to,
    efficient_first,
    fitting,
    greatest,
    joined,
)
from knapfast._scheme.task import PassTask
from knapfast.geometry._native import Unions

NEVER = 2**62  # more than any item's reduced cost


def curve_scheme(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, limits: Limits
) -> SchemeFront:
    """A front with profits[k] >= (1 - eps) * bounds[k]. Raises Halted on a limit.

    A pass under a cap loses at most eps * cap / 2, which proves its steps from cap / 2 up, and
    often far lower. The next pass takes the capacities below them, under half the cap or less.
    Each takes Õ(n + 1/eps²) time.
    """
    tolerance, unions, capacity = Fraction(eps), Unions(limits), max_capacity
    stats: Counter[str] = Counter()
    doublings: list[Section] = []
    items, top = useful_items(efficient_first(profits, weights, limits), capacity, limits)
    cap = top
    while True:
        ledger, since = Ledger(int(tolerance * cap / 2)), len(unions)
        staircase = approximate(items, PassTask(capacity, cap, ledger, unions, stats))
        least = ceil(ledger.spent * (1 - tolerance) / tolerance) if ledger.spent else 0
        unproven = count_up_to(staircase[:, PROFIT], least - 1)
        proven = joined([staircase[unproven:]], limits)
        unions.prune(since, proven)
        doublings.append(Section(proven, bounds_of(proven, ledger.spent, cap, limits)))
        if not unproven:
            return front_of(doublings[::-1], unions, stats)
        if len(proven):
            capacity = int(proven[0, WEIGHT]) - 1
        items, bound = useful_items(items, capacity, limits)
        cap = min(int(staircase[unproven - 1, PROFIT]) + ledger.spent, bound)
        limits.report(0, top, 1 - cap.bit_length() / top.bit_length())


def useful_items(items: Integers, capacity: int, limits: Limits) -> tuple[Integers, int]:
    """Of items sorted by efficiency, those that a best set within the capacity may hold; and the
    fractional bound.

    Greedy is within one item of that bound at every capacity, so no best set holds an item that
    lowers it by more. Weight only gets dearer as the capacity falls.
    """
    items = fitting(items, capacity, limits)
    prefix, bound = relax(items, capacity, limits)
    if prefix < len(items):
        gap = greatest(items[: prefix + 1, PROFIT], limits)
        items = fix_items(items, items[prefix], -gap, NEVER, limits)[1]
    return items, bound


def bounds_of(steps: Integers, loss: int, cap: int, limits: Limits) -> Integers:
    """Each step's profit plus the loss, but no more than the cap."""
    bounds = limits.empty(len(steps))
    for part in chunks(len(steps), limits):
        bounds[part] = (steps[part, PROFIT] + loss).clip(max=cap)
    return bounds
