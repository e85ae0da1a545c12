#include "odbc-shim/buffers/parameter.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "odbc-shim/api/types.h"
#include "odbc-shim/buffers/coercion.h"
#include "odbc-shim/buffers/convert.h"
#include "src/core/base/ascii.h"

typedef struct {
    const Parameter *parameter;
    PreparedQuery *query;
    int number;
    Diagnostics *diagnostics;
} Binding;

static const struct {
    SQLSMALLINT sql_type, c_type;
} DEFAULTS[] = {
    {SQL_CHAR, SQL_C_CHAR},
    {SQL_VARCHAR, SQL_C_CHAR},
    {SQL_LONGVARCHAR, SQL_C_CHAR},
    {SQL_WCHAR, SQL_C_WCHAR},
    {SQL_WVARCHAR, SQL_C_WCHAR},
    {SQL_WLONGVARCHAR, SQL_C_WCHAR},
    {SQL_DECIMAL, SQL_C_CHAR},
    {SQL_NUMERIC, SQL_C_CHAR},
    {SQL_BIT, SQL_C_BIT},
    {SQL_TINYINT, SQL_C_STINYINT},
    {SQL_SMALLINT, SQL_C_SSHORT},
    {SQL_INTEGER, SQL_C_SLONG},
    {SQL_BIGINT, SQL_C_SBIGINT},
    {SQL_REAL, SQL_C_FLOAT},
    {SQL_FLOAT, SQL_C_DOUBLE},
    {SQL_DOUBLE, SQL_C_DOUBLE},
    {SQL_BINARY, SQL_C_BINARY},
    {SQL_VARBINARY, SQL_C_BINARY},
    {SQL_LONGVARBINARY, SQL_C_BINARY},
    {SQL_TYPE_DATE, SQL_C_TYPE_DATE},
    {SQL_TYPE_TIME, SQL_C_TYPE_TIME},
    {SQL_TYPE_TIMESTAMP, SQL_C_TYPE_TIMESTAMP},
};

/* 0 if there is none. */
static SQLSMALLINT default_c_type(SQLLEN sql_type) {
    for (size_t i = 0; i < COUNT_OF(DEFAULTS); i++)
        if (DEFAULTS[i].sql_type == type_code_for(sql_type, SQL_OV_ODBC3))
            return DEFAULTS[i].c_type;
    return 0;
}

bool sql_type_is_known(SQLLEN sql_type) {
    return default_c_type(sql_type) != 0;
}

Parameter parameter_described(const Descriptor *apd, const Descriptor *ipd, SQLLEN number,
                              SQLLEN version) {
    const DescriptorRecord *record = &apd->records[number - 1];
    SQLLEN sql_type = type_code_for(ipd->records[number - 1].concise_type, SQL_OV_ODBC3);
    SQLLEN c_type = type_code_for(record->concise_type, SQL_OV_ODBC3);
    if (c_type == SQL_C_DEFAULT)
        c_type = c_type_default_for(default_c_type(sql_type), version);
    return (Parameter){c_type, sql_type, ipd->records[number - 1].scale, .record = record};
}

bool parameter_measure(const Parameter *parameter, const void *data, SQLLEN length, size_t *size,
                       Diagnostics *diagnostics) {
    bool utf16 = parameter->c_type == SQL_C_WCHAR;
    *size = c_type_size(parameter->c_type);
    if (!data && (*size || length))
        return REFUSE(diagnostics, "HY009", "a parameter that is not NULL has no buffer");
    if (*size)
        return true;
    if (length < 0 && length != SQL_NTS)
        return REFUSE(diagnostics, "HY090", "the length of a parameter is negative");
    *size = length == SQL_NTS
                ? input_length((Input){data, SQL_NTS, utf16}) * (utf16 ? sizeof(SQLWCHAR) : 1)
                : (size_t)length;
    return true;
}

static bool refuse(const Binding *b, const char *state, const char *fault) {
    return REFUSE(b->diagnostics, state, "parameter %d %s", b->number, fault);
}

static bool bind_value(const Binding *b, Value value) {
    Coercion coercion = {b->parameter->c_type, b->parameter->sql_type, b->parameter->scale,
                         .value = value};
    Error error;
    if (!coerce_parameter(&coercion, &error))
        return refuse(b, error_state(&error, "HY000"), error.message);
    return query_bind(b->query, (size_t)b->number, &coercion.value, &error) ||
           RELAY(b->diagnostics, "HY000", &error);
}

static bool bind_bytes(const Binding *b, const void *bytes, size_t size) {
    return bind_value(b, (Value){.kind = VALUE_BYTES, .text = {bytes, size}});
}

/* ---- Numbers ---- */

static bool bind_decimal(const Binding *b, const Decimal *decimal) {
    return bind_value(b, (Value){.kind = VALUE_WIDE, .wide = *decimal});
}

static bool bind_integer(const Binding *b, bool is_signed) {
    size_t size = b->parameter->size;
    uint64_t bits = integer_load(b->parameter->data, size);
    uint64_t sign = (uint64_t)1 << (CHAR_BIT * size - 1);
    if (is_signed || bits <= INT64_MAX)
        return bind_value(b, scaled_value((int64_t)(is_signed ? (bits ^ sign) - sign : bits), 0));
    Decimal decimal = decimal_from_unsigned(bits);
    return bind_decimal(b, &decimal);
}

static bool bind_real(const Binding *b) {
    double real;
    if (b->parameter->c_type == SQL_C_FLOAT) {
        float single;
        memcpy(&single, b->parameter->data, sizeof single);
        real = single;
    } else {
        memcpy(&real, b->parameter->data, sizeof real);
    }
    /* SQLite would make it NULL. */
    return __builtin_isnan(real) ? refuse(b, "22003", "is not a number")
                                 : bind_value(b, (Value){.kind = VALUE_DOUBLE, .real = real});
}

/* The standard takes the scale from the descriptor, but many applications set only the struct's. */
static bool bind_numeric(const Binding *b) {
    const SQL_NUMERIC_STRUCT *numeric = b->parameter->data;
    const DescriptorRecord *record = b->parameter->record;
    SQLLEN scale = record->scale_was_set ? record->scale : numeric->scale;
    Decimal decimal = {0};
    bool fits = scale <= DECIMAL_DIGITS;
    for (size_t i = sizeof numeric->val; fits && i-- > 0;)
        fits = decimal_append(&decimal, 1U << CHAR_BIT, numeric->val[i]);
    for (; fits && scale < 0; scale++)
        fits = decimal_append(&decimal, 10, 0);
    if (!fits)
        return refuse(b, "22003", "has a scale that is out of range");
    decimal.scale = (uint8_t)scale;
    decimal_set_negative(&decimal, numeric->sign != 1);
    return bind_decimal(b, &decimal);
}

/* ---- Dates and times ---- */

static bool bind_moment(const Binding *b, TIMESTAMP_STRUCT stamp, MomentKind kind) {
    enum { NANOSECOND_DIGITS = 9 };
    Moment moment = {.kind = kind};
    if ((kind != MOMENT_TIME &&
         !date_from_parts(stamp.year, stamp.month, stamp.day, &moment.date)) ||
        stamp.hour > 23 || stamp.minute > 59 || stamp.second > 59 ||
        stamp.fraction >= power_of_ten(NANOSECOND_DIGITS))
        return refuse(b, "22007", "is a date or time that does not exist");
    moment.hour = (uint8_t)stamp.hour;
    moment.minute = (uint8_t)stamp.minute;
    moment.second = (uint8_t)stamp.second;
    moment.fraction = stamp.fraction;
    moment.fraction_digits = NANOSECOND_DIGITS;
    for (; moment.fraction_digits && moment.fraction % 10 == 0; moment.fraction_digits--)
        moment.fraction /= 10;
    return bind_value(b, (Value){.kind = VALUE_MOMENT, .moment = moment});
}

static bool bind_date(const Binding *b) {
    DATE_STRUCT date;
    memcpy(&date, b->parameter->data, sizeof date);
    return bind_moment(b, (TIMESTAMP_STRUCT){date.year, date.month, .day = date.day}, MOMENT_DATE);
}

static bool bind_time(const Binding *b) {
    TIME_STRUCT time;
    memcpy(&time, b->parameter->data, sizeof time);
    return bind_moment(
        b, (TIMESTAMP_STRUCT){.hour = time.hour, .minute = time.minute, .second = time.second},
        MOMENT_TIME);
}

/* Sent as a TIME, it is the only way to give a time with a fraction, and its date may be zeros. */
static bool bind_timestamp(const Binding *b) {
    TIMESTAMP_STRUCT stamp;
    memcpy(&stamp, b->parameter->data, sizeof stamp);
    return bind_moment(b, stamp,
                       b->parameter->sql_type == SQL_TYPE_TIME ? MOMENT_TIME : MOMENT_TIMESTAMP);
}

/* ---- Text ---- */

static bool bind_hex(const Binding *b, const char *text, size_t length) {
    static const char DIGITS[16] = "0123456789ABCDEF";
    Buffer bytes = {0};
    bool valid = length % 2 == 0;
    for (size_t i = 0; valid && i < length; i += 2) {
        const char *high = memchr(DIGITS, ascii_upper(text[i]), sizeof DIGITS);
        const char *low = memchr(DIGITS, ascii_upper(text[i + 1]), sizeof DIGITS);
        valid = high && low;
        if (valid)
            buffer_add_char(&bytes, (char)((high - DIGITS) << 4 | (low - DIGITS)));
    }
    bool ok = (valid || refuse(b, "22018", "is not pairs of hexadecimal digits")) &&
              got_memory(!bytes.failed, b->diagnostics) &&
              bind_bytes(b, buffer_string(&bytes), bytes.length);
    buffer_free(&bytes);
    return ok;
}

static bool bind_characters(const Binding *b, const char *text, size_t length) {
    if (default_c_type(b->parameter->sql_type) == SQL_C_BINARY)
        return bind_hex(b, text, length);
    const char *literal = text;
    size_t literal_length = length;
    if (!moment_unwrap(&literal, &literal_length) && !type_subcode(b->parameter->sql_type))
        return bind_value(b, text_value(text, length));
    Value value = {.kind = VALUE_MOMENT};
    if (moment_parse(literal, literal_length, &value.moment))
        return bind_value(b, value);
    return refuse(b, "22007", "is not a real date or time, written like 2024-02-29 23:59:59");
}

static bool bind_text(const Binding *b, bool utf16) {
    Buffer utf8 = {0};
    bool ok = text_decode(b->parameter->data, b->parameter->size, utf16, &utf8, b->diagnostics) &&
              bind_characters(b, buffer_string(&utf8), utf8.length);
    buffer_free(&utf8);
    return ok;
}

bool parameter_bind(const Parameter *parameter, PreparedQuery *query, int number,
                    Diagnostics *diagnostics) {
    const Binding *b = &(Binding){parameter, query, number, diagnostics};
    if (!parameter->data)
        return bind_value(b, (Value){.kind = VALUE_NULL});
    if (parameter->size < c_type_size(parameter->c_type))
        return refuse(b, "HY010", "was given no data");
    switch (parameter->c_type) {
    case SQL_C_CHAR:
    case SQL_C_WCHAR:
        return bind_text(b, parameter->c_type == SQL_C_WCHAR);
    case SQL_C_BINARY:
        return bind_bytes(b, parameter->data, parameter->size);
    case SQL_C_TINYINT:
    case SQL_C_STINYINT:
    case SQL_C_SHORT:
    case SQL_C_SSHORT:
    case SQL_C_LONG:
    case SQL_C_SLONG:
    case SQL_C_SBIGINT:
        return bind_integer(b, true);
    case SQL_C_BIT:
    case SQL_C_UTINYINT:
    case SQL_C_USHORT:
    case SQL_C_ULONG:
    case SQL_C_UBIGINT:
        return bind_integer(b, false);
    case SQL_C_FLOAT:
    case SQL_C_DOUBLE:
        return bind_real(b);
    case SQL_C_NUMERIC:
        return bind_numeric(b);
    case SQL_C_TYPE_DATE:
        return bind_date(b);
    case SQL_C_TYPE_TIME:
        return bind_time(b);
    case SQL_C_TYPE_TIMESTAMP:
        return bind_timestamp(b);
    default:
        return refuse(b, "07006", "has a C type that no column can be compared with");
    }
}
