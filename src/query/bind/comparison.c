/* Comparisons. Wherever it can be, the column is left alone and the other side is brought to its
 * type, so that the test can still be pushed down to the table. */
#include "src/query/bind/binder.h"

static const Node *find(const Node *const *values, size_t count, bool (*wanted)(SqlType)) {
    for (size_t i = 0; i < count; i++)
        if (!is_loose(values[i]) && wanted(values[i]->type))
            return values[i];
    return NULL;
}

static bool is_double(SqlType type) {
    return type.kind == TYPE_DOUBLE;
}

static bool is_any(SqlType type) {
    (void)type;
    return true;
}

static const Node *comparand(Binder *b, const Node *value, SqlType type) {
    return new_operation(b, NODE_COMPARAND, type, NULL, value, NULL);
}

static void compare_as_moments(Binder *b, const Node **values, size_t count, SqlType first,
                               const char *at) {
    /* Only a value that every other is compared with can set the form. */
    const Node *anchor =
        values[count == 2 && values[0]->kind != NODE_COLUMN && type_is_moment(values[1]->type)];
    SqlType form = type_is_moment(anchor->type) ? anchor->type : moment_type(moment_kind(first), 0);
    for (size_t i = 0; i < count; i++) {
        SqlType type = values[i]->type;
        if (is_number(type) || type.kind == TYPE_BLOB ||
            (type_is_moment(type) && (type.kind == TYPE_TIME) != (form.kind == TYPE_TIME)))
            refuse(b, "22018", at,
                   "a date or a time is compared with another kind of value; write a literal such "
                   "as {d '2024-02-29'}, or CAST one side");
        if (!values[i]->is_null && (type.kind != form.kind || type.scale != form.scale))
            values[i] = comparand(b, values[i], form);
    }
}

static void compare_as_numbers(Binder *b, const Node **values, size_t count, SqlType first) {
    const Node *wide = find(values, count, is_wide);
    SqlType form = find(values, count, is_double) ? DOUBLE_TYPE : (wide ? wide->type : first);
    for (size_t i = 0; i < count; i++) {
        SqlType type = values[i]->type;
        if (!values[i]->is_null && (!is_number(type) || is_wide(type) != is_wide(form)))
            values[i] = comparand(b, values[i], form);
    }
}

void make_comparable(Binder *b, const Node **values, size_t count, const char *at) {
    const Node *moment = find(values, count, type_is_moment);
    const Node *number = find(values, count, is_number);
    const Node *firm = moment ? moment : (number ? number : find(values, count, is_any));
    SqlType type = firm ? firm->type : TEXT_TYPE;
    for (size_t i = 0; i < count; i++) {
        if (values[i]->kind != NODE_PARAMETER)
            continue;
        b->markers[values[i]->parameter - 1].wanted = type;
        b->markers[values[i]->parameter - 1].is_compared = firm != NULL;
        if (firm && type.kind == TYPE_TEXT)
            values[i] = coerce(b, values[i], type);
    }
    if (moment)
        compare_as_moments(b, values, count, type, at);
    else if (number)
        compare_as_numbers(b, values, count, type);
}

const Node *bind_comparison(Binder *b, const char *sign, const Node *left, const Node *right,
                            const char *at) {
    const Node *pair[] = {left, right};
    make_comparable(b, pair, 2, at);
    return new_node(b, NODE_COMPARE, TRUTH_TYPE, sign, pair, 2);
}
