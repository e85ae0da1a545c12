/* The stored values that a NO-DATE directive lists. Case, padding, separators and leading zeros do
 * not matter, so "0001-01-01" and 10101 are one value. */
#pragma once

#include "src/core/base/arena.h"
#include "src/core/base/buffer.h"

typedef struct NoDates NoDates;

/* Compiles a list such as "0,19000101" for a field of `most_characters`. `marked_width` is 0, or
 * that of a format whose decade may be a sign, a separator or a space: these then do matter. A bad
 * list is STATUS_BAD_LAYOUT. */
const NoDates *no_dates_compile(const char *list, size_t most_characters, size_t marked_width,
                                Arena *arena, Error *error);

bool no_dates_have_integer(const NoDates *no_dates, int64_t stored);
bool no_dates_have_characters(const NoDates *no_dates, const char *stored, size_t length);

/* The first that is a number. False, leaving `stored` alone, if none is. */
bool no_dates_first_integer(const NoDates *no_dates, int64_t *stored);

/* Adds the list, for `describe`. Nothing for NULL. */
void no_dates_describe(const NoDates *no_dates, Buffer *out);
