/* Preparing a query, and binding its parameters. */
#include <stdlib.h>
#include <string.h>

#include "src/core/value/value_text.h"
#include "src/query/prepared_state.h"

/* SQLite compiles even a query that the scan will run, so that it refuses the same ones, and so
 * that it can stand in for the scan. */
static bool prepare_standard(PreparedQuery *self, const char **sql, Error *error) {
    static const ResultColumn EXPLANATION = {
        "plan", {TYPE_TEXT, UNKNOWN_TEXT_SIZE, 0}, .never_null = true};
    const QueryPlan *plan = &self->plan;
    const char *text = arena_string(&self->arena, *sql, error);
    *sql += strlen(*sql);
    if (!text || !plan_query(text, &self->engine->schema, &self->arena, &self->plan, error))
        return false;
    self->shape = (QueryShape){plan->is_explained ? &EXPLANATION : plan->columns,
                               plan->is_explained ? 1 : plan->column_count, plan->parameters,
                               plan->parameter_count, plan->sql};
    self->statement = engine_compile(self->engine, plan->sql, error);
    if (!self->statement || !plan->scan || !plan->scan->operands_sql)
        return self->statement != NULL;
    self->operands = engine_compile(self->engine, plan->scan->operands_sql, error);
    return self->operands != NULL;
}

static bool prepare_sqlite(PreparedQuery *self, const char **sql, Error *error) {
    while (**sql && !self->statement)
        if (sqlite3_prepare_v2(self->engine->session->db, *sql, -1, &self->statement, sql) !=
            SQLITE_OK)
            return engine_fail(self->engine, "42000", error);
    self->shape.parameter_count = (size_t)sqlite3_bind_parameter_count(self->statement);
    self->shape.native_sql = sqlite3_sql(self->statement);
    return true;
}

bool query_prepare(Engine *engine, const char **sql, PreparedQuery **query, Error *error) {
    PreparedQuery *self = calloc(1, sizeof *self);
    *query = NULL;
    if (!have_memory(self != NULL, error))
        return false;
    self->engine = engine;
    bool ok = engine->language == LANGUAGE_STANDARD ? prepare_standard(self, sql, error)
                                                    : prepare_sqlite(self, sql, error);
    if (ok && self->statement)
        *query = self;
    else
        query_free(self);
    return ok;
}

void query_free(PreparedQuery *query) {
    if (!query)
        return;
    query_reset(query);
    sqlite3_finalize(query->statement);
    sqlite3_finalize(query->operands);
    arena_free(&query->arena);
    free(query);
}

const QueryShape *query_shape(const PreparedQuery *query) {
    return &query->shape;
}

/* A decimal or a moment goes as exact text, which the planner's SQL converts as its place needs. */
static int bind_value(sqlite3_stmt *statement, int number, const Value *value) {
    if (value->kind == VALUE_NULL)
        return sqlite3_bind_null(statement, number);
    if (value->kind == VALUE_SCALED && value->scaled.scale == 0)
        return sqlite3_bind_int64(statement, number, value->scaled.units);
    if (value->kind == VALUE_DOUBLE)
        return sqlite3_bind_double(statement, number, value->real);
    if (value->kind == VALUE_BYTES)
        return sqlite3_bind_blob64(statement, number, value->text.bytes, value->text.length,
                                   SQLITE_TRANSIENT);
    char spelling[VALUE_TEXT_SIZE];
    Value text = value->kind == VALUE_TEXT
                     ? *value
                     : text_value(spelling, value_text(value, DOUBLE_ROUND_TRIP, spelling));
    return sqlite3_bind_text64(statement, number, text.text.bytes, text.text.length,
                               SQLITE_TRANSIENT, SQLITE_UTF8);
}

/* The planner may have left a marker out of its SQL, so SQLITE_RANGE is no fault. */
static bool bind_in(sqlite3_stmt *statement, size_t number, const Value *value, Error *error) {
    int code = statement ? bind_value(statement, (int)number, value) : SQLITE_OK;
    if (code == SQLITE_TOOBIG)
        return FAIL_STATE(error, "22001", "parameter %zu is too long", number);
    return have_memory(code == SQLITE_OK || code == SQLITE_RANGE, error);
}

bool query_bind(PreparedQuery *query, size_t number, const Value *value, Error *error) {
    return bind_in(query->statement, number, value, error) &&
           bind_in(query->operands, number, value, error);
}
