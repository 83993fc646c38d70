"""One call's limits, work count and memory: see run.pxd."""

cdef extern from "clock.h" nogil:
    double seconds "kf_seconds"()

cdef extern from "pages.h" nogil:
    void prefer_huge_pages "kf_prefer_huge_pages"(void* buffer, size_t size)

cdef enum:
    WORK_PER_CHECK = 16384
    POLLS_PER_SECOND = 50


cdef void start(Run* run, double time_limit, i64 memory_limit) noexcept nogil:
    """Begin a run now. The time limit may be infinite."""
    memset(run, 0, sizeof(Run))
    run.work_limit = INT64_MAX
    run.next_check = WORK_PER_CHECK
    run.started = seconds()
    run.deadline = run.started + time_limit
    run.next_poll = run.started + 1.0 / POLLS_PER_SECOND
    run.memory_limit = memory_limit
    run.failing_allocation = -1
    run.upper_bound = INT64_MAX
    run.fraction = -1


cdef int check(Run* run) noexcept nogil:
    """Look at the clock, the poll and the work budget; -1 if the run must stop."""
    if run.halt != RUNNING:
        return -1
    cdef double now = seconds()
    cdef Halt verdict
    if now >= run.deadline:
        return halt(run, TIME_LIMIT)
    if run.poll != NULL and now >= run.next_poll:
        verdict = run.poll(run, now)
        if verdict != RUNNING:
            return halt(run, verdict)
        run.next_poll = seconds() + 1.0 / POLLS_PER_SECOND
    if run.work >= run.work_limit:
        return halt(run, OUT_OF_WORK)
    run.next_check = min(run.work + WORK_PER_CHECK, run.work_limit)
    return 0


cdef void grant_work(Run* run, i64 budget) noexcept nogil:
    """Allow `budget` more operations (INT64_MAX: any number), resuming after OUT_OF_WORK."""
    if run.halt == OUT_OF_WORK:
        run.halt = RUNNING
    run.work_limit = run.work + min(budget, INT64_MAX - run.work)
    run.next_check = min(run.next_check, run.work_limit)


cdef int charge(Run* run, i64 size) noexcept nogil:
    """Count `size` more bytes against the memory limit, or fewer if it is negative."""
    if size > 0:
        run.allocations += 1
        if size > run.memory_limit - run.memory or run.allocations - 1 == run.failing_allocation:
            return halt(run, MEMORY_LIMIT)
    run.memory += size
    run.peak_memory = max(run.peak_memory, run.memory)
    return 0


cdef inline i64 block_size(i64 count, i64 size) noexcept nogil:
    """Bytes for `count` elements and a header; INT64_MAX, which no limit allows, on overflow."""
    if count < 0 or <double>count * <double>size > 0.25 * <double>(<size_t>-1):
        return INT64_MAX
    return count * size + <i64>sizeof(Block)


cdef void* allocate(Run* run, i64 count, i64 size) noexcept nogil:
    """Uninitialised room for `count` elements of `size` bytes, or NULL with the run halted."""
    cdef i64 total = block_size(count, size)
    if charge(run, total) < 0:
        return NULL
    cdef Block* block = <Block*>malloc(<size_t>total)
    if block == NULL:
        run.memory -= total
        halt(run, MEMORY_LIMIT)
        return NULL
    prefer_huge_pages(block, <size_t>total)
    block[0] = Block(run.newest, NULL, total, run.allocations - 1)
    if run.newest != NULL:
        run.newest.newer = block
    run.newest = block
    return block + 1


cdef int resize(Run* run, void** buffer, i64 count, i64 size) noexcept nogil:
    """Resize a buffer, or allocate it if it is NULL. On failure it stays as it was."""
    if buffer[0] == NULL:
        buffer[0] = allocate(run, count, size)
        return 0 if buffer[0] != NULL else -1
    cdef Block* block = <Block*>buffer[0] - 1
    cdef i64 total = block_size(count, size), growth = total - block.size
    if charge(run, growth) < 0:
        return -1
    block = <Block*>realloc(block, <size_t>total)
    if block == NULL:
        run.memory -= growth
        return halt(run, MEMORY_LIMIT)
    prefer_huge_pages(block, <size_t>total)
    block.size = total
    if block.older != NULL:
        block.older.newer = block
    if block.newer != NULL:
        block.newer.older = block
    else:
        run.newest = block
    buffer[0] = block + 1
    return 0


cdef void release(Run* run, void* buffer) noexcept nogil:
    """Free one buffer, which may be NULL."""
    if buffer == NULL:
        return
    cdef Block* block = <Block*>buffer - 1
    if block.older != NULL:
        block.older.newer = block.newer
    if block.newer != NULL:
        block.newer.older = block.older
    else:
        run.newest = block.older
    run.memory -= block.size
    free(block)


cdef void unwind(Run* run, i64 since) noexcept nogil:
    """Free every buffer first allocated after the mark `since`."""
    while run.newest != NULL and run.newest.serial >= since:
        release(run, run.newest + 1)
