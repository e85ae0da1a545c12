/* The USAGE clause's words. What each means in bytes is for the dialect to say. */
#pragma once

#include "src/core/base/common.h"

typedef enum {
    USAGE_UNSTATED,
    USAGE_DISPLAY,
    USAGE_NATIONAL,
    USAGE_DISPLAY_1,
    USAGE_PACKED,
    USAGE_BINARY,
    USAGE_NATIVE,
    USAGE_COMP_6,
    USAGE_COMP_X,
    USAGE_COMP_N,

    /* The rest need no picture. */
    USAGE_DATE,
    USAGE_COMP_1,
    USAGE_COMP_2,
    USAGE_FLOAT,
    USAGE_DOUBLE,
    USAGE_INT8,
    USAGE_UINT8,
    USAGE_INT16,
    USAGE_UINT16,
    USAGE_INT32,
    USAGE_UINT32,
    USAGE_INT64,
    USAGE_UINT64,
    USAGE_LONG, /* as wide as C's, which differs between compilers */
    USAGE_ULONG,
    USAGE_INDEX,
    USAGE_HANDLE,
    USAGE_POINTER,
    USAGE_PROCEDURE_POINTER,
} Usage;

/* The usage that a word such as COMP-3 names; USAGE_UNSTATED if it names none. */
Usage usage_named(const char *word, size_t length);

/* The usage when UNSIGNED follows its word, as in BINARY-LONG UNSIGNED; USAGE_UNSTATED if neither
 * that nor SIGNED may. */
Usage usage_unsigned(Usage usage);

bool usage_needs_picture(Usage usage);
