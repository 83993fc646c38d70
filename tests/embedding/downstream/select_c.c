/* Passes its arguments to version 2 of the C interface unchecked, without the GIL. */
#define PY_SSIZE_T_CLEAN
#include <knapfast.h>

#define ARRAY(address) ((void *)(uintptr_t)(address))

typedef struct {
    long long calls, stop_at;
    double value, bound;
} Reports;

static int count_reports(void *context, double value, double bound) {
    Reports *reports = (Reports *)context;
    reports->value = value;
    reports->bound = bound;
    return ++reports->calls == reports->stop_at;
}

static int read_items(PyObject *fields, void *target) {
    unsigned long long values, real_values, weights, counts;
    long long count;
    if (!PyArg_ParseTuple(fields, "LKKKK", &count, &values, &real_values, &weights, &counts))
        return 0;
    *(knapfast_items *)target =
        (knapfast_items){count, ARRAY(values), ARRAY(real_values), ARRAY(weights), ARRAY(counts)};
    return 1;
}

static int read_groups(PyObject *fields, void *target) {
    unsigned long long offsets, least, most;
    long long count;
    if (!PyArg_ParseTuple(fields, "LKKK", &count, &offsets, &least, &most)) return 0;
    *(knapfast_groups *)target = (knapfast_groups){count, ARRAY(offsets), ARRAY(least), ARRAY(most)};
    return 1;
}

static PyObject *describe(const knapfast_selection *found, int status, const char *message,
                          const Reports *reports) {
    return Py_BuildValue("{sisssLsLsdsdsdsLsLs(Ldd)}", "status", status, "message", message,
                         "value", (long long)found->value, "bound", (long long)found->bound,
                         "real_value", found->real_value, "real_bound", found->real_bound, "gap",
                         found->gap, "weight", (long long)found->weight, "bad_index",
                         (long long)found->bad_index, "reports", reports->calls, reports->value,
                         reports->bound);
}

static PyObject *call(PyObject *module, PyObject *args, PyObject *keywords) {
    static char *names[] = {"function", "items", "groups", "capacity", "minimize", "x", "eps",
                            "time_limit", "memory_limit", "method", "stop_at", NULL};
    const knapfast_api *api = knapfast_import();
    const char *function;
    unsigned long long x;
    long long capacity;
    int minimize;
    Reports reports = {0, 0, 0, 0};
    knapfast_items items;
    knapfast_groups groups;
    knapfast_settings settings;
    const knapfast_settings *given = keywords && PyDict_Size(keywords) ? &settings : NULL;
    knapfast_selection found;
    knapfast_status status;
    (void)module;
    if (api == NULL) return NULL;
    settings = api->settings;
    if (!PyArg_ParseTupleAndKeywords(args, keywords, "sO&O&LpK|ddLiL", names, &function, read_items,
                                     &items, read_groups, &groups, &capacity, &minimize, &x,
                                     &settings.eps, &settings.time_limit, &settings.memory_limit,
                                     &settings.method, &reports.stop_at))
        return NULL;
    if (reports.stop_at) {
        settings.progress = count_reports;
        settings.context = &reports;
    }
    Py_BEGIN_ALLOW_THREADS
    if (strcmp(function, "pack") == 0)
        status = api->pack(&items, capacity, given, ARRAY(x), &found);
    else if (strcmp(function, "cover") == 0)
        status = api->cover(&items, capacity, given, ARRAY(x), &found);
    else
        status = api->choose(&items, &groups, capacity, minimize, given, ARRAY(x), &found);
    Py_END_ALLOW_THREADS
    return describe(&found, status, api->message(status), &reports);
}

static PyMethodDef methods[] = {
    {"call", (PyCFunction)(void (*)(void))call, METH_VARARGS | METH_KEYWORDS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {
#ifdef Py_GIL_DISABLED
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "select_c", NULL, 0, methods, slots, NULL, NULL, NULL,
};

PyMODINIT_FUNC PyInit_select_c(void) { return PyModuleDef_Init(&definition); }
