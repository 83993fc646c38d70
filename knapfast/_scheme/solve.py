"""The scheme for one capacity: passes of growing precision, until the gap is proven."""

from collections import Counter
from fractions import Fraction

from knapfast._runtime.limits import Halted, Limits
from knapfast._runtime.results import Answer, Integers
from knapfast._scheme.approximate import approximate
from knapfast._scheme.greedy import fix_items, pack, relax
from knapfast._scheme.ledger import Ledger
from knapfast._scheme.rows import NAME, PROFIT, WEIGHT, efficient_first, fitting, joined, total
from knapfast._scheme.task import Task
from knapfast.geometry._unions import Unions, members

REFINEMENT = 4  # each pass has at most this fraction of the last one's allowance
CORE_RADIUS = 16  # items on each side of the greedy break that the opening pass rearranges


def solve_scheme(
    profits: Integers, weights: Integers, capacity: int, eps: float, limits: Limits
) -> Answer:
    """A set worth at least 1 - eps of its upper bound, in time Õ(n + 1/eps²).

    If the run halts, this returns the best set so far with a valid bound, or raises Halted.
    """
    items = efficient_first(profits, weights, limits)
    search = Search(Remainder(items, capacity, [], 0, limits), eps)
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
        pivot = self.items[self.prefix]
        return self.decide(*fix_items(self.items, pivot, -slack, slack, self.limits))

    def core(self) -> "Remainder":
        """Decide all but a few items as greedy does. This may lose any amount."""
        begin = max(self.prefix - CORE_RADIUS, 0)
        return self.decide(self.items[:begin], self.items[begin : self.prefix + CORE_RADIUS])


class Search:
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
        that loses at most target - profit is the last. Coarser passes come first: they cost a
        fraction of it, and a better set lets it decide more items, or makes it needless.
        """
        allowance = self.bound - self.profit
        while not self.done:
            target, needed = self.target, self.target - self.profit
            self.rest = self.rest.above(target)
            allowance = min(allowance, self.bound - self.profit) // REFINEMENT
            allowance = needed if allowance < 2 * needed else allowance
            self.bound = min(self.bound, max(target, self.improve(self.rest, allowance)))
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
        task = Task(rest.capacity, rest.cap, Ledger(allowance), Unions(limits), self.stats, focus)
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
