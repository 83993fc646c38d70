"""Checks the instances and the options of a batch."""

import operator
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from knapfast._numbers.options import check_options
from knapfast._numbers.reports import Progress

FIELDS = ("profits", "weights", "capacity")


class Settings(NamedTuple):
    """The type of the results, and the options of `solve`."""

    kind: type
    eps: float = 1e-4
    counts: Any = None
    method: str = "auto"
    time_limit: float | None = None
    memory_limit: int | None = None
    progress: Progress | None = None

    @classmethod
    def checked(cls, kind: type, options: dict[str, Any]) -> "Settings":
        """Settings from a caller's keywords."""
        for name in options:
            if name not in cls._fields[1:]:
                raise TypeError(f"unknown option {name!r}; there are {', '.join(cls._fields[1:])}")
        check_options(**{"eps": 1e-4} | {k: v for k, v in options.items() if k != "counts"})
        return cls(kind, **options)


def check_workers(workers: Any) -> int:
    """The number of workers; by default, of the processors that this process may use."""
    if workers is None:
        usable = getattr(os, "sched_getaffinity", None)
        return len(usable(0)) if usable else os.cpu_count() or 1
    if isinstance(workers, bool) or not hasattr(workers, "__index__"):
        raise TypeError(f"workers must be an integer or None, not {type(workers).__name__}")
    if workers < 1:
        raise ValueError(f"workers must be at least 1, not {workers}")
    return operator.index(workers)


def check_instances(instances: Any) -> list[Any]:
    """The instances in a list that nobody else can change."""
    if isinstance(instances, str | bytes | Mapping) or not hasattr(instances, "__iter__"):
        kind = type(instances).__name__
        raise TypeError(f"instances must be a list or another iterable of instances, not {kind}")
    return list(instances)


def as_arguments(instance: Any, shared_counts: Any) -> tuple[Any, Any, Any, Any]:
    """An instance's profits, weights, capacity and counts. Its own counts come first."""
    if isinstance(instance, tuple | list):
        if len(instance) == 3:
            return instance[0], instance[1], instance[2], shared_counts
        if len(instance) != 4:
            raise ValueError(
                "expected (profits, weights, capacity) or (profits, weights, capacity, counts), "
                f"not {len(instance)} values"
            )
        profits, weights, capacity, counts = instance
    elif isinstance(instance, Mapping):
        if instance.keys() - {"counts"} != set(FIELDS):
            raise ValueError(
                "expected the keys profits, weights, capacity and perhaps counts, "
                f"not {list(instance)}"
            )
        profits, weights, capacity, counts = map(instance.get, (*FIELDS, "counts"))
    else:
        try:
            profits, weights, capacity = instance.profits, instance.weights, instance.capacity
        except AttributeError:
            raise TypeError(
                "expected (profits, weights, capacity), a mapping of those names or an Instance, "
                f"not {type(instance).__name__}"
            ) from None
        counts = getattr(instance, "counts", None)
    return profits, weights, capacity, shared_counts if counts is None else counts


def blame(error: BaseException, index: int) -> BaseException:
    """The error, naming the instance at which it was raised."""
    if type(error) in (TypeError, ValueError) and len(error.args) == 1:
        error.args = (f"instances[{index}]: {error}",)
    elif isinstance(error, Exception):
        error.add_note(f"while solving instances[{index}]")
    return error
