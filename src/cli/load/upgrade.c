/* SQLite stores nothing in a row for an INTEGER PRIMARY KEY or for a column's type, and lets a row
 * end before its table's last columns. So only the declaration need change, and the user's indexes
 * and triggers stay. */
#include "src/cli/load/upgrade.h"

#include "sqlite-ext/sql/sql_run.h"
#include "src/query/schema/loaded.h"

static bool count_working_views(sqlite3 *db, size_t *count, Error *error) {
    Arena arena = {0};
    List names = {0};
    bool ok = sql_strings(db, &names, &arena, error,
                          "SELECT name FROM sqlite_master WHERE type = 'view'");
    *count = 0;
    for (size_t i = 0; ok && i < names.count; i++) {
        sqlite3_stmt *query = sql_prepare(db, error, "SELECT * FROM \"%w\"", names.items[i]);
        ok = query || error->status == STATUS_SQL;
        *count += query != NULL;
        sqlite3_finalize(query);
    }
    arena_free(&arena);
    return ok;
}

/* ALTER TABLE cannot add a primary key. It does change the schema's version, so other connections
 * notice the edit that follows. */
static bool add_id(sqlite3 *db, const char *table, Error *error) {
    return sql_execute(db, error,
                       "ALTER TABLE \"%w\" ADD COLUMN _id INTEGER /**/ NULL;"
                       "PRAGMA writable_schema = ON;"
                       "UPDATE sqlite_master SET sql = replace(sql, '_id INTEGER /**/ NULL', %Q)"
                       " WHERE type = 'table' AND name = %Q COLLATE NOCASE;"
                       "PRAGMA writable_schema = RESET",
                       table, ID_DECLARATION, table) &&
           loaded_record_id(db, table, error);
}

bool upgrade_parent(sqlite3 *db, const char *table, Error *error) {
    int64_t is_settled = 0;
    if (!sql_integer(db, &is_settled, error,
                     "SELECT count(*) FROM pragma_table_info(%Q) WHERE pk OR name = '_id'", table))
        return false;
    size_t before = 0;
    size_t after = 0;
    return is_settled ||
           (count_working_views(db, &before, error) && sql_run(db, "SAVEPOINT upgrade", error) &&
            add_id(db, table, error) && count_working_views(db, &after, error) &&
            (after >= before || sql_run(db, "ROLLBACK TO upgrade", error)) &&
            sql_run(db, "RELEASE upgrade", error));
}

/* A table that is made and dropped changes the schema's version, so other connections notice. */
bool upgrade_integer(sqlite3 *db, const char *table, const char *column, const char *type,
                     bool as_text, Error *error) {
    SqlType recorded;
    bool hidden;
    if (!loaded_column(db, table, column, &recorded, &hidden) || recorded.kind != TYPE_INTEGER ||
        recorded.precision != INTEGER_DIGITS)
        return true;
    return sql_execute(db, error,
                       "CREATE TABLE _cobolsql_upgrade(unused); DROP TABLE _cobolsql_upgrade;"
                       "PRAGMA writable_schema = ON;"
                       "UPDATE sqlite_master SET sql = replace(sql, '\"%q\" INTEGER', '\"%q\" %q')"
                       " WHERE type = 'table' AND name = %Q COLLATE NOCASE;"
                       "PRAGMA writable_schema = RESET",
                       column, column, type, table) &&
           (!as_text || sql_execute(db, error, "UPDATE \"%w\" SET \"%w\" = CAST(\"%w\" AS TEXT)",
                                    table, column, column));
}

bool upgrade_new_table(sqlite3 *db, const char *table, const char *declaration, Error *error) {
    return sql_execute(db, error,
                       "PRAGMA writable_schema = ON;"
                       "UPDATE sqlite_master SET sql = %Q WHERE type = 'table' AND name = %Q;"
                       "PRAGMA writable_schema = RESET",
                       declaration, table);
}
