"""Times solvers, each in a process that can be ended, and checks every answer."""

import math
import multiprocessing
import os
import time
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from multiprocessing.connection import Connection
from typing import NamedTuple, TypeVar

import numpy as np
from families import Case, generate
from solvers import SOLVERS, Claim

T = TypeVar("T")
REPEAT_SECONDS = 0.02
GRACE_SECONDS = 0.2


class Outcome(NamedTuple):
    """A checked run. `seconds` is infinite unless it finished in time and was right."""

    seconds: float
    wrong: bool


def best_time(call: Callable[[], T], repeat: float = REPEAT_SECONDS) -> tuple[T, float]:
    """The result, and the least time of the calls that fit in `repeat` seconds (at least one)."""
    times: list[float] = []
    while not times or sum(times) < repeat:
        began = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - began)
    return result, min(times)


def serve(solver: str, pipe: Connection) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # some solvers chatter
    SOLVERS[solver](generate("uncorrelated", 5), 0.1, 10)  # loads or compiles it
    pipe.send(None)
    while True:
        task = pipe.recv()
        pipe.send(best_time(lambda task=task: SOLVERS[solver](*task)))


class Worker:
    """One solver's process, started again whenever it overruns or dies."""

    def __init__(self, solver: str) -> None:
        self.solver = solver
        self.start()

    def start(self) -> None:
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["knapfast", "matplotlib.figure", "openpyxl"])
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=serve, args=(self.solver, far_end), daemon=True)
        self.process.start()
        far_end.close()
        self.pipe.recv()

    def run(self, case: Case, eps: float, limit: float) -> tuple[Claim, float]:
        self.pipe.send((case, eps, limit))
        try:
            if self.pipe.poll(limit + GRACE_SECONDS):
                return self.pipe.recv()
        except EOFError:
            pass
        self.process.kill()
        self.start()
        return Claim([], False), math.inf


def profit_of(claim: Claim, case: Case) -> int | None:
    """The items' profit, or None if they are not a feasible set."""
    items = np.asarray(claim.items, np.intp)
    feasible = len(set(items)) == len(items) and sum(case.weights[items].tolist()) <= case.capacity
    return sum(case.profits[items].tolist()) if feasible else None


def judge(
    runs: Sequence[tuple[Claim, float]], case: Case, eps: float, limit: float
) -> list[Outcome]:
    """Check each claim against the best feasible set that any solver found."""
    profits = [profit_of(claim, case) for claim, _ in runs]
    best = max(profit or 0 for profit in profits)
    outcomes = []
    for (claim, seconds), profit in zip(runs, profits, strict=True):
        bound = best if claim.upper_bound is None else claim.upper_bound
        wrong = profit is None or bound < best
        wrong = wrong or (claim.finished and profit < (1 - Fraction(eps)) * bound)
        good = claim.finished and not wrong and seconds <= limit
        outcomes.append(Outcome(seconds if good else math.inf, wrong))
    return outcomes


def knapfast_seconds(
    case: Case, eps: float, limit: float, optimum: int | None = None, solver: str = "knapfast"
) -> float:
    """The time of a checked run of knapfast in this process; infinite if unfinished."""
    claim, seconds = best_time(lambda: SOLVERS[solver](case, eps, limit))
    (outcome,) = judge([(claim, seconds)], case, eps, limit)
    if outcome.wrong:
        raise SystemExit(f"{solver} is wrong on {case.name} at eps={eps}")
    profit, bound = profit_of(claim, case), claim.upper_bound
    if optimum is not None and not profit <= optimum <= bound:
        raise SystemExit(f"{case.name}: the optimum {optimum} is not between {profit} and {bound}")
    return outcome.seconds


def race(
    solvers: Sequence[str], cases: Iterable[Case], eps: float, limit: float
) -> dict[str, list[Outcome]]:
    """Each solver's outcome on each case. One solver runs at a time."""
    workers = [Worker(solver) for solver in solvers]
    results: dict[str, list[Outcome]] = {solver: [] for solver in solvers}
    for case in cases:
        outcomes = judge([worker.run(case, eps, limit) for worker in workers], case, eps, limit)
        for solver, outcome in zip(solvers, outcomes, strict=True):
            if outcome.wrong and solver.startswith("knapfast"):
                raise SystemExit(f"{solver} is wrong on {case.name} at eps={eps}")
            results[solver].append(outcome)
    for worker in workers:
        worker.process.kill()
    return results
