#include "src/cli/export/parquet/bounds.h"

#include <string.h>

/* ---- Gathering ---- */

static bool is_less(Int128 a, Int128 b) {
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

static void add_number(Bounds *bounds, Int128 number) {
    if (!bounds->has_values || is_less(number, bounds->least))
        bounds->least = number;
    if (!bounds->has_values || is_less(bounds->greatest, number))
        bounds->greatest = number;
    bounds->has_values = true;
}

static void add_integers(Bounds *bounds, const Vector *vector, bool has_nulls) {
    bool is_days = vector->layout == VECTOR_DAYS;
    int64_t least = INT64_MAX;
    int64_t greatest = INT64_MIN;
    for (size_t row = 0; row < vector->count; row++) {
        int64_t number = is_days ? vector->days[row] : vector->integers[row];
        bool counts = !has_nulls || !vector_is_null(vector, row);
        least = counts && number < least ? number : least;
        greatest = counts && number > greatest ? number : greatest;
    }
    if (least <= greatest) {
        add_number(bounds, int128_of(least));
        add_number(bounds, int128_of(greatest));
    }
}

static void add_real(Bounds *bounds, double real) {
    bounds->nan_count += __builtin_isnan(real) != 0;
    if (!bounds->has_values || real < bounds->least_real)
        bounds->least_real = real;
    if (!bounds->has_values || real > bounds->greatest_real)
        bounds->greatest_real = real;
    bounds->has_values = true;
}

/* The first bytes nearly always decide. */
static inline int compare(const char *bytes, size_t length, const StringBound *bound) {
    size_t common = min_size(length, bound->length);
    int order = common ? (uint8_t)bytes[0] - bound->bytes[0] : 0;
    order = order ? order : memcmp(bytes, bound->bytes, common);
    return order ? order : (length > bound->length) - (length < bound->length);
}

static void keep(StringBound *bound, const char *bytes, size_t length) {
    memcpy(bound->bytes, bytes, length);
    bound->length = length;
}

/* Cutting strings to one length never reverses their order. */
void bounds_add_string(Bounds *bounds, const char *bytes, size_t length) {
    length = min_size(length, LONGEST_BOUND + 1);
    if (!bounds->has_values || compare(bytes, length, &bounds->least_string) < 0)
        keep(&bounds->least_string, bytes, length);
    if (!bounds->has_values || compare(bytes, length, &bounds->greatest_string) > 0)
        keep(&bounds->greatest_string, bytes, length);
    bounds->has_values = true;
}

void bounds_add(Bounds *bounds, const Vector *vector, bool has_nulls) {
    VectorLayout layout = vector->layout;
    if (layout == VECTOR_INT64 || layout == VECTOR_TICKS || layout == VECTOR_DAYS) {
        add_integers(bounds, vector, has_nulls);
        return;
    }
    for (size_t row = 0; row < vector->count; row++) {
        if (vector_is_null(vector, row))
            continue;
        if (layout == VECTOR_INT128) {
            add_number(bounds, vector->wides[row]);
        } else if (layout == VECTOR_DOUBLE) {
            add_real(bounds, vector->reals[row]);
        } else {
            size_t length;
            const char *bytes = vector_string(vector, row, &length);
            bounds_add_string(bounds, bytes, length);
        }
    }
}

/* ---- Describing ---- */

enum {
    NULL_COUNT = 3,
    MAX_VALUE = 5,
    MIN_VALUE,
    IS_MAX_VALUE_EXACT,
    IS_MIN_VALUE_EXACT,
    NAN_COUNT
};

static void describe_number(Thrift *thrift, int field, Int128 number, Physical physical) {
    char bytes[sizeof number];
    thrift_binary(thrift, field, bytes,
                  (size_t)(plain_write_number(bytes, number, physical) - bytes));
}

/* The two zeros are equal, so a bound that is either must take in both. */
static Int128 bits_of(double real, double zero) {
    int64_t bits;
    memcpy(&bits, real == 0 ? &zero : &real, sizeof bits);
    return int128_of(bits);
}

/* A bound of text must be valid UTF-8 too. */
static bool may_end_at(const StringBound *bound, size_t length, bool is_text) {
    return !is_text || (bound->bytes[length] & 0xC0) != 0x80;
}

static void shorten_least(StringBound *bound, bool is_text) {
    bound->length = LONGEST_BOUND;
    while (bound->length > 0 && !may_end_at(bound, bound->length, is_text))
        bound->length--;
}

/* Makes a string that comes after all that start as this one does; false if there is none. The last
 * byte of a character can be raised, unless it is the highest of its kind. */
static bool shorten_greatest(StringBound *bound, bool is_text) {
    for (bound->length = LONGEST_BOUND; bound->length > 0; bound->length--) {
        uint8_t *last = &bound->bytes[bound->length - 1];
        bool is_highest = is_text ? *last == 0x7F || *last == 0xBF : *last == UINT8_MAX;
        if (!is_highest && may_end_at(bound, bound->length, is_text)) {
            ++*last;
            return true;
        }
    }
    return false;
}

static void describe_strings(StringBound least, StringBound greatest, bool is_text,
                             Thrift *thrift) {
    bool is_least_exact = least.length <= LONGEST_BOUND;
    bool is_greatest_exact = greatest.length <= LONGEST_BOUND;
    if (!is_least_exact)
        shorten_least(&least, is_text);
    if (!is_greatest_exact && !shorten_greatest(&greatest, is_text))
        return;
    thrift_binary(thrift, MAX_VALUE, greatest.bytes, greatest.length);
    thrift_binary(thrift, MIN_VALUE, least.bytes, least.length);
    thrift_bool(thrift, IS_MAX_VALUE_EXACT, is_greatest_exact);
    thrift_bool(thrift, IS_MIN_VALUE_EXACT, is_least_exact);
}

static void describe_numbers(const Bounds *bounds, Physical physical, Thrift *thrift) {
    bool is_real = physical == PHYSICAL_DOUBLE;
    describe_number(thrift, MAX_VALUE,
                    is_real ? bits_of(bounds->greatest_real, 0.0) : bounds->greatest, physical);
    describe_number(thrift, MIN_VALUE, is_real ? bits_of(bounds->least_real, -0.0) : bounds->least,
                    physical);
    thrift_bool(thrift, IS_MAX_VALUE_EXACT, true);
    thrift_bool(thrift, IS_MIN_VALUE_EXACT, true);
}

/* Readers disagree on where a NaN sorts, so beside one there are no bounds. */
void bounds_describe(const Bounds *bounds, SqlType type, Thrift *thrift) {
    Physical physical = physical_type(type);
    thrift_i64(thrift, NULL_COUNT, bounds->null_count);
    if (bounds->has_values && physical == PHYSICAL_BYTE_ARRAY)
        describe_strings(bounds->least_string, bounds->greatest_string, type.kind == TYPE_TEXT,
                         thrift);
    else if (bounds->has_values && bounds->nan_count == 0)
        describe_numbers(bounds, physical, thrift);
    if (physical == PHYSICAL_DOUBLE)
        thrift_i64(thrift, NAN_COUNT, bounds->nan_count);
}
