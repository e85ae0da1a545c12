#include "src/query/guard.h"

#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "src/query/runtime/runtime.h"

#define READ_ONLY "this connection only runs queries on its own tables"

/* Asking SQLite keeps the lists right as functions and modules are added. */
static const char UNSAFE_FUNCTIONS[] = "SELECT name FROM pragma_function_list WHERE flags & %d";
static const char VIRTUAL_TABLES[] =
    "SELECT name FROM pragma_module_list"
    " WHERE name NOT IN ('json_each', 'json_tree', 'cobol_problems', 'cobol_warnings') UNION "
    "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND rootpage = 0";

static bool is_listed(const List *names, const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (sqlite3_stricmp(names->items[i], name) == 0)
            return true;
    return false;
}

/* A live table is in temp. The same name in main is a module's own table. */
static bool may_read(const Guard *guard, const char *table, const char *database) {
    return !is_listed(&guard->tables, table) ||
           (schema_table(guard->schema, table) && sqlite3_stricmp(database, "main") != 0);
}

static int authorize(void *context, int action, const char *first, const char *second,
                     const char *database, const char *view) {
    (void)view;
    const Guard *guard = context;
    switch (action) {
    case SQLITE_SELECT:
    case SQLITE_RECURSIVE:
        return SQLITE_OK;
    case SQLITE_READ:
        return may_read(guard, first, database) ? SQLITE_OK : SQLITE_DENY;
    case SQLITE_FUNCTION:
        return is_listed(&guard->functions, second) ? SQLITE_DENY : SQLITE_OK;
    default:
        return SQLITE_DENY;
    }
}

void guard_drop_modules(sqlite3 *db) {
    const char *kept[] = {"json_each", "json_tree", NULL};
    sqlite3_drop_modules(db, kept);
}

bool guard_install(Guard *guard, sqlite3 *db, const Schema *schema, Error *error) {
    guard->schema = schema;
    if (!sql_strings(db, &guard->functions, &guard->arena, error, UNSAFE_FUNCTIONS,
                     SQLITE_DIRECTONLY) ||
        !sql_strings(db, &guard->tables, &guard->arena, error, VIRTUAL_TABLES))
        return false;
    /* Otherwise a misspelt "name" is taken for a string. */
    sqlite3_db_config(db, SQLITE_DBCONFIG_DQS_DML, 0, (int *)NULL);
    sqlite3_set_authorizer(db, authorize, guard);
    return true;
}

void guard_free(Guard *guard) {
    arena_free(&guard->arena);
    *guard = (Guard){0};
}

bool guard_report(sqlite3 *db, const char *state, Diagnostics *diagnostics) {
    static const struct {
        const char *start, *state;
    } STATES[] = {
        {"no such table", "42S02"},
        {"no such column", "42S22"},
        {"integer overflow", "22003"},
        {"out of memory", "HY001"},
    };
    const char *message = sqlite3_errmsg(db);
    if (sqlite3_errcode(db) == SQLITE_AUTH)
        return REFUSE(diagnostics, "42000", "%s: " READ_ONLY, message);
    const char *raised = runtime_state(&message);
    if (raised)
        return REFUSE(diagnostics, raised, "%s", message);
    for (size_t i = 0; i < COUNT_OF(STATES); i++)
        if (strncmp(message, STATES[i].start, strlen(STATES[i].start)) == 0)
            state = STATES[i].state;
    return REFUSE(diagnostics, state, "%s", message);
}

static bool holds_no_statement(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement;
    bool empty = sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK && !statement;
    sqlite3_finalize(statement);
    return empty;
}

static bool check_query(sqlite3_stmt *query, const char *rest, Diagnostics *diagnostics) {
    if (!query)
        return REFUSE(diagnostics, "42000", "the text holds no statement");
    /* VACUUM is compiled without a word to the authorizer. */
    if (!sqlite3_stmt_readonly(query) || sqlite3_column_count(query) == 0)
        return REFUSE(diagnostics, "42000", "not authorized: " READ_ONLY);
    return holds_no_statement(sqlite3_db_handle(query), rest) ||
           REFUSE(diagnostics, "42000", "send one statement at a time; found more: %s", rest);
}

sqlite3_stmt *guard_prepare(sqlite3 *db, const char *sql, Diagnostics *diagnostics) {
    sqlite3_stmt *query;
    const char *rest;
    if (sqlite3_prepare_v2(db, sql, -1, &query, &rest) == SQLITE_OK
            ? check_query(query, rest, diagnostics)
            : guard_report(db, "42000", diagnostics))
        return query;
    sqlite3_finalize(query);
    return NULL;
}
