#include "src/query/explain.h"

#include <inttypes.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "src/core/value/value_text.h"
#include "src/query/engine_state.h"

static void end_line(Buffer *line, Batch *batch) {
    Value text = text_value(buffer_string(line), line->length);
    batch_add_row(batch, &text);
    buffer_truncate(line, 0);
}

static bool finish(Buffer *line, const Batch *batch, Error *error) {
    bool ok = buffer_ok(line, error) && batch_ok(batch, error);
    buffer_free(line);
    return ok;
}

/* An operand's text ends in a NUL, and may hold others. */
static void add_text_literal(Buffer *line, const char *text, size_t length) {
    for (size_t at = 0; at <= length; at += strlen(text + at) + 1) {
        buffer_add_string(line, at ? " || CHAR(0) || " : "");
        buffer_add_quoted(line, text + at, '\'');
    }
}

static void add_literal(Buffer *line, const Value *value) {
    char text[VALUE_TEXT_SIZE];
    value_text(value, text);
    if (value->kind == VALUE_TEXT)
        add_text_literal(line, value->text.bytes, value->text.length);
    else if (value->kind == VALUE_MOMENT)
        buffer_add_quoted(line, text, '\'');
    else
        buffer_add_string(line, text);
}

static void add_bound(Buffer *line, const Filter *filter, const Bound *bound, char sign) {
    if (bound->value.kind == VALUE_NULL)
        return;
    bool is_second = bound == &filter->upper && filter->lower.value.kind != VALUE_NULL;
    buffer_printf(line, "%s%s %c%s ", is_second ? " AND " : "", filter->column->name, sign,
                  bound->is_strict ? "" : "=");
    add_literal(line, &bound->value);
}

static void add_test(Buffer *line, const Filter *filter) {
    if (!filter->members) {
        add_bound(line, filter, &filter->lower, '>');
        add_bound(line, filter, &filter->upper, '<');
        return;
    }
    buffer_printf(line, "%s IN (", filter->column->name);
    for (size_t i = 0; i < filter->member_count; i++) {
        buffer_add_string(line, i ? ", " : "");
        add_literal(line, &filter->members[i]);
    }
    buffer_add_char(line, ')');
}

static void add_filter(Buffer *line, const Filter *filter) {
    bool tests_only_null = filter->member_count == 0 && filter->lower.value.kind == VALUE_NULL &&
                           filter->upper.value.kind == VALUE_NULL;
    buffer_add_string(line, "FILTER ");
    if (tests_only_null) {
        buffer_printf(line, "%s IS %sNULL", filter->column->name, filter->keeps_null ? "" : "NOT ");
        return;
    }
    buffer_add_string(line, filter->is_negated ? "NOT (" : "");
    add_test(line, filter);
    buffer_add_string(line, filter->is_negated ? ")" : "");
}

static void add_formula(Buffer *line, const Formula *formula, const SieveRequest *request,
                        bool is_operand) {
    static const char SIGNS[] = {
        [FORMULA_ADD] = '+', [FORMULA_SUBTRACT] = '-', [FORMULA_MULTIPLY] = '*'};
    if (formula->kind == FORMULA_COLUMN) {
        buffer_add_string(line, ((const Column *)request->tested.items[formula->source])->name);
    } else if (formula->kind == FORMULA_CONSTANT) {
        Value value = scaled_value(request->constants[formula->source], formula->scale);
        add_literal(line, &value);
    } else if (formula->kind == FORMULA_TIMES) {
        buffer_add_string(line, formula->factor < 0 ? "- " : "");
        add_formula(line, formula->left, request, is_operand || formula->factor < 0);
    } else {
        buffer_add_string(line, is_operand ? "(" : "");
        add_formula(line, formula->left, request, true);
        buffer_printf(line, " %c ", SIGNS[formula->kind]);
        add_formula(line, formula->right, request, true);
        buffer_add_string(line, is_operand ? ")" : "");
    }
}

static void add_formula_tests(Buffer *line, const SieveRequest *request, Batch *batch) {
    static const char *const SIGNS[] = {"", "<", "=", "<=", ">", "<>", ">="}; /* by outcomes */
    for (size_t i = 0; i < request->plan->tests.count; i++) {
        const PlannedTest *test = request->plan->tests.items[i];
        buffer_add_string(line, "FILTER ");
        add_formula(line, test->sides[0], request, false);
        buffer_printf(line, " %s ", SIGNS[test->outcomes]);
        add_formula(line, test->sides[1], request, false);
        end_line(line, batch);
    }
}

static void add_totals(Buffer *line, const TotalsPlan *totals, Batch *batch) {
    const char *before = " BY ";
    buffer_add_string(line, "TOTALS");
    for (size_t i = 0; i < totals->parts.count; i++) {
        const Part *part = totals->parts.items[i];
        if (part->kind != PART_KEY)
            continue;
        buffer_printf(line, "%s%s", before,
                      ((const Column *)totals->sheet.columns.items[part->column])->name);
        before = ", ";
    }
    end_line(line, batch);
    buffer_printf(line, "SQLITE %s", totals->sql);
    end_line(line, batch);
}

bool explain_scan(const SieveRequest *whole, Batch *batch, Error *error) {
    const ScanRequest *request = &whole->rows;
    Buffer line = {0};
    buffer_printf(&line, "SCAN %s", whole->plan->table->name);
    end_line(&line, batch);
    for (size_t i = 0; i < request->filter_count; i++) {
        add_filter(&line, &request->filters[i]);
        end_line(&line, batch);
    }
    add_formula_tests(&line, whole, batch);
    if (request->offset > 0) {
        buffer_printf(&line, "OFFSET %" PRIu64, request->offset);
        end_line(&line, batch);
    }
    if (request->has_limit) {
        buffer_printf(&line, "LIMIT %" PRIu64, request->limit);
        end_line(&line, batch);
    }
    for (size_t i = 0; i < request->columns.count; i++)
        buffer_printf(&line, "%s%s", i ? ", " : "COLUMNS ",
                      ((const Column *)request->columns.items[i])->name);
    if (request->columns.count > 0)
        end_line(&line, batch);
    if (whole->plan->totals)
        add_totals(&line, whole->plan->totals, batch);
    return finish(&line, batch, error);
}

bool explain_statement(Engine *engine, const char *sql, Batch *batch, Error *error) {
    enum { DETAIL_COLUMN = 3 };
    sqlite3_stmt *steps = sql_prepare(engine->session->db, error, "EXPLAIN QUERY PLAN %s", sql);
    if (!steps)
        return false;
    Buffer line = {0};
    buffer_printf(&line, "SQLITE %s", sql);
    end_line(&line, batch);
    int code;
    while ((code = sqlite3_step(steps)) == SQLITE_ROW) {
        const char *detail = (const char *)sqlite3_column_text(steps, DETAIL_COLUMN);
        line.failed |= !detail;
        buffer_printf(&line, "  %s", detail ? detail : "");
        end_line(&line, batch);
    }
    bool ok =
        finish(&line, batch, error) && (code == SQLITE_DONE || engine_fail(engine, "HY000", error));
    sqlite3_finalize(steps);
    return ok;
}
