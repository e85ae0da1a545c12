#include "src/query/scan_request.h"

#include <math.h>

#include "sqlite-ext/sql/sql_value.h"

typedef struct {
    sqlite3_stmt *operands; /* on the row of the operand that was read last */
    Arena *arena;
    Error ignored;
} OperandReader;

/* A REAL serves only if it is just what a narrow decimal would be stored as. */
static bool read_exact(sqlite3_value *stored, int scale, Value *value) {
    Decimal number;
    if (sqlite3_value_type(stored) == SQLITE_TEXT || !sql_decimal(stored, &number))
        return false;
    if (sqlite3_value_type(stored) == SQLITE_FLOAT) {
        double real = sqlite3_value_double(stored);
        if (!(fabs(real) < 1e15) || decimal_to_double(&number) != real)
            return false;
    }
    if (number.scale < scale) /* which is quicker to compare, if it fits */
        (void)decimal_rescale(&number, scale);
    *value = value_of_decimal(&number);
    return true;
}

static bool read_double(sqlite3_value *stored, Value *value) {
    *value = (Value){.kind = VALUE_DOUBLE, .real = sqlite3_value_double(stored)};
    return sqlite3_value_type(stored) == SQLITE_FLOAT ||
           (sqlite3_value_type(stored) == SQLITE_INTEGER && fabs(value->real) < 0x1p53);
}

static bool read_text(OperandReader *reader, sqlite3_value *stored, SqlType type, Value *value) {
    const char *text = (const char *)sqlite3_value_text(stored);
    size_t length = (size_t)sqlite3_value_bytes(stored);
    if (!text)
        return false;
    if (type.kind == TYPE_TEXT) {
        *value = text_value(arena_text(reader->arena, text, length, &reader->ignored), length);
        return value->text.bytes != NULL;
    }
    value->kind = VALUE_MOMENT;
    return moment_parse(text, length, &value->moment) &&
           (value->moment.kind == MOMENT_TIME) == (type.kind == TYPE_TIME);
}

static bool read_operand(OperandReader *reader, SqlType type, Value *value) {
    if (sqlite3_step(reader->operands) != SQLITE_ROW)
        return false;
    sqlite3_value *stored = sqlite3_column_value(reader->operands, 0);
    if (type.kind == TYPE_INTEGER || type.kind == TYPE_DECIMAL)
        return read_exact(stored, type.scale, value);
    if (type.kind == TYPE_DOUBLE)
        return read_double(stored, value);
    return sqlite3_value_type(stored) == SQLITE_TEXT && read_text(reader, stored, type, value);
}

static bool read_bound(OperandReader *reader, SqlType type, BoundKind kind, Bound *bound) {
    *bound = (Bound){.is_strict = kind == BOUND_STRICT};
    return kind == BOUND_NONE || read_operand(reader, type, &bound->value);
}

static bool read_members(OperandReader *reader, const PlannedFilter *planned, Filter *filter) {
    Value *members =
        arena_array(reader->arena, planned->member_count, sizeof *members, &reader->ignored);
    bool ok = members != NULL;
    for (size_t i = 0; ok && i < planned->member_count; i++)
        ok = read_operand(reader, planned->column->type, &members[i]);
    if (ok)
        filter_restrict(filter, members, planned->member_count);
    return ok;
}

static bool read_filter(OperandReader *reader, const PlannedFilter *planned, const Column *column,
                        Filter *filter) {
    Bound lower;
    Bound upper;
    *filter = filter_open(column);
    filter->is_negated = planned->is_negated;
    filter->keeps_null = planned->keeps_null;
    if (!read_bound(reader, planned->column->type, planned->lower, &lower) ||
        !read_bound(reader, planned->column->type, planned->upper, &upper))
        return false;
    filter_narrow(filter, lower, upper);
    return !planned->has_members || read_members(reader, planned, filter);
}

static bool read_count(OperandReader *reader, int64_t *count) {
    if (sqlite3_step(reader->operands) != SQLITE_ROW ||
        sqlite3_column_type(reader->operands, 0) != SQLITE_INTEGER)
        return false;
    *count = sqlite3_column_int64(reader->operands, 0);
    return true;
}

/* As in SQLite, a negative limit is none, and so is a negative offset. */
static bool read_limits(OperandReader *reader, const ScanPlan *plan, ScanRequest *request) {
    int64_t limit = -1;
    int64_t offset = 0;
    if ((plan->has_limit && !read_count(reader, &limit)) ||
        (plan->has_offset && !read_count(reader, &offset)))
        return false;
    request->has_limit = limit >= 0;
    request->limit = limit >= 0 ? (uint64_t)limit : 0;
    request->offset = offset >= 0 ? (uint64_t)offset : 0;
    return true;
}

/* All editions of a table have the same columns, and the pseudo-columns belong to every table. */
static const Column *counterpart(const Column *column, const Table *from, const Table *to) {
    for (size_t i = 0; from != to && i < from->columns.count; i++)
        if (table_column(from, i) == column)
            return table_column(to, i);
    return column;
}

static bool add_counterparts(OperandReader *reader, const List *columns, const Table *from,
                             const Table *to, List *found) {
    bool ok = true;
    for (size_t i = 0; ok && i < columns->count; i++)
        ok = list_add(found, reader->arena, counterpart(columns->items[i], from, to),
                      &reader->ignored);
    return ok;
}

/* Each must fit 64 bits, at the scale of its type. */
static const int64_t *read_constants(OperandReader *reader, const List *nodes) {
    int64_t *constants =
        arena_array(reader->arena, nodes->count, sizeof *constants, &reader->ignored);
    for (size_t i = 0; constants && i < nodes->count; i++) {
        SqlType type = ((const Node *)nodes->items[i])->type;
        Value value;
        if (!read_operand(reader, type, &value))
            return NULL;
        Decimal exact = value_decimal(&value);
        Decimal scaled = exact;
        if (!decimal_rescale(&scaled, type.scale) || decimal_compare(&scaled, &exact) != 0 ||
            !decimal_units(&scaled, &constants[i]))
            return NULL;
    }
    return constants;
}

bool scan_request_for(const ScanPlan *plan, const Edition *edition, sqlite3_stmt *operands,
                      Arena *arena, SieveRequest *request) {
    OperandReader reader = {operands, arena, {0}};
    const Table *from = plan->table->table;
    const Table *to = edition ? edition->table : from;
    Filter *filters = arena_array(arena, plan->filters.count, sizeof *filters, &reader.ignored);
    *request = (SieveRequest){.plan = plan};
    request->rows =
        (ScanRequest){edition ? edition->dataset : plan->table->dataset, to, .filters = filters,
                      .filter_count = plan->filters.count, .keeps_doubts = plan->totals != NULL};
    bool ok = filters &&
              add_counterparts(&reader, &plan->columns, from, to, &request->rows.columns) &&
              add_counterparts(&reader, &plan->tested.columns, from, to, &request->tested);
    for (size_t i = 0; ok && i < plan->filters.count; i++) {
        const PlannedFilter *planned = plan->filters.items[i];
        ok = read_filter(&reader, planned, counterpart(planned->column, from, to), &filters[i]);
    }
    ok = ok && read_limits(&reader, plan, &request->rows) &&
         (request->constants = read_constants(&reader, &plan->constants));
    sqlite3_reset(operands);
    return ok;
}
