/* Tests that let a scan pass over rows early.
 *
 * A filter is a sieve, not a verdict: it never drops a row that could match, but may let through
 * one that does not, so the caller still applies the real comparison. Unreadable values always
 * pass, so that whoever reads them can count or report them.
 *
 * Values are compared as ordinals: a number's is its units, a date's YYYYMMDD, a time's HHMMSS, a
 * timestamp's YYYYMMDDHHMMSS, and text's a hash, which serves only for equality. */
#pragma once

#include "src/core/table/layout.h"

enum { MAX_FILTERS = 8 };

typedef struct {
    const Column *column;
    int64_t least, most;    /* inclusive; no value passes if least > most */
    const int64_t *members; /* if set, a value must be one of these too; sorted, and borrowed */
    size_t member_count;
    bool keeps_null;
} Filter;

/* Whether the column's values have ordinals: not floats, bytes, or the links of a child table. */
bool filter_suits(const Column *column);

/* The ordinals between which lies any value of a numeric column that could equal `number`, also as
 * a double. A value below `*least` is surely less, and one above `*most` surely greater. */
void ordinals_of_number(const Column *column, double number, int64_t *least, int64_t *most);

/* The same for text, against a text column, or against the ISO text of a date or time column. False
 * if nothing can be said of it. */
bool ordinals_of_text(const Column *column, const char *text, size_t length, int64_t *least,
                      int64_t *most);

bool filter_passes(const Filter *filter, const Value *value);

/* How many of `count` records, `stride` apart, the filter drops before one that passes. The column
 * must be plain, and lie within each record. */
size_t filter_skip(const Filter *filter, const uint8_t *records, size_t stride, size_t count,
                   Scratch *scratch);
