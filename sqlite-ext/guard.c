#include "sqlite-ext/guard.h"

#include "sqlite-ext/sql/sql_run.h"

/* Each is a list of names, in the session's arena. */
typedef struct {
    List unsafe_functions; /* they change a setting or open a path */
    List virtual_tables;   /* stored ones, and modules that could be named as tables */
    List own_tables;       /* the live tables and the views, which are in temp */
} Guard;

/* Asking SQLite keeps the lists right as functions and modules are added. */
static const char UNSAFE_FUNCTIONS[] = "SELECT name FROM pragma_function_list WHERE flags & %d";
static const char VIRTUAL_TABLES[] =
    "SELECT name FROM pragma_module_list"
    " WHERE name NOT IN ('json_each', 'json_tree', 'cobol_problems', 'cobol_warnings') UNION "
    "SELECT name FROM main.sqlite_schema WHERE type = 'table' AND rootpage = 0";
static const char OWN_TABLES[] = "SELECT name FROM temp.sqlite_schema";

static bool is_listed(const List *names, const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (sqlite3_stricmp(names->items[i], name) == 0)
            return true;
    return false;
}

/* A live table may share its name with a module, whose own table is in main. */
static bool may_read(const Guard *guard, const char *table, const char *database) {
    return !is_listed(&guard->virtual_tables, table) ||
           (is_listed(&guard->own_tables, table) && sqlite3_stricmp(database, "main") != 0);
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
        return is_listed(&guard->unsafe_functions, second) ? SQLITE_DENY : SQLITE_OK;
    default:
        return SQLITE_DENY;
    }
}

void guard_drop_modules(Session *session, KeptModules kept) {
    const char *with_live[] = {"json_each",      "json_tree",      "cobol",
                               "cobol_problems", "cobol_warnings", NULL};
    const char *without[] = {"json_each", "json_tree", NULL};
    sqlite3_drop_modules(session->db, kept == KEEP_LIVE_TABLES ? with_live : without);
}

/* SQLite sets up a table-valued function on its first use, and some releases then ask the
 * authorizer for leave to write the schema. Whether the query compiles does not matter. */
static void set_up_table_functions(sqlite3 *db) {
    static const char *const NAMES[] = {"json_each", "json_tree", "cobol_problems",
                                        "cobol_warnings"};
    Error ignored;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        sqlite3_finalize(sql_prepare(db, &ignored, "SELECT 1 FROM %s(NULL)", NAMES[i]));
}

bool guard_install(Session *session, GuardPurpose purpose, Error *error) {
    sqlite3 *db = session->db;
    Arena *arena = &session->arena;
    Guard *guard = arena_alloc(arena, sizeof *guard, error);
    if (!guard ||
        !sql_strings(db, &guard->unsafe_functions, arena, error, UNSAFE_FUNCTIONS,
                     SQLITE_DIRECTONLY) ||
        (purpose == GUARD_QUERIES &&
         !sql_strings(db, &guard->virtual_tables, arena, error, VIRTUAL_TABLES)) ||
        !sql_strings(db, &guard->own_tables, arena, error, OWN_TABLES))
        return false;
    set_up_table_functions(db);
    sqlite3_set_authorizer(db, authorize, guard);
    return true;
}
