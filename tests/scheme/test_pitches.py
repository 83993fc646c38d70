import math

import numpy as np
import pytest

from knapfast._runtime.native import Limits
from knapfast._scheme._native import cover_profits
from knapfast._scheme.table.pitches import PitchRequest, ProfitCells, choose_pitches

UNIT = 2**20


def some_profits(low, count, seed=0):
    return np.unique(np.random.default_rng(seed).integers(low, 2 * low, count))


@pytest.mark.parametrize("low", [300, 5000])
@pytest.mark.parametrize("count", [1, 12, 3000])
@pytest.mark.parametrize("stretch", [2, 9, 40])
def test_few_pitches_cover_every_profit(low, count, stretch):
    profits, least = some_profits(low, count) * UNIT, stretch * UNIT
    slacks = UNIT * (profits // UNIT) // low
    pitches = cover_profits(profits, slacks, least, 2**62, Limits())
    assert ((least <= pitches) & (pitches <= 2 * least) & (pitches <= profits)).all()
    assert (profits % pitches <= slacks).all()
    assert len(set(pitches)) <= min(len(profits), 4 * stretch * (1 + math.log(len(profits))))


def test_a_cover_that_costs_too_much_is_refused():
    profits = some_profits(1000, 400) * UNIT
    slacks = np.full(len(profits), UNIT)
    cost = sum(set(cover_profits(profits, slacks, 8 * UNIT, 2**62, Limits()).tolist()))
    assert cover_profits(profits, slacks, 8 * UNIT, cost, Limits()) is not None
    assert cover_profits(profits, slacks, 8 * UNIT, cost - 1, Limits()) is None
    with pytest.raises(ValueError, match="cover"):
        cover_profits(profits, slacks // UNIT, 8, cost, Limits())


def cells_from(profits, width=0):
    return ProfitCells(profits * UNIT, profits * UNIT + width, np.full(len(profits), 3))


@pytest.mark.parametrize("most_items", [1, 30, 800])
@pytest.mark.parametrize("allowance", [0, 7 * UNIT // 3, 500 * UNIT, 10**6 * UNIT])
@pytest.mark.parametrize("old_pitch", [0, UNIT, 12345])
@pytest.mark.parametrize("rate", [0, 3, 4000])
def test_the_chosen_pitches_keep_to_the_allowance(most_items, allowance, old_pitch, rate):
    cells = cells_from(some_profits(2000, 300), allowance // (8 * most_items))
    prepaid = cells.lows // UNIT * rate
    request = PitchRequest(most_items, 900, allowance, prepaid, UNIT, old_pitch)
    pitches, loss = choose_pitches(cells, request, Limits())
    assert (pitches <= cells.lows).all()
    remainders = (cells.highs - cells.lows // pitches * pitches - prepaid).clip(0).repeat(3)
    first, *others = sorted(set(pitches.tolist()))
    change = max(old_pitch * multiple % first for multiple in range(200))
    assert np.sort(remainders)[-most_items:].sum() + change + sum(others) <= loss <= allowance


def test_a_common_divisor_is_a_pitch_that_loses_nothing():
    cells = cells_from(some_profits(2000, 300) * 6)
    request = PitchRequest(80, 900, UNIT, 0 * cells.lows, 6 * UNIT, 12 * UNIT)
    pitches, loss = choose_pitches(cells, request, Limits())
    assert (set(pitches), loss) == ({6 * UNIT}, 0)


def test_pitches_grow_with_the_root_of_the_number_of_items():
    cells, sizes = cells_from(some_profits(10_000, 2000)), []
    for most_items in (100, 10_000):
        request = PitchRequest(most_items, 6000, 2 * most_items * UNIT, 0 * cells.lows, UNIT, 0)
        sizes.append(choose_pitches(cells, request, Limits()).pitches.min())
    assert sizes[1] > 5 * sizes[0]
