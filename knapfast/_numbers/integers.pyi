from collections.abc import Iterable
from typing import TypeVar

from knapfast._numbers.result import Result
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

_Kind = TypeVar("_Kind", bound=Result)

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
    offset: int = 0,
) -> _Kind: ...
