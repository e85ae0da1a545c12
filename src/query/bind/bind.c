#include "src/query/bind/bind.h"

#include "src/query/bind/binder.h"

bool bind_statement(const char *sql, const Schema *schema, Arena *arena, BoundStatement *bound,
                    Error *error) {
    ParsedSql parsed;
    if (!sql_parse(sql, arena, &parsed, error))
        return false;
    size_t count = (size_t)parsed.parameter_count;
    *bound = (BoundStatement){NULL, arena_array(arena, count, sizeof(SqlType), error), count,
                              parsed.is_explained};
    if (!bound->parameters)
        return false;
    for (size_t i = 0; i < count; i++)
        bound->parameters[i] = TEXT_TYPE;
    Binder binder = {.schema = schema,
                     .arena = arena,
                     .error = error,
                     .statement = sql,
                     .tree_depth = parsed.depth,
                     .parameters = bound->parameters};
    bound->query = bind_query(&binder, NULL, parsed.query);
    return !binder.failed;
}
