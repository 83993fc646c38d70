"""The section on reading many items from each kind of file."""

import io
import json
from argparse import Namespace
from collections.abc import Iterator

import numpy as np
import openpyxl
from harness import best_time
from tables import duration, table

import knapfast

HEADER = ("name", "benefit", "cost")
Row = tuple[str, float, int]


def workbook_of(rows: list[Row]) -> bytes:
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in HEADER, *rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def reading(options: Namespace) -> Iterator[str]:
    """Each row has a name, a profit in cents and a whole weight."""
    count = 20 * max(options.sizes)
    profits, weights = np.random.default_rng(0).integers(1, 10**6, (2, count)).tolist()
    rows = [(f"Item {k}", profits[k] / 100, weights[k]) for k in range(count)]
    files = {
        "CSV": "".join("{},{},{}\n".format(*row) for row in [HEADER, *rows]).encode(),
        "JSON records": json.dumps([dict(zip(HEADER, row, strict=True)) for row in rows]).encode(),
        "xlsx": workbook_of(rows),
    }
    times = []
    for kind, data in files.items():
        knapfast.read(io.BytesIO(data))  # loads its reader
        instance, seconds = best_time(lambda data=data: knapfast.read(io.BytesIO(data)))
        if instance.weights.tolist() != weights:
            raise SystemExit(f"the {kind} file was misread")
        times.append((kind, duration(seconds)))
    yield table([f"{count:,} rows", "`read`"], times)
