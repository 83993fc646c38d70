from typing import Any, Self, TypeVar

from typing_extensions import disjoint_base

from knapfast._numbers.endings import Status
from knapfast._numbers.models import Model
from knapfast._runtime.results import Integers

_Kind = TypeVar("_Kind", bound=Result)

@disjoint_base
class Result:
    def __init__(self, /, *args: Any, **kwargs: Any) -> None: ...
    @property
    def _value(self) -> int | float: ...
    @property
    def _bound(self) -> int | float: ...
    def _labels(self) -> Any: ...
    @property
    def gap(self) -> float: ...
    @property
    def x(self) -> Integers: ...
    @property
    def items(self) -> Integers: ...
    @property
    def weight(self) -> int | float: ...
    @property
    def status(self) -> Status: ...
    @property
    def success(self) -> bool: ...
    @property
    def stats(self) -> dict[str, Any]: ...
    @property
    def runners_up(self) -> tuple[Self, ...]: ...
    def _copies(self) -> Integers: ...
    def _positions(self) -> Integers | None: ...

def restore(
    kind: type[_Kind],
    taken: bytes,
    counted: bool,
    value: float,
    weight: float,
    bound: float,
    gap: float,
    status: Status,
    groups: bytes | None = None,
    order: Integers | None = None,
    notes: dict[str, Any] | None = None,
    work: list[int] | None = None,
    labels: Any = None,
    others: tuple[_Kind, ...] | None = None,
) -> _Kind: ...
def make_result(
    kind: type[_Kind],
    model: Model,
    x: Integers,
    value: float,
    weight: float,
    bound: float,
    gap: float,
    status: Status,
    stats: dict[str, Any] | None = None,
    runners_up: tuple[_Kind, ...] = (),
) -> _Kind: ...
