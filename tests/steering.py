"""Runs the default solver on an integer problem with chosen steps, through its private switches."""

from knapfast import Solution
from knapfast._model.native import solve_integers
from knapfast._runtime.native import Limits
from knapfast._search.steps import STEP_NAMES


class Steered(Solution):
    """Its `least_bound` is the least of all that were returned or that progress could be told."""

    __setattr__ = object.__setattr__


def steered(profits, weights, capacity, eps=0.0, *, only=None, limits=None, **switches):
    """Solve with only the named steps (and the scheme behind them, if eps > 0).

    The switches are `skip`, `budget`, `kernel` and `scheme_only`, and the problem's `offset`,
    `copies`, `groups` (int64 rows of begin, end, least, most) and `total_picks`. Totals leave out
    the offset.
    """
    if only is not None:
        switches["skip"] = [name for name in STEP_NAMES if name not in (*only, "scheme")]
    limits = limits or Limits()
    solution = solve_integers(Steered, profits, weights, capacity, eps, limits, **switches)
    solution.least_bound = min(limits.reported[1], solution.upper_bound)
    return solution


def steps_of(solution):
    return solution.stats["steps"]
