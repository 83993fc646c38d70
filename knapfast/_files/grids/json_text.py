"""From JSON, or a JSON value on each line, to Python's lists and dicts. Numbers stay text."""

import json
import re
from itertools import count
from typing import Any

import numpy as np

from knapfast._files.grid import NUMBER
from knapfast._files.messages import ReadError, quoted
from knapfast._files.request import BATCH_ROWS, Request

MOST_NESTING = 100
NOT_STRUCTURE = bytes(byte for byte in range(256) if byte not in b'"[]{}')
BLANKS = re.compile(r"\s*")


def parse_json(text: str, request: Request) -> Any:
    """The document, or the list of them if there are several. Its numbers are typed cells."""
    if _depth(text) > MOST_NESTING:
        raise ReadError(f"is nested deeper than the limit of {MOST_NESTING} levels")
    objects = count()

    def checked_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if next(objects) % BATCH_ROWS == 0:
            request.progress("reading", None)
        members = dict(pairs)
        if len(members) < len(pairs):
            repeated = next(key for key, _ in pairs if members.pop(key, pairs) is pairs)
            raise ReadError(f"an object has the key {quoted(repeated)} twice")
        return members

    typed = NUMBER.__add__
    decoder = json.JSONDecoder(
        parse_int=typed, parse_float=typed, parse_constant=str, object_pairs_hook=checked_object
    )
    documents, at = [], _after_blanks(text, 0)
    try:
        while at < len(text):
            document, end = decoder.raw_decode(text, at)
            documents.append(document)
            at = _after_blanks(text, end)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise ReadError(f"{place}: is not valid JSON ({error.msg})") from None
    return documents[0] if len(documents) == 1 else documents


def _after_blanks(text: str, start: int) -> int:
    found = BLANKS.match(text, start)
    return found.end() if found else start


def _depth(text: str) -> int:
    """The deepest nesting, from the brackets outside strings."""
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = np.frombuffer(unescaped.translate(None, NOT_STRUCTURE).replace(b'""', b""), np.uint8)
    quotes = marks == ord('"')
    in_string = quotes.cumsum(dtype=np.uint8) % 2 == 1
    brackets = marks[~(in_string | quotes)]
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    return int(steps.cumsum(dtype=np.int32).max(initial=0))
