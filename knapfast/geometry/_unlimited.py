"""Native code outside any call's limits."""

from collections.abc import Iterator
from contextlib import contextmanager

from knapfast._runtime.native import Halted, Limits


@contextmanager
def unlimited() -> Iterator[Limits]:
    """Limits that only Ctrl-C or the machine's own memory can reach, and that raise just that."""
    limits = Limits(memory_limit=2**62)
    try:
        yield limits
    except Halted:
        raise limits.error or MemoryError() from None
