from collections.abc import Callable, Iterable, Sequence
from typing import Any, Self, TypeVar, final

from numpy.typing import NDArray
from typing_extensions import disjoint_base

from knapfast._model.input.columns import Column, Number
from knapfast._model.input.shorts import Shorts
from knapfast._model.results.endings import Status
from knapfast._model.scaling.scales import Posed
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers

_Kind = TypeVar("_Kind", bound=Result)

DECIMAL_DIGITS: int

def pack(sequence: Sequence[Any]) -> NDArray[Any] | None: ...
def meaning(value: float, digits: int) -> tuple[int, int]: ...
def corrections(values: NDArray[Any], digits: int) -> NDArray[Any]: ...
def are_decimals(values: NDArray[Any], digits: int) -> NDArray[Any]: ...
def number_objects(labels: list[Any]) -> tuple[Integers, Integers]: ...
def number_integers(labels: Integers, least: int, span: int) -> tuple[Integers, Integers]: ...
def sort_by_number(codes: Integers, count: int) -> tuple[Integers, Integers | None]: ...
def equal_groups(count: int, size: int, picks: int) -> bytes: ...

@final
class Model:
    capacity: Number
    order: Integers | None
    labels: Any
    required: Integers | None
    value_shorts: Shorts
    weight_shorts: Shorts
    @property
    def kind(self) -> str: ...
    @property
    def minimize(self) -> bool: ...
    @property
    def values(self) -> Column: ...
    @property
    def weights(self) -> Column: ...
    @property
    def counts(self) -> Integers | None: ...
    @property
    def groups(self) -> Integers | None: ...
    @property
    def total_picks(self) -> tuple[int, int] | None: ...
    @property
    def digits(self) -> tuple[int, int]: ...
    def at(self, capacity: Number, digits: tuple[int, int], copied: bool = False) -> Model: ...

def packing(
    profits: Any,
    weights: Any,
    capacity: Any,
    counts: Any,
    name: str = "capacity",
    required: Any = None,
) -> Model: ...
def covering(costs: Any, weights: Any, demand: Any, counts: Any, required: Any = None) -> Model: ...
def choosing(
    values: Any,
    weights: Any,
    capacity: Any,
    groups: Any,
    picks: Any,
    minimize: bool,
    name: str = "capacity",
    *,
    counts: Any = None,
    required: Any = None,
    total_picks: Any = None,
) -> Model: ...
def assembled(
    kind: str,
    minimize: bool,
    values: Column,
    weights: Column,
    capacity: Number,
    counts: Integers | None = None,
    groups: Integers | None = None,
    order: Integers | None = None,
    value_shorts: Shorts = (),
    weight_shorts: Shorts = (),
    digits: tuple[int, int] = ...,
    required: Integers | None = None,
    total_picks: tuple[int, int] | None = None,
    labels: Any = None,
) -> Model: ...
def check_options(
    eps: Any,
    method: Any = "auto",
    time_limit: Any = None,
    memory_limit: Any = None,
    progress: Any = None,
) -> None: ...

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

RANKING_SHARE: float

@final
class Call:
    limits: Limits
    def __new__(
        cls,
        eps: Any,
        method: Any = "auto",
        time_limit: Any = None,
        memory_limit: Any = None,
        progress: Any = None,
        limits: Limits | None = None,
    ) -> Self: ...
    @property
    def eps(self) -> float: ...
    @property
    def method(self) -> str: ...
    def halt_error(self) -> BaseException: ...
    def answer(self, kind: type[_Kind], model: Model, lightest: bool, runners_up: int) -> _Kind: ...
    def solve(
        self, kind: type[_Kind], model: Model, lightest: Any = False, runners_up: Any = 0
    ) -> _Kind: ...
    def solve_next(self, model: Model, eps: float) -> Result | None: ...
    def pose(self, model: Model) -> Posed: ...
    def report_by(self, convert: Callable[[int, int | None], tuple[Any, Any]]) -> None: ...

def solve_integers(
    kind: type[_Kind],
    profits: Integers,
    weights: Integers,
    capacity: int,
    eps: float,
    limits: Limits,
    *,
    scheme_only: bool = False,
    skip: Iterable[str] = (),
    budget: int = -1,
    kernel: str | None = None,
    copies: Integers | None = None,
    groups: Integers | None = None,
    total_picks: tuple[int, int] | None = None,
    offset: int = 0,
) -> _Kind: ...

LARGEST_CHUNK: int

@final
class ChunkSolver:
    @property
    def index(self) -> int: ...
    def __new__(
        cls,
        instances: list[Any],
        solutions: list[Any],
        settings: Any,
        is_wanted: Callable[[int], bool],
    ) -> Self: ...
    def solve(self, first: int, stop: int) -> None: ...
