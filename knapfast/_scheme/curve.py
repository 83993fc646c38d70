"""The scheme for every capacity at once."""

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Front, Integers
from knapfast._scheme.approximate import approximate
from knapfast._scheme.doublings import sweep_doublings
from knapfast._scheme.greedy import fix_items, relax
from knapfast._scheme.rows import PROFIT, efficient_first, fitting, greatest
from knapfast._scheme.task import Task

NEVER = 2**62  # more than any item's gain


def curve_scheme(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, limits: Limits
) -> Front:
    """A front with profits[k] >= (1 - eps) * bounds[k], in time Õ(n + 1/eps²) for each doubling
    of profit. Raises Halted on a limit."""
    items = efficient_first(profits, weights, limits)
    return sweep_doublings(ItemSource(items, limits), max_capacity, eps, limits)


class ItemSource:
    """The profit function of items sorted by efficiency."""

    def __init__(self, items: Integers, limits: Limits) -> None:
        self.items, self.limits = items, limits

    def restrict(self, capacity: int) -> int:
        """Drop the items that no best set within the capacity holds; return the fractional bound.

        Greedy is within one item of that bound at every capacity, so no best set holds an item
        that lowers it by more. Weight only gets dearer as the capacity falls.
        """
        self.items = fitting(self.items, capacity, self.limits)
        prefix, bound = relax(self.items, capacity, self.limits)
        if prefix < len(self.items):
            gap = greatest(self.items[: prefix + 1, PROFIT], self.limits)
            self.items = fix_items(self.items, self.items[prefix], -gap, NEVER, self.limits)[1]
        return bound

    def approximate(self, task: Task) -> Integers:
        """One pass of the scheme."""
        return approximate(self.items, task)
