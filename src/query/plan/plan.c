#include "src/query/plan/plan.h"

#include "src/query/plan/scan_plan.h"
#include "src/query/plan/writer.h"

static ResultColumn result_column(const NamedColumn *named) {
    const Node *value = named->value;
    ResultColumn column = {named->name, described_type(value->type), .never_null = false};
    if (value->kind == NODE_COLUMN && value->column.stored) {
        column.table = value->column.table->name;
        column.origin = value->column.stored->name;
    }
    return column;
}

static bool describe_result(const List *columns, Arena *arena, QueryPlan *plan, Error *error) {
    plan->column_count = columns->count;
    plan->columns = arena_array(arena, columns->count, sizeof *plan->columns, error);
    plan->computed = arena_array(arena, columns->count, sizeof *plan->computed, error);
    if (!plan->columns || !plan->computed)
        return false;
    for (size_t i = 0; i < columns->count; i++) {
        plan->columns[i] = result_column(named_column(columns, i));
        plan->computed[i] = named_column(columns, i)->value->type;
    }
    return true;
}

/* The SQL comes first, since its limits on length and depth then hold for the scan's planner too.
 */
bool plan_query(const BindRequest *request, Arena *arena, QueryPlan *plan, Error *error) {
    BoundStatement bound;
    if (!bind_statement(request, arena, &bound, error))
        return false;
    Writer writer = {.has_random_call = bound.has_random_call,
                     .keeps_joins_whole = request->keeps_joins_whole};
    write_query(&writer, bound.query);
    *plan = (QueryPlan){.sql = writer_finish(&writer, arena, error),
                        .has_split_join = writer.has_split_join,
                        .markers = bound.markers,
                        .marker_count = bound.marker_count,
                        .tolerated = bound.tolerated,
                        .is_explained = bound.is_explained};
    return plan->sql && describe_result(result_columns(bound.query), arena, plan, error) &&
           plan_scan(bound.query, arena, &plan->scan, error);
}
