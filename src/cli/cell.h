/* One value of a result as text, before any output format has quoted it. */
#pragma once

#include "sqlite-ext/sql/sql_value.h"
#include "src/core/base/buffer.h"
#include "src/core/value/value_text.h"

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
Cell value_cell(const Value *value, DoubleStyle style, Buffer *spelling);

/* The cell borrows from `text`. */
typedef char CountText[24];
Cell count_cell(int64_t count, CountText text);

/* Whether the text is a minus sign or none, digits without a needless zero, and maybe a fraction.
 */
bool is_decimal_numeral(const char *text, size_t length);

/* Turns the values of one result column into cells. A zeroed CellReader may be freed. */
typedef struct {
    sqlite3_stmt *statement;
    int index;
    SqlType type; /* as declared; text for an expression */
    Buffer spelling;
} CellReader;

CellReader cell_reader(sqlite3_stmt *statement, int index);
void cell_reader_free(CellReader *reader);

/* The value in the statement's current row. It lasts until the next step. */
bool cell_read(CellReader *reader, Cell *cell, Error *error);
