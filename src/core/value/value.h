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

/* A VALUE_SCALED or a VALUE_WIDE, as a Decimal. */
Decimal value_decimal(const Value *value);

static inline void value_set_invalid(Value *value, const char *reason) {
    value->kind = VALUE_INVALID;
    value->reason = reason;
}
