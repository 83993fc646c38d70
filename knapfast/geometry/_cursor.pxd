"""A place in a staircase, moved in time logarithmic in the distance."""

from knapfast._runtime.arithmetic cimport Item, i64

cdef struct Cursor:
    const Item* rows
    i64 count
    i64 at


cdef inline bint seek(Cursor* cursor, i64 profit) noexcept nogil:
    """Gallop to the first row with at least this profit; false, at the last, if there is none."""
    cdef const Item* rows = cursor.rows
    cdef i64 middle, low = cursor.at - 1, high = cursor.at, stride = 1
    while low >= 0 and rows[low].profit >= profit:
        low, high, stride = max(low - stride, -1), low, 2 * stride
    while high < cursor.count and rows[high].profit < profit:
        low, high, stride = high, min(high + stride, cursor.count), 2 * stride
    while high - low > 1:
        middle = (low + high) // 2
        if rows[middle].profit < profit:
            low = middle
        else:
            high = middle
    cursor.at = min(high, cursor.count - 1)
    return high < cursor.count


cdef inline bint retreat(Cursor* cursor, i64 weight) noexcept nogil:
    """Gallop back to the last row that is lighter than this; false if there is none."""
    cdef const Item* rows = cursor.rows
    cdef i64 middle, low = cursor.at, high = low + 1, stride = 1
    while low >= 0 and rows[low].weight >= weight:
        low, high, stride = max(low - stride, -1), low, 2 * stride
    while high - low > 1:
        middle = (low + high) // 2
        if rows[middle].weight < weight:
            low = middle
        else:
            high = middle
    cursor.at = max(low, 0)
    return low >= 0


cdef inline const Item* row(Cursor cursor) noexcept nogil:
    return cursor.rows + cursor.at
