#include "sqlite-ext/sql/stored.h"

/* Whether it has at most DOUBLE_EXACT_DIGITS digits. */
static bool is_short(int64_t units) {
    const int64_t limit = INT64_C(1000000000000000);
    return units > -limit && units < limit;
}

static Stored integer_of(int64_t integer) {
    return (Stored){SQLITE_INTEGER, .is_decimal = true, .integer = integer};
}

static Stored real_of(double real) {
    return (Stored){SQLITE_FLOAT, .is_decimal = true, .real = real};
}

static Stored text_of(const Decimal *decimal, StoredRoom room) {
    return (Stored){SQLITE_TEXT, .is_decimal = true, .bytes = room,
                    .length = decimal_text(decimal, room)};
}

/* A number where that is exact, and otherwise text. An amount such as 19.00 is a double, so that
 * half of it is 9.5, unless it is so large that only an integer would compare exactly. */
static Stored wide_of(const Decimal *decimal, StoredRoom room) {
    int64_t integer;
    if (decimal_to_integer(decimal, &integer) && (decimal->scale == 0 || !is_short(integer)))
        return integer_of(integer);
    if (decimal_significant_digits(decimal) <= DOUBLE_EXACT_DIGITS)
        return real_of(decimal_to_double(decimal));
    return text_of(decimal, room);
}

Stored stored_decimal(const Value *value, const SqlType *type, bool as_text, StoredRoom room) {
    if (!as_text && value->kind == VALUE_SCALED && value->scaled.scale == 0)
        return integer_of(value->scaled.units);
    if (!as_text && value->kind == VALUE_SCALED && is_short(value->scaled.units))
        return real_of(scaled_to_double(value->scaled.units, value->scaled.scale));
    Decimal decimal = value_decimal(value);
    if (as_text)
        return text_of(&decimal, room);
    return type_fits_double(*type) ? real_of(decimal_to_double(&decimal)) : wide_of(&decimal, room);
}

int64_t count_wide_text(const Batch *batch) {
    int64_t count = 0;
    for (size_t i = 0; i < batch->column_count; i++) {
        const Vector *vector = &batch->columns[i];
        if (vector->type.kind != TYPE_DECIMAL || type_fits_double(vector->type))
            continue;
        for (size_t row = 0; row < vector->count; row++) {
            Value value;
            StoredRoom room;
            vector_get(vector, row, &value);
            count += stored_of(&value, &vector->type, false, room).storage_class == SQLITE_TEXT;
        }
    }
    return count;
}

void sql_result(sqlite3_context *context, const Value *value, const SqlType *type,
                bool decimals_as_text) {
    StoredRoom room;
    Stored stored = stored_of(value, type, decimals_as_text, room);
    stored_give(context, &stored);
}
