from knapfast._runtime.limits import Limits
from knapfast._runtime.results import Integers

def key_order(keys: Integers, limits: Limits) -> Integers: ...
