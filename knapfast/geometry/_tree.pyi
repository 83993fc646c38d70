from knapfast._runtime.results import Integers
from knapfast.geometry._unions import Unions

class OutOfPatience(Exception): ...

def convolve_tree(
    points: Integers,
    starts: Integers,
    capacity: int,
    allowance: int,
    unions: Unions,
    *,
    most_parts: int = ...,
    best_only: bool = ...,
    focus: tuple[int, int, int] | None = ...,
    patience: int | None = ...,
) -> tuple[Integers, int]: ...
