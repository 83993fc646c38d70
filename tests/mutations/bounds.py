"""Mutants for tests/mutants.py."""

MUTANTS = {
    "lattice loses a line too many": (
        "_search/lattice.pyx", "product(line, lattice",
        "product(line + 1, lattice", "search",
    ),
    "cardinality omits the break item": (
        "_search/cardinality.pyx", "half.size + extra",
        "half.size", "search",
    ),
}  # fmt: skip
