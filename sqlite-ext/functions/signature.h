/* What a SQL function takes and gives. Its one row serves both to register it with SQLite and to
 * type its calls in standard SQL. */
#pragma once

#include "src/core/base/common.h"

/* The arguments are a letter each, which says what standard SQL converts that one to:
 *
 *     t text    i integer    f double    n any number    m date or time
 *     v any value as a live table gives it, so a wide decimal as text    a anything, untouched
 *
 * Those after `?` may be left out, and a last `*` repeats the letter before it. */
size_t fewest_arguments(const char *arguments);
size_t most_arguments(const char *arguments); /* SIZE_MAX with a `*` */

/* The letter for an argument, from 0, that is not past the most. */
char argument_letter(const char *arguments, size_t index);

typedef enum {
    RETURNS_UNTYPED, /* standard SQL does not call it by this row */
    RETURNS_TEXT,
    RETURNS_SHORT_TEXT,
    RETURNS_INTEGER, /* of up to 9 digits */
    RETURNS_BIGINT,
    RETURNS_DOUBLE,
    RETURNS_BLOB,
    RETURNS_DATE,
    RETURNS_TIME,
    RETURNS_TIMESTAMP,
    RETURNS_FIRST_STRING,  /* text or bytes, of the first argument's length */
    RETURNS_FIRST_DATE,    /* bytes if the first argument is, and otherwise a date */
    RETURNS_FORMAT_MOMENT, /* what the date format in the second argument reads */
    RETURNS_FORMAT_STORED, /* what that format stores */
} Returns;
