#include "src/query/statement_rows.h"

#include "sqlite-ext/sql/sql_value.h"
#include "src/query/bind/types.h"
#include "src/query/runtime/interval.h"
#include "src/query/runtime/runtime.h"

SqlType declared_result_type(sqlite3_stmt *statement, int column) {
    SqlType type;
    bool is_ours = sql_type_parse(sqlite3_column_decltype(statement, column), &type);
    return is_ours && !type_is_moment(type) ? type : (SqlType){.kind = TYPE_TEXT};
}

/* With `scale` places, unless that would round: the arms of a UNION need not agree. */
static bool read_decimal(sqlite3_value *stored, int scale, Value *value) {
    int64_t units;
    if (sqlite3_value_type(stored) == SQLITE_FLOAT &&
        scaled_from_double(sqlite3_value_double(stored), scale, &units)) {
        *value = scaled_value(units, scale);
        return true;
    }
    Decimal exact;
    if (!sql_decimal(stored, &exact))
        return false;
    Decimal scaled = exact;
    bool is_same = decimal_rescale(&scaled, scale) && decimal_compare(&scaled, &exact) == 0;
    *value = value_of_decimal(is_same ? &scaled : &exact);
    return true;
}

static bool read_floating(sqlite3_value *stored, int fewest_places, Value *value) {
    Decimal number;
    if (!sql_decimal(stored, &number))
        return false;
    pad_places(&number, fewest_places);
    *value = value_of_decimal(&number);
    return true;
}

static bool read_double(sqlite3_value *stored, Value *value) {
    value->kind = VALUE_DOUBLE;
    value->real = sqlite3_value_double(stored);
    return true;
}

static bool read_integer(sqlite3_value *stored, Value *value) {
    *value = scaled_value(sqlite3_value_int64(stored), 0);
    return true;
}

/* A double in a text column stays one, since newer SQLites would spell it with 17 digits. */
static bool read_standard_number(sqlite3_value *stored, int storage_class, SqlType type,
                                 Value *value) {
    if (type.kind == TYPE_INTEGER && storage_class == SQLITE_INTEGER)
        return read_integer(stored, value);
    if ((type.kind == TYPE_DOUBLE || type.kind == TYPE_TEXT) && storage_class == SQLITE_FLOAT)
        return read_double(stored, value);
    if (is_floating(type))
        return read_floating(stored, type.scale, value);
    return type.kind == TYPE_DECIMAL && read_decimal(stored, type.scale, value);
}

/* A computed REAL is most often a sum of decimals. It gets the 15 digits that SQLite would show,
 * which leave out the noise of binary arithmetic. */
static bool read_sqlite_number(sqlite3_value *stored, int storage_class, SqlType type,
                               Value *value) {
    bool is_decimal = type.kind == TYPE_DECIMAL;
    if (storage_class == SQLITE_INTEGER)
        return is_decimal ? read_decimal(stored, type.scale, value) : read_integer(stored, value);
    return storage_class == SQLITE_FLOAT &&
           ((type.kind != TYPE_DOUBLE &&
             read_decimal(stored, is_decimal ? type.scale : 1, value)) ||
            read_double(stored, value));
}

static bool read_interval(sqlite3_value *stored, char text[INTERVAL_TEXT_SIZE], Value *value) {
    const uint8_t *key = sqlite3_value_blob(stored);
    Interval interval;
    if (!interval_key_read(key, (size_t)sqlite3_value_bytes(stored), &interval))
        return false;
    *value = text_value(text, interval_text(interval, text));
    return true;
}

/* False if memory ran out. */
static bool read_string(sqlite3_value *stored, SqlType type, Value *value) {
    bool is_blob = sqlite3_value_type(stored) == SQLITE_BLOB;
    const char *bytes =
        is_blob ? sqlite3_value_blob(stored) : (const void *)sqlite3_value_text(stored);
    size_t length = (size_t)sqlite3_value_bytes(stored);
    if (!bytes && (length || !is_blob))
        return false;
    if (type_is_moment(type) && !is_blob && moment_parse(bytes, length, &value->moment))
        value->kind = VALUE_MOMENT;
    else
        *value = (Value){.kind = is_blob ? VALUE_BYTES : VALUE_TEXT, .text = {bytes, length}};
    return true;
}

/* One thread at a time uses an engine, which makes SQLite's unprotected values safe to read. */
bool add_statement_row(Batch *batch, sqlite3_stmt *statement, const SqlType *computed,
                       size_t *size) {
    for (size_t i = 0; i < batch->column_count; i++) {
        Vector *vector = &batch->columns[i];
        sqlite3_value *stored = sqlite3_column_value(statement, (int)i);
        int storage_class = sqlite3_value_type(stored);
        Value value;
        value.kind = VALUE_NULL;
        bool is_read = storage_class == SQLITE_NULL ||
                       (computed ? read_standard_number(stored, storage_class, computed[i], &value)
                                 : read_sqlite_number(stored, storage_class, vector->type, &value));
        char spelling[INTERVAL_TEXT_SIZE];
        if (!is_read && computed && is_interval(computed[i]))
            is_read = read_interval(stored, spelling, &value);
        if (!is_read && !read_string(stored, vector->type, &value))
            return false;
        *size += sizeof(int64_t) + (value_is_string(&value) ? value.text.length : 0);
        vector_append(vector, &value);
    }
    batch->row_count++;
    return true;
}
