"""The results of solves."""

from typing import Any

from knapfast._model.native import Result
from knapfast._runtime.results import Integers


class Solution(Result):
    """The chosen items and what is proven about them. Immutable and picklable."""

    __slots__ = ()
    __module__ = "knapfast"

    @property
    def profit(self) -> int | float:
        """Total profit of the chosen items."""
        return self._value

    @property
    def upper_bound(self) -> int | float:
        """No feasible set is worth more than this."""
        return self._bound

    def __repr__(self) -> str:
        return (
            f"<Solution {self.status}: {len(self.items)} items, profit {self.profit}, "
            f"weight {self.weight}, gap {self.gap:.2g}>"
        )


class Selection(Result):
    """What `choose` or `cover` took, and what is proven about it. Immutable and picklable."""

    __slots__ = ()
    __module__ = "knapfast"

    @property
    def value(self) -> int | float:
        """Total value of what was taken; for `cover`, its cost."""
        return self._value

    @property
    def bound(self) -> int | float:
        """Nothing feasible is better than this."""
        return self._bound

    @property
    def choices(self) -> Integers:
        """For each group, the position within it of the option taken, or -1."""
        positions = self._positions()
        if positions is None:
            raise ValueError("choices needs groups of at most one pick each; use items or x")
        return positions

    @property
    def labels(self) -> list[Any]:
        """The groups' labels, in the order of `choices`."""
        labels = self._labels()
        if labels is None:
            raise ValueError("a cover has no groups, and so no labels")
        return list(labels.tolist() if hasattr(labels, "tolist") else labels)

    def __repr__(self) -> str:
        return (
            f"<Selection {self.status}: {len(self.items)} items, value {self.value}, "
            f"weight {self.weight}, gap {self.gap:.2g}>"
        )
