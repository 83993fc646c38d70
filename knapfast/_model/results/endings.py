"""The ways in which a call can end, other than by bad input."""

import sys
import warnings
from enum import StrEnum
from types import FrameType


class Status(StrEnum):
    """How a solve ended. Each member equals its string."""

    __module__ = "knapfast"

    # In the order of job.pxd.
    OPTIMAL = "optimal"
    APPROXIMATE = "approximate"
    TIME_LIMIT = "time_limit"
    MEMORY_LIMIT = "memory_limit"
    STOPPED = "stopped"


class Infeasible(ValueError):
    """No choice meets the constraints."""

    __module__ = "knapfast"


class LimitReached(RuntimeError):
    """A curve met its time or memory limit, or its progress callback stopped it."""

    __module__ = "knapfast"

    def __init__(self, status: Status) -> None:
        super().__init__(status)

    @property
    def status(self) -> Status:
        """Which it was: "time_limit", "memory_limit" or "stopped"."""
        return Status(self.args[0])

    def __str__(self) -> str:
        if self.status is Status.STOPPED:
            return "the curve was stopped by its progress callback"
        limit = self.status.replace("_", " ")
        return f"the curve met its {limit}; raise that or eps, or lower the maximum capacity"


def warn(message: str, category: type[Warning]) -> None:
    """Give a warning that points at the line which called knapfast."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("knapfast."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def warn_of_memory(where: str, gap: float) -> None:
    """Say that the default memory limit was met."""
    warn(
        f"knapfast ran out of memory {where}at a gap of {gap:.2g}; "
        "raise memory_limit (2 GiB by default) or eps",
        RuntimeWarning,
    )
