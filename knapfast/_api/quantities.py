"""The bounded and unbounded problems, solved as a 0-1 problem on bundles of copies.

**Few copies are in doubt.** Let g be the greedy solution, which takes copies by efficiency until
one does not fit, and W the greatest weight. Some optimal x differs from g in fewer than 2W copies.
Take the optimal x nearest to g. If it drops no copy of g, it adds fewer than W. Otherwise both
leave less than W spare, so the copies added and dropped can be ordered with their running
difference in weight always in (-W, W]. With 2W or more of them a difference repeats, and the copies
between weigh the same on both sides. Those dropped are at least as efficient as those added, so
undoing them gives an optimum nearer to g, which cannot be.
"""

import math
from typing import Any

import numpy as np

from knapfast._api import stock
from knapfast._api.bundles import Bundles
from knapfast._api.options import Reporter
from knapfast._api.solution import Record
from knapfast._api.stock import total_of
from knapfast._numbers.columns import LIMIT
from knapfast._numbers.integers import solve_integers
from knapfast._numbers.scaling import Problem, too_large
from knapfast._runtime.limits import Halted, Limits
from knapfast._runtime.results import Answer, Integers
from knapfast._runtime.status import status_of, within_eps


def solve_quantities(
    problem: Problem, eps: float, scheme_only: bool, limits: Limits, reporter: Reporter | None
) -> Record:
    """Like `solve_integers`, for a problem with copies. An `Answer` here holds x as its items."""
    profits, weights, capacity, copies = problem[:4]
    assert copies is not None
    best = None
    try:
        x, part = stock.greedy(profits, weights, copies, capacity, limits)
        profit = total_of(profits, x)
        best = Answer(x, profit, _check_profit(profit + part), {})
        if part and (scheme_only or not within_eps(profit, profit + part, eps)):
            best = _search(problem, copies, best, eps, scheme_only, limits, reporter)
    except Halted:
        best = best or _unsearched(problem, copies)
    x, profit, bound, stats = best
    return x, profit, total_of(weights, x), bound, status_of(profit, bound, eps, limits), stats


def _unsearched(problem: Problem, copies: Integers) -> Answer:
    """The weightless copies, under the bound of all the copies."""
    x = np.where(problem.weights == 0, copies, 0)
    bound = total_of(problem.profits, copies)
    if bound == LIMIT:
        bound = int(problem.profits.astype(object) @ copies)
    return Answer(x, _check_profit(total_of(problem.profits, x)), bound, {})


def _search(
    problem: Problem,
    copies: Integers,
    greedy: Answer,
    eps: float,
    scheme_only: bool,
    limits: Limits,
    reporter: Reporter | None,
) -> Answer:
    """A solution and a bound that are no worse than the greedy ones."""
    profits, weights, capacity = problem[:3]
    x, room, doubtful = stock.near_greedy(weights, copies, greedy.items, capacity)
    _check_profit(total_of(profits, doubtful))
    bundles, offset = Bundles.split(doubtful, limits), total_of(profits, x)
    if reporter is not None:
        reporter.offset = offset
    columns = bundles.values(profits), bundles.values(weights)
    eps = _widened(eps, offset, greedy.upper_bound)
    record = solve_integers(*columns, room, eps, scheme_only, limits)
    assert record is not None
    marks, profit, _, upper_bound = record[:4]
    stats: Any = record[5]
    bound = min(greedy.upper_bound, offset + upper_bound)
    if offset + profit < greedy.profit:
        return Answer(greedy.items, greedy.profit, bound, stats)
    bundles.add_to(x, np.frombuffer(marks, np.uint8).nonzero()[0])
    return Answer(x, offset + profit, bound, stats)


def _widened(eps: float, offset: int, bound: int) -> float:
    """The gap allowed on what is left when profit `offset` is fixed, of at most `bound` in all.

    With U = bound - offset, a set within this gap of a bound B <= U falls short of it by at most
    eps * (1 + offset / U) * B <= eps * (B + offset).
    """
    top, bottom = eps.as_integer_ratio()
    widened = math.nextafter(top * bound / (bottom * (bound - offset)), 0)
    return max(eps, min(widened, 0.5))


def _check_profit(total: int) -> int:
    if total >= LIMIT:
        raise too_large("the total profit of the usable copies")
    return total
