import numpy as np
from numpy.typing import NDArray

from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

def fold_curve(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, limits: Limits
) -> tuple[
    Integers, Integers, Integers, Integers, Integers, NDArray[np.uint32], Integers, Integers
]: ...
def sum_nodes(nodes: NDArray[np.uint32], by_move: Integers) -> Integers: ...
