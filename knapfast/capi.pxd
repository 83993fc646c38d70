"""knapfast.h for Cython, where each name is explained. Put `get_include()` in `include_dirs`."""

from libc.stdint cimport int64_t, uint8_t

cdef extern from "knapfast.h":
    enum:
        KNAPFAST_API_VERSION
        KNAPFAST_AUTO
        KNAPFAST_MAO

    const int64_t KNAPFAST_UNBOUNDED

    ctypedef enum knapfast_status:
        KNAPFAST_OPTIMAL
        KNAPFAST_APPROXIMATE
        KNAPFAST_TIME_LIMIT
        KNAPFAST_MEMORY_LIMIT
        KNAPFAST_STOPPED
        KNAPFAST_INTERRUPTED
        KNAPFAST_BAD_ARGUMENT
        KNAPFAST_BAD_OPTION
        KNAPFAST_NEGATIVE_WEIGHT
        KNAPFAST_PROFIT_TOO_LARGE
        KNAPFAST_CAPACITY_TOO_LARGE
        KNAPFAST_NOT_FINITE
        KNAPFAST_BAD_COUNT
        KNAPFAST_ENDLESS
        KNAPFAST_BAD_GROUP
        KNAPFAST_INFEASIBLE
        KNAPFAST_NO_ANSWER

    ctypedef int (*knapfast_progress)(
        void* context, int64_t profit, int64_t upper_bound
    ) noexcept nogil

    ctypedef struct knapfast_options:
        double eps
        double time_limit
        int64_t memory_limit
        int method
        knapfast_progress progress
        void* context

    ctypedef struct knapfast_result:
        int64_t profit
        int64_t weight
        int64_t upper_bound
        int64_t bad_index

    ctypedef int (*knapfast_watcher)(void* context, double value, double bound) noexcept nogil

    ctypedef struct knapfast_settings:
        double eps
        double time_limit
        int64_t memory_limit
        int method
        knapfast_watcher progress
        void* context

    ctypedef struct knapfast_items:
        int64_t count
        const int64_t* values
        const double* real_values
        const int64_t* weights
        const int64_t* counts

    ctypedef struct knapfast_groups:
        int64_t count
        const int64_t* offsets
        const int64_t* least
        const int64_t* most

    ctypedef struct knapfast_selection:
        int64_t value
        int64_t bound
        double real_value
        double real_bound
        double gap
        int64_t weight
        int64_t bad_index

    ctypedef struct knapfast_api:
        knapfast_options defaults
        knapfast_status (*solve)(
            const int64_t* profits, const int64_t* weights, int64_t count, int64_t capacity,
            const knapfast_options* options, uint8_t* taken, knapfast_result* result,
        ) noexcept nogil
        const char* (*message)(knapfast_status status) noexcept nogil
        knapfast_settings settings
        knapfast_status (*pack)(
            const knapfast_items* items, int64_t capacity, const knapfast_settings* settings,
            int64_t* x, knapfast_selection* selection,
        ) noexcept nogil
        knapfast_status (*cover)(
            const knapfast_items* items, int64_t demand, const knapfast_settings* settings,
            int64_t* x, knapfast_selection* selection,
        ) noexcept nogil
        knapfast_status (*choose)(
            const knapfast_items* items, const knapfast_groups* groups, int64_t capacity,
            int minimize, const knapfast_settings* settings, int64_t* x,
            knapfast_selection* selection,
        ) noexcept nogil

    const knapfast_api* knapfast_import() except NULL
