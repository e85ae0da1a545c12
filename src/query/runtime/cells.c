#include "src/query/runtime/cells.h"

#include <string.h>

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static bool is_string(const Cell *cell) {
    return cell->type == SQLITE_TEXT || cell->type == SQLITE_BLOB;
}

bool argument_cell(const Call *call, int index, Arena *arena, Cell *cell, Error *error) {
    sqlite3_value *value = call->arguments[index];
    *cell = (Cell){.type = sqlite3_value_type(value)};
    if (cell->type == SQLITE_INTEGER)
        cell->integer = sqlite3_value_int64(value);
    else if (cell->type == SQLITE_FLOAT)
        cell->real = sqlite3_value_double(value);
    if (!is_string(cell))
        return true;
    if (!call_bytes(call, index, &cell->string, error))
        return false;
    if (arena)
        cell->string.bytes = arena_text(arena, cell->string.bytes, cell->string.length, error);
    return cell->string.bytes != NULL;
}

static String compared_part(const Cell *cell) {
    String part = cell->string;
    while (cell->type == SQLITE_TEXT && part.length > 0 && part.bytes[part.length - 1] == ' ')
        part.length--;
    return part;
}

static int compare_strings(const Cell *a, const Cell *b) {
    String left = compared_part(a);
    String right = compared_part(b);
    size_t shared = min_size(left.length, right.length);
    int difference = a->type == SQLITE_TEXT && a->order & ORDER_IGNORES_CASE
                         ? sqlite3_strnicmp(left.bytes, right.bytes, (int)shared)
                         : memcmp(left.bytes, right.bytes, shared);
    return difference ? COMPARE(difference, 0) : COMPARE(left.length, right.length);
}

/* Only a narrow decimal travels in both forms, and a double holds any of those. */
static double as_real(const Cell *cell) {
    return cell->type == SQLITE_FLOAT ? cell->real : (double)cell->integer;
}

static int compare_values(const Cell *a, const Cell *b) {
    if (is_string(a) || is_string(b))
        return a->type == b->type ? compare_strings(a, b) : COMPARE(a->type, b->type);
    if (a->type == SQLITE_INTEGER && b->type == SQLITE_INTEGER)
        return COMPARE(a->integer, b->integer);
    return COMPARE(as_real(a), as_real(b));
}

int cell_compare(const Cell *a, const Cell *b) {
    if (a->type == SQLITE_NULL || b->type == SQLITE_NULL) {
        int nulls = (a->type == SQLITE_NULL) - (b->type == SQLITE_NULL);
        return a->order & ORDER_NULLS_LAST ? nulls : -nulls;
    }
    return a->order & ORDER_DESCENDING ? -compare_values(a, b) : compare_values(a, b);
}

void result_cell(sqlite3_context *context, const Cell *cell) {
    if (cell->type == SQLITE_INTEGER)
        sqlite3_result_int64(context, cell->integer);
    else if (cell->type == SQLITE_FLOAT)
        sqlite3_result_double(context, cell->real);
    else if (cell->type == SQLITE_TEXT)
        sqlite3_result_text64(context, cell->string.bytes, cell->string.length, SQLITE_TRANSIENT,
                              SQLITE_UTF8);
    else if (cell->type == SQLITE_BLOB)
        sqlite3_result_blob64(context, cell->string.bytes, cell->string.length, SQLITE_TRANSIENT);
}

/* The variant is an order, and the result is the argument that comes first in it. */
static bool foremost(const Call *call, Error *error) {
    Cell best = {.type = SQLITE_NULL};
    for (int i = 0; i < call->count; i++) {
        Cell cell;
        if (!argument_cell(call, i, NULL, &cell, error))
            return false;
        cell.order = call->variant | ORDER_NULLS_LAST;
        if (cell_compare(&cell, &best) < 0)
            best = cell;
    }
    result_cell(call->context, &best);
    return true;
}

const Function RUNTIME_EXTREMES[] = {
    {"least", "a*", RETURNS_UNTYPED, FUNCTION_PURE | FUNCTION_SEES_NULL, foremost, 0},
    {"greatest", "a*", RETURNS_UNTYPED, FUNCTION_PURE | FUNCTION_SEES_NULL, foremost,
     ORDER_DESCENDING},
    {0},
};
