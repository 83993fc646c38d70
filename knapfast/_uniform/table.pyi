from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers
from knapfast.geometry._unions import Unions

LEAST_STRETCH: int

def table_fits(length: int, rows: int, limits: Limits) -> bool: ...
def fill_table(
    items: Integers, classes: Integers, capacity: int, allowance: int | None, unions: Unions
) -> tuple[Integers, int]: ...
