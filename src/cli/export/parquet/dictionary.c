#include "src/cli/export/parquet/dictionary.h"

#include <stdlib.h>
#include <string.h>

#include "src/cli/export/parquet/plain.h"
#include "src/core/base/hash.h"

enum { FIRST_SLOT_COUNT = 32 };

/* Most are codes of a few bytes, for which a call of memcmp() would cost more than the loop. */
static inline bool are_same(const char *a, const char *b, size_t length) {
    size_t same = 0;
    while (same < length && a[same] == b[same])
        same++;
    return same == length;
}

/* The string's slot, or the free one where it belongs. */
static inline DictionarySlot *find(const Dictionary *dictionary, const char *bytes, size_t length) {
    uint64_t hash = hash_bytes(HASH_START, bytes, length);
    for (size_t at = (size_t)(hash ^ hash >> 32);; at++) {
        DictionarySlot *slot = &dictionary->slots[at & (dictionary->slot_count - 1)];
        if (slot->number_plus_1 == 0 ||
            (slot->length == length &&
             are_same(dictionary->entries.bytes + slot->start, bytes, length)))
            return slot;
    }
}

static void grow(Dictionary *dictionary) {
    DictionarySlot *old_slots = dictionary->slots;
    size_t old_count = dictionary->slot_count;
    size_t count = max_size(2 * old_count, FIRST_SLOT_COUNT);
    DictionarySlot *slots = calloc(count, sizeof *slots);
    if (!slots) {
        dictionary->entries.failed = true;
        return;
    }
    dictionary->slots = slots;
    dictionary->slot_count = count;
    for (size_t i = 0; i < old_count; i++) {
        DictionarySlot slot = old_slots[i];
        if (slot.number_plus_1)
            *find(dictionary, dictionary->entries.bytes + slot.start, slot.length) = slot;
    }
    free(old_slots);
}

uint32_t dictionary_add(Dictionary *dictionary, const char *bytes, size_t length) {
    Buffer *entries = &dictionary->entries;
    if (dictionary->count >= dictionary->slot_count / 2)
        grow(dictionary);
    if (entries->failed)
        return 0;
    DictionarySlot *slot = find(dictionary, bytes, length);
    if (slot->number_plus_1 == 0) {
        plain_add_string(entries, bytes, length);
        if (entries->failed)
            return 0;
        *slot = (DictionarySlot){++dictionary->count, (uint32_t)(entries->length - length),
                                 (uint32_t)length};
    }
    return slot->number_plus_1 - 1;
}

/* The entries move to a buffer of their own size, since a chunk's memory is counted by lengths. */
void dictionary_close(Dictionary *dictionary, const Dictionary *earlier) {
    Dictionary closed = {.entries.failed = dictionary->entries.failed, .count = earlier->count};
    buffer_add(&closed.entries, dictionary->entries.bytes, earlier->entries.length);
    dictionary_free(dictionary);
    *dictionary = closed;
}

size_t dictionary_size(const Dictionary *dictionary) {
    return dictionary->entries.length + dictionary->slot_count * sizeof(DictionarySlot);
}

void dictionary_free(Dictionary *dictionary) {
    buffer_free(&dictionary->entries);
    free(dictionary->slots);
    *dictionary = (Dictionary){0};
}
