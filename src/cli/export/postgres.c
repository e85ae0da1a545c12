/* One script for psql: in a single transaction the tables and their rows, then the keys, and then
 * the proof that PostgreSQL has the same counts and totals as were read.
 *
 *     psql -f shop.sql shop
 *
 * Names appear only quoted, never in a comment or a dollar-quoted body, and without control
 * characters. psql leaves what is quoted alone, so neither a backslash nor a colon is obeyed. */
#include "src/cli/export/postgres.h"

#include <inttypes.h>

#include "src/cli/export/names.h"
#include "src/query/bind/types.h"

enum { MOST_COLUMNS = 1600, LONGEST_NAME = 63 };

/* The system's own tables, which start with pg_, would be found in place of ours. */
static const NameRules TABLE_NAMES = {"table", LONGEST_NAME, false, "", "cobolsql_proof", "pg_"};
static const NameRules COLUMN_NAMES = {
    "column", LONGEST_NAME, false, "", "tableoid xmin cmin xmax cmax ctid", NULL};

/* After a COPY that failed, psql could otherwise go on and take the rows for commands. */
static const char OPENING[] =
    "-- Made by cobolsql export. It loads all or nothing: psql -f FILE DATABASE\n"
    "\\set ON_ERROR_STOP on\n"
    "SET client_encoding = 'UTF8';\n"
    "SET standard_conforming_strings = on;\n"
    "BEGIN;\n"
    "SET LOCAL datestyle = ISO;\n";

static const char PROOF[] = "\nCREATE TEMPORARY TABLE cobolsql_proof (\n"
                            "  table_name text, figure text, exported numeric, loaded numeric,\n"
                            "  CONSTRAINT loaded_equals_exported CHECK (loaded = exported)\n"
                            ") ON COMMIT DROP;\n";

typedef struct {
    Buffer text; /* not yet written */
    Names names;
    List tables;            /* of PostgresTable, */
    PostgresTable *current; /* and the last of them */
    Value *row;
} Script;

static const char *quoted(Export *export, const char *name, char quote, Error *error) {
    if (!name)
        return NULL;
    Buffer text = {0};
    buffer_add_quoted(&text, name, quote);
    return arena_take(&export->arena, &text, error);
}

static bool open_script(Export *export, Error *error) {
    Script *self = export->state = arena_alloc(&export->arena, sizeof *self, error);
    if (!self)
        return false;
    self->names = (Names){.rules = &TABLE_NAMES, &export->arena, export->notices};
    buffer_add_string(&self->text, OPENING);
    return true;
}

/* ---- Tables ---- */

static bool name_table(PostgresTable *table, Script *self, Export *export, Error *error) {
    const ExportTable *source = table->source;
    const char *name = names_take(&self->names, source->name, error);
    Names names = {.rules = &COLUMN_NAMES, &export->arena, export->notices};
    table->name = quoted(export, name, '"', error);
    table->literal = quoted(export, name, '\'', error);
    bool ok = table->name && table->literal;
    for (size_t i = 0; ok && i < source->column_count; i++) {
        name = quoted(export, names_take(&names, source->columns[i].name, error), '"', error);
        table->columns[i] = postgres_column(name, &source->columns[i]);
        ok = name != NULL;
    }
    return ok;
}

static void begin_copy(Script *self) {
    buffer_printf(&self->text, "COPY %s FROM stdin;\n", self->current->name);
}

static bool begin_table(Export *export, Error *error) {
    Script *self = export->state;
    size_t count = export->table->column_count;
    if (count > MOST_COLUMNS)
        return FAIL(error, STATUS_REFUSED,
                    "table %s has %zu columns, but PostgreSQL allows %d; make an OCCURS a table of "
                    "its own with the directive SUBTABLE, or export SQL that selects fewer",
                    export->table->name, count, MOST_COLUMNS);
    PostgresTable *table = self->current = arena_alloc(&export->arena, sizeof *table, error);
    if (!table)
        return false;
    table->source = export->table;
    table->columns = arena_array(&export->arena, count, sizeof *table->columns, error);
    self->row = arena_array(&export->arena, count, sizeof *self->row, error);
    if (!table->columns || !self->row || !name_table(table, self, export, error))
        return false;
    buffer_printf(&self->text, "\nCREATE TABLE %s (", table->name);
    for (size_t i = 0; i < count; i++) {
        buffer_printf(&self->text, "%s\n  %s ", i ? "," : "", table->columns[i].name);
        postgres_add_type(&self->text, &table->columns[i]);
    }
    buffer_add_string(&self->text, "\n);\n");
    begin_copy(self);
    return list_add(&self->tables, &export->arena, table, error);
}

static bool end_table(Export *export, Error *error) {
    Script *self = export->state;
    self->current->row_count = export->row_count;
    buffer_add_string(&self->text, "\\.\n");
    return new_file_drain(export->file, &self->text, error);
}

/* ---- Rows ---- */

static bool warn_of_text(Export *export, size_t row, size_t column, const Value *value,
                         Error *error) {
    bool is_too_fine = value->kind == VALUE_MOMENT && value->moment.fraction_digits > 0;
    Error warning;
    error_set(&warning, STATUS_OK,
              "%s, so the column is text, with every value exact; export SQL with a CAST of it",
              is_too_fine ? "the time is finer than PostgreSQL's microseconds"
                          : "the value is not of the column's type");
    export_blame(export, row, column, &warning);
    return notices_set(export->notices, NOTICE_WARNING, NULL, warning.message, error);
}

/* The table was declared before its values were seen, so the COPY pauses for a change of type. */
static void widen(Script *self, PostgresColumn *column, Width width) {
    column->width = width;
    column->has_total &= width != WIDTH_ANY_TEXT;
    buffer_printf(&self->text, "\\.\nALTER TABLE %s ALTER %s TYPE ", self->current->name,
                  column->name);
    postgres_add_type(&self->text, column);
    buffer_add_string(&self->text, ";\n");
    begin_copy(self);
}

static bool take_value(Export *export, const Batch *batch, size_t row, size_t index, Error *error) {
    Script *self = export->state;
    PostgresColumn *column = &self->current->columns[index];
    Value *value = &self->row[index];
    vector_get(&batch->columns[index], row, value);
    Width width = postgres_width_for(column, value);
    if (column->has_total && value_is_exact(value))
        column->has_total = total_add(&column->total, value);
    if (width == column->width)
        return true;
    widen(self, column, width);
    return width != WIDTH_ANY_TEXT || column->type.kind == TYPE_TEXT ||
           warn_of_text(export, row, index, value, error);
}

static bool add_row(Export *export, const Batch *batch, size_t row, Error *error) {
    Script *self = export->state;
    for (size_t i = 0; i < batch->column_count; i++)
        if (!take_value(export, batch, row, i, error))
            return false;
    for (size_t i = 0; i < batch->column_count; i++) {
        if (!postgres_add_value(&self->text, &self->current->columns[i], &self->row[i], error)) {
            export_blame(export, row, i, error);
            return false;
        }
        buffer_add_char(&self->text, i + 1 < batch->column_count ? '\t' : '\n');
    }
    return true;
}

static bool add_batch(Export *export, const Batch *batch, Error *error) {
    Script *self = export->state;
    for (size_t row = 0; row < batch->row_count; row++)
        if (!add_row(export, batch, row, error))
            return false;
    return new_file_drain(export->file, &self->text, error);
}

/* ---- The end ---- */

/* One reading of the table gives all its figures. The first that differs breaks the CHECK. */
static void add_proof(Buffer *out, const PostgresTable *table) {
    size_t count = table->source->column_count;
    buffer_printf(out,
                  "INSERT INTO cobolsql_proof SELECT %s, figures.* FROM (SELECT ARRAY[count(*)",
                  table->literal);
    for (size_t i = 0; i < count; i++)
        if (table->columns[i].has_total)
            buffer_printf(out, ",\n  coalesce(sum(%s), 0)", table->columns[i].name);
    buffer_printf(out, "\n] AS found FROM %s) AS totals, LATERAL (VALUES\n", table->name);
    buffer_printf(out, "  ('rows', %" PRId64 ", found[1])", table->row_count);
    for (size_t i = 0, place = 1; i < count; i++) {
        if (!table->columns[i].has_total)
            continue;
        char text[DECIMAL_TEXT_SIZE];
        const Decimal sum = total_sum(&table->columns[i].total);
        decimal_text(&sum, text);
        buffer_add_string(out, ",\n  ('sum of ' || ");
        buffer_add_quoted(out, table->columns[i].name, '\'');
        buffer_printf(out, ", %s, found[%zu])", text, ++place);
    }
    buffer_add_string(out, "\n) AS figures;\n");
}

static bool finish_script(Export *export, Error *error) {
    Script *self = export->state;
    if (!postgres_add_keys(&self->text, &self->tables, export, error))
        return false;
    buffer_add_string(&self->text, PROOF);
    for (size_t i = 0; i < self->tables.count; i++)
        add_proof(&self->text, self->tables.items[i]);
    buffer_add_string(&self->text, "SELECT * FROM cobolsql_proof;\nCOMMIT;\n");
    return new_file_drain(export->file, &self->text, error);
}

static void free_script(Export *export) {
    Script *self = export->state;
    if (self)
        buffer_free(&self->text);
}

const ExportFormat POSTGRES_EXPORT = {
    .name = "sql",
    .holds_many_tables = true,
    .declares_keys = true,
    .open = open_script,
    .begin_table = begin_table,
    .add_batch = add_batch,
    .end_table = end_table,
    .finish = finish_script,
    .free = free_script,
};
