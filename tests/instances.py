"""Small random instances with the kinds of structure that the solver's steps exploit."""

import math

import numpy as np

SHAPES = (
    "free", "line", "above", "below", "noisy_above", "noisy_below", "multiples", "two_lines",
    "coarse", "concave", "convex", "few_profits", "like_weights", "halves",
)  # fmt: skip


def shaped(shape, count, top, rng):
    """Profits and weights as int64 arrays, with coefficients of about `top` or less."""

    def draw(low, high, size=count):
        return rng.integers(low, max(low, high), size, endpoint=True)

    weights, step = draw(1, top), max(1, top // 8)
    noise = draw(0, max(1, top // 100))
    if shape == "multiples":
        bases = draw(1, step, (2, 3))[:, draw(0, 2)] * draw(1, 8)
        return bases[0].copy(), bases[1].copy()
    if shape == "halves":
        base = top >> draw(0, 4)
        return base + noise + 1, base + draw(1, top // 100)
    if shape in ("below", "noisy_below"):
        return weights, weights + step + noise * (shape != "below")
    if shape == "like_weights":
        return weights, top + noise
    if shape == "few_profits":
        profits = draw(step, top, 3)[draw(0, 2)]
        return profits, profits + noise
    profits = {
        "free": lambda: draw(1, top),
        "line": lambda: weights.copy(),
        "above": lambda: weights + step,
        "noisy_above": lambda: weights + step + noise,
        "two_lines": lambda: weights + step * draw(2, 3),
        "coarse": lambda: (weights + 4) // 5 * 5,
        "concave": lambda: np.array([math.isqrt(int(w) * top) for w in weights], np.int64),
        "convex": lambda: np.array([int(w) ** 2 // top + 1 for w in weights], np.int64),
    }
    return profits[shape](), weights


def small_instance(seed):
    """(profits, weights, capacity) that `oracles.exact_front` solves in milliseconds."""
    rng = np.random.default_rng(seed)
    count, top = ((10, 2**57), (12, 10**9), (14, 10**4), (30, 200), (70, 25))[seed % 5]
    count = int(rng.integers(count // 2, count + 1))
    profits, weights = shaped(SHAPES[seed // 5 % len(SHAPES)], count, top, rng)
    return profits, weights, int(int(weights.sum()) * rng.uniform(0.05, 0.95))


def stubborn_instance(count=80, seed=0):
    """An instance that no engine solves at a tiny eps before a limit ends the run."""
    weights = np.random.default_rng(seed).integers(2**52, 2**53, count)
    return weights.copy(), weights, int(weights.sum() // 2)
