"""What a progress callback is told."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias


class Report(NamedTuple):
    """The state of a run. The last two fields are infinite until they are known."""

    elapsed: float
    fraction: float | None
    profit: Any
    upper_bound: Any

    @property
    def value(self) -> Any:
        """The best value so far, in the caller's sense: for `cover`, a cost."""
        return self.profit

    @property
    def bound(self) -> Any:
        """The bound so far, in the caller's sense: when minimising, a lower one."""
        return self.upper_bound


Progress: TypeAlias = Callable[[Report], object]
