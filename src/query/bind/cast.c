/* CAST and CONVERT. */
#include <string.h>

#include "src/query/bind/intervals.h"

typedef struct {
    const char *name;
    TypeKind kind;
    int digits, bits; /* of an integer */
} CastType;

#define INTEGERS(type_name, its_digits, its_bits)                                                  \
    { (type_name), TYPE_INTEGER, (its_digits), (its_bits) }
#define OTHER(type_name, its_kind)                                                                 \
    { (type_name), (its_kind), 0, 0 }

static const CastType CAST_TYPES[] = {
    INTEGERS("BIT", 1, 8),
    INTEGERS("BOOLEAN", 1, 8),
    INTEGERS("TINYINT", 3, 8),
    INTEGERS("SMALLINT", 4, 16),
    INTEGERS("INTEGER", 9, 32),
    INTEGERS("INT", 9, 32),
    INTEGERS("INT2", 4, 16),
    INTEGERS("INT4", 9, 32),
    INTEGERS("INT8", INTEGER_DIGITS, 64),
    INTEGERS("BIGINT", INTEGER_DIGITS, 64),
    OTHER("DECIMAL", TYPE_DECIMAL),
    OTHER("DEC", TYPE_DECIMAL),
    OTHER("NUMERIC", TYPE_DECIMAL),
    OTHER("DOUBLE", TYPE_DOUBLE),
    OTHER("FLOAT", TYPE_DOUBLE),
    OTHER("FLOAT8", TYPE_DOUBLE),
    OTHER("REAL", TYPE_DOUBLE),
    OTHER("CHAR", TYPE_TEXT),
    OTHER("CHARACTER", TYPE_TEXT),
    OTHER("VARCHAR", TYPE_TEXT),
    OTHER("LONGVARCHAR", TYPE_TEXT),
    OTHER("WCHAR", TYPE_TEXT),
    OTHER("WVARCHAR", TYPE_TEXT),
    OTHER("WLONGVARCHAR", TYPE_TEXT),
    OTHER("NCHAR", TYPE_TEXT),
    OTHER("NVARCHAR", TYPE_TEXT),
    OTHER("TEXT", TYPE_TEXT),
    OTHER("DATE", TYPE_DATE),
    OTHER("TIME", TYPE_TIME),
    OTHER("TIMESTAMP", TYPE_TIMESTAMP),
    OTHER("DATETIME", TYPE_TIMESTAMP),
    OTHER("INTERVAL", TYPE_INTERVAL),
    OTHER("BINARY", TYPE_BLOB),
    OTHER("VARBINARY", TYPE_BLOB),
    OTHER("LONGVARBINARY", TYPE_BLOB),
    OTHER("BLOB", TYPE_BLOB),
};

/* Tools cast with no precision only to get a decimal, and mean to lose nothing by it. */
static const Node *cast_to_decimal(Binder *b, const Expr *expr, const Node *value) {
    if (expr->precision < 0 && is_floating(value->type))
        return value;
    if (expr->precision < 0 && is_exact(value->type))
        return coerce(b, value, decimal_type(whole_digits(value->type), value->type.scale));
    if (expr->precision < 0)
        return value->type.kind == TYPE_TEXT && !value->is_null
                   ? as_number(b, value, expr->source)
                   : coerce(b, value, OPEN_DECIMAL_TYPE);
    int scale = expr->scale < 0 ? 0 : expr->scale;
    if (expr->precision < 1 || expr->precision > MAX_FIELD_DIGITS || scale > expr->precision)
        return refuse(b, "42000", expr->source,
                      "a DECIMAL has 1 to %d digits, and no more places than digits",
                      MAX_FIELD_DIGITS);
    return coerce(b, value, (SqlType){TYPE_DECIMAL, expr->precision, scale});
}

static const Node *cast_to_integer(Binder *b, const CastType *wanted, const Node *value) {
    SqlType type = {TYPE_INTEGER, wanted->digits, 0};
    bool fits = value->type.kind == TYPE_INTEGER &&
                (wanted->bits == 64 || value->type.precision < wanted->digits);
    if (fits)
        return coerce(b, value, type);
    Node *cast =
        new_operation(b, NODE_CAST, type, NULL,
                      value->kind == NODE_PARAMETER ? coerce(b, value, type) : value, NULL);
    cast->bits = wanted->bits;
    return cast;
}

static const Node *cast_to_text(Binder *b, const Expr *expr, const Node *value) {
    value = as_text(b, value);
    SqlType type = expr->precision < 1 ? value->type : (SqlType){TYPE_TEXT, expr->precision, 0};
    return type.precision < value->type.precision
               ? new_operation(b, NODE_CAST, type, NULL, value, NULL)
               : coerce(b, value, type);
}

static const Node *cast_to_moment(Binder *b, const Expr *expr, TypeKind kind, const Node *value) {
    Moment moment;
    int scale = type_is_moment(value->type) ? value->type.scale : 6;
    if (value->kind == NODE_STRING && moment_parse(value->text, strlen(value->text), &moment))
        scale = moment.fraction_digits;
    else if (kind == TYPE_TIME && !type_is_moment(value->type))
        scale = 0;
    if (expr->precision >= 0)
        scale = expr->precision < MAX_FRACTION_DIGITS ? expr->precision : MAX_FRACTION_DIGITS;
    return coerce(b, value, moment_type(moment_kind((SqlType){.kind = kind}), scale));
}

static SqlType bytes_type(SqlType from) {
    enum { BYTES_PER_CHARACTER = 3 };
    size_t size = (size_t)text_size(from) * (from.kind == TYPE_BLOB ? 1 : BYTES_PER_CHARACTER);
    return (SqlType){TYPE_BLOB, larger(UNKNOWN_TEXT_SIZE * 2, (int)min_size(size, INT32_MAX / 4)),
                     0};
}

/* The time of day that it comes to from midnight. */
static const Node *interval_as_time(Binder *b, const Node *interval) {
    return shift_moment(b, coerce(b, string_literal(b, "00:00"), moment_type(MOMENT_TIME, 0)),
                        interval);
}

const Node *bind_cast(Binder *b, const Expr *expr, const Node *value) {
    const CastType *wanted = CAST_TYPES;
    while (wanted < CAST_TYPES + COUNT_OF(CAST_TYPES) && !same_name(wanted->name, expr->name))
        wanted++;
    if (wanted == CAST_TYPES + COUNT_OF(CAST_TYPES))
        return refuse(b, "42000", expr->source,
                      "there is no type %.40s; use one such as DECIMAL, VARCHAR or DATE",
                      expr->name);
    SqlType type = {wanted->kind, 0, 0};
    if (is_interval(value->type) && type.kind == TYPE_TIME)
        value = interval_as_time(b, value);
    if (is_interval(value->type) && (is_number(type) || type_is_moment(type)))
        return refuse(b, "22018", expr->source,
                      "an interval cannot be cast to %s; EXTRACT(EPOCH FROM ...) gives its seconds",
                      wanted->name);
    bool from_bytes =
        value->type.kind == TYPE_BLOB && type.kind != TYPE_BLOB && type.kind != TYPE_TEXT;
    if (from_bytes || (type_is_moment(type) && is_number(value->type)) ||
        (is_number(type) && type_is_moment(value->type)))
        return refuse(
            b, "22018", expr->source,
            "this value cannot be cast to %s; for a date stored as a number use xfd_decode()",
            wanted->name);
    switch (wanted->kind) {
    case TYPE_INTEGER:
        return cast_to_integer(b, wanted, value);
    case TYPE_DECIMAL:
        return cast_to_decimal(b, expr, value);
    case TYPE_TEXT:
        return cast_to_text(b, expr, value);
    case TYPE_DOUBLE:
        return coerce(b, value, DOUBLE_TYPE);
    case TYPE_INTERVAL:
        return as_interval(b, value, expr->source);
    case TYPE_BLOB:
        return coerce(b, value, bytes_type(value->type));
    default:
        return cast_to_moment(b, expr, wanted->kind, value);
    }
}
