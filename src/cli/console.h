/* Standard output for results, standard error for messages, and text made safe for a terminal. */
#pragma once

#include "src/core/base/buffer.h"

/* Results gather in a Buffer. Call console_drain() after each line or row: it writes and empties
 * the buffer once that is worth a system call. console_finish() writes the rest, and frees the
 * buffer even when it fails. */
bool console_drain(Buffer *text, Error *error);
bool console_finish(Buffer *text, Error *error);

void console_warn(const char *format, ...) PRINTF_LIKE(1, 2);

/* Warns of numbers that were too wide for SQLite, if there were any. */
void console_warn_of_wide_text(int64_t count);

/* Prints a failure, unless it is only that the reader of our output has gone. */
void console_report(const Error *error);

/* Adds text with controls and invalid UTF-8 escaped, and gives its width on a terminal. */
size_t add_printable(Buffer *out, const char *text, size_t length);

/* The ending of a regular English noun after this count. */
static inline const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}
