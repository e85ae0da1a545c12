/* The USAGE clause's words. What each means in bytes is for the dialect to say. */
#pragma once

#include "src/base/common.h"

typedef enum {
    USAGE_UNSTATED,
    USAGE_DISPLAY,
    USAGE_PACKED,
    USAGE_BINARY,
    USAGE_NATIVE,
    USAGE_DATE
} Usage;
