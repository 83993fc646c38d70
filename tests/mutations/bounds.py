"""Mutants for tests/mutants.py."""

MUTANTS = {
    "lattice loses a line too many": (
        "_search/lattice.pyx", "product(line, lattice",
        "product(line + 1, lattice", "search",
    ),
    "cut omits the break item": (
        "_search/cut.pyx", "rate * spare + extra",
        "rate * spare", "search",
    ),
}  # fmt: skip
