/* The operands of COPY REPLACING and of REPLACE, and their effect on tokens. */
#pragma once

#include "xfd/text/token.h"

/* What one layout's COPY and REPLACE statements may still use up, so that a few small files cannot
 * take all memory or time. */
typedef struct {
    Arena *arena;
    size_t bytes, comparisons;
    Error *error;
} Allowance;

bool allowance_spend(Allowance *allowance, size_t bytes, Place place);

/* Reads `a BY b ...` from `tokens` at `*at`, up to the period, adding to `rules`. `place` is that
 * of the statement. */
bool replacing_parse(Allowance *allowance, const List *tokens, size_t *at, Place place,
                     List *rules);

/* Rewrites the tokens from index `from` on. The first rule that fits wins, and what it puts in is
 * not looked at again. */
bool replacing_apply(Allowance *allowance, const List *rules, List *tokens, size_t from);
