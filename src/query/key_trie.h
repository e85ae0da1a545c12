/* Numbers the distinct keys of a GROUP BY, a column at a time. A key is a path of 64-bit words from
 * the root, which is node 0, and the edges are kept in one hash table. So any key costs a few
 * comparisons of integers, and needs no copy. A zeroed KeyTrie has only its root. */
#pragma once

#include "src/core/value/vector.h"

enum { MOST_KEY_NODES = 1 << 17 };

typedef struct {
    struct KeyEdge *edges;
    int bits; /* of a place among them */
    uint32_t last_node;
} KeyTrie;

/* Moves each row's node on by its value in the vector. False if the nodes would be too many, if the
 * vector is mixed, or if memory runs out. */
bool key_trie_descend(KeyTrie *trie, const Vector *vector, uint32_t *nodes);

void key_trie_free(KeyTrie *trie);
