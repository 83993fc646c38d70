from knapfast._runtime.results import Integers
from knapfast.geometry._unions import Unions

def fill_table(
    items: Integers, classes: Integers, cap: int, capacity: int, unions: Unions
) -> Integers: ...
