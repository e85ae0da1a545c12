/* A value as SQLite stores it. Every result and parameter is made here, so a live table and a
 * loaded one cannot disagree. It is inline because it runs for each value: a call costs a scan 5%.
 */
#pragma once

#include <string.h>

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/value/batch.h"

typedef struct {
    int storage_class; /* SQLITE_INTEGER and its like */
    bool is_decimal;
    int64_t integer;
    double real;
    const char *bytes; /* the Value's, or in the room that was given */
    size_t length;
} Stored;

typedef char StoredRoom[DECIMAL_TEXT_SIZE];

_Static_assert((int)MOMENT_TEXT_SIZE <= (int)DECIMAL_TEXT_SIZE, "there is room for a moment");

/* Of a VALUE_SCALED or a VALUE_WIDE in a column of decimals. */
Stored stored_decimal(const Value *value, const SqlType *type, bool as_text, StoredRoom room);

/* How many of its numbers are stored as text because no SQLite number would hold them exactly. */
int64_t count_wide_text(const Batch *batch);

/* Of a value of a column of `type`. VALUE_INVALID is stored as NULL. */
static inline Stored stored_of(const Value *value, const SqlType *type, bool decimals_as_text,
                               StoredRoom room) {
    if (value->kind == VALUE_SCALED && type->kind == TYPE_INTEGER)
        return (Stored){SQLITE_INTEGER, .integer = value->scaled.units};
    if (value->kind == VALUE_TEXT || value->kind == VALUE_BYTES) /* a null pointer would be NULL */
        return (Stored){value->kind == VALUE_TEXT ? SQLITE_TEXT : SQLITE_BLOB,
                        .bytes = value->text.length > 0 ? value->text.bytes : "",
                        .length = value->text.length};
    if (value->kind == VALUE_MOMENT)
        return (Stored){SQLITE_TEXT, .bytes = room, .length = moment_text(&value->moment, room)};
    if (value->kind == VALUE_SCALED && !decimals_as_text && type_fits_double(*type))
        return (Stored){SQLITE_FLOAT, .is_decimal = true,
                        .real = scaled_to_double(value->scaled.units, value->scaled.scale)};
    if (value->kind == VALUE_SCALED || value->kind == VALUE_WIDE)
        return stored_decimal(value, type, decimals_as_text, room);
    if (value->kind == VALUE_DOUBLE)
        return (Stored){SQLITE_FLOAT, .real = value->real};
    return (Stored){.storage_class = SQLITE_NULL};
}

/* SQLite's functions need a NUL after their text, and it allocates memory anew to add one. So short
 * text is given with its own. It is copied. */
static inline void sql_give_text(sqlite3_context *context, const char *text, size_t length) {
    char ended[128];
    if (length >= sizeof ended || memchr(text, 0, length)) {
        sqlite3_result_text(context, text, (int)length, SQLITE_TRANSIENT);
        return;
    }
    memcpy(ended, text, length);
    ended[length] = '\0';
    sqlite3_result_text(context, ended, -1, SQLITE_TRANSIENT);
}

/* Makes it the result. Text is copied. */
static inline void stored_give(sqlite3_context *context, const Stored *stored) {
    if (stored->storage_class == SQLITE_INTEGER)
        sqlite3_result_int64(context, stored->integer);
    else if (stored->storage_class == SQLITE_FLOAT)
        sqlite3_result_double(context, stored->real);
    else if (stored->storage_class == SQLITE_TEXT)
        sql_give_text(context, stored->bytes, stored->length);
    else if (stored->storage_class == SQLITE_BLOB)
        sqlite3_result_blob(context, stored->bytes, (int)stored->length, SQLITE_TRANSIENT);
    else
        sqlite3_result_null(context);
}

/* Those two in one. */
void sql_result(sqlite3_context *context, const Value *value, const SqlType *type,
                bool decimals_as_text);

/* Makes it a parameter. `destructor` is SQLITE_STATIC, or SQLITE_TRANSIENT to have text copied. */
static inline int stored_bind(sqlite3_stmt *statement, int index, const Stored *stored,
                              sqlite3_destructor_type destructor) {
    if (stored->storage_class == SQLITE_INTEGER)
        return sqlite3_bind_int64(statement, index, stored->integer);
    if (stored->storage_class == SQLITE_FLOAT)
        return sqlite3_bind_double(statement, index, stored->real);
    if (stored->storage_class == SQLITE_TEXT)
        return sqlite3_bind_text(statement, index, stored->bytes, (int)stored->length, destructor);
    if (stored->storage_class == SQLITE_BLOB)
        return sqlite3_bind_blob(statement, index, stored->bytes, (int)stored->length, destructor);
    return sqlite3_bind_null(statement, index);
}
