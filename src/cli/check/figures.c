/* The spellings that the text and the JSON of `check` share. */
#include "src/cli/check/check.h"

static Cell extreme_cell(const Vector *extreme, Buffer *spelling) {
    Value value = {.kind = VALUE_NULL};
    if (extreme->count > 0)
        vector_get(extreme, 0, &value);
    return value_cell(&value, spelling);
}

bool figures_of(const Statistics *statistics, Figures *figures, Error *error) {
    Value total = {.kind = VALUE_NULL};
    if (column_has_total(statistics->column))
        total = column_total(statistics->column, &statistics->total);
    *figures = (Figures){0};
    figures->least = extreme_cell(&statistics->least, &figures->spellings[0]);
    figures->greatest = extreme_cell(&statistics->greatest, &figures->spellings[1]);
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
