"""The textbook list of undominated sets, in whole numbers of any size: the last resort."""

from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from knapfast._numbers.exact.parts import WORK_PER_OPTION, Option, Part, Price, paced_parts, ranked
from knapfast._runtime.limits import Limits

Chain: TypeAlias = "tuple[Option, Chain] | None"
BYTES_PER_STATE = 500


class State(NamedTuple):
    """A set of options."""

    weight: int
    profit: int
    chain: Chain


def undominated(states: list[State], cell: int) -> list[State]:
    """The lightest states, each worth at least a cell more than the last."""
    states.sort(key=lambda state: (state.weight, -state.profit))
    kept = states[:1]
    for state in states:
        if state.profit >= kept[-1].profit + cell:
            kept.append(state)
    return kept


def extend(states: list[State], part: Part, cell: int, limits: Limits) -> list[State]:
    """The states with every allowed number of a part's options."""
    by_count: list[list[State]] = [states, *([] for _ in range(part.most))]
    for seen, option in enumerate(part.options):
        for count in range(min(seen, part.most - 1), -1, -1):
            size = len(by_count[count]) + len(by_count[count + 1])
            limits.tick(WORK_PER_OPTION * (1 + size))
            limits.charge(BYTES_PER_STATE * size * part.most)
            limits.charge(-BYTES_PER_STATE * size * part.most)
            moved = [
                State(weight + option.weight, profit + option.profit, (option, chain))
                for weight, profit, chain in by_count[count]
            ]
            by_count[count + 1] = undominated(by_count[count + 1] + moved, cell)
    return undominated([state for some in by_count[part.least :] for state in some], cell)


def best_listed(
    parts: Sequence[Part],
    capacity: int,
    least_profit: int,
    prices: Sequence[Price],
    loss: int,
    limits: Limits,
) -> list[Option] | None:
    """A set that fits and is worth at least `least_profit`, if one is found.

    No set that fits is worth more than `loss` above it, or above `least_profit - 1` if there is
    none: each pass of `undominated` loses under a cell, and a state is dropped only if at one of
    the prices the best of the later parts cannot complete it. A list has a state for each cell
    at most, which bounds the time.
    """
    cell = loss // (1 + sum(len(part.options) + 1 for part in parts)) + 1
    needs = []
    for price in prices:
        ranks = (ranked(part, price) for part in paced_parts(parts[::-1], limits))
        later = accumulate((sum(gain for gain, _ in gains[:n]) for gains, n in ranks), initial=0)
        needs.append([price.gain(capacity, least_profit) - gain for gain in later][::-1])
    states = [State(0, 0, None)]
    for done in range(len(parts) + 1):
        states = extend(states, parts[done - 1], cell, limits) if done else states
        for (per_profit, per_weight), need in zip(prices, needs, strict=True):
            states = [
                s for s in states if per_profit * s.profit - per_weight * s.weight >= need[done]
            ]
        if not states:
            return None
    options, chain = [], states[-1].chain
    while chain is not None:
        option, chain = chain
        options.append(option)
    return options
