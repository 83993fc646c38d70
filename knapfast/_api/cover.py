"""The cheapest way to meet a demand."""

from knapfast._api.solution import Selection
from knapfast._api.types import Numbers, Scalar
from knapfast._model.native import Call, covering
from knapfast._model.results.reports import Progress


def cover(
    costs: Numbers,
    weights: Numbers,
    demand: Scalar,
    *,
    counts: Scalar | Numbers | None = None,
    required: Scalar | Numbers | None = None,
    runners_up: int = 0,
    eps: float = 1e-4,
    time_limit: float | None = None,
    memory_limit: float | None = None,
    progress: Progress | None = None,
) -> Selection:
    """Choose items of the least total cost, to within eps, that weigh at least the demand.

    An item of negative cost is always taken. The other arguments are those of `solve`.
    Raises `Infeasible` if all the items together fall short.
    """
    call = Call(eps, "auto", time_limit, memory_limit, progress)
    return call.solve(
        Selection, covering(costs, weights, demand, counts, required), False, runners_up
    )
