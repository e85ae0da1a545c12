#include "src/query/bind/bind.h"

#include "src/query/bind/binder.h"

bool bind_statement(const BindRequest *request, Arena *arena, BoundStatement *bound, Error *error) {
    ParsedSql parsed;
    if (!(request->is_change ? sql_parse_change : sql_parse)(request->sql, arena, &parsed, error))
        return false;
    size_t count = (size_t)parsed.parameter_count;
    Marker *markers = arena_array(arena, count, sizeof *markers, error);
    if (!markers)
        return false;
    for (size_t i = 0; i < count; i++)
        markers[i] = (Marker){request->given ? request->given[i] : TEXT_TYPE, .wanted = TEXT_TYPE};
    Binder binder = {.schema = request->schema,
                     .arena = arena,
                     .error = error,
                     .statement = request->sql,
                     .is_compatible = request->is_compatible,
                     .tree_depth = parsed.depth,
                     .markers = markers};
    const BoundQuery *query = bind_query(&binder, NULL, parsed.query);
    *bound = (BoundStatement){query,
                              markers,
                              count,
                              binder.random_calls > 0,
                              binder.may_pass_types,
                              parsed.is_explained,
                              binder.tolerated};
    return !binder.failed;
}
