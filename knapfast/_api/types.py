"""What the public functions take, for editors and type checkers."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any, Protocol, SupportsFloat, TypeAlias


class Array(Protocol):
    """A numpy array, a pandas Series or DataFrame, or a tensor."""

    def __array__(self) -> Any: ...


class ByLabel(Protocol):
    """A mapping or a Series, by the groups' labels."""

    def keys(self) -> Iterable[Any]: ...

    def __getitem__(self, label: Any, /) -> Any: ...


Scalar: TypeAlias = SupportsFloat  # an int, float, Decimal or Fraction, or numpy's
Numbers: TypeAlias = Collection[Scalar] | Array
# A number for each option: in rows, or flat.
Rows: TypeAlias = Collection[Scalar | Collection[Scalar | None] | Array | None] | Array
Labels: TypeAlias = Collection[Hashable] | Array
PickRange: TypeAlias = Scalar | Numbers  # a number, or a pair (least, most)
GroupPicks: TypeAlias = PickRange | ByLabel
