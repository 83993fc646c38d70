import numpy as np
import pytest
from soaks.tails import exchanging

from knapfast._scheme import approximate


@pytest.fixture(params=["tree", "table", "both"])
def route(request, monkeypatch):
    """Runs a test with the tree alone, with the exchange and the table, and with the paper's
    division between them, in which the tree gets the rare items."""
    if request.param == "tree":
        monkeypatch.setattr(approximate, "TREE_BUDGET", 1e30)
        yield request.param
    else:
        with exchanging(rare_to_tree=request.param == "both"):
            yield request.param


@pytest.fixture
def crowd():
    """Makes items so alike in weight that exactly `fitting` of them fit, whichever they are, and
    the fractional bound is nearly an item too high: (profits, weights, capacity, optimum)."""

    def make(count, fitting):
        rng = np.random.default_rng(0)
        profits = rng.integers(10**6, 2 * 10**6, count)
        weights = 10**9 + rng.integers(0, 10**9 // (16 * fitting), count)
        return profits, weights, (fitting + 1) * 10**9 - 1, int(np.sort(profits)[-fitting:].sum())

    return make
