"""Mutants for tests/mutants.py."""

MUTANTS = {
    "rounded weights go unchecked": (
        "_api/scaled.py", "record[2] + len(weights) <= room",
        "record[2] <= room", "api",
    ),
}  # fmt: skip
