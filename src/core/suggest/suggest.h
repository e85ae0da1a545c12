/* Finds the dates and times that a layout does not declare, from their values. */
#pragma once

#include "src/core/scan/dataset.h"

/* How many records to draw the sample from, at most. A glance stops after a few findings. */
enum { SUGGEST_GLANCE = 1000, SUGGEST_THOROUGH = 1000000 };

typedef struct {
    const char *field;    /* the COBOL name */
    const char *format;   /* the likeliest */
    const char *xfd;      /* a value for that option */
    const char *evidence; /* for people */
    bool is_certain;      /* it is far likelier than any other reading, or than none */
    const char *option;   /* that `xfd` is a value for, where it is another; else NULL */
    List rivals;          /* of `xfd` values: the other readings that fit */
} Suggestion;

/* Adds a Suggestion, in `arena`, for each such field, in the layout's order. */
bool suggest_dates(const Dataset *dataset, size_t most_records, Arena *arena, List *suggestions,
                   Error *error);

/* The same, as if it were now that year: dates are expected to be near the present. */
bool suggest_dates_in(int this_year, const Dataset *dataset, size_t most_records, Arena *arena,
                      List *suggestions, Error *error);
