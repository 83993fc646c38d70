"""How many bits should each tensor of a model get? Plots the least loss at every size.

The model is made up. A tensor's loss is its sensitivity times the square of its rounding step, and
the losses add up. Usage: python bit_widths.py [PICTURE]. Needs matplotlib.
"""

import sys
from collections import Counter

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import knapfast

BITS = np.array([2, 3, 4, 5, 6, 8])
LAYERS, WIDTH = 24, 2048
PARAMETERS = np.tile([3, 1, 4, 4], LAYERS) * WIDTH**2  # attention in and out, perceptron in and out
BUDGET = 550_000_000  # bytes


def tables() -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Losses and bytes, with a row for each tensor and a column for each bit width."""
    sensitivities = np.random.default_rng(0).lognormal(-2, 1.5, len(PARAMETERS))
    return np.outer(sensitivities, 4.0**-BITS), np.outer(PARAMETERS, BITS) // 8


def main(picture: str = "bit_widths.png") -> None:
    losses, sizes = tables()
    plan = knapfast.choose(losses, sizes, BUDGET, minimize=True)
    print(f"loss {plan.value:.6f} in {plan.weight:,} bytes; none is under {plan.bound:.6f}")
    for bits, tensors in sorted(Counter(BITS[plan.choices].tolist()).items()):
        print(f"{tensors:4} tensors of {bits} bits")

    curve = knapfast.choice_curve(losses, sizes, minimize=True)
    figure = Figure(layout="constrained")
    axes = curve.plot(figure.subplots())
    axes.plot(sizes.sum(axis=0), losses.sum(axis=0), "o", color="C3", label="one width for all")
    axes.set(xlabel="model size in bytes", ylabel="loss", yscale="log")
    axes.set_ylim(losses[:, -1].sum() / 2, losses[:, 0].sum() * 2)
    axes.legend()
    figure.savefig(picture)
    print(f"The plot is in {picture}")


if __name__ == "__main__":
    main(*sys.argv[1:])
