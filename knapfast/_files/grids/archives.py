"""Binary files: a compressed one is unpacked, and the others are refused by their true names."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

from knapfast._files.grids import content
from knapfast._files.messages import Note, ReadError, listing, quoted

STREAMS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9]1AY&SY", "lzma": rb"\xfd7zXZ\0"}
SAVE_AS = "save it as xlsx or CSV"
TO_CSV = "convert it to CSV, as with pandas.read_{}(path).to_csv('items.csv')"
UNREADABLE = {
    rb"\xd0\xcf\x11\xe0": f"is an old (.xls) or encrypted workbook; {SAVE_AS}",
    rb"PAR1[\0-\x1f]": f"is a Parquet file; {TO_CSV.format('parquet')}",
    rb"ARROW1\0": f"is an Arrow (Feather) file; {TO_CSV.format('feather')}",
    rb"\x80[\2-\5]": "is a Python pickle; save its table as CSV",
    rb"\x93NUMPY": "is a NumPy (.npy) array; save it with numpy.savetxt",
    rb"\x89HDF": "is an HDF5 file; export its table as CSV",
    rb"(?:RDX.\n)?X\n\0\0\0": "is an R data file; save its table with write.csv",
    rb"SQLite format 3\0": "is an SQLite database; export its table as CSV",
    rb"%PDF-": "is a PDF; export its table as CSV",
    rb"7z\xbc\xaf": "is a 7z archive; unpack it first",
    rb"Rar!\x1a": "is a RAR archive; unpack it first",
    rb"\x28\xb5\x2f\xfd": "is compressed with Zstandard (.zst); unpack it first",
    rb"(?s).{257}ustar(?:\0|  \0)": "is a tar archive; unpack it first",
    rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype html|html|table)\b": f"is XML or HTML; {SAVE_AS}",
}
# Documents that are zip archives, by a member that marks them.
ZIPPED_DOCUMENTS = {
    "content.xml": f"is an OpenDocument (.ods) file; {SAVE_AS}",
    "xl/workbook.bin": f"is a binary (.xlsb) workbook; {SAVE_AS}",
    "Index/Document.iwa": "is an Apple Numbers file; export it as xlsx or CSV",
    "word/document.xml": "is a Word document; paste its table into a workbook",
}
WORKBOOK_MEMBER = "[Content_Types].xml"


def is_zip(data: bytes) -> bool:
    """Whether bytes open as a zip archive does, and so as a workbook does."""
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpacked(data: bytes) -> tuple[bytes, list[Note]]:
    """The text or workbook that a file is, or that it holds in one layer of compression."""
    notes = []
    for module, signature in STREAMS.items():
        if re.match(signature, data):
            with damage_refused(f"is compressed ({module}) and damaged"):
                data = content.drain(import_module(module).open(io.BytesIO(data)))
            break
    else:
        if members := _packed_files(data):
            data = _only_member(data, members)
            notes.append(Note(f"Read {quoted(members[0])} from the zip archive"))
    if _packed_files(data) or any(re.match(signature, data) for signature in STREAMS.values()):
        raise ReadError("is an archive inside an archive; unpack it first")
    for signature, fault in UNREADABLE.items():
        if re.match(signature, data):
            raise ReadError(fault)
    return data, notes


@contextmanager
def damage_refused(fault: str) -> Iterator[None]:
    """Damage shows in many ways, in zipfile, the decompressors and the XML parser."""
    try:
        yield
    except (ReadError, MemoryError):
        raise
    except Exception as error:
        raise ReadError(f"{fault} ({quoted(str(error))})") from None


def _packed_files(data: bytes) -> list[str]:
    """The files in a plain zip archive; none if it is a workbook or no archive."""
    if not is_zip(data):
        return []
    with damage_refused("is not a readable xlsx workbook or zip archive"):
        names = zipfile.ZipFile(io.BytesIO(data)).namelist()
    for member, fault in ZIPPED_DOCUMENTS.items():
        if member in names:
            raise ReadError(fault)
    if WORKBOOK_MEMBER in names:
        return []
    # macOS adds a hidden twin of each file.
    if files := [name for name in names if not re.search(r"(?:^|/)(?:\.[^/]*)?$", name)]:
        return files
    raise ReadError("is an empty zip archive")


def _only_member(data: bytes, members: list[str]) -> bytes:
    if len(members) > 1:
        raise ReadError(f"is a zip archive of {listing(members, quoted)}; unpack the one to read")
    with damage_refused("is a damaged or encrypted zip archive"):
        return content.drain(zipfile.ZipFile(io.BytesIO(data)).open(members[0]))
