"""From a path to bytes, and from bytes to text whose lines end in a line feed."""

import codecs
import os
import re
from collections.abc import Callable
from typing import IO, Any, AnyStr

from knapfast._files.messages import Note, ReadError
from knapfast._files.request import Request

MOST_BYTES = 2**29
CHUNK_BYTES = 2**24
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Bytes that cp1252 lacks, and the UTF-8 of Western letters and signs.
NOT_CP1252 = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]")
# Western words have a few accented letters; words in other scripts have no ASCII at all.
WHOLLY_FOREIGN = re.compile(rb"[\x80-\xff]{4,}")


def label_of(source: Any) -> str:
    """What messages call a path or an open file."""
    name = getattr(source, "name", None) if hasattr(source, "read") else source
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else "<file>"


def load(source: Any, request: Request) -> bytes | str:
    """All of a path or an open file."""
    if hasattr(source, "read"):
        data: bytes | str = drain(source, lambda: request.progress("loading", None))
        return data
    if not isinstance(source, str | bytes | os.PathLike):
        raise TypeError(f"path must be a path or an open file, not {type(source).__name__}")
    with open(source, "rb") as file:
        _check_size(os.fstat(file.fileno()).st_size)
        return load(file, request)


def drain(file: IO[AnyStr], tick: Callable[[], None] = lambda: None) -> AnyStr:
    """The rest of an open file, if that is within the limit."""
    chunks, size = [file.read(CHUNK_BYTES)], 0
    while chunks[-1]:
        size += len(chunks[-1])
        _check_size(size)
        tick()
        chunks.append(file.read(CHUNK_BYTES))
    return chunks[0][:0].join(chunks)


def decode(content: bytes | str, encoding: str | None) -> tuple[str, list[Note]]:
    """The text of a file, without a byte-order mark, and a note if its encoding was guessed."""
    text, guess = (content, None) if isinstance(content, str) else _decode_bytes(content, encoding)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        fault = "has a NUL character, so the file is not text or is in an unusual encoding"
        raise ReadError(f"line {line}: {fault}", "encoding")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    notes = [Note(f"Guessed that the text's encoding is {guess}", "encoding")] if guess else []
    return text, notes


def _check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise ReadError(f"is larger than the limit of {MOST_BYTES >> 20} MiB")


def _decode_bytes(content: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and its encoding if that is a guess."""
    marked = next((name for mark, name in BYTE_ORDER_MARKS if content.startswith(mark)), None)
    guess = None if encoding or marked else _unmarked_utf16(content)
    chosen = encoding or marked or guess
    try:
        return content.decode(chosen or "utf-8"), guess
    except LookupError:
        raise ValueError(f"encoding {encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        if not chosen and _passes_for_cp1252(content):
            return content.decode("cp1252"), "cp1252"
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        fault = f"line {line}: is not text in {chosen or 'utf-8, nor does it look like cp1252'}"
        raise ReadError(fault, "encoding") from None


def _passes_for_cp1252(content: bytes) -> bool:
    """Whether bytes decode as cp1252, with no sign of broken UTF-8 or of another script."""
    if NOT_CP1252.search(content):
        return False
    return all(len(set(run[0])) < 3 for run in WHOLLY_FOREIGN.finditer(content))


def _unmarked_utf16(content: bytes) -> str | None:
    start = content[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if 8 * max(even, odd) > len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
