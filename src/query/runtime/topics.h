/* What the runtime's files share. */
#pragma once

#include "sqlite-ext/functions/function.h"
#include "src/core/base/buffer.h"
#include "src/query/runtime/calls.h"
#include "src/query/runtime/runtime.h"

extern const Function RUNTIME_NUMBERS[];
extern const Function RUNTIME_DOUBLES[];
extern const Function RUNTIME_MOMENTS[];
extern const Function RUNTIME_INTERVALS[];
extern const Function RUNTIME_FIELDS[];
extern const Function RUNTIME_MOMENT_FORMATS[];
extern const Function RUNTIME_STRINGS[];
extern const Function RUNTIME_CASES[];
extern const Function RUNTIME_CHECKS[];
extern const Function RUNTIME_PADDING[];
extern const Function RUNTIME_PATTERNS[];
extern const Function RUNTIME_EDITING[];
extern const Function RUNTIME_ALGEBRA[];
extern const Function RUNTIME_EXTREMES[];
extern const Function RUNTIME_PARTS[];
extern const Aggregate RUNTIME_TOTALS[];
extern const Aggregate RUNTIME_VARIANCES[];
extern const Aggregate RUNTIME_REGRESSIONS[];
extern const Aggregate RUNTIME_PERCENTILES[];
extern const Aggregate RUNTIME_LISTS[];

#define OUT_OF_RANGE(error) FAIL_STATE(error, "22003", "a number is out of range for its type")
#define DIVISION_BY_ZERO(error) FAIL_STATE(error, "22012", "division by zero")

/* An argument that is a number in any form. A whole one loses any fraction. */
bool argument_decimal(const Call *call, int index, Decimal *number, Error *error);
bool argument_double(const Call *call, int index, double *real, Error *error);
bool argument_whole(const Call *call, int index, int64_t *whole, Error *error);

/* A precision, a scale or a kind: a whole number from 0 to `most`. */
bool argument_setting(const Call *call, int index, int most, int *setting, Error *error);

/* Gives the text as the result, and frees the buffer either way. */
bool result_buffer(const Call *call, Buffer *text, Error *error);

/* Gives a number as a DECIMAL(precision, scale) travels; precision 0 is for an INTEGER. */
bool result_decimal(sqlite3_context *context, Decimal number, int precision, int scale,
                    Error *error);
/* Divides to 16 significant digits or more, and to `fewest_places` if 38 digits allow. The divisor
 * is not zero. False on overflow. */
bool divide_floating(Decimal *quotient, const Decimal *divisor, int fewest_places);

/* False on overflow. */
bool subtract_decimal(Decimal *difference, Decimal subtrahend);

/* Rounds away the places past 38 significant digits. */
void limit_significant_digits(Decimal *number);

void result_sort_key(sqlite3_context *context, const Decimal *number);

/* Whether the number has at most `digits` digits, counting all its places. */
bool fits_digits(const Decimal *number, int digits);

typedef enum { CUT_ROUND, CUT_TRUNCATE } Cut;

/* Keeps `places` places; if negative, that many whole digits become zeros. False on overflow. */
bool cut_places(Decimal *number, int64_t places, Cut cut);
