"""One knapsack, one capacity."""

import warnings
from collections.abc import Callable
from typing import Any

from knapfast._api.options import Report, Reporter, check_options, make_limits
from knapfast._api.scaled import solve_scaled
from knapfast._api.solution import Record, Solution, Status
from knapfast._numbers.integers import solve_integers


def solve(
    profits: Any,
    weights: Any,
    capacity: Any,
    *,
    eps: float = 1e-4,
    counts: Any = None,
    method: str = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    progress: Callable[[Report], object] | None = None,
) -> Solution:
    """Choose items of the greatest total profit, to within 1 - eps, that fit the capacity.

    Args:
        profits, weights: one-dimensional sequences of integers, floats, Decimals or Fractions.
        capacity: the most that the chosen items may weigh; it may be `math.inf`.
        eps: the permitted gap, in [0, 1). 0 asks for the optimum.
        counts: the copies available, of each item or of all alike; `math.inf` for unbounded.
        method: "auto", or "mao" for Mao's scheme alone, which needs eps > 0.
        time_limit: in seconds.
        memory_limit: in bytes of working memory, 2 GiB by default.
        progress: called at most ten times a second with a report of `elapsed`, `fraction`,
            `profit` and `upper_bound`. A true return value stops the run.

    A run that meets a limit still returns a feasible set and a valid bound; see `success`.
    """
    eps = check_options(eps, method)
    reporter = None if progress is None else Reporter(progress)
    limits = make_limits(time_limit, memory_limit, reporter)
    scheme_only = method == "mao"
    record: Record | None = None
    if counts is None:
        record = solve_integers(profits, weights, capacity, eps, scheme_only, limits)
    if record is None:
        record = solve_scaled(
            profits, weights, capacity, counts, eps, scheme_only, limits, reporter
        )
    solution = Solution(record)
    if limits.error is not None:
        error, limits.error = limits.error, None
        if isinstance(error, KeyboardInterrupt):
            error._solution = solution  # type: ignore[attr-defined]
        raise error
    if record[4] > 1 and memory_limit is None and solution.status is Status.MEMORY_LIMIT:
        warnings.warn(
            f"knapfast ran out of memory at a gap of {solution.gap:.2g}; "
            "raise memory_limit (2 GiB by default) or eps",
            RuntimeWarning,
            stacklevel=2,
        )
    return solution
