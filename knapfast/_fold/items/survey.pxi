# Where an item can still improve U, when items come in order of efficiency.
#
# Let e be the efficiency of the next item, and V(x) = U(x) - e x. An item of weight w and no more
# efficiency gains nothing from the weight x if V(x + w) >= V(x). A survey finds for each cell of
# weights its *reach*: the greatest distance at which V is lower than somewhere in the cell.
#
# More generally, if the items lie under a line e w + b, the test is V(x + w) >= V(x) + b.
#
# A cell's reach holds until U rises in it, or is thinned within its horizon. So while the line
# holds, only the *hot* cells, which moves keep having to sweep, are surveyed again.

cdef enum:
    HOT = 6  # sweeps of a cell that are worth surveying it again

cdef struct Cell:
    i64 start
    i64 reach  # INT64_MAX once U has changed in the cell
    i64 horizon  # its reach says nothing of longer moves
    i64 lightest  # no item gains here that is this heavy or more
    i64 richest  # and of at most this profit
    int sweeps  # since it was surveyed
    bint grown  # since it was thinned

cdef struct Survey:
    ItemLine line  # no item that the survey speaks of is above it
    Cell* cells  # cells[count].start is past the capacity
    i64 count
    i64 horizon  # the least of any cell
    i64 widest  # and the greatest
    i64 longest_reach
    i64 changes_left  # of U, before their rounding voids it; 0 or less if it is void
    i64 due  # the run's work at which the hot cells are worth a survey; 0 after thinning
    i64 period
    i64 hot
    i64 line_due  # the work at which all cells are worth one, for a closer line
    Interval* spans
    Cell* spare_cells
    Valley* valleys
    Demand* demands
    i64 cell_room
    i64 spare_room
    i64 demand_room
    i64 span_room
    i64 valley_room

cdef enum:
    CELL = 32  # pieces
    CLOSER = 4  # times, for a line that misses the origin to be worth its shorter life
    FREE_CHANGES = 64  # whose rounding is within a shift's own allowance
    PERIOD = 4  # times its own work passes between two surveys of hot cells
    LONGEST_PERIOD = 64  # it doubles while they clear few cells
    LINE_PERIOD = 100  # work for each piece, before a line that misses the origin is drawn anew

cdef double CHANGE_ROUNDING = 1.0 / 70368744177664.0  # 2**-46 rises that a change may lower U by


cdef inline ItemLine line_through(Item item) noexcept nogil:
    """The line over all items that are no more efficient."""
    return ItemLine(<double>item.profit / <double>item.weight, 0)


cdef inline double intercept_of(Item item, double slope) noexcept nogil:
    """That of a line with this slope, rounded so that it passes over the item."""
    cdef double profit = <double>item.profit, cost = slope * <double>item.weight
    return profit - cost + (profit + cost) * (1.0 / 562949953421312.0)


cdef inline bint is_above(Item item, ItemLine line) noexcept nogil:
    """For an item that comes after the line was drawn; none of those is more efficient."""
    return line.intercept != 0 and intercept_of(item, line.slope) > line.intercept


cdef inline bint is_stale(const Run* run, const Survey* survey) noexcept nogil:
    return survey.changes_left <= 0 or run.work >= survey.due and survey.hot > 0


cdef i64 survey_stretch(Run* run, Lookout* lookout, Interval weights, Cell* out) noexcept nogil:
    """Write cells for these weights, which come after any before; how many, or -1."""
    cdef i64 begin = locate(lookout.pieces, lookout.position, lookout.size, weights.begin)
    cdef i64 stop = locate(lookout.pieces, begin, lookout.size, weights.end - 1) + 1
    cdef i64 end, seen, count = 0
    while begin < stop:
        end = stop if stop - begin < CELL * 3 // 2 else begin + CELL
        seen = max(lookout.ahead, begin)
        out[count] = Cell(
            max(lookout.pieces[begin].start, weights.begin), reach_from(run, lookout, begin, end),
            lookout.horizon, INT64_MAX, 0, 0, False,
        )
        if out[count].reach < 0 or tick(run, 2 * (lookout.ahead - seen) + 1) < 0:
            return -1
        begin, count = end, count + 1
    lookout.position = stop - 1
    return count


cdef int reserve_cells(Run* run, Survey* survey, i64 size, i64 cells) noexcept nogil:
    return (
        reserve(run, <void**>&survey.spare_cells, &survey.spare_room, cells + 1, sizeof(Cell))
        or reserve(run, <void**>&survey.spans, &survey.span_room, cells, sizeof(Interval))
        or reserve(run, <void**>&survey.valleys, &survey.valley_room, size, sizeof(Valley))
        or reserve(run, <void**>&survey.demands, &survey.demand_room, size, sizeof(Demand))
    )


cdef i64 survey_hot(Run* run, Survey* survey, Lookout* lookout) noexcept nogil:
    """Write the spare cells: new ones for the hot stretches, and the rest; how many, or -1."""
    cdef const Cell* cells = survey.cells
    cdef Cell* out = survey.spare_cells
    cdef i64 clear = lookout.horizon - (lookout.horizon // 8 if lookout.line.intercept >= 0 else 0)
    cdef i64 j, begin, added, k = 0, merit = 0, began = run.work
    while k < survey.count:
        if cells[k].sweeps < HOT:
            out[0] = cells[k]
            k, out = k + 1, out + 1
            continue
        begin = k
        while k < survey.count and cells[k].sweeps >= HOT - 1:
            k += 1
        added = survey_stretch(run, lookout, Interval(cells[begin].start, cells[k].start), out)
        if added < 0:
            return -1
        for j in range(added):
            merit += 3 if out[j].reach < clear else -1
        out += added
    if survey.due != 0:
        survey.period = PERIOD if merit >= 0 else min(2 * survey.period + PERIOD, LONGEST_PERIOD)
        survey.due = run.work + survey.period * (run.work - began + k // 2)
    return out - survey.spare_cells if tick(run, k // 2) == 0 else -1


cdef void inherit_growth(const Survey* survey, Cell* cells) noexcept nogil:
    """New cells have grown if old ones in the same place had."""
    cdef const Cell* old = survey.cells
    cdef i64 k
    for k in range(survey.count):
        if old[k].grown:
            while cells[1].start <= old[k].start:
                cells += 1
            cells.grown = True
            while cells[1].start < old[k + 1].start:
                cells += 1
                cells.grown = True


cdef Lookout open_lookout(
    const Survey* survey, const Envelope* envelope, ItemLine line, i64 horizon
) noexcept nogil:
    """Half of the envelope's noise is ignored. The other half covers the changes to come."""
    return Lookout(
        envelope.pieces, envelope.size, line, scaled(envelope.rise, envelope.noise / 2), horizon,
        survey.valleys, survey.demands, 0, 0, 0, 0,
    )


cdef int take_survey(
    Run* run, Survey* survey, const Envelope* envelope, ItemLine line, i64 horizon
) noexcept nogil:
    """Find the reaches for items under the line and no heavier than `horizon`.

    Unless the survey is void, the items to come must be under its old line too.
    """
    cdef bint whole = survey.changes_left <= 0
    cdef i64 k, count
    if reserve_cells(run, survey, envelope.size, envelope.size // CELL + 2 + 2 * survey.count) < 0:
        return -1
    cdef Lookout lookout = open_lookout(survey, envelope, line, horizon)
    cdef Interval everywhere = Interval(envelope.pieces.start, end_of(envelope))
    if whole:
        count = survey_stretch(run, &lookout, everywhere, survey.spare_cells)
        survey.changes_left = FREE_CHANGES + <i64>(envelope.noise / 2 / CHANGE_ROUNDING)
        survey.line_due = run.work + LINE_PERIOD * envelope.size
    else:
        count = survey_hot(run, survey, &lookout)
    if count < 0:
        return -1
    survey.spare_cells[count].start = everywhere.end
    inherit_growth(survey, survey.spare_cells)
    survey.cells, survey.spare_cells = survey.spare_cells, survey.cells
    survey.cell_room, survey.spare_room = survey.spare_room, survey.cell_room
    survey.count, survey.line = count, line
    survey.horizon, survey.widest, survey.longest_reach, survey.hot = horizon, horizon, 0, 0
    for k in range(count):
        survey.horizon = min(survey.horizon, survey.cells[k].horizon)
        survey.widest = max(survey.widest, survey.cells[k].horizon)
        survey.longest_reach = max(survey.longest_reach, survey.cells[k].reach)
    if whole or survey.due == 0:
        survey.due = run.work + PERIOD * count
    return 0


cdef ItemLine line_over(const Item* items, i64 count) noexcept nogil:
    """A line over items by efficiency: along the first and the last, if that is much closer."""
    cdef ItemLine plain = line_through(items[0])
    cdef Item last = items[count - 1]
    if last.weight == items.weight:
        return plain
    cdef double slope = <double>(last.profit - items.profit) / <double>(last.weight - items.weight)
    cdef double highest = -INFINITY, lowest = INFINITY, shortfall = 0
    cdef i64 k
    for k in range(count):
        highest = max(highest, intercept_of(items[k], slope))
        lowest = min(lowest, intercept_of(items[k], slope))
        shortfall = max(shortfall, -intercept_of(items[k], plain.slope))
    if slope <= 0 or highest == 0 or CLOSER * (highest - lowest) >= shortfall:
        return plain
    return ItemLine(slope, highest)
