/* Reading one field of many records at once, straight into a vector.
 *
 * A loop takes only values that are plainly right, and stops before any other, which the caller
 * then gives to field_read(). So it never finds a fault, and never has anything to tell a listener.
 */
#pragma once

#include "src/core/field/field.h"
#include "src/core/value/vector.h"

/* Loops load whole words and registers, and so may look this far before and after a field. */
enum { COLUMN_LOOP_REACH = 32 };

/* The field lies whole at `offset` in each record. A NULL record gives a NULL value. */
typedef struct {
    const uint8_t *const *records;
    size_t count, offset;
} Cells;

/* Adds values to a vector that has room for them all, and gives how many it took. */
typedef size_t ColumnLoop(const Field *field, Cells cells, Vector *vector);

/* NULL if none suits the field and the layout that the vector has now. */
ColumnLoop *field_column_loop(const Field *field, const Vector *vector);
