"""One knapsack, one capacity."""

from knapfast._api.solution import Solution
from knapfast._api.types import Numbers, Scalar
from knapfast._model.native import Call, packing
from knapfast._model.results.reports import Progress


def solve(
    profits: Numbers,
    weights: Numbers,
    capacity: Scalar,
    *,
    eps: float = 1e-4,
    counts: Scalar | Numbers | None = None,
    required: Scalar | Numbers | None = None,
    lightest: bool = False,
    runners_up: int = 0,
    method: str = "auto",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Solution:
    """Choose items of the greatest total profit, to within 1 - eps, that fit the capacity.

    Args:
        profits, weights: one-dimensional sequences of integers, floats, Decimals or Fractions.
        capacity: the most that the chosen items may weigh; it may be `math.inf`.
        eps: the permitted gap, in [0, 1). 0 asks for the optimum.
        counts: the copies available, of each item or of all alike; `math.inf` for unbounded.
        required: the copies that must be taken, of each item or of all alike; True is 1.
        lightest: whether to take the lightest set, to within eps, of those worth as much.
        runners_up: how many of the next best sets to list in the result's `runners_up`.
        method: "auto", or "mao" for Mao's scheme alone, which needs eps > 0.
        time_limit: in seconds.
        memory_limit: in bytes of working memory, 2 GiB by default.
        progress: called at most ten times a second with a report of `elapsed`, `fraction`,
            `profit` and `upper_bound`. A true return value stops the run.

    A run that meets a limit still returns a feasible set and a valid bound; see `success`.
    Raises `Infeasible` if the required items do not fit.
    """
    call = Call(eps, method, time_limit, memory_limit, progress)
    model = packing(profits, weights, capacity, counts, "capacity", required)
    return call.solve(Solution, model, lightest, runners_up)
