/* The types of standard SQL's expressions. */
#pragma once

#include "src/query/schema/schema.h"

/* A floating decimal has as many places as each value needs, to 38 significant digits, and its
 * scale is only the fewest that it is shown with. Quotients are such, and all that is made of them.
 */
enum { FLOATING_PRECISION = DECIMAL_DIGITS };

#define OPEN_DECIMAL_TYPE                                                                          \
    ((SqlType){TYPE_DECIMAL, FLOATING_PRECISION, 10}) /* of text as a number */

#define BIGINT_TYPE ((SqlType){TYPE_INTEGER, INTEGER_DIGITS, 0})
#define INTEGER_TYPE ((SqlType){TYPE_INTEGER, 9, 0})
#define TRUTH_TYPE ((SqlType){TYPE_INTEGER, 1, 0})
#define DOUBLE_TYPE ((SqlType){TYPE_DOUBLE, DOUBLE_EXACT_DIGITS, 0})
#define TEXT_TYPE ((SqlType){TYPE_TEXT, UNKNOWN_TEXT_SIZE, 0})
#define DATE_TYPE ((SqlType){TYPE_DATE, 0, 0})

#define OPEN_INTERVAL_TYPE ((SqlType){TYPE_INTERVAL, 1, 6})

static inline int larger(int a, int b) {
    return a > b ? a : b;
}

bool is_exact(SqlType type);
bool is_number(SqlType type);
bool is_wide(SqlType type); /* a decimal with more digits than a double is sure of */

bool is_floating(SqlType type);
bool is_interval(SqlType type);

/* An interval's precision is 1 if it may have a time of day, and 0 if a date plus it is a date. */
SqlType interval_type(bool has_clock, int scale);

int whole_digits(SqlType type);
int text_size(SqlType type); /* the most characters of a value as text */

SqlType decimal_type(int whole, int scale);
SqlType floating_type(int scale);
SqlType quotient_type(SqlType dividend);
SqlType moment_type(MomentKind kind, int scale);
MomentKind moment_kind(SqlType type);
MomentKind moment_kind_named(const char *name); /* "DATE", "TIME" or "TIMESTAMP" */

/* The type under which a result column of this type is described. */
SqlType described_type(SqlType type);

/* One that can hold the values of both. */
SqlType unite(SqlType a, SqlType b);
