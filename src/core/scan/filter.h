/* A test of one column, by which a scan passes over rows before it decodes their other columns.
 *
 * A filter is exact for every value that can be read. It does not judge one that cannot: the row is
 * then let through, so that the policy on unreadable values sees it. */
#pragma once

#include "src/core/table/layout.h"
#include "src/core/value/vector.h"

enum { MAX_FILTERS = 16 };

typedef struct {
    Value value;    /* VALUE_NULL for no bound */
    bool is_strict; /* the value itself is outside */
} Bound;

/* Its values compare with the column's, as value_compare() requires, and are borrowed. */
typedef struct {
    const Column *column;
    Bound lower, upper;   /* set by filter_narrow() */
    const Value *members; /* if set, a value must be one of these too; set by filter_restrict() */
    size_t member_count;
    bool is_negated; /* it keeps just those values that the above would drop */
    bool keeps_null;
    bool keeps_wide; /* it keeps every number that is too long for a double, whatever its value */
    uint64_t first_digits, last_digits; /* the bounds, for dates that are compared as stored */
} Filter;

/* Whether the column is a field that can have a filter. */
bool filter_suits(const Column *column);

/* Keeps every value but NULL. */
Filter filter_open(const Column *column);

/* Moves each bound inward, if the new one is tighter. */
void filter_narrow(Filter *filter, Bound lower, Bound upper);

/* Keeps only these values, which it sorts. With none, it keeps no value. */
void filter_restrict(Filter *filter, Value *members, size_t count);

/* True for VALUE_INVALID. */
bool filter_passes(const Filter *filter, const Value *value);

/* How many of `count` records, `stride` apart, the filter drops before one that passes; `*passed`
 * is then that one's value. The column must be fixed, and lie within each record. */
size_t filter_skip(const Filter *filter, const uint8_t *records, size_t stride, size_t count,
                   Scratch *scratch, Value *passed);

/* Sets a flag for each value of the column that passes. */
void filter_sift(const Filter *filter, const Vector *values, bool *passes);

/* The same from the stored bytes, as above, but it may give false positives. False, having done
 * nothing, unless that is quicker than reading them. */
bool filter_sift_stored(const Filter *filter, const uint8_t *const *records, size_t count,
                        bool *passes);
