/* The distinct strings of a column chunk, numbered from 0. A zeroed Dictionary is empty. */
#pragma once

#include "src/core/base/buffer.h"

typedef struct {
    uint32_t number_plus_1; /* 0 in a free slot */
    uint32_t start, length; /* in `entries` */
} DictionarySlot;

typedef struct {
    Buffer entries; /* as the dictionary page has them */
    uint32_t count;
    DictionarySlot *slots;
    size_t slot_count; /* a power of two */
} Dictionary;

/* Adds the string if it is new, and gives its number. A lack of memory shows in `entries`. */
uint32_t dictionary_add(Dictionary *dictionary, const char *bytes, size_t length);

/* Goes back to the entries of an earlier copy of it. Nothing may be added afterwards. */
void dictionary_close(Dictionary *dictionary, const Dictionary *earlier);

size_t dictionary_size(const Dictionary *dictionary); /* in memory */
void dictionary_free(Dictionary *dictionary);
