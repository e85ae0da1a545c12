/* Where something stands in a layout, so that every message can point to it. */
#pragma once

#include "src/core/base/arena.h"

typedef struct {
    const char *file;
    int line, column; /* from 1; line 0 where there are no lines, as in an option */
} Place;

/* Sets a STATUS_BAD_LAYOUT that starts with "file:line:column: ". */
void place_error(Place place, Error *error, const char *format, ...) PRINTF_LIKE(3, 4);
#define FAIL_IN(place, error, ...) (place_error(place, error, __VA_ARGS__), false)

/* Puts the place in front of a message from a lower layer. */
void place_prefix(Place place, Error *error);

/* Adds a message that starts in the same way to `warnings`. */
bool place_warn(Place place, List *warnings, Arena *arena, Error *error, const char *format, ...)
    PRINTF_LIKE(5, 6);
