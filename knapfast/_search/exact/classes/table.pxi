"""The free items sorted into weight classes, and what any number of one is worth at each slope.

At a slope s >= 0, an item's *worth* is its reduced profit: its profit less s times its weight. A
set that fits gains at most its worth plus the slope's *credit*, which is s times the capacity, less
the break solution's profit, plus more than all the rounding in such a sum. Any classes and any
slopes give true bounds. Only their strength depends on the choices made here.
"""

cdef enum:
    MOST_CLASSES = 48
    SLOPES = 256  # they rise from 0, but for the last
    BREAK_SLOPE = 255

cdef struct WeightClass:
    const Item* members  # lightest first; an index is a position among the free items
    i64 size
    bint loose  # so light that their number tells nothing; one row stands for all numbers
    i64 first_row  # row `first_row` + k is for k members
    i64 rows

cdef struct ClassTable:
    WeightClass classes[MOST_CLASSES]  # lightest first
    int count
    i64 variety  # how many items differ from the one before
    i64 spread  # the most by which two weights of one class differ
    i64 capacity  # for the free items
    i64 base  # their profit in the break solution
    i64 rows
    double* worth  # at SLOPES * row + slope: of the best members
    double slopes[SLOPES]
    double credits[SLOPES]

cdef enum:
    LEAST_VARIETY = 4  # for each class: equal items are better left to bundles
    MOST_SIZE = 4096
    LEAST_SEPARATION = 2  # spreads between two classes
    DRAWS = 2048  # of slopes between members

cdef struct Valued:
    double worth
    Item item


cdef inline double worth_of(Item item, double slope) noexcept nogil:
    return <double>item.profit - slope * <double>item.weight


cdef int widest_gaps(const Item* items, i64 count, int most, i64* cuts) noexcept nogil:
    """The positions after the widest gaps between sorted weights, widest first; how many."""
    cdef i64 gaps[MOST_CLASSES]
    cdef i64 i, gap
    cdef int k, found = 0
    for i in range(1, count):
        gap, k = items[i].weight - items[i - 1].weight, found
        while k > 0 and gaps[k - 1] < gap:
            gaps[k], cuts[k] = gaps[k - 1], cuts[k - 1]
            k -= 1
        gaps[k], cuts[k] = gap, i
        found += gap > 0 and found < most
    return found


cdef void divide(ClassTable* table, const Item* items, i64 count, const i64* cuts) noexcept nogil:
    """Make `table.count` classes by the first cuts."""
    cdef i64 end, begin = 0
    cdef int j, k
    table.spread = 0
    for j in range(table.count):
        end = count
        for k in range(table.count - 1):
            end = cuts[k] if begin < cuts[k] < end else end
        table.classes[j] = WeightClass(items + begin, end - begin, False, 0, 0)
        table.spread = max(table.spread, items[end - 1].weight - items[begin].weight)
        begin = end


cdef bint divide_best(ClassTable* table, const Item* items, i64 count) noexcept nogil:
    """Make the classes that are furthest apart for their spread; whether that is far enough."""
    cdef i64 cuts[MOST_CLASSES]
    cdef int k, best = 0, most = min(table.variety // LEAST_VARIETY, <i64>MOST_CLASSES) - 1
    cdef double separation, widest = LEAST_SEPARATION
    for k in range(widest_gaps(items, count, most, cuts)):
        table.count = k + 2
        divide(table, items, count, cuts)
        separation = (items[cuts[k]].weight - items[cuts[k] - 1].weight) / (table.spread + 1.0)
        if separation >= widest:
            best, widest = table.count, separation
    table.count = best
    divide(table, items, count, cuts)
    return best > 0


cdef bint number_rows(ClassTable* table) noexcept nogil:
    """Give a row to each number that fits; whether the classes are small enough for the fold."""
    cdef WeightClass* weight_class
    cdef i64 k, room, largest
    cdef double magnitude = 0
    cdef int j
    table.rows = 0
    for j in range(table.count):
        weight_class = table.classes + j
        weight_class.loose = weight_class.members.weight <= table.spread
        weight_class.first_row, weight_class.rows, room = table.rows, 1, table.capacity
        if weight_class.size > MOST_SIZE:
            return False
        largest = 0
        for k in range(weight_class.size):
            largest = max(largest, weight_class.members[k].profit, weight_class.members[k].weight)
            if not weight_class.loose and weight_class.members[k].weight <= room:
                weight_class.rows += 1
                room -= weight_class.members[k].weight
        table.rows += weight_class.rows
        magnitude += <double>largest * weight_class.size
    return max(magnitude, <double>table.capacity) < ldexp(1, 59)


cdef int find_classes(Search* search, ClassTable* table) noexcept nogil:
    """Fill in all but the slopes and the worth; 1 if the items do not fall into classes."""
    cdef i64 i, count = search.count
    if not 2 * LEAST_VARIETY <= count <= MOST_CLASSES * MOST_SIZE:
        return 1
    cdef Item* items = <Item*>allocate(search.run, count, sizeof(Item))
    cdef Keyed* order = <Keyed*>allocate(search.run, count, sizeof(Keyed))
    if items == NULL or order == NULL or order_by_weight(search.run, search.items, count, order):
        return -1
    cdef Item before = Item(0, 0, 0)
    table.variety = 0
    for i in range(count):
        items[i] = Item(order[i].key, search.items[order[i].index].profit, order[i].index)
        table.variety += items[i].weight != before.weight or items[i].profit != before.profit
        before = items[i]
    release(search.run, order)
    cdef Item base = free_part(search)
    table.capacity, table.base = search.room + base.weight, base.profit
    return not (divide_best(table, items, count) and number_rows(table))


cdef double draw_slope(const ClassTable* table, u64 draw) noexcept nogil:
    """A slope at which two members of a class change places, or a loose one's worth is 0."""
    cdef const WeightClass* weight_class = table.classes + draw % table.count
    cdef u64 mixed = (draw + 1) * 0x9E3779B97F4A7C15ULL
    cdef Item a = weight_class.members[(mixed >> 48) * weight_class.size >> 16], b = Item(0, 0, 0)
    if not weight_class.loose:
        b = weight_class.members[(scramble(draw - 1) >> 48) * weight_class.size >> 16]
    return <double>(a.profit - b.profit) / (a.weight - b.weight) if a.weight != b.weight else 0


cdef int choose_slopes(Search* search, ClassTable* table) noexcept nogil:
    """Quantiles of the slopes at which the best members change, so that few do between two."""
    cdef Keyed* drawn = <Keyed*>allocate(search.run, DRAWS + 1, sizeof(Keyed))
    cdef double slope
    cdef i64 k, count = 1
    if drawn == NULL:
        return -1
    drawn[0] = Keyed(0, 0)
    for k in range(DRAWS):
        slope = draw_slope(table, k)
        memcpy(&drawn[count].key, &slope, sizeof(double))  # whose bits order as it does
        count += slope > 0
    if sort_keyed(search.run, drawn, count) < 0:
        return -1
    for k in range(BREAK_SLOPE):
        memcpy(table.slopes + k, &drawn[k * (count - 1) // (BREAK_SLOPE - 1)].key, sizeof(double))
    table.slopes[BREAK_SLOPE] = <double>search.break_item.profit / search.break_item.weight
    release(search.run, drawn)
    return 0


cdef inline int rank(Run* run, Valued* ranked, i64 size, double slope) noexcept nogil:
    """Sort by falling worth, which is quick if they were sorted for a near slope."""
    cdef i64 i, k
    cdef Valued entry
    for i in range(size):
        entry, k = Valued(worth_of(ranked[i].item, slope), ranked[i].item), i
        while k > 0 and ranked[k - 1].worth < entry.worth:
            ranked[k] = ranked[k - 1]
            k -= 1
        ranked[k] = entry
        if i > k and tick(run, i - k) < 0:
            return -1
    return 0


cdef int tabulate(
    Run* run, ClassTable* table, const WeightClass* weight_class, Valued* ranked
) noexcept nogil:
    cdef double* worth = table.worth + SLOPES * weight_class.first_row
    cdef double total
    cdef i64 k, s
    for k in range(weight_class.size):
        ranked[k].item = weight_class.members[k]
    for s in range(SLOPES):
        total = 0
        if tick(run, weight_class.size) < 0:
            return -1
        if not weight_class.loose and rank(run, ranked, weight_class.size, table.slopes[s]) < 0:
            return -1
        for k in range(weight_class.size if weight_class.loose else 0):
            total += max(worth_of(weight_class.members[k], table.slopes[s]), 0.0)
        worth[s] = total
        for k in range(1, weight_class.rows):
            total += ranked[k - 1].worth
            worth[SLOPES * k + s] = total
    return 0


cdef void set_credits(ClassTable* table) noexcept nogil:
    """A term that passes through t roundings is off by under t * 2**-52 of its parts' magnitude.

    A member's worth has 4, then one for each member of its class that is added, and under
    MOST_CLASSES + 8 more up to any comparison with a gain.
    """
    cdef double terms, later = MOST_CLASSES + 12
    cdef double profits = later * table.base, weights = later * table.capacity
    cdef const WeightClass* weight_class
    cdef i64 k, richest
    cdef int j
    for j in range(table.count):
        weight_class, richest = table.classes + j, 0
        for k in range(weight_class.size):
            richest = max(richest, weight_class.members[k].profit)
        terms = weight_class.size if weight_class.loose else weight_class.rows
        profits += (terms + later) * terms * richest
        weights += (terms + later) * terms * weight_class.members[weight_class.size - 1].weight
    for k in range(SLOPES):
        table.credits[k] = table.slopes[k] * table.capacity - table.base + ldexp(
            profits + table.slopes[k] * weights, -52
        )


cdef int fill_table(Search* search, ClassTable* table) noexcept nogil:
    cdef int j
    if choose_slopes(search, table) < 0:
        return -1
    table.worth = <double*>allocate(search.run, table.rows, SLOPES * sizeof(double))
    cdef Valued* ranked = <Valued*>allocate(
        search.run, min(search.count, <i64>MOST_SIZE), sizeof(Valued)
    )
    if table.worth == NULL or ranked == NULL:
        return -1
    for j in range(table.count):
        if tabulate(search.run, table, table.classes + j, ranked) < 0:
            return -1
    release(search.run, ranked)
    set_credits(table)
    return 0
