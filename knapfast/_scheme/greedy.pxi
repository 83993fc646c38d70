"""Linear passes over items and staircases, held as rows of (weight, profit, name)."""

from knapfast._runtime.arithmetic cimport (
    Item, Wide, height, i64, product, scale_down, u8, wide_add, wide_less,
)
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast._runtime.native cimport Limits, Run, sort_by_efficiency, tick
from knapfast.geometry._native cimport NOTHING, Unions, make_links, rows_of, unite

cdef enum:
    TAKEN
    UNDECIDED
    DROPPED


def sort_items(items, Limits limits not None):
    """Sort items in place, most efficient first."""
    cdef Item* rows = rows_of(items)
    cdef i64 count = len(items)
    cdef int outcome
    with nogil:
        outcome = sort_by_efficiency(&limits.run, rows, count)
    limits.finish(outcome)


def relax(items, i64 capacity, Limits limits not None):
    """The length of the longest prefix that fits, and the bound of the fractional problem."""
    cdef const Item* rows = rows_of(items)
    cdef i64 i, profit = 0
    for i in range(len(items)):
        if rows[i].weight > capacity:
            return i, profit + scale_down(capacity, rows[i].profit, rows[i].weight)
        capacity -= rows[i].weight
        profit += rows[i].profit
        limits.finish(tick(&limits.run, 1))
    return len(items), profit


def count_within(values, i64 limit, Limits limits not None):
    """The length of the longest prefix of non-negative values whose sum is within the limit."""
    cdef const i64* value = int64_data(values)
    cdef i64 i
    for i in range(len(values)):
        if value[i] > limit:
            return i
        limit -= value[i]
        limits.finish(tick(&limits.run, 1))
    return len(values)


def match_pairs(values, i64 least, i64 most, i64 wanted, Limits limits not None):
    """Pair off ascending values whose difference is in [least, most], for 0 < least.

    Returns the lesser value of pair number `wanted`, the greatest such so far; or None if there are
    fewer pairs, and then no two of the unpaired values would make one.
    """
    paired = limits.empty(len(values), "uint8")
    paired[:] = False
    cdef u8* is_paired = <u8*>data_of(paired, 1)
    cdef const i64* value = int64_data(values)
    cdef i64 low, high = 0, count = len(values)
    for low in range(count):
        while high < count and value[high] - value[low] < least:
            high += 1
            limits.finish(tick(&limits.run, 1))
        if high < count and not is_paired[low] and value[high] - value[low] <= most:
            is_paired[high] = True
            high += 1
            wanted -= 1
            if not wanted:
                return value[low]
        limits.finish(tick(&limits.run, 1))
    return None


def pack(items, i64 capacity, Limits limits not None):
    """Take each item in turn if it still fits; return the names taken and their profit."""
    names = limits.empty(len(items))
    cdef const Item* rows = rows_of(items)
    cdef i64* name = int64_data(names)
    cdef i64 i, count = 0, profit = 0
    for i in range(len(items)):
        if rows[i].weight <= capacity:
            capacity -= rows[i].weight
            profit += rows[i].profit
            name[count] = rows[i].index
            count += 1
        limits.finish(tick(&limits.run, 1))
    return names[:count], profit


cdef inline int verdict(Item item, Item break_item, Wide low, Wide high) noexcept nogil:
    cdef Wide reduced_cost = height(break_item, item.weight, item.profit)
    if wide_less(high, reduced_cost):
        return TAKEN
    return DROPPED if wide_less(reduced_cost, low) else UNDECIDED


def fix_items(items, break_row, i64 drop_below, i64 take_above, Limits limits not None):
    """Judge items by their reduced cost: profit less weight times the break item's efficiency.

    Returns those with one over `take_above`, and the others with at least `drop_below`.
    """
    cdef const Item* rows = rows_of(items)
    cdef Item break_item = rows_of(break_row)[0]
    cdef Wide low = product(drop_below, break_item.weight)
    cdef Wide high = product(take_above, break_item.weight)
    cdef i64 counts[3]
    cdef Item* ends[2]
    cdef i64 i, kind
    counts[TAKEN] = counts[UNDECIDED] = counts[DROPPED] = 0
    for i in range(len(items)):
        counts[verdict(rows[i], break_item, low, high)] += 1
        limits.finish(tick(&limits.run, 1))
    taken = limits.empty((counts[TAKEN], 3))
    if counts[UNDECIDED] == len(items):
        return taken, items
    undecided = limits.empty((counts[UNDECIDED], 3))
    ends[TAKEN], ends[UNDECIDED] = rows_of(taken), rows_of(undecided)
    for i in range(len(items)):
        kind = verdict(rows[i], break_item, low, high)
        if kind != DROPPED:
            ends[kind][0] = rows[i]
            ends[kind] += 1
        limits.finish(tick(&limits.run, 1))
    return taken, undecided


def most_profit(items, focus, Limits limits not None):
    """A bound on the profit that a solution within the focus has from items sorted by efficiency.

    Each item of negative reduced cost uses up slack, and the first ones use least for their profit.
    """
    cdef const Item* rows = rows_of(items)
    cdef Item break_item = Item(focus[1], focus[0], 0)
    cdef Wide reduced_cost, zero = product(0, 0), slack = product(focus[2], break_item.weight)
    cdef i64 i, profit = 0
    for i in range(len(items)):
        reduced_cost = height(break_item, rows[i].weight, rows[i].profit)
        profit += rows[i].profit
        if wide_less(reduced_cost, zero):
            slack = wide_add(slack, reduced_cost)
            if wide_less(slack, zero):
                break
        limits.finish(tick(&limits.run, 1))
    return profit


def greedy_staircase(items, i64 capacity, i64 allowance, Unions unions not None):
    """Prefixes of items sorted by efficiency, at most allowance + 1 apart, and their loss.

    No item may be worth more than allowance + 1. A set lighter than some prefix is worth less
    than it, so the loss is the greatest rise between two steps, less one.
    """
    cdef Limits limits = unions.limits
    cdef Run* run = &limits.run
    cdef const Item* rows = rows_of(items)
    cdef i64 i, count = 1, rise = 1
    cdef Item total = Item(0, 0, NOTHING)
    cdef i64 fitting = relax(items, capacity, limits)[0], available = len(items)
    staircase = limits.empty((fitting + 1, 3))
    cdef Item* steps = rows_of(staircase)
    steps[0] = total
    limits.finish(make_links(run, &unions.links, fitting))
    for i in range(fitting):
        total.weight += rows[i].weight
        total.profit += rows[i].profit
        total.index = unite(&unions.links, total.index, rows[i].index)
        if i == fitting - 1 or (
            total.profit + rows[i + 1].profit - steps[count - 1].profit > allowance + 1
        ):
            rise = max(rise, total.profit - steps[count - 1].profit)
            steps[count] = total
            count += 1
        limits.finish(tick(run, 2))
    if fitting < available:
        rise = max(rise, rows[fitting].profit)
    return staircase[:count], rise - 1


def multiply(values, i64 numerator, i64 denominator, Limits limits not None):
    """Multiply non-negative values in place by a ratio, rounding down."""
    cdef i64* value = int64_data(values)
    cdef i64 i
    for i in range(len(values)):
        value[i] = scale_down(value[i], numerator, denominator)
        limits.finish(tick(&limits.run, 3))
