"""The LP of some columns, by a dual simplex method in floating point. It only proposes multipliers.

Each row's sum is a variable too, with a column of its own, so all equations have 0 on the right.
The groups' equations stay out of the basis: each group has a *key* column that is subtracted from
its others (generalised upper bounds; Dantzig and Van Slyke, 1967). A step passes as many
breakpoints as pay off, and flips their columns to the other bound (the long-step rule). Then each
group with no basic column but its key is made optimal by itself.
"""

cdef enum:
    SAMPLED_COLUMNS = 512  # from which a cold start solves a sample first
    LARGE_GROUP = 64
    SAMPLE_STEP = 8
    MOST_STEPS = 160  # and eight for each row, so that an LP takes linear time
    MOST_SETBACKS = 3  # steps that do not lower the value, after which none is bold

cdef double FAR = 1e30  # stands for no bound
cdef double PERTURBATION = 2.0 ** -70  # times up to 2**32, of a profit: so that no two columns tie

cdef enum Ending:
    SOLVED
    CUT_OFF  # its value fell to the cutoff
    UNSOLVABLE  # `ray` has multipliers that show it
    GIVEN_UP

cdef struct Breakpoint:
    double place
    double size
    i64 column

cdef struct Simplex:
    Run* run
    Columns* columns
    int rows
    i64 size  # the columns, and then the rows' own
    double* matrix  # row by row, each scaled so that no entry is over 1
    double* profit
    double* reduced
    double* alpha  # the leaving variable's row of the tableau
    double* x
    double* low
    double* high
    Breakpoint* points
    i64 group_count
    i64* starts
    i64* keys
    i64* members  # of each group in the basis, besides its key
    i64 basis[MOST_ROWS]
    double scales[MOST_ROWS]
    double inverse[MOST_ROWS][MOST_ROWS]
    double ray[MOST_ROWS]
    double value
    double least_pivot  # relative to the ray's length; under it, an entry is taken for noise


cdef inline int exponent_of(double value) noexcept nogil:
    """The least e with |value| < 2**e; 0 for 0."""
    cdef u64 bits
    memcpy(&bits, &value, sizeof(u64))
    return <int>(bits >> 52 & 2047) - 1022 if value else 0


cdef inline double power_of_two(int exponent) noexcept nogil:
    """From 2**-1022 to 2**1023."""
    cdef u64 bits = <u64>(exponent + 1023) << 52
    cdef double value
    memcpy(&value, &bits, sizeof(u64))
    return value


cdef inline u64 scramble(i64 number) noexcept nogil:
    cdef u64 mixed = <u64>(number + 2) * 0x9E3779B97F4A7C15ULL
    return (mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL


cdef inline double dot(const double* a, const double* b, i64 count) noexcept nogil:
    cdef double[4] sums = [0, 0, 0, 0]
    cdef i64 j, k
    for j in range(count // 4):
        for k in range(4):
            sums[k] += a[4 * j + k] * b[4 * j + k]
    for j in range(count - count % 4, count):
        sums[0] += a[j] * b[j]
    return sums[0] + sums[1] + sums[2] + sums[3]


cdef inline void add_multiple(double* to, double factor, const double* a, i64 count) noexcept nogil:
    cdef i64 j
    for j in range(count if factor else 0):
        to[j] += factor * a[j]


cdef i64 first_reaching(Breakpoint* points, i64 count, double target) noexcept nogil:
    """Order the points up to the one with which their sizes reach the target; its position.

    That is `count` if they never do. Quickselect, whose middle is drawn by a fixed hash. If that
    has too poor a run it stops at any position, even if the target is out of reach. So the time
    stays linear, and the bound can only get weaker.
    """
    cdef i64 k, front, begin = 0, end = count, draws = 0, allowance = 32 * count
    cdef double middle, total
    cdef Breakpoint point
    cdef bint ahead
    while begin < end:
        k, draws = begin + <i64>((scramble(draws) >> 32) * (end - begin) >> 32), draws + 1
        points[k], points[end - 1] = points[end - 1], points[k]
        middle, front, total = points[end - 1].place, begin, 0
        for k in range(begin, end - 1):
            point = points[k]
            ahead = (point.place < middle) | (point.place == middle) & <bint>(k & 1)
            points[k] = points[front]
            points[front] = point
            front, total = front + ahead, total + point.size * ahead
        points[front], points[end - 1] = points[end - 1], points[front]
        allowance -= end - begin
        if allowance < 0:
            return front
        if front > begin and total >= target:
            end = front
        elif total + points[front].size >= target:
            return front
        else:
            begin, target = front + 1, target - total - points[front].size
    return end


cdef inline i64 group_at(const Simplex* lp, i64 j) noexcept nogil:
    """The number of a variable's group, or -1."""
    return lp.columns.data[j].group if lp.group_count and j < lp.columns.count else -1


cdef void fill_row(Simplex* lp, int r) noexcept nogil:
    """Taking a group's first entry from all its entries changes no sum, and keeps them small."""
    cdef const Row* row = lp.columns.rows + r
    cdef const Variable* data = lp.columns.data
    cdef double* out = lp.matrix + r * lp.size
    cdef i64 g, j, entry, first, largest = 1, count = lp.columns.count
    for g in range(max(lp.group_count, 1)):
        first = coefficient(row, data + lp.starts[g]) if lp.group_count else 0
        for j in range(lp.starts[g], lp.starts[g + 1]):
            entry = coefficient(row, data + j) - first
            out[j], largest = entry, largest | max(entry, -entry)
    cdef double scale = power_of_two(-exponent_of(largest))
    for j in range(count):
        out[j] *= scale
    for j in range(lp.rows):
        out[count + j] = -(j == r)
    lp.scales[r], lp.profit[count + r] = scale, 0
    lp.low[count + r] = -FAR if row.low == -UNBOUNDED else row.low * scale
    lp.high[count + r] = FAR if row.high == UNBOUNDED else row.high * scale


cdef void load_columns(Simplex* lp) noexcept nogil:
    """Copy the columns, less each group's first profit, and number their groups from 0."""
    cdef Variable* column
    cdef i64 j, group = -1, first = 0
    lp.group_count = lp.starts[0] = 0
    for j in range(lp.columns.count):
        column = lp.columns.data + j
        if lp.columns.grouped:
            if column.group != group:
                group, lp.group_count = column.group, lp.group_count + 1
                lp.starts[lp.group_count - 1] = lp.keys[lp.group_count - 1] = j
                first = column.profit
            column.group = <int>lp.group_count - 1
            if column.role == KEY:
                lp.keys[column.group] = j
        lp.low[j], lp.high[j] = column.low, column.high
        lp.profit[j] = (column.profit - first) * (
            1 + PERTURBATION * <i64>(scramble(column.index) >> 32)
        )
    lp.starts[max(lp.group_count, 1)] = lp.columns.count


cdef int open_simplex(Simplex* lp, Run* run, Columns* columns) noexcept nogil:
    cdef i64 size = columns.count + columns.row_count
    cdef i64 groups = columns.data[columns.count - 1].group + 2 if columns.count else 2
    cdef int r, rows = columns.row_count
    lp.run, lp.columns, lp.rows, lp.size, lp.least_pivot = run, columns, rows, size, 1e-13
    lp.matrix = <double*>allocate(run, (rows + 9) * size + 3 * groups, sizeof(double))
    if lp.matrix == NULL:
        return -1
    lp.profit = lp.matrix + rows * size
    lp.reduced, lp.alpha, lp.x = lp.profit + size, lp.profit + 2 * size, lp.profit + 3 * size
    lp.low, lp.high = lp.profit + 4 * size, lp.profit + 5 * size
    lp.points, lp.starts = <Breakpoint*>(lp.profit + 6 * size), <i64*>(lp.profit + 9 * size)
    lp.keys, lp.members = lp.starts + groups, lp.starts + 2 * groups
    load_columns(lp)
    for r in range(rows):
        fill_row(lp, r)
        if tick(run, size) < 0:
            return -1
    return 0


cdef inline double less_key(const Simplex* lp, const double* numbers, i64 j) noexcept nogil:
    cdef i64 group = group_at(lp, j)
    return numbers[j] if group < 0 else numbers[j] - numbers[lp.keys[group]]


cdef bint invert_basis(Simplex* lp) noexcept nogil:
    """Gauss-Jordan elimination; False if the basis is as good as singular."""
    cdef double work[MOST_ROWS][2 * MOST_ROWS]
    cdef double factor
    cdef int i, r, best, m = lp.rows
    for r in range(m):
        for i in range(m):
            work[r][i], work[r][m + i] = less_key(lp, lp.matrix + r * lp.size, lp.basis[i]), i == r
    for i in range(m):
        best = i
        for r in range(i + 1, m):
            best = r if fabs(work[r][i]) > fabs(work[best][i]) else best
        if not fabs(work[best][i]) > 1e-20:
            return False
        factor = 1 / work[best][i]
        for r in range(i, 2 * m):
            work[best][r], work[i][r] = work[i][r], work[best][r] * factor
        for r in range(m):
            if r != i:
                add_multiple(&work[r][i], -work[r][i], &work[i][i], 2 * m - i)
    for i in range(m):
        memcpy(lp.inverse[i], &work[i][m], m * sizeof(double))
    lp.run.work += m * m * (8 + m) // 8
    return True


cdef void add_rows(const Simplex* lp, const double* factors, double* out) noexcept nogil:
    """Add multiples of the rows to a number for each variable, and take away each key's number."""
    cdef i64 g, j
    cdef double key
    cdef int r
    for r in range(lp.rows):
        add_multiple(out, factors[r], lp.matrix + r * lp.size, lp.size)
    for g in range(lp.group_count):
        key = out[lp.keys[g]]
        for j in range(lp.starts[g], lp.starts[g + 1]):
            out[j] -= key


cdef inline bint is_basic(const Columns* columns, i64 j) noexcept nogil:
    if j < columns.count:
        return columns.data[j].role == BASIC
    return columns.rows[j - columns.count].basic


cdef void start_basis(Simplex* lp) noexcept nogil:
    """Start from the last basis or else from the rows' own variables, with the others optimal."""
    cdef Columns* columns = lp.columns
    cdef double factors[MOST_ROWS]
    cdef i64 j
    cdef int i = 0
    for j in range(lp.size if columns.warm else 0):
        if is_basic(columns, j):
            lp.basis[i], i = j, i + 1
    if not columns.warm or not invert_basis(lp):
        for i in range(lp.rows):
            lp.basis[i] = columns.count + i
        invert_basis(lp)
    memset(lp.members, 0, lp.group_count * sizeof(i64))
    memset(factors, 0, sizeof(factors))
    for i in range(lp.rows):
        add_multiple(factors, -less_key(lp, lp.profit, lp.basis[i]), lp.inverse[i], lp.rows)
        if group_at(lp, lp.basis[i]) >= 0:
            lp.members[group_at(lp, lp.basis[i])] += 1
    memcpy(lp.reduced, lp.profit, lp.size * sizeof(double))
    add_rows(lp, factors, lp.reduced)
    for j in range(lp.size):
        lp.x[j] = lp.high[j] if lp.reduced[j] > 0 else lp.low[j]
    for j in range(columns.count, lp.size):
        if fabs(lp.x[j]) == FAR:
            lp.x[j] = lp.high[j] if lp.x[j] < 0 else lp.low[j]


cdef void settle_group(Simplex* lp, i64 g) noexcept nogil:
    """Take a group's columns by falling reduced cost, and make the last one taken its key."""
    cdef i64 j, k, begin = lp.starts[g], count = lp.starts[g + 1] - begin
    cdef double picks = 0
    for k in range(count):
        j = begin + k
        lp.points[k], lp.x[j] = Breakpoint(-lp.reduced[j], lp.high[j] - lp.low[j], j), lp.low[j]
        picks -= lp.low[j]
    cdef i64 last = min(first_reaching(lp.points, count, picks), count - 1)
    for k in range(last):
        lp.x[lp.points[k].column] = lp.high[lp.points[k].column]
        picks -= lp.points[k].size
    lp.keys[g] = lp.points[last].column
    lp.x[lp.keys[g]] += picks
    cdef double threshold = lp.reduced[lp.keys[g]]
    for j in range(begin, begin + count):
        lp.reduced[j] -= threshold
    lp.run.work += 3 * count


cdef void find_solution(Simplex* lp) noexcept nogil:
    """Give the keys and the basic variables the values that meet the equations."""
    cdef double sums[MOST_ROWS]
    cdef double total
    cdef double* x = lp.x
    cdef i64 g, j, key
    cdef int i
    for i in range(lp.rows):
        x[lp.basis[i]] = 0
    for g in range(lp.group_count):
        key, total = lp.keys[g], 0
        for j in range(lp.starts[g], lp.starts[g + 1]):
            total += x[j] if j != key else 0
        x[key] = -total
        if lp.members[g] == 0 and not lp.low[key] < x[key] <= lp.high[key]:
            settle_group(lp, g)
    for i in range(lp.rows):
        sums[i] = -dot(lp.matrix + i * lp.size, x, lp.size)
    for i in range(lp.rows):
        j = lp.basis[i]
        x[j] = dot(lp.inverse[i], sums, lp.rows)
        if group_at(lp, j) >= 0:
            x[lp.keys[group_at(lp, j)]] -= x[j]
    lp.value = dot(lp.profit, x, lp.size)


cdef double choose_leaving(Simplex* lp, int* leaving) noexcept nogil:
    """By how much the basic variable with the steepest edge is over (or under) its bound, or 0.

    Its row of the inverse is left in `ray`. If it is a key, a basic column becomes the key.
    """
    cdef double row[MOST_ROWS]
    cdef double excess, length, score, best = 0, best_excess = 0
    cdef i64 j, group, chosen = 0
    cdef int i, other, as_key
    for i in range(lp.rows):
        group = group_at(lp, lp.basis[i])
        for as_key in range(1 + (group >= 0)):
            j = lp.keys[group] if as_key else lp.basis[i]
            excess = max(lp.x[j] - lp.high[j], 0.0) + min(lp.x[j] - lp.low[j], 0.0)
            if fabs(excess) <= 1e-10 + 1e-15 * fabs(lp.x[j]):
                continue
            memset(row, 0, sizeof(row))
            for other in range(lp.rows):
                if group_at(lp, lp.basis[other]) == group if as_key else other == i:
                    add_multiple(row, 1 - 2 * as_key, lp.inverse[other], lp.rows)
            length = dot(row, row, lp.rows)
            score = excess * excess / length if length else 0
            if score > max(best, 1e-26):
                best, best_excess, chosen, leaving[0] = score, excess, j, i
                memcpy(lp.ray, row, sizeof(row))
    if best and chosen != lp.basis[leaving[0]]:
        lp.keys[group_at(lp, chosen)], lp.basis[leaving[0]] = lp.basis[leaving[0]], chosen
    return best_excess


cdef i64 list_breakpoints(Simplex* lp, bint bold) noexcept nogil:
    """Where each nonbasic variable's reduced cost changes sign along `alpha`; how many.

    A bold list leaves out the columns that would only pass a key on their own side. That changes
    no pick, and stopping at each would make the steps short where there are many groups.
    """
    cdef const double* alpha = lp.alpha
    cdef const double* x = lp.x
    cdef double rise, fall, size, tiny = lp.least_pivot * sqrt(dot(lp.ray, lp.ray, lp.rows))
    cdef i64 g, j, key, count = 0
    for g in range(lp.group_count + 1):
        rise = fall = 1
        if bold and g < lp.group_count and lp.members[g] == 0:
            key = lp.keys[g]
            rise, fall = x[key] > lp.low[key], x[key] < lp.high[key]
        for j in range(lp.starts[g], lp.starts[g + 1] if g < lp.group_count else lp.size):
            size = max(alpha[j] * (lp.high[j] - x[j]) * rise, alpha[j] * (lp.low[j] - x[j]) * fall)
            lp.points[count].size, lp.points[count].column = size, j
            count += (size > 0) & (fabs(alpha[j]) > tiny)
    for g in range(count):
        j = lp.points[g].column
        lp.points[g].place = -lp.reduced[j] / alpha[j]
    lp.run.work += count
    return count


cdef bint take_long_step(Simplex* lp, int leaving, double excess, bint bold) noexcept nogil:
    """Flip columns until one makes up the rest of the excess and enters; False if none does."""
    cdef double* alpha = lp.alpha
    cdef double* reduced = lp.reduced
    cdef i64 j, k, count = 0, last = 0, left = lp.basis[leaving]
    cdef int i
    for i in range(lp.rows):
        lp.ray[i] = lp.ray[i] if excess > 0 else -lp.ray[i]
    memset(alpha, 0, lp.size * sizeof(double))
    add_rows(lp, lp.ray, alpha)
    for i in range(lp.rows):
        alpha[lp.basis[i]] = 0
    for i in range(bold, -1, -1):
        count = list_breakpoints(lp, i)
        last = first_reaching(lp.points, count, fabs(excess) * (1 - 1e-13))
        if last < count:
            break
    if last == count:
        return False
    alpha[left] = 1 if excess > 0 else -1
    add_multiple(reduced, lp.points[last].place, alpha, lp.size)
    for j in range(lp.columns.count if bold else 0):
        lp.x[j] = lp.high[j] if reduced[j] > 0 else lp.low[j] if reduced[j] < 0 else lp.x[j]
    for k in range(last):
        j = lp.points[k].column
        lp.x[j] = lp.high[j] if alpha[j] > 0 else lp.low[j]
    lp.x[left] = lp.high[left] if excess > 0 else lp.low[left]
    j = lp.basis[leaving] = lp.points[last].column
    if group_at(lp, left) >= 0:
        lp.members[group_at(lp, left)] -= 1
    if group_at(lp, j) >= 0:
        lp.members[group_at(lp, j)] += 1
    return True


cdef void store_basis(Simplex* lp) noexcept nogil:
    cdef Columns* columns = lp.columns
    cdef i64 j
    cdef int i
    for j in range(columns.count):
        columns.data[j].role = NONBASIC
        columns.data[j].x = min(lp.x[j], lp.high[j]) if lp.x[j] > lp.low[j] else lp.low[j]
    for j in range(lp.group_count):
        columns.data[lp.keys[j]].role = KEY
    for i in range(lp.rows):
        columns.rows[i].basic = False
    for i in range(lp.rows):
        if lp.basis[i] < columns.count:
            columns.data[lp.basis[i]].role = BASIC
        else:
            columns.rows[lp.basis[i] - columns.count].basic = True
    columns.warm = True


cdef int iterate(Simplex* lp, double least) noexcept nogil:
    """An Ending, or -1. The basis in the end is one whose inverse is at hand."""
    cdef i64 steps = MOST_STEPS + 8 * lp.rows
    cdef double excess, before = FAR
    cdef int leaving = 0, setbacks = 0
    while True:
        find_solution(lp)
        if tick(lp.run, 40 + lp.size * (8 + lp.rows) // 4) < 0:
            return -1
        if lp.value < least:
            return CUT_OFF
        if steps == 0:
            return GIVEN_UP
        excess = choose_leaving(lp, &leaving)
        if excess == 0:
            return SOLVED
        setbacks, before = setbacks + (lp.value >= before), lp.value
        if not take_long_step(lp, leaving, excess, lp.group_count > 1 and setbacks < MOST_SETBACKS):
            invert_basis(lp)
            return UNSOLVABLE
        steps -= 1
        if not invert_basis(lp):  # the pivot was noise: start again, with more care
            lp.columns.warm, lp.least_pivot, before = False, 1000 * lp.least_pivot, FAR
            start_basis(lp)


cdef int start_from_sample(Run* run, Columns* columns) noexcept nogil:
    """In a large group a step moves the picks only a little way, so they first move in a sample."""
    cdef Columns* sample = new_columns(run, columns.count, columns)
    cdef Simplex* lp = <Simplex*>allocate(run, 1, sizeof(Simplex))
    cdef const Variable* column
    cdef i64 j
    if sample == NULL or lp == NULL:
        return -1
    for j in range(columns.count):
        column = columns.data + j
        if j % SAMPLE_STEP == 0 or column.low < 0 or column.index == BLANK:
            sample.data[sample.count] = column[0]
            sample.data[sample.count].cost, sample.count = j, sample.count + 1
    if 2 * sample.count > columns.count:
        return 0
    if solve_lp(lp, run, sample, -FAR) < 0:
        return -1
    for j in range(sample.count):
        columns.data[sample.data[j].cost].role = sample.data[j].role
    memcpy(columns.rows, sample.rows, sizeof(columns.rows))
    columns.warm = True
    return 0


cdef int solve_lp(Simplex* lp, Run* run, Columns* columns, double least) noexcept nogil:
    """Solve until the value is under `least`, and store the basis and x; an Ending, or -1."""
    cdef i64 since = mark(run)
    if columns.grouped and not columns.warm and columns.count >= SAMPLED_COLUMNS and (
        columns.count >= LARGE_GROUP * (columns.data[columns.count - 1].group + 1)
    ):
        if start_from_sample(run, columns) < 0:
            return -1
        unwind(run, since)
    if open_simplex(lp, run, columns) < 0:
        return -1
    start_basis(lp)
    cdef int ending = iterate(lp, least)
    store_basis(lp)
    return ending
