"""The command line."""

import io
import os
import sys
from collections.abc import Sequence

from knapfast import LimitReached
from knapfast._cli.arguments import parse_arguments
from knapfast._cli.commands import BAD_INPUT, INTERRUPTED, LIMIT_MET, run
from knapfast._cli.summary import printable
from knapfast._files.messages import ReadError

BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        arguments = parse_arguments(argv)
        status = run(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)
    except BrokenPipeError:
        return BROKEN_PIPE
    except LimitReached as error:
        return _fail(f"error: {error}", LIMIT_MET)
    except MemoryError:
        return _fail("error: out of memory", LIMIT_MET)
    except (ValueError, OSError, ImportError) as error:
        return _fail(f"error: {_describe(error)}", BAD_INPUT)
    finally:
        _silence_closed_pipes()
    return status


def _silence_closed_pipes() -> None:
    """Python flushes once more on its way out, and changes the exit status if that fails."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        except OSError:
            pass  # a full disk, which has been reported


def _describe(error: Exception) -> str:
    if isinstance(error, ReadError):
        return error.worded(command_line=True)
    if isinstance(error, OSError) and error.filename is not None:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def _fail(message: str, status: int) -> int:
    print(f"knapfast: {printable(message)}", file=sys.stderr)
    return status
