from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

DECIMAL_DIGITS: int

def pack(sequence: Sequence[Any]) -> NDArray[Any] | None: ...
def meaning(value: float, digits: int) -> tuple[int, int]: ...
def corrections(values: NDArray[Any], digits: int) -> NDArray[Any]: ...
