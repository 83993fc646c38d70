"""Checks the instances and the options of a batch."""

import operator
import os
from collections.abc import Mapping
from typing import Any, NamedTuple

from knapfast._model.input.columns import check_flag, check_number
from knapfast._model.native import check_options
from knapfast._model.results.endings import Infeasible
from knapfast._model.results.reports import Progress

FIELDS = ("profits", "weights", "capacity")
RULES = ("counts", "required")  # which an instance may have of its own


class Settings(NamedTuple):
    """The type of the results, and the options of `solve`."""

    kind: type
    eps: float = 1e-4
    counts: Any = None
    required: Any = None
    lightest: bool = False
    runners_up: int = 0
    method: str = "auto"
    time_limit: float | None = None
    memory_limit: float | None = None
    progress: Progress | None = None

    @classmethod
    def checked(cls, kind: type, options: dict[str, Any]) -> "Settings":
        """Settings from a caller's keywords."""
        for name in options:
            if name not in cls._fields[1:]:
                raise TypeError(f"unknown option {name!r}; there are {', '.join(cls._fields[1:])}")
        given = cls(kind, **options)
        check_options(given.eps, given.method, given.time_limit, given.memory_limit, given.progress)
        return given._replace(
            lightest=check_flag(given.lightest, "lightest"),
            runners_up=check_number(given.runners_up, "runners_up"),
        )

    def arguments_of(self, instance: Any) -> tuple[Any, ...]:
        """An instance's profits, weights, capacity, counts and required. Its own come first."""
        *fields, counts, required = as_arguments(instance)
        counts = self.counts if counts is None else counts
        return *fields, counts, self.required if required is None else required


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


def as_arguments(instance: Any) -> tuple[Any, ...]:
    """An instance's profits, weights, capacity, counts and required; the last two may be None."""
    if isinstance(instance, tuple | list):
        if len(instance) not in (3, 4):
            raise ValueError(
                "expected (profits, weights, capacity) or (profits, weights, capacity, counts), "
                f"not {len(instance)} values"
            )
        *fields, counts, required = (*instance, None, None)[:5]
    elif isinstance(instance, Mapping):
        if instance.keys() - RULES != set(FIELDS):
            raise ValueError(
                "expected the keys profits, weights, capacity and perhaps counts and required, "
                f"not {list(instance)}"
            )
        *fields, counts, required = map(instance.get, (*FIELDS, *RULES))
    else:
        try:
            fields = [instance.profits, instance.weights, instance.capacity]
        except AttributeError:
            raise TypeError(
                "expected (profits, weights, capacity), a mapping of those names or an Instance, "
                f"not {type(instance).__name__}"
            ) from None
        counts, required = getattr(instance, "counts", None), getattr(instance, "required", None)
    return *fields, counts, required


def blame(error: BaseException, index: int) -> BaseException:
    """The error, naming the instance at which it was raised."""
    if type(error) in (TypeError, ValueError, Infeasible) and len(error.args) == 1:
        error.args = (f"instances[{index}]: {error}",)
    elif isinstance(error, Exception):
        error.add_note(f"while solving instances[{index}]")
    return error
