/* A decoded value, and the SQL type of a column of them. Neither knows of SQLite or ODBC. */
#pragma once

#include "src/core/date/moment.h"
#include "src/core/value/decimal.h"

typedef enum {
    TYPE_TEXT,
    TYPE_INTEGER, /* whole numbers of up to 18 digits */
    TYPE_DECIMAL, /* every other exact number */
    TYPE_DOUBLE,
    TYPE_DATE,
    TYPE_TIME,
    TYPE_TIMESTAMP,
    TYPE_BLOB,
    TYPE_INTERVAL, /* only within standard SQL, which describes a result of it as text */
} TypeKind;

typedef struct {
    TypeKind kind;
    int precision; /* digits of a number; the most characters of text or bytes of a BLOB */
    int scale;     /* decimal places of a number or of a second; never negative */
} SqlType;

enum { INTEGER_DIGITS = 18 };

/* Whether a column of decimals is narrow enough to be kept as doubles, which print back exactly. */
static inline bool type_fits_double(SqlType type) {
    return type.kind == TYPE_DECIMAL && type.precision <= DOUBLE_EXACT_DIGITS;
}

static inline bool same_type(SqlType a, SqlType b) {
    return a.kind == b.kind && a.precision == b.precision && a.scale == b.scale;
}

static inline bool type_is_moment(SqlType type) {
    return type.kind == TYPE_DATE || type.kind == TYPE_TIME || type.kind == TYPE_TIMESTAMP;
}

typedef enum {
    VALUE_NULL,    /* nothing is stored, and that is no fault */
    VALUE_INVALID, /* the bytes are not a value of this field */
    VALUE_SCALED,  /* an exact number that fits 64 bits; every value of a TYPE_INTEGER is one */
    VALUE_WIDE,    /* an exact number that may not */
    VALUE_DOUBLE,
    VALUE_TEXT,
    VALUE_BYTES,
    VALUE_MOMENT,
} ValueKind;

/* Text and bytes are borrowed, from the record or from the scratch space given to the decoder. An
 * exact number always has the scale of its column's type. */
typedef struct {
    ValueKind kind;
    union {
        const char *reason; /* a static phrase, such as "the sign is not valid" */
        struct {
            int64_t units; /* the value times 10^scale */
            int scale;
        } scaled;
        Decimal wide;
        double real;
        struct {
            const char *bytes; /* valid UTF-8 for VALUE_TEXT; not ended by a NUL */
            size_t length;
        } text;
        Moment moment;
    };
} Value;

static inline Value scaled_value(int64_t units, int scale) {
    return (Value){.kind = VALUE_SCALED, .scaled = {units, scale}};
}

static inline Value text_value(const char *bytes, size_t length) {
    return (Value){.kind = VALUE_TEXT, .text = {bytes, length}};
}

static inline bool value_is_exact(const Value *value) {
    return value->kind == VALUE_SCALED || value->kind == VALUE_WIDE;
}

static inline bool value_is_string(const Value *value) {
    return value->kind == VALUE_TEXT || value->kind == VALUE_BYTES;
}

/* An exact number as a Decimal, and back: as a VALUE_SCALED if it fits one. */
Decimal value_decimal(const Value *value);
Value value_of_decimal(const Decimal *decimal);

int value_compare_slowly(const Value *a, const Value *b);

/* Less than 0, 0 or more than 0. Both are exact numbers, doubles, strings or moments. Strings go
 * byte by byte, which for text is by code point. */
static inline int value_compare(const Value *a, const Value *b) {
    if (a->kind == VALUE_SCALED && b->kind == VALUE_SCALED && a->scaled.scale == b->scaled.scale)
        return (a->scaled.units > b->scaled.units) - (a->scaled.units < b->scaled.units);
    return value_compare_slowly(a, b);
}

static inline void value_set_invalid(Value *value, const char *reason) {
    value->kind = VALUE_INVALID;
    value->reason = reason;
}
