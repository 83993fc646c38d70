"""What the readers take, return and raise."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from knapfast._numbers.columns import Column, Number

FORMATS = ("csv", "tsv", "xlsx", "json", "classic", "kplib", "jooken", "pisinger")
CHOICES = {"format": FORMATS, "decimal": (".", ","), "last_row": ("item", "total")}


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """The items of a file, ready for `solve`.

    Whole numbers come as int64 arrays, decimals of up to 15 digits as float64 arrays, which
    `solve` reads as those decimals, and longer numbers as arrays of int or Decimal. `capacity`,
    `counts` and `names` are None if the file has none.
    """

    profits: Column
    weights: Column
    capacity: "Number | None" = None
    counts: "Column | None" = None
    names: list[str] | None = None
    _title: str | None = field(default=None, kw_only=True)
    _headings: dict[str, str] = field(default_factory=dict, kw_only=True)  # of a table, by role

    def __repr__(self) -> str:
        return f"<Instance: {len(self.profits)} items, capacity {self.capacity}>"


class ReadOptions(NamedTuple):
    """The options of `read`. None leaves a matter to the file's content."""

    format: str | None = None
    profit_column: str | None = None
    weight_column: str | None = None
    count_column: str | None = None
    name_column: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    last_row: str | None = None

    @classmethod
    def checked(cls, given: dict[str, Any]) -> "ReadOptions":
        """Options from a caller's keywords."""
        return cls(**{name: _checked_option(name, value) for name, value in given.items()})


def _checked_option(name: str, value: Any) -> str | None:
    if name not in ReadOptions._fields:
        raise TypeError(f"unknown option {name!r}; there are {', '.join(ReadOptions._fields)}")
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


class ReadError(ValueError):
    """A fault in a file, with the option that settles it and its values, if there is one."""

    def __init__(self, fault: str, option: str | None = None, *values: str) -> None:
        super().__init__(fault, option, *values)

    def __str__(self) -> str:
        return self.worded(command_line=False)

    def worded(self, command_line: bool) -> str:
        """The message, with the option spelled as in Python or as on the command line."""
        fault, option, *values = self.args
        if option is None:
            return str(fault)
        if command_line:
            flag = "--" + option.replace("_", "-")
            ways = [f"{flag} {value!r}" for value in values] or [flag]
        else:
            ways = [f"{option}={value!r}" for value in values] or [f"the option {option}"]
        return f"{fault}; settle it with {' or '.join(ways)}"

    def within(self, place: str) -> "ReadError":
        """The same fault, said to be in a file or a sheet."""
        fault, *rest = self.args
        joint = ", " if fault.startswith(("line ", "row ", "sheet ")) else ": "
        return ReadError(place + joint + fault, *rest)


def quoted(text: str) -> str:
    """A user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
