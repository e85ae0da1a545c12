/* A fixed sequence that looks random, so that every run gives the same answer. */
#pragma once

#include "src/core/base/common.h"

/* Gives 53 bits. Any number will do as the first `state`. */
static inline uint64_t next_random(uint64_t *state) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return *state >> 11;
}
