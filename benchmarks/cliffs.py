"""Sweeps sizes and gaps over all families for cliffs: a coarser run that costs more than a finer.

`python benchmarks/cliffs.py` prints every time of a sweep, one row for each family and size.
"""

import argparse
import math
import time
from argparse import Namespace
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from families import ADVERSE, STANDARD, Case, generate
from tables import duration, table

import knapfast

GAPS = (0.1, 0.03, 0.01, 0.003)  # for curves; a solve gets a tenth of their squares
NOTICEABLE = 0.02  # seconds; a quicker run counts as this long in a ratio
OPTIONS = 4  # in each group of a choice curve
WIDE = {  # profits for weights that are spread evenly over forty doublings
    "wide, subset sum": lambda weights, _: weights,
    "wide, strongly correlated": lambda weights, _: weights + 10**5,
    "wide, ratios within 1%": lambda weights, rng: weights * rng.uniform(1, 1.01, len(weights)),
}


class Row(NamedTuple):
    """The seconds for one instance at each gap, the coarsest first."""

    name: str
    times: list[float]

    @property
    def cliff(self) -> float:
        """The greatest ratio of a time to that for a finer gap."""
        times = [max(seconds, NOTICEABLE) for seconds in self.times]
        pairs = [(a, b) for k, a in enumerate(times) for b in times[k + 1 :] if math.isfinite(b)]
        return max([1.0, *(coarse / fine for coarse, fine in pairs)])


def cases(sizes: Sequence[int], seed: int) -> Iterator[Case]:
    for count in sizes:
        for family in STANDARD | ADVERSE:
            yield generate(family, count, seed=seed)
        for family, profit_of in WIDE.items():
            rng = np.random.default_rng(seed)
            weights = (2 ** rng.uniform(1, 40, count)).astype(np.int64)
            profits = profit_of(weights, rng).astype(np.int64)
            yield Case(f"{family}, n={count}", profits, weights, int(weights.sum()) // 2)


def solve(case: Case, gap: float, limit: float) -> bool:
    return knapfast.solve(*case[1:], eps=gap**2 / 10, time_limit=limit).success


def profit_curve(case: Case, gap: float, limit: float) -> bool:
    knapfast.profit_curve(case.profits, case.weights, eps=gap, time_limit=limit)
    return True


def loss_curve(case: Case, gap: float, limit: float) -> bool:
    """The items as the options of groups, in each of which the best loses nothing."""
    count = len(case.profits) // OPTIONS * OPTIONS
    profits, weights = (column[:count].reshape(-1, OPTIONS) for column in case[1:3])
    losses = profits.max(1, keepdims=True) - profits
    knapfast.choice_curve(losses, weights, minimize=True, eps=gap, time_limit=limit)
    return True


Call = Callable[[Case, float, float], bool]
CALLS: dict[str, Call] = {
    "`solve`": solve, "`profit_curve`": profit_curve, "`choice_curve` of losses": loss_curve,
}  # fmt: skip


def seconds_for(call: Call, case: Case, gap: float, limit: float) -> float:
    """Infinite if a limit is met."""
    began = time.perf_counter()
    try:
        finished = call(case, gap, limit)
    except knapfast.LimitReached:
        finished = False
    return time.perf_counter() - began if finished else math.inf


def sweep(call: Call, options: Namespace, gaps: Sequence[float] = GAPS) -> Iterator[Row]:
    for case in cases(options.sizes, options.seed):
        yield Row(case.name, [seconds_for(call, case, gap, options.time_limit) for gap in gaps])


def cliffs(options: Namespace) -> Iterator[str]:
    """For each call, the slowest run of the sweep and the steepest cliff."""
    lines = []
    for name, call in CALLS.items():
        rows = list(sweep(call, options))
        slowest = max(rows, key=lambda row: max(row.times))
        steepest = max(rows, key=lambda row: row.cliff)
        cliff = f"{steepest.cliff:.1f}×: {steepest.name}" if steepest.cliff > 1 else "none"
        lines.append([name, f"{duration(max(slowest.times))}: {slowest.name}", cliff])
    yield table(["call", "slowest run", "steepest cliff"], lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--calls", nargs="+", choices=[call.__name__ for call in CALLS.values()])
    add("--sizes", type=int, nargs="+", default=[100, 1000, 10_000], help="numbers of items")
    add("--gaps", type=float, nargs="+", default=GAPS, help="the coarsest first")
    add("--time-limit", type=float, default=1, help="seconds for each run")
    add("--seed", type=int, default=0)
    options = parser.parse_args()
    for call in CALLS.values():
        if options.calls is None or call.__name__ in options.calls:
            rows = sweep(call, options, options.gaps)
            lines = ([row.name, *map(duration, row.times), f"{row.cliff:.1f}"] for row in rows)
            print(table([call.__name__, *map(str, options.gaps), "cliff"], lines))


if __name__ == "__main__":
    main()
