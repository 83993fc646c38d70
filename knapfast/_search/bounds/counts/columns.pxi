"""Every model as one integer program, whose variables are the changes to the break solution.

Maximise the gain, the sum of profit * x, for whole x between each column's bounds. The x of each
group add up to 0; where a group's picks may vary, a blank column takes up the difference. Each row
keeps a sum of coefficient * x between two bounds. The first row is the capacity's.
"""

cdef enum:
    MOST_ROWS = 32

cdef i64 UNBOUNDED = INT64_MAX

# A column's place in the last basis of the LP. Each group has one key.
cdef enum Role:
    NONBASIC
    BASIC
    KEY

cdef struct Variable:
    i64 weight
    i64 profit
    i64 low
    i64 high
    i64 index  # the caller's, or BLANK
    i64 cost  # the reduced cost in units of 2**-shift, rounded towards 0
    double x  # in the LP optimum
    int group
    Role role

cdef enum RowKind:
    WEIGHT
    ALL_PICKS  # 1 for each column that is not a blank
    UNITS  # the weight less a threshold, times a density, rounded
    HEAVIER  # 1 for each column whose `residual` for that density is over a threshold
    LIGHTER  # 1 for the others

cdef struct Row:
    RowKind kind
    bint basic
    i64 threshold
    double density
    i64 low  # or -UNBOUNDED
    i64 high  # or UNBOUNDED
    i64 cost  # its multiplier, like a column's reduced cost

cdef struct Columns:
    Variable* data  # group by group, lightest first; they follow this struct in its block of memory
    i64 count
    bint grouped  # if not, they are all in group 0, whose sum is free
    bint warm  # the roles are those of a basis
    int shift
    i64 top  # the Lagrangian bound, in units of 2**-shift, rounded down
    Item idle  # the slope at which unused capacity takes from that
    int row_count
    Row rows[MOST_ROWS]


cdef inline i64 units_of(i64 weight, double density) noexcept nogil:
    return <i64>(density * weight + (0.5 if weight >= 0 else -0.5))


cdef inline i64 residual(i64 weight, double density) noexcept nogil:
    """What is left of a weight after its units: all of it for a density of 0."""
    return weight - <i64>(units_of(weight, density) / density) if density else weight


cdef inline i64 coefficient(const Row* row, const Variable* column) noexcept nogil:
    """Any whole numbers make a valid row to branch on, so rounding errors do no harm here."""
    if row.kind == WEIGHT:
        return column.weight
    if row.kind >= HEAVIER:
        return (residual(column.weight, row.density) > row.threshold) == (row.kind == HEAVIER)
    if row.kind == UNITS:
        return units_of(column.weight - row.threshold, row.density)
    return column.index != BLANK


cdef inline Row open_row(RowKind kind, i64 threshold, double density) noexcept nogil:
    return Row(kind, True, threshold, density, -UNBOUNDED, UNBOUNDED, 0)


cdef inline Row lattice_row(double density, i64 weight) noexcept nogil:
    """A row that counts the steps of the lattice that this weight is on."""
    return open_row(UNITS, residual(weight, density), density)


cdef inline const Row* total_row(const Columns* columns) noexcept nogil:
    """The row for the caller's total of picks, or NULL."""
    if columns.row_count > 1 and columns.rows[1].kind == ALL_PICKS:
        return columns.rows + 1
    return NULL


cdef inline i64 group_end(const Columns* columns, i64 begin) noexcept nogil:
    cdef i64 end = begin + 1 if columns.grouped else columns.count
    while end < columns.count and columns.data[end].group == columns.data[begin].group:
        end += 1
    return end


cdef Columns* new_columns(Run* run, i64 room, const Columns* like) noexcept nogil:
    """Room for so many columns, with the rows of others or with none; NULL on a halt."""
    cdef Columns* columns = <Columns*>allocate(run, sizeof(Columns) + room * sizeof(Variable), 1)
    if columns == NULL:
        return NULL
    if like == NULL:
        memset(columns, 0, sizeof(Columns))
    else:
        columns[0] = like[0]
    columns.data, columns.count = <Variable*>(columns + 1), 0
    return columns


cdef Columns* copy_columns(Run* run, const Columns* source) noexcept nogil:
    cdef Columns* columns = new_columns(run, source.count, source)
    if columns != NULL:
        memcpy(columns.data, source.data, source.count * sizeof(Variable))
        columns.count = source.count
    return columns


cdef inline void add_column(
    Columns* columns, const Problem* problem, i64 index, i64 group, i64 low, i64 high
) noexcept nogil:
    cdef Item item = Item(0, 0, BLANK) if index == BLANK else item_at(problem, index)
    columns.data[columns.count] = Variable(
        item.weight, item.profit, low, high, index, 0, 0, <int>group, NONBASIC
    )
    columns.count += low < high


cdef Columns* sort_columns(Run* run, Columns* listed, i64 room) noexcept nogil:
    """Replace columns that were listed group by group with sorted ones, under a capacity row."""
    cdef Columns* columns = new_columns(run, listed.count, listed)
    cdef Keyed* order = <Keyed*>allocate(run, listed.count, sizeof(Keyed))
    cdef i64 k, end, begin = 0
    if columns == NULL or order == NULL:
        return NULL
    while begin < listed.count:
        end = group_end(listed, begin)
        for k in range(begin, end):
            order[k] = Keyed(listed.data[k].weight + LIMIT, k)
        if sort_keyed(run, order + begin, end - begin) < 0 or tick(run, 2 * (end - begin)) < 0:
            return NULL
        for k in range(begin, end):
            columns.data[k] = listed.data[order[k].index]
        begin = end
    columns.count, columns.row_count = listed.count, max(listed.row_count, 1)
    columns.rows[0] = open_row(WEIGHT, 0, 0)
    columns.rows[0].high = room
    release(run, order)
    release(run, listed)
    return columns


cdef void add_items(const Search* search, Columns* columns) noexcept nogil:
    """Copies stay whole, even if the search has split them since."""
    cdef const Problem* problem = search.problem
    cdef i64 k, index, taken
    for k in range(search.count if search.model == ITEMS else search.whole_count):
        if search.model == ITEMS:
            taken = k < search.split
            add_column(columns, problem, search.items[k].index, 0, -taken, 1 - taken)
            continue
        index = search.whole_items[k].index >> 1
        taken = (<i64*>search.taken)[index]
        if search.whole_items[k].index & 1:
            add_column(columns, problem, index, 0, 0, problem.copies[index] - taken)
        else:
            add_column(columns, problem, index, 0, -taken, 0)


cdef void add_changes(Search* search, Columns* columns) noexcept nogil:
    """The options of the changes that are not hopeless, and their bases."""
    cdef Bar bar = set_bar(search, search.break_item, 0)
    cdef const Change* change
    cdef i64 k, group = -1
    for k in range(search.changes.count):
        change = search.changes.data + k
        if not falls_short(search, &bar, change.weight, change.profit):
            if change.group != group:
                group = change.group
                add_column(columns, search.problem, change.base, group, -1, 0)
            add_column(columns, search.problem, change.option, group, 0, 1)


cdef Columns* list_columns(Search* search) noexcept nogil:
    """New columns for the free items, or NULL on a halt."""
    if has_whole_copies(search):
        search.whole_items, search.whole_count = search.items, search.count
    cdef i64 room = search.whole_count if search.model == COPIES else search.count
    if search.model == PICKS:
        return copy_columns(search.run, search.columns)
    if search.model == ONE_PICK:
        room = search.changes.count + search.changes.group_count
    cdef Columns* columns = new_columns(search.run, room, NULL)
    if columns == NULL:
        return NULL
    columns.grouped = search.model == ONE_PICK
    if search.model == ONE_PICK:
        add_changes(search, columns)
    else:
        add_items(search, columns)
    return sort_columns(search.run, columns, search.room)
