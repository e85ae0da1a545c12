#include "sqlite-ext/sql/sql_run.h"

bool sql_run(sqlite3 *db, const char *sql, Error *error) {
    return sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK || sql_fail(db, error);
}

bool sql_fail(sqlite3 *db, Error *error) {
    int code = sqlite3_errcode(db) & 0xFF; /* without the extended part */
    return have_memory(code != SQLITE_NOMEM, error) &&
           FAIL(error, code == SQLITE_INTERRUPT ? STATUS_INTERRUPTED : STATUS_SQL, "%s",
                sqlite3_errmsg(db));
}

bool sql_execute(sqlite3 *db, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    bool ok = have_memory(sql != NULL, error) && sql_run(db, sql, error);
    sqlite3_free(sql);
    return ok;
}

static sqlite3_stmt *prepare(sqlite3 *db, const char *format, va_list arguments, Error *error) {
    sqlite3_stmt *statement = NULL;
    char *sql = sqlite3_vmprintf(format, arguments);
    if (have_memory(sql != NULL, error) &&
        sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK)
        (void)sql_fail(db, error);
    sqlite3_free(sql);
    return statement;
}

sqlite3_stmt *sql_prepare(sqlite3 *db, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare(db, format, arguments, error);
    va_end(arguments);
    return statement;
}

bool sql_run_first(sqlite3 *db, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *statement = prepare(db, format, arguments, error);
    va_end(arguments);
    bool done = statement && (sqlite3_step(statement) == SQLITE_DONE || sql_fail(db, error));
    sqlite3_finalize(statement);
    return done;
}

bool sql_integer(sqlite3 *db, int64_t *integer, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *query = prepare(db, format, arguments, error);
    va_end(arguments);
    bool ok = query && (sqlite3_step(query) == SQLITE_ROW || sql_fail(db, error));
    *integer = ok ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_finalize(query);
    return ok;
}

static bool add_string(sqlite3_stmt *row, List *strings, Arena *arena, Error *error) {
    const char *text = (const char *)sqlite3_column_text(row, 0);
    const char *copy = have_memory(text != NULL, error) ? arena_string(arena, text, error) : NULL;
    return copy && list_add(strings, arena, copy, error);
}

bool sql_strings(sqlite3 *db, List *strings, Arena *arena, Error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_stmt *query = prepare(db, format, arguments, error);
    va_end(arguments);
    bool ok = query != NULL;
    for (int code; ok && (code = sqlite3_step(query)) != SQLITE_DONE;)
        ok = code == SQLITE_ROW ? add_string(query, strings, arena, error) : sql_fail(db, error);
    sqlite3_finalize(query);
    return ok;
}
