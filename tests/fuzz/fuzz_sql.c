/* The input is a statement for the ODBC driver. It is parsed and translated, but not run. */
#include <stdlib.h>

#include "odbc-shim/runtime/runtime.h"
#include "odbc-shim/sql/translate.h"
#include "tests/fuzz/fuzz.h"

static const char TABLES[] =
    "CREATE TABLE t (i INTEGER, n DECIMAL(7,2), w DECIMAL_TEXT(30,4), f DOUBLE, s VARCHAR(8),"
    " d DATE, h TIME, m TIMESTAMP, b BLOB);"
    "CREATE TABLE u (i INTEGER, s VARCHAR(3));"
    "CREATE VIEW v (s, total) AS SELECT s, sum(n) FROM t GROUP BY s";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static sqlite3 *db;
    static Schema schema;
    Error error;
    if (!db)
        require(sqlite3_open(":memory:", &db) == SQLITE_OK &&
                    sqlite3_exec(db, TABLES, NULL, NULL, NULL) == SQLITE_OK &&
                    runtime_register(db, &error) && schema_from_database(&schema, db, &error),
                "the schema opens");
    char *sql = input_text(data, size);
    Arena arena = {0};
    Diagnostics diagnostics = {0};
    Translation translation = {0};
    if (!translate(sql, &schema, db, &arena, &translation, &diagnostics)) {
        require(diagnostics_count(&diagnostics) > 0, "a refusal has a diagnostic");
        check_refusal(&diagnostics_get(&diagnostics, 0)->error);
    }
    diagnostics_clear(&diagnostics);
    arena_free(&arena);
    free(sql);
    return 0;
}
