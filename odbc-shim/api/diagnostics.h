/* What one call has to tell the application: its errors and warnings, each with a SQLSTATE.
 *
 * In the driver, a function that can fail takes a Diagnostics where the core takes an Error, and
 * returns false exactly when it has added an error. A zeroed Diagnostics is empty. */
#pragma once

#include "odbc-shim/api/odbc.h"
#include "src/core/base/buffer.h"

typedef struct {
    const char *state;  /* static, of five characters; class 01 is a warning */
    SQLLEN row, column; /* within a fetched rowset, from 1; or SQL_NO_ROW_NUMBER and its like */
    Error error;
} Diagnostic;

typedef struct {
    Buffer records; /* of Diagnostic, with the errors first */
    bool no_data;   /* the call found nothing more to give */
    SQLRETURN outcome;
} Diagnostics;

void diagnostics_add(Diagnostics *diagnostics, const char *state, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* For `return REFUSE(...)`, `return WARN(...)` and `return NO_MORE_DATA(...)`. */
#define REFUSE(diagnostics, state, ...) (diagnostics_add(diagnostics, state, __VA_ARGS__), false)
#define WARN(diagnostics, state, ...) (diagnostics_add(diagnostics, state, __VA_ARGS__), true)
#define NO_MORE_DATA(diagnostics) ((diagnostics)->no_data = true)

/* Passes on a failure of the core: as `state`, unless it has a SQLSTATE of its own. */
void diagnostics_add_error(Diagnostics *diagnostics, const char *state, const Error *error);
#define RELAY(diagnostics, state, error) (diagnostics_add_error(diagnostics, state, error), false)

/* Passes on `allocated`, and reports a lack of memory if that is false. */
static inline bool got_memory(bool allocated, Diagnostics *diagnostics) {
    return allocated || REFUSE(diagnostics, "HY001", "out of memory");
}

/* Both add the records of `from`, with their place in a rowset. A move leaves `from` empty. */
void diagnostics_copy(Diagnostics *diagnostics, const Diagnostics *from, SQLLEN row, SQLLEN column);
void diagnostics_move(Diagnostics *diagnostics, Diagnostics *from, SQLLEN row, SQLLEN column);

size_t diagnostics_count(const Diagnostics *diagnostics);
const Diagnostic *diagnostics_get(const Diagnostics *diagnostics, size_t index);

/* Settles and gives the call's return code. */
SQLRETURN diagnostics_conclude(Diagnostics *diagnostics, bool ok);

void diagnostics_clear(Diagnostics *diagnostics);
