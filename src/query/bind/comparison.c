/* Comparisons. Wherever it can be, the column is left alone and the other side is brought to its
 * form, so that the table can still apply the filter itself. */
#include "src/query/bind/translator.h"

static const Typed *find(const Typed *values, size_t count, bool (*wanted)(SqlType)) {
    for (size_t i = 0; i < count; i++)
        if (!is_loose(values[i]) && wanted(values[i].type))
            return &values[i];
    return NULL;
}

static bool is_double(SqlType type) {
    return type.kind == TYPE_DOUBLE;
}

static bool is_any(SqlType type) {
    (void)type;
    return true;
}

/* Blank text is no number and no date, but no fault either. */
static const char *unless_blank(Translator *t, Typed value) {
    return value.type.kind == TYPE_TEXT && !value.literal && !value.parameter
               ? sql_text(t, "nullif(%s, '')", value.sql)
               : value.sql;
}

static void compare_as_moments(Translator *t, Typed *values, size_t count, SqlType first,
                               const char *at) {
    /* Only a value that every other is compared with can set the form. */
    const Typed *anchor =
        count == 2 && !values[0].is_column && is_moment(values[1].type) ? &values[1] : values;
    SqlType form = is_moment(anchor->type) ? anchor->type : moment_type(moment_kind(first), 0);
    for (Typed *value = values; value < values + count; value++) {
        SqlType type = value->type;
        if (is_number(type) || type.kind == TYPE_BLOB ||
            (is_moment(type) && (type.kind == TYPE_TIME) != (form.kind == TYPE_TIME)))
            refuse(t, "22018", at,
                   "a date or a time is compared with another kind of value; write a literal such "
                   "as {d '2024-02-29'}, or CAST one side");
        if (!value->is_null && (type.kind != form.kind || type.scale != form.scale))
            value->sql = sql_text(t, "odbc_comparable(%s, %d, %d)", unless_blank(t, *value),
                                  (int)moment_kind(form), form.scale);
    }
}

static void compare_as_numbers(Translator *t, Typed *values, size_t count) {
    bool has_double = find(values, count, is_double) != NULL;
    bool needs_keys = !has_double && find(values, count, is_wide);
    for (Typed *value = values; value < values + count; value++) {
        bool is_native = is_number(value->type) && !is_wide(value->type);
        if (value->is_null || (needs_keys ? is_wide(value->type) : is_native))
            continue;
        const char *function = needs_keys ? "key" : (has_double ? "double" : "number");
        value->sql = sql_text(t, "odbc_%s(%s)", function, unless_blank(t, *value));
    }
}

void make_comparable(Translator *t, Typed *values, size_t count, const char *at) {
    const Typed *moment = find(values, count, is_moment);
    const Typed *number = find(values, count, is_number);
    const Typed *firm = moment ? moment : (number ? number : find(values, count, is_any));
    SqlType type = firm ? firm->type : TEXT_TYPE;
    for (size_t i = 0; i < count; i++) {
        if (values[i].parameter)
            t->parameters[values[i].parameter - 1] = type;
        if (values[i].parameter && firm && type.kind == TYPE_TEXT)
            values[i] = coerce(t, values[i], type);
    }
    if (moment)
        compare_as_moments(t, values, count, type, at);
    else if (number)
        compare_as_numbers(t, values, count);
}
