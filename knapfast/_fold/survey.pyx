"""Where an item can still improve U: see survey.pxd."""

from libc.math cimport INFINITY, fabs

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport reserve, tick
from knapfast._fold.envelope cimport Piece, height, pace, rise_at

cdef enum:
    CELL = 16  # pieces
    CLOSER = 4  # times, for a line that misses the origin to be worth its shorter life
    PERIOD = 10  # operations per piece between two surveys

cdef double ROUNDING = 1.0 / 562949953421312.0  # 2**-49 of the terms of V covers their rounding

cdef struct Shear:
    # V is measured from the end of U at which the rise is least, since that keeps its terms small.
    i64 x
    i64 y
    double efficiency
    double sign

cdef struct Extent:
    double low
    double high
    double fall  # from the first weight to the last


cdef inline Extent sheared(const Piece* piece, Shear shear) noexcept nogil:
    """V on one piece, rounded outwards."""
    cdef double base = <double>(piece.y - shear.y), climb = height(piece, piece.start)
    cdef double cost = shear.efficiency * <double>(piece.start - shear.x)
    cdef double length = <double>(piece[1].start - 1 - piece.start)
    cdef double change = shear.sign * (piece.slope - shear.efficiency) * length
    cdef double first = shear.sign * (base + climb - cost), last = first + change
    cdef double error = ROUNDING * (fabs(base) + climb + fabs(cost))
    cdef double drift = ROUNDING * (piece.slope + shear.efficiency) * length
    return Extent(
        min(first, last - drift) - error, max(first, last + drift) + error, drift - change
    )


cdef inline i64 last_below(const Valley* valleys, i64 first, i64 end, double level) noexcept nogil:
    """The last weight at which rising valleys, the first of them under `level`, are under it."""
    cdef i64 half, count = end - first
    while count > 1:
        half = count // 2
        first += half if valleys[first + half].depth < level else 0
        count -= half
    return valleys[first].last


cdef int take_survey(
    Run* run, Survey* survey, const Envelope* envelope, Line line, i64 horizon
) noexcept nogil:
    """Find the reaches for items under the line and no heavier than `horizon`."""
    cdef i64 size = envelope.size, count = (size + CELL - 1) // CELL
    if (
        reserve(run, <void**>&survey.cells, &survey.cell_room, count + 1, sizeof(Cell)) < 0
        or reserve(run, <void**>&survey.spans, &survey.span_room, count, sizeof(Span)) < 0
        or reserve(run, <void**>&survey.valleys, &survey.valley_room, size, sizeof(Valley)) < 0
    ):
        return -1
    cdef const Piece* piece
    cdef const Piece* ahead = envelope.pieces
    cdef const Piece* stop = ahead + size
    cdef Valley* valleys = survey.valleys  # [first:end]: the suffix minima of V within the horizon
    cdef Shear shear = Shear(0, 0, line.slope, 1)
    cdef double depth, margin, level
    cdef Extent own
    cdef i64 k, cell, last, reach, first = 0, end = 0
    if survey.backward:
        shear = Shear(ahead[size - 1].x, ahead[size - 1].y, shear.efficiency, -1)
    survey.line, survey.count, survey.horizon, survey.longest_reach = line, count, horizon, 0
    for cell in range(count):
        reach = 0
        for k in range(cell * CELL, min(size, (cell + 1) * CELL)):
            piece = envelope.pieces + k
            last = piece[1].start - 1
            while ahead < stop and ahead.start - last <= horizon:
                depth = sheared(ahead, shear).low
                while end > first and valleys[end - 1].depth >= depth:
                    end -= 1
                valleys[end] = Valley(depth, ahead[1].start - 1)
                end += 1
                ahead += 1
                if pace(run, ahead - envelope.pieces) < 0:
                    return -1
            first += valleys[first].last == last
            margin = line.intercept - envelope.noise * rise_at(envelope.rise, piece.y)
            own = sheared(piece, shear)
            level = own.high + margin + ROUNDING * fabs(margin)
            if first < end and valleys[first].depth < level:
                reach = max(reach, last_below(valleys, first, end, level) - piece.start)
            elif max(own.fall, 0.0) + margin > 0:
                reach = max(reach, last - piece.start)
        survey.cells[cell] = Cell(envelope.pieces[cell * CELL].start, reach)
        survey.longest_reach = max(survey.longest_reach, reach)
        if tick(run, 2 * CELL) < 0:
            return -1
    survey.cells[count].start = stop.start
    survey.due, survey.changes = run.work + PERIOD * size, 0
    return 0


cdef Line line_over(const Item* items, i64 count) noexcept nogil:
    """A line over items by efficiency: along the first and the last, if that is much closer."""
    cdef Line plain = line_through(items[0])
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
    return Line(slope, highest)


cdef i64 select_spans(Survey* survey, i64 weight) noexcept nogil:
    """Write the spans that hold the lighter end of any move of this length that gains; how many."""
    cdef const Cell* cell = survey.cells
    cdef i64 k, count = 0, limit = cell[survey.count].start - weight
    if weight > survey.horizon:
        survey.spans[0] = Span(cell.start, limit)
        return 1
    for k in range(survey.count if weight <= survey.longest_reach else 0):
        if cell[k].reach < weight:
            continue
        if cell[k].start >= limit:
            break
        if count == 0 or survey.spans[count - 1].end != cell[k].start:
            survey.spans[count].begin = cell[k].start
            count += 1
        survey.spans[count - 1].end = cell[k + 1].start
    return count


cdef void mark_changed(Survey* survey, i64 span_count) noexcept nogil:
    """Void the survey for the moves that come from the spans, where U has risen."""
    cdef i64 k, begin, cell = 0, behind = survey.horizon if survey.backward else 0
    for k in range(span_count):
        begin = max(survey.spans[k].begin - behind, survey.cells.start)
        while survey.cells[cell].start > begin:
            cell -= 1
        while survey.cells[cell].start < survey.spans[k].end:
            if survey.cells[cell + 1].start > begin:
                survey.cells[cell].reach = INT64_MAX
            cell += 1
    survey.longest_reach = INT64_MAX
    survey.changes += 1
