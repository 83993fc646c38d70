"""Mutants for tests/mutants.py."""

MUTANTS = {
    "the normal form drops an option that just fits": (
        "_groups/normal.pyx", "builder.weights[k] > heaviest",
        "builder.weights[k] > heaviest - (spare > 0)", "groups",
    ),
}  # fmt: skip
