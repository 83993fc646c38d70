from collections.abc import Callable
from typing import Any, Self, TypeVar, final

from knapfast._numbers.models import Model
from knapfast._numbers.result import Result
from knapfast._numbers.scales import Posed
from knapfast._runtime.limits import Limits

_Kind = TypeVar("_Kind", bound=Result)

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
