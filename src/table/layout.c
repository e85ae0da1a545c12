#include "src/table/layout.h"

#include <stdlib.h>

void layout_bind(Layout *layout, const CodePage *code_page) {
    for (size_t t = 0; t < layout->tables.count; t++) {
        const Table *table = layout->tables.items[t];
        for (size_t c = 0; c < table->columns.count; c++) {
            Column *column = table->columns.items[c];
            field_bind(&column->field, code_page);
        }
    }
}

static bool column_reads_like(const Column *a, const Column *b) {
    return a->offset == b->offset && a->field.storage == b->field.storage &&
           a->field.size == b->field.size &&
           (a->field.size == 1 || a->field.little_endian == b->field.little_endian);
}

static bool table_reads_like(const Table *a, const Table *b) {
    if (a->columns.count != b->columns.count)
        return false;
    for (size_t c = 0; c < a->columns.count; c++)
        if (!column_reads_like(table_column(a, c), table_column(b, c)))
            return false;
    return true;
}

bool layout_reads_like(const Layout *a, const Layout *b) {
    if (a->record_size != b->record_size || a->tables.count != b->tables.count)
        return false;
    for (size_t t = 0; t < a->tables.count; t++)
        if (!table_reads_like(a->tables.items[t], b->tables.items[t]))
            return false;
    return true;
}

void layout_free(Layout *layout) {
    if (layout)
        arena_free(&layout->arena);
    free(layout);
}
