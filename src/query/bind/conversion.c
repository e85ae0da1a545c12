/* The implicit conversions between types. */
#include <string.h>

#include "src/query/bind/intervals.h"

bool is_loose(const Node *value) {
    return value->is_null || value->kind == NODE_PARAMETER;
}

const char *literal_text(const Node *value) {
    return value->kind == NODE_STRING || value->kind == NODE_NUMBER ? value->text : NULL;
}

const Node *coerce(Binder *b, const Node *value, SqlType type) {
    if (value->kind == NODE_PARAMETER)
        b->markers[value->parameter - 1].wanted = type;
    return new_operation(b, NODE_CONVERT, type, NULL, value, NULL);
}

const Node *as_text(Binder *b, const Node *value) {
    if (value->type.kind == TYPE_TEXT && value->kind != NODE_PARAMETER)
        return value;
    return coerce(b, value, (SqlType){TYPE_TEXT, text_size(value->type), 0});
}

const Node *as_stored(Binder *b, const Node *value) {
    return is_wide(value->type) || is_interval(value->type) ? as_text(b, value) : value;
}

static bool is_numeral(const Node *value, Decimal *number) {
    return value->kind == NODE_STRING && decimal_parse(value->text, strlen(value->text), number);
}

const Node *as_number(Binder *b, const Node *value, const char *at) {
    if (value->is_null) {
        Node *null = new_operation(b, NODE_CONVERT, TRUTH_TYPE, NULL, value, NULL);
        null->is_null = true;
        return null;
    }
    if (is_number(value->type))
        return value;
    if (is_interval(value->type)) /* SUM and its like undo this; otherwise the writer refuses it */
        return coerce(b, value, DOUBLE_TYPE);
    if (value->type.kind != TYPE_TEXT)
        return refuse(b, "22018", at, "expected a number but found a date, a time or bytes");
    Decimal written;
    return coerce(b, value,
                  is_numeral(value, &written) ? decimal_type(MAX_FIELD_DIGITS, written.scale)
                                              : OPEN_DECIMAL_TYPE);
}

/* Beside a date, the string '2024-02-29' is one too. */
static SqlType type_beside_moment(const Node *value) {
    Moment moment;
    if (value->kind == NODE_STRING && moment_parse(value->text, strlen(value->text), &moment))
        return moment_type(moment.kind, moment.fraction_digits);
    return value->type;
}

/* And beside a number, '0' is one. */
static SqlType type_beside_number(const Node *value) {
    Decimal number;
    if (is_numeral(value, &number))
        return decimal_type((int)strcspn(value->text, "."), number.scale);
    return value->type;
}

const Node *as_moment(Binder *b, const Node *value, const char *at) {
    if (type_is_moment(value->type))
        return value;
    if (is_interval(value->type))
        return refuse(b, "22018", at, "expected a date or a time but found an interval");
    if (value->type.kind != TYPE_TEXT)
        return refuse(
            b, "22018", at,
            "expected a date or a time but found a number or bytes; decode it with xfd_decode()");
    SqlType type = unite(type_beside_moment(value), DATE_TYPE);
    return coerce(b, value, type_is_moment(type) ? type : moment_type(MOMENT_TIMESTAMP, 6));
}

SqlType common_type(const Node *const *values, size_t count) {
    bool has_moment = false;
    bool has_number = false;
    bool has_interval = false;
    bool has_marker = false;
    for (size_t i = 0; i < count; i++) {
        has_moment |= type_is_moment(values[i]->type);
        has_number |= is_number(values[i]->type);
        has_interval |= is_interval(values[i]->type);
        has_marker |= values[i]->kind == NODE_PARAMETER;
    }
    SqlType common = TEXT_TYPE;
    bool is_first = true;
    for (size_t i = 0; i < count; i++) {
        if (is_loose(values[i]))
            continue;
        SqlType type = has_moment ? type_beside_moment(values[i])
                                  : (has_number ? type_beside_number(values[i]) : values[i]->type);
        if (has_interval)
            (void)spells_interval(values[i], &type);
        common = is_first ? type : unite(common, type);
        is_first = false;
    }
    /* A marker's value may be larger than any of the others, or have more places. */
    if (has_marker && is_exact(common))
        return unite(common, OPEN_DECIMAL_TYPE);
    if (has_marker && is_interval(common))
        return unite(common, OPEN_INTERVAL_TYPE);
    return has_marker && common.kind == TYPE_TEXT ? unite(common, TEXT_TYPE) : common;
}

SqlType unify(Binder *b, const Node **values, size_t count) {
    SqlType type = common_type(values, count);
    for (size_t i = 0; i < count; i++)
        values[i] = coerce(b, values[i], type);
    return type;
}
