"""Drops the options that as many others dominate as their group has picks.

An option is dominated by the earlier ones, in order of weight, that are no less profitable. A set
that takes it lacks one of those, and may as well take that one. Such swaps lead to ever earlier
options, so they end.
"""


cdef int drop_dominated(Run* run, Columns* columns) noexcept nogil:
    """The columns must count from the lightest choice, whose options stay."""
    cdef Heap richest = Heap(<Item*>allocate(run, columns.count + 1, sizeof(Item)), 0)
    cdef i64 j, picks, beaten, end, begin = 0, kept = 0, count = columns.count
    cdef Variable column
    if richest.items == NULL:
        return -1
    while begin < count:
        end, picks, beaten, richest.count = group_end(columns, begin), 0, -INT64_MAX, 0
        for j in range(begin, end):
            picks -= columns.data[j].low
        for j in range(begin, end):
            column = columns.data[j]
            if column.index != BLANK and column.profit > beaten:
                push(&richest, Item(-column.profit, 0, 0))
                if column.high - column.low >= picks:
                    beaten = column.profit
                elif richest.count >= picks:
                    beaten = max(beaten, -pop(&richest).weight)
            elif column.index != BLANK and column.low == 0:
                continue
            columns.data[kept], kept = column, kept + 1
        if tick(run, 2 * (end - begin)) < 0:
            return -1
        begin = end
    columns.count = kept
    release(run, richest.items)
    return 0
