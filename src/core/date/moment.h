/* A date, a time of day or both, and their ISO text. */
#pragma once

#include "src/core/date/calendar.h"

typedef enum { MOMENT_DATE, MOMENT_TIME, MOMENT_TIMESTAMP } MomentKind;

enum { MAX_FRACTION_DIGITS = 12, MOMENT_TEXT_SIZE = 20 + MAX_FRACTION_DIGITS + 1 };

/* The parts that its kind lacks are zero. */
typedef struct {
    Date date;
    uint8_t hour, minute, second;
    uint8_t fraction_digits;
    uint64_t fraction; /* of a second, in units of 10^-fraction_digits */
    MomentKind kind;
} Moment;

/* Writes `2024-02-29`, `23:59:59` or `2024-02-29 23:59:59.12` and a NUL; gives the length. */
size_t moment_text(const Moment *moment, char out[MOMENT_TEXT_SIZE]);

/* Reads those three forms, also with `T` for the space or without seconds. False for anything
 * else, and for a day or a time that does not exist. */
bool moment_parse(const char *text, size_t length, Moment *moment);

/* -1, 0 or 1, whatever their places. A date counts as its midnight. */
int moment_compare(const Moment *a, const Moment *b);

/* A moment of this kind as ISO text, for a message. */
const char *moment_example(MomentKind kind);

/* Its digits down to the second, by which moments of one kind sort: YYYYMMDD, HHMMSS or both. */
static inline int64_t moment_ordinal(const Moment *moment) {
    int64_t day = moment->date.year * 10000 + moment->date.month * 100 + moment->date.day;
    int64_t time = moment->hour * 10000 + moment->minute * 100 + moment->second;
    return moment->kind == MOMENT_DATE ? day : day * 1000000 + time;
}
