from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

def normal_form(
    profits: Integers, weights: Integers, groups: Integers, capacity: int, limits: Limits
) -> tuple[list[tuple[int, list[tuple[int, int, int]]]], int, int] | None: ...
