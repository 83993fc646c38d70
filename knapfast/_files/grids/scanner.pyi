from collections.abc import Callable
from typing import Protocol, final

class _Sheet(Protocol):
    def cell(self, kind: str, value: str, formula: str | None, row: int, position: int) -> str: ...

@final
class Scanner:
    rows: list[str]
    numbers: list[int]
    hidden: list[int]
    strings: list[str]
    size: int
    most_size: int
    depth: int
    def __init__(
        self,
        strings: list[str],
        date_styles: dict[int, str],
        most_size: int,
        unescape: Callable[[str], str],
        sheet: _Sheet | None,
    ) -> None: ...
    def feed(self, piece: bytes) -> bytes: ...
