cdef struct Keyed:
    u64 key
    i64 index

cdef int sort_keyed(Run* run, Keyed* entries, i64 count) noexcept nogil
cdef int order_by_weight(Run* run, const Item* items, i64 count, Keyed* order) noexcept nogil
cdef int copy_by_weight(Run* run, const Item* items, i64 count, Item* out) noexcept nogil
cdef int sort_by_efficiency(Run* run, Item* items, i64 count) noexcept nogil
