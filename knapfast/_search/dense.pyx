# distutils: sources = csrc/dense.c
"""The core search with a dense row in place of the list of states, for small coefficients.

Cell x of the row is the best gain of weight at most x. The row covers a window of weights: below
it nothing fits, and above it the last cell goes on. Bounds trim the window at both ends. One bit
for each cell and choice recovers the items.
"""

from libc.stdint cimport int32_t
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.run cimport STRIDE, Run, allocate, reserve, tick
from knapfast._search.bundling cimport bundle_moves
from knapfast._search.moves cimport (
    ADD, DROP, Move, Moves, State, choice_numbers, draft_move, find_choice, list_moves,
    moves_left, next_slope, skip_hopeless, take_move,
)
from knapfast._search.search cimport accept_draft, proven, rule_out, tighten

cdef extern from "dense.h" nogil:
    ctypedef void (*Kernel "kf_row_kernel")(
        int32_t* out, u8* choices, const int32_t* kept, const int32_t* moved, int32_t gain,
        i64 octets,
    ) noexcept
    enum:
        KF_KERNELS
    Kernel find_kernel "kf_find_kernel"(int number)

cdef enum:
    OCTET = 8  # cells for each byte of bits; they count as one operation
    LARGEST = 1 << 29  # bounds the size of gains and of weights
    NOTHING = -(1 << 30)  # so low that no move lifts it to a gain
    TRIM = 32  # cells tested by one bound

cdef struct Row:
    int32_t* cells
    i64 room
    i64 zero  # the position of weight 0, which may lie outside the buffer

cdef struct Layer:
    State choice
    const u8* bits  # where it beats the move's earlier choices and taking none
    i64 first  # the weight of the first bit
    i64 high  # the window's last weight after its move
    i64 earlier  # the number of the move's earlier choices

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
        if tick(run, length // OCTET) < 0:
            return -1
    return 0


cdef int lay_out(Run* run, Row* row, i64 low, i64 high, i64 margin) noexcept nogil:
    row.zero = margin - low
    return reserve(run, <void**>&row.cells, &row.room, high - low + 1 + 2 * margin, sizeof(int32_t))


cdef int add_layer(Run* run, Dense* dense, Layer layer) noexcept nogil:
    """Let the spare row take one choice where that is better."""
    cdef i64 x, length, done = 0, octets = (layer.high - layer.first) // OCTET + 1
    cdef const Row* kept = &dense.spare if layer.earlier else &dense.row
    cdef u8* bits = <u8*>allocate(run, octets, 1)
    if bits == NULL:
        return -1
    while done < octets:
        x, length = layer.first + OCTET * done, min(octets - done, STRIDE)
        dense.kernel(
            cell(&dense.spare, x), bits + done, cell(kept, x), cell(&dense.row, x - layer.choice.x),
            <int32_t>layer.choice.y, length,
        )
        done += length
        if tick(run, length + 8) < 0:
            return -1
    layer.bits = bits
    dense.layers[dense.count] = layer
    dense.count += 1
    return 0


cdef int add_move(Search* search, Dense* dense, Move move) noexcept nogil:
    cdef Run* run = search.run
    cdef Row* row = &dense.row
    cdef i64 k, down = min(move.choices[0].x, 0), up = max(move.choices[move.count - 1].x, 0)
    cdef i64 reach = up - down, low = dense.low + down
    cdef i64 high = min(dense.high + up, search.room + dense.moves.droppable)
    if (
        lay_out(run, &dense.spare, low, high, dense.margin) < 0
        or fill(run, cell(row, dense.low - reach), reach, NOTHING) < 0
        or fill(run, cell(row, dense.high + 1), reach + OCTET, cell(row, dense.high)[0]) < 0
    ):
        return -1
    for k in range(move.count):
        if add_layer(run, dense, Layer(move.choices[k], NULL, low, high, k)) < 0:
            return -1
    dense.row, dense.spare, dense.low, dense.high = dense.spare, dense.row, low, high
    return 0


cdef int take_best(Search* search, const Dense* dense) noexcept nogil:
    """Make the best cell that fits the best set, if it is better."""
    cdef i64 position, k = dense.count - 1, x = min(search.room, dense.high)
    cdef const Layer* layer
    if x < dense.low or cell(&dense.row, x)[0] <= search.gain:
        return 0
    cdef i64 gain = cell(&dense.row, x)[0]
    while k >= 0:
        layer = dense.layers + k
        x = min(x, layer.high)
        position = x - layer.first
        k -= 1
        if layer.bits[position // OCTET] >> (position % OCTET) & 1:
            x, k = x - layer.choice.x, k - layer.earlier
            if draft_move(search, &dense.moves, <i64>layer.choice.tag) < 0:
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


cdef bint set_margin(Search* search, Dense* dense) noexcept nogil:
    """Leave room for the widest move; False if a number is too large."""
    cdef i64 k, reach = 0
    cdef State choice
    for k in range(choice_numbers(&dense.moves)):
        if find_choice(&dense.moves, k, &choice):
            if max(choice.x, -choice.x, choice.y, -choice.y) >= LARGEST:
                return False
            reach = max(reach, choice.x, -choice.x)
    dense.margin = (reach if search.menu == NULL else 2 * reach) + OCTET
    return True


cdef int search_densely(Search* search, const Plan* plan) noexcept nogil:
    """Search the sorted free items to the end, or give up (1) if a number grows too large."""
    cdef Run* run = search.run
    cdef Dense dense
    cdef Moves* moves = &dense.moves
    cdef Move move
    memset(&dense, 0, sizeof(Dense))
    dense.kernel = kernels[fastest if plan.kernel < 0 else plan.kernel]
    if list_moves(search, moves) < 0:
        return -1
    if bundle_moves(run, moves, search.room + moves.droppable) < 0:
        return -1
    skip_hopeless(search, moves, DROP)
    skip_hopeless(search, moves, ADD)
    if not set_margin(search, &dense):
        return 1
    dense.layers = <Layer*>allocate(run, choice_numbers(moves), sizeof(Layer))
    if dense.layers == NULL or lay_out(run, &dense.row, 0, 0, dense.margin) < 0:
        return -1
    cell(&dense.row, 0)[0] = 0
    while moves_left(moves) and dense.low <= dense.high and not proven(search):
        if max(-cell(&dense.row, dense.low)[0], cell(&dense.row, dense.high)[0]) >= LARGEST:
            return 1
        move = take_move(search, moves)
        if dense.low + min(move.choices[0].x, 0) > search.room + moves.droppable:
            break
        if add_move(search, &dense, move) < 0 or take_best(search, &dense) < 0:
            return -1
        trim(search, &dense)
    if not proven(search):
        tighten(search, 0)
    return 0
