from collections.abc import Sequence

def envelopes(
    profits: Sequence[int], weights: Sequence[int], capacity: int, rise: float
) -> list[tuple[list[tuple[int, int, int, float]], tuple[int, int]]]: ...
