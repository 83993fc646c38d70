"""The names by which `stats`, tests and benchmarks know the default solver's steps and kernels."""

# In the order of `Step` in plan.pxd.
STEP_NAMES = (
    "greedy", "near", "reduction", "lattice", "differencing", "depth_first", "bundling", "pairing",
    "core", "counts", "classes", "fold", "scheme",
)  # fmt: skip

# As in csrc/cpu.h. A processor that lacks a kernel runs the portable one.
KERNELS = {"portable": 0, "avx2": 1}
