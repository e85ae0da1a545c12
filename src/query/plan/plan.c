#include "src/query/plan/plan.h"

#include "src/query/bind/translate.h"

static bool plan_scan(const Schema *schema, const Translation *translation, Arena *arena,
                      QueryPlan *plan, Error *error) {
    const SchemaTable *table = schema_table(schema, translation->listed_table);
    if (!table || !table->live)
        return true;
    ScanPlan scan = {.table = table->live};
    for (size_t i = 0; i < plan->column_count; i++) {
        const SchemaColumn *column = schema_column(table, plan->columns[i].origin);
        if (!column)
            return true;
        if (!list_add(&scan.columns, arena, column->live, error))
            return false;
    }
    plan->scan = arena_copy(arena, &scan, sizeof scan, error);
    return plan->scan != NULL;
}

bool plan_query(const char *sql, const Schema *schema, Arena *arena, QueryPlan *plan,
                Error *error) {
    Translation t = {0};
    if (!translate(sql, schema, schema->db, arena, &t, error))
        return false;
    *plan = (QueryPlan){
        t.sql, NULL, t.columns, t.column_count, t.parameters, t.parameter_count, t.is_explained};
    return plan_scan(schema, &t, arena, plan, error);
}
