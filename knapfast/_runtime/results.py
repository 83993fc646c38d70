"""What the engines return, in the integer problem's units.

An engine's items are *usable*: every profit is positive, every weight is between 1 and the
capacity, and the total profit and the capacity are under 2**62. The total weight may not be.
"""

from typing import Any, NamedTuple, Protocol, TypeAlias

import numpy as np

Integers: TypeAlias = "np.ndarray[Any, np.dtype[np.int64]]"


class Answer(NamedTuple):
    """A feasible set for one capacity, and a bound on every feasible set."""

    items: Integers
    profit: int
    upper_bound: int
    stats: dict[str, Any]


class Front(Protocol):
    """A profit curve as steps, each the weight and profit of an item set. Picklable.

    The first step is (0, 0) and both coordinates rise strictly. No set lighter than step k + 1
    (for the last step: no set within the curve's capacity) is worth more than `bounds[k]`.
    """

    @property
    def weights(self) -> Integers: ...

    @property
    def profits(self) -> Integers: ...

    @property
    def bounds(self) -> Integers: ...

    def items(self, step: int) -> Integers:
        """The indices of a step's items, in any order."""

    def totals(self, values: Integers) -> Integers:
        """For every step, the sum of `values` over its items, in time linear in the front's size.

        `values` is indexed like the items and may be longer. No step's sum may overflow.
        """
