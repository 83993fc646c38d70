"""Every solver behind one signature. Each builds its model inside the timed call, on one thread."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import classical
import numpy as np
from families import Case

import knapfast


class Claim(NamedTuple):
    """What a solver returned."""

    items: Sequence[int]
    finished: bool  # it says that the items are within the gap
    upper_bound: int | None = None


class Groups(NamedTuple):
    """Exactly `picks` are taken from each run of `size` items."""

    size: int
    picks: int


def by_knapfast(method: str, case: Case, eps: float, seconds: float) -> Claim:
    solution = knapfast.solve(
        *case[1:], eps=eps, method=method, time_limit=seconds, memory_limit=2**31
    )
    return Claim(solution.items, solution.success, solution.upper_bound)


def by_branch_and_bound(case: Case, eps: float, seconds: float) -> Claim:
    """This solver takes no gap, so it finishes only by proving the optimum."""
    from ortools.algorithms.python.knapsack_solver import KnapsackSolver, SolverType

    solver = KnapsackSolver(SolverType.KNAPSACK_MULTIDIMENSION_BRANCH_AND_BOUND_SOLVER, "")
    solver.set_time_limit(seconds)
    solver.init(case.profits.tolist(), [case.weights.tolist()], [case.capacity])
    solver.solve()
    items = [k for k in range(len(case.profits)) if solver.best_solution_contains(k)]
    return Claim(items, solver.is_solution_optimal())


def by_cp_sat(case: Case, eps: float, seconds: float, groups: Groups | None = None) -> Claim:
    from ortools.sat.python import cp_model

    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    taken = [model.new_bool_var("") for _ in case.profits]
    model.add(cp_model.LinearExpr.weighted_sum(taken, case.weights.tolist()) <= case.capacity)
    if groups:
        for first in range(0, len(taken), groups.size):
            model.add(cp_model.LinearExpr.sum(taken[first : first + groups.size]) == groups.picks)
    model.maximize(cp_model.LinearExpr.weighted_sum(taken, case.profits.tolist()))
    solver.parameters.num_workers = 1
    solver.parameters.relative_gap_limit = eps
    solver.parameters.max_time_in_seconds = seconds
    status = solver.solve(model)
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Claim([], False)
    return Claim([k for k, x in enumerate(taken) if solver.value(x)], status == cp_model.OPTIMAL)


def by_highs(case: Case, eps: float, seconds: float, groups: Groups | None = None) -> Claim:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import eye, kron

    constraints = [LinearConstraint(case.weights[None, :], ub=case.capacity)]
    if groups:
        members = kron(eye(len(case.weights) // groups.size), np.ones((1, groups.size)), "csr")
        constraints.append(LinearConstraint(members, groups.picks, groups.picks))
    result = milp(
        -case.profits,
        integrality=np.ones(len(case.profits)),
        bounds=Bounds(0, 1),
        constraints=constraints,
        options={"mip_rel_gap": eps, "time_limit": seconds},
    )
    return Claim([] if result.x is None else np.flatnonzero(result.x > 0.5), result.status == 0)


def by_classical(case: Case, eps: float, seconds: float) -> Claim:
    """It has no clock; the harness ends it."""
    items = classical.approximate(case, eps)
    return Claim(items or [], items is not None)


SOLVERS: dict[str, Callable[[Case, float, float], Claim]] = {
    "knapfast": partial(by_knapfast, "auto"),
    "knapfast mao": partial(by_knapfast, "mao"),
    "OR-Tools B&B": by_branch_and_bound,
    "CP-SAT": by_cp_sat,
    "HiGHS": by_highs,
    "classical": by_classical,
}
