/* What one column holds, gathered value by value in a fixed amount of memory.
 *
 * A zeroed Statistics keeps only the counts and the total. That is cheap, and needs no freeing.
 * statistics_open() makes one that also keeps the range, the years and examples. */
#pragma once

#include "src/core/scan/scan.h"

enum { MOST_EXAMPLES = 3, EXAMPLE_BYTES = 40, WINDOW_EDGE_YEARS = 3 };

/* An unreadable value. Its strings are borrowed from the dataset, or static. */
typedef struct {
    const char *file, *reason;
    int64_t record;
    size_t offset, length;      /* within the record */
    uint8_t raw[EXAMPLE_BYTES]; /* as many of its bytes as fit */
} Example;

typedef struct {
    Value value;
    Buffer bytes; /* owns the value's text */
} Extreme;

typedef struct {
    const Field *field;
    Extreme least, greatest; /* VALUE_NULL until there is a value. Text goes by code point */
    int64_t *years;          /* a count for each year up to LAST_YEAR; NULL unless it has dates */
    Example examples[MOST_EXAMPLES];
    size_t example_count;
} StatisticsDetail;

typedef struct {
    int64_t values, blanks, unreadable; /* each row is one of these; a blank is NULL or no text */
    StatisticsDetail *detail;           /* NULL if only totals are kept */

    /* The total is the sum of these two: most additions need only the first. */
    int64_t units;
    Decimal carried;
} Statistics;

/* The statistics must be closed even if this fails. */
bool statistics_open(Statistics *statistics, const Column *column, Error *error);
void statistics_close(Statistics *statistics);

/* All the values of one statistics must come from one column. */
void statistics_add(Statistics *statistics, const Value *value);

/* Keeps the scan's current VALUE_INVALID, if it is among the first. Not for a zeroed Statistics. */
void statistics_add_example(Statistics *statistics, Scan *scan, const Column *column,
                            const Value *value);

/* Fails if memory ran out while values were added. */
bool statistics_ok(const Statistics *statistics, Error *error);

/* Whether the column is a field of exact numbers, which alone have a control total. */
bool column_has_total(const Column *column);

/* The exact sum, with the places of the column's type. */
Decimal statistics_total(const Statistics *statistics, SqlType type);

/* How many dates lie in these years, both included. */
int64_t statistics_years(const Statistics *statistics, int first, int last);

/* The first year of the window for a field with two-digit years; 0 for any other field. */
int field_year_window(const Field *field);

/* How many dates of an opened statistics lie in the first and last few years of that window,
 * counting only an end that is crowded: there the true dates may well run on past it. */
int64_t statistics_window_crowd(const Statistics *statistics);
