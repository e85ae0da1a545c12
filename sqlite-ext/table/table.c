#include "sqlite-ext/table/table.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/sql/sql_value.h"

/* SQLite passes the module's, the schema's and the table's names before the user's arguments. */
enum { TABLE_NAME = 2, FIRST_OPTION };

static int result_code(const Error *error) {
    return error->status == STATUS_NO_MEMORY ? SQLITE_NOMEM : SQLITE_ERROR;
}

int table_fail(sqlite3_vtab *table, const Error *error) {
    sqlite3_free(table->zErrMsg);
    table->zErrMsg = sqlite3_mprintf("%s", error->message);
    return result_code(error);
}

static Edition *open_edition(const CobolTable *table, const char *name, Error *error) {
    Dataset *dataset = dataset_open(&table->options, &table->session->options, error);
    const Table *chosen = dataset ? dataset_table(dataset, error) : NULL;
    Edition *edition = chosen ? edition_new(name, dataset, chosen, error) : NULL;
    dataset_release(dataset);
    return edition;
}

static bool open_table(CobolTable *table, int count, const char *const *arguments, Error *error) {
    for (int i = FIRST_OPTION; i < count; i++)
        if (!options_parse(&table->options, arguments[i], error))
            return false;
    const char *name = arguments[TABLE_NAME];
    const SourceTable *ready = table->session->attaching;
    table->generation = table->session->generation;
    table->edition = ready ? edition_new(name, ready->dataset, ready->table, error)
                           : open_edition(table, name, error);
    /* Absolute, so that the table can be opened again after its host changes folder. */
    return table->edition && options_make_absolute(&table->options, error);
}

static void write_column(const Edition *edition, size_t index, Buffer *sql) {
    const Column *column = table_column(edition->table, index);
    char type[DECLARED_TYPE_SIZE];
    sql_type_declare(column->type, edition->dataset->settings.decimals_as_text, type);
    buffer_add_quoted(sql, column->name, '"');
    buffer_printf(sql, "%s %s", column->hidden ? " HIDDEN" : "", type);
}

static bool declare(sqlite3 *db, const Edition *edition, Error *error) {
    Buffer sql = {0};
    buffer_add_string(&sql, "CREATE TABLE x(");
    for (size_t i = 0; i < edition->table->columns.count; i++) {
        write_column(edition, i, &sql);
        buffer_add_string(&sql, ", ");
    }
    buffer_printf(&sql, "_record HIDDEN BLOB, _file HIDDEN TEXT%s)",
                  table_has_id(edition->table) ? ", _id HIDDEN INTEGER" : "");
    bool done = buffer_ok(&sql, error) &&
                (sqlite3_declare_vtab(db, sql.bytes) == SQLITE_OK || sql_fail(db, error));
    buffer_free(&sql);
    /* A view or trigger in someone else's database must not be able to read the user's files. */
    return done &&
           (sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY) == SQLITE_OK || sql_fail(db, error));
}

static void describe_column(const Edition *edition, size_t index, Buffer *text) {
    buffer_truncate(text, 0);
    if (index < edition->table->columns.count)
        write_column(edition, index, text);
    else
        buffer_add_string(text, "no column");
}

static bool check_same_columns(const Edition *old, const Edition *fresh, const char *cause,
                               Error *error) {
    Buffer was = {0};
    Buffer is = {0};
    size_t count = max_size(old->table->columns.count, fresh->table->columns.count);
    bool same = true;
    for (size_t i = 0; same && i < count; i++) {
        describe_column(old, i, &was);
        describe_column(fresh, i, &is);
        same = buffer_ok(&was, error) && buffer_ok(&is, error) &&
               (strcmp(was.bytes, is.bytes) == 0 ||
                FAIL(error, STATUS_REFUSED,
                     "%s: %s would change this table's columns, from %s to %s; open the table "
                     "again: connect anew, or drop the table and create it again",
                     old->dataset->settings.data, cause, was.bytes, is.bytes));
    }
    buffer_free(&was);
    buffer_free(&is);
    return same;
}

static bool renew(CobolTable *table, const char *cause, Error *error) {
    Edition *old = table->edition;
    Edition *fresh = open_edition(table, old->name, error);
    if (!fresh || !check_same_columns(old, fresh, cause, error)) {
        edition_release(fresh);
        return false;
    }
    fresh->comparisons = old->comparisons;
    old->comparisons = (Notices){0};
    edition_release(old);
    table->edition = fresh;
    table->generation = table->session->generation;
    return true;
}

bool table_follow_settings(CobolTable *table, Error *error) {
    return table->generation == table->session->generation ||
           renew(table, "the connection's new settings", error);
}

bool table_follow_files(CobolTable *table, Error *error) {
    return table_follow_settings(table, error) &&
           (dataset_is_current(table->edition->dataset) ||
            renew(table, "the files have changed since the table was opened, and reading them now",
                  error));
}

/* Without a log, cursors that are open together are taken for those of one statement. */
Visit *table_visit(CobolTable *table, bool keeps_settings, Error *error) {
    QueryLog *log = table->session->log;
    Visit *visit = log ? query_log_find(log, table) : NULL;
    if (visit)
        return visit_retain(visit);
    if (!keeps_settings && !table_follow_files(table, error))
        return NULL;
    if (!log && table->edition->visits)
        return visit_retain(table->edition->visits);
    visit = visit_new(table->edition, error);
    if (!visit || !log || query_log_add(log, table, visit, error))
        return visit;
    visit_release(visit);
    return NULL;
}

static int disconnect(sqlite3_vtab *base) {
    CobolTable *table = (CobolTable *)base;
    edition_release(table->edition);
    options_free(&table->options);
    free(table);
    return SQLITE_OK;
}

static int connect(sqlite3 *db, void *session, int count, const char *const *arguments,
                   sqlite3_vtab **connected, char **message) {
    CobolTable *table = calloc(1, sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    table->session = session;
    Error error;
    if (open_table(table, count, arguments, &error) && declare(db, table->edition, &error)) {
        *connected = &table->base;
        return SQLITE_OK;
    }
    disconnect(&table->base);
    *message = sqlite3_mprintf("%s", error.message);
    return result_code(&error);
}

/* Were this the same function as connect(), SQLite would offer a table named `cobol`. */
static int create(sqlite3 *db, void *session, int count, const char *const *arguments,
                  sqlite3_vtab **created, char **message) {
    return connect(db, session, count, arguments, created, message);
}

/* SQLite asks whether the table has its own form of a function that is given one of its columns. */
static int note_function(sqlite3_vtab *base, int count, const char *name,
                         void (**function)(sqlite3_context *, int, sqlite3_value **),
                         void **argument) {
    (void)count, (void)name, (void)function, (void)argument;
    ((CobolTable *)base)->feeds_functions = true;
    return 0;
}

static const sqlite3_module MODULE = {
    .xCreate = create,
    .xConnect = connect,
    .xBestIndex = table_plan,
    .xDisconnect = disconnect,
    .xDestroy = disconnect,
    .xOpen = table_cursor_open,
    .xClose = table_cursor_close,
    .xFilter = table_cursor_start,
    .xNext = table_cursor_next,
    .xEof = table_cursor_at_end,
    .xColumn = table_cursor_column,
    .xRowid = table_cursor_rowid,
    .xFindFunction = note_function,
};

bool table_module_register(Session *session, Error *error) {
    return sqlite3_create_module_v2(session->db, "cobol", &MODULE, session_retain(session),
                                    session_release) == SQLITE_OK ||
           sql_fail(session->db, error);
}
