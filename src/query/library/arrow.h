/* Columns and batches as the structs of Arrow's C data interface. What these make owns all that it
 * points to, and so does each child. After a failure `out` is released. */
#pragma once

#include "src/query/conformer.h"
#include "src/query/library/handle.h"

bool arrow_schema(const ResultColumn *columns, size_t count, const Conformer *conformer,
                  struct ArrowSchema *out, Error *error);

/* Takes the rows out of the vectors that conformer_apply() gave, and leaves those empty. */
bool arrow_batch(const Vector *const *vectors, size_t count, const Conformer *conformer,
                 struct ArrowArray *out, Error *error);
