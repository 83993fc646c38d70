"""Shares a batch among the workers of a `concurrent.futures` executor."""

from concurrent.futures import Executor
from typing import Any

from knapfast._batch.instances import Settings
from knapfast._batch.threads import Batch

# Several tasks for each worker even out instances of unequal difficulty.
TASKS_PER_WORKER = 4
LARGEST_TASK = 4096


class Task:
    """A chunk for an executor. It is opaque, since Dask would search lists and tuples for keys."""

    def __init__(self, instances: list[Any], settings: Settings, offset: int) -> None:
        self.instances, self.settings, self.offset = instances, settings, offset


def solve_task(task: Task) -> list[Any]:
    """What an executor's worker runs."""
    return Batch(task.instances, task.settings, 1).solve(task.offset)


def solve_on_executor(
    instances: list[Any], settings: Settings, workers: int, executor: Executor
) -> list[Any]:
    """Solve in chunks. After an error or Ctrl-C, those that have not begun are cancelled."""
    size = max(1, min(len(instances) // (TASKS_PER_WORKER * workers), LARGEST_TASK))
    futures = []
    try:
        for first in range(0, len(instances), size):
            task = Task(instances[first : first + size], settings, first)
            futures.append(executor.submit(solve_task, task))
        return [solution for future in futures for solution in future.result()]
    except BaseException:
        for future in futures:
            future.cancel()
        raise
