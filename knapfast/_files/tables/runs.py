"""Whether a row's numbers summarise a run of the rows before it."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

ROUNDING = 1e-12  # of sums in floating point
OTHER_STATISTICS: dict[str, Callable[[Any], Any]] = {
    "median": np.median,
    "minimum": np.min,
    "maximum": np.max,
    "count": len,
    "standard deviation": partial(np.std, ddof=1),
}


class Pair(NamedTuple):
    """A profit and a weight."""

    profit: float
    weight: float


class Runs:
    """The items met so far, in sections that end at a summary, a heading or a blank row."""

    def __init__(self) -> None:
        self.profit_sums, self.weight_sums = [0.0], [0.0]
        self.starts = [0]  # of the sections, as numbers of items

    def __len__(self) -> int:
        return len(self.profit_sums) - 1

    def extend(self, profits: list[float], weights: list[float]) -> None:
        """Add items."""
        self.profit_sums += accumulate(profits, initial=self.profit_sums.pop())
        self.weight_sums += accumulate(weights, initial=self.weight_sums.pop())

    def end_section(self) -> None:
        """Start a new section after the items so far."""
        if self.starts[-1] < len(self):
            self.starts.append(len(self))

    def summed(self, row: Pair, whole_sections: bool) -> int:
        """The length of the run that ends here and sums to a row exactly; 0 if there is none."""
        slack = ROUNDING * abs(self.weight_sums[-1])
        found = bisect_left(self.weight_sums, self.weight_sums[-1] - row.weight - slack)
        for start in (*self._natural_starts(), found):
            if start < len(self) and (not whole_sections or self._starts_section(start)):
                sums = self._sums(start)
                off = abs(sums.profit - row.profit) > ROUNDING * abs(self.profit_sums[-1])
                if not off and abs(sums.weight - row.weight) <= slack:
                    return len(self) - start
        return 0

    def columns_near(self, row: Pair, statistic: str, share: float) -> int:
        """In how many columns a row is nearly the statistic of its section, or of all the items."""
        rivals = self._statistics(statistic)
        return max((sum(map(_is_near, row, pair, (share, share))) for pair in rivals), default=0)

    def _statistics(self, statistic: str) -> Iterator[Pair]:
        for start in self._natural_starts():
            size, sums = len(self) - start, self._sums(start)
            if size < 2:
                continue
            if statistic in ("total", "average"):
                yield Pair(*(total / (size if statistic == "average" else 1) for total in sums))
            else:
                items = (np.diff(sums[start:]) for sums in (self.profit_sums, self.weight_sums))
                yield Pair(*map(float, map(OTHER_STATISTICS[statistic], items)))

    def _natural_starts(self) -> set[int]:
        """That of the table and of the last section, even if a summary has just ended it."""
        return {0, *[start for start in self.starts[-2:] if start < len(self)][-1:]}

    def _starts_section(self, start: int) -> bool:
        at = bisect_left(self.starts, start)
        return self.starts[at : at + 1] == [start]

    def _sums(self, start: int) -> Pair:
        return Pair(*(sums[-1] - sums[start] for sums in (self.profit_sums, self.weight_sums)))


def _is_near(value: float, expected: float, share: float) -> bool:
    """Whether a value is the expected one rounded to some decimals, or within a share of it."""
    if abs(value - expected) <= max(share, ROUNDING) * abs(expected):
        return True
    return abs(value - expected) <= 0.5 and any(round(expected, at) == value for at in range(12))
