"""Sets from an LP optimum: rounding towards the lighter columns, and then local search.

They need not meet the rows that were branched on.
"""

cdef enum:
    MOST_FRACTIONS = 2 * MOST_ROWS  # the basic columns and their keys
    SWAP_ROUNDS = 12

cdef double WHOLE = 1e-6  # an x so near to a whole number counts as one

cdef struct Fractions:
    int count
    double density
    const Variable* columns[MOST_FRACTIONS]  # by falling residual for that density


cdef inline double fraction_of(double value) noexcept nogil:
    """The part after the point, or 0 if the value counts as whole."""
    cdef double part = value - floor(value)
    return part if WHOLE < part < 1 - WHOLE else 0


cdef inline i64 residual_at(const Fractions* fractions, int k) noexcept nogil:
    return residual(fractions.columns[k].weight, fractions.density)


cdef void find_fractions(const Columns* columns, double density, Fractions* found) noexcept nogil:
    cdef const Variable* column
    cdef i64 j
    cdef int k
    found.count, found.density = 0, density
    for j in range(columns.count):
        column = columns.data + j
        if column.role != NONBASIC and fraction_of(column.x) and found.count < MOST_FRACTIONS:
            k, found.count = found.count, found.count + 1
            while k and residual_at(found, k - 1) <= residual(column.weight, density):
                found.columns[k] = found.columns[k - 1]
                k -= 1
            found.columns[k] = column


cdef bint balance_group(const Columns* columns, i64 begin, i64 end, i64* x) noexcept nogil:
    """Make a group's sum 0, by its blank if that can; whether its bounds allow that."""
    cdef Wide total = product(0, 0)
    cdef i64 j, step
    cdef int any_column
    for j in range(begin, end):
        total = wide_add(total, product(x[j], 1))
    for any_column in range(2 if shift_down(total, 0) else 0):
        for j in range(begin, end):
            if any_column or columns.data[j].index == BLANK:
                step = min(shift_down(total, 0), x[j] - columns.data[j].low)
                step = max(step, x[j] - columns.data[j].high)
                x[j], total = x[j] - step, wide_subtract(total, product(step, 1))
    return shift_down(total, 0) == 0


cdef bint round_optimum(const Columns* columns, bint across, i64* x) noexcept nogil:
    """Round down the running count from the heaviest column on, in each group or across them all.

    Neither adds weight. False if some group cannot add up to 0.
    """
    cdef const Variable* column
    cdef const Variable* other
    cdef Fractions fractions
    cdef i64 j, end, begin = 0
    cdef double before
    cdef int k, earlier
    for j in range(columns.count):
        column = columns.data + j
        x[j] = max(column.low, min(<i64>column.x - (column.x < <i64>column.x), column.high))
        x[j] += column.x - x[j] >= 1 - WHOLE and x[j] < column.high
    find_fractions(columns, 0, &fractions)
    for k in range(fractions.count):
        column, before = fractions.columns[k], WHOLE
        for earlier in range(k):
            other = fractions.columns[earlier]
            if other.index != BLANK if across else other.group == column.group:
                before += fraction_of(other.x)
        j = column - columns.data
        x[j] += floor(before + fraction_of(column.x)) > floor(before) and x[j] < column.high
    while columns.grouped and begin < columns.count:
        end = group_end(columns, begin)
        if not balance_group(columns, begin, end, x):
            return False
        begin = end
    return True


cdef Item totals_of(const Columns* columns, const i64* x) noexcept nogil:
    """The weight that x adds, its gain and, as the index, its picks; each at most 2**62 in size."""
    cdef Wide weight = product(0, 0), gain = weight, picks = weight
    cdef i64 j
    for j in range(columns.count):
        if x[j]:
            weight = wide_add(weight, product(x[j], columns.data[j].weight))
            gain = wide_add(gain, product(x[j], columns.data[j].profit))
            picks = wide_add(picks, product(x[j], columns.data[j].index != BLANK))
    return Item(shift_down(weight, 0), shift_down(gain, 0), shift_down(picks, 0))


cdef inline bint meets_total(const Columns* columns, Item totals) noexcept nogil:
    cdef const Row* row = total_row(columns)
    return row == NULL or row.low <= totals.index <= row.high


cdef int offer_set(Search* search, const Columns* columns, const i64* x) noexcept nogil:
    """Make x, whose groups add up to 0, the incumbent if it is feasible and better."""
    cdef Item totals = totals_of(columns, x)
    cdef i64 j
    if totals.profit <= search.gain or totals.weight > search.room:
        return 0
    if not meets_total(columns, totals):
        return 0
    for j in range(columns.count):
        if x[j] and columns.data[j].index != BLANK:
            if append(search.run, &search.candidate, columns.data[j].index, x[j]) < 0:
                return -1
    accept_candidate(search, totals.profit)
    return 0


cdef bint make_best_swap(const Columns* columns, i64* x, i64* room) noexcept nogil:
    """Make the swap in a group that gains most and fits, as often as it does; whether there is one.

    Without groups it may only add. The picks in all stay the same if they are bounded.
    """
    cdef const Variable* data = columns.data
    cdef i64 i, j, end, richest, weight, profit, begin = 0, dropped = -1, added = -1
    cdef i64 best = 0 if room[0] >= 0 else -INT64_MAX
    cdef i64 kept = BLANK if total_row(columns) != NULL else BLANK - 1
    while begin < columns.count:
        end, j, richest = group_end(columns, begin), begin, -1
        for i in range(begin - (not columns.grouped), end):
            if i >= 0 and (x[i] == data[i].low or data[i].index == kept):
                continue
            weight, profit = data[i].weight if i >= 0 else 0, data[i].profit if i >= 0 else 0
            while j < end and data[j].weight - weight <= room[0]:
                if x[j] < data[j].high and data[j].index != kept:
                    richest = j if richest < 0 or data[j].profit > data[richest].profit else richest
                j += 1
            if richest >= 0 and data[richest].profit - profit > best:
                best, dropped, added = data[richest].profit - profit, i, richest
        begin = end
    if added < 0:
        return False
    cdef i64 times = data[added].high - x[added] if room[0] >= 0 else 1
    weight = data[added].weight - (data[dropped].weight if dropped >= 0 else 0)
    times = min(times, room[0] // weight) if weight > 0 else 1
    if dropped >= 0:
        times = min(times, x[dropped] - data[dropped].low)
        x[dropped] -= times
    x[added], room[0] = x[added] + times, room[0] - times * weight
    return True


cdef int find_set(Search* search, const Columns* columns) noexcept nogil:
    """Round the columns' LP optimum, improve it by swaps, and offer it."""
    cdef i64* x = <i64*>allocate(search.run, columns.count, sizeof(i64))
    cdef int across, swaps, outcome = 0
    cdef Item totals
    cdef i64 room
    if x == NULL:
        return -1
    for across in range(1 + (total_row(columns) != NULL)):
        if not round_optimum(columns, across, x):
            break
        totals, swaps = totals_of(columns, x), 0
        room = search.room - max(totals.weight, search.room - LIMIT)
        if meets_total(columns, totals):
            while swaps < SWAP_ROUNDS and make_best_swap(columns, x, &room):
                swaps += 1
            outcome = offer_set(search, columns, x) or tick(search.run, (4 + swaps) * columns.count)
            break
    release(search.run, x)
    return outcome
