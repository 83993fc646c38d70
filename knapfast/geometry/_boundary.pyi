from collections.abc import Iterator

import numpy as np
import numpy.typing as npt

def boundary_pairs(
    first_turns: npt.NDArray[np.int64], second_turns: npt.NDArray[np.int64]
) -> Iterator[list[list[int]]]: ...
