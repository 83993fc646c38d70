from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast.geometry._unions import Unions

WHOLE: int

def climb_sum(
    first: tuple[Integers, Integers],
    second: tuple[Integers, Integers],
    roof: Integers,
    capacity: int,
    rises: tuple[int, int],
    unions: Unions,
    hasty: bool = ...,
) -> Integers: ...
def thin(staircase: Integers, rise: int, limits: Limits) -> Integers: ...
