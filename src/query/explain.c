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

bool explain_scan(const char *table, const ScanRequest *request, Batch *batch, Error *error) {
    Buffer line = {0};
    buffer_printf(&line, "SCAN %s", table);
    end_line(&line, batch);
    for (size_t i = 0; i < request->filter_count; i++) {
        add_filter(&line, &request->filters[i]);
        end_line(&line, batch);
    }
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
    end_line(&line, batch);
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
