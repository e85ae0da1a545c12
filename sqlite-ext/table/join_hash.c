#include "sqlite-ext/table/join_hash.h"

#include <math.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/stored.h"
#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"

/* Longer runs of digits are hashed as text, since a great many of them round to one double. */
static const double huge = 1e19;

static uint64_t hash_real(double real) {
    if (real >= -0x1p63 && real < 0x1p63 && real == (double)(int64_t)real)
        return (uint64_t)(int64_t)real;
    return hash_bytes(HASH_START, &real, sizeof real);
}

static bool read_digits(const char *text, size_t length, uint64_t *number) {
    *number = 0;
    for (size_t i = 0; i < length; i++) {
        if (!ascii_is_digit(text[i]))
            return false;
        *number = *number * 10 + (uint64_t)(text[i] - '0');
    }
    return length > 0 && length <= INTEGER_DIGITS;
}

static bool may_be_number(const char *text, size_t length) {
    for (size_t i = 0; i < length; i++)
        if (!strchr("0123456789+-.eE \t\n\v\f\r", text[i]) ||
            (i > 0 && text[i] == '-' && ascii_is_digit(text[i - 1])))
            return false;
    return length > 0;
}

/* False if only SQLite can tell whether the text is a number. */
static bool hash_unless_numeric(const char *text, size_t length, uint64_t *hash) {
    if (read_digits(text, length, hash))
        return true;
    *hash = hash_bytes(HASH_START, text, length);
    return !may_be_number(text, length);
}

static uint64_t hash_other_than_text(sqlite3_value *value) {
    int storage_class = sqlite3_value_type(value);
    if (storage_class == SQLITE_INTEGER)
        return (uint64_t)sqlite3_value_int64(value);
    if (storage_class == SQLITE_FLOAT)
        return hash_real(sqlite3_value_double(value));
    const void *bytes = sqlite3_value_blob(value);
    return hash_bytes(HASH_START, bytes, bytes ? (size_t)sqlite3_value_bytes(value) : 0);
}

/* Applies numeric affinity to the value. False if it then is no number, or is a huge one. */
static bool becomes_number(sqlite3_value *value) {
    int storage_class = sqlite3_value_numeric_type(value);
    return storage_class == SQLITE_INTEGER ||
           (storage_class == SQLITE_FLOAT && fabs(sqlite3_value_double(value)) < huge);
}

/* A SQL function, since affinity can safely be applied only to the argument of one: SQLite 3.53
 * crashes if the value is a copy from sqlite3_value_dup(). */
static void hash_function(sqlite3_context *context, int count, sqlite3_value **arguments) {
    (void)count;
    sqlite3_value *value = arguments[0];
    bool is_text = sqlite3_value_type(value) == SQLITE_TEXT;
    const char *text = is_text ? (const char *)sqlite3_value_text(value) : NULL;
    if (is_text && !text) {
        sqlite3_result_error_nomem(context);
        return;
    }
    uint64_t hash = 0;
    if (!is_text || (!hash_unless_numeric(text, (size_t)sqlite3_value_bytes(value), &hash) &&
                     becomes_number(value)))
        hash = hash_other_than_text(value);
    sqlite3_result_int64(context, (int64_t)hash);
}

bool join_hasher_open(JoinHasher *hasher, sqlite3 *db, bool decimals_as_text, Error *error) {
    *hasher = (JoinHasher){.decimals_as_text = decimals_as_text};
    if (sqlite3_create_function(db, "hash", 1, SQLITE_UTF8, NULL, hash_function, NULL, NULL) !=
        SQLITE_OK)
        return sql_fail(db, error);
    hasher->query = sql_prepare(db, error, "SELECT hash(?1)");
    return hasher->query != NULL;
}

void join_hasher_close(JoinHasher *hasher) {
    sqlite3_finalize(hasher->query);
    buffer_free(&hasher->folded);
}

/* Of the value that has just been bound, with the result `code`. */
static uint64_t hash_bound(JoinHasher *hasher, int code) {
    bool has_row = code == SQLITE_OK && sqlite3_step(hasher->query) == SQLITE_ROW;
    uint64_t hash = has_row ? (uint64_t)sqlite3_column_int64(hasher->query, 0) : 0;
    sqlite3_reset(hasher->query);
    hasher->failed |= !has_row;
    return hash;
}

/* NOCASE looks no further than a NUL. */
static const char *fold(JoinHasher *hasher, const char *text, size_t *length) {
    Buffer *folded = &hasher->folded;
    const char *nul = *length ? memchr(text, 0, *length) : NULL;
    size_t end = nul ? (size_t)(nul - text) : *length;
    while (end > 0 && text[end - 1] == ' ')
        end--;
    buffer_truncate(folded, 0);
    for (size_t i = 0; i < end; i++)
        buffer_add_char(folded, ascii_lower(text[i]));
    hasher->failed |= folded->failed;
    *length = folded->failed ? 0 : end;
    return buffer_string(folded);
}

static uint64_t hash_text(JoinHasher *hasher, const char *text, size_t length) {
    uint64_t hash;
    if (hasher->folds)
        text = fold(hasher, text, &length);
    if (hash_unless_numeric(text, length, &hash))
        return hash;
    return hash_bound(
        hasher, sqlite3_bind_text64(hasher->query, 1, text, length, SQLITE_STATIC, SQLITE_UTF8));
}

static uint64_t hash_value(JoinHasher *hasher, sqlite3_value *value) {
    if (sqlite3_value_type(value) != SQLITE_TEXT)
        return hash_other_than_text(value);
    const char *text = (const char *)sqlite3_value_text(value);
    hasher->failed |= !text;
    return text ? hash_text(hasher, text, (size_t)sqlite3_value_bytes(value)) : 0;
}

uint64_t join_hash_stored(JoinHasher *hasher, const Value *value, SqlType type) {
    if (type.kind == TYPE_INTEGER)
        return (uint64_t)value->scaled.units;
    if (value->kind == VALUE_TEXT)
        return hash_text(hasher, value->text.bytes, value->text.length);
    StoredRoom room;
    Stored stored = stored_of(value, &type, hasher->decimals_as_text, room);
    return hash_bound(hasher, stored_bind(hasher->query, 1, &stored, SQLITE_TRANSIENT));
}

/* A column of text may compare a REAL by its printed form, which can be another number's. That has
 * 15 digits or 17, by SQLite's release and settings; a REAL that survives 15 is safe under both. */
static bool prints_exactly(JoinHasher *hasher, sqlite3_value *real, uint64_t hash) {
    char text[sizeof "-1.23456789012345e-308"];
    sqlite3_snprintf(sizeof text, text, "%!.15g", sqlite3_value_double(real));
    return hash_text(hasher, text, strlen(text)) == hash;
}

bool join_hash_sought(JoinHasher *hasher, sqlite3_value *value, SqlType type, uint64_t *hash) {
    int storage_class = sqlite3_value_type(value);
    *hash = hash_value(hasher, value);
    if (storage_class == SQLITE_TEXT)
        return type.kind != TYPE_DOUBLE || fabs(sqlite3_value_double(value)) < huge;
    if (storage_class != SQLITE_FLOAT)
        return true;
    bool holds_text =
        type.kind == TYPE_TEXT || (type.kind == TYPE_DECIMAL && hasher->decimals_as_text);
    return fabs(sqlite3_value_double(value)) < huge &&
           (!holds_text || prints_exactly(hasher, value, *hash));
}
