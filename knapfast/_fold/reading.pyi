import numpy as np
from numpy.typing import NDArray

from knapfast._runtime.results import Integers

def names_at(nodes: NDArray[np.uint32], fields: Integers, node: int) -> Integers: ...
def sum_nodes(nodes: NDArray[np.uint32], fields: Integers, by_name: Integers) -> Integers: ...
