/* The SQL functions that the planner's SQL calls, to do what SQLite would do inexactly or not at
 * all. Each topic's table lists them. All give NULL for NULL, and count text in characters.
 *
 * NUMBERS. A DECIMAL of up to 15 digits travels through SQLite as an INTEGER or the nearest REAL. A
 * wider one travels as its sort key, so comparison, grouping, ordering, MIN and MAX need no help.
 * Every function takes a number in any form that sql_decimal() reads.
 *
 * MOMENTS travel as ISO text with exactly their type's places, and INTERVALS as keys (interval.h).
 *
 * A function that is told the type of its result has it as its last two arguments: a MomentKind and
 * the places of a second, or a precision and a scale. It rounds to that scale, halves away from
 * zero. Precision 0 asks for an INTEGER, and one over 38 for a floating decimal (bind/types.h). The
 * names that do not explain themselves:
 *
 *     decimal(x, p, s)        a cast, so here alone more than p digits is 22003, not just over 38
 *     integer(x, bits)        a cast to 8, 16, 32 or 64 bits that drops any fraction
 *     exact(x)                x, or 22003 if integer arithmetic overflowed into a REAL
 *     number(x)               to compare with an INTEGER or a narrow DECIMAL: x as one of those, or
 *                             else a REAL that equals none and falls in the right gap
 *     digits(x, s)            text with s places or more
 *     one_row(n, is_tolerated, position)  true; but 21000, or a warning, if n rows are several
 *     moment(x, kind, s)      a cast, which drops what the type has no room for; 22007 if x is none
 *     comparable(x, kind, s)  the same, but it keeps any further part that is not zero, so that the
 *                             text compares rightly with that of the type
 *     add_time, time_between  TIMESTAMPADD and TIMESTAMPDIFF, where FRAC_SECOND is a nanosecond
 *     shift(x, interval, kind, s)  the moment x plus the interval
 *     days_in_months(x, n)    from the date x to that n months later
 *     overlap(a, b, c, d)     OVERLAPS of moments of one type, with '' for NULL
 *     part(rows, row, column, is_decimal_text)  a cell of a Batch, bound as PARTIAL_ROWS
 *     now(kind, s)            local time, the same throughout a statement */
#pragma once

#include "sqlite-ext/functions/function.h"

/* Before each name, in SQLite. */
#define RUNTIME_PREFIX "std_"

#define PARTIAL_ROWS "partial rows" /* the type of a pointer, to SQLite */

/* The tables of scalar functions, and then NULL. */
extern const Function *const RUNTIME_TOPICS[];

/* Readies the connection for the planner's SQL. */
bool runtime_register(Session *session, Error *error);

/* Adds zeros until the number has so many places, as far as 38 digits allow. */
void pad_places(Decimal *number, int places);

/* For SQLite's own SQL, which needs only this one. */
bool sqlite_round_register(Session *session, Error *error);
