# The use and upkeep of a survey's cells between two surveys.

cdef enum:
    SPAN = 4  # cells at most, so that a change in one span voids little


cdef inline bint is_safe(const Cell* cell, i64 weight, i64 profit) noexcept nogil:
    return cell.reach < weight <= cell.horizon or weight >= cell.lightest and profit <= cell.richest


cdef inline i64 select_spans(Survey* survey, i64 weight, i64 profit) noexcept nogil:
    """Write the spans that hold the lighter end of any move of this length that gains; how many."""
    cdef Cell* cell = survey.cells
    cdef Interval* spans = survey.spans
    cdef i64 k, count = 0, length = 0, hot = 0, limit = cell[survey.count].start - weight
    if weight <= survey.horizon and weight > survey.longest_reach:
        return 0
    for k in range(survey.count):
        if is_safe(cell + k, weight, profit):
            continue
        if cell[k].start >= limit:
            break
        if count == 0 or spans[count - 1].end != cell[k].start or length == SPAN:
            spans[count].begin, count, length = cell[k].start, count + 1, 0
        spans[count - 1].end, length = cell[k + 1].start, length + 1
        cell[k].sweeps += 1
        hot += cell[k].sweeps == HOT
    survey.hot += hot
    return count


cdef inline Cell* cell_at(const Survey* survey, i64 weight) noexcept nogil:
    """The cell that holds this weight, or else the first."""
    cdef Cell* cell = survey.cells
    cdef i64 half, count = survey.count
    while count > 1:
        half = count // 2
        cell += half if cell[half].start <= weight else 0
        count -= half
    return cell


cdef inline void void_cells(Survey* survey, i64 span_count, i64 behind) noexcept nogil:
    """Those that touch the spans, which may be empty, or lie within this distance before one."""
    cdef Cell* cell
    cdef Interval span
    cdef i64 k
    for k in range(span_count):
        span = survey.spans[k]
        if span.begin >= span.end:
            continue
        cell = cell_at(survey, span.begin - behind)
        while cell.start < span.end:
            cell.reach = cell.lightest = INT64_MAX
            cell.grown |= cell[1].start > span.begin
            cell += 1
    survey.longest_reach = INT64_MAX


cdef inline void mark_changed(Survey* survey, i64 span_count) noexcept nogil:
    """Void the survey for the moves that come from the spans, where U has risen."""
    void_cells(survey, span_count, 0)
    survey.changes_left -= 1


cdef inline i64 select_grown(Survey* survey) noexcept nogil:
    """Write the spans in which U has changed since it was thinned; how many."""
    cdef const Cell* cells = survey.cells
    cdef i64 k, count = 0
    for k in range(survey.count):
        if cells[k].grown:
            if k == 0 or not cells[k - 1].grown:
                survey.spans[count].begin, count = cells[k].start, count + 1
            survey.spans[count - 1].end = cells[k + 1].start
    return count


cdef inline void mark_thinned(Survey* survey, i64 span_count) noexcept nogil:
    """Void the survey for the moves from or to the spans, and make their cells hot."""
    cdef Cell* cells = survey.cells
    cdef i64 k
    void_cells(survey, span_count, survey.widest)
    survey.due = 0
    for k in range(survey.count):
        cells[k].lightest, cells[k].grown = INT64_MAX, False
        if cells[k].reach == INT64_MAX:
            cells[k].sweeps = HOT
