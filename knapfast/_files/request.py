"""What a caller asks of the readers."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from knapfast._files.vocabulary import ANY_PROBLEM, Vocabulary

LAYOUTS = ("classic", "kplib", "jooken", "pisinger", "ukp", "sukp")
FORMATS = ("csv", "tsv", "xlsx", "json", *LAYOUTS, "pabulib")
CHOICES = {"format": FORMATS, "decimal": (".", ","), "last_row": ("item", "total")}
BATCH_ROWS = 4096


class ReadOptions(NamedTuple):
    """The options of `read`. None leaves a matter to the file's content."""

    format: str | None = None
    profit_column: str | None = None
    weight_column: str | None = None
    count_column: str | None = None
    name_column: str | None = None
    group_column: str | None = None
    required_column: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    last_row: str | None = None

    @classmethod
    def checked(cls, given: dict[str, Any]) -> "ReadOptions":
        """Options from a caller's keywords."""
        return cls(**{name: _checked_option(name, value) for name, value in given.items()})

    def column(self, role: str) -> str | None:
        """The heading or position given for a role."""
        wanted: str | None = getattr(self, f"{role}_column")
        return wanted


class Request(NamedTuple):
    """The options of one read, the problem that it is for, and who follows its progress."""

    options: ReadOptions
    vocabulary: Vocabulary = ANY_PROBLEM
    progress: Callable[[str, float | None], None] = lambda stage, fraction: None
    keeps_blank_groups: bool = False  # whether an option with no label is a group of its own

    def with_defaults(self, **defaults: str) -> "Request":
        """The request with values for some options, where the caller gave none."""
        unset = {name: defaults[name] for name in defaults if getattr(self.options, name) is None}
        return self._replace(options=self.options._replace(**unset))

    def noun(self, role: str) -> str:
        """What messages call a role."""
        return "amount" if self.vocabulary.is_list and role in ("profit", "weight") else role

    def needs(self, role: str) -> bool:
        """Whether a fault in a role's column is an error, whatever its heading."""
        is_asked = role == "group" and self.vocabulary.needs_groups
        return role in ("profit", "weight") or is_asked or bool(self.options.column(role))

    def batches(self, stage: str, size: int) -> Iterator[slice]:
        """Slices that cover a range, with progress reported before each."""
        for start in range(0, size, BATCH_ROWS):
            self.progress(stage, start / size)
            yield slice(start, start + BATCH_ROWS)


def _checked_option(name: str, value: Any) -> str | None:
    if value is None:
        return None
    if name.endswith("_column") and type(value) is int:
        value = str(value)
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {type(value).__name__}")
    if name in CHOICES and value not in CHOICES[name]:
        choices = ", ".join(map(repr, CHOICES[name]))
        raise ValueError(f"{name} must be one of {choices}, not {value!r}")
    if name == "delimiter" and (len(value) != 1 or value in '"\r\n'):
        raise ValueError(f"delimiter must be one character, not a quote or line end: {value!r}")
    if name in ("profit_column", "weight_column") and not value:
        raise ValueError(f"{name} must not be empty")
    return value
