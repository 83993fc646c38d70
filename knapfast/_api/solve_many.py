"""Many knapsacks in one call."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from knapfast._api.batch.instances import Settings, check_instances, check_workers
from knapfast._api.solution import Solution
from knapfast._model.results.endings import Status, warn_of_memory

if TYPE_CHECKING:
    from concurrent.futures import Executor


def solve_many(
    instances: Iterable[Any],
    *,
    workers: int | None = None,
    executor: "Executor | None" = None,
    **options: Any,
) -> list[Solution]:
    """Solve each instance as `solve` would, in parallel, and return the solutions in order.

    Args:
        instances: each is `(profits, weights, capacity)`, those and `counts`, a mapping of those
            names and perhaps `required`, or an `Instance`.
        workers: the number of threads; by default, of the processors available. With an
            `executor`, the number of its workers, which sets how many tasks it is given.
        executor: any `concurrent.futures` executor, to run chunks of the instances on.
        options: those of `solve`. Limits and `progress` apply to each instance by itself, and
            `counts` and `required` to those that have none of their own.

    An error names the first bad instance, as in "instances[7]: weights[2] is negative".
    """
    settings = Settings.checked(Solution, options)
    workers = check_workers(workers)
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise TypeError(f"executor must have a submit method, unlike {type(executor).__name__}")
    instances = check_instances(instances)
    if executor is None:
        from knapfast._api.batch.threads import Batch

        solutions: list[Solution] = Batch(instances, settings, workers).solve()
    else:
        from knapfast._api.batch.executors import solve_on_executor

        solutions = solve_on_executor(instances, settings, workers, executor)
    out_of_memory = Status.MEMORY_LIMIT
    starved = [k for k, solution in enumerate(solutions) if solution.status is out_of_memory]
    if starved and settings.memory_limit is None:
        where = f"on {len(starved)} of the instances, first on instances[{starved[0]}] "
        warn_of_memory(where, solutions[starved[0]].gap)
    return solutions
