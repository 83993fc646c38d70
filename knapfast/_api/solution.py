"""The result of a solve."""

from enum import StrEnum
from typing import Any, TypeAlias

import numpy as np

from knapfast._numbers.integers import expand_stats
from knapfast._runtime.results import Integers
from knapfast._runtime.status import APPROXIMATE, STATUS_NAMES


class Status(StrEnum):
    """How a solve ended. Each member equals its string."""

    OPTIMAL = "optimal"
    APPROXIMATE = "approximate"
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    STOPPED = "stopped"


STATUSES = tuple(Status(name) for name in STATUS_NAMES)

# Copies as bytes or int64, profit, weight, upper bound, index into STATUSES and packed stats.
# After scaling there follow the gap and the scales of the profits and the weights.
Record: TypeAlias = tuple[Any, ...]


def copies_of(taken: Any) -> "np.ndarray[Any, Any]":
    """A record's copies as an array."""
    return np.frombuffer(taken, np.uint8) if isinstance(taken, bytes) else taken


def exact_gap(profit: int, bound: int) -> float:
    """The float nearest to the gap, so at most eps if the gap is."""
    return (bound - profit) / bound if bound else 0.0


class Solution:
    """The chosen items and what is proven about them. Immutable and picklable."""

    # One slot, holding the native solver's result as it is, keeps small solves cheap.
    __slots__ = ("_record",)
    __module__ = "knapfast"

    def __init__(self, _record: Record, /) -> None:
        self._record = _record

    @property
    def items(self) -> Integers:
        """Indices of the chosen items, ascending."""
        return copies_of(self._record[0]).nonzero()[0].astype(np.int64, copy=False)

    @property
    def x(self) -> Integers:
        """Copies taken of every item."""
        return copies_of(self._record[0]).astype(np.int64)

    @property
    def profit(self) -> Any:
        """Total profit of the chosen items."""
        return self._record[1]

    @property
    def weight(self) -> Any:
        """Total weight of the chosen items."""
        return self._record[2]

    @property
    def upper_bound(self) -> Any:
        """No feasible set is worth more than this."""
        return self._record[3]

    @property
    def gap(self) -> float:
        """1 - profit / upper_bound, or 0 when both are 0."""
        record = self._record
        return float(record[6]) if len(record) > 6 else exact_gap(record[1], record[3])

    @property
    def status(self) -> Status:
        """How the solve ended."""
        return STATUSES[int(self._record[4])]

    @property
    def success(self) -> bool:
        """Whether the gap is within eps."""
        return bool(self._record[4] <= APPROXIMATE)

    @property
    def stats(self) -> dict[str, Any]:
        """Which steps ran and their work, for diagnosis. The contents may change."""
        stats = dict(expand_stats(self._record[5]))
        for name, scale in zip(("profit", "weight"), self._record[7:], strict=False):
            if scale.rounded:
                stats[f"{name}_resolution"] = scale.value(1)
        return stats

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self._record,)

    def __repr__(self) -> str:
        return (
            f"<Solution {self.status}: {len(self.items)} items, profit {self.profit}, "
            f"weight {self.weight}, gap {self.gap:.2g}>"
        )
