from knapfast._fold.front import GroupFront
from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

def fold_group_front(
    profits: Integers,
    weights: Integers,
    groups: Integers,
    max_capacity: int,
    eps: float,
    limits: Limits,
    budget: int = -1,
    total: tuple[int, int] | None = None,
    offset: int = 0,
) -> GroupFront: ...
