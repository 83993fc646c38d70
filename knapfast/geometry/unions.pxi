"""Item recovery: every point names its item set, as one item or as the union of two older sets."""

cimport cython
from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.native cimport STRIDE, Limits, Run, allocate, mark, release, tick, unwind

EMPTY_SET = NOTHING

cdef enum:
    UNUSED = 0
    USED = 1


cdef inline void use(i64* fates, i64 since, i64 name) noexcept nogil:
    if FIRST_LINK - name >= since:
        fates[FIRST_LINK - name - since] = USED


cdef inline i64 renamed(const i64* fates, i64 since, i64 name) noexcept nogil:
    return fates[FIRST_LINK - name - since] if FIRST_LINK - name >= since else name


cdef int find_used(
    Run* run, const Links* unions, i64 since, const Item* points, i64 count, i64* fates
) noexcept nogil:
    """Mark the links from `since` on that the points are made of."""
    cdef i64 i
    for i in range(unions.count - since):
        fates[i] = UNUSED
        if tick(run, 1) < 0:
            return -1
    for i in range(count):
        use(fates, since, points[i].index)
        if tick(run, 1) < 0:
            return -1
    for i in range(unions.count - 1, since - 1, -1):
        if fates[i - since] == USED:
            use(fates, since, unions.links[i].left)
            use(fates, since, unions.links[i].right)
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int prune(Run* run, Links* unions, i64 since, Item* points, i64 count) noexcept nogil:
    """Of the links from `since` on, keep those that the points need, and rename the points."""
    cdef i64 i, end = unions.count
    cdef Link link
    cdef i64* fates = <i64*>allocate(run, end - since, sizeof(i64))
    if fates == NULL or find_used(run, unions, since, points, count, fates) < 0:
        return -1
    unions.count = since
    for i in range(since, end):
        if fates[i - since] == USED:
            link = unions.links[i]
            fates[i - since] = unite(
                unions, renamed(fates, since, link.left), renamed(fates, since, link.right)
            )
        if tick(run, 1) < 0:
            return -1
    for i in range(count):
        points[i].index = renamed(fates, since, points[i].index)
        if tick(run, 1) < 0:
            return -1
    release(run, fates)
    return 0


@cython.final
@cython.no_gc_clear
cdef class Unions:
    """The unions formed during one run. Its length is a point in time for `prune`."""

    def __cinit__(self, Limits limits not None):
        self.limits = limits
        # Allocated now, the buffer is older than any mark that an engine unwinds to.
        limits.finish(make_links(&limits.run, &self.links, 64))

    def __dealloc__(self):
        if self.links.links != NULL:
            release(&self.limits.run, self.links.links)

    def __len__(self):
        return self.links.count

    def prune(self, i64 since, staircase):
        """Forget the unions formed since then, except the staircase's, whose names change."""
        cdef Run* run = &self.limits.run
        cdef Item* points = rows_of(staircase)
        cdef i64 count = len(staircase), start = mark(run)
        cdef int outcome
        with nogil:
            outcome = prune(run, &self.links, since, points, count)
            unwind(run, start)
        self.limits.finish(outcome)

    def freeze(self):
        """The links as an array of two columns, for `members`."""
        frozen = self.limits.empty((self.links.count, 2))
        cdef Link* links = <Link*>int64_data(frozen)
        cdef i64 done = 0, size
        while done < self.links.count:
            size = min(<i64>STRIDE, self.links.count - done)
            memcpy(links + done, self.links.links + done, size * sizeof(Link))
            done += size
            self.limits.finish(tick(&self.limits.run, size))
        return frozen


cdef i64 unfold(Run* run, const Link* links, i64 name, i64* found) noexcept nogil:
    """Write a set's items to `found`, replacing each link in place by its two halves."""
    cdef i64 done = 0, count = name != NOTHING
    cdef Link link
    found[0] = name
    while done < count:
        if found[done] >= 0:
            done += 1
        else:
            link = links[FIRST_LINK - found[done]]
            found[done], found[count] = link.left, link.right
            count += 1
        if tick(run, 2) < 0:
            return -1
    return count


def members(frozen, i64 name, Limits limits not None):
    """The items of a named set, given its frozen unions."""
    items = limits.empty(len(frozen) + 1)
    cdef const Link* links = <const Link*>int64_data(frozen)
    cdef i64* found = int64_data(items)
    cdef i64 count
    with nogil:
        count = unfold(&limits.run, links, name, found)
    limits.finish(-(count < 0))
    return items[:count].copy()


cdef inline u64 total_of(i64 name, const i64* values, i64 count, const u64* sums) except? 0:
    if name >= count:
        raise IndexError(f"there are {count} values, and none for item {name}")
    return 0 if name == NOTHING else <u64>values[name] if name >= 0 else sums[FIRST_LINK - name]


def totals(frozen, names, values, Limits limits not None):
    """For each named set, the sum of its items' values. Only those sums need fit in 64 bits."""
    link_sums, set_sums = limits.empty(len(frozen)), limits.empty(len(names))
    cdef const Link* links = <const Link*>int64_data(frozen)
    cdef const i64* name = int64_data(names)
    cdef const i64* value = int64_data(values)
    cdef u64* sums = <u64*>int64_data(link_sums)
    cdef u64* found = <u64*>int64_data(set_sums)
    cdef i64 i, count = len(values)
    for i in range(len(frozen)):
        sums[i] = total_of(links[i].left, value, count, sums)
        sums[i] += total_of(links[i].right, value, count, sums)
        limits.finish(tick(&limits.run, 2))
    for i in range(len(names)):
        found[i] = total_of(name[i], value, count, sums)
        limits.finish(tick(&limits.run, 1))
    return set_sums
