/* Standard output for results, standard error for messages, and text made safe for a terminal. */
#pragma once

#include "src/core/scan/tally.h"
#include "xfd/source.h"

/* What the command line asks of all messages. */
typedef struct {
    bool is_strict; /* a warning fails the command */
    bool is_quiet;  /* no progress and no notes */
} Manner;

void console_open(Manner manner);
void console_close(void);
Manner console_manner(void);

/* Results gather in a Buffer. Call console_drain() after each line or row: it writes and empties
 * the buffer once that is worth a system call. console_finish() writes the rest, and frees the
 * buffer even when it fails. */
bool console_drain(Buffer *text, Error *error);
bool console_finish(Buffer *text, Error *error);

/* Under --strict, results wait from the first until the second, which prints them if `ok` and
 * passes that on. */
void console_hold(void);
bool console_release(bool ok, Error *error);

/* A note is printed only once. */
void console_warn(const char *format, ...) PRINTF_LIKE(1, 2);
void console_note(const char *format, ...) PRINTF_LIKE(1, 2);
void console_notices(const Notices *notices);
bool console_tally(const char *table, const Tally *tally, Error *error);
bool console_has_warned(void);
const Notices *console_warnings(void); /* those printed so far */

/* Prints the notices of all the source's files, which may be NULL. A later call prints nothing. */
void console_tell_of(const Source *source);

/* The same, for a command that has read all that it will and has yet to change anything. Under
 * --strict it fails if there has been any warning. */
bool console_verdict(const Source *source, Error *error);

/* Fails, on account of --strict. From then on console_has_refused() is true. */
bool console_refuse(Error *error);
bool console_has_refused(void);

/* Prints a failure, unless it is only that the reader of our output has gone. */
void console_report(const Error *error);

/* Adds text with controls and invalid UTF-8 escaped, and gives its width on a terminal. */
size_t add_printable(Buffer *out, const char *text, size_t length);

/* The ending of a regular English noun after this count. */
static inline const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}
