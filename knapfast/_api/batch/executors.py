"""Shares a batch among the workers of a `concurrent.futures` executor."""

from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import Any

from knapfast._api.batch.instances import Settings
from knapfast._api.batch.threads import Batch

# Several tasks for each worker even out instances of unequal difficulty.
TASKS_PER_WORKER = 4
LARGEST_TASK = 4096
QUIET_TIME = 1.0  # seconds


class Chunk:
    """A chunk for an executor. It is opaque, since Dask would search lists and tuples for keys."""

    def __init__(self, instances: list[Any], settings: Settings, offset: int) -> None:
        self.instances, self.settings, self.offset = instances, settings, offset


def solve_task(task: Chunk) -> list[Any] | Exception:
    """What an executor's worker runs. Bad input is returned, as a worker may log what is raised."""
    try:
        return Batch(task.instances, task.settings, 1).solve(task.offset)
    except (TypeError, ValueError) as error:
        return error


def solve_on_executor(
    instances: list[Any], settings: Settings, workers: int, executor: Executor
) -> list[Any]:
    """Solve in chunks. After an error or Ctrl-C, those that have not begun are cancelled."""
    size = max(1, min(len(instances) // (TASKS_PER_WORKER * workers), LARGEST_TASK))
    futures, solutions = [], []
    try:
        for first in range(0, len(instances), size):
            task = Chunk(instances[first : first + size], settings, first)
            futures.append(executor.submit(solve_task, task))
        for future in futures:
            solved = future.result()
            if isinstance(solved, Exception):
                raise solved
            solutions += solved
    except BaseException as error:
        if isinstance(error, Exception) and type(executor).__module__.startswith("distributed."):
            let_finish(futures)
        for future in futures:
            future.cancel()
        raise
    return solutions


def let_finish(futures: list[Future[Any]]) -> None:
    """Wait for as long as tasks keep finishing.

    Dask logs a traceback if a task is cancelled while its result is on the way.
    """
    pending = set(futures)
    while pending:
        done, pending = wait(pending, QUIET_TIME, FIRST_COMPLETED)
        if not done:
            return
