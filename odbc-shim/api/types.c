#include "odbc-shim/api/types.h"

#include "src/core/base/common.h"

enum {
    INT16_DIGITS = 4, /* the most digits with which every value fits */
    INT32_DIGITS = 9,
    DOUBLE_DISPLAY_SIZE = 24,
    TIME_SIZE = 8,
    TIMESTAMP_SIZE = 19,
    LONGEST_STRING = 8000, /* a longer column has a LONG type */
    /* What one stored character can take in UTF-8. Clients size their buffers by the display size
     * and read UTF-8 into them, so it must count bytes. */
    BYTES_PER_CHARACTER = 3,
};

static const OdbcType TYPES[] = {
    {"BIGINT", SQL_BIGINT, SQL_C_SBIGINT, TYPE_INTEGER, .size = 19, .octets = 8},
    {"VARBINARY", SQL_VARBINARY, SQL_C_BINARY, TYPE_BLOB, .size = LONGEST_STRING, .prefix = "x'",
     .suffix = "'", .parameters = "max length"},
    {"DECIMAL", SQL_DECIMAL, SQL_C_CHAR, TYPE_DECIMAL, .size = MAX_FIELD_DIGITS,
     .max_scale = MAX_FIELD_DIGITS, .parameters = "precision,scale"},
    {"INTEGER", SQL_INTEGER, SQL_C_SLONG, TYPE_INTEGER, .size = 10, .octets = 4},
    {"SMALLINT", SQL_SMALLINT, SQL_C_SSHORT, TYPE_INTEGER, .size = 5, .octets = 2},
    {"DOUBLE", SQL_DOUBLE, SQL_C_DOUBLE, TYPE_DOUBLE, .size = DOUBLE_EXACT_DIGITS, .octets = 8},
    {"VARCHAR", SQL_VARCHAR, SQL_C_CHAR, TYPE_TEXT, .size = LONGEST_STRING, .prefix = "'",
     .suffix = "'", .parameters = "max length"},
    {"LONGVARBINARY", SQL_LONGVARBINARY, SQL_C_BINARY, TYPE_BLOB, .size = INT32_MAX, .prefix = "x'",
     .suffix = "'", .parameters = "max length"},
    {"LONGVARCHAR", SQL_LONGVARCHAR, SQL_C_CHAR, TYPE_TEXT, .size = INT32_MAX, .prefix = "'",
     .suffix = "'", .parameters = "max length"},
    {"DATE", SQL_TYPE_DATE, SQL_C_TYPE_DATE, TYPE_DATE, .size = 10, .octets = sizeof(DATE_STRUCT),
     .prefix = "{d '", .suffix = "'}"},
    {"TIME", SQL_TYPE_TIME, SQL_C_TYPE_TIME, TYPE_TIME, .size = TIME_SIZE + 1 + MAX_FRACTION_DIGITS,
     .octets = sizeof(TIME_STRUCT), .max_scale = MAX_FRACTION_DIGITS, .prefix = "{t '",
     .suffix = "'}"},
    {"TIMESTAMP", SQL_TYPE_TIMESTAMP, SQL_C_TYPE_TIMESTAMP, TYPE_TIMESTAMP,
     .size = TIMESTAMP_SIZE + 1 + MAX_FRACTION_DIGITS, .octets = sizeof(TIMESTAMP_STRUCT),
     .max_scale = MAX_FRACTION_DIGITS, .prefix = "{ts '", .suffix = "'}"},
    /* No column has these, but clients look for them and cast to them. */
    {"CHAR", SQL_CHAR, SQL_C_CHAR, TYPE_TEXT, .size = LONGEST_STRING, .prefix = "'", .suffix = "'",
     .parameters = "length"},
    {"WCHAR", SQL_WCHAR, SQL_C_WCHAR, TYPE_TEXT, .size = LONGEST_STRING / 2, .prefix = "'",
     .suffix = "'", .parameters = "length"},
    {"WVARCHAR", SQL_WVARCHAR, SQL_C_WCHAR, TYPE_TEXT, .size = LONGEST_STRING / 2, .prefix = "'",
     .suffix = "'", .parameters = "max length"},
    {"NUMERIC", SQL_NUMERIC, SQL_C_CHAR, TYPE_DECIMAL, .size = MAX_FIELD_DIGITS,
     .max_scale = MAX_FIELD_DIGITS, .parameters = "precision,scale"},
};

const OdbcType *odbc_type(size_t index) {
    return index < COUNT_OF(TYPES) ? &TYPES[index] : NULL;
}

static SQLSMALLINT integer_code(int digits) {
    if (digits <= 0 || digits > INT32_DIGITS)
        return SQL_BIGINT;
    return digits > INT16_DIGITS ? SQL_INTEGER : SQL_SMALLINT;
}

static bool suits(const OdbcType *odbc, SqlType type) {
    if (odbc->kind != type.kind)
        return false;
    if (type.kind == TYPE_TEXT || type.kind == TYPE_BLOB)
        return type.precision <= odbc->size;
    return type.kind != TYPE_INTEGER || odbc->code == integer_code(type.precision);
}

static const OdbcType *type_of(SqlType type) {
    const OdbcType *found = TYPES;
    while (!suits(found, type))
        found++;
    return found;
}

static int saturated_product(int size, int factor) {
    return size > INT32_MAX / factor ? INT32_MAX : size * factor;
}

ColumnShape column_shape(SqlType type) {
    const OdbcType *odbc = type_of(type);
    ColumnShape shape = {odbc, odbc->size, odbc->max_scale ? type.scale : 0, odbc->octets, 0};
    if (odbc->parameters && type.precision > 0)
        shape.size = type.precision;
    switch (type.kind) {
    case TYPE_TEXT:
        shape.octets = shape.display_size = saturated_product(shape.size, BYTES_PER_CHARACTER);
        break;
    case TYPE_BLOB:
        shape.octets = shape.size;
        shape.display_size = saturated_product(shape.size, 2);
        break;
    case TYPE_INTEGER:
        shape.display_size = shape.size + 1;
        break;
    case TYPE_DECIMAL: /* a sign, a point, and a zero before it if there is no other digit */
        shape.octets = shape.display_size = shape.size + 2 + (shape.size == type.scale);
        break;
    case TYPE_DOUBLE:
        shape.display_size = DOUBLE_DISPLAY_SIZE;
        break;
    case TYPE_TIME:
    case TYPE_TIMESTAMP:
        shape.size = type.kind == TYPE_TIME ? TIME_SIZE : TIMESTAMP_SIZE;
        shape.display_size = shape.size += type.scale ? 1 + type.scale : 0;
        break;
    default: /* a date */
        shape.display_size = shape.size;
        break;
    }
    return shape;
}

bool type_is_number(const OdbcType *type) {
    return type->kind == TYPE_INTEGER || type->kind == TYPE_DECIMAL || type->kind == TYPE_DOUBLE;
}

bool type_has_digits(const OdbcType *type) {
    return type->kind == TYPE_INTEGER || type->max_scale > 0;
}

SQLSMALLINT type_subcode(SQLLEN code) {
    if (code >= SQL_DATE && code <= SQL_TIMESTAMP)
        return (SQLSMALLINT)(code - SQL_DATE + SQL_CODE_DATE);
    if (code >= SQL_TYPE_DATE && code <= SQL_TYPE_TIMESTAMP)
        return (SQLSMALLINT)(code - SQL_TYPE_DATE + SQL_CODE_DATE);
    return 0;
}

SQLSMALLINT type_verbose(SQLLEN code) {
    return (SQLSMALLINT)(type_subcode(code) ? SQL_DATETIME : code);
}

SQLSMALLINT type_code_for(SQLLEN code, SQLLEN version) {
    int subcode = type_subcode(code);
    int date = version == SQL_OV_ODBC2 ? SQL_DATE : SQL_TYPE_DATE;
    return (SQLSMALLINT)(subcode ? date + subcode - SQL_CODE_DATE : code);
}
