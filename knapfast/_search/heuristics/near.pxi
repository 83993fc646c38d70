"""A short core search of a few items, before any sort, for a better incumbent to reduce with."""

cdef enum:
    MOST_NEAR = 48  # items on each side


cdef int improve_by_part(Search* search, Search* part, i64 budget) noexcept nogil:
    """Search some of the free items, up to their lattice bound, and take over any better set."""
    cdef i64 k
    cdef Flip flip
    cdef int outcome = bound_by_lattice(part) if wants(search.plan, LATTICE) else 0
    if outcome == 0 and not proven(part):
        outcome = search_core(part, plain_origin(), budget)
    if part.gain == search.gain:
        return outcome
    for k in range(part.incumbent.count):
        flip = part.incumbent.data[k]
        if append(search.run, &search.candidate, flip.index, flip.times) < 0:
            return -1
    accept_candidate(search, part.gain)
    return outcome


cdef inline i64 gather(const Item* first, i64 step, i64 count, Item* out) noexcept nogil:
    """Copy the first few of so many items, and then ever fewer; how many."""
    cdef i64 k = 0, found = 0
    while k < count and found < MOST_NEAR:
        out[found] = first[k * step]
        found += 1
        k += 1 + k // 8
    return found


cdef int search_near_items(Search* search, i64 budget) noexcept nogil:
    """The items next to the break, and a few further off."""
    cdef Item items[2 * MOST_NEAR]
    cdef const Item* middle = search.items + search.split
    cdef Search part = open_part(search)
    part.items, part.split = items, gather(middle - 1, -1, search.split, items)
    part.count = part.split + gather(middle, 1, search.count - search.split, items + part.split)
    return improve_by_part(search, &part, budget)


cdef int search_near_groups(Search* search, const Pricing* pricing, i64 budget) noexcept nogil:
    cdef Search part = open_part(search)
    cdef Changes changes = Changes(NULL, 0, 0, 0, 0)
    return list_near_groups(&part, pricing, &changes) or improve_by_part(search, &part, budget)
