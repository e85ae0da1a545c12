/* After each CREATE, SQLite searches its whole schema table for the new row, so n of them take n²
 * steps. Many are therefore written straight into that table, which SQLite then reads once. That is
 * the procedure which its manual gives under ALTER TABLE. */
#include "sqlite-ext/temp_schema.h"

#include "sqlite-ext/sql/sql_run.h"

enum { FEWEST_TO_WRITE = 32 };

static size_t part_count(const Source *source) {
    return source->tables.count + source->views.count;
}

static const char *part_name(const Source *source, size_t index) {
    const List *tables = &source->tables;
    return index < tables->count
               ? ((const SourceTable *)tables->items[index])->name
               : ((const SourceView *)source->views.items[index - tables->count])->name;
}

/* The tables come first, and then the views. `schema` is "temp.", or empty as SQLite stores it. */
static bool write_create(const Source *source, size_t index, const char *schema, Buffer *sql,
                         Error *error) {
    const List *tables = &source->tables;
    buffer_truncate(sql, 0);
    buffer_printf(sql, "CREATE %s %s", index < tables->count ? "VIRTUAL TABLE" : "VIEW", schema);
    buffer_add_quoted(sql, part_name(source, index), '"');
    if (index < tables->count) {
        buffer_add_string(sql, " USING cobol(");
        options_write(((const SourceTable *)tables->items[index])->options, sql);
        buffer_add_char(sql, ')');
    } else {
        const SourceView *view = source->views.items[index - tables->count];
        buffer_printf(sql, " %s", view->definition);
    }
    return buffer_ok(sql, error);
}

static bool create_each(Session *session, const Source *source, Error *error) {
    Buffer sql = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < part_count(source); i++) {
        session->attaching = i < source->tables.count ? source->tables.items[i] : NULL;
        ok = write_create(source, i, "temp.", &sql, error) &&
             sql_run_first(session->db, error, "%s", sql.bytes);
    }
    session->attaching = NULL;
    buffer_free(&sql);
    return ok;
}

static bool write_rows(sqlite3_stmt *insert, const Source *source, Error *error) {
    Buffer sql = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < part_count(source); i++) {
        ok = write_create(source, i, "", &sql, error);
        sqlite3_bind_text(insert, 1, i < source->tables.count ? "table" : "view", -1, NULL);
        sqlite3_bind_text(insert, 2, part_name(source, i), -1, NULL);
        sqlite3_bind_text(insert, 3, sql.bytes, -1, NULL);
        ok = ok &&
             (sqlite3_step(insert) == SQLITE_DONE || sql_fail(sqlite3_db_handle(insert), error));
        sqlite3_reset(insert);
    }
    buffer_free(&sql);
    return ok;
}

/* SQLite connects a table when a query first names it. By then the source may be closed. */
static bool connect_each(Session *session, const Source *source, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < source->tables.count; i++) {
        session->attaching = source->tables.items[i];
        sqlite3_stmt *query =
            sql_prepare(session->db, error, "SELECT 1 FROM temp.\"%w\"", part_name(source, i));
        ok = query != NULL;
        sqlite3_finalize(query);
    }
    session->attaching = NULL;
    return ok;
}

/* A new version number makes SQLite read the schema again, with whatever rows were written. */
static bool reload(sqlite3 *db, Error *error) {
    int64_t number = 0;
    return sql_integer(db, &number, error, "PRAGMA temp.schema_version") &&
           sql_execute(
               db, error,
               "PRAGMA temp.schema_version = %lld; SELECT 1 FROM temp.sqlite_master LIMIT 1",
               (long long)number + 1);
}

/* Compiles each CREATE without running it, so that the host's authorizer has its say. */
static bool may_create_all(sqlite3 *db, const Source *source, Error *error) {
    Buffer sql = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < part_count(source); i++) {
        sqlite3_stmt *create = write_create(source, i, "temp.", &sql, error)
                                   ? sql_prepare(db, error, "%s", sql.bytes)
                                   : NULL;
        ok = create != NULL;
        sqlite3_finalize(create);
    }
    buffer_free(&sql);
    return ok;
}

static bool write_and_reload(sqlite3_stmt *insert, const Source *source, Error *error) {
    sqlite3 *db = sqlite3_db_handle(insert);
    sqlite3_int64 hosts_rowid = sqlite3_last_insert_rowid(db);
    Error later; /* a first failure is the one to tell */
    bool ok = write_rows(insert, source, error);
    sqlite3_set_last_insert_rowid(db, hosts_rowid);
    return reload(db, ok ? error : &later) && ok;
}

/* Creates them one by one where the host forbids a step of this, as SQLite's defensive mode does.
 */
static bool write_all(Session *session, const Source *source, Error *error) {
    sqlite3 *db = session->db;
    if (!may_create_all(db, source, error))
        return false;
    int was_writable = 0;
    sqlite3_db_config(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, -1, &was_writable);
    sqlite3_db_config(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1, (int *)NULL);
    sqlite3_stmt *insert =
        reload(db, error)
            ? sql_prepare(db, error, "INSERT INTO temp.sqlite_master VALUES (?1, ?2, ?2, 0, ?3)")
            : NULL;
    bool is_forbidden = !insert && error->status == STATUS_SQL;
    bool ok = insert && write_and_reload(insert, source, error);
    sqlite3_finalize(insert);
    sqlite3_db_config(db, SQLITE_DBCONFIG_WRITABLE_SCHEMA, was_writable, (int *)NULL);
    return is_forbidden ? create_each(session, source, error)
                        : ok && connect_each(session, source, error);
}

/* Reading the schema again would disconnect the tables that are there, perhaps in mid-statement. */
bool temp_schema_fill(Session *session, const Source *source, bool is_empty, Error *error) {
    return is_empty && part_count(source) >= FEWEST_TO_WRITE ? write_all(session, source, error)
                                                             : create_each(session, source, error);
}
