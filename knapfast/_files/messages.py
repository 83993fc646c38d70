"""What the readers say: errors and notes, each with the option that bears on it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

Entry = TypeVar("Entry")


class ReadError(ValueError):
    """A fault in a file, with the option that settles it and its values, if there is one."""

    def __init__(self, fault: str, option: str | None = None, *values: str) -> None:
        super().__init__(fault, option, *values)

    def __str__(self) -> str:
        return self.worded(command_line=False)

    @property
    def fault(self) -> str:
        """The message without its remedy."""
        return str(self.args[0])

    def worded(self, command_line: bool) -> str:
        """The message, with the option spelled as in Python or as on the command line."""
        _, option, *values = self.args
        if option is None:
            return self.fault
        return f"{self.fault}; settle it with {_spelled(option, values, command_line)}"

    def within(self, place: str) -> "ReadError":
        """The same fault, said to be in a file or a sheet."""
        joint = ", " if self.fault.startswith(("line ", "row ", "sheet ")) else ": "
        return ReadError(place + joint + self.fault, *self.args[1:])


class Note(NamedTuple):
    """Something chosen, skipped or assumed, with the option that changes it and its values."""

    text: str
    option: str | None = None
    values: Sequence[str] = ()

    def worded(self, command_line: bool) -> str:
        """The sentence, with the option spelled as in Python or as on the command line."""
        if self.option is None:
            return f"{self.text}."
        return f"{self.text}; change this with {_spelled(self.option, self.values, command_line)}."


def quoted(text: str) -> str:
    """A user's text for a message: short, and with control characters spelled out."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listing(entries: Sequence[Entry], describe: Callable[[Entry], str], most: int = 5) -> str:
    """The first few entries in words, and the number of the others."""
    words = [describe(entry) for entry in entries[:most]]
    if len(entries) > most:
        words.append(f"{len(entries) - most} more")
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))


def _spelled(option: str, values: Sequence[str], command_line: bool) -> str:
    """An option with each of its values, or several options that are separated by spaces."""
    if command_line:
        flags = " or ".join("--" + name.replace("_", "-") for name in option.split())
        return " or ".join(f"{flags} {value!r}" for value in values) or flags
    named = " or ".join(option.split())
    return " or ".join(f"{option}={value!r}" for value in values) or f"the option {named}"
