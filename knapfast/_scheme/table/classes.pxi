"""A class's items, added to the table one by one for as long as that is faster than halving.

An item can lighten an entry only if the item before it, which is no heavier, lightened that
entry's source. So only the first item of a class visits the whole table, and once an item changes
nothing, the rest are needless. With far more items than fit, most classes end after one or two.

A class pushes onto the table's log: for each single item, its changes and then a header with
their number; the counts from halving, if it ran; and a header with the number of single items and
the size of those counts.
"""

from libc.stdint cimport uint32_t

from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.native cimport STRIDE, tick

cdef extern from "lighten.h" nogil:
    ctypedef i64 (*Kernel "kf_lighten_kernel")(
        i64* weights, i64 shift, i64 weight, i64 begin, i64 end, SegmentChange* changes
    ) noexcept
    Kernel find_kernel "kf_find_lighten_kernel"(int number)

cdef enum:
    HALVING_ROWS = 64  # halving takes about as long as so many items that change every segment
    TRIAL_ITEMS = 4  # are added singly in any case, to see whether their changes die out
    MOST_SINGLES = 256  # however little they change, since every path looks at each of them

cdef struct LogHeader:  # takes the place of one change in the log
    i64 items
    i64 size  # of the record under it, in changes

# The kernels that this processor can run, by name; the last is the fastest.
KERNELS = {
    name: number
    for number, name in enumerate(("portable", "avx2", "neon"))
    if find_kernel(number) != NULL
}
cdef Kernel kernel = NULL


def use_kernel(name):
    """Use one of KERNELS from now on. All give the same answers."""
    global kernel
    kernel = find_kernel(KERNELS[name])


use_kernel(list(KERNELS)[len(KERNELS) - 1])


cdef inline void push_header(ProfitTable* table, i64 items, i64 size) noexcept nogil:
    table.log[table.logged] = SegmentChange(items, size)
    table.logged += 1


cdef inline LogHeader pop_header(ProfitTable* table) noexcept nogil:
    table.logged -= 1
    return LogHeader(table.log[table.logged].segment, table.log[table.logged].bits)


cdef int lighten(ProfitTable* table, i64 shift, i64 weight, i64 begin, i64 end) noexcept nogil:
    """Let the entries of a range of segments take one more item, and log their changes."""
    cdef i64 size, changed
    while begin < end:
        size = min(end - begin, <i64>STRIDE)
        changed = kernel(table.weights, shift, weight, end - size, end, table.log + table.logged)
        table.logged += changed
        end -= size
        if tick(table.run, 2 * size + 8 * changed + 2) < 0:
            return -1
    return 0


cdef i64 add_item(ProfitTable* table, ProfitClass added, i64 item, i64 last_changes) noexcept nogil:
    """Add one item, given how many segments the one before changed. Returns its own, or -1."""
    cdef i64 length = grown_length(table, added, 1), end = (length - 1) // SEGMENT + 1, begin = 0
    cdef i64 weight = table.items[added.begin + item].weight, shift = added.multiple
    cdef i64 k, target, first = table.logged
    if extend_log(table, end + 1) < 0:
        return -1
    if item:
        begin = end
        for k in range(first - 1 - last_changes, first - 1):  # join their targets into ranges
            target = table.log[k].segment + shift // SEGMENT  # and the segment after it
            if target + 2 < begin:
                if lighten(table, shift, weight, begin, end) < 0:
                    return -1
                end = target + 2
            begin = min(begin, target)
    if lighten(table, shift, weight, begin, end) < 0:
        return -1
    keep_fitting(table, length)
    k = table.logged - first
    push_header(table, 1, k)
    return k


cdef int add_class(ProfitTable* table, ProfitClass added) noexcept nogil:
    """Change to the class's pitch and add its items, logging what each entry takes of them."""
    cdef i64 singles = 0, changes = 1, size = 0, first = table.logged, budget
    if added.pitch != table.pitch and change_pitch(table, added) < 0:
        return -1
    budget = HALVING_ROWS * (grown_length(table, added, added.count) // SEGMENT + 1)
    while singles < added.count and changes:
        # If the changes fall evenly to none, they take half of this last term.
        if singles == MOST_SINGLES or (
            singles >= TRIAL_ITEMS
            and table.logged - first + changes * (added.count - singles) // 2 > budget
        ):
            size = SEGMENT * segments_of(added) * sizeof(uint32_t) // sizeof(SegmentChange)
            added.begin, added.count = added.begin + singles, added.count - singles
            if (
                extend_log(table, size) < 0
                or add_many(table, added, <uint32_t*>(table.log + table.logged)) < 0
            ):
                return -1
            break
        changes = add_item(table, added, singles, changes)
        singles += 1
        if changes < 0 or tick(table.run, 20) < 0:
            return -1
    table.logged += size
    if extend_log(table, 1) < 0:
        return -1
    push_header(table, singles, size)
    return 0
