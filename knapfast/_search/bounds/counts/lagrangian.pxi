"""The exact bound from any multipliers, and the fixing of columns by their reduced costs.

Give each row a multiplier y and each group a multiplier t. A column's reduced cost is
d = profit - t - the sum of y * coefficient. The x of a group add up to 0, so for every set

    gain = the sum over the columns of d * x + the sum over the rows of y * (the row's sum).

Each term is greatest at one of its two bounds, and those greatest values add up to the bound. A set
gains less than that by |d| for each step that a column's x is away from its better bound. If the
profits are taken as 0 and the bound is negative, there is no set at all.

The multipliers are whole multiples of 2**-bits, with as many bits as cannot overflow 128-bit
integers. So nothing is rounded before the end, and an error in the LP can only weaken the bound.
"""

cdef extern from "fixed.h" nogil:
    Wide wide_times "kf_times"(Wide a, i64 b)
    bint is_negative "kf_is_negative"(Wide a)
    i64 shift_down "kf_shift_down"(Wide a, int bits)
    Wide from_double "kf_from_double"(double x)
    double to_double "kf_to_double"(Wide a)

cdef enum:
    MOST_BITS = 110
    MOST_SHIFT = 10  # finer reduced costs would show the rounding of the multipliers

# All in units of 2**-bits.
cdef struct Multipliers:
    int bits
    Wide of_profit  # 1, or 0 to show that there is no set
    Wide of_rows[MOST_ROWS]


cdef inline Wide priced(const Columns* columns, const Multipliers* y, i64 j) noexcept nogil:
    """A column's reduced cost, but for its group's multiplier."""
    cdef const Variable* column = columns.data + j
    cdef Wide total = wide_subtract(
        wide_times(y.of_profit, column.profit), wide_times(y.of_rows[0], column.weight)
    )
    cdef int r
    for r in range(1, columns.row_count):
        if wide_less(y.of_rows[r], product(0, 0)) or wide_less(product(0, 0), y.of_rows[r]):
            total = wide_subtract(
                total, wide_times(y.of_rows[r], coefficient(columns.rows + r, column))
            )
    return total


cdef int safe_bits(const Columns* columns, const double* y, bint with_profit) noexcept nogil:
    """So many that the terms' magnitudes add up to under 2**124; negative if there are none."""
    cdef double reach, weight, profit, steps = 0, weights = 0, profits = 0
    cdef double heaviest = 0, richest = 0, per_step = 0, per_weight = 0, total = 1
    cdef const Row* row
    cdef i64 j
    for j in range(columns.count):
        reach = max(max(-columns.data[j].low, columns.data[j].high), 1)
        weight = fabs(<double>columns.data[j].weight)
        steps, weights = steps + reach, weights + reach * weight
        profit = fabs(<double>columns.data[j].profit) * with_profit
        profits += reach * profit
        heaviest, richest = max(heaviest, weight), max(richest, profit)
    for j in range(columns.row_count):
        row = columns.rows + j
        per_step += fabs(y[j]) if row.kind != WEIGHT else 0
        per_weight += fabs(y[j]) * (1 if row.kind == WEIGHT else row.density)
        total += fabs(y[j]) * (1 + fabs(<double>row.low) * (row.low != -UNBOUNDED))
        total += fabs(y[j]) * fabs(<double>row.high) * (row.high != UNBOUNDED)
    total += profits + per_weight * weights + per_step * steps
    if columns.grouped:  # a group's multiplier is its key's priced profit
        total += steps * (richest + per_weight * heaviest + per_step)
    return min(123 - exponent_of(total), <int>MOST_BITS) if total < FAR * FAR else -1


cdef bint round_multipliers(
    const Simplex* lp, const double* scaled, bint with_profit, Multipliers* y
) noexcept nogil:
    """From those of the scaled rows; False if they are too large."""
    cdef double real[MOST_ROWS]
    cdef int r
    for r in range(lp.rows):
        real[r] = scaled[r] * lp.scales[r]
    y.bits = safe_bits(lp.columns, real, with_profit)
    if y.bits < 0:
        return False
    y.of_profit = from_double(with_profit * power_of_two(y.bits))
    for r in range(lp.rows):
        y.of_rows[r] = from_double(real[r] * power_of_two(y.bits))
    return True


cdef void refine_multipliers(const Simplex* lp, Multipliers* y) noexcept nogil:
    """Correct them by the exact reduced costs of the basis, which should be 0.

    The error of a double would keep the bound of large numbers from meeting the optimum. Each
    multiplier changes by at most its own size, so the terms stay under 2**125.
    """
    cdef double errors[MOST_ROWS]
    cdef double change
    cdef Wide error
    cdef i64 j
    cdef int i
    memset(errors, 0, sizeof(errors))
    for i in range(lp.rows):
        j = lp.basis[i]
        if j < lp.columns.count:
            error = priced(lp.columns, y, j)
            if lp.group_count:
                error = wide_subtract(error, priced(lp.columns, y, lp.keys[group_at(lp, j)]))
            add_multiple(errors, to_double(error), lp.inverse[i], lp.rows)
    for i in range(lp.rows):
        change = errors[i] * lp.scales[i]
        if fabs(change) <= fabs(to_double(y.of_rows[i])):
            y.of_rows[i] = wide_add(y.of_rows[i], from_double(change))


cdef Wide add_up_bound(const Simplex* lp, Multipliers* y) noexcept nogil:
    """The bound, with the reduced costs in their columns and rows.

    A multiplier that would need a bound that its row lacks is set to 0 first.
    """
    cdef Columns* columns = lp.columns
    cdef Wide cost, threshold = product(0, 0), bound = threshold
    cdef Variable* column
    cdef Row* row
    cdef i64 g, j, end
    cdef int r, finer = y.bits - columns.shift
    for r in range(lp.rows):
        row = columns.rows + r
        end = row.low if is_negative(y.of_rows[r]) else row.high
        if end == UNBOUNDED or end == -UNBOUNDED:
            y.of_rows[r] = product(0, 0)
        bound = wide_add(bound, wide_times(y.of_rows[r], end))
        row.cost = shift_down(y.of_rows[r], finer)
    for g in range(max(lp.group_count, 1)):
        if lp.group_count:
            threshold = priced(columns, y, lp.keys[g])
        for j in range(lp.starts[g], lp.starts[g + 1]):
            column, cost = columns.data + j, wide_subtract(priced(columns, y, j), threshold)
            end = column.low if is_negative(cost) else column.high
            bound, column.cost = wide_add(bound, wide_times(cost, end)), shift_down(cost, finer)
    lp.run.work += lp.size * (2 + lp.rows)
    return bound


cdef bint shows_no_set(const Simplex* lp) noexcept nogil:
    cdef Multipliers y
    cdef double ray[MOST_ROWS]
    cdef int r
    for r in range(lp.rows):
        ray[r] = -lp.ray[r]
    lp.columns.shift = 0
    return round_multipliers(lp, ray, False, &y) and is_negative(add_up_bound(lp, &y))


cdef bint price_columns(const Simplex* lp) noexcept nogil:
    """Fill in the bound and the reduced costs for the basis; False if they are too large.

    If no set gains even 0, the bound is -1.
    """
    cdef Columns* columns = lp.columns
    cdef Multipliers y
    cdef double scaled[MOST_ROWS]
    cdef i64 j, profit
    cdef int i
    memset(scaled, 0, sizeof(scaled))
    for i in range(lp.rows):
        j = lp.basis[i]
        if j < columns.count:
            profit = columns.data[lp.keys[group_at(lp, j)]].profit if lp.group_count else 0
            add_multiple(scaled, columns.data[j].profit - profit, lp.inverse[i], lp.rows)
    if not round_multipliers(lp, scaled, True, &y):
        return False
    refine_multipliers(lp, &y)
    columns.shift = max(0, min(<int>MOST_SHIFT, y.bits, 58 - exponent_of(lp.value)))
    cdef int finer = y.bits - columns.shift
    cdef Wide bound = add_up_bound(lp, &y)
    columns.top = -1 if is_negative(bound) else shift_down(bound, finer)
    cdef int run = max(0, min(finer, 60, finer + 60 - exponent_of(to_double(y.of_rows[0]))))
    columns.idle = Item((<i64>1) << run, -shift_down(y.of_rows[0], finer - run), 0)
    return columns.top < LIMIT


cdef void price_at_nothing(Columns* columns, i64 bound) noexcept nogil:
    """Keep a bound that is known, with no reduced costs."""
    cdef i64 j
    columns.top, columns.shift, columns.idle = bound, 0, Item(1, 0, 0)
    for j in range(columns.count):
        columns.data[j].cost = 0
    for j in range(columns.row_count):
        columns.rows[j].cost = 0


cdef int bound_columns(Search* search, Columns* columns, i64* bound) noexcept nogil:
    """Solve the LP, and lower a bound on the columns' sets; to -1 if none gains even 0."""
    cdef Simplex lp
    cdef i64 since = mark(search.run)
    cdef int ending = solve_lp(&lp, search.run, columns, search.cutoff * (1 - 1e-9) + 0.99)
    if ending == UNSOLVABLE and shows_no_set(&lp):
        price_at_nothing(columns, -1)
    elif ending < 0 or not price_columns(&lp):
        price_at_nothing(columns, bound[0])
    bound[0] = min(bound[0], columns.top >> columns.shift)
    unwind(search.run, since)
    return tick(search.run, 0)


cdef inline i64 gap_of(const Search* search, const Columns* columns) noexcept nogil:
    """The reduced costs that a set passing the cutoff can have in all. The bound must pass it."""
    return columns.top - ((search.cutoff + 1) << columns.shift)


cdef inline void discard_costly(Search* search, const Columns* columns, i64 cost) noexcept nogil:
    """Set aside the sets whose reduced costs add up to at least this, which is over the gap."""
    discard(search, max(columns.top - cost, 0) >> columns.shift)


cdef i64 drop_lone_keys(Variable* data, i64 count) noexcept nogil:
    """A column that is alone in its group stays at 0. How many are left."""
    cdef i64 j, kept = 0
    cdef int before = -1
    for j in range(count):
        data[kept] = data[j]
        kept += (
            data[j].group == before or j + 1 < count and data[j].group == data[j + 1].group
            or not data[j].low <= 0 <= data[j].high
        )
        before = data[j].group
    return kept


cdef int fix_columns(Search* search, Columns* columns) noexcept nogil:
    """Narrow each column to the steps that the gap pays for, and drop those that must stay at 0."""
    cdef i64 j, cost, steps, kept = 0, least = INT64_MAX, gap = gap_of(search, columns)
    cdef Variable* data = columns.data
    cdef Variable* column
    for j in range(columns.count):
        column = data + j
        cost, steps = max(column.cost, -column.cost), column.high - column.low
        if steps and product_less(gap, 1, cost, steps):
            steps = 0 if cost > gap else gap // cost
            least = min(least, (steps + 1) * cost)
            if column.cost > 0:
                column.low = column.high - steps
            else:
                column.high = column.low + steps
        if column.low or column.high or column.role != NONBASIC:
            data[kept], kept = column[0], kept + 1
    cdef i64 count = columns.count
    columns.count = drop_lone_keys(data, kept) if columns.grouped else kept
    discard_costly(search, columns, least)
    return tick(search.run, count)
