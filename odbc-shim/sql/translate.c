#include "odbc-shim/sql/translate.h"

#include "odbc-shim/guard.h"

static bool type_column(sqlite3_stmt *query, int index, const Schema *schema, Arena *arena,
                        ResultColumn *result, Error *error) {
    const SchemaTable *table = schema_table(schema, sqlite3_column_table_name(query, index));
    const SchemaColumn *origin = schema_column(table, sqlite3_column_origin_name(query, index));
    if (origin)
        *result =
            (ResultColumn){.type = origin->type, .table = table->name, .origin = origin->name};
    else
        result->type = schema_declared_type(sqlite3_column_decltype(query, index));

    const char *name = sqlite3_column_name(query, index);
    result->name = have_memory(name != NULL, error) ? arena_string(arena, name, error) : NULL;
    return result->name != NULL;
}

static bool type_query(sqlite3_stmt *query, const Schema *schema, Arena *arena, Translation *out,
                       Error *error) {
    out->column_count = (size_t)sqlite3_column_count(query);
    out->parameter_count = (size_t)sqlite3_bind_parameter_count(query);
    out->sql = arena_string(arena, sqlite3_sql(query), error);
    out->columns = arena_array(arena, out->column_count, sizeof *out->columns, error);
    out->parameters = arena_array(arena, out->parameter_count, sizeof *out->parameters, error);
    if (!out->sql || !out->columns || !out->parameters)
        return false;
    for (size_t i = 0; i < out->parameter_count; i++)
        out->parameters[i] = schema_declared_type(NULL);
    for (size_t i = 0; i < out->column_count; i++)
        if (!type_column(query, (int)i, schema, arena, &out->columns[i], error))
            return false;
    return true;
}

bool translate(const char *sql, const Schema *schema, sqlite3 *db, Arena *arena,
               Translation *translation, Diagnostics *diagnostics) {
    sqlite3_stmt *query = guard_prepare(db, sql, diagnostics);
    if (!query)
        return false;
    Error error;
    bool ok = type_query(query, schema, arena, translation, &error);
    sqlite3_finalize(query);
    return ok || RELAY(diagnostics, "HY000", &error);
}
