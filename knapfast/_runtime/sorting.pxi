"""Stable sorts that obey a run's limits, however long the input."""

cdef enum:
    FEW = 24  # insertion sort wins up to this length
    MOST_BITS = 11  # of one radix digit


cdef inline void insert_keyed(Keyed* entries, i64 count) noexcept nogil:
    cdef i64 i, j
    cdef Keyed entry
    for i in range(1, count):
        entry, j = entries[i], i
        while j > 0 and entries[j - 1].key > entry.key:
            entries[j] = entries[j - 1]
            j -= 1
        entries[j] = entry


cdef int radix_sort(Run* run, Keyed* entries, Keyed* spare, i64 count) noexcept nogil:
    """Distribute by the leading digit of the keys' range, then sort each bucket."""
    cdef i64 ends[(1 << MOST_BITS) + 1]
    cdef u64 low = entries[0].key, high = low
    cdef i64 i, begin, digit, buckets = 32
    cdef int shift = 0
    for i in range(count):
        low, high = min(low, entries[i].key), max(high, entries[i].key)
    if low == high:
        return tick(run, count)
    while buckets < count and buckets < 1 << MOST_BITS:
        buckets *= 2
    while (high - low) >> shift >= <u64>buckets:
        shift += 1
    memset(ends, 0, (buckets + 1) * sizeof(i64))
    for i in range(count):
        ends[((entries[i].key - low) >> shift) + 1] += 1
        spare[i] = entries[i]
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
    for digit in range(buckets):
        ends[digit + 1] += ends[digit]
    for i in range(count):
        digit = (spare[i].key - low) >> shift
        entries[ends[digit]] = spare[i]
        ends[digit] += 1
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
    begin = 0
    for digit in range(buckets):
        if ends[digit] - begin <= FEW:
            insert_keyed(entries + begin, ends[digit] - begin)
        elif radix_sort(run, entries + begin, spare, ends[digit] - begin) < 0:
            return -1
        begin = ends[digit]
    return tick(run, 2 * count)


cdef int sort_keyed(Run* run, Keyed* entries, i64 count) noexcept nogil:
    """Sort by ascending key. After a halt the entries are garbage."""
    if count <= FEW:
        insert_keyed(entries, count)
        return 0
    cdef Keyed* spare = <Keyed*>allocate(run, count, sizeof(Keyed))
    if spare == NULL:
        return -1
    cdef int outcome = radix_sort(run, entries, spare, count)
    release(run, spare)
    return outcome


cdef int order_by_weight(Run* run, const Item* items, i64 count, Keyed* order) noexcept nogil:
    """Fill `order` with the items' weights and positions, lightest first."""
    cdef i64 i
    for i in range(count):
        order[i] = Keyed(items[i].weight, i)
        if tick(run, 1) < 0:
            return -1
    return sort_keyed(run, order, count)


cdef int copy_by_weight(Run* run, const Item* items, i64 count, Item* out) noexcept nogil:
    """Copy the items to `out`, lightest first."""
    cdef Keyed* order = <Keyed*>allocate(run, count, sizeof(Keyed))
    cdef i64 i
    if order == NULL or order_by_weight(run, items, count, order) < 0:
        return -1
    for i in range(count):
        out[i] = items[order[i].index]
        if tick(run, 1) < 0:
            return -1
    release(run, order)
    return 0


cdef int merge_sort(Run* run, Item* items, Item* spare, i64 count) noexcept nogil:
    """Sort by exact efficiency, in linear time if the items are in order already."""
    cdef i64 i, j, k, half = count // 2
    cdef Item item
    if count <= FEW:
        for i in range(1, count):
            item, j = items[i], i
            while j > 0 and more_efficient(item, items[j - 1]):
                items[j] = items[j - 1]
                j -= 1
            items[j] = item
        return tick(run, count)
    if merge_sort(run, items, spare, half) < 0:
        return -1
    if merge_sort(run, items + half, spare, count - half) < 0:
        return -1
    if not more_efficient(items[half], items[half - 1]):
        return 0
    memcpy(spare, items, half * sizeof(Item))
    i, j, k = 0, half, 0
    while i < half:
        if j < count and more_efficient(items[j], spare[i]):
            items[k] = items[j]
            j += 1
        else:
            items[k] = spare[i]
            i += 1
        k += 1
        if k % STRIDE == 0 and tick(run, STRIDE) < 0:
            return -1
    return tick(run, k % STRIDE)


cdef int presort(Run* run, Item* items, Item* spare, i64 count) noexcept nogil:
    """Bring items of positive profit nearly into order, by the bits of a rounded quotient."""
    cdef Keyed* entries = <Keyed*>allocate(run, count, sizeof(Keyed))
    cdef double cost
    cdef i64 i
    if entries == NULL:
        return -1
    for i in range(count):
        cost = <double>items[i].weight / <double>items[i].profit
        memcpy(&entries[i].key, &cost, sizeof(u64))
        entries[i].index = i
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
    if radix_sort(run, entries, <Keyed*>spare, count) < 0:
        return -1
    for i in range(count):
        spare[i] = items[entries[i].index]
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
    memcpy(items, spare, count * sizeof(Item))
    return 0


cdef int sort_by_efficiency(Run* run, Item* items, i64 count) noexcept nogil:
    """Sort items of positive weight, most efficient first, exactly. After a halt: garbage."""
    if count <= FEW:
        return merge_sort(run, items, NULL, count)
    cdef i64 since = mark(run)
    cdef Item* spare = <Item*>allocate(run, count, sizeof(Item))
    cdef int outcome = -1
    if spare != NULL and presort(run, items, spare, count) == 0:
        outcome = merge_sort(run, items, spare, count)
    unwind(run, since)
    return outcome


def key_order(keys, Limits limits not None):
    """Indices that sort non-negative int64 keys, ascending and stable."""
    cdef i64 i, count = len(keys)
    order, rows = limits.empty(count), limits.empty((count, 2))
    cdef const i64* key = int64_data(keys)
    cdef i64* index = int64_data(order)
    cdef Keyed* entries = <Keyed*>int64_data(rows)
    cdef int outcome
    with nogil:
        for i in range(count):
            entries[i] = Keyed(key[i], i)
            if i % STRIDE == STRIDE - 1 and tick(&limits.run, STRIDE) < 0:
                break
        outcome = tick(&limits.run, 0) or sort_keyed(&limits.run, entries, count)
        for i in range(count if outcome == 0 else 0):
            index[i] = entries[i].index
    limits.finish(outcome)
    return order
