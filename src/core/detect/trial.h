/* Reads the start of a data file in one way, with the real readers, and measures how well it fits.
 */
#pragma once

#include "src/core/scan/dataset.h"
#include "src/core/table/fit.h"

/* One way to read a file. It owns nothing. */
typedef struct {
    Layout *layout;
    Framing framing;
    CodePage *code_page;
    TextColumns text_columns;
} Reading;

typedef struct {
    Reading reading;
    const char *failure; /* NULL if the framing held over the whole sample */
    bool has_wrong_size; /* the failure is the file's size */
    Proof proof;         /* its container's, unless the file is one record with no mark at all */
    Fit fit;
    bool is_unicode;
    size_t stated_size;      /* of the largest record, by the file's own header */
    size_t longest;          /* of the records seen */
    size_t line_end_records; /* that hold a line end */
    bool holds_other_controls;
    size_t overhanging_records; /* with data after the end that their counts give them */
} Trial;

/* A data file that is open for trials. */
typedef struct {
    Dataset *dataset;
    size_t file;
    Stream *stream;
    Arena *arena;     /* for the trials */
    bool allows_more; /* the layout may cover only the start of each record */
} Sample;

/* Fails only if the file cannot be read at all. */
Trial *trial_run(const Sample *sample, Reading reading, Error *error);

/* Makes `dataset` read in this way. */
void reading_apply(const Reading *reading, Dataset *dataset);
