"""Shares a batch among threads, the caller's among them."""

import threading
from time import perf_counter
from typing import Any

from knapfast._api.batch.instances import Settings, blame
from knapfast._model.native import LARGEST_CHUNK, ChunkSolver

# In seconds: what a thread aims to spend on the instances that it claims at one time, when it
# gives the rest of them back, and how long the caller works alone before threads pay.
CLAIM_TIME = 0.002
OVERRUN_TIME = 0.005
SOLO_TIME = 0.0003
# On Windows, Ctrl-C does not end a wait.
WAIT_TIME = 0.02


class Batch:
    """The instances of one call, and which of them are still to be claimed.

    An error drops the instances after it, but not those before, so the error that is raised is
    that of the first bad instance however the threads are timed.
    """

    def __init__(self, instances: list[Any], settings: Settings, workers: int) -> None:
        self.instances, self.settings = instances, settings
        self.workers = min(workers, len(instances))
        self.solutions: list[Any] = [None] * len(instances)
        self.helpers: list[threading.Thread] = []
        self.changed = threading.Condition()  # guards the next four
        self.unclaimed = [range(len(instances))] if instances else []  # the next one is last
        self.claims = 0
        self.end = len(instances)  # instances from here on are not wanted
        self.error: BaseException | None = None
        self.hire_at = perf_counter() + SOLO_TIME if self.workers > 1 else None

    def solve(self, offset: int = 0) -> list[Any]:
        """All solutions. An error numbers the instances from `offset`."""
        try:
            self.work()
        except BaseException:
            self.end = 0
            raise
        finally:
            # One whose start Ctrl-C cut short cannot be joined, but will find nothing to claim.
            for helper in filter(threading.Thread.is_alive, self.helpers):
                helper.join()
        if self.error is not None:
            error, self.error = self.error, None
            raise blame(error, offset + self.end)
        return self.solutions

    def work(self) -> None:
        """Claim and solve instances until all are solved or dropped."""
        solver = ChunkSolver(self.instances, self.solutions, self.settings, self.is_wanted)
        size = 1
        while span := self.claim(size):
            began, index = perf_counter(), span.start
            try:
                while index < span.stop and self.is_wanted(index):
                    solver.solve(index, span.stop)
                    index = solver.index
                    if perf_counter() > began + OVERRUN_TIME:
                        break
            except BaseException as error:
                index = span.stop
                self.fail(solver.index if isinstance(error, Exception) else 0, error)
            self.release(range(index, span.stop))
            pace = (index - span.start) / (perf_counter() - began + 1e-9)
            size = max(1, min(int(pace * CLAIM_TIME), 16 * size, 4 * LARGEST_CHUNK))

    def claim(self, size: int) -> range:
        """At most `size` instances; none only when no thread can give any back."""
        with self.changed:
            while self.end and (self.unclaimed or self.claims):
                if not self.unclaimed:
                    self.changed.wait(WAIT_TIME)
                    continue
                span = self.unclaimed.pop()
                if span.start >= self.end:
                    continue
                # Smaller shares towards the end let the threads finish together.
                size = min(size, -(-len(span) // (self.workers + len(self.helpers))))
                if len(span) > size:
                    self.unclaimed.append(span[size:])
                self.claims += 1
                return span[:size]
        return range(0)

    def release(self, unsolved: range) -> None:
        """End a claim."""
        with self.changed:
            self.claims -= 1
            if unsolved:
                self.unclaimed.append(unsolved)
            self.changed.notify_all()

    def fail(self, index: int, error: BaseException) -> None:
        """Keep an error, unless an earlier instance has one."""
        with self.changed:
            if index < self.end or not isinstance(error, Exception):
                self.end, self.error = index, error

    def is_wanted(self, index: int) -> bool:
        """Whether to go on with an instance. Starts the other threads when it is time."""
        if self.hire_at is not None and perf_counter() > self.hire_at:
            self.hire_at = None
            self.hire()
        return index < self.end

    def hire(self) -> None:
        """Start the other threads, or as many as the system allows."""
        for _ in range(self.workers - 1):
            helper = threading.Thread(target=self.work, name="knapfast", daemon=True)
            self.helpers.append(helper)
            try:
                helper.start()
            except RuntimeError:
                return
