/* Preparing a query. */
#include <stdlib.h>
#include <string.h>

#include "src/query/bind/types.h"
#include "src/query/parse/ast.h"
#include "src/query/pitfalls.h"
#include "src/query/prepared_state.h"

static void compiled_free(Compiled *compiled) {
    sqlite3_finalize(compiled->statement);
    sqlite3_finalize(compiled->operands);
    sqlite3_finalize(compiled->totals);
    arena_free(&compiled->arena);
    *compiled = (Compiled){0};
}

/* A chain of split joins can be too deep for SQLite's parser, which takes them whole. */
static bool plan_and_compile(Engine *engine, BindRequest request, Compiled *fresh, Error *error) {
    while (plan_query(&request, &fresh->arena, &fresh->plan, error)) {
        fresh->statement = engine_compile(engine, fresh->plan.sql, error);
        if (fresh->statement || !fresh->plan.has_split_join)
            break;
        request.keeps_joins_whole = true;
    }
    return fresh->statement != NULL;
}

/* The SQL of totals is a little deeper than the query's own, and so may be beyond SQLite. */
static bool compile_scan(Engine *engine, Compiled *fresh, Error *error) {
    const ScanPlan *scan = fresh->plan.scan;
    Error ignored;
    if (scan->totals && !(fresh->totals = engine_compile(engine, scan->totals->sql, &ignored))) {
        fresh->plan.scan = NULL;
        return true;
    }
    return !scan->operands_sql ||
           (fresh->operands = engine_compile(engine, scan->operands_sql, error));
}

/* SQLite compiles even a query that the scan will run, so that it refuses the same ones, and so
 * that it can stand in for the scan. Only success replaces what was compiled before. */
static bool compile(PreparedQuery *self, const SqlType *given, Error *error) {
    Engine *engine = self->engine;
    BindRequest request = {self->sql, &engine->schema, engine->language == LANGUAGE_COMPATIBLE,
                           .given = given, .is_change = engine->language == LANGUAGE_CHANGES};
    Compiled fresh = {0};
    const QueryPlan *plan = &fresh.plan;
    bool ok = plan_and_compile(engine, request, &fresh, error) &&
              (!plan->scan || compile_scan(engine, &fresh, error));
    compiled_free(ok ? &self->compiled : &fresh);
    if (ok) {
        self->compiled = fresh;
        self->shape.native_sql = plan->sql;
    }
    return ok;
}

static bool keep_name(PreparedQuery *self, const char **name, Error *error) {
    return !*name || (*name = arena_string(&self->arena, *name, error)) != NULL;
}

/* The names are copied, since they outlive each plan and each schema. */
static bool describe_columns(PreparedQuery *self, Error *error) {
    static const ResultColumn EXPLANATION = {
        "plan", {TYPE_TEXT, UNKNOWN_TEXT_SIZE, 0}, .never_null = true};
    const QueryPlan *plan = &self->compiled.plan;
    size_t count = plan->is_explained ? 1 : plan->column_count;
    ResultColumn *columns =
        arena_copy(&self->arena, plan->is_explained ? &EXPLANATION : plan->columns,
                   count * sizeof *columns, error);
    bool ok = columns != NULL;
    for (size_t i = 0; ok && i < count; i++)
        ok = keep_name(self, &columns[i].name, error) &&
             keep_name(self, &columns[i].table, error) &&
             keep_name(self, &columns[i].origin, error);
    self->shape.columns = self->columns = ok ? columns : NULL;
    self->shape.column_count = ok ? count : 0;
    return ok;
}

/* Some clients bind every number as a double. A value whose type does not suit its place, as in
 * `due + ?`, is converted to what that calls for. The others keep their types. */
static bool compile_for_suitable_types(PreparedQuery *self, Error *error) {
    size_t count = self->shape.parameter_count;
    Arena arena = {0};
    SqlType *types = arena_array(&arena, count, sizeof *types, error);
    for (size_t i = 0; types && i < count; i++)
        types[i] = self->assumed ? self->assumed[i] : TEXT_TYPE;
    bool ok = types && compile(self, types, error);
    for (size_t i = 0; ok && i < count; i++) {
        SqlType former = types[i];
        types[i] = self->given[i];
        if (types[i].kind == TYPE_TEXT || !compile(self, types, error)) {
            ok = types[i].kind == TYPE_TEXT || error->status != STATUS_NO_MEMORY;
            types[i] = former;
        }
    }
    arena_free(&arena);
    return ok;
}

bool query_recompile(PreparedQuery *query, Error *error) {
    if (!compile(query, query->given, error) &&
        (error->status == STATUS_NO_MEMORY || !compile_for_suitable_types(query, error)))
        return false;
    if (!query->columns && !describe_columns(query, error))
        return false;
    const QueryPlan *plan = &query->compiled.plan;
    for (size_t i = 0; !plan->is_explained && i < plan->column_count; i++) {
        query->columns[i].type = plan->columns[i].type;
        query->columns[i].is_floating = plan->columns[i].is_floating;
    }
    query->is_outdated = false;
    return true;
}

/* Tries each choice of the first few markers as moments, with the rest as `other`. */
static bool compile_assuming(PreparedQuery *self, SqlType *types, size_t count, SqlType moment,
                             SqlType other) {
    enum { MOST_TRIED = 6 };
    Error ignored;
    for (unsigned chosen = 0; chosen < 1U << min_size(count, MOST_TRIED); chosen++) {
        for (size_t i = 0; i < count; i++)
            types[i] = i < MOST_TRIED && chosen >> i & 1 ? moment : other;
        if (compile(self, types, &ignored))
            return true;
    }
    return false;
}

/* A marker beside a date is taken for a count of days, but `AVG(paid - ?)` has a meaning only if it
 * is a date. Such a query is described for the first types that suit it. */
static bool compile_with_assumptions(PreparedQuery *self, size_t count) {
    Error ignored;
    SqlType *types = arena_array(&self->arena, count, sizeof *types, &ignored);
    SqlType number = decimal_type(MAX_FIELD_DIGITS, 10);
    for (MomentKind kind = MOMENT_DATE; types && !self->assumed && kind <= MOMENT_TIME; kind++)
        if (compile_assuming(self, types, count, moment_type(kind, 0), TEXT_TYPE) ||
            compile_assuming(self, types, count, moment_type(kind, 0), number))
            self->assumed = types;
    return self->assumed != NULL;
}

/* How many markers the query has, if the failure could be for want of their types; or else 0. */
static size_t markers_to_blame(PreparedQuery *self, const Error *failure) {
    const char *state = error_state(failure, "");
    ParsedSql parsed;
    Error ignored;
    return (strncmp(state, "22", 2) == 0 || strcmp(state, "42000") == 0) &&
                   sql_parse(self->sql, &self->arena, &parsed, &ignored)
               ? (size_t)parsed.parameter_count
               : 0;
}

static bool make_room_for_arguments(PreparedQuery *self, size_t count, Error *error) {
    self->arguments = arena_array(&self->arena, count, sizeof *self->arguments, error);
    self->given = arena_array(&self->arena, count, sizeof *self->given, error);
    if (!self->arguments || !self->given)
        return false;
    self->shape.parameter_count = count;
    return true;
}

/* The shape is copied, since it outlives each plan. */
static bool describe_markers(PreparedQuery *self, Error *error) {
    const QueryPlan *plan = &self->compiled.plan;
    SqlType *wanted = arena_array(&self->arena, plan->marker_count, sizeof *wanted, error);
    if (!wanted)
        return false;
    for (size_t i = 0; i < plan->marker_count; i++) {
        wanted[i] = described_type(plan->markers[i].wanted);
        self->given[i] = plan->markers[i].given;
        self->arguments[i].needs_type = !plan->markers[i].is_compared;
    }
    self->shape.parameters = wanted;
    return true;
}

/* If it no longer compiles as it was prepared, it may still do so for the types of its values. */
bool query_follow_schema(PreparedQuery *query, Error *error) {
    if (query->schema_number == query->engine->schema_number)
        return true;
    query->columns = NULL;
    query->is_outdated = true;
    bool ok = compile(query, NULL, error) ? describe_markers(query, error)
                                          : error->status != STATUS_NO_MEMORY;
    if (ok)
        query->schema_number = query->engine->schema_number;
    return ok;
}

/* It has no columns until it is run, when it is compiled for the types of its values. */
static bool postpone(PreparedQuery *self, size_t count, Error *error) {
    SqlType *wanted = arena_array(&self->arena, count, sizeof *wanted, error);
    if (!wanted || !make_room_for_arguments(self, count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        wanted[i] = TEXT_TYPE;
        self->arguments[i].needs_type = true;
    }
    self->shape.parameters = wanted;
    self->shape.native_sql = self->sql;
    self->assumed = self->given; /* there are no others to fall back on */
    self->is_outdated = true;
    return true;
}

static bool prepare_standard(PreparedQuery *self, const char **sql, Error *error) {
    self->sql = arena_string(&self->arena, *sql, error);
    *sql += strlen(*sql);
    if (!self->sql)
        return false;
    if (!compile(self, NULL, error)) {
        size_t count = markers_to_blame(self, error);
        if (count == 0)
            return false;
        if (!compile_with_assumptions(self, count))
            return postpone(self, count, error);
    }
    return make_room_for_arguments(self, self->compiled.plan.marker_count, error) &&
           describe_markers(self, error) && describe_columns(self, error);
}

static bool prepare_sqlite(PreparedQuery *self, const char **sql, Error *error) {
    sqlite3_stmt **statement = &self->compiled.statement;
    while (**sql && !*statement)
        if (sqlite3_prepare_v2(self->engine->session->db, *sql, -1, statement, sql) != SQLITE_OK)
            return engine_fail(self->engine, "42000", error);
    self->shape.native_sql = sqlite3_sql(*statement);
    return (!*statement || warn_of_pitfalls(self->engine, self->shape.native_sql, error)) &&
           make_room_for_arguments(self, (size_t)sqlite3_bind_parameter_count(*statement), error);
}

bool query_prepare(Engine *engine, const char **sql, PreparedQuery **query, Error *error) {
    PreparedQuery *self = calloc(1, sizeof *self);
    *query = NULL;
    if (!have_memory(self != NULL, error))
        return false;
    self->engine = engine;
    engine->session->log = &self->log;
    bool ok = engine_hold(engine, error) &&
              (engine->language == LANGUAGE_SQLITE ? prepare_sqlite(self, sql, error)
                                                   : prepare_standard(self, sql, error));
    engine_release(engine);
    self->schema_number = engine->schema_number;
    engine->session->log = NULL;
    if (ok && (self->sql || self->compiled.statement))
        *query = self;
    else
        query_free(self);
    return ok;
}

void query_free(PreparedQuery *query) {
    if (!query)
        return;
    query_reset(query);
    compiled_free(&query->compiled);
    query_log_free(&query->log);
    for (size_t i = 0; i < query->shape.parameter_count; i++)
        buffer_free(&query->arguments[i].bytes);
    arena_free(&query->arena);
    free(query);
}

const QueryShape *query_shape(const PreparedQuery *query) {
    return &query->shape;
}
