/* cobolsql describe: each table's columns, and what was detected about its files and why. */
#include <string.h>

#include "sqlite-ext/sql/sql_value.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/output.h"
#include "src/cli/suggest.h"

static const char *const HEADINGS[] = {"column",  "field", "offset", "size",
                                       "picture", "type",  "notes"};

static void add_fact(Buffer *text, const char *label, const char *value, const char *reason) {
    buffer_printf(text, "%-9s ", label);
    add_printable(text, value, strlen(value));
    if (reason) {
        buffer_add_string(text, " (");
        add_printable(text, reason, strlen(reason));
        buffer_add_char(text, ')');
    }
    buffer_add_char(text, '\n');
}

static void add_file_facts(Buffer *text, const Dataset *dataset) {
    for (size_t i = 0; i < dataset->layout->paths.count; i++)
        add_fact(text, "layout", dataset->layout->paths.items[i], NULL);
    for (size_t i = 0; i < dataset->files.count; i++)
        add_fact(text, "data", dataset->files.items[i], NULL);
    buffer_printf(text, "record    %zu byte%s\n", dataset->layout->record_size,
                  plural((int64_t)dataset->layout->record_size));
    for (size_t i = 0; i < dataset->findings.count; i++) {
        const Finding *finding = dataset->findings.items[i];
        add_fact(text, finding->option, finding->value, finding->reason);
    }
}

static void add_key(Buffer *text, const Key *key) {
    buffer_add_string(text, "key       ");
    for (size_t i = 0; i < key->columns.count; i++) {
        const Column *column = key->columns.items[i];
        buffer_add_string(text, i ? ", " : "");
        add_printable(text, column->name, strlen(column->name));
    }
    buffer_printf(text, " (%s)\n",
                  key->is_primary  ? "primary"
                  : key->is_unique ? "unique"
                                   : "with duplicates");
}

static void add_table_facts(Buffer *text, const Table *table) {
    if (table->levels.count > 0) {
        const Level *level = table->levels.items[table->levels.count - 1];
        buffer_printf(text, "rows      one for each occurrence: %s%zu, %zu byte%s apart\n",
                      level->count ? "up to " : "", level->most, level->stride,
                      plural((int64_t)level->stride));
    } else if (table->when) {
        add_fact(text, "rows", "the records that match its WHEN", NULL);
    }
    if (table->parent)
        add_fact(text, "parent", table->parent->name, NULL);
    for (size_t i = 0; i < table->keys.count; i++)
        add_key(text, table->keys.items[i]);
}

/* The tables of one file come together, and only the first has that file's facts. */
static bool print_facts(const SourceTable *source, const SourceTable *previous, Error *error) {
    Buffer text = {0};
    buffer_add_string(&text, previous ? "\n" : "");
    add_fact(&text, "table", source->name, NULL);
    if (!previous || previous->dataset != source->dataset)
        add_file_facts(&text, source->dataset);
    add_table_facts(&text, source->table);
    buffer_add_char(&text, '\n');
    return console_finish(&text, error);
}

static void add_note(Buffer *notes, const char *note) {
    buffer_printf(notes, "%s%s", notes->length ? "; " : "", note);
}

static void add_notes(Buffer *notes, const Column *column, const Layout *layout) {
    if (column->role == COLUMN_PARENT)
        buffer_add_string(notes, "the parent's rowid");
    if (column->role == COLUMN_INDEX)
        buffer_add_string(notes, "the occurrence, from 1");
    if (column->field.date)
        date_format_describe(column->field.date, notes);
    if (column->field.date && column->field.date->scheme == SCHEME_BINDATE)
        buffer_printf(notes, ", style %s", layout->date_style);
    if (column->field.year)
        year_expander_describe(column->field.year, notes);
    if (column->length)
        add_note(notes, "cut at its length");
    if (column->when)
        add_note(notes, "NULL unless its condition holds");
    if (column->hidden)
        add_note(notes, "hidden");
}

static bool print_column(Output *output, const Column *column, const Dataset *dataset,
                         Error *error) {
    CountText offset;
    CountText size;
    char type[DECLARED_TYPE_SIZE];
    sql_type_declare(column->type, dataset->settings.decimals_as_text, type);
    Buffer notes = {0};
    add_notes(&notes, column, dataset->layout);
    bool is_stored = column->role == COLUMN_FIELD;
    Cell cells[COUNT_OF(HEADINGS)] = {
        cell_of_string(column->name),
        cell_of_string(column->cobol_name ? column->cobol_name : ""),
        is_stored ? count_cell((int64_t)column->offset, offset) : cell_of_string(""),
        is_stored ? count_cell((int64_t)column->field.size, size) : cell_of_string(""),
        cell_of_string(column->picture ? column->picture : ""),
        cell_of_string(type),
        cell_of_string(buffer_string(&notes)),
    };
    bool ok = buffer_ok(&notes, error) && output_row(output, cells, error);
    buffer_free(&notes);
    return ok;
}

static bool print_columns(const SourceTable *source, Error *error) {
    Output output = {0};
    bool ok = output_begin_report(&output, &TABLE_FORMAT, HEADINGS, COUNT_OF(HEADINGS), error);
    for (size_t i = 0; ok && i < source->table->columns.count; i++)
        ok = print_column(&output, table_column(source->table, i), source->dataset, error);
    ok = ok && output_end(&output, error);
    output_free(&output);
    return ok;
}

static bool print_views(const Source *source, Error *error) {
    Buffer text = {0};
    buffer_add_string(&text, source->views.count ? "\n" : "");
    for (size_t i = 0; i < source->views.count; i++)
        add_fact(&text, "view", ((const SourceView *)source->views.items[i])->name, NULL);
    return console_finish(&text, error);
}

static void warn_of_layout(const Layout *layout) {
    for (size_t i = 0; i < layout->warnings.count; i++)
        console_warn("%s", (const char *)layout->warnings.items[i]);
}

/* As a dataset that has no files. */
static bool describe_layout(const Options *options, Error *error) {
    Dataset dataset = {0};
    bool ok = settings_resolve(&dataset.settings, &dataset.arena, options, &(Options){0}, error) &&
              (dataset.layout = layout_open(options, &(Options){0}, error)) != NULL;
    const Table *chosen = ok ? dataset_table(&dataset, error) : NULL;
    Finding dialect = {"dialect", chosen ? dataset.layout->dialect->name : "",
                       dataset.settings.dialect ? "given"
                                                : "assumed, since there is no data to tell by"};
    ok = chosen && list_add(&dataset.findings, &dataset.arena, &dialect, error);
    SourceTable previous = {0};
    for (size_t i = 0; ok && i < dataset.layout->tables.count; i++) {
        const Table *table = dataset.layout->tables.items[i];
        SourceTable each = {table->name, &dataset, .table = table};
        if (dataset.settings.table && table != chosen)
            continue;
        ok = print_facts(&each, previous.table ? &previous : NULL, error) &&
             print_columns(&each, error);
        previous = each;
    }
    if (ok)
        warn_of_layout(dataset.layout);
    layout_free(dataset.layout);
    arena_free(&dataset.arena);
    return ok;
}

static bool run_describe(const Invocation *invocation, const Source *source, Error *error) {
    if (!source)
        return describe_layout(&invocation->options, error);
    bool ok = true;
    for (size_t i = 0; ok && i < source->tables.count; i++)
        ok = print_facts(source->tables.items[i], i ? source->tables.items[i - 1] : NULL, error) &&
             print_columns(source->tables.items[i], error);
    point_to_suggest(source);
    return ok && print_views(source, error);
}

const Command DESCRIBE_COMMAND = {
    .name = "describe",
    .summary = "show the columns, and what was detected about the files and why",
    .usage = "SOURCE",
    .details = "Shows each table's files, the settings that were given or detected, and its\n"
               "columns. Offsets count bytes from 0. A --layout alone will do.\n",
    .examples = "  cobolsql describe --layout orders.cpy --data orders.dat\n"
                "  cobolsql describe --layout orders.cpy --data orders.dat --encoding cp273\n",
    .takes_layout_alone = true,
    .run = run_describe,
};
