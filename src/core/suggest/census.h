/* One reading of a whole file, which counts the values of each field that could tell the type of a
 * record, and tries every variant on some records of each value. So a rare type is not missed. */
#pragma once

#include "src/core/scan/dataset.h"
#include "src/core/suggest/variants.h"

enum { MOST_CODES = 96 };

/* One value of such a field. */
typedef struct {
    uint64_t hash;
    const char *text; /* without quotes; NULL for all the values that have no Code of their own */
    const char *literal; /* as a WHEN has it */
    bool could_be_mark;  /* it is a word, or one digit throughout, as no key in its place is */
    uint64_t count;
    uint64_t firsts, lasts; /* how many files start with it, and end with it */
    double tried;           /* the records that `suits` are of */
    Suit suits[];           /* one for each variant */
} Code;

typedef struct {
    size_t index; /* of its entry */
    Column column;
    bool is_inside; /* it lies in one of the variants */
    List codes;     /* of Code; empty if it has too many values */
    Code *rest;     /* those past MOST_CODES, for a field inside */
    Code *latest;
    bool is_dropped;
} Teller;

typedef struct {
    const SharedArea *area;
    List tellers;    /* of Teller */
    Code *all;       /* every record */
    bool is_partial; /* a small area is not worth reading a long file to its end */
} Census;

/* Adds a Census, in `arena`, for each of the layout's shared areas, or for those under a WHEN. */
bool take_censuses(const Dataset *dataset, bool are_nested, Arena *arena, List *censuses,
                   Error *error);

/* Adds the records of one code to another. */
void code_absorb(Code *code, const Code *other, size_t variant_count);
