"""Runs the default solver on an integer problem with chosen steps, through its private switches."""

import numpy as np

from knapfast import Solution
from knapfast._numbers.integers import solve_integers
from knapfast._runtime.limits import Limits
from knapfast._search.steps import STEP_NAMES


def steered(profits, weights, capacity, eps=0.0, *, only=None, limits=None, **switches):
    """Solve with only the named steps (and the scheme behind them, if eps > 0).

    The switches are `skip`, `budget`, `kernel` and `scheme_only`, and the problem's `offset`,
    `copies` and `groups` (int64 rows of begin, end, least, most). Totals leave out the offset.
    """
    if only is not None:
        switches["skip"] = [name for name in STEP_NAMES if name not in only]
    scheme_only = switches.pop("scheme_only", False)
    limits = limits or Limits()
    record = solve_integers(profits, weights, capacity, eps, scheme_only, limits, **switches)
    if "copies" in switches:
        record = np.frombuffer(record[0], np.int64), *record[1:]
    return Solution(record)


def steps_of(solution):
    return solution.stats["steps"]
