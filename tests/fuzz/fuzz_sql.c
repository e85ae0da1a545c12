/* The input is a statement for the ODBC driver. It is translated and prepared, but not run. */
#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/session.h"
#include "src/query/bind/translate.h"
#include "src/query/runtime/runtime.h"
#include "src/query/schema_read.h"
#include "tests/fuzz/fuzz.h"

static const char TABLES[] =
    "CREATE TABLE t (i INTEGER, n DECIMAL(7,2), w DECIMAL_TEXT(30,4), f DOUBLE, s VARCHAR(8),"
    " d DATE, h TIME, m TIMESTAMP, b BLOB);"
    "CREATE TABLE u (i INTEGER, s VARCHAR(3));"
    "CREATE VIEW v (s, total) AS SELECT s, sum(n) FROM t GROUP BY s";

/* SQLite may still refuse the statement's meaning, but never our spelling of it. */
static void check_prepares(sqlite3 *db, const Translation *translation) {
    sqlite3_stmt *query = NULL;
    if (sqlite3_prepare_v2(db, translation->sql, -1, &query, NULL) == SQLITE_OK)
        require((size_t)sqlite3_column_count(query) == translation->column_count,
                "the columns are those described");
    else
        require(!strstr(sqlite3_errmsg(db), ": syntax error") &&
                    !strstr(sqlite3_errmsg(db), "unrecognized token"),
                sqlite3_errmsg(db));
    sqlite3_finalize(query);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static sqlite3 *db;
    static Schema schema;
    Error error;
    Session *session;
    if (!db)
        require(sqlite3_open(":memory:", &db) == SQLITE_OK &&
                    sqlite3_exec(db, TABLES, NULL, NULL, NULL) == SQLITE_OK &&
                    (session = session_open(db, &error)) && runtime_register(session, &error) &&
                    schema_read(&schema, NULL, db, &error),
                "the schema opens");
    char *sql = input_text(data, size);
    Arena arena = {0};
    Translation translation = {0};
    if (translate(sql, &schema, db, &arena, &translation, &error)) {
        check_prepares(db, &translation);
    } else {
        check_refusal(&error);
    }
    arena_free(&arena);
    free(sql);
    return 0;
}
