/* How the partial rows of plan/totals_plan.h reach SQLite. */
#include "sqlite-ext/sql/sql_value.h"
#include "sqlite-ext/sql/stored.h"
#include "src/query/runtime/topics.h"

/* The cell, just as a live table would give it. Only the engine can bind the pointer. */
static bool give_part(const Call *call, Error *error) {
    const Batch *rows = sqlite3_value_pointer(call->arguments[0], PARTIAL_ROWS);
    if (!rows)
        return FAIL(error, STATUS_SQL, "this function is only for the planner");
    const Vector *vector = &rows->columns[sqlite3_value_int(call->arguments[2])];
    Value value;
    vector_get(vector, (size_t)sqlite3_value_int(call->arguments[1]), &value);
    sql_result(call->context, &value, &vector->type, sqlite3_value_int(call->arguments[3]));
    if (vector->type.kind == TYPE_DECIMAL)
        sql_mark_places(call->context, vector->type);
    return true;
}

const Function RUNTIME_PARTS[] = {
    {"part", "aiii", RETURNS_UNTYPED, FUNCTION_PURE | FUNCTION_SEES_NULL, give_part, 0},
    {0},
};
