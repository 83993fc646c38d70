"""The names of the default solver's steps, in the order of `Step` in plan.pxd."""

STEP_NAMES = (
    "greedy", "near", "reduction", "lattice", "branching", "core", "cut", "differencing",
    "polishing", "culling", "kinds", "dense", "sampling", "fold", "scheme", "bundling", "pairing",
)  # fmt: skip
