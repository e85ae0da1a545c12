/* One fixed type for each column of a result, for formats that state their types before their
 * values, as Arrow and Parquet do. A batch alone promises less: see vector.h.
 *
 * An INTEGER has 64 bits, and text is valid UTF-8, with any number among it spelled out.
 * docs/library.md gives the types of decimals, quotients and times.
 *
 * Only a quotient is ever rounded, and never to fewer than 16 significant digits. Any other value
 * that its fixed type cannot hold is an error that names the row and the column. */
#pragma once

#include "src/core/value/batch.h"
#include "src/query/schema/result_column.h"

typedef struct Conformer Conformer;

/* `columns` must outlive it. `first` is the result's first batch, or NULL if it has no rows. */
Conformer *conformer_open(const ResultColumn *columns, size_t count, const Batch *first,
                          Error *error);
void conformer_close(Conformer *conformer); /* accepts NULL */

SqlType conformer_type(const Conformer *conformer, size_t column);

/* Takes each batch in turn, the first too. Gives a vector for each column, with the layout and the
 * scale that vector_of() has for its fixed type, and so never VECTOR_MIXED. One that was right
 * already is the batch's own. They last until the next call, or until the batch changes. */
const Vector *const *conformer_apply(Conformer *conformer, const Batch *batch, Error *error);
