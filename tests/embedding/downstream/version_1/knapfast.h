/* knapfast's C interface. Compile with knapfast.get_include() on the include path and link nothing.
 *
 *     const knapfast_api *api = knapfast_import();     once, with the GIL; NULL on failure
 *     knapfast_options options = api->defaults;
 *     options.eps = 0;
 *     status = api->solve(profits, weights, count, capacity, &options, taken, &result);
 *
 * A version of the interface never changes. A later knapfast may add versions, and keeps serving
 * extensions that were compiled against this one.
 */
#ifndef KNAPFAST_H
#define KNAPFAST_H

#include <Python.h>
#include <stdint.h>

#define KNAPFAST_API_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    /* The items fit and the bound holds. */
    KNAPFAST_OPTIMAL = 0,
    KNAPFAST_APPROXIMATE = 1, /* profit >= (1 - eps) * upper_bound */
    KNAPFAST_TIME_LIMIT = 2,
    KNAPFAST_MEMORY_LIMIT = 3,
    KNAPFAST_STOPPED = 4,     /* by the progress callback */
    KNAPFAST_INTERRUPTED = 5, /* by Ctrl-C or another exception while the scheme ran in Python */
    /* The input was refused, and `taken` holds no solution. */
    KNAPFAST_BAD_ARGUMENT = -1, /* a null pointer, or a negative count or capacity */
    KNAPFAST_BAD_OPTION = -2,
    KNAPFAST_NEGATIVE_WEIGHT = -3,
    KNAPFAST_PROFIT_TOO_LARGE = -4,  /* the usable items' total profit reaches 2^62 */
    KNAPFAST_CAPACITY_TOO_LARGE = -5 /* it and the usable items' total weight both reach 2^62 */
} knapfast_status;

enum { KNAPFAST_AUTO = 0, KNAPFAST_MAO = 1 };

/* Called about fifty times a second during a long solve, on the solving thread, with or without
 * the GIL. A nonzero return stops the solve. It must not leave a Python exception set. */
typedef int (*knapfast_progress)(void *context, int64_t profit, int64_t upper_bound);

typedef struct {
    double eps;           /* the permitted gap, in [0, 1); 0 asks for the optimum */
    double time_limit;    /* seconds; may be infinite */
    int64_t memory_limit; /* bytes of working memory */
    int method;           /* KNAPFAST_MAO needs eps > 0 */
    knapfast_progress progress; /* may be NULL */
    void *context;              /* passed to `progress` */
} knapfast_options;

typedef struct {
    int64_t profit;
    int64_t weight;
    int64_t upper_bound; /* no feasible set is worth more */
    int64_t bad_index;   /* the item at which the input was refused, or -1 */
} knapfast_result;

typedef struct {
    /* eps 1e-4, no time limit, 2 GiB, KNAPFAST_AUTO, no callback. */
    knapfast_options defaults;

    /* Sets taken[i] to 1 or 0 for each of the `count` items. NULL options mean the defaults.
     * Any number of threads may call it at once, with or without the GIL. It takes the GIL if it
     * runs Mao's scheme, so a thread that holds the GIL must not wait for one that is solving. */
    knapfast_status (*solve)(const int64_t *profits, const int64_t *weights, int64_t count,
                             int64_t capacity, const knapfast_options *options, uint8_t *taken,
                             knapfast_result *result);

    /* A status in words, as a static string. Needs no GIL. */
    const char *(*message)(knapfast_status status);
} knapfast_api;

/* The interface, valid until Python ends; or NULL with an exception set. Needs the GIL. */
static inline const knapfast_api *knapfast_import(void) {
    PyObject *module = PyImport_ImportModule("knapfast._capi"), *capsule;
    void *api;
    if (module == NULL) return NULL;
    capsule = PyObject_CallMethod(module, "interface", "i", KNAPFAST_API_VERSION);
    Py_DECREF(module);
    if (capsule == NULL) return NULL;
    api = PyCapsule_GetPointer(capsule, "knapfast_api");
    Py_DECREF(capsule);
    return (const knapfast_api *)api;
}

#ifdef __cplusplus
}
#endif

#endif
