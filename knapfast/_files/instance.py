"""What the readers return."""

from dataclasses import dataclass, field

from knapfast._model.input.columns import Column, Number


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """The items of a file, ready for `solve`, `choose` or `cover`.

    Whole numbers come as int64 arrays, decimals of up to 15 digits as float64 arrays, which
    `solve` reads as those decimals, and longer numbers as arrays of int or Decimal. `capacity`,
    `counts`, `names` and `groups` are None if the file has none, and `required` unless its column
    was named. `notes` says, in sentences, what the reader chose, skipped or assumed.
    """

    profits: Column
    weights: Column
    capacity: "Number | None" = None
    counts: "Column | None" = None
    names: list[str] | None = None
    groups: list[str] | None = field(default=None, kw_only=True)
    required: "Column | None" = field(default=None, kw_only=True)
    notes: list[str] = field(default_factory=list, kw_only=True)

    def __repr__(self) -> str:
        notes = f", {len(self.notes)} note{'s' * (len(self.notes) > 1)}" if self.notes else ""
        return f"<Instance: {len(self.profits)} items, capacity {self.capacity}{notes}>"
