"""Slow, obviously right answers in Python integers, sharing no code with the package."""

from fractions import Fraction


def exact_front(profits, weights, capacity=float("inf")):
    """Every undominated (weight, profit) of a subset within the capacity, lightest first."""
    front = [(0, 0)]
    for profit, weight in zip(map(int, profits), map(int, weights), strict=True):
        moved = [(w + weight, p + profit) for w, p in front if w + weight <= capacity]
        merged, front = sorted(front + moved, key=lambda point: (point[0], -point[1])), []
        for point in merged:
            if not front or point[1] > front[-1][1]:
                front.append(point)
    return front


def optimum(profits, weights, capacity):
    return exact_front(profits, weights, capacity)[-1][1]


def linear_bound(profits, weights, capacity):
    """Dantzig's bound on the items that have a profit and fit, rounded down."""
    pairs = zip(map(int, profits), map(int, weights), strict=True)
    usable = [(weight, profit) for profit, weight in pairs if profit > 0 and weight <= capacity]
    total = 0
    for weight, profit in sorted(usable, key=lambda item: (item[0] << 128) // item[1]):
        if weight > capacity:
            return total + profit * capacity // weight
        capacity, total = capacity - weight, total + profit
    return total


def assert_valid(solution, profits, weights, capacity, best=None, eps=None):
    """The items are feasible and add up, the bound holds and, given eps, it proves the gap."""
    items = [int(index) for index in solution.items]
    assert len(set(items)) == len(items)
    assert sum(int(weights[index]) for index in items) <= capacity
    assert sum(int(profits[index]) for index in items) == solution.profit <= solution.upper_bound
    if best is not None:
        assert solution.profit <= best <= getattr(solution, "least_bound", solution.upper_bound)
    if eps is not None:
        assert solution.profit >= (1 - Fraction(eps)) * solution.upper_bound
