from collections.abc import Callable
from typing import Any, Self, final

from knapfast._batch.instances import Settings

LARGEST_CHUNK: int

@final
class ChunkSolver:
    @property
    def index(self) -> int: ...
    def __new__(
        cls,
        instances: list[Any],
        solutions: list[Any],
        settings: Settings,
        is_wanted: Callable[[int], bool],
    ) -> Self: ...
    def solve(self, first: int, stop: int) -> None: ...
