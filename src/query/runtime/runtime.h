/* The SQL functions that translated queries call, to do what SQLite would do inexactly or not at
 * all. All are deterministic but those of the clock, and give NULL for NULL.
 *
 * NUMBERS. A DECIMAL of up to 15 digits travels as SQLite's INTEGER or nearest REAL. A wider one
 * travels as a *key*: a BLOB that is the same for equal numbers, whatever their scale, and sorts as
 * they do. So comparison, grouping, ordering, MIN and MAX need no help. Every function takes a
 * number as an INTEGER, a REAL (its 15 digits), numeric TEXT or a key. Those with `p, s` round to
 * `s` places, halves away from zero, and give a key if p > 15; p = 0 asks for an INTEGER.
 *
 * - odbc_add, _subtract, _multiply, _divide, _mod (a, b, p, s)
 * - odbc_round, _truncate (x, places, p, s)
 * - odbc_abs, _negate, _ceiling, _floor (x, p, s)
 * - odbc_decimal(x, p, s): a cast, so here alone more than p digits is 22003, not just over 38
 * - odbc_integer(x, bits): a cast to 8, 16, 32 or 64 bits that drops any fraction
 * - odbc_exact(x): x, or 22003 if integer arithmetic overflowed into a REAL
 * - odbc_nonzero(x): x, or 22012
 * - odbc_key, _double, _sign (x)
 * - odbc_number(x): to compare with an INTEGER or a narrow DECIMAL. It gives x as one of those, or
 *   else a REAL that equals none and falls in the right gap. A REAL stays as it is
 * - odbc_digits(x, s): text with `s` places
 * - odbc_sum(x), odbc_avg(x, s): exact aggregate and window functions, which give keys
 *
 * MOMENTS travel as ISO text with exactly their type's places. `kind` is a MomentKind.
 *
 * - odbc_moment(x, kind, s): a cast, which drops what the type has no room for; 22007 if x is none
 * - odbc_comparable(x, kind, s): the same, but it keeps any further part that is not zero, so that
 *   the text compares rightly with that of the type
 * - odbc_add_time(unit, n, x, kind, s), odbc_time_between(unit, a, b): TIMESTAMPADD and
 *   TIMESTAMPDIFF. The unit FRAC_SECOND is a nanosecond
 * - odbc_year, _quarter, _month, _week, _dayofmonth, _dayofweek, _dayofyear, _dayname, _monthname,
 *   _hour, _minute, _second (x)
 * - odbc_now(kind, s): local time, the same throughout a statement
 *
 * TEXT is counted in characters, and each is ODBC's function of that name.
 *
 * - odbc_ascii, _char, _insert, _lcase, _ucase, _left, _right, _length, _locate, _repeat, _space,
 *   _substring, _octet_length
 *
 * DOUBLES
 *
 * - odbc_acos, _asin, _atan, _atan2, _cos, _cot, _degrees, _exp, _log, _log10, _pi, _power,
 *   _radians, _sin, _sqrt, _tan, _rand
 * - odbc_double_round, _double_truncate (x, places)
 * - odbc_double_ceiling, _double_floor (x), odbc_double_mod(a, b) */
#pragma once

#include "sqlite-ext/state/session_state.h"
#include "src/core/base/error.h"
#include "src/core/value/decimal.h"

/* Readies the connection for translated queries. */
bool runtime_register(Session *session, Error *error);

/* For SQLite's own SQL, which needs only this one. */
bool sqlite_round_register(Session *session, Error *error);
