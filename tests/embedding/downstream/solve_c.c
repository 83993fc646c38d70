/* Passes its arguments to version 1 of the C interface unchecked, without the GIL. */
#define PY_SSIZE_T_CLEAN
#include <knapfast.h>

typedef struct {
    long long calls, stop_at, profit, upper_bound;
} Reports;

static int count_reports(void *context, int64_t profit, int64_t upper_bound) {
    Reports *reports = (Reports *)context;
    reports->profit = profit;
    reports->upper_bound = upper_bound;
    return ++reports->calls == reports->stop_at;
}

static PyObject *solve(PyObject *module, PyObject *args, PyObject *keywords) {
    static char *names[] = {"profits", "weights", "taken", "count", "capacity", "eps",
                            "time_limit", "memory_limit", "method", "stop_at", NULL};
    const knapfast_api *api = knapfast_import();
    unsigned long long profits, weights, taken;
    long long count, capacity;
    Reports reports = {0, 0, 0, 0};
    knapfast_options options;
    knapfast_result result;
    knapfast_status status;
    (void)module;
    if (api == NULL) return NULL;
    options = api->defaults;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "KKKLL|ddLiL", names, &profits, &weights,
                                     &taken, &count, &capacity, &options.eps, &options.time_limit,
                                     &options.memory_limit, &options.method, &reports.stop_at))
        return NULL;
    if (reports.stop_at) {
        options.progress = count_reports;
        options.context = &reports;
    }
    Py_BEGIN_ALLOW_THREADS
    status = api->solve((const int64_t *)(uintptr_t)profits, (const int64_t *)(uintptr_t)weights,
                        count, capacity, keywords ? &options : NULL, (uint8_t *)(uintptr_t)taken,
                        &result);
    Py_END_ALLOW_THREADS
    return Py_BuildValue("{sisssLsLsLsLs(LLL)}", "status", (int)status, "message",
                         api->message(status), "profit", (long long)result.profit, "weight",
                         (long long)result.weight, "upper_bound", (long long)result.upper_bound,
                         "bad_index", (long long)result.bad_index, "reports", reports.calls,
                         reports.profit, reports.upper_bound);
}

static PyMethodDef methods[] = {
    {"solve", (PyCFunction)(void (*)(void))solve, METH_VARARGS | METH_KEYWORDS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {
#ifdef Py_GIL_DISABLED
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "solve_c", NULL, 0, methods, slots, NULL, NULL, NULL,
};

PyMODINIT_FUNC PyInit_solve_c(void) { return PyModuleDef_Init(&definition); }
