/* cobolsql._native: the C library's calls, with its objects in capsules. _native.pyi describes
 * each. It keeps to Python's stable ABI, so one build serves 3.9 and all that follow. */
#define PY_SSIZE_T_CLEAN
#define Py_LIMITED_API 0x03090000
#include <Python.h>

#include <dlfcn.h>
#include <stdbool.h>
#include <unistd.h>

#include "src/query/library/cobolsql.h"

/* All but the first are the names of Arrow's PyCapsule interface. */
static const char HANDLE[] = "cobolsql", STREAM[] = "arrow_array_stream", SCHEMA[] = "arrow_schema",
                  ARRAY[] = "arrow_array";

/* ---- Errors, warnings and signals ---- */

/* Calls a function of _errors.py. Gives NULL, with an exception, if that raised one. */
static PyObject *tell(const char *function, const char *message, const char *sqlstate) {
    PyObject *module = PyImport_ImportModule("cobolsql._errors");
    PyObject *result =
        module ? PyObject_CallMethod(module, function, sqlstate ? "ss" : "s", message, sqlstate)
               : NULL;
    Py_XDECREF(module);
    return result;
}

/* An exception of a handler is the cause, and so comes first. */
static PyObject *fail(const char *message, const char *sqlstate) {
    return PyErr_Occurred() ? NULL : tell("fail", message, sqlstate);
}

/* Whether this thread is within one of the calls below, which can pass a handler's exception on.
 * Another consumer, such as pyarrow, learns only that the stream has failed. */
static _Thread_local bool is_our_call;

static PyThreadState *leave_python(void) {
    is_our_call = true;
    return PyEval_SaveThread();
}

static void return_to_python(PyThreadState *thread) {
    PyEval_RestoreThread(thread);
    is_our_call = false;
}

/* Gives a warning, or without one lets signals be handled. It may come on any thread, and while an
 * exception is on its way, which releases the streams that it passes. */
static int handle(void *context, const char *warning) {
    (void)context;
    if (!Py_IsInitialized())
        return 0;
    PyGILState_STATE lock = PyGILState_Ensure();
    bool is_ours = is_our_call;
    PyObject *passing[3];
    PyErr_Fetch(&passing[0], &passing[1], &passing[2]);
    is_our_call = false;
    if (warning)
        Py_DecRef(tell("warn", warning, NULL));
    bool failed = PyErr_Occurred() || PyErr_CheckSignals() < 0;
    if (failed && !is_ours && PyErr_ExceptionMatches(PyExc_KeyboardInterrupt))
        PyErr_SetInterrupt();
    if (passing[0] || !is_ours)
        PyErr_Restore(passing[0], passing[1], passing[2]);
    is_our_call = is_ours;
    PyGILState_Release(lock);
    return failed;
}

/* Python handles them only on the main thread, so the others need not wait for its lock. */
static int handle_signals(void *context) {
    return gettid() == getpid() && handle(context, NULL);
}

/* ---- Capsules ---- */

typedef union {
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    struct ArrowArray array;
} Held;

/* A consumer that takes the struct leaves it released. */
static void destroy(PyObject *capsule) {
    const char *kind = PyCapsule_GetName(capsule);
    Held *held = PyCapsule_GetPointer(capsule, kind);
    if (kind == STREAM && held->stream.release)
        held->stream.release(&held->stream);
    else if (kind == SCHEMA && held->schema.release)
        held->schema.release(&held->schema);
    else if (kind == ARRAY && held->array.release)
        held->array.release(&held->array);
    free(held);
}

static PyObject *new_capsule(const char *kind, Held **held) {
    *held = calloc(1, sizeof **held);
    PyObject *capsule = *held ? PyCapsule_New(*held, kind, destroy) : PyErr_NoMemory();
    if (!capsule)
        free(*held);
    return capsule;
}

static PyObject *capsule_unless(int code, PyObject *capsule, const char *message,
                                const char *sqlstate) {
    if (code == 0 && !PyErr_Occurred()) /* the rows before an interrupt come as a success */
        return capsule;
    (void)fail(message, sqlstate);
    Py_DecRef(capsule);
    return NULL;
}

/* Takes over `item`, and drops the list if that is NULL. */
static PyObject *appended(PyObject *list, PyObject *item) {
    if (!item || PyList_Append(list, item) < 0)
        Py_CLEAR(list);
    Py_DecRef(item);
    return list;
}

static void close_handle(PyObject *capsule) {
    cobolsql_close(PyCapsule_GetPointer(capsule, HANDLE));
}

/* ---- The module's functions ---- */

static PyObject *open_handle(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *options;
    cobolsql_error error;
    if (!PyArg_ParseTuple(arguments, "y", &options))
        return NULL;
    PyThreadState *thread = leave_python();
    cobolsql *db = cobolsql_open(options, &error);
    return_to_python(thread);
    if (!db)
        return fail(error.message, error.sqlstate);
    cobolsql_on_warning(db, handle, NULL);
    cobolsql_on_progress(db, handle_signals, NULL);
    PyObject *capsule = PyCapsule_New(db, HANDLE, close_handle);
    if (!capsule)
        cobolsql_close(db);
    return capsule;
}

static PyObject *tables(PyObject *module, PyObject *capsule) {
    (void)module;
    const cobolsql *db = PyCapsule_GetPointer(capsule, HANDLE);
    PyObject *names = db ? PyList_New(0) : NULL;
    for (size_t i = 0; names && cobolsql_table(db, i); i++)
        names = appended(names, PyUnicode_FromString(cobolsql_table(db, i)));
    return names;
}

static PyObject *query(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule;
    PyObject *given;
    const char *sql;
    if (!PyArg_ParseTuple(arguments, "OsO!", &capsule, &sql, &PyTuple_Type, &given))
        return NULL;
    cobolsql *db = PyCapsule_GetPointer(capsule, HANDLE);
    size_t count = (size_t)PyTuple_Size(given);
    const char **values = calloc(count + 1, sizeof *values);
    bool ok = db && (values || PyErr_NoMemory());
    for (size_t i = 0; ok && i < count; i++)
        ok = PyArg_Parse(PyTuple_GetItem(given, (Py_ssize_t)i), "z", &values[i]);
    Held *held;
    PyObject *stream = ok ? new_capsule(STREAM, &held) : NULL;
    if (stream) {
        cobolsql_error error;
        PyThreadState *thread = leave_python();
        int code = cobolsql_query_with(db, sql, values, count, &held->stream, &error);
        return_to_python(thread);
        stream = capsule_unless(code, stream, error.message, error.sqlstate);
    }
    free((void *)values);
    return stream;
}

static PyObject *schema(PyObject *module, PyObject *capsule) {
    (void)module;
    Held *held;
    struct ArrowArrayStream *stream = PyCapsule_GetPointer(capsule, STREAM);
    PyObject *result = stream ? new_capsule(SCHEMA, &held) : NULL;
    int code = result ? stream->get_schema(stream, &held->schema) : 0;
    return capsule_unless(code, result, code ? stream->get_last_error(stream) : NULL, NULL);
}

static PyObject *next_array(PyObject *module, PyObject *capsule) {
    (void)module;
    Held *held;
    struct ArrowArrayStream *stream = PyCapsule_GetPointer(capsule, STREAM);
    PyObject *result = stream ? new_capsule(ARRAY, &held) : NULL;
    if (!result)
        return NULL;
    PyThreadState *thread = leave_python();
    int code = stream->get_next(stream, &held->array);
    return_to_python(thread);
    if (code != 0 || held->array.release)
        return capsule_unless(code, result, code ? stream->get_last_error(stream) : NULL, NULL);
    Py_DecRef(result);
    Py_RETURN_NONE;
}

static PyObject *fields(PyObject *module, PyObject *capsule) {
    (void)module;
    const struct ArrowSchema *parent = PyCapsule_GetPointer(capsule, SCHEMA);
    PyObject *list = parent ? PyList_New(0) : NULL;
    for (int64_t i = 0; list && i < parent->n_children; i++)
        list = appended(
            list, Py_BuildValue("ss", parent->children[i]->name, parent->children[i]->format));
    return list;
}

static PyObject *buffers(PyObject *module, PyObject *arguments) {
    (void)module;
    PyObject *capsule;
    Py_ssize_t index;
    Py_ssize_t width;
    const struct ArrowArray *parent = PyArg_ParseTuple(arguments, "Onn", &capsule, &index, &width)
                                          ? PyCapsule_GetPointer(capsule, ARRAY)
                                          : NULL;
    if (!parent)
        return NULL;
    const struct ArrowArray *column = parent->children[index];
    Py_ssize_t rows = (Py_ssize_t)column->length;
    bool is_string = column->n_buffers == 3;
    return Py_BuildValue("y#y#y#", column->buffers[0], (rows + 7) / 8, column->buffers[1],
                         (rows + is_string) * width, is_string ? column->buffers[2] : "",
                         (Py_ssize_t)(is_string ? ((const int32_t *)column->buffers[1])[rows] : 0));
}

static PyObject *library_path(PyObject *module, PyObject *nothing) {
    (void)module, (void)nothing;
    Dl_info library;
    return PyUnicode_DecodeFSDefault(dladdr(cobolsql_version(), &library) ? library.dli_fname : "");
}

static PyMethodDef functions[] = {
    {"open", open_handle, METH_VARARGS, NULL},
    {"tables", tables, METH_O, NULL},
    {"query", query, METH_VARARGS, NULL},
    {"schema", schema, METH_O, NULL},
    {"next_array", next_array, METH_O, NULL},
    {"fields", fields, METH_O, NULL},
    {"buffers", buffers, METH_VARARGS, NULL},
    {"library_path", library_path, METH_NOARGS, NULL},
    {0},
};

static PyModuleDef definition = {PyModuleDef_HEAD_INIT, "cobolsql._native", .m_methods = functions};

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module && PyModule_AddStringConstant(module, "version", cobolsql_version()) < 0)
        Py_CLEAR(module);
    return module;
}
