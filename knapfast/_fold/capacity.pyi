import numpy as np
from numpy.typing import NDArray

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

def solve_sorted(
    profits: Integers,
    weights: Integers,
    capacity: int,
    slack: int,
    limits: Limits,
    profit: int = 0,
    upper_bound: int = ...,
) -> tuple[bool, NDArray[np.uint8], int, int]: ...
