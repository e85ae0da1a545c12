/* cobolsql suggest: finds undeclared record types and dates, and prints the directives that declare
 * them. */
#include "src/cli/suggest.h"

#include <string.h>

#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/output.h"
#include "src/core/base/os_program.h"
#include "xfd/advice.h"

enum { FLAG_OUTPUT };

/* The tables of one file stand together, and its first stands for all. */
static const SourceTable *file_at(const Source *source, size_t index) {
    const SourceTable *table = source->tables.items[index];
    const SourceTable *previous = index ? source->tables.items[index - 1] : NULL;
    return previous && previous->dataset == table->dataset ? NULL : table;
}

static void add_line(Buffer *text, const char *before, const char *words, const char *after) {
    buffer_add_string(text, before);
    add_printable(text, words, strlen(words));
    buffer_add_string(text, after);
}

/* What stands around a finding, so that it can be pasted where the source's options go. */
typedef struct {
    const char *heading, *evidence, *directive, *doubtful, *rival;
    char quote; /* 0 for none */
} Style;

static const Style FOR_COMMAND_LINE = {"", "  ", "  --xfd ", "  --xfd ", "  or --xfd ", OS_QUOTE};
static const Style FOR_CATALOG = {"; ", ";   ", "xfd = ", "; xfd = ", "; or xfd = ", 0};

/* A format may be in either kind of quotes, so it gets the kind that the shell leaves alone. */
static void add_directive(Buffer *text, const char *before, const char *xfd, char quote) {
    buffer_add_string(text, before);
    buffer_add_repeated(text, quote, quote != 0);
    size_t start = text->length;
    add_printable(text, xfd, strlen(xfd));
    for (size_t i = start; i < text->length; i++)
        if (text->bytes[i] == quote)
            text->bytes[i] = quote == '"' ? '\'' : '"';
    buffer_add_repeated(text, quote, quote != 0);
    buffer_add_char(text, '\n');
}

static void add_for_people(Buffer *text, const Style *style, const Suggestion *suggestion) {
    add_line(text, style->heading, suggestion->field, "");
    add_line(text, ": ", suggestion->format,
             suggestion->is_certain ? " (certain)\n" : " (not certain)\n");
    add_line(text, style->evidence, suggestion->evidence, "\n");
    add_directive(text, suggestion->is_certain ? style->directive : style->doubtful,
                  suggestion->xfd, style->quote);
    for (size_t i = 0; i < suggestion->rivals.count; i++)
        add_directive(text, style->rival, suggestion->rivals.items[i], style->quote);
}

static void add_string(Buffer *text, const char *before, const char *string) {
    buffer_add_string(text, before);
    json_add_string(text, string, strlen(string));
}

static void add_json(Buffer *text, const char *table, const Suggestion *suggestion, bool is_first) {
    add_string(text, is_first ? "\n{\"field\":" : ",\n{\"field\":", suggestion->field);
    add_string(text, ",\"format\":", suggestion->format);
    add_string(text, ",\"xfd\":", suggestion->xfd);
    buffer_printf(text, ",\"certain\":%s", suggestion->is_certain ? "true" : "false");
    add_string(text, ",\"evidence\":", suggestion->evidence);
    add_string(text, ",\"table\":", table);
    buffer_add_string(text, ",\"rivals\":[");
    for (size_t i = 0; i < suggestion->rivals.count; i++)
        add_string(text, i ? "," : "", suggestion->rivals.items[i]);
    buffer_add_string(text, "]}");
}

/* The findings so far. */
typedef struct {
    Buffer text;
    size_t count;
    bool is_json;
    Arena arena;
    List taken; /* the names of tables */
} Report;

static bool add_file(Report *report, const SourceTable *table, Error *error) {
    Buffer *text = &report->text;
    bool is_json = report->is_json;
    List suggestions = {0};
    AdviceRequest request = {table->options, table->dataset, table->name, &report->taken, false};
    bool ok = advise_on_file(&request, &report->arena, &suggestions, error);
    /* Once cobolsql.ini has one section, a file without its own is left out of the catalog. */
    if (!is_json && table->section && (suggestions.count || table->is_paired))
        add_line(text, text->length || !table->is_paired ? "\n[" : "[", table->section, "]\n");
    for (size_t i = 0; ok && i < suggestions.count; i++, report->count++) {
        if (is_json)
            add_json(text, table->name, suggestions.items[i], report->count == 0);
        else
            add_for_people(text, table->section ? &FOR_CATALOG : &FOR_COMMAND_LINE,
                           suggestions.items[i]);
    }
    return ok;
}

static bool add_files(Report *report, const Source *source, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < source->tables.count; i++)
        ok = list_add(&report->taken, &report->arena,
                      ((SourceTable *)source->tables.items[i])->name, error);
    for (size_t i = 0; ok && i < source->views.count; i++)
        ok = list_add(&report->taken, &report->arena, ((SourceView *)source->views.items[i])->name,
                      error);
    for (size_t i = 0; ok && i < source->tables.count; i++)
        ok = !file_at(source, i) || add_file(report, file_at(source, i), error);
    return ok;
}

static bool run_suggest(const Invocation *invocation, const Source *source, Error *error) {
    Report report = {.is_json = output_format(invocation->flags[FLAG_OUTPUT]) == &JSON_FORMAT};
    Buffer *text = &report.text;
    buffer_add_string(text, report.is_json ? "[" : "");
    bool ok = add_files(&report, source, error);
    buffer_add_string(text, report.is_json ? "]\n" : "");
    if (!report.is_json && report.count == 0) {
        buffer_truncate(text, 0);
        add_line(text, file_at(source, 0)->section ? "; " : "",
                 "No undeclared field looks like a date or a time.", "\n");
    }
    ok = ok && console_finish(text, error);
    buffer_free(text);
    arena_free(&report.arena);
    return ok;
}

/* A hint is no reason to fail, so a failure here goes unreported. */
void point_to_suggest(const Source *source) {
    for (size_t i = 0; i < source->tables.count; i++) {
        const SourceTable *table = file_at(source, i);
        Arena arena = {0};
        List found = {0};
        Error error;
        if (table && suggest_dates(table->dataset, SUGGEST_GLANCE, &arena, &found, &error) &&
            found.count)
            console_note(
                "%s: %s%s like a date or a time; `cobolsql suggest` shows how to read it as one",
                table->name, ((const Suggestion *)found.items[0])->field,
                found.count > 1 ? ", among others, looks" : " looks");
        arena_free(&arena);
    }
}

const Command SUGGEST_COMMAND = {
    .name = "suggest",
    .summary = "find the dates and record types that the layout does not declare",
    .usage = "SOURCE [--output table|json]",
    .details = "Tries each usual date and time format on a sample of every field's values, and\n"
               "each redefinition on the records of each type. It prints the --xfd option for\n"
               "those that fit; for a catalog, lines to append to its cobolsql.ini.\n"
               "--dates auto applies the certain dates.\n",
    .examples = "  cobolsql suggest --layout orders.cpy --data orders.dat\n",
    .flags = {[FLAG_OUTPUT] = {.name = "output",
                               .value = "table|json",
                               .help = "how the findings are printed"}},
    .run = run_suggest,
};
