/* Comparisons. Wherever it can be, the column is left alone and the other side is brought to its
 * type, so that the test can still be pushed down to the table. */
#include <string.h>

#include "src/query/bind/binder.h"
#include "src/query/bind/intervals.h"
#include "src/query/bind/padding.h"
#include "src/query/runtime/runtime.h"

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

static const Node *collated(Binder *b, const Node *value, const char *collation) {
    return collation ? new_operation(b, NODE_COLLATE, value->type, collation, value, NULL) : value;
}

/* COLLATE RTRIM would be shorter, but the Bloom filter of SQLite 3.40 loses a join's rows by it. */
static const Node *trimmed(Binder *b, const Node *value, const char *collation) {
    if (b->failed || !may_be_padded(value))
        return value;
    if (value->kind != NODE_STRING)
        return collated(
            b, new_call(b, RUNTIME_PREFIX "unpadded", value->type, &value, 1, (CallDetails){0}),
            collation);
    size_t length = strlen(value->text);
    while (length > 0 && value->text[length - 1] == ' ')
        length--;
    return string_literal(b, bound_text(b, "%.*s", (int)length, value->text));
}

const Node *unpadded(Binder *b, const Node *value) {
    return trimmed(b, value, collation_of(value));
}

const Node *as_key(Binder *b, const Node *value) {
    if (b->failed || !may_be_padded(value))
        return value;
    return collation_of(value) ? unpadded(b, value) : collated(b, value, "RTRIM");
}

static List key_terms(Binder *b, const List *terms) {
    List keys = {0};
    for (size_t i = 0; i < terms->count; i++) {
        BoundTerm term = *(const BoundTerm *)terms->items[i];
        term.value = unpadded(b, term.value);
        keep_copy(b, &keys, &term, sizeof term);
    }
    return keys;
}

const BoundWindow *with_keys(Binder *b, const BoundWindow *window) {
    BoundWindow *keyed = window ? allocate(b, 1, sizeof *keyed) : NULL;
    if (!keyed)
        return window;
    *keyed = *window;
    keyed->partition = key_terms(b, &window->partition);
    keyed->order = key_terms(b, &window->order);
    return keyed;
}

static bool is_blob(SqlType type) {
    return type.kind == TYPE_BLOB;
}

/* A test for NULL has no need of it. */
static void compare_as_text(Binder *b, const Node **values, size_t count) {
    if (count == 2 && values[1]->is_null)
        return;
    const char *written = NULL; /* which outranks a column's own */
    for (size_t i = 0; !written && count == 2 && i < count; i++)
        written = values[i]->kind == NODE_COLUMN ? NULL : collation_of(values[i]);
    for (size_t i = 0; i < count; i++)
        values[i] = written ? trimmed(b, values[i], written) : unpadded(b, values[i]);
}

void make_comparable(Binder *b, const Node **values, size_t count, const char *at) {
    if (compare_as_intervals(b, values, count, at))
        return;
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
    else if (!find(values, count, is_blob))
        compare_as_text(b, values, count);
}

const Node *bind_comparison(Binder *b, const char *sign, const Node *left, const Node *right,
                            const char *at) {
    const Node *pair[] = {left, right};
    make_comparable(b, pair, 2, at);
    return new_node(b, NODE_COMPARE, TRUTH_TYPE, sign, pair, 2);
}
