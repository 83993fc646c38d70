"""Hands some priced columns to the core search.

Its origin is their rounded LP optimum. A state's *priced gain* is the Lagrangian bound less the
reduced costs of its moves, and unused capacity takes from that at its multiplier. This bounds the
sets that meet the rows that were branched on. The other sets are feasible too, so they may stay.

Dominance compares true weights and gains, across those rows, and still loses nothing. The lightest
optimal set can only be dominated by a state of the same weight and gain, and of two such states the
merge keeps the one of higher priced gain, which survives every bound that the other would.

A group's sum must stay 0. If it has few subsets within the gap, they are the choices of one move.
If not, its columns move one by one, and a field of the states' keys counts them. The total of picks
has the lowest field.
"""

cdef enum:
    KEY_BITS = 61
    FEW_SUBSETS = 32

# What one step of a column, up or down, takes from the bound.
cdef struct Stride:
    i64 column
    i64 cost
    i64 most  # steps

# A change to the origin: that of an earlier swap, and then steps of one or two columns.
cdef struct Swap:
    i64 earlier  # or -1
    Flip drop  # in a list of subsets: the place among the strides, and the steps so far
    Flip add
    Flip steps[2]
    i64 weight
    i64 profit
    i64 cost
    i64 picks

cdef struct Leaf:
    Search* part
    const Columns* columns
    i64* x  # the origin
    i64 gap
    i64 least_cut  # the least reduced cost of the sets left out for that
    bint complete  # no others were left out
    int key_bits
    Origin origin
    Stride* strides  # of one group: its drops, and then its adds
    i64 drops
    i64 adds
    Keyed* order
    i64 order_room
    Swap* swaps
    i64 swap_count
    i64 swap_room
    Changes changes  # whose options are swaps


cdef inline Stride stride_of(Leaf* leaf, i64 column, i64 cost, i64 most) noexcept nogil:
    """A step towards the better bound is taken to cost nothing."""
    cost = max(cost, 0)
    if product_less(leaf.gap, 1, cost, most):
        most = leaf.gap // cost
        leaf.least_cut = min(leaf.least_cut, (most + 1) * cost)
    return Stride(column, cost, most)


cdef void list_strides(Leaf* leaf, i64 begin, i64 end) noexcept nogil:
    cdef const Variable* data = leaf.columns.data
    cdef Stride* out = leaf.strides
    cdef i64 j
    for j in range(begin, end):
        out[0] = stride_of(leaf, j, data[j].cost, leaf.x[j] - data[j].low)
        out += out.most > 0
    leaf.drops = out - leaf.strides
    for j in range(begin, end):
        out[0] = stride_of(leaf, j, -data[j].cost, data[j].high - leaf.x[j])
        out += out.most > 0
    leaf.adds = out - leaf.strides - leaf.drops


cdef inline Swap* new_swap(Leaf* leaf) noexcept nogil:
    if reserve(
        leaf.part.run, <void**>&leaf.swaps, &leaf.swap_room, leaf.swap_count + 1, sizeof(Swap)
    ) < 0 or tick(leaf.part.run, 4) < 0:
        return NULL
    leaf.swap_count += 1
    return leaf.swaps + leaf.swap_count - 1


cdef inline void add_steps(
    const Leaf* leaf, Swap* swap, int side, Stride stride, i64 times
) noexcept nogil:
    swap.cost += times * stride.cost
    times = times if side == ADD else -times
    swap.steps[side] = Flip(stride.column, times)
    swap.weight += times * leaf.columns.data[stride.column].weight
    swap.profit += times * leaf.columns.data[stride.column].profit
    swap.picks += times * (leaf.columns.data[stride.column].index != BLANK)


cdef inline Change change_by(const Leaf* leaf, i64 number, i64 key) noexcept nogil:
    cdef const Swap* swap = leaf.swaps + number
    key += swap.picks if total_row(leaf.columns) != NULL else 0
    return Change(
        swap.weight, swap.profit, -swap.cost, key, leaf.changes.group_count, number, BLANK
    )


cdef int add_bundles_of(Leaf* leaf, Stride stride, int side, i64 unit, i64 lift=0) noexcept nogil:
    """Moves of 1, 2, 4, ... steps, each step of which adds `unit` to the key or takes it away.

    Each step's weight is raised by `lift`. A stride of no column is the total's own slack.
    """
    cdef i64 size = 1
    cdef Swap* swap
    while stride.most:
        swap = new_swap(leaf)
        if swap == NULL or reserve_changes(leaf.part.run, &leaf.changes, 1) < 0:
            return -1
        memset(swap, 0, sizeof(Swap))
        swap.earlier = -1
        if stride.column < 0:
            swap.cost = size * stride.cost
        else:
            add_steps(leaf, swap, side, stride, size)
            swap.weight += lift * swap.steps[side].times
        leaf.changes.data[leaf.changes.count] = change_by(
            leaf, leaf.swap_count - 1, size * (unit if side == ADD else -unit)
        )
        close_changes(&leaf.changes, leaf.changes.count + 1)
        stride.most -= size
        size = min(2 * size, stride.most)
    return 0


cdef int add_one_by_one(Leaf* leaf, const i64* most, i64 unit) noexcept nogil:
    """A move for each stride, of at most so many steps on its side. Blanks count only in a key.

    In a key, the weights are lifted until none is negative. That cancels out at key 0, and keeps
    the weight that all the moves could shed as small as that of one set.
    """
    cdef Stride stride
    cdef i64 k, lift = 0
    cdef int side
    for k in range(leaf.drops + leaf.adds if unit else 0):
        lift = max(lift, -leaf.columns.data[leaf.strides[k].column].weight)
    for k in range(leaf.drops + leaf.adds):
        stride, side = leaf.strides[k], ADD if k >= leaf.drops else DROP
        stride.most = min(stride.most, most[side])
        if unit or leaf.columns.data[stride.column].index != BLANK:
            if add_bundles_of(leaf, stride, side, unit, lift) < 0:
                return -1
    return 0


cdef i64 open_field(Leaf* leaf, double steps) noexcept nogil:
    """The unit of a new field of the key, for moves of so many steps in all; 0 if none is left."""
    cdef int first = leaf.key_bits, end = first + exponent_of(steps + 1) + 1
    if end > KEY_BITS:
        return 0
    leaf.key_bits, leaf.origin.guards = end, leaf.origin.guards | (<i64>1) << (end - 1)
    return (<i64>1) << first


cdef int sort_strides(Leaf* leaf, Stride* strides, i64 count) noexcept nogil:
    """By cost. The room for the group's strides goes on for as many again."""
    cdef Stride* copy = leaf.strides + leaf.drops + leaf.adds
    cdef i64 k
    for k in range(count):
        copy[k], leaf.order[k] = strides[k], Keyed(strides[k].cost, k)
    if sort_keyed(leaf.part.run, leaf.order, count) < 0:
        return -1
    for k in range(count):
        strides[k] = copy[leaf.order[k].index]
    return 0


cdef inline bint is_affordable(Leaf* leaf, i64 spent, i64 cost) noexcept nogil:
    if cost > leaf.gap - spent:
        leaf.least_cut = min(leaf.least_cut, spent + cost)
    return cost <= leaf.gap - spent


cdef int extend_subset(Leaf* leaf, i64 number, i64 most) noexcept nogil:
    """List the subsets with one more drop and add, from the last ones on; 1 at swap `most`."""
    cdef const Stride* drops = leaf.strides
    cdef const Stride* adds = drops + leaf.drops
    cdef Swap* swap
    cdef Swap base = leaf.swaps[number]
    cdef i64 a, d, first = base.add.index + (base.add.times == adds[base.add.index].most)
    for d in range(base.drop.index + (base.drop.times == drops[base.drop.index].most), leaf.drops):
        if first == leaf.adds or not is_affordable(leaf, base.cost, drops[d].cost):
            break
        if not is_affordable(leaf, base.cost + drops[d].cost, adds[first].cost):
            break
        for a in range(first, leaf.adds):
            if not is_affordable(leaf, base.cost + drops[d].cost, adds[a].cost):
                break
            if drops[d].column == adds[a].column:
                continue
            if leaf.swap_count >= most:
                return 1
            swap = new_swap(leaf)
            if swap == NULL:
                return -1
            swap[0] = base
            swap.earlier = number
            swap.drop = Flip(d, 1 + base.drop.times * (d == base.drop.index))
            swap.add = Flip(a, 1 + base.add.times * (a == base.add.index))
            add_steps(leaf, swap, DROP, drops[d], 1)
            add_steps(leaf, swap, ADD, adds[a], 1)
    return 0


cdef int list_subsets_of(Leaf* leaf, i64 most) noexcept nogil:
    """List a group's subsets as swaps, fewest steps first; 1 if there are more than `most`."""
    cdef i64 number = leaf.swap_count
    cdef Swap* none = new_swap(leaf)
    cdef int outcome = 0
    if none == NULL:
        return -1
    memset(none, 0, sizeof(Swap))
    none.earlier, most = -1, leaf.swap_count + most
    while outcome == 0 and number < leaf.swap_count:
        outcome = extend_subset(leaf, number, most)
        number += 1
    return outcome


cdef int add_subsets(Leaf* leaf, i64 first) noexcept nogil:
    """Make a move of the swaps from this one on, but for those that a neighbour dominates."""
    cdef Run* run = leaf.part.run
    cdef i64 k, count = leaf.swap_count - first, end = leaf.changes.count
    cdef Change change, last = Change(0, 0, 0, 0, 0, 0, 0)
    if reserve(run, <void**>&leaf.order, &leaf.order_room, count, sizeof(Keyed)) < 0:
        return -1
    for k in range(count):
        leaf.order[k] = Keyed(leaf.swaps[first + k].weight + LIMIT, first + k)
    if reserve_changes(run, &leaf.changes, count) < 0 or sort_keyed(run, leaf.order, count) < 0:
        return -1
    for k in range(count):
        change = change_by(leaf, leaf.order[k].index, 0)
        if end > leaf.changes.count and last.key == change.key:
            if change.profit < last.profit + (change.weight > last.weight):
                continue
            if change.profit == last.profit and change.priced <= last.priced:
                continue
        leaf.changes.data[end], last, end = change, change, end + 1
    close_changes(&leaf.changes, end)
    return 0


cdef i64 most_subsets(const Leaf* leaf, i64 size, const i64* steps, i64 budget) noexcept nogil:
    """How many subsets of a group are worth listing, rather than counting its picks in a key.

    Few, unless the budget pays for all of them and at most one other group is as large.
    """
    cdef double subsets = 1
    cdef i64 k
    for k in range(min(steps[DROP], steps[ADD], <i64>KEY_BITS)):
        subsets *= (<double>steps[DROP] + steps[ADD] - k) / (k + 1)
    if subsets < budget // 4 and 5 * size > 2 * leaf.columns.count:
        return <i64>subsets + 1
    return FEW_SUBSETS + 4 * size + <i64>sqrt(budget)


cdef int add_group(Leaf* leaf, i64 size, i64 budget) noexcept nogil:
    """Make moves of the strides of a group of this size."""
    cdef i64 k, unit, first = leaf.swap_count
    cdef i64[2] steps = [0, 0]
    cdef i64[2] blanks = [0, 0]
    cdef int side, outcome
    for k in range(leaf.drops + leaf.adds):
        side = ADD if k >= leaf.drops else DROP
        steps[side] = min(steps[side] + leaf.strides[k].most, LIMIT // 2)
        if leaf.columns.data[leaf.strides[k].column].index == BLANK:
            blanks[side] = leaf.strides[k].most
    cdef i64[2] most = [steps[ADD], steps[DROP]]
    if blanks[DROP] >= steps[ADD] - blanks[ADD] and blanks[ADD] >= steps[DROP] - blanks[DROP]:
        return add_one_by_one(leaf, most, 0)  # the blank makes up for whatever the others do
    if leaf.drops == 0 or leaf.adds == 0:
        return 0
    if sort_strides(leaf, leaf.strides, leaf.drops) < 0:
        return -1
    if sort_strides(leaf, leaf.strides + leaf.drops, leaf.adds) < 0:
        return -1
    outcome = list_subsets_of(leaf, most_subsets(leaf, size, steps, budget))
    if outcome > 0:
        leaf.swap_count, unit = first, open_field(leaf, <double>steps[DROP] + steps[ADD])
        if unit:
            return add_one_by_one(leaf, most, unit)
        outcome = list_subsets_of(leaf, size * (4 + budget // (16 * leaf.columns.count)))
        leaf.complete &= outcome == 0
    return -1 if outcome < 0 else add_subsets(leaf, first + 1)


cdef int add_total(Leaf* leaf, const Row* row, i64 picks) noexcept nogil:
    """Open the field for the total of picks, with moves that let it vary; 1 if it is too wide."""
    cdef double steps = 0
    cdef i64 j, start = max(row.low, min(picks, row.high))
    for j in range(leaf.columns.count):
        steps += leaf.columns.data[j].high - leaf.columns.data[j].low
    leaf.origin.key = picks - start
    if not open_field(leaf, 3 * steps + fabs(<double>leaf.origin.key)):
        return 1
    return add_bundles_of(
        leaf, stride_of(leaf, -1, row.cost, min(start - row.low, <i64>steps)), DROP, -1
    ) or add_bundles_of(
        leaf, stride_of(leaf, -1, -row.cost, min(row.high - start, <i64>steps)), ADD, -1
    )


cdef int list_leaf_moves(Leaf* leaf, i64 picks, i64 budget) noexcept nogil:
    """1 if the total of picks is too large for a key."""
    cdef const Columns* columns = leaf.columns
    cdef i64[2] any_steps = [INT64_MAX, INT64_MAX]
    cdef i64 end, begin = 0
    cdef const Row* total = total_row(columns)
    cdef int outcome = 0 if total == NULL else add_total(leaf, total, picks)
    while outcome == 0 and begin < columns.count:
        end = group_end(columns, begin)
        list_strides(leaf, begin, end)
        if columns.grouped:
            outcome = add_group(leaf, end - begin, budget)
        else:
            outcome = add_one_by_one(leaf, any_steps, 0)
        begin = end
    return outcome


cdef int line_up(Leaf* leaf) noexcept nogil:
    """Make the changes the free items, shuffled so that those that tie differ in weight.

    One of no weight gains nothing on the others' slopes, so it may stand in line with any weight.
    """
    cdef Search* part = leaf.part
    cdef i64 k, other, first, heaviest = 1
    if offer_changes(part, &leaf.changes) < 0:
        return -1
    for k in range(part.count):
        heaviest = max(heaviest, part.items[k].weight)
    for k in range(part.count):
        part.items[k].weight = part.items[k].weight or heaviest
        first = part.split if k >= part.split else 0
        other = first + <i64>((scramble(k) >> 32) * (k - first + 1) >> 32)
        part.items[k], part.items[other] = part.items[other], part.items[k]
    return 0


cdef void make_swaps(Leaf* leaf, const Flips* made) noexcept nogil:
    cdef i64 k, number
    cdef int side
    for k in range(made.count):
        number = made.data[k].index
        while number >= 0:
            for side in range(2):
                leaf.x[leaf.swaps[number].steps[side].index] += leaf.swaps[number].steps[side].times
            number = leaf.swaps[number].earlier


cdef bint has_vast_profits(const Columns* columns) noexcept nogil:
    """Whether those of all steps add up to 2**62, as only unsplit copies' can."""
    cdef i64 j, total = 0
    for j in range(columns.count):
        total += min(
            scale_down(columns.data[j].profit, columns.data[j].high - columns.data[j].low, 1),
            LIMIT - total,
        )
    return total >= LIMIT


cdef int search_leaf(Search* search, const Columns* columns, i64 budget, i64* bound) noexcept nogil:
    """Search for about `budget` operations, and lower the bound, which must pass the cutoff.

    It is 1 if the numbers are too large for the core search.
    """
    cdef Run* run = search.run
    cdef Leaf leaf
    memset(&leaf, 0, sizeof(Leaf))
    leaf.x = <i64*>allocate(run, columns.count + 1, sizeof(i64) + 3 * sizeof(Stride))
    if leaf.x == NULL or (
        reserve(run, <void**>&leaf.order, &leaf.order_room, columns.count, sizeof(Keyed)) < 0
        or reserve(run, <void**>&leaf.swaps, &leaf.swap_room, columns.count, sizeof(Swap)) < 0
        or reserve_changes(run, &leaf.changes, columns.count) < 0
    ):
        return -1
    if not round_optimum(columns, False, leaf.x):
        bound[0] = -1
        return 0
    if offer_set(search, columns, leaf.x) < 0 or bound[0] <= search.cutoff:
        return tick(run, 0)
    cdef Item totals = totals_of(columns, leaf.x)
    cdef Search part = open_part(search)
    part.break_item, part.bound = Item(1, 0, 0), bound[0]
    part.room = columns.rows[0].high - totals.weight
    if not -LIMIT // 4 < part.room < LIMIT or not columns.grouped and has_vast_profits(columns):
        return 1
    leaf.part, leaf.columns, leaf.gap = &part, columns, gap_of(search, columns)
    leaf.strides = <Stride*>(leaf.x + columns.count + 1)
    leaf.least_cut, leaf.complete = INT64_MAX, True
    # Unused capacity takes fractions of a unit from the bound, so here that is rounded up.
    cdef i64 top = columns.top + (columns.idle.profit != 0)
    leaf.origin = Origin(totals.profit, top, 0, columns.shift, columns.idle, 0)
    cdef int outcome = list_leaf_moves(&leaf, totals.index, budget)
    if outcome:
        return outcome
    outcome = line_up(&leaf) or search_core(&part, leaf.origin, budget)
    if part.gain > search.gain:
        make_swaps(&leaf, &part.incumbent)
        if offer_set(search, columns, leaf.x) < 0:
            return -1
    if outcome == 0 and leaf.complete:
        discard_costly(search, columns, leaf.least_cut)
        discard(search, part.set_aside)
        bound[0] = part.bound
    return outcome
