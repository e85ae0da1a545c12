/* Chooses the field that tells an area's variants apart, and the variant for each of its values. */
#pragma once

#include "src/core/suggest/census.h"

typedef struct {
    const Code *code;
    size_t variant;
    uint64_t possible; /* a bit for each variant that is not ruled out; 0 if none fits */
    bool is_certain;
    bool is_named; /* the layout's names say so too */
} Match;

typedef struct {
    const Teller *teller; /* NULL if the records show no types */
    Match matches[MOST_CODES + 1];
    size_t count;
    bool is_certain; /* of the field */
    double cost;     /* of all the records, each under the best variant for its code */
} TypeRuling;

/* Whether the variant reads nearly all the code's records. */
bool variant_fits(const Code *code, size_t variant);

void rule_on_types(const Census *census, TypeRuling *ruling);
