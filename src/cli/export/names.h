/* Names made fit for a place that has rules of its own: a sheet, a PostgreSQL column, a file. */
#pragma once

#include "src/core/base/arena.h"
#include "src/core/scan/notices.h"

typedef struct {
    const char *what;      /* for the note: "sheet" */
    size_t most;           /* bytes of UTF-8, */
    bool counts_utf16;     /* or else units of UTF-16 */
    const char *forbidden; /* ASCII that becomes `_`, as control characters do */
    const char *reserved;  /* whole names, between spaces */
    const char *not_first; /* a start that gets `_` in front; may be NULL */
} NameRules;

/* The names of one place. The caller sets all but `taken`. */
typedef struct {
    const NameRules *rules;
    Arena *arena;
    Notices *notices;
    List taken;
} Names;

/* Cuts the name to fit. One that is then taken, in any case of its letters, ends in `_2`, `_3` and
 * so on. A note tells of any change. */
const char *names_take(Names *names, const char *wanted, Error *error);
