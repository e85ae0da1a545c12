/* Chooses among findings that cover the same bytes: a group and its parts, or redefinitions. */
#pragma once

#include "src/core/suggest/suggest.h"

/* `found` has a finding, or NULL, for each FieldSample in `all`. Those not worth offering become
 * NULL, and those that repeat another lose their certainty. New text goes in `arena`. */
bool settle_overlaps(const List *all, Suggestion **found, Arena *arena, Error *error);
