#include "src/cli/cell.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"

Cell cell_of_string(const char *string) {
    return string ? (Cell){CELL_TEXT, string, strlen(string)} : (Cell){CELL_NULL, "", 0};
}

Cell value_cell(const Value *value, Buffer *spelling) {
    if (value->kind == VALUE_NULL)
        return cell_of_string(NULL);
    if (value->kind == VALUE_TEXT)
        return (Cell){CELL_TEXT, value->text.bytes, value->text.length};
    char text[VALUE_TEXT_SIZE];
    buffer_truncate(spelling, 0);
    if (value->kind == VALUE_BYTES)
        buffer_add_hex(spelling, (const uint8_t *)value->text.bytes, value->text.length);
    else
        buffer_add(spelling, text, value_text(value, text));
    bool is_number = value_is_exact(value) || value->kind == VALUE_DOUBLE;
    return (Cell){is_number ? CELL_NUMBER : CELL_TEXT, buffer_string(spelling), spelling->length};
}

/* SQLite keeps a decimal that no number of its own would hold as text. */
Cell vector_cell(const Vector *vector, size_t row, Buffer *spelling) {
    Value value;
    vector_get(vector, row, &value);
    Cell cell = value_cell(&value, spelling);
    if (value.kind == VALUE_TEXT && vector->type.kind == TYPE_DECIMAL &&
        is_decimal_numeral(cell.text, cell.length))
        cell.kind = CELL_NUMBER;
    return cell;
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
