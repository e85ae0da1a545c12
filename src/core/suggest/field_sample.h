/* A sample of what each field that could be a date holds, as the characters that a format reads. */
#pragma once

#include "src/core/scan/dataset.h"

enum { SAMPLE_TEXT_SIZE = 36 };

typedef char SampleText[SAMPLE_TEXT_SIZE];

typedef struct {
    const Layout *layout;
    size_t index; /* of the entry */
    const Entry *entry;
    const Table *table;
    Column column; /* reads the item, be it a group */
    bool is_group, is_number;
    SampleText *values; /* neither blank nor zero; a number has no leading zeros */
    size_t count, capacity;
    uint64_t seen; /* of which `values` is a fair draw */
    uint64_t
        misfits; /* what a hidden column cannot read: records of another type, and not `seen` */
} FieldSample;

/* Adds a FieldSample, in `arena`, for each candidate, in the layout's order. */
bool sample_fields(const Dataset *dataset, size_t most_records, Arena *arena, List *all,
                   Error *error);

/* The name by which the `xfd` option finds the item: with its groups' if another has the same. */
const char *sample_reference(const FieldSample *sample, Arena *arena, Error *error);
