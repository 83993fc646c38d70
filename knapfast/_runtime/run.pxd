"""One call's limits, work count and memory. Every engine stops through this one mechanism.

An engine calls `tick` as it works and takes all memory from `allocate`. When either fails,
`run.halt` holds the reason and the engine returns -1 at once. It need not free anything on the
way out: whoever took a `mark` frees all that came after it with `unwind`.
"""

cdef enum:
    STRIDE = 65536  # the elements that a tight loop handles between two ticks

cdef enum Halt:
    RUNNING
    TIME_LIMIT
    MEMORY_LIMIT
    STOPPED  # by the progress callback
    RAISED  # Ctrl-C, or an exception in Python code that the run called
    OUT_OF_WORK  # one step's budget; the step's caller resumes

cdef struct Block:
    Block* older
    Block* newer
    i64 size
    i64 serial

cdef struct Run

ctypedef Halt (*Poll)(Run* run, double now) noexcept nogil

cdef struct Run:
    Halt halt
    i64 work  # operations so far, each of a few nanoseconds
    i64 work_limit
    i64 next_check
    double started
    double deadline
    double next_poll
    Poll poll  # called every few hundredths of a second; may be NULL
    void* context
    i64 memory
    i64 memory_limit
    i64 peak_memory
    i64 allocations
    i64 failing_allocation  # the serial number of one that tests want to fail, or -1
    Block* newest
    # What progress reports say. An engine may be solving what is left of a larger problem:
    # `offset` is the profit already fixed, and `bound_floor` bounds the solutions set aside.
    i64 profit
    i64 upper_bound
    i64 offset
    i64 bound_floor
    double fraction  # negative if unknown

cdef void start(Run* run, double time_limit, i64 memory_limit) noexcept nogil
cdef int check(Run* run) noexcept nogil
cdef void grant_work(Run* run, i64 budget) noexcept nogil
cdef int charge(Run* run, i64 size) noexcept nogil
cdef void* allocate(Run* run, i64 count, i64 size) noexcept nogil
cdef int resize(Run* run, void** buffer, i64 count, i64 size) noexcept nogil
cdef void release(Run* run, void* buffer) noexcept nogil
cdef void unwind(Run* run, i64 since) noexcept nogil


cdef inline int tick(Run* run, i64 work) noexcept nogil:
    """Count work; -1 if the run must stop. Call it at least once per million operations."""
    run.work += work
    return check(run) if run.work >= run.next_check else 0


cdef inline int halt(Run* run, Halt reason) noexcept nogil:
    """Stop the run, and return -1."""
    if run.halt == RUNNING or run.halt == OUT_OF_WORK:
        run.halt = reason
    run.next_check = 0
    return -1


cdef inline i64 mark(const Run* run) noexcept nogil:
    """A point in time for `unwind`."""
    return run.allocations


cdef inline int reserve(Run* run, void** buffer, i64* room, i64 count, i64 size) noexcept nogil:
    """Grow a buffer (NULL at first) of `room` elements to hold `count`, keeping its contents."""
    if count <= room[0]:
        return 0
    count = max(count, room[0] + room[0] // 2)
    if resize(run, buffer, count, size) < 0:
        return -1
    room[0] = count
    return 0


cdef inline void report(Run* run, i64 profit, i64 upper_bound) noexcept nogil:
    """Tell progress reports of a profit reached and a bound proven."""
    run.profit = max(run.profit, run.offset + profit)
    run.upper_bound = min(run.upper_bound, max(run.bound_floor, run.offset + upper_bound))
