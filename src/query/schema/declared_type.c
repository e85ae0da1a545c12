/* Types from the declarations of tables that `load` did not make. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "src/query/schema/schema.h"

/* The first that matches counts. Much as in SQLite, a part of the name is enough. */
static const struct {
    const char *pattern;
    TypeKind kind;
} DECLARATIONS[] = {
    {"%INTERVAL%", TYPE_TEXT},      {"%POINT%", TYPE_TEXT},         {"%INT%", TYPE_INTEGER},
    {"BOOL%", TYPE_INTEGER},        {"DEC%", TYPE_DECIMAL},         {"NUM%", TYPE_DECIMAL},
    {"%REAL%", TYPE_DOUBLE},        {"%FLOA%", TYPE_DOUBLE},        {"%DOUB%", TYPE_DOUBLE},
    {"TIMESTAMP%", TYPE_TIMESTAMP}, {"%DATETIME%", TYPE_TIMESTAMP}, {"DATE", TYPE_DATE},
    {"TIME%", TYPE_TIME},           {"%BLOB%", TYPE_BLOB},          {"%BINARY%", TYPE_BLOB},
};

static TypeKind declared_kind(const char *declared) {
    for (size_t i = 0; i < COUNT_OF(DECLARATIONS); i++)
        if (sqlite3_strlike(DECLARATIONS[i].pattern, declared, 0) == 0)
            return DECLARATIONS[i].kind;
    return TYPE_TEXT;
}

/* The number after the first `opener`, or `otherwise` unless there is one from 0 to `most`. */
static int argument(const char *declared, char opener, int most, int otherwise) {
    const char *digits = strchr(declared, opener);
    if (!digits)
        return otherwise;
    size_t length = strcspn(++digits, ",)");
    trim_span(&digits, &length);
    int64_t number;
    return parse_integer(digits, length, &number) && number >= 0 && number <= most ? (int)number
                                                                                   : otherwise;
}

/* Without a precision the column may hold any number at all. */
static SqlType declared_decimal(const char *declared) {
    int precision = argument(declared, '(', MAX_FIELD_DIGITS, 0);
    return precision ? (SqlType){TYPE_DECIMAL, precision, argument(declared, ',', precision, 0)}
                     : (SqlType){TYPE_DOUBLE, 0, 0};
}

SqlType schema_declared_type(const char *declared) {
    if (!declared)
        declared = "";
    TypeKind kind = declared_kind(declared);
    switch (kind) {
    case TYPE_TEXT:
    case TYPE_BLOB: {
        int size = argument(declared, '(', MAX_RECORD_SIZE, 0);
        return (SqlType){kind, size ? size : UNKNOWN_TEXT_SIZE, 0};
    }
    case TYPE_DECIMAL:
        return declared_decimal(declared);
    case TYPE_TIME:
    case TYPE_TIMESTAMP:
        return (SqlType){kind, 0, argument(declared, '(', MAX_FRACTION_DIGITS, 0)};
    default:
        return (SqlType){kind, kind == TYPE_INTEGER ? INTEGER_DIGITS : 0, 0};
    }
}
