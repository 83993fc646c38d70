"""What a progress callback is told."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias


class Report(NamedTuple):
    """The state of a run. The last two fields are infinite until they are known."""

    elapsed: float
    fraction: float | None
    profit: int | float
    upper_bound: int | float

    @property
    def value(self) -> int | float:
        """The best value so far, in the caller's sense: for `cover`, a cost."""
        return self.profit

    @property
    def bound(self) -> int | float:
        """The bound so far, in the caller's sense: when minimising, a lower one."""
        return self.upper_bound


Report.__module__ = "knapfast"
Progress: TypeAlias = Callable[[Report], object]
