from typing import Any, final

from knapfast._numbers.columns import Column, Number
from knapfast._numbers.shorts import Shorts
from knapfast._runtime.results import Integers

KINDS: tuple[str, ...]

@final
class Model:
    capacity: Number
    order: Integers | None
    labels: Any
    required: Integers | None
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
    @property
    def total_picks(self) -> tuple[int, int] | None: ...
    @property
    def digits(self) -> tuple[int, int]: ...
    def at(self, capacity: Number, digits: tuple[int, int], copied: bool = False) -> Model: ...

def packing(
    profits: Any,
    weights: Any,
    capacity: Any,
    counts: Any,
    name: str = "capacity",
    required: Any = None,
) -> Model: ...
def covering(costs: Any, weights: Any, demand: Any, counts: Any, required: Any = None) -> Model: ...
def choosing(
    values: Any,
    weights: Any,
    capacity: Any,
    groups: Any,
    picks: Any,
    minimize: bool,
    name: str = "capacity",
    *,
    counts: Any = None,
    required: Any = None,
    total_picks: Any = None,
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
    required: Integers | None = None,
    total_picks: tuple[int, int] | None = None,
    labels: Any = None,
) -> Model: ...
