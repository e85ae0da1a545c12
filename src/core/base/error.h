/* How failure is reported.
 *
 * A function that can fail takes a caller-owned Error as its last argument. It returns false or
 * NULL exactly when it has filled that in, so steps chain with &&. A message names the file, the
 * place, what was found and what to do, and has no final period or line end. */
#pragma once

#include <stdarg.h>

#include "src/core/base/common.h"

typedef enum {
    STATUS_OK,
    STATUS_NO_MEMORY,
    STATUS_IO,          /* the system could not open, read or write something */
    STATUS_BAD_OPTION,  /* an option or a function's argument */
    STATUS_BAD_LAYOUT,  /* a copybook, a directive or a date format */
    STATUS_BAD_FILE,    /* a data file that does not fit its layout or its format */
    STATUS_BAD_VALUE,   /* an unreadable value, under on_invalid=error */
    STATUS_SQL,         /* SQLite refused a statement */
    STATUS_REFUSED,     /* well formed, but it would lose data or pass a limit */
    STATUS_INTERRUPTED, /* the user asked to stop */
} Status;

enum { ERROR_MESSAGE_SIZE = 1024 };

typedef struct {
    Status status;
    char message[ERROR_MESSAGE_SIZE]; /* valid UTF-8 without control characters */
    const char *state; /* a static SQLSTATE, where one says more than the status; else NULL */
    size_t position;   /* of the character in a statement that is at fault, from 1; or 0 */
} Error;

void error_set(Error *error, Status status, const char *format, ...) PRINTF_LIKE(3, 4);
void error_vset(Error *error, Status status, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

/* The same, for a failure that standard SQL has a code for. */
void error_set_state(Error *error, const char *state, const char *format, ...) PRINTF_LIKE(3, 4);

/* The failure's SQLSTATE: its own, that of its status, or else `otherwise`. */
const char *error_state(const Error *error, const char *otherwise);

/* Puts the place, and ": ", in front of the message. */
void error_prefix(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds to the end of the message. */
void error_append(Error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return FAIL(...)`. Macros, so that the compiler and the analyser see the false. */
#define FAIL(error, status, ...) (error_set(error, status, __VA_ARGS__), false)
#define FAIL_STATE(error, state, ...) (error_set_state(error, state, __VA_ARGS__), false)
#define FAIL_AT(error, ...) (error_prefix(error, __VA_ARGS__), false)

/* Passes on `allocated`, and reports a lack of memory if that is false. */
static inline bool have_memory(bool allocated, Error *error) {
    if (!allocated)
        error_set(error, STATUS_NO_MEMORY, "out of memory");
    return allocated;
}
