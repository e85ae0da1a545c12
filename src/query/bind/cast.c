/* CAST and CONVERT. */
#include <string.h>

#include "src/query/bind/translator.h"

typedef struct {
    const char *name;
    TypeKind kind;
    int digits, bits; /* of an integer */
} CastTarget;

#define INTEGERS(type_name, its_digits, its_bits)                                                  \
    { (type_name), TYPE_INTEGER, (its_digits), (its_bits) }
#define OTHER(type_name, its_kind)                                                                 \
    { (type_name), (its_kind), 0, 0 }

static const CastTarget TARGETS[] = {
    INTEGERS("BIT", 1, 8),
    INTEGERS("BOOLEAN", 1, 8),
    INTEGERS("TINYINT", 3, 8),
    INTEGERS("SMALLINT", 4, 16),
    INTEGERS("INTEGER", 9, 32),
    INTEGERS("INT", 9, 32),
    INTEGERS("BIGINT", INTEGER_DIGITS, 64),
    OTHER("DECIMAL", TYPE_DECIMAL),
    OTHER("DEC", TYPE_DECIMAL),
    OTHER("NUMERIC", TYPE_DECIMAL),
    OTHER("DOUBLE", TYPE_DOUBLE),
    OTHER("FLOAT", TYPE_DOUBLE),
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
    OTHER("BINARY", TYPE_BLOB),
    OTHER("VARBINARY", TYPE_BLOB),
    OTHER("LONGVARBINARY", TYPE_BLOB),
    OTHER("BLOB", TYPE_BLOB),
};

/* Tools cast with no precision only to get a decimal, and mean to lose nothing by it. */
static Typed cast_to_decimal(Translator *t, const Expr *expr, Typed value) {
    if (expr->precision < 0 && is_exact(value.type))
        return coerce(t, value, decimal_type(whole_digits(value.type), value.type.scale));
    if (expr->precision < 0)
        return value.type.kind == TYPE_TEXT && !value.is_null
                   ? as_number(t, value, expr->source)
                   : coerce(t, value, decimal_type(MAX_FIELD_DIGITS, OPEN_SCALE));
    int scale = expr->scale < 0 ? 0 : expr->scale;
    if (expr->precision < 1 || expr->precision > MAX_FIELD_DIGITS || scale > expr->precision)
        return refuse(t, "42000", expr->source,
                      "a DECIMAL has 1 to %d digits, and no more places than digits",
                      MAX_FIELD_DIGITS);
    return coerce(t, value, (SqlType){TYPE_DECIMAL, expr->precision, scale});
}

static Typed cast_to_integer(Translator *t, const CastTarget *target, Typed value) {
    SqlType type = {TYPE_INTEGER, target->digits, 0};
    bool fits = value.type.kind == TYPE_INTEGER &&
                (target->bits == 64 || value.type.precision < target->digits);
    if (value.parameter)
        value = coerce(t, value, type);
    return typed(fits ? value.sql : sql_text(t, "odbc_integer(%s, %d)", value.sql, target->bits),
                 type);
}

static Typed cast_to_text(Translator *t, const Expr *expr, Typed value) {
    value = as_text(t, value);
    if (expr->precision < 1)
        return typed(value.sql, value.type);
    const char *sql = expr->precision < value.type.precision
                          ? sql_text(t, "substr(%s, 1, %d)", value.sql, expr->precision)
                          : value.sql;
    return typed(sql, (SqlType){TYPE_TEXT, expr->precision, 0});
}

static Typed cast_to_moment(Translator *t, const Expr *expr, TypeKind kind, Typed value) {
    Moment moment;
    int scale = is_moment(value.type) ? value.type.scale : 6;
    if (value.literal && moment_parse(value.literal, strlen(value.literal), &moment))
        scale = moment.fraction_digits;
    else if (kind == TYPE_TIME && !is_moment(value.type))
        scale = 0;
    if (expr->precision >= 0)
        scale = expr->precision < MAX_FRACTION_DIGITS ? expr->precision : MAX_FRACTION_DIGITS;
    return coerce(t, value, moment_type(moment_kind((SqlType){.kind = kind}), scale));
}

Typed translate_cast(Translator *t, const Expr *expr, Typed value) {
    const CastTarget *target = TARGETS;
    while (target < TARGETS + COUNT_OF(TARGETS) && !same_name(target->name, expr->name))
        target++;
    if (target == TARGETS + COUNT_OF(TARGETS))
        return refuse(t, "42000", expr->source,
                      "there is no type %.40s; use one such as DECIMAL, VARCHAR or DATE",
                      expr->name);
    SqlType type = {target->kind, 0, 0};
    bool from_bytes =
        value.type.kind == TYPE_BLOB && type.kind != TYPE_BLOB && type.kind != TYPE_TEXT;
    if (from_bytes || (is_moment(type) && is_number(value.type)) ||
        (is_number(type) && is_moment(value.type)))
        return refuse(
            t, "22018", expr->source,
            "this value cannot be cast to %s; for a date stored as a number use xfd_decode()",
            target->name);
    switch (target->kind) {
    case TYPE_INTEGER:
        return cast_to_integer(t, target, value);
    case TYPE_DECIMAL:
        return cast_to_decimal(t, expr, value);
    case TYPE_TEXT:
        return cast_to_text(t, expr, value);
    case TYPE_DOUBLE:
        return coerce(t, value, DOUBLE_TYPE);
    case TYPE_BLOB:
        return coerce(t, value, (SqlType){TYPE_BLOB, UNKNOWN_TEXT_SIZE * 2, 0});
    default:
        return cast_to_moment(t, expr, target->kind, value);
    }
}
