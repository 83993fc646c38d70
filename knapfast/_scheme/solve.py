"""The scheme for one capacity: passes of growing precision, until the gap is proven."""

from collections import Counter
from fractions import Fraction

import numpy as np

from knapfast._runtime.native import Halted, Limits
from knapfast._runtime.results import Answer, Integers
from knapfast._scheme._native import fix_items, pack, relax
from knapfast._scheme.approximate import approximate
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.rows import (
    NAME,
    PROFIT,
    WEIGHT,
    efficient_first,
    fitting,
    joined,
    take,
    total,
)
from knapfast._scheme.task import PassTask
from knapfast.geometry._native import Unions, members

REFINEMENT = 4  # each pass has at most this fraction of the last one's allowance
SAMPLES = 64, 256  # items in the rehearsals; the last rehearsal has all
CORE_RADIUS = 16  # items on each side of the greedy break that the opening pass rearranges


def solve_scheme(
    profits: Integers, weights: Integers, capacity: int, eps: float, limits: Limits
) -> Answer:
    """A set worth at least 1 - eps of its upper bound, in time Õ(n + 1/eps²).

    If the run halts, this returns the best set so far with a valid bound, or raises Halted.
    """
    items = efficient_first(profits, weights, limits)
    search = Refinement(Remainder(items, capacity, [], 0, limits), eps)
    del items  # so that deciding them frees their memory
    try:
        search.rearrange_core()
        search.refine()
    except (Halted, KeyboardInterrupt, MemoryError) as error:
        limits.record(error)
    return Answer(*search.best, search.bound, dict(search.stats))


class Remainder:
    """The undecided items, most efficient first, once others have been taken or dropped."""

    def __init__(
        self, items: Integers, capacity: int, taken: list[Integers], profit: int, limits: Limits
    ) -> None:
        self.items, self.capacity = fitting(items, capacity, limits), capacity
        self.taken, self.profit, self.limits = taken, profit, limits
        self.prefix, self.cap = relax(self.items, capacity, limits)

    @property
    def bound(self) -> int:
        """A bound on the solutions that agree with the decisions."""
        return self.profit + self.cap

    def is_open(self, target: int) -> bool:
        """Whether not all the items fit, and they may beat the target."""
        return self.prefix < len(self.items) and self.bound > target

    def decide(self, taken: Integers, undecided: Integers) -> "Remainder":
        """Take some items that fit together, and drop all that are not left undecided."""
        return Remainder(
            undecided,
            self.capacity - total(taken[:, WEIGHT], self.limits),
            [*self.taken, taken[:, NAME]],
            self.profit + total(taken[:, PROFIT], self.limits),
            self.limits,
        )

    def above(self, target: int) -> "Remainder":
        """Decide the items on which all solutions worth more than the target agree."""
        slack = self.bound - target
        break_item = self.items[self.prefix]
        return self.decide(*fix_items(self.items, break_item, -slack, slack, self.limits))

    def sample(self, before: Integers, after: Integers) -> "Remainder":
        """Decide items as greedy does, but for a few at these distances from the break item on
        either side. This may lose any amount."""
        is_taken = self.limits.empty(self.prefix, "bool")
        is_taken[:] = True
        is_taken[self.prefix - 1 - before] = False
        free = np.append(self.prefix - 1 - before[::-1], self.prefix + after)
        taken = take(self.items, np.flatnonzero(is_taken), self.limits)
        return self.decide(taken, take(self.items, free, self.limits))

    def core(self) -> "Remainder":
        """The sample of the items next to the break item."""
        counts = self.prefix, len(self.items) - self.prefix
        return self.sample(*(np.arange(min(count, CORE_RADIUS)) for count in counts))

    def spread(self, size: int) -> "Remainder":
        """A sample of all efficiencies, which is densest near the break item."""
        before = distances(size // 4, self.prefix)
        return self.sample(before, distances(size - len(before), len(self.items) - self.prefix))


def distances(count: int, end: int) -> Integers:
    """Up to so many distinct numbers of range(end), whose gaps grow evenly."""
    ranks = np.arange(min(count, end))
    return ranks + (end - len(ranks)) * ranks**2 // count**2


class Refinement:
    """The best set found, and a bound on the optimum."""

    def __init__(self, rest: Remainder, eps: float) -> None:
        self.ratio, self.rest, self.limits = 1 - Fraction(eps), rest, rest.limits
        self.stats: Counter[str] = Counter()
        self.best, self.bound = pack(rest.items, rest.capacity, self.limits), rest.bound
        self.limits.report(self.profit, self.bound)

    @property
    def profit(self) -> int:
        """The best set's profit."""
        return self.best[1]

    @property
    def target(self) -> int:
        """The greatest optimum for which the best set is good enough."""
        return self.profit // self.ratio

    @property
    def done(self) -> bool:
        """Whether the bound proves the best set good enough."""
        return self.bound <= self.target

    def rearrange_core(self) -> None:
        """Look for a better set among the few items around the greedy break."""
        if not self.done and len(self.rest.items) > 2 * CORE_RADIUS:
            allowance = max((self.bound - self.profit) // 2, self.target - self.profit)
            self.improve(self.rest.core(), allowance)

    def refine(self) -> None:
        """Improve the set and the bound until they are within the ratio.

        Only an optimum above the target matters, and `rest` always holds such an optimum. A pass
        that loses at most target - profit is the last. Coarser passes come first, and then
        rehearsals. They cost a fraction of it and lose far less than they may, so they often make
        it needless.
        """
        allowance, rehearsals = self.bound - self.profit, [*SAMPLES, None]
        while not self.done:
            target, needed = self.target, self.target - self.profit
            self.rest = rest = self.rest.above(target)
            allowance = min(allowance, self.bound - self.profit) // REFINEMENT
            if allowance < 2 * REFINEMENT * needed:
                allowance = needed
                if rehearsals and rest.is_open(target) and len(rest.items) > SAMPLES[-1]:
                    allowance = REFINEMENT * needed
                    if size := rehearsals.pop(0):
                        self.improve(rest.spread(size), allowance)
                        continue
            self.bound = min(self.bound, max(target, self.improve(rest, allowance)))
            self.limits.report(self.profit, self.bound)

    def improve(self, rest: Remainder, allowance: int) -> int:
        """Run one pass. Returns a bound on those of its solutions that are above the target."""
        limits = self.limits
        if rest.prefix == len(rest.items):
            self.offer(rest, rest.items[:, NAME], rest.cap)
        if rest.bound <= self.target:
            return rest.bound
        weight, profit, _ = map(int, rest.items[rest.prefix])
        focus = profit, weight, rest.bound - self.target
        task = PassTask(
            rest.capacity, rest.cap, Ledger(allowance), Unions(limits), self.stats, focus
        )
        staircase = approximate(rest.items, task)
        if not len(staircase):
            return 0
        _, profit, name = map(int, staircase[-1])
        self.offer(rest, members(task.unions.freeze(), name, limits), profit)
        return min(rest.bound, rest.profit + profit + task.ledger.spent)

    def offer(self, rest: Remainder, names: Integers, profit: int) -> None:
        """Keep a solution of the remainder if it beats the best."""
        if rest.profit + profit > self.profit:
            self.best = joined([*rest.taken, names], self.limits), rest.profit + profit
            self.limits.report(self.profit, self.bound)
