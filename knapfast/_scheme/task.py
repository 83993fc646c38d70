"""What the steps of one pass share."""

from collections import Counter
from dataclasses import dataclass

from knapfast._runtime.native import Limits
from knapfast._scheme.ledger import Ledger
from knapfast.geometry._native import Unions


@dataclass(frozen=True)
class PassTask:
    """Approximate a profit function up to `capacity`, where it is at most `cap`."""

    capacity: int
    cap: int
    ledger: Ledger
    unions: Unions
    stats: Counter[str]
    # For one capacity alone: (profit, weight) of the item at which the fractional solution ends,
    # and how far under that solution's value the sets of interest may be.
    focus: tuple[int, int, int] | None = None

    @property
    def limits(self) -> Limits:
        """The run's limits."""
        return self.unions.limits

    @property
    def precision(self) -> int:
        """The paper's 1/ε."""
        return self.cap // (self.ledger.allowance + 1) + 1

    def current_focus(self) -> tuple[int, int, int] | None:
        """The focus, widened by what has been lost so far."""
        if self.focus is None:
            return None
        profit, weight, slack = self.focus
        return profit, weight, slack + self.ledger.spent
