"""A solve of any input: to the integer problem, and back to the caller's numbers.

Weights between two integers are first rounded down and profits up, so that the bound holds for the
caller's own numbers. The set found is then checked against the true weights. If it fails, and
dropping a little from it loses too much, the problem is solved again with weights rounded up.
"""

import math
from typing import Any

import numpy as np

from knapfast._api.options import Reporter
from knapfast._api.quantities import solve_quantities
from knapfast._api.solution import Record, copies_of, exact_gap
from knapfast._api.stock import fitting_copies, total_of
from knapfast._numbers import floats
from knapfast._numbers.columns import (
    FLOAT64,
    INT64,
    Column,
    Number,
    check_capacity,
    check_counts,
    check_items,
)
from knapfast._numbers.integers import expand_stats, solve_integers
from knapfast._numbers.scaling import (
    OVERSIZED,
    Problem,
    Scale,
    as_float,
    integer_problem,
    scale_weights,
)
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast._runtime.status import APPROXIMATE, OPTIMAL, status_of, within_eps

# The share of eps that goes to the search when profits were rounded. The rest covers the rounding.
SEARCH_SHARE = 63 / 64
# The most, as a share of the total, that rounding may hide when there are counts.
NOISE = 2**-32
# Adding more fractions than this would hold up a time limit.
MOST_EXACT_TERMS = 2**14


def solve_scaled(
    profits: Any,
    weights: Any,
    capacity: Any,
    counts: Any,
    eps: float,
    scheme_only: bool,
    limits: Limits,
    reporter: Reporter | None,
) -> Record:
    """The record of a `Solution`, for input that `solve_integers` does not take as it is."""
    profits, weights = check_items(profits, weights)
    capacity = check_capacity(capacity, "capacity")
    if counts is not None:
        counts = check_counts(counts, len(profits))
    elif profits.dtype is INT64 and weights.dtype is INT64:
        room = capacity if type(capacity) is int else int(min(capacity, OVERSIZED))
        return solve_integers(profits, weights, room, eps, scheme_only, limits)  # type: ignore[return-value]
    problem = integer_problem(profits, weights, capacity, counts, True)
    if reporter is not None:
        reporter.scale = problem.profit_scale
    search_eps = eps * SEARCH_SHARE if problem.profit_scale.rounded else eps
    record = _solve(problem, search_eps, scheme_only, limits, reporter)
    if problem.weight_scale.rounded:
        cautious = _cautious_problem(problem, record, weights, capacity)
        if cautious is not None:
            fitting = _lightened(record, cautious)
            if not within_eps(fitting[1], record[3], search_eps):
                retry = _solve(cautious, search_eps, scheme_only, limits, reporter)
                halted_short = retry[4] > APPROXIMATE and retry[1] < fitting[1]
                fitting = (*fitting[:3], *retry[3:]) if halted_short else retry
            record = _with_best_proof(fitting, record[3], search_eps, limits)
    return _in_callers_units(record, problem, profits, weights, capacity, eps)


def _solve(
    problem: Problem, eps: float, scheme_only: bool, limits: Limits, reporter: Reporter | None
) -> Record:
    if problem.copies is None:
        return solve_integers(problem[0], problem[1], problem[2], eps, scheme_only, limits)  # type: ignore[return-value]
    return solve_quantities(problem, eps, scheme_only, limits, reporter)


def _cautious_problem(
    problem: Problem, record: Record, weights: Column, capacity: Number
) -> Problem | None:
    """The problem with its weights rounded up; None if the record's set truly fits."""
    room, scale = problem.capacity, problem.weight_scale
    # Each copy's weight lost less than one unit.
    if problem.copies is None and record[2] + len(weights) <= room:
        return None
    x = copies_of(record[0]).astype(INT64)
    heavier = scale_weights(weights, capacity, problem.counts, True)[0]
    if total_of(heavier, x) <= room or _fits_exactly(weights, x, capacity, scale):
        return None
    # An item that only its rounding makes oversized still fits, alone.
    for weight in set(weights[heavier == room + 1].tolist()):
        if not scale.exceeds(weight, capacity):
            heavier[weights == weight] = room
    copies = None if problem.copies is None else fitting_copies(heavier, room, problem.copies)
    return problem._replace(weights=heavier, copies=copies)


def _lightened(record: Record, cautious: Problem) -> Record:
    """The record without its least profitable copies, as many as must go for it to fit."""
    profits, weights, room = cautious[:3]
    x = copies_of(record[0]).astype(INT64)
    excess = total_of(weights, x) - room
    chosen = np.flatnonzero((x > 0) & (weights > 0))
    for item in chosen[profits[chosen].argsort(kind="stable")]:
        if excess <= 0:
            break
        dropped = min(int(x[item]), -(-excess // int(weights[item])))
        x[item] -= dropped
        excess -= dropped * int(weights[item])
    return x, total_of(profits, x), total_of(weights, x), *record[3:]


def _fits_exactly(weights: Column, x: Integers, capacity: Number, scale: Scale) -> bool:
    """Whether these copies fit in exact arithmetic. False also if that is too slow to tell."""
    from fractions import Fraction

    items = np.flatnonzero(x)
    if capacity == math.inf or len(items) > MOST_EXACT_TERMS:
        return capacity == math.inf
    spare = Fraction(*scale.ratio(capacity))
    for weight, copies in zip(weights[items].tolist(), x[items].tolist(), strict=True):
        spare -= Fraction(*scale.ratio(weight)) * copies
        if spare.denominator.bit_length() > 2**13:
            return False
    return spare >= 0


def _with_best_proof(retry: Record, true_bound: int, eps: float, limits: Limits) -> Record:
    """The retry's set, under the first bound unless only its own proves the gap."""
    taken, profit, weight, _, status, stats = retry
    if status > APPROXIMATE or within_eps(profit, true_bound, eps):
        return taken, profit, weight, true_bound, status_of(profit, true_bound, eps, limits), stats
    return (*retry[:5], {**expand_stats(stats), "weights_rounded_up": True})


def _in_callers_units(
    record: Record, problem: Problem, profits: Column, weights: Column, capacity: Number, eps: float
) -> Record:
    taken, units, weight, bound_units, status, stats = record
    scale, weight_scale = problem.profit_scale, problem.weight_scale
    if weight_scale.rounded:
        # The set fits, so only the rounding of this sum could say otherwise.
        weight = min(_true_total(weights, taken), as_float(capacity))
    else:
        weight = weight_scale.value(weight)
    if not scale.rounded:
        proof = scale.value(bound_units), status, stats, exact_gap(units, bound_units)
        return taken, scale.value(units), weight, *proof, scale, weight_scale
    profit = bound = _true_total(profits, taken)
    gap = 0.0
    if problem.copies is not None and status <= APPROXIMATE:
        status = _status_of_many_copies(profit, scale.value(bound_units), status, eps)
    if status != OPTIMAL:
        bound = max(scale.value(bound_units), math.nextafter(profit, math.inf))
        gap = (bound - profit) / bound
        if status == APPROXIMATE and gap > eps:
            # eps is near the resolution, so the proof is about the rounded profits alone.
            gap = exact_gap(units, bound_units)
            bound = profit / (1 - gap)
    return taken, profit, weight, bound, status, stats, gap, scale, weight_scale


def _status_of_many_copies(profit: float, bound: float, status: int, eps: float) -> int:
    """Each copy's profit was rounded up, and very many copies make that more than noise."""
    if bound - profit <= NOISE * bound:
        return status
    gap = (bound - profit) / bound
    if gap > eps:
        raise ValueError(
            f"counts: so many copies fit that these profits prove only a gap of {gap:.2g}; "
            "raise eps, or round the profits to fewer digits"
        )
    return APPROXIMATE


def _true_total(column: Column, taken: Any) -> float:
    """The total of the caller's own values, as a float."""
    if column.dtype is FLOAT64:
        return floats.sum_taken(column, taken)
    x = copies_of(taken)
    items = np.flatnonzero(x)
    return math.fsum((column[items].astype(FLOAT64) * x[items]).tolist())
