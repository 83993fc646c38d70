"""Chooses a count that the LP optimum makes fractional. A poor choice costs only time.

The candidates count in multiples of a spacing, or count the columns on one side of a gap between
weights. One step of the simplex method tells about how much each would lower its halves' bounds.
"""

cdef enum:
    BUCKETS = 64
    MOST_CANDIDATES = 10
    MOST_PARTS_OF_SWAP = 3

cdef double LEAST_OFFSET = 1.0 / 16  # of a spacing, between the weights on a lattice and others
cdef double GOOD_SCORE = 0.03  # after which no further candidate is tried
cdef double LARGEST_COUNT = 2.0 ** 50

# Weights from `lighter` to `heavier`.
cdef struct WeightRange:
    i64 lighter
    i64 heavier

cdef struct RowChoices:
    const Columns* columns
    Fractions fractions
    int count
    Row rows[MOST_CANDIDATES]


cdef double fraction_in(const Row* row, const Fractions* fractions) noexcept nogil:
    """The part of the row's LP sum after the point."""
    cdef double total = 0
    cdef int k
    for k in range(fractions.count):
        total += coefficient(row, fractions.columns[k]) * fraction_of(fractions.columns[k].x)
    return fraction_of(total)


cdef WeightRange widest_interval(
    const Columns* columns, const Fractions* fractions, i64* middle
) noexcept nogil:
    """Between two fractional columns, where the count is far from whole too.

    Without groups, the capacity's slack stands in as a column of no weight that makes the sum
    whole.
    """
    cdef WeightRange interval, best = WeightRange(0, 0)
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


cdef WeightRange clear_gap(
    const Columns* columns, double density, WeightRange within, i64 middle
) noexcept nogil:
    """Of the gaps between weights that are too wide for chance, the one nearest to the middle.

    It is empty if there is none.
    """
    cdef WeightRange buckets[BUCKETS]
    cdef WeightRange gaps[BUCKETS]
    cdef WeightRange best = WeightRange(0, 0)
    cdef double width = within.heavier - within.lighter, scale = (BUCKETS - 0.5) / width
    cdef double distance, nearest = FAR
    cdef i64 j, k, weight, last = within.lighter, count = 0, found = 0, widest = 0
    for k in range(BUCKETS):
        buckets[k] = WeightRange(INT64_MAX, -INT64_MAX)
    for j in range(columns.count):
        weight = residual(columns.data[j].weight, density)
        if within.lighter < weight <= within.heavier:
            k, count = <i64>((weight - within.lighter) * scale), count + 1
            buckets[k] = WeightRange(
                min(buckets[k].lighter, weight), max(buckets[k].heavier, weight)
            )
    for k in range(BUCKETS):
        if buckets[k].lighter <= buckets[k].heavier:
            gaps[found], found = WeightRange(last, buckets[k].lighter), found + 1
            widest, last = max(widest, buckets[k].lighter - last), buckets[k].heavier
    for k in range(found if widest * <double>count > 3 * width * exponent_of(count + 2) else 0):
        distance = max(gaps[k].lighter - middle, middle - gaps[k].heavier)
        if gaps[k].heavier - gaps[k].lighter > widest // 2 and distance < nearest:
            best, nearest = gaps[k], distance
    return best


cdef Row threshold_row(const Columns* columns, double density, WeightRange gap) noexcept nogil:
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


cdef WeightRange choose_gap(const Columns* columns, const Fractions* fractions) noexcept nogil:
    """A clear gap in the widest interval, or else for weights a point in it; empty if none is.

    The point is 0 if the interval starts there, so that all items count. Otherwise it is the mean
    weight that the LP takes there, which it then can no longer mix (Beale and Tomlin, 1970).
    """
    cdef i64 point = 0
    cdef WeightRange gap, interval = widest_interval(columns, fractions, &point)
    if interval.lighter == interval.heavier:
        return interval
    gap = clear_gap(columns, fractions.density, interval, point)
    if gap.lighter < gap.heavier or fractions.density:
        return gap
    point = min(point, interval.heavier - 1) if interval.lighter or columns.grouped else 0
    return WeightRange(point, point + 1)


cdef inline bint has_same_coefficients(const Row* a, const Row* b) noexcept nogil:
    return a.kind == b.kind and a.threshold == b.threshold and a.density == b.density


cdef int place_of(const Columns* columns, const Row* row) noexcept nogil:
    """The number of the row with the same coefficients, or else the next free one."""
    cdef int r = 0
    while r < columns.row_count and not has_same_coefficients(columns.rows + r, row):
        r += 1
    return r


cdef void add_candidate(RowChoices* found, Row row) noexcept nogil:
    """If it is new and fractional, and there is room for it."""
    cdef int k, place = place_of(found.columns, &row)
    for k in range(found.count):
        if has_same_coefficients(found.rows + k, &row):
            return
    if place < MOST_ROWS and found.count < MOST_CANDIDATES and fraction_in(&row, &found.fractions):
        if place < found.columns.row_count:
            row = found.columns.rows[place]  # with its bounds
        found.rows[found.count] = row
        found.count += 1


cdef void add_threshold(RowChoices* found, double density) noexcept nogil:
    """A threshold between weights, or between those on a lattice and those clearly off it."""
    find_fractions(found.columns, density, &found.fractions)
    cdef WeightRange gap = choose_gap(found.columns, &found.fractions)
    if gap.heavier - gap.lighter > (LEAST_OFFSET / density if density else 0):
        add_candidate(found, threshold_row(found.columns, density, gap))


cdef void list_candidates(RowChoices* found, const Spacings* spacings) noexcept nogil:
    """The likeliest come first. The last spacings are parts of the swap that the LP half makes."""
    cdef const Columns* columns = found.columns
    cdef i64 point = 0
    cdef const Row* row
    cdef double density = 0
    cdef int k
    find_fractions(columns, 0, &found.fractions)
    cdef WeightRange swap = widest_interval(columns, &found.fractions, &point)
    for k in range(2):
        row = spacings[k].rows + max(spacings[k].count - 1, 0)
        if spacings[k].count and fabs(row.density - density) > density / 64:
            add_candidate(found, row[0])
            density = row.density if k == 0 else density
    add_threshold(found, 0)
    if density:
        add_threshold(found, density)
    cdef double width = swap.heavier - swap.lighter
    for k in range(MOST_PARTS_OF_SWAP if width > LEAST_SPACING * MOST_PARTS_OF_SWAP else 0):
        add_candidate(found, lattice_row((k + 1) / width, swap.lighter))
    for k in range(columns.row_count - 1, 0, -1):
        if columns.rows[k].kind >= UNITS:
            add_candidate(found, columns.rows[k])
    for k in range(spacings.count - 1):
        add_candidate(found, spacings.rows[k])


cdef double penalty(Simplex* lp, double change, double most) noexcept nogil:
    """What one long step loses, up to `most`, in raising the sum of alpha * x by so much."""
    cdef i64 k, count = list_breakpoints(lp, False), last = first_reaching(lp.points, count, change)
    cdef double loss = 0
    if last == count:
        return most
    for k in range(last):
        loss, change = loss + lp.points[k].size * lp.points[k].place, change - lp.points[k].size
    return max(min(loss + change * lp.points[last].place, most), 1e-9 * most)


cdef double score_of(Simplex* lp, const Row* row, double fraction, double gap) noexcept nogil:
    """The product of the two halves' penalties, each as a share of the gap."""
    cdef i64 j
    cdef int i
    memset(lp.ray, 0, sizeof(lp.ray))
    for j in range(lp.size):
        lp.alpha[j] = coefficient(row, lp.columns.data + j) if j < lp.columns.count else 0
    for i in range(lp.rows):
        add_multiple(lp.ray, -less_key(lp, lp.alpha, lp.basis[i]), lp.inverse[i], lp.rows)
    add_rows(lp, lp.ray, lp.alpha)
    for i in range(lp.rows):
        lp.alpha[lp.basis[i]] = 0
    cdef double up = penalty(lp, 1 - fraction, gap)
    for j in range(lp.size):
        lp.alpha[j] = -lp.alpha[j]
    return up / gap * penalty(lp, fraction, gap) / gap


cdef int best_candidate(Search* search, Columns* columns, const RowChoices* found) noexcept nogil:
    """Its number, or -1 on a halt. The optimal basis is restored, with no step taken."""
    cdef Simplex lp
    cdef i64 since = mark(search.run)
    cdef double score, best_score = 0, gap = ldexp(gap_of(search, columns), -columns.shift) + 1
    cdef int k, best = 0
    if open_simplex(&lp, search.run, columns) < 0:
        return -1
    start_basis(&lp)
    for k in range(found.count):
        score = score_of(&lp, found.rows + k, fraction_in(found.rows + k, &found.fractions), gap)
        if score > best_score:
            best, best_score = k, 3 * score  # a later one must be clearly better
        if tick(search.run, lp.size * (6 + lp.rows) // 4) < 0:
            return -1
        if score > GOOD_SCORE:
            break
    unwind(search.run, since)
    return best


cdef int choose_row(
    Search* search, Columns* columns, const Spacings* spacings, bint scoring, Row* row, i64* most
) noexcept nogil:
    """Give a row whose sum is to be at most `most` or over it; 1 if there is none."""
    cdef RowChoices found
    cdef double total = 0
    cdef i64 j
    found.columns, found.count = columns, 0
    list_candidates(&found, spacings)
    if found.count == 0:
        return 1
    cdef int best = best_candidate(search, columns, &found) if scoring and found.count > 1 else 0
    if best < 0:
        return -1
    row[0] = found.rows[best]
    for j in range(columns.count):
        if columns.data[j].x:
            total += coefficient(row, columns.data + j) * columns.data[j].x
    most[0] = <i64>floor(total) if fabs(total) < LARGEST_COUNT else UNBOUNDED
    return not row.low <= most[0] < row.high
