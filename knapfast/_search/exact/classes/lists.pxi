"""Lists of bounds on the sets of some classes, by weight.

An entry stands for some *count vectors*, which give each class a number. No set with such a count
vector is lighter than the entry, or worth more than it at the slope of any *lane*. That survives
adding a class, and merging entries by the least weight and the greatest worth. Entries are merged
if their weights are about a spread apart or less, which costs the bound little.
"""

cdef enum:
    BANK = 8  # lanes come in whole banks
    MOST_LANES = 32
    PROFIT_LANE = 0  # its slope is 0
    BREAK_LANE = 1

cdef struct Lanes:
    int count
    int slopes[MOST_LANES]  # by their numbers in the table

cdef struct Entries:
    i64 size
    i64* weights  # rising
    double* worth  # at lanes.count * entry + lane
    double* richest  # the greatest profit up to each entry

cdef extern from *:
    """
    static inline void kf_raise_bank(double *top, const double *worth, const double *added) {
        double sums[8];
        for (int k = 0; k < 8; k++) sums[k] = worth[k] + added[k];
        for (int k = 0; k < 8; k++) top[k] = top[k] > sums[k] ? top[k] : sums[k];
    }
    """
    void raise_bank "kf_raise_bank"(double* top, const double* worth, const double* added) nogil

cdef enum:
    BATCH_SUMS = 16384  # sums that are merged together, give or take two for each number

# One number of the new class, on its way through the source.
cdef struct Stream:
    i64 next
    i64 weight
    double least  # worth of the source's entries that it is added to
    double worth[MOST_LANES]

# The new entries in one range of weights, in a hash table by their cell.
cdef struct EntryBatch:
    int lanes
    int cell_bits
    int slot_bits
    int32_t* slots  # 1 + an entry's position, or 0
    Keyed* entries  # weight and position
    double* worth
    i64 size

cdef struct Rooms:
    i64 weights
    i64 worth


cdef inline void ask_for_lane(Lanes* lanes, int slope) noexcept nogil:
    cdef int lane
    for lane in range(lanes.count):
        if lanes.slopes[lane] == slope:
            return
    if lanes.count < MOST_LANES:
        lanes.slopes[lanes.count] = slope
        lanes.count += 1


cdef int start_list(Run* run, const Lanes* lanes, Entries* out) noexcept nogil:
    """The list for no classes at all."""
    cdef double* zeros = <double*>allocate(run, lanes.count, sizeof(double))
    cdef i64* weight = <i64*>allocate(run, 1, sizeof(i64))
    if zeros == NULL or weight == NULL:
        return -1
    memset(zeros, 0, lanes.count * sizeof(double))
    weight[0], out[0] = 0, Entries(1, weight, zeros, zeros)
    return 0


cdef i64 open_streams(
    const ClassTable* table, const Lanes* lanes, const WeightClass* weight_class,
    const Entries* source, double least,
    Stream* streams,
) noexcept nogil:
    """One for each number with which some entry reaches the least worth; how many."""
    cdef const double* row
    cdef double best = -INFINITY
    cdef i64 k, count = 0
    cdef int lane
    for k in range(source.size):
        best = max(best, source.worth[lanes.count * k + BREAK_LANE])
    for k in range(weight_class.rows):
        row = table.worth + SLOPES * (weight_class.first_row + k)
        streams[count].next, streams[count].weight = 0, k * weight_class.members.weight
        streams[count].least = least - row[lanes.slopes[BREAK_LANE]]
        for lane in range(lanes.count):
            streams[count].worth[lane] = row[lanes.slopes[lane]]
        count += best >= streams[count].least
    return count


cdef int open_batch(Run* run, EntryBatch* batch, i64 spread, i64 most) noexcept nogil:
    batch.cell_bits = batch.slot_bits = 1
    while spread >> batch.cell_bits:
        batch.cell_bits += 1
    batch.cell_bits += 1
    while most >> (batch.slot_bits - 1):
        batch.slot_bits += 1
    batch.slots = <int32_t*>allocate(run, 1 << batch.slot_bits, sizeof(int32_t))
    batch.entries = <Keyed*>allocate(run, most, sizeof(Keyed))
    batch.worth = <double*>allocate(run, most, batch.lanes * sizeof(double))
    return -(batch.slots == NULL or batch.entries == NULL or batch.worth == NULL)


cdef inline double* entry_for(EntryBatch* batch, i64 weight) noexcept nogil:
    """The worth of the entry in this weight's cell, which is made if there is none."""
    cdef u64 cell = weight >> batch.cell_bits
    cdef u64 slot = cell * 0x9E3779B97F4A7C15ULL >> (64 - batch.slot_bits)
    cdef i64 position
    cdef int lane
    while batch.slots[slot]:
        position = batch.slots[slot] - 1
        if batch.entries[position].key >> batch.cell_bits == cell:
            batch.entries[position].key = min(batch.entries[position].key, <u64>weight)
            return batch.worth + batch.lanes * position
        slot = (slot + 1) & ((1 << batch.slot_bits) - 1)
    position = batch.size
    batch.size += 1
    batch.slots[slot], batch.entries[position] = <int32_t>batch.size, Keyed(weight, position)
    for lane in range(batch.lanes):
        batch.worth[batch.lanes * position + lane] = -INFINITY
    return batch.worth + batch.lanes * position


cdef i64 pour(
    EntryBatch* batch, Stream* stream, const Entries* source, i64 heaviest
) noexcept nogil:
    """Merge the stream's sums up to this weight into the batch. The work."""
    cdef EntryBatch own = batch[0]
    cdef const double* worth
    cdef double* top
    cdef i64 k = stream.next, work = 1
    cdef int lane
    while k < source.size and source.weights[k] <= heaviest - stream.weight:
        worth = source.worth + own.lanes * k
        if worth[BREAK_LANE] >= stream.least:
            top = entry_for(&own, source.weights[k] + stream.weight)
            for lane in range(own.lanes // BANK):
                raise_bank(top + BANK * lane, worth + BANK * lane, stream.worth + BANK * lane)
            work += own.lanes // BANK
        k += 1
    work += (k - stream.next) // 4
    stream.next, batch.size = k, own.size
    return work


cdef int flush(Run* run, EntryBatch* batch, Entries* out, Rooms* rooms) noexcept nogil:
    """Append the batch in order of weight."""
    cdef i64 k, size = out.size + batch.size, width = batch.lanes * sizeof(double)
    if (
        sort_keyed(run, batch.entries, batch.size) < 0
        or reserve(run, <void**>&out.weights, &rooms.weights, size, sizeof(i64)) < 0
        or reserve(run, <void**>&out.worth, &rooms.worth, size, width) < 0
    ):
        return -1
    for k in range(batch.size):
        out.weights[out.size + k] = batch.entries[k].key
        memcpy(
            out.worth + batch.lanes * (out.size + k),
            batch.worth + batch.lanes * batch.entries[k].index, width,
        )
    out.size = size
    return tick(run, batch.size * (batch.lanes // BANK))


cdef i64 batch_end(
    const EntryBatch* batch, const Stream* streams, i64 count, const Entries* source
) noexcept nogil:
    """The last weight of the cell in which the first stream has used up its share."""
    cdef i64 k, ahead, end = INT64_MAX
    for k in range(count):
        ahead = streams[k].next + BATCH_SUMS // count
        if ahead < source.size:
            end = min(end, source.weights[ahead] + streams[k].weight)
    return end | (((<i64>1) << batch.cell_bits) - 1)


cdef int note_richest(Run* run, Entries* out, int lanes) noexcept nogil:
    cdef double richest = -INFINITY
    cdef i64 k
    out.richest = <double*>allocate(run, out.size + 1, sizeof(double))
    if out.richest == NULL:
        return -1
    for k in range(out.size):
        richest = out.richest[k] = max(richest, out.worth[lanes * k + PROFIT_LANE])
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int add_class(
    Run* run, const ClassTable* table, const Lanes* lanes, const WeightClass* weight_class,
    const Entries* source,
    double least, Entries* out,
) noexcept nogil:
    """List the sums that fit and are worth at least so much at the break item's slope."""
    cdef Stream* streams = <Stream*>allocate(run, weight_class.rows, sizeof(Stream))
    if streams == NULL:
        return -1
    cdef i64 k, heaviest = -1, count = open_streams(
        table, lanes, weight_class, source, least, streams
    )
    cdef Rooms rooms = Rooms(0, 0)
    cdef EntryBatch batch
    batch.lanes, out[0] = lanes.count, Entries(0, NULL, NULL, NULL)
    if open_batch(
        run, &batch, table.spread, min(count * source.size, BATCH_SUMS + 3 * count) + 1
    ) < 0:
        return -1
    while heaviest < table.capacity:
        heaviest = min(batch_end(&batch, streams, count, source), table.capacity)
        memset(batch.slots, 0, sizeof(int32_t) << batch.slot_bits)
        batch.size = 0
        for k in range(count):
            if tick(run, pour(&batch, streams + k, source, heaviest)) < 0:
                return -1
        if flush(run, &batch, out, &rooms) < 0:
            return -1
    release(run, batch.worth)
    release(run, batch.entries)
    release(run, batch.slots)
    release(run, streams)
    return note_richest(run, out, lanes.count)


cdef double best_match(
    Run* run, const Lanes* lanes, const Entries* entries, const double* worth, i64 room,
    double least,
) noexcept nogil:
    """The most, over the entries within the room, of the least sum with `worth` over the lanes.

    If that is under `least`, so is the result. The work is counted, but not checked.
    """
    cdef i64 half, end = 0, count = entries.size
    cdef double bound, best = -INFINITY
    cdef const double* other
    cdef int lane
    while count > 1:
        half = count // 2
        end += half if entries.weights[end + half] <= room else 0
        count -= half
    end += count > 0 and entries.weights[end] <= room
    run.work += 4
    while end and entries.richest[end - 1] + worth[PROFIT_LANE] >= max(least, best):
        end -= 1
        other, bound = entries.worth + lanes.count * end, INFINITY
        for lane in range(lanes.count):
            bound = min(bound, other[lane] + worth[lane])
        best = max(best, bound)
        run.work += lanes.count // BANK
    return best
