/* One pattern tried on one field's values. */
#pragma once

#include "src/core/suggest/field_sample.h"
#include "src/core/suggest/patterns.h"

typedef struct {
    const Pattern *pattern;
    DateFormat format;   /* the pattern, with the values' own separators */
    size_t tried, valid; /* of the values that are not a way to write "no date" */
    size_t distinct;     /* among the valid */
    Moment first, last;
    const char *example; /* the stored form of `last` */
    bool is_named;       /* the field's name suggests this kind of value */
    double
        bits; /* the evidence: how unlikely it is that values of another kind would fit so well */
    uint64_t digest;
} DateReading;

/* False if the values are not of this pattern. They must be sorted. */
bool read_as(const FieldSample *sample, const Pattern *pattern, const DateSettings *settings,
             DateReading *reading);

int year_span(const DateReading *reading);
