"""Narrows many items to a window that holds the break item, without copying the rest.

In each round a sample predicts two edges (after Floyd and Rivest, 1975), and one exact pass tells
which of the three parts has the break. The search starts on the window. Once it has a good set,
the other items join it, unless they lose too much to be flipped by a better one.
"""

cdef struct Window:
    Item* items
    i64 count
    i64 capacity  # left for them
    i64 profit  # of the items taken outright

# The items that a search has not been given yet.
cdef struct Screen:
    Marker marker
    const u64* taken
    const u64* outside
    u64* free  # those of them that are to join it
    i64 drops  # how many of these are taken
    i64 adds

cdef enum:
    LARGEST_SAMPLE = 16384
    NARROW = 160  # items, or one in so many:
    NARROW_SHARE = 16
    WIDEST = 65536  # but no more, to keep the window's memory small
    MOST_ROUNDS = 6
    SCATTERED = 32  # items from all over, which give the first sets a choice of weights

cdef u8 BYTES[256][8]  # the bits of each
for byte in range(256):
    for bit in range(8):
        BYTES[<int>byte][<int>bit] = byte >> bit & 1


cdef i64 count_between(const Marker* marker, const u64* low, const u64* high) noexcept nogil:
    cdef i64 word, count = 0
    for word in range(marker.words):
        count += count_bits(high[word] & ~low[word])
    return count


cdef i64 draw_sample(const Marker* marker, const Prefix* ends, i64 step, Item* out) noexcept nogil:
    """About every step-th item between two prefixes, none twice and by rising index; how many."""
    cdef i64 word, count = 0, due = step // 2
    cdef u64 marks, later
    cdef int size, offset
    for word in range(marker.words):
        marks = ends[1].marks[word] & ~ends[0].marks[word]
        size = count_bits(marks)
        while due < size:
            offset = <unsigned>(64 * due) // <unsigned>size
            later = marks >> offset << offset
            if later:
                out[count] = item_at(&marker.problem, 64 * word + lowest_bit(later))
                marks, count = later & (later - 1), count + 1
            due += step
        due -= size
    return count


cdef void choose_edges(const Item* sample, i64 count, double share, Item* edges) noexcept nogil:
    """Some deviations on each side of where the sorted sample has this share of its weight."""
    cdef double total = 0, squares = 0
    cdef i64 k, middle = 0
    for k in range(count):
        total += sample[k].weight
        squares += <double>sample[k].weight * sample[k].weight
    cdef double left = share * total
    while middle < count - 1 and sample[middle].weight <= left:
        left -= sample[middle].weight
        middle += 1
    cdef double deviation = sqrt((middle + 1.0) * (count - middle) * squares) / total
    cdef i64 margin = <i64>(min(1 + count / 2048.0, 4.0) * deviation + 0.5)
    edges[0], edges[1] = sample[max(middle - margin, 0)], sample[min(middle + margin, count - 1)]


cdef int narrow_window(const Marker* marker, i64 count, Prefix* ends, Prefix* inner) noexcept nogil:
    """Bring two prefixes closer, of which the first fits and the second does not."""
    cdef i64 capacity = marker.problem.capacity
    cdef i64 step = count // min(<i64>(0.7 * sqrt(count)) + count // 512, <i64>LARGEST_SAMPLE)
    cdef Item* sample = <Item*>allocate(marker.run, count // step + 1, sizeof(Item))
    cdef Item edges[2]
    if sample == NULL:
        return -1
    count = draw_sample(marker, ends, step, sample)
    if count == 0 or sort_by_efficiency(marker.run, sample, count) < 0:
        return -(count > 0)
    cdef double share = <double>(capacity - ends[0].weight) / (ends[1].weight - ends[0].weight)
    choose_edges(sample, count, share, edges)
    release(marker.run, sample)
    if mark_prefixes(marker, edges, ends, ends + 1, inner) < 0:
        return -1
    if inner[0].weight > capacity:
        ends[1], inner[0] = inner[0], ends[1]
    elif inner[1].weight <= capacity:
        ends[0], inner[1] = inner[1], ends[0]
    else:
        ends[0], ends[1], inner[0], inner[1] = inner[0], inner[1], ends[0], ends[1]
    return 0


cdef int open_window(
    const Marker* marker, Prefix* ends, i64 count, u64* outside, Window* window
) noexcept nogil:
    """Copy so many items between the prefixes, and the scattered ones. They leave all marks."""
    cdef Item* out = <Item*>allocate(marker.run, count + SCATTERED, sizeof(Item))
    cdef i64 k, word
    cdef u64 marks
    if out == NULL:
        return -1
    window[0] = Window(out, 0, marker.problem.capacity - ends[0].weight, ends[0].profit)
    for k in range(SCATTERED):
        word, marks = marker.problem.count * k // SCATTERED // 64, (<u64>1) << (37 * k & 63)
        ends[1].marks[word] |= outside[word] & marks
        if ends[0].marks[word] & outside[word] & marks:
            ends[0].marks[word] ^= marks
            window.capacity += marker.problem.weights[64 * word + lowest_bit(marks)]
            window.profit -= marker.problem.profits[64 * word + lowest_bit(marks)]
    for word in range(marker.words):
        marks = ends[1].marks[word] & ~ends[0].marks[word]
        outside[word] &= ~marks
        while marks:
            out[0] = item_at(&marker.problem, 64 * word + lowest_bit(marks))
            out, marks = out + 1, marks & (marks - 1)
        if tick(marker.run, 4) < 0:
            return -1
    window.count = out - window.items
    return 0


cdef void spell_out(const u64* marks, i64 count, u8* taken) noexcept nogil:
    cdef i64 i
    for i in range(count // 8):
        memcpy(taken + 8 * i, BYTES[marks[i >> 3] >> (8 * i & 63) & 255], 8)
    for i in range(count - count % 8, count):
        taken[i] = marks[i >> 6] >> (i & 63) & 1


cdef int screen_items(
    Run* run, Problem problem, int kernel, u8* taken, Screen* screen, Window* window
) noexcept nogil:
    """Set `taken` for the items outside the window; 1 if all items fit or the input is refused."""
    cdef Marker* marker = &screen.marker
    cdef i64 k, count, words = (problem.count + 63) // 64
    cdef u64* outside = <u64*>allocate(run, 5 * words, sizeof(u64))
    cdef i64 narrow_enough = max(<i64>NARROW, min(problem.count // NARROW_SHARE, <i64>WIDEST))
    cdef Prefix prefixes[4]
    if outside == NULL or problem.capacity >> 62:
        return 1
    marker[0] = Marker(run, problem, words, 0)
    for k in range(4):
        prefixes[k].marks = outside + (k + 1) * words
    cdef int outcome = open_marker(marker, kernel, prefixes, prefixes + 1)
    if outcome or prefixes[1].weight <= problem.capacity:
        return outcome or 1
    publish(run, prefixes[0].profit, prefixes[1].profit)
    for k in range(words):
        outside[k] = prefixes[1].marks[k] & ~prefixes[0].marks[k]
    for k in range(MOST_ROUNDS + 1):
        count = count_between(marker, prefixes[0].marks, prefixes[1].marks)
        if k == MOST_ROUNDS or count <= narrow_enough:
            break
        if narrow_window(marker, count, prefixes, prefixes + 2) < 0:
            return -1
    if open_window(marker, prefixes, count, outside, window) < 0:
        return -1
    spell_out(prefixes[0].marks, problem.count, taken)
    screen.taken, screen.outside, screen.free = prefixes[0].marks, outside, prefixes[2].marks
    return 0


cdef int mark_free(const Search* search, Screen* screen, bint all_of_them) noexcept nogil:
    """Mark the items outside that a better set could flip, or all. Nothing may be set aside yet."""
    cdef const Marker* marker = &screen.marker
    cdef i64 word
    cdef Wide most = height(search.break_item, -search.room, -search.gain - 1)
    if all_of_them or wide_less(most, product(0, 0)):
        memcpy(screen.free, screen.outside, marker.words * sizeof(u64))
    elif mark_near(marker, search.break_item, most, screen.outside, screen.free) < 0:
        return -1
    screen.drops = screen.adds = 0
    for word in range(marker.words):
        screen.drops += count_bits(screen.free[word] & screen.taken[word])
        screen.adds += count_bits(screen.free[word] & ~screen.taken[word])
    return 0


cdef i64 copy_side(
    const Screen* screen, u64 side, i64 heaviest, Item* out, i64* weight
) noexcept nogil:
    """Copy the free drops (side 0) or adds (all ones), and add up their weight; how many."""
    cdef Problem problem = screen.marker.problem
    cdef i64 word, count = 0
    cdef u64 marks, total = 0
    for word in range(screen.marker.words):
        marks = screen.free[word] & (screen.taken[word] ^ side)
        if word % 64 == 63 and tick(screen.marker.run, 1024) < 0:
            break
        while marks:
            out[count] = item_at(&problem, 64 * word + lowest_bit(marks))
            total += out[count].weight
            count += out[count].weight <= heaviest
            marks &= marks - 1
    weight[0] = <i64>total
    return count


cdef int admit_free(Search* search, const Screen* screen, bint fixing) noexcept nogil:
    """Put them at the two ends of the window's items, after fixing those if asked to."""
    cdef i64 i, weight, count = screen.drops + search.count + screen.adds
    cdef Item* window = search.items
    cdef Item* items = <Item*>allocate(search.run, count, sizeof(Item))
    if items == NULL:
        return -1
    copy_side(screen, 0, INT64_MAX, items, &weight)
    if fixing and fix_items(search, weight) < 0 or tick(search.run, 0) < 0:
        return -1
    memcpy(items + screen.drops, window, search.count * sizeof(Item))
    for i in range(search.split):
        weight += window[i].weight
    release(search.run, window)
    search.items, search.split = items, screen.drops + search.split
    search.count += screen.drops
    search.count += copy_side(screen, ~<u64>0, search.room + weight, items + search.count, &weight)
    return tick(search.run, 0)
