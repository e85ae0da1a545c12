/* Reads the start of a data file in one way, with the real readers, and measures how well it fits.
 */
#pragma once

#include "src/table/dataset.h"

/* One way to read a file. It owns nothing. */
typedef struct {
    Layout *layout;
    Framing framing;
    CodePage *code_page;
} Reading;

typedef struct {
    Reading reading;
    bool holds;    /* the framing held over the whole sample */
    Error failure; /* if it did not */
    size_t records;
    size_t stray_records;                /* with control characters in a text or zoned field */
    size_t values, faults;               /* a fault is an unreadable value */
    size_t characters, plain_characters; /* in text and zoned fields; plain is A-Z, 0-9, space */
    uint64_t digest; /* of the first rows, to tell whether two readings differ */
} Trial;

/* Fails only if the file cannot be read at all. */
bool trial_run(Trial *trial, const Dataset *dataset, Reading reading, Error *error);
