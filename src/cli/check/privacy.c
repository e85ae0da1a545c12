#include "src/cli/check/privacy.h"

#include <string.h>

#include "src/core/base/ascii.h"

static const char MEASURES[] =
    "amount amt bal balance cnt cost count price qty quantity total units";
static const char IDENTIFIERS[] = "code id key nbr no num number phone pin ssn";

static bool has_word(const char *text, const char *words) {
    for (size_t length = 0; *text; text += max_size(length, 1)) {
        for (length = 0; ascii_is_letter(text[length]);)
            length++;
        if (length > 0 && span_is_among(text, length, words))
            return true;
    }
    return false;
}

static bool names_measure(const char *text) {
    return has_word(text, MEASURES) && !has_word(text, IDENTIFIERS);
}

static bool is_in_key(const Table *table, const Column *column) {
    for (size_t i = 0; i < table->keys.count; i++) {
        const List *columns = &((const Key *)table->keys.items[i])->columns;
        for (size_t j = 0; j < columns->count; j++)
            if (columns->items[j] == column)
                return true;
    }
    return false;
}

bool may_show_range(const Table *table, const Column *column) {
    if (field_is_date(&column->field))
        return true;
    if (column->type.kind == TYPE_TEXT || column->type.kind == TYPE_BLOB)
        return false;
    if (column->type.scale > 0)
        return has_word(column->name, MEASURES) || !has_word(column->name, IDENTIFIERS);
    return !is_in_key(table, column) &&
           (column->type.kind == TYPE_DOUBLE ? !has_word(column->name, IDENTIFIERS)
                                             : names_measure(column->name));
}

bool may_show_total(const Table *table, const Statistics *statistics) {
    enum { FEWEST_VALUES = 3 };
    if (statistics->values == 0 || may_show_range(table, statistics->column))
        return true;
    if (statistics->values < FEWEST_VALUES || !column_has_total(statistics->column))
        return false;
    Value least;
    Value greatest;
    Value total = column_total(statistics->column, &statistics->total);
    vector_get(&statistics->least, 0, &least);
    vector_get(&statistics->greatest, 0, &greatest);
    return value_compare(&least, &greatest) != 0 && value_compare(&total, &greatest) != 0;
}

bool may_show_figure(const char *sql, const Value *value) {
    bool is_whole = value_is_exact(value) && value_decimal(value).scale == 0;
    return !value_is_string(value) &&
           (!is_whole || !has_word(sql, "min max") || names_measure(sql));
}

void mask_quoted_number(char *warning) {
    static const char LEAD[] = ", holds ";
    char *at = strstr(warning, LEAD);
    for (at = at ? at + strlen(LEAD) : NULL; at && *at && *at != ' '; at++)
        if (ascii_is_digit(*at))
            *at = '#';
}
