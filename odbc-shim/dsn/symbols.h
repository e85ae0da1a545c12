/* Fills a struct of function pointers from a shared library. */
#pragma once

#include "src/core/base/error.h"

typedef struct {
    const char *name;
    size_t offset; /* of its pointer in the struct */
} Symbol;

bool symbols_load(void *functions, const char *library, const Symbol *symbols, size_t count,
                  Error *error);
