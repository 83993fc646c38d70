from collections.abc import Iterable
from typing import Any

from knapfast._runtime.limits import Limits

STEP_NAMES: tuple[str, ...]

def solve_integers(
    profits: object,
    weights: object,
    capacity: object,
    eps: float,
    scheme_only: bool,
    limits: Limits,
    skip: Iterable[str] = (),
    budget: int = -1,
    kernel: str | None = None,
) -> tuple[bytes, int, int, int, int, bytes | dict[str, Any]] | None: ...
def expand_stats(stats: bytes | dict[str, Any]) -> dict[str, Any]: ...
