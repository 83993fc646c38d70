from typing import Any, final

from knapfast._numbers.columns import Column, Number
from knapfast._numbers.shorts import Shorts
from knapfast._runtime.results import Integers

@final
class Model:
    capacity: Number
    order: Integers | None
    value_shorts: Shorts
    weight_shorts: Shorts
    @property
    def kind(self) -> str: ...
    @property
    def minimize(self) -> bool: ...
    @property
    def values(self) -> Column: ...
    @property
    def weights(self) -> Column: ...
    @property
    def counts(self) -> Integers | None: ...
    @property
    def groups(self) -> Integers | None: ...
    def at(self, capacity: Number, digits: tuple[int, int], copied: bool = False) -> Model: ...

def packing(
    profits: Any, weights: Any, capacity: Any, counts: Any, name: str = "capacity"
) -> Model: ...
def covering(costs: Any, weights: Any, demand: Any, counts: Any) -> Model: ...
def choosing(
    values: Any,
    weights: Any,
    capacity: Any,
    groups: Any,
    picks: Any,
    minimize: bool,
    name: str = "capacity",
) -> Model: ...
def assembled(
    kind: str,
    minimize: bool,
    values: Column,
    weights: Column,
    capacity: Number,
    counts: Integers | None = None,
    groups: Integers | None = None,
    order: Integers | None = None,
    value_shorts: Shorts = (),
    weight_shorts: Shorts = (),
    digits: tuple[int, int] = ...,
) -> Model: ...
