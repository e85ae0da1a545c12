#include "odbc-shim/buffers/convert.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "odbc-shim/api/arguments.h"
#include "odbc-shim/api/types.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/value/value_text.h"

typedef struct Conversion Conversion;

typedef struct {
    SQLSMALLINT code;
    bool is_signed;
    size_t size; /* 0 if it varies */
    bool (*store)(const Conversion *conversion);
} CType;

struct Conversion {
    const Value *value;
    SqlType type;
    const CType *c_type;
    AppBuffer buffer;
    Piece *piece;
    Diagnostics *diagnostics;
};

static const CType *find_c_type(SQLLEN code);

static bool incompatible(const Conversion *c) {
    return REFUSE(c->diagnostics, "07006", "a value of this type cannot be read as C type %d",
                  c->c_type->code);
}

static bool out_of_range(const Conversion *c) {
    return REFUSE(c->diagnostics, "22003", "the value does not fit its buffer, of C type %d",
                  c->c_type->code);
}

static bool unparsed(const Conversion *c, const char *wanted) {
    enum { QUOTED = 60 };
    return REFUSE(c->diagnostics, "22018", "'%.*s' is not %s",
                  (int)min_size(c->value->text.length, QUOTED), c->value->text.bytes, wanted);
}

static bool finish(const Conversion *c, size_t length, bool lost_fraction) {
    if (c->buffer.length)
        *c->buffer.length = (SQLLEN)length;
    return !lost_fraction ||
           WARN(c->diagnostics, "01S07", "a fraction or a time of day was dropped");
}

static bool store_fixed(const Conversion *c, const void *bytes, bool lost_fraction) {
    memcpy(c->buffer.data, bytes, c->c_type->size);
    return finish(c, c->c_type->size, lost_fraction);
}

/* ---- Text and bytes ---- */

static bool finish_piece(const Conversion *c, Copied copied) {
    c->piece->offset += copied.written;
    c->piece->finished = copied.written == copied.available;
    return finish(c, copied.available, false) &&
           (c->piece->finished || WARN(c->diagnostics, "01004", "the value was cut to fit"));
}

/* The first `essential` characters may not be cut, since the rest would read as another value. A
 * buffer with no room at all only asks for the length. */
static bool store_characters(const Conversion *c, const char *text, size_t length,
                             size_t essential) {
    bool utf16 = c->c_type->code == SQL_C_WCHAR;
    size_t room = c->buffer.capacity / (utf16 ? sizeof(SQLWCHAR) : 1);
    if (c->piece->offset == 0 && room > 0 && essential >= room)
        return out_of_range(c);
    Copied copied;
    return text_copy(text, length, c->piece->offset,
                     (Room){c->buffer.data, c->buffer.capacity, utf16}, &copied, c->diagnostics) &&
           finish_piece(c, copied);
}

/* How much of a text or of bytes the statement's limit lets through, in whole characters. */
static size_t allowed_length(const Conversion *c) {
    size_t length = c->buffer.max_length;
    if (!length || length >= c->value->text.length)
        return c->value->text.length;
    while (c->value->kind == VALUE_TEXT && length && (c->value->text.bytes[length] & 0xC0) == 0x80)
        length--;
    return length;
}

static bool store_hex(const Conversion *c) {
    Buffer hex = {0};
    buffer_add_hex(&hex, (const uint8_t *)c->value->text.bytes, allowed_length(c));
    bool ok = got_memory(!hex.failed, c->diagnostics) &&
              store_characters(c, buffer_string(&hex), hex.length, 0);
    buffer_free(&hex);
    return ok;
}

static bool store_text(const Conversion *c) {
    if (c->value->kind == VALUE_TEXT)
        return store_characters(c, c->value->text.bytes, allowed_length(c), 0);
    if (c->value->kind == VALUE_BYTES)
        return store_hex(c);
    char text[VALUE_TEXT_SIZE];
    size_t length = value_text(c->value, text);
    return store_characters(c, text, length, strchr(text, 'e') ? length : strcspn(text, "."));
}

/* The bytes of a number or a moment are those of its default C type, and cannot be cut. */
static bool store_image(const Conversion *c) {
    Conversion image = *c;
    image.c_type = find_c_type(column_shape(c->type).type->c_type);
    char text[VALUE_TEXT_SIZE];
    size_t size = image.c_type->size ? image.c_type->size : value_text(c->value, text);
    if (size > c->buffer.capacity)
        return out_of_range(c);
    c->piece->finished = true;
    if (image.c_type->size)
        return image.c_type->store(&image);
    memcpy(c->buffer.data, text, size);
    return finish(c, size, false);
}

static bool store_binary(const Conversion *c) {
    if (c->value->kind != VALUE_TEXT && c->value->kind != VALUE_BYTES)
        return store_image(c);
    size_t length = allowed_length(c);
    size_t available = length - min_size(c->piece->offset, length);
    Copied copied = {min_size(available, c->buffer.capacity), available};
    if (copied.written)
        memcpy(c->buffer.data, c->value->text.bytes + c->piece->offset, copied.written);
    return finish_piece(c, copied);
}

/* ---- Numbers ---- */

/* An exact number or a double. */
static bool read_number(const Conversion *c, Value *number) {
    *number = *c->value;
    if (c->value->kind != VALUE_TEXT)
        return value_is_exact(number) || number->kind == VALUE_DOUBLE || incompatible(c);
    if (!number_parse(c->value->text.bytes, c->value->text.length, number))
        return unparsed(c, "a number");
    return number->kind != VALUE_DOUBLE || !__builtin_isinf(number->real) || out_of_range(c);
}

static bool read_decimal(const Conversion *c, Decimal *decimal) {
    Value number;
    if (!read_number(c, &number))
        return false;
    if (number.kind == VALUE_DOUBLE)
        return decimal_from_double(number.real, decimal) || out_of_range(c);
    *decimal = value_decimal(&number);
    return true;
}

/* A number without its sign, times a power of ten, cut toward zero. */
typedef struct {
    uint8_t bytes[SQL_MAX_NUMERIC_LEN]; /* the least significant first */
    int digits;
    bool overflowed, lost_fraction;
} Magnitude;

static void append_digit(Magnitude *magnitude, char digit) {
    unsigned carry = (unsigned)(digit - '0');
    magnitude->digits += magnitude->digits || carry;
    for (size_t i = 0; i < sizeof magnitude->bytes; i++, carry >>= 8) {
        carry += magnitude->bytes[i] * 10U;
        magnitude->bytes[i] = (uint8_t)carry;
    }
    magnitude->overflowed |= carry != 0;
}

static Magnitude magnitude_of(const Decimal *decimal, int places) {
    char text[DECIMAL_TEXT_SIZE];
    decimal_text(decimal, text);
    const char *digit = text + decimal->negative;
    int wanted = (int)strcspn(digit, ".") + places;

    Magnitude magnitude = {0};
    for (; *digit; digit++) {
        if (*digit == '.')
            continue;
        if (wanted-- > 0)
            append_digit(&magnitude, *digit);
        else
            magnitude.lost_fraction |= *digit != '0';
    }
    for (; wanted > 0; wanted--)
        append_digit(&magnitude, '0');
    return magnitude;
}

static uint64_t largest_magnitude(const CType *c_type, bool negative) {
    uint64_t all = c_type->code == SQL_C_BIT ? 1 : UINT64_MAX >> (64 - 8 * c_type->size);
    if (c_type->is_signed)
        return all / 2 + negative;
    return negative ? 0 : all;
}

static bool store_whole(const Conversion *c, uint64_t magnitude, bool negative, bool lost) {
    if (magnitude > largest_magnitude(c->c_type, negative) ||
        (negative && c->c_type->code == SQL_C_BIT))
        return out_of_range(c);
    integer_store(c->buffer.data, c->c_type->size, negative ? 0 - magnitude : magnitude);
    return finish(c, c->c_type->size, lost);
}

static bool store_integer(const Conversion *c) {
    if (c->value->kind == VALUE_SCALED && c->value->scaled.scale == 0) {
        int64_t units = c->value->scaled.units;
        return store_whole(c, units < 0 ? 0 - (uint64_t)units : (uint64_t)units, units < 0, false);
    }
    Value number;
    if (!read_number(c, &number))
        return false;
    if (number.kind == VALUE_DOUBLE) {
        double whole = trunc(fabs(number.real));
        if (!(whole < 0x1p64))
            return out_of_range(c);
        return store_whole(c, (uint64_t)whole, number.real < 0, whole != fabs(number.real));
    }
    Decimal decimal = value_decimal(&number);
    Magnitude magnitude = magnitude_of(&decimal, 0);
    uint64_t whole = 0;
    for (size_t i = sizeof magnitude.bytes; i-- > 0;) {
        magnitude.overflowed |= whole > UINT64_MAX >> 8;
        whole = whole << 8 | magnitude.bytes[i];
    }
    return magnitude.overflowed ? out_of_range(c)
                                : store_whole(c, whole, decimal.negative, magnitude.lost_fraction);
}

static bool store_numeric(const Conversion *c) {
    Decimal decimal;
    if (!read_decimal(c, &decimal))
        return false;
    int scale = c->buffer.has_scale ? c->buffer.scale : decimal.scale;
    Magnitude magnitude = magnitude_of(&decimal, scale);
    int precision = c->buffer.precision > 0 ? c->buffer.precision : MAX_FIELD_DIGITS;
    if (magnitude.overflowed || magnitude.digits > precision || scale < INT8_MIN ||
        scale > INT8_MAX)
        return out_of_range(c);
    SQL_NUMERIC_STRUCT numeric = {(SQLCHAR)precision, (SQLSCHAR)scale, !decimal.negative, {0}};
    memcpy(numeric.val, magnitude.bytes, sizeof numeric.val);
    return store_fixed(c, &numeric, magnitude.lost_fraction);
}

static bool store_real(const Conversion *c) {
    Value number;
    if (!read_number(c, &number))
        return false;
    Decimal decimal = value_is_exact(&number) ? value_decimal(&number) : (Decimal){0};
    double real = number.kind == VALUE_DOUBLE ? number.real : decimal_to_double(&decimal);
    if (c->c_type->code == SQL_C_DOUBLE)
        return store_fixed(c, &real, false);
    return fabs(real) > FLT_MAX ? out_of_range(c) : store_fixed(c, &(float){(float)real}, false);
}

/* ---- Dates and times ---- */

/* Drops the spaces at both ends, and then `first` and `last` if both are there. */
static bool strip(const char **text, size_t *length, char first, char last) {
    for (; *length && **text == ' '; --*length)
        ++*text;
    while (*length && (*text)[*length - 1] == ' ')
        --*length;
    if (*length < 2 || **text != first || (*text)[*length - 1] != last)
        return false;
    ++*text;
    *length -= 2;
    return true;
}

bool moment_unwrap(const char **text, size_t *length) {
    if (!strip(text, length, '{', '}'))
        return false;
    const char *end = *text + *length;
    const char *at = *text;
    while (at < end && *at == ' ')
        at++;
    bool is_date = at < end && ascii_upper(*at) == 'D';
    bool is_time = at < end && ascii_upper(*at) == 'T';
    at += is_date || is_time;
    at += is_time && at < end && ascii_upper(*at) == 'S';
    size_t rest = (size_t)(end - at);
    bool wrapped = (is_date || is_time) && strip(&at, &rest, '\'', '\'');
    *text = wrapped ? at : *text - 1;
    *length = wrapped ? rest : *length + 2;
    return wrapped;
}

void moment_make_timestamp(Moment *moment) {
    if (moment->kind == MOMENT_TIME) {
        LocalTime now = os_local_time();
        moment->date = (Date){(int16_t)now.year, (uint8_t)now.month, (uint8_t)now.day};
    }
    moment->kind = MOMENT_TIMESTAMP;
}

/* Refuses a moment of the kind `useless`, which has none of the parts that are wanted. */
static bool read_moment(const Conversion *c, const MomentKind *useless, Moment *moment) {
    if (c->value->kind == VALUE_TEXT) {
        const char *text = c->value->text.bytes;
        size_t length = c->value->text.length;
        moment_unwrap(&text, &length);
        return (moment_parse(text, length, moment) && (!useless || moment->kind != *useless)) ||
               unparsed(c, "a date or time of the kind asked for");
    }
    if (c->value->kind != VALUE_MOMENT || (useless && c->value->moment.kind == *useless))
        return incompatible(c);
    *moment = c->value->moment;
    return true;
}

static bool store_date(const Conversion *c) {
    Moment m;
    return read_moment(c, &(MomentKind){MOMENT_TIME}, &m) &&
           store_fixed(c, &(DATE_STRUCT){m.date.year, m.date.month, m.date.day},
                       m.hour || m.minute || m.second || m.fraction);
}

static bool store_time(const Conversion *c) {
    Moment m;
    return read_moment(c, &(MomentKind){MOMENT_DATE}, &m) &&
           store_fixed(c, &(TIME_STRUCT){m.hour, m.minute, m.second}, m.fraction != 0);
}

static bool store_timestamp(const Conversion *c) {
    enum { NANOSECOND_DIGITS = 9 };
    Moment m;
    if (!read_moment(c, NULL, &m))
        return false;
    moment_make_timestamp(&m);
    bool lost = false;
    for (; m.fraction_digits < NANOSECOND_DIGITS; m.fraction_digits++)
        m.fraction *= 10;
    for (; m.fraction_digits > NANOSECOND_DIGITS; m.fraction_digits--, m.fraction /= 10)
        lost |= m.fraction % 10 != 0;
    TIMESTAMP_STRUCT stamp = {m.date.year, m.date.month,           m.date.day, m.hour, m.minute,
                              m.second,    (SQLUINTEGER)m.fraction};
    return store_fixed(c, &stamp, lost);
}

/* ---- The table of C types ---- */

static const CType C_TYPES[] = {
    {SQL_C_CHAR, false, 0, store_text},
    {SQL_C_WCHAR, false, 0, store_text},
    {SQL_C_SLONG, true, 4, store_integer},
    {SQL_C_SBIGINT, true, 8, store_integer},
    {SQL_C_TYPE_DATE, false, sizeof(DATE_STRUCT), store_date},
    {SQL_C_TYPE_TIME, false, sizeof(TIME_STRUCT), store_time},
    {SQL_C_TYPE_TIMESTAMP, false, sizeof(TIMESTAMP_STRUCT), store_timestamp},
    {SQL_C_DOUBLE, true, sizeof(double), store_real},
    {SQL_C_FLOAT, true, sizeof(float), store_real},
    {SQL_C_NUMERIC, true, sizeof(SQL_NUMERIC_STRUCT), store_numeric},
    {SQL_C_BINARY, false, 0, store_binary},
    {SQL_C_BIT, false, 1, store_integer},
    {SQL_C_TINYINT, true, 1, store_integer},
    {SQL_C_STINYINT, true, 1, store_integer},
    {SQL_C_UTINYINT, false, 1, store_integer},
    {SQL_C_SHORT, true, 2, store_integer},
    {SQL_C_SSHORT, true, 2, store_integer},
    {SQL_C_USHORT, false, 2, store_integer},
    {SQL_C_LONG, true, 4, store_integer},
    {SQL_C_ULONG, false, 4, store_integer},
    {SQL_C_UBIGINT, false, 8, store_integer},
};

static const CType *find_c_type(SQLLEN code) {
    code = type_code_for(code, SQL_OV_ODBC3);
    for (size_t i = 0; i < COUNT_OF(C_TYPES); i++)
        if (C_TYPES[i].code == code)
            return &C_TYPES[i];
    return NULL;
}

SQLLEN c_type_default_for(SQLLEN c_type, SQLLEN version) {
    return c_type == SQL_C_SBIGINT && version == SQL_OV_ODBC2 ? SQL_C_CHAR : c_type;
}

static const CType *c_type_of(const AppBuffer *buffer, SqlType type) {
    if (buffer->c_type != SQL_C_DEFAULT)
        return find_c_type(buffer->c_type);
    return find_c_type(c_type_default_for(column_shape(type).type->c_type, buffer->version));
}

/* Nothing converts to an interval or a GUID, but they are C types all the same. */
bool c_type_is_known(SQLLEN c_type) {
    return c_type == SQL_C_DEFAULT || c_type == SQL_C_GUID || find_c_type(c_type) ||
           (c_type >= SQL_C_INTERVAL_YEAR && c_type <= SQL_C_INTERVAL_MINUTE_TO_SECOND);
}

size_t c_type_size(SQLLEN c_type) {
    const CType *found = find_c_type(c_type);
    return found ? found->size : 0;
}

SQLLEN buffer_c_type(const AppBuffer *buffer, SqlType type) {
    const CType *c_type = c_type_of(buffer, type);
    return c_type ? c_type->code : 0;
}

size_t buffer_stride(const AppBuffer *buffer, SqlType type) {
    const CType *c_type = c_type_of(buffer, type);
    return c_type && c_type->size ? c_type->size : buffer->capacity;
}

/* Gives the length that the whole value would have. */
static bool measure(Conversion c) {
    if (c.c_type->size)
        return finish(&c, c.c_type->size, false);
    SQLWCHAR room[VALUE_TEXT_SIZE]; /* for any value that may not be cut */
    Diagnostics *diagnostics = c.diagnostics;
    Diagnostics cuts = {0};
    c.buffer.data = room;
    c.buffer.capacity = sizeof room;
    c.diagnostics = &cuts;
    bool ok = c.c_type->store(&c);
    if (!ok)
        diagnostics_copy(diagnostics, &cuts, SQL_NO_ROW_NUMBER, SQL_NO_COLUMN_NUMBER);
    diagnostics_clear(&cuts);
    return ok;
}

bool convert_value(const Value *value, SqlType type, AppBuffer buffer, Piece *piece,
                   Diagnostics *diagnostics) {
    Conversion c = {value, type, c_type_of(&buffer, type), buffer, piece, diagnostics};
    if (!c.c_type)
        return REFUSE(diagnostics, "07006", "no value can be read as C type %d",
                      (int)buffer.c_type);
    bool is_null = value->kind == VALUE_NULL || value->kind == VALUE_INVALID;
    if (is_null && !buffer.indicator)
        return REFUSE(diagnostics, "22002", "the value is NULL, and no indicator was given");
    if (buffer.indicator)
        *buffer.indicator = is_null ? SQL_NULL_DATA : 0;
    if (!is_null && !(buffer.data ? c.c_type->store(&c) : measure(c)))
        return false;
    piece->finished |= is_null || c.c_type->size > 0;
    return true;
}
