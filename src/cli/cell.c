#include "src/cli/cell.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"

Cell cell_of_string(const char *string) {
    return string ? (Cell){CELL_TEXT, string, strlen(string)} : (Cell){CELL_NULL, "", 0};
}

Cell value_cell(const Value *value, DoubleStyle style, Buffer *spelling) {
    if (value->kind == VALUE_NULL)
        return cell_of_string(NULL);
    if (value->kind == VALUE_TEXT)
        return (Cell){CELL_TEXT, value->text.bytes, value->text.length};
    char text[VALUE_TEXT_SIZE];
    buffer_truncate(spelling, 0);
    if (value->kind == VALUE_BYTES)
        buffer_add_hex(spelling, (const uint8_t *)value->text.bytes, value->text.length);
    else
        buffer_add(spelling, text, value_text(value, style, text));
    bool is_number = value_is_exact(value) || value->kind == VALUE_DOUBLE;
    return (Cell){is_number ? CELL_NUMBER : CELL_TEXT, buffer_string(spelling), spelling->length};
}

Cell count_cell(int64_t count, CountText text) {
    return (Cell){CELL_NUMBER, text, (size_t)snprintf(text, sizeof(CountText), "%" PRId64, count)};
}

static size_t skip_digits(const char *text, size_t length, size_t at) {
    while (at < length && ascii_is_digit(text[at]))
        at++;
    return at;
}

bool is_decimal_numeral(const char *text, size_t length) {
    size_t start = length > 0 && text[0] == '-';
    size_t point = skip_digits(text, length, start);
    if (point == start || (text[start] == '0' && point > start + 1))
        return false;
    return point == length || (text[point] == '.' && point + 1 < length &&
                               skip_digits(text, length, point + 1) == length);
}

CellReader cell_reader(sqlite3_stmt *statement, int index) {
    CellReader reader = {.statement = statement, .index = index};
    if (!sql_type_parse(sqlite3_column_decltype(statement, index), &reader.type))
        reader.type = (SqlType){.kind = TYPE_TEXT};
    return reader;
}

void cell_reader_free(CellReader *reader) {
    buffer_free(&reader->spelling);
}

/* Places are only ever added: a UNION declares the type of one arm, and another may have more. */
static void spell_decimal(Buffer *out, Decimal decimal, int places) {
    Decimal padded = decimal;
    if (decimal.scale < places && decimal_rescale(&padded, places))
        decimal = padded;
    char text[DECIMAL_TEXT_SIZE];
    buffer_add(out, text, decimal_text(&decimal, text));
}

/* The fewest digits that read back as the same double. The program never leaves the C locale. */
static void spell_double(Buffer *out, double real) {
    if (__builtin_isinf(real)) {
        buffer_add_string(out, real < 0 ? "-9e999" : "9e999");
        return;
    }
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        buffer_truncate(out, 0);
        buffer_printf(out, "%.*g", digits, real);
        if (strtod(buffer_string(out), NULL) == real)
            return;
    }
}

/* A computed REAL is most often a sum of decimals. It gets the 15 digits that SQLite would show,
 * which leave out the noise of binary arithmetic. */
static void spell_real(CellReader *reader, double real) {
    Decimal decimal;
    if (reader->type.kind == TYPE_DOUBLE || !decimal_from_double(real, &decimal))
        spell_double(&reader->spelling, real);
    else
        spell_decimal(&reader->spelling, decimal,
                      reader->type.kind == TYPE_DECIMAL ? reader->type.scale : 1);
}

static bool read_text(const CellReader *reader, Cell *cell, Error *error) {
    cell->text = (const char *)sqlite3_column_text(reader->statement, reader->index);
    cell->length = (size_t)sqlite3_column_bytes(reader->statement, reader->index);
    if (!have_memory(cell->text != NULL, error))
        return false;
    bool exact = reader->type.kind == TYPE_DECIMAL && is_decimal_numeral(cell->text, cell->length);
    cell->kind = exact ? CELL_NUMBER : CELL_TEXT;
    return true;
}

bool cell_read(CellReader *reader, Cell *cell, Error *error) {
    sqlite3_stmt *statement = reader->statement;
    int index = reader->index;
    Buffer *spelling = &reader->spelling;
    buffer_truncate(spelling, 0);
    CellKind kind = CELL_NUMBER;
    switch (sqlite3_column_type(statement, index)) {
    case SQLITE_TEXT:
        return read_text(reader, cell, error);
    case SQLITE_INTEGER:
        spell_decimal(spelling, decimal_from_scaled(sqlite3_column_int64(statement, index), 0),
                      reader->type.kind == TYPE_DECIMAL ? reader->type.scale : 0);
        break;
    case SQLITE_FLOAT:
        spell_real(reader, sqlite3_column_double(statement, index));
        break;
    case SQLITE_BLOB: {
        const uint8_t *bytes = sqlite3_column_blob(statement, index);
        size_t length = (size_t)sqlite3_column_bytes(statement, index);
        if (!have_memory(bytes || length == 0, error))
            return false;
        buffer_add_hex(spelling, bytes, length);
        kind = CELL_TEXT;
        break;
    }
    default:
        kind = CELL_NULL;
    }
    *cell = (Cell){kind, buffer_string(spelling), spelling->length};
    return buffer_ok(spelling, error);
}
