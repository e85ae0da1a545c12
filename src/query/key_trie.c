#include "src/query/key_trie.h"

#include <stdlib.h>
#include <string.h>

#include "src/query/formulas.h"

enum {
    FIRST_BITS = 10,
    WORD_BYTES = 7, /* of a string; the byte before them has their count, or 255 if more follow */
    BY_NULL = MOST_KEY_NODES, /* added to a node, for the edge that no value takes */
    NO_NODE = 2 * MOST_KEY_NODES
};

typedef struct KeyEdge {
    uint64_t word;
    uint32_t from, to; /* `to` is 0 in a free place */
} KeyEdge;

static inline KeyEdge *find(KeyTrie trie, uint32_t from, uint64_t word) {
    const uint64_t golden = UINT64_C(0x9E3779B97F4A7C15);
    size_t place = (size_t)((word ^ from * golden) * golden >> (64 - trie.bits));
    while ((trie.edges[place].word != word || trie.edges[place].from != from) &&
           trie.edges[place].to)
        place = (place + 1) & (((size_t)1 << trie.bits) - 1);
    return &trie.edges[place];
}

static bool grow(KeyTrie *trie) {
    KeyTrie larger = {NULL, trie->edges ? trie->bits + 1 : FIRST_BITS, trie->last_node};
    larger.edges = calloc((size_t)1 << larger.bits, sizeof *larger.edges);
    if (!larger.edges)
        return false;
    for (size_t i = 0; trie->edges && i < (size_t)1 << trie->bits; i++)
        if (trie->edges[i].to)
            *find(larger, trie->edges[i].from, trie->edges[i].word) = trie->edges[i];
    free(trie->edges);
    *trie = larger;
    return true;
}

/* Once it has failed, `last_node` is NO_NODE. */
__attribute__((noinline)) static uint32_t add_edge(KeyTrie *trie, uint32_t from, uint64_t word) {
    if (trie->last_node + 1 >= MOST_KEY_NODES ||
        (trie->last_node >> (trie->bits - 1) && !grow(trie)))
        return trie->last_node = NO_NODE;
    *find(*trie, from, word) = (KeyEdge){word, from, ++trie->last_node};
    return trie->last_node;
}

static inline uint32_t follow(KeyTrie *trie, uint32_t from, uint64_t word) {
    uint32_t to = find(*trie, from, word)->to;
    return to ? to : add_edge(trie, from, word);
}

static inline uint32_t follow_string(KeyTrie *trie, uint32_t node, const uint8_t *bytes,
                                     size_t length) {
    uint64_t word;
    for (; length > WORD_BYTES; bytes += WORD_BYTES, length -= WORD_BYTES) {
        word = UINT8_MAX;
        for (size_t i = 0; i < WORD_BYTES; i++)
            word = word << 8 | bytes[i];
        node = follow(trie, node, word);
    }
    word = length;
    for (size_t i = 0; i < length; i++)
        word = word << 8 | bytes[i];
    return follow(trie, node, word);
}

static void follow_strings(KeyTrie *trie, const Vector *vector, uint32_t *restrict nodes) {
    const uint8_t *bytes = (const uint8_t *)buffer_string(&vector->bytes);
    const uint32_t *offsets = vector->offsets;
    for (size_t row = 0, count = vector->count; row < count; row++)
        nodes[row] =
            follow_string(trie, nodes[row], bytes + offsets[row], offsets[row + 1] - offsets[row]);
}

/* Each row has one word or two, or else the half of one. */
static void follow_numbers(KeyTrie *trie, const Vector *vector, uint32_t *restrict nodes) {
    size_t words = vector->layout == VECTOR_INT128 ? 2 : 1;
    for (size_t row = 0, count = vector->count; row < count; row++)
        for (size_t i = row * words; i < (row + 1) * words; i++) {
            uint64_t word;
            if (vector->layout == VECTOR_DAYS)
                word = (uint32_t)vector->days[i];
            else
                memcpy(&word, (const char *)vector->cells + i * sizeof word, sizeof word);
            nodes[row] = follow(trie, nodes[row], word);
        }
}

/* The cell of a NULL is zero or empty, so it is enough that its path begins apart. */
bool key_trie_descend(KeyTrie *trie, const Vector *vector, uint32_t *nodes) {
    if (vector->layout == VECTOR_MIXED || (!trie->edges && !grow(trie)))
        return false;
    const uint8_t *validity = validity_of(vector);
    for (size_t row = 0; validity && row < vector->count; row++)
        nodes[row] += is_present(validity, row) ? 0 : BY_NULL;
    (vector->layout == VECTOR_STRING ? follow_strings : follow_numbers)(trie, vector, nodes);
    return trie->last_node != NO_NODE;
}

void key_trie_free(KeyTrie *trie) {
    free(trie->edges);
    *trie = (KeyTrie){0};
}
