"""The LP optimum for groups with several picks.

At any slope, the choice that lies highest over it takes each group's highest options; the lowest
of those is the price of a pick. Such choices are the corners of the hull of all choices. Keep one
that fits and one that does not, and replace one of them by the highest over their chord until none
is above it. As in hull.pyx that takes at most 62 rounds. A group in which the two agree is settled.
"""

from knapfast._runtime.arithmetic cimport height, wide_less
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._groups.heap cimport Ranked, offer

# Bits of an option's mark: the choices that take it.
cdef enum:
    LIGHT = 1
    HEAVY = 2
    TRIAL = 4

cdef struct Pricing:
    Run* run
    const Problem* problem
    u8* marks
    Item light  # the totals of the choice that fits
    Item heavy
    Ranked* heap
    i64* unsettled  # groups
    i64 count


cdef int try_slope(Pricing* pricing, Item slope, Item* totals) noexcept nogil:
    """Mark the highest options of the unsettled groups, and give that choice's totals."""
    cdef const i64* weights = pricing.problem.weights
    cdef const i64* profits = pricing.problem.profits
    cdef i64 g, k, index, weight = pricing.light.weight, profit = pricing.light.profit
    cdef Group group
    for g in range(pricing.count):
        group = pricing.problem.groups[pricing.unsettled[g]]
        for k in range(group.begin, group.end):
            weight -= weights[k] * (pricing.marks[k] & LIGHT)
            profit -= profits[k] * (pricing.marks[k] & LIGHT)
            offer(
                pricing.heap, k - group.begin, group.most,
                Ranked(height(slope, weights[k], profits[k]), k),
            )
            if tick(pricing.run, 2) < 0:
                return -1
        for k in range(group.most):
            index = pricing.heap[k].index
            pricing.marks[index] |= TRIAL
            weight, profit = weight + weights[index], profit + profits[index]
    totals[0] = Item(weight, profit, 0)
    return 0


cdef void adopt_trial(Pricing* pricing, u8 side) noexcept nogil:
    """Let the trial replace the LIGHT or the HEAVY choice, and drop the groups that this settles."""
    cdef i64 g, k, kept = 0
    cdef u8 mark, other = (LIGHT | HEAVY) ^ side
    cdef bint differ
    cdef Group group
    for g in range(pricing.count):
        group, differ = pricing.problem.groups[pricing.unsettled[g]], False
        for k in range(group.begin, group.end):
            mark = pricing.marks[k] & other | side * (pricing.marks[k] // TRIAL)
            pricing.marks[k], differ = mark, differ | (mark == LIGHT)
        pricing.unsettled[kept] = pricing.unsettled[g]
        kept += differ
    pricing.count = kept


cdef void swap_ties(Pricing* pricing, Group group) noexcept nogil:
    """Move the light choice towards the heavy one while it fits. Where they differ, all tie."""
    cdef const Problem* problem = pricing.problem
    cdef i64 weight, k, added = group.begin
    for k in range(group.begin, group.end):
        if pricing.marks[k] & (LIGHT | HEAVY) != LIGHT:
            continue
        while pricing.marks[added] & (LIGHT | HEAVY) != HEAVY:
            added += 1
        weight = pricing.light.weight + problem.weights[added] - problem.weights[k]
        if weight <= problem.capacity:
            pricing.light.weight = weight
            pricing.light.profit += problem.profits[added] - problem.profits[k]
            pricing.marks[k], pricing.marks[added] = 0, LIGHT | HEAVY
        added += 1


cdef int find_slope(Pricing* pricing, Item* slope) noexcept nogil:
    """Begin with the richest choice as the trial; if that fits, nothing is left unsettled."""
    cdef Item trial
    slope[0] = Item(1, 0, 0)
    while True:
        if try_slope(pricing, slope[0], &trial) < 0:
            return -1
        if not wide_less(
            height(slope[0], pricing.light.weight, pricing.light.profit),
            height(slope[0], trial.weight, trial.profit),
        ):
            return 0
        if trial.weight > pricing.problem.capacity:
            pricing.heavy = trial
            adopt_trial(pricing, HEAVY)
        else:
            pricing.light = trial
            adopt_trial(pricing, LIGHT)
        if pricing.heavy.weight <= pricing.problem.capacity:
            return 0
        slope.weight = pricing.heavy.weight - pricing.light.weight
        slope.profit = pricing.heavy.profit - pricing.light.profit


cdef int start_lightest(Pricing* pricing) noexcept nogil:
    cdef const Problem* problem = pricing.problem
    cdef i64 g, k, picks = 0
    cdef Group group
    pricing.light = pricing.heavy = Item(0, 0, 0)
    for g in range(problem.group_count):
        group = problem.groups[g]
        pricing.unsettled[g], picks = g, max(picks, group.most)
        for k in range(group.begin, group.end):
            pricing.marks[k] = LIGHT if k < group.begin + group.most else 0
            pricing.light.weight += problem.weights[k] * pricing.marks[k]
            pricing.light.profit += problem.profits[k] * pricing.marks[k]
    pricing.heap = <Ranked*>allocate(pricing.run, picks, sizeof(Ranked))
    return -1 if pricing.heap == NULL else 0


cdef int price(Run* run, const Problem* normal, Priced* priced) noexcept nogil:
    """Price a problem in normal form. The room left is less than one swap of two options."""
    cdef Pricing pricing
    cdef i64 k
    pricing.run, pricing.problem, pricing.count = run, normal, normal.group_count
    pricing.marks = <u8*>allocate(run, normal.count, 1)
    pricing.unsettled = <i64*>allocate(run, normal.group_count, sizeof(i64))
    if pricing.marks == NULL or pricing.unsettled == NULL or start_lightest(&pricing) < 0:
        return -1
    if find_slope(&pricing, &priced.slope) < 0:
        return -1
    for k in range(pricing.count if priced.slope.profit else 0):
        swap_ties(&pricing, normal.groups[pricing.unsettled[k]])
    for k in range(normal.count):
        pricing.marks[k] &= LIGHT
    priced.taken = pricing.marks
    priced.weight, priced.profit = pricing.light.weight, pricing.light.profit
    release(run, pricing.unsettled)
    release(run, pricing.heap)
    return 0
