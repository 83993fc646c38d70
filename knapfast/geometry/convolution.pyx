"""The convolution of two staircases: Operation 3 on each, then block by block.

Only the real ends of the boundary's edges are kept. Every sum of a point from each staircase lies
on or under a chord between two of them, or is dominated by one, but for the rounding.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.native cimport STRIDE, Run, allocate, mark, tick, unwind

cdef struct Precision:
    i64 capacity
    i64 delta  # the greatest height of a chord
    int cell_bits  # one point is kept for every 2**cell_bits profits
    i64 tolerance  # at least a cell: sums this close to a point already found may be skipped

cdef struct Loss:
    i64 chord  # the height of the tallest
    i64 rounding  # to a cell, or by the tolerance

cdef enum:
    STRIP = 4  # blocks of the first outline that go together
    FEW_BLOCKS = 12  # of the second: cheaper to convolve with a strip than to halve again
    FEW_PAIRS = 512  # of blocks: not worth a band
    SLOTS_PER_VERTEX = 32

cdef struct Convolution:
    Run* run
    Outline first
    Outline second
    Precision precision
    bint narrowed
    Band band
    Sieve sieve
    VertexPair* pairs


cdef inline int offer_pairs(Convolution* job, const VertexPair* pairs, i64 count) noexcept nogil:
    """Give the sieve the sums that fit, each named by its two vertices."""
    cdef const Item* left
    cdef const Item* right
    cdef Item point
    cdef i64 k
    if expect(job.run, &job.sieve, count) < 0:
        return -1
    for k in range(count):
        left, right = job.first.points + pairs[k].first, job.second.points + pairs[k].second
        point.weight, point.profit = left.weight + right.weight, left.profit + right.profit
        point.index = pairs[k].first * job.second.count + pairs[k].second
        if point.weight <= job.precision.capacity:
            offer(&job.sieve, point)
    return tick(job.run, count + 2)


cdef int convolve_blocks(Convolution* job, Indices first, Indices second) noexcept nogil:
    """Convolve every block of one range with every block of the other."""
    cdef i64 a, b, done, count
    for a in range(first.begin, first.end):
        for b in range(second.begin, second.end):
            done, count = 0, tangent_pairs(&job.first, a, &job.second, b, job.pairs)
            while done < count:
                if offer_pairs(job, job.pairs + done, min(count - done, <i64>STRIDE)) < 0:
                    return -1
                done += STRIDE
            if tick(job.run, 2) < 0:
                return -1
    return 0


cdef inline i64 length(Indices span) noexcept nogil:
    return span.end - span.begin


cdef int convolve_strip(Convolution* job, Indices strip, Indices blocks) noexcept nogil:
    """Convolve two ranges of blocks, halving the second to skip what is needless."""
    cdef Indices left = Indices(job.first.starts[strip.begin], job.first.starts[strip.end])
    cdef Indices right = Indices(job.second.starts[blocks.begin], job.second.starts[blocks.end])
    cdef i64 middle = (blocks.begin + blocks.end) // 2
    if tick(job.run, 12) < 0:
        return -1
    if outside_band(&job.band, left, right):
        return 0
    if length(blocks) <= FEW_BLOCKS:
        return convolve_blocks(job, strip, blocks)
    if convolve_strip(job, strip, Indices(blocks.begin, middle)) < 0:
        return -1
    return convolve_strip(job, strip, Indices(middle, blocks.end))


cdef int convolve_in_band(Convolution* job) noexcept nogil:
    """Take strips far apart first, then those halfway between, narrowing the band as they go."""
    cdef Run* run = job.run
    cdef VertexPair lightest = VertexPair(0, 0)
    cdef Indices strip
    cdef i64 begin = 0, stride = STRIP, narrowed_at
    if find_band(run, &job.first, &job.second, &job.band) < 0 or offer_pairs(job, &lightest, 1) < 0:
        return -1
    while stride < job.first.blocks:
        stride *= 2
    narrowed_at = run.work
    while stride >= STRIP:
        if run.work - narrowed_at > job.sieve.slot_count + job.band.zones:
            if narrow_band(
                run, &job.band, &job.sieve, job.precision.capacity, job.precision.tolerance
            ) < 0:
                return -1
            job.narrowed, narrowed_at = True, run.work
        while begin < job.first.blocks:
            strip = Indices(begin, min(begin + STRIP, job.first.blocks))
            if convolve_strip(job, strip, Indices(0, job.second.blocks)) < 0:
                return -1
            begin += 2 * stride
        begin = stride = stride // 2
    return 0


cdef int convolve_pairs(Convolution* job) noexcept nogil:
    """Give the sieve all that it needs."""
    if min(job.first.count, job.second.count) > 1:
        if job.first.blocks * job.second.blocks > FEW_PAIRS:
            return convolve_in_band(job)
    return convolve_blocks(job, Indices(0, job.first.blocks), Indices(0, job.second.blocks))


cdef i64 best_pair(
    Run* run, Staircase first, Staircase second, i64 capacity, VertexPair* best
) noexcept nogil:
    """The greatest profit of a sum that fits, and its pair; -1 if there is none, or on a halt."""
    cdef i64 i, j = second.count - 1, profit = -1
    for i in range(first.count):
        while j >= 0 and first.points[i].weight + second.points[j].weight > capacity:
            j -= 1
        if j >= 0 and first.points[i].profit + second.points[j].profit > profit:
            profit, best[0] = first.points[i].profit + second.points[j].profit, VertexPair(i, j)
        if tick(run, 2) < 0:
            return -1
    return profit


cdef int name_sums(Convolution* job, Links* unions, Item* points, i64 count) noexcept nogil:
    """Replace each point's pair of vertices by the name of its item set."""
    cdef i64 k, i, j
    if make_links(job.run, unions, count) < 0:
        return -1
    for k in range(count):
        i, j = points[k].index // job.second.count, points[k].index % job.second.count
        points[k].index = unite(unions, job.first.points[i].index, job.second.points[j].index)
        if tick(job.run, 2) < 0:
            return -1
    return 0


cdef int convolve_outlines(Convolution* job, Links* unions, StepList* out) noexcept nogil:
    """Append the staircase of the sums that fit."""
    cdef Run* run = job.run
    cdef Staircase first = Staircase(job.first.points, job.first.count)
    cdef Staircase second = Staircase(job.second.points, job.second.count)
    cdef i64 size = first.count + second.count, begin = out.count
    cdef i64 floor = first.points[0].profit + second.points[0].profit
    cdef i64 slots = min(SLOTS_PER_VERTEX * size, 2 * first.count * second.count)
    cdef VertexPair top
    cdef i64 ceiling = best_pair(run, first, second, job.precision.capacity, &top)
    if ceiling < 0:
        return tick(run, 0)
    job.pairs = <VertexPair*>allocate(run, 2 * size, sizeof(VertexPair))
    if (
        job.pairs == NULL
        or open_sieve(run, &job.sieve, floor, ceiling, job.precision.cell_bits, slots) < 0
        or convolve_pairs(job) < 0
        or drain(run, &job.sieve, out) < 0
    ):
        return -1
    return name_sums(job, unions, out.points + begin, out.count - begin)


cdef int convolve(
    Run* run, Links* unions, Staircase first, Staircase second, Precision precision,
    StepList* out, Loss* loss,
) noexcept nogil:
    """Append the convolution to `out`, and say in `loss` what it may lose."""
    cdef Convolution job
    if make_room(run, out, 1) < 0:  # so that `out` is older than the mark
        return -1
    cdef i64 since = mark(run)
    job.run, job.precision, job.narrowed = run, precision, False
    if (
        draw_outline(run, first.points, first.count, precision.delta, &job.first) < 0
        or draw_outline(run, second.points, second.count, precision.delta, &job.second) < 0
        or convolve_outlines(&job, unions, out) < 0
        or tick(run, 200) < 0
    ):
        return -1
    unwind(run, since)
    loss.chord = max(job.first.tallest_chord, job.second.tallest_chord)
    loss.rounding = precision.tolerance if job.narrowed else (<i64>1 << precision.cell_bits) - 1
    return 0


cdef int best_sum(
    Run* run, Links* unions, Staircase first, Staircase second, i64 capacity, StepList* out
) noexcept nogil:
    """Append the convolution's last point alone, exactly and in linear time."""
    cdef VertexPair best
    cdef i64 profit = best_pair(run, first, second, capacity, &best)
    if profit < 0:
        return tick(run, 0)
    if make_room(run, out, 1) < 0 or make_links(run, unions, 1) < 0:
        return -1
    cdef Item left = first.points[best.first], right = second.points[best.second]
    out.points[out.count] = Item(
        left.weight + right.weight, profit, unite(unions, left.index, right.index)
    )
    out.count += 1
    return 0
