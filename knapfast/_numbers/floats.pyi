from collections.abc import Sequence
from typing import Any, TypeAlias

from numpy.typing import NDArray

from knapfast._runtime.results import Integers

_Scaled: TypeAlias = tuple[Integers, tuple[int, int, bool, int, bool]]

DECIMAL_DIGITS: int

def pack(sequence: Sequence[Any]) -> NDArray[Any] | None: ...
def plain_column(values: Any, negatives: bool) -> NDArray[Any] | None: ...
def meaning(value: float, digits: int) -> tuple[int, int]: ...
def scale_weights(
    weights: NDArray[Any], copies: Integers | None, capacity: float, upward: bool
) -> _Scaled: ...
def scale_profits(
    profits: NDArray[Any], copies: Integers | None, weights: Integers, capacity: int, upward: bool
) -> _Scaled: ...
def sum_taken(values: NDArray[Any], taken: bytes | Integers) -> float: ...
