#include "sqlite-ext/functions/table_function.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/state/lease.h"
#include "sqlite-ext/table/table.h"

static const TableFunction *const FUNCTIONS[] = {&FIELDS_FUNCTION, &PROBLEMS_FUNCTION,
                                                 &WARNINGS_FUNCTION};

typedef struct {
    sqlite3_vtab base;
    const TableFunction *function;
    Session *session;
} FunctionTable;

typedef struct {
    sqlite3_vtab_cursor base;
    const TableFunction *function;
    Lease lease;
    sqlite3_value *arguments[MOST_TABLE_ARGUMENTS]; /* copies; NULL where left out */
    void *state;
    int64_t rowid;
    bool at_end;
} FunctionCursor;

/* SQLite passes the module's name first. */
static int connect(sqlite3 *db, void *session, int count, const char *const *arguments,
                   sqlite3_vtab **connected, char **message) {
    (void)count, (void)message;
    size_t row = 0;
    while (row + 1 < COUNT_OF(FUNCTIONS) && sqlite3_stricmp(FUNCTIONS[row]->name, arguments[0]))
        row++;
    char *sql = sqlite3_mprintf("CREATE TABLE x(%s)", FUNCTIONS[row]->columns);
    int code = sql ? sqlite3_declare_vtab(db, sql) : SQLITE_NOMEM;
    sqlite3_free(sql);
    if (code == SQLITE_OK)
        code = sqlite3_vtab_config(db, SQLITE_VTAB_DIRECTONLY);
    if (code != SQLITE_OK)
        return code;
    FunctionTable *table = calloc(1, sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    *table = (FunctionTable){.function = FUNCTIONS[row], .session = session};
    *connected = &table->base;
    return SQLITE_OK;
}

static int disconnect(sqlite3_vtab *base) {
    free(base);
    return SQLITE_OK;
}

/* The plan's number has a bit for each argument that is given. A plan in which one is not yet
 * known is refused, so that SQLite joins in another order. */
static int plan_call(sqlite3_vtab *base, sqlite3_index_info *plan) {
    const TableFunction *function = ((FunctionTable *)base)->function;
    int given = 0;
    for (int argument = 0; argument < function->most; argument++) {
        int usable = -1;
        bool named = false;
        for (int i = 0; i < plan->nConstraint && usable < 0; i++) {
            if (plan->aConstraint[i].iColumn != function->column_count + argument ||
                plan->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ)
                continue;
            named = true;
            usable = plan->aConstraint[i].usable ? i : -1;
        }
        if (!named)
            continue;
        if (usable < 0)
            return SQLITE_CONSTRAINT;
        plan->aConstraintUsage[usable].argvIndex = ++given;
        plan->aConstraintUsage[usable].omit = true;
        plan->idxNum |= 1 << argument;
    }
    /* SQLite also plans each arm of an OR by itself, without the arguments. That must not win. */
    plan->estimatedCost = given == function->most ? 1e3 : given > 0 ? 2e3 : 1e12;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    const TableFunction *function = ((FunctionTable *)base)->function;
    FunctionCursor *cursor = calloc(1, sizeof *cursor);
    void *state = calloc(1, function->state_size);
    if (!cursor || !state) {
        free(cursor);
        free(state);
        return SQLITE_NOMEM;
    }
    *cursor = (FunctionCursor){.function = function, .state = state};
    *opened = &cursor->base;
    return SQLITE_OK;
}

static void end_call(FunctionCursor *cursor) {
    cursor->function->finish(cursor->state);
    memset(cursor->state, 0, cursor->function->state_size);
    for (size_t i = 0; i < MOST_TABLE_ARGUMENTS; i++) {
        sqlite3_value_free(cursor->arguments[i]);
        cursor->arguments[i] = NULL;
    }
    lease_release(&cursor->lease);
    cursor->rowid = 0;
    cursor->at_end = true;
}

static int close_cursor(sqlite3_vtab_cursor *base) {
    FunctionCursor *cursor = (FunctionCursor *)base;
    end_call(cursor);
    free(cursor->state);
    free(cursor);
    return SQLITE_OK;
}

static int fail(const FunctionCursor *cursor, Error *error) {
    error_prefix(error, "%s", cursor->function->name);
    return table_fail(cursor->base.pVtab, error);
}

static int next_row(sqlite3_vtab_cursor *base) {
    FunctionCursor *cursor = (FunctionCursor *)base;
    Error error;
    Step step = cursor->function->next(cursor->state, &error);
    cursor->rowid++;
    cursor->at_end = step != STEP_ROW;
    return step == STEP_FAILED ? fail(cursor, &error) : SQLITE_OK;
}

static bool begin_call(FunctionCursor *cursor, int given, sqlite3_value **values, Error *error) {
    const TableFunction *function = cursor->function;
    Session *session = ((FunctionTable *)cursor->base.pVtab)->session;
    const Call call = {.arguments = cursor->arguments};
    const char *texts[MOST_TABLE_ARGUMENTS] = {0};
    for (int i = 0; i < MOST_TABLE_ARGUMENTS; i++) {
        if (given & (1 << i)) {
            cursor->arguments[i] = sqlite3_value_dup(*values++);
            if (have_memory(cursor->arguments[i] != NULL, error))
                texts[i] = call_text(&call, i, error);
            if (!texts[i])
                return false;
        } else if (i < function->fewest) {
            return FAIL(error, STATUS_BAD_OPTION, "argument %d is missing; call it as %s", i + 1,
                        function->usage);
        }
    }
    return lease_take(&cursor->lease, session, error) &&
           function->start(cursor->state, session, texts, error);
}

static int first_row(sqlite3_vtab_cursor *base, int given, const char *plan_text, int count,
                     sqlite3_value **values) {
    (void)plan_text;
    FunctionCursor *cursor = (FunctionCursor *)base;
    end_call(cursor);
    for (int i = 0; i < count; i++)
        if (sqlite3_value_type(values[i]) == SQLITE_NULL)
            return SQLITE_OK;
    Error error;
    return begin_call(cursor, given, values, &error) ? next_row(base) : fail(cursor, &error);
}

static int at_end(sqlite3_vtab_cursor *base) {
    return ((FunctionCursor *)base)->at_end;
}

static int give_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int index) {
    FunctionCursor *cursor = (FunctionCursor *)base;
    int argument = index - cursor->function->column_count;
    if (argument < 0)
        cursor->function->give(cursor->state, context, index);
    else if (cursor->arguments[argument])
        sqlite3_result_value(context, cursor->arguments[argument]);
    return SQLITE_OK;
}

static int give_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    *rowid = ((FunctionCursor *)base)->rowid;
    return SQLITE_OK;
}

/* Without xCreate, a module exists only as the table of its own name. */
static const sqlite3_module MODULE = {
    .xConnect = connect,
    .xBestIndex = plan_call,
    .xDisconnect = disconnect,
    .xOpen = open_cursor,
    .xClose = close_cursor,
    .xFilter = first_row,
    .xNext = next_row,
    .xEof = at_end,
    .xColumn = give_column,
    .xRowid = give_rowid,
};

bool table_functions_register(Session *session, Error *error) {
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
        if (sqlite3_create_module_v2(session->db, FUNCTIONS[i]->name, &MODULE,
                                     session_retain(session), session_release) != SQLITE_OK)
            return sql_fail(session->db, error);
    return true;
}

void give_string(sqlite3_context *context, const char *string) {
    sqlite3_result_text(context, string, -1, SQLITE_TRANSIENT);
}
