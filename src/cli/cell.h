/* One value of a result as text, before any output format has quoted it. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/value/value_text.h"
#include "src/core/value/vector.h"

typedef enum { CELL_NULL, CELL_NUMBER, CELL_TEXT } CellKind;

typedef struct {
    CellKind kind;
    const char *text; /* borrowed, and not ended by a NUL; a number is spelled as JSON allows */
    size_t length;
} Cell;

/* NULL gives a CELL_NULL. */
Cell cell_of_string(const char *string);

/* Bytes become hexadecimal. The cell borrows from the value or from `spelling`, which is emptied
 * first, and which the caller then asks whether memory ran out. */
Cell value_cell(const Value *value, Buffer *spelling);
Cell vector_cell(const Vector *vector, size_t row, Buffer *spelling);

/* The cell borrows from `text`. */
typedef char CountText[24];
Cell count_cell(int64_t count, CountText text);

/* Whether the text is a minus sign or none, digits without a needless zero, and maybe a fraction.
 */
bool is_decimal_numeral(const char *text, size_t length);
