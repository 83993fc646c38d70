"""Chooses a count that the LP optimum makes fractional. A poor choice costs only time.

If the weights lie near the multiples of a spacing, it counts in those, and next it counts the
columns that lie clearly off them. Otherwise it counts the columns heavier than a threshold, between
the two fractional ones that are furthest apart.
"""

cdef enum:
    BUCKETS = 64

cdef double LEAST_OFFSET = 1.0 / 16  # of a spacing, between the weights on a lattice and others
cdef double LARGEST_COUNT = 2.0 ** 50

# Weights from `lighter` to `heavier`.
cdef struct Interval:
    i64 lighter
    i64 heavier


cdef bint is_fractional(const Row* row, const Fractions* fractions) noexcept nogil:
    cdef double total = 0
    cdef int k
    for k in range(fractions.count):
        total += coefficient(row, fractions.columns[k]) * fraction_of(fractions.columns[k].x)
    return fraction_of(total) != 0


cdef Interval widest_interval(
    const Columns* columns, const Fractions* fractions, i64* middle
) noexcept nogil:
    """Between two fractional columns, where the count is far from whole too.

    Without groups, the capacity's slack stands in as a column of no weight that makes the sum
    whole.
    """
    cdef Interval interval, best = Interval(0, 0)
    cdef double part, score, slack = 0, count = 0, best_score = 0
    cdef int k, side
    for k in range(0 if columns.grouped else fractions.count):
        slack -= fraction_of(fractions.columns[k].x)
    for k in range(fractions.count + 1):
        for side in range(2):  # above 0, and below
            interval.heavier = residual_at(fractions, k - 1) if k else 0
            interval.lighter = residual_at(fractions, k) if k < fractions.count else 0
            if not columns.grouped:
                interval.heavier = min(interval.heavier, 0) if side else interval.heavier
                interval.lighter = interval.lighter if side else max(interval.lighter, 0)
            part = fraction_of(count + slack * side)
            score = (interval.heavier - interval.lighter) * sqrt(min(part, 1 - part))
            if score > best_score:
                best, best_score = interval, score
                middle[0] = best.lighter + <i64>(part * (best.heavier - best.lighter))
        count += fraction_of(fractions.columns[k].x) if k < fractions.count else 0
    return best


cdef Interval clear_gap(
    const Columns* columns, double density, Interval within, i64 middle
) noexcept nogil:
    """Of the gaps between weights that are too wide for chance, the one nearest to the middle.

    It is empty if there is none.
    """
    cdef Interval buckets[BUCKETS]
    cdef Interval gaps[BUCKETS]
    cdef Interval best = Interval(0, 0)
    cdef double width = within.heavier - within.lighter, scale = (BUCKETS - 0.5) / width
    cdef double distance, nearest = FAR
    cdef i64 j, k, weight, last = within.lighter, count = 0, found = 0, widest = 0
    for k in range(BUCKETS):
        buckets[k] = Interval(INT64_MAX, -INT64_MAX)
    for j in range(columns.count):
        weight = residual(columns.data[j].weight, density)
        if within.lighter < weight <= within.heavier:
            k, count = <i64>((weight - within.lighter) * scale), count + 1
            buckets[k] = Interval(min(buckets[k].lighter, weight), max(buckets[k].heavier, weight))
    for k in range(BUCKETS):
        if buckets[k].lighter <= buckets[k].heavier:
            gaps[found], found = Interval(last, buckets[k].lighter), found + 1
            widest, last = max(widest, buckets[k].lighter - last), buckets[k].heavier
    for k in range(found if widest * <double>count > 3 * width * exponent_of(count + 2) else 0):
        distance = max(gaps[k].lighter - middle, middle - gaps[k].heavier)
        if gaps[k].heavier - gaps[k].lighter > widest // 2 and distance < nearest:
            best, nearest = gaps[k], distance
    return best


cdef Row threshold_row(const Columns* columns, double density, Interval gap) noexcept nogil:
    """A row that counts the columns on one side of a gap. An old row there serves again."""
    cdef const Row* row
    cdef int r
    for r in range(columns.row_count):
        row = columns.rows + r
        if row.kind >= HEAVIER and row.density == density:
            if gap.lighter <= row.threshold < gap.heavier:
                return row[0]
    return open_row(
        HEAVIER if gap.heavier > 0 or columns.grouped else LIGHTER, gap.lighter, density
    )


cdef Interval choose_gap(const Columns* columns, const Fractions* fractions) noexcept nogil:
    """A clear gap in the widest interval, or else for weights a point in it; empty if none is.

    The point is 0 if the interval starts there, so that all items count. Otherwise it is the mean
    weight that the LP takes there, which it then can no longer mix (Beale and Tomlin, 1970).
    """
    cdef i64 point = 0
    cdef Interval gap, interval = widest_interval(columns, fractions, &point)
    if interval.lighter == interval.heavier:
        return interval
    gap = clear_gap(columns, fractions.density, interval, point)
    if gap.lighter < gap.heavier or fractions.density:
        return gap
    point = min(point, interval.heavier - 1) if interval.lighter or columns.grouped else 0
    return Interval(point, point + 1)


cdef int place_of(const Columns* columns, const Row* row) noexcept nogil:
    """The number of the row with the same coefficients, or else the next free one."""
    cdef int r
    for r in range(columns.row_count):
        if columns.rows[r].kind == row.kind and columns.rows[r].threshold == row.threshold:
            if columns.rows[r].density == row.density:
                return r
    return columns.row_count


cdef bint splits(
    const Columns* columns, const Fractions* fractions, Row* row, i64* most
) noexcept nogil:
    """Whether there is room for the row and its LP sum is just over `most`, inside its bounds."""
    cdef int place = place_of(columns, row)
    cdef double total = 0
    cdef i64 j
    if place == MOST_ROWS or not is_fractional(row, fractions):
        return False
    if place < columns.row_count:
        row[0] = columns.rows[place]
    for j in range(columns.count):
        if columns.data[j].x:
            total += coefficient(row, columns.data + j) * columns.data[j].x
    most[0] = <i64>floor(total) if fabs(total) < LARGEST_COUNT else UNBOUNDED
    return row.low <= most[0] < row.high


cdef bint choose_row(
    const Columns* columns, const Spacings* spacings, Row* row, i64* most
) noexcept nogil:
    """Give a row whose sum is to be at most `most` or over it; False if there is none."""
    cdef Fractions fractions
    cdef int k
    cdef Interval gap
    find_fractions(columns, 0, &fractions)
    for k in range(spacings.count - 1, -1, -1):
        row[0] = open_row(UNITS, 0, spacings.densities[k])
        if splits(columns, &fractions, row, most):
            return True
    for k in range(spacings.count - 1, -2, -1):
        find_fractions(columns, spacings.densities[k] if k >= 0 else 0, &fractions)
        gap = choose_gap(columns, &fractions)
        if gap.heavier - gap.lighter > (LEAST_OFFSET / fractions.density if k >= 0 else 0):
            row[0] = threshold_row(columns, fractions.density, gap)
            if splits(columns, &fractions, row, most):
                return True
    for k in range(columns.row_count):
        row[0] = columns.rows[k]
        if row.kind >= UNITS and splits(columns, &fractions, row, most):
            return True
    return False
