/* The spellings that the text and the JSON of `check` share. */
#include <float.h>
#include <math.h>

#include "src/cli/check.h"

static Cell value_cell(const Value *value, Buffer *spelling) {
    char text[DECIMAL_TEXT_SIZE];
    CellKind kind = CELL_TEXT;
    if (value->kind == VALUE_SCALED || value->kind == VALUE_WIDE) {
        Decimal decimal = value_decimal(value);
        buffer_add(spelling, text, decimal_text(&decimal, text));
        kind = CELL_NUMBER;
    } else if (value->kind == VALUE_DOUBLE) {
        buffer_printf(spelling, "%.*g", DBL_DIG, value->real);
        kind = __builtin_isfinite(value->real) ? CELL_NUMBER : CELL_TEXT;
    } else if (value->kind == VALUE_MOMENT) {
        buffer_add(spelling, text, moment_text(&value->moment, text));
    } else if (value->kind == VALUE_BYTES) {
        buffer_add_hex(spelling, (const uint8_t *)value->text.bytes, value->text.length);
    } else if (value->kind == VALUE_TEXT) {
        return (Cell){CELL_TEXT, value->text.bytes, value->text.length};
    } else {
        return cell_of_string(NULL);
    }
    return (Cell){kind, buffer_string(spelling), spelling->length};
}

bool figures_of(const CheckedColumn *checked, Figures *figures, Error *error) {
    const Statistics *statistics = &checked->statistics;
    Value total = {.kind = VALUE_NULL};
    if (column_has_total(checked->column))
        total = (Value){.kind = VALUE_WIDE,
                        .wide = statistics_total(statistics, checked->column->type)};
    *figures = (Figures){0};
    figures->least = value_cell(&statistics->detail->least.value, &figures->spellings[0]);
    figures->greatest = value_cell(&statistics->detail->greatest.value, &figures->spellings[1]);
    figures->total = value_cell(&total, &figures->spellings[2]);
    for (size_t i = 0; i < COUNT_OF(figures->spellings); i++)
        if (!buffer_ok(&figures->spellings[i], error))
            return false;
    return true;
}

void figures_free(Figures *figures) {
    for (size_t i = 0; i < COUNT_OF(figures->spellings); i++)
        buffer_free(&figures->spellings[i]);
}

void example_add_hex(Buffer *out, const Example *example) {
    buffer_add_hex(out, example->raw, min_size(example->length, EXAMPLE_BYTES));
}
