from knapfast._fold.front import FoldedFront
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

def fold_front(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, limits: Limits
) -> FoldedFront: ...
