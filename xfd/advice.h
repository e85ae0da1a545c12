/* What a file's options should say and do not: its record types, header and trailer records,
 * `areas` and dates. Each step reads the file as the certain findings before it would have it. */
#pragma once

#include "src/core/suggest/suggest.h"

typedef struct {
    const Options *options; /* those of the file */
    Dataset *dataset;       /* as they open it, or NULL to have it opened */
    const char *name;       /* of its base table */
    List *taken;            /* the names of tables, which new ones join */
    bool wants_options;     /* other than `xfd` too */
} AdviceRequest;

/* Adds each Suggestion, in `arena`, in the order in which they are to be applied. */
bool advise_on_file(const AdviceRequest *request, Arena *arena, List *suggestions, Error *error);

/* Opens a file with a WHEN for each record type. Fails unless every record has a certain one. */
Dataset *dataset_open_typed(const Options *options, Error *error);
