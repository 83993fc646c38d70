# distutils: sources = csrc/dense.c
"""The core search with a dense row in place of the list of states, for small coefficients.

Cell x of the row is the best gain of weight at most x. The row covers a window of weights: below
it nothing fits, and above it the last cell goes on. Bounds trim the window at both ends. One bit
for each cell and move recovers the items.
"""

from libc.stdint cimport int32_t
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.run cimport STRIDE, Run, allocate, reserve, tick
from knapfast._search.bundling cimport bundle_moves
from knapfast._search.moves cimport (
    ADD, DROP, Moves, State, draft_move, list_moves, moves_left, next_slope, skip_hopeless,
    take_move,
)
from knapfast._search.search cimport accept_draft, proven, rule_out, tighten

cdef extern from "dense.h" nogil:
    ctypedef void (*Kernel "kf_row_kernel")(
        int32_t* out, u8* choices, const int32_t* kept, const int32_t* moved, int32_t gain,
        i64 groups,
    ) noexcept
    enum:
        KF_KERNELS
    Kernel find_kernel "kf_find_kernel"(int number)

cdef enum:
    GROUP = 8  # cells for each byte of choices; a group counts as one operation
    LARGEST = 1 << 29  # bounds the size of gains and of weights
    NOTHING = -(1 << 30)  # so low that no move lifts it to a gain
    TRIM = 32  # cells tested by one bound

cdef struct Row:
    int32_t* cells
    i64 room
    i64 zero  # the position of weight 0, which may lie outside the buffer

cdef struct Layer:
    State move
    const u8* choices
    i64 first  # the weight of the first choice
    i64 high  # the window's last weight after this move

cdef struct Dense:
    Kernel kernel
    Moves moves
    Row row
    Row spare
    i64 low
    i64 high
    i64 margin  # cells to spare on both sides of the window
    Layer* layers
    i64 count


# The kernels that this processor can run, by name; the last is the fastest.
KERNELS = {}
cdef Kernel kernels[KF_KERNELS]
cdef int fastest = 0
for number, name in enumerate(("portable", "avx2", "neon")):
    kernels[<int>number] = find_kernel(number)
    if kernels[<int>number] != NULL:
        KERNELS[name] = fastest = number


cdef inline int32_t* cell(const Row* row, i64 x) noexcept nogil:
    return row.cells + (row.zero + x)


cdef int fill(Run* run, int32_t* cells, i64 count, int32_t value) noexcept nogil:
    cdef i64 i, length
    while count:
        length = min(count, STRIDE)
        for i in range(length):
            cells[i] = value
        cells, count = cells + length, count - length
        if tick(run, length // GROUP) < 0:
            return -1
    return 0


cdef int lay_out(Run* run, Row* row, i64 low, i64 high, i64 margin) noexcept nogil:
    row.zero = margin - low
    return reserve(run, <void**>&row.cells, &row.room, high - low + 1 + 2 * margin, sizeof(int32_t))


cdef int add_layer(Search* search, Dense* dense, State move) noexcept nogil:
    cdef Run* run = search.run
    cdef Row* row = &dense.row
    cdef i64 x, length, reach = max(move.x, -move.x), low = dense.low + min(move.x, 0)
    cdef i64 high = min(dense.high + max(move.x, 0), search.room + dense.moves.droppable)
    cdef i64 done = 0, groups = (high - low) // GROUP + 1
    cdef u8* choices = <u8*>allocate(run, groups, 1)
    if (
        choices == NULL
        or lay_out(run, &dense.spare, low, high, dense.margin) < 0
        or fill(run, cell(row, dense.low - reach), reach, NOTHING) < 0
        or fill(run, cell(row, dense.high + 1), reach + GROUP, cell(row, dense.high)[0]) < 0
    ):
        return -1
    while done < groups:
        x, length = low + GROUP * done, min(groups - done, STRIDE)
        dense.kernel(
            cell(&dense.spare, x), choices + done, cell(row, x), cell(row, x - move.x),
            <int32_t>move.y, length,
        )
        done += length
        if tick(run, length + 8) < 0:
            return -1
    dense.row, dense.spare, dense.low, dense.high = dense.spare, dense.row, low, high
    dense.layers[dense.count] = Layer(move, choices, low, high)
    dense.count += 1
    return 0


cdef int take_best(Search* search, const Dense* dense) noexcept nogil:
    """Make the best cell that fits the best set, if it is better."""
    cdef i64 k, position, x = min(search.room, dense.high)
    cdef const Layer* layer
    if x < dense.low or cell(&dense.row, x)[0] <= search.gain:
        return 0
    cdef i64 gain = cell(&dense.row, x)[0]
    for k in range(dense.count - 1, -1, -1):
        layer = dense.layers + k
        x = min(x, layer.high)
        position = x - layer.first
        if layer.choices[position // GROUP] >> (position % GROUP) & 1:
            x -= layer.move.x
            if draft_move(search, &dense.moves, <i64>layer.move.tag) < 0:
                return -1
    accept_draft(search, gain)
    return tick(search.run, dense.count)


cdef inline bint rule_out_cells(
    Search* search, const Dense* dense, i64 low, i64 high
) noexcept nogil:
    """Set aside a range of cells if its least weight with its best gain is hopeless."""
    cdef int side = ADD if low <= search.room else DROP
    return rule_out(search, next_slope(&dense.moves, side), low, cell(&dense.row, high)[0])


cdef void trim(Search* search, Dense* dense) noexcept nogil:
    while dense.low <= dense.high and rule_out_cells(
        search, dense, dense.low, min(dense.low + TRIM - 1, dense.high)
    ):
        dense.low += TRIM
    while dense.high - dense.low >= TRIM and rule_out_cells(
        search, dense, dense.high - TRIM + 1, dense.high
    ):
        dense.high -= TRIM
    dense.layers[dense.count - 1].high = dense.high


cdef int search_densely(Search* search, const Plan* plan) noexcept nogil:
    """Search the sorted free items to the end, or give up (1) if a number grows too large."""
    cdef Run* run = search.run
    cdef Dense dense
    cdef Moves* moves = &dense.moves
    cdef State move
    cdef i64 k
    cdef int side
    memset(&dense, 0, sizeof(Dense))
    dense.kernel = kernels[fastest if plan.kernel < 0 else plan.kernel]
    if list_moves(search, moves) < 0:
        return -1
    if bundle_moves(run, moves, search.room + moves.droppable) < 0:
        return -1
    for side in range(2):
        skip_hopeless(search, moves, side)
        for k in range(moves.end[side] - moves.next[side]):
            if max(moves.next[side][k].weight, moves.next[side][k].profit) >= LARGEST:
                return 1
            dense.margin = max(dense.margin, moves.next[side][k].weight + GROUP)
    dense.layers = <Layer*>allocate(run, moves_left(moves), sizeof(Layer))
    if dense.layers == NULL or lay_out(run, &dense.row, 0, 0, dense.margin) < 0:
        return -1
    cell(&dense.row, 0)[0] = 0
    while moves_left(moves) and dense.low <= dense.high and not proven(search):
        if max(-cell(&dense.row, dense.low)[0], cell(&dense.row, dense.high)[0]) >= LARGEST:
            return 1
        move = take_move(search, moves)
        if dense.low + min(move.x, 0) > search.room + moves.droppable:
            break
        if add_layer(search, &dense, move) < 0 or take_best(search, &dense) < 0:
            return -1
        trim(search, &dense)
    if not proven(search):
        tighten(search, 0)
    return 0
