#include "src/query/plan/plan.h"

#include "src/query/plan/scan_plan.h"
#include "src/query/plan/writer.h"

static ResultColumn result_column(const BoundStatement *bound, const NamedColumn *named) {
    const Node *value = named->value;
    ResultColumn column = {named->name, described_type(value->type),
                           .is_floating = is_floating(value->type),
                           .may_pass_type = bound->may_pass_types};
    if (value->kind == NODE_COLUMN && value->column.stored) {
        column.table = value->column.table->name;
        column.origin = value->column.stored->name;
        if (value->column.from->table && bound->query->arm_count == 1) {
            column.may_pass_type = may_pass_type(value->column.stored);
            column.is_decoded = value->column.stored->live != NULL;
        }
    }
    return column;
}

static bool describe_result(const BoundStatement *bound, Arena *arena, QueryPlan *plan,
                            Error *error) {
    const List *columns = result_columns(bound->query);
    plan->column_count = columns->count;
    plan->columns = arena_array(arena, columns->count, sizeof *plan->columns, error);
    plan->computed = arena_array(arena, columns->count, sizeof *plan->computed, error);
    if (!plan->columns || !plan->computed)
        return false;
    for (size_t i = 0; i < columns->count; i++) {
        plan->columns[i] = result_column(bound, named_column(columns, i));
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
    *plan = (QueryPlan){.sql = writer_sql(&writer, arena, error),
                        .has_split_join = writer.has_split_join,
                        .markers = bound.markers,
                        .marker_count = bound.marker_count,
                        .tolerated = bound.tolerated,
                        .is_explained = bound.is_explained};
    return plan->sql && describe_result(&bound, arena, plan, error) &&
           plan_scan(&bound, arena, &plan->scan, error);
}
