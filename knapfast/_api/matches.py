"""The results of `match`."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, overload

from knapfast._model.results.endings import Status
from knapfast._runtime.results import Integers


class Match(NamedTuple):
    """The indices of some amounts, the copies taken of every amount, and their sum."""

    items: Integers
    x: Integers
    total: float

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Match):
            return False
        return self.total == other.total and self.x.tolist() == other.x.tolist()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __repr__(self) -> str:
        return f"<Match: {self.x.sum()} items, total {self.total}>"


class Matches(Sequence[Match]):
    """The matches that were found, with the fewest items first. Immutable and picklable."""

    __slots__ = ("_complete", "_found", "_status")
    __module__ = "knapfast"

    def __init__(self, found: Iterable[Match], complete: bool, status: Status) -> None:
        self._found, self._complete, self._status = tuple(found), complete, status
        for one in self._found:
            one.items.flags.writeable = one.x.flags.writeable = False

    @property
    def complete(self) -> bool:
        """Whether it is proven that there is no other match."""
        return self._complete

    @property
    def status(self) -> Status:
        """It is "optimal" unless a limit or the progress callback ended the search."""
        return self._status

    @property
    def success(self) -> bool:
        """Whether the search ran to its end."""
        return self._status is Status.OPTIMAL

    @overload
    def __getitem__(self, index: int) -> Match: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Match, ...]: ...
    def __getitem__(self, index: int | slice) -> Match | tuple[Match, ...]:
        return self._found[index]

    def __len__(self) -> int:
        return len(self._found)

    def __reduce__(self) -> tuple[Any, ...]:
        return Matches, (self._found, self._complete, self._status)

    def __repr__(self) -> str:
        return f"<Matches{'' if self.success else f' {self.status}'}: {in_words(self)}>"


def in_words(matches: Matches) -> str:
    """How many matches there are, as far as that is known."""
    if len(matches) > 1:
        return f"several matches, {'exactly' if matches.complete else 'at least'} {len(matches)}"
    if matches.complete:
        return "exactly one match" if matches else "no match"
    return "one match, and perhaps more" if matches else "no match so far"


Match.__module__ = "knapfast"
