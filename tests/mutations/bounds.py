"""Mutants for tests/mutants.py."""

MUTANTS = {
    "lattice loses a line too many": (
        "_search/lattice.pyx", "pivot.profit), product(line, lattice",
        "pivot.profit), product(line + 1, lattice", "search",
    ),
    "cut omits the break item": (
        "_search/cut.pyx", "rate * spare + extra",
        "rate * spare", "search",
    ),
    "the cut skips a number of units": (
        "_search/cut.pyx", "half.extra_units - 1, 1",
        "half.extra_units - 2, 1", "search",
    ),
    "a tolled search starts without its credit": (
        "_search/moves.pyx", "origin.z = moves.toll.credit",
        "origin.z = min(moves.toll.rate, 0)", "search",
    ),
}  # fmt: skip
