import numpy as np
from numpy.typing import NDArray

from knapfast._fold.front import FoldedFront, GroupFront
from knapfast._runtime.native import Limits
from knapfast._runtime.results import Integers

def fold_front(
    profits: Integers, weights: Integers, max_capacity: int, eps: float, limits: Limits
) -> FoldedFront: ...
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
def names_at(nodes: NDArray[np.uint32], fields: Integers, node: int) -> Integers: ...
def sum_nodes(nodes: NDArray[np.uint32], fields: Integers, by_name: Integers) -> Integers: ...
def normal_form(
    profits: Integers, weights: Integers, groups: Integers, capacity: int, limits: Limits
) -> tuple[list[tuple[int, list[tuple[int, int, int]]]], int, int] | None: ...
