/* cobolsql load: copies the source's tables into a SQLite database, in one transaction. */
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/views.h"
#include "src/cli/check/controls.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/load/copy.h"
#include "src/cli/load/database.h"
#include "src/cli/load/indexes.h"
#include "src/cli/load/links.h"
#include "src/cli/suggest.h"
#include "src/core/base/os_program.h"
#include "src/core/evidence/survey.h"
#include "src/core/value/value_text.h"

enum { FLAG_INTO, FLAG_REPLACE, FLAG_APPEND };

typedef struct {
    const Source *source;
    const char *into; /* as the user wrote it */
    Existing existing;
    Arena arena;
    Database database;
    Progress progress;
    Controls controls;
    Buffer report;
    List warnings;             /* of messages, which hold only if the load succeeds */
    Destination *destinations; /* one for each of the source's tables */
} Load;

static void report_counts(Buffer *report, const Destination *table) {
    add_printable(report, table->source->name, strlen(table->source->name));
    buffer_printf(report, ": %lld row%s loaded, %lld unreadable value%s\n",
                  (long long)table->row_count, plural(table->row_count),
                  (long long)table->problem_count, plural(table->problem_count));
}

static void report_totals(Buffer *report, const Destination *table) {
    for (size_t i = 0; i < table->columns.count; i++) {
        const Column *column = table->columns.items[i];
        if (!is_amount(column))
            continue;
        Value total = column_total(column, &table->totals[i]);
        char text[VALUE_TEXT_SIZE];
        value_text(&total, text);
        buffer_add_string(report, "  total of ");
        add_printable(report, column->name, strlen(column->name));
        buffer_printf(report, ": %s\n", text);
    }
}

static bool prepare_destinations(Load *load, Error *error) {
    const List *tables = &load->source->tables;
    load->destinations = arena_array(&load->arena, tables->count, sizeof(Destination), error);
    bool ok = load->destinations != NULL;
    for (size_t i = 0; ok && i < tables->count; i++)
        ok = destination_prepare(&load->destinations[i], &load->arena, load->database.db,
                                 load->source, tables->items[i], load->existing, error);
    return ok;
}

static bool index_table(Load *load, const SourceTable *table, Error *error) {
    const char *label = arena_printf(&load->arena, error, "indexing %s", table->name);
    if (!label)
        return false;
    progress_stage(&load->progress, label);
    progress_watch(&load->progress, load->database.db);
    bool ok = indexes_create(load->database.db, load->source, table, &load->warnings, &load->arena,
                             error);
    progress_watch(NULL, load->database.db);
    return ok;
}

static bool warn_of_record_types(const Destination *table, Error *error) {
    for (size_t i = 0; i < table->columns.count; i++)
        if (table->has_unreadable[i] &&
            !warn_of_overlays(table->source->dataset, table->columns.items[i], error))
            return false;
    return true;
}

static Siblings siblings_at(const Load *load, size_t first) {
    return (Siblings){&load->destinations[first], source_siblings(load->source, first)};
}

/* What SQLite did to the tables that rows were appended to. */
typedef struct {
    Siblings siblings;
    int64_t inserted, altered;
} Changes;

static void note_change(void *context, int operation, const char *database, const char *table,
                        sqlite3_int64 rowid) {
    (void)database;
    (void)rowid;
    Changes *changes = context;
    for (size_t i = 0; i < changes->siblings.count; i++)
        if (sqlite3_stricmp(table, changes->siblings.items[i].source->name) == 0)
            ++*(operation == SQLITE_INSERT ? &changes->inserted : &changes->altered);
}

/* The control totals were proved on the files, and the user's triggers could store something else.
 */
static bool copy_proved_rows(Load *load, Siblings siblings, Error *error) {
    sqlite3 *db = load->database.db;
    int64_t triggers = 0;
    if (load->controls.terms.count > 0 &&
        !sql_integer(db, &triggers, error,
                     "SELECT count(*) FROM sqlite_master WHERE type = 'trigger'"))
        return false;
    Changes changes = {.siblings = siblings};
    sqlite3_update_hook(db, triggers ? note_change : NULL, &changes);
    bool ok = copy_rows(&load->database, siblings, &load->progress, error);
    sqlite3_update_hook(db, NULL, NULL);
    for (size_t i = 0; i < siblings.count; i++)
        changes.inserted -= siblings.items[i].row_count;
    return ok &&
           (!triggers || (changes.inserted == 0 && changes.altered == 0) ||
            FAIL_STATE(error, UNMET_STATE,
                       "a trigger changed the rows of %s, so they are not those whose control "
                       "totals were proved; drop the trigger, or leave out expect",
                       siblings.items[0].source->name));
}

static bool load_dataset(Load *load, Siblings siblings, Error *error) {
    progress_stage(&load->progress, siblings.items[0].source->name);
    bool ok = links_plan(load->database.db, siblings, &load->progress, error) &&
              copy_proved_rows(load, siblings, error);
    for (size_t i = 0; ok && i < siblings.count; i++) {
        const Destination *table = &siblings.items[i];
        ok = destination_finish(table, load->database.db, error) &&
             index_table(load, table->source, error) && warn_of_record_types(table, error);
        report_counts(&load->report, table);
        report_totals(&load->report, table);
    }
    return ok;
}

static bool load_tables(Load *load, Error *error) {
    const Source *source = load->source;
    bool ok = prepare_destinations(load, error);
    for (size_t i = 0; ok && i < source->tables.count; i += source_siblings(source, i))
        ok = load_dataset(load, siblings_at(load, i), error);
    for (size_t i = 0; ok && i < source->tables.count; i += source_siblings(source, i))
        ok = links_settle(load->database.db, siblings_at(load, i), &load->warnings, &load->arena,
                          error);
    return ok;
}

/* A view that needs the live files, or names the temp schema, cannot be stored. */
static bool leave_out(const SourceView *view, const Error *error) {
    if (error->status == STATUS_SQL)
        console_warn("view %s was not stored: %s", view->name, error->message);
    return error->status == STATUS_SQL;
}

static bool store_views(Load *load, const List *views, Error *error) {
    const char *opening =
        load->existing == EXISTING_APPEND ? "CREATE VIEW IF NOT EXISTS" : "CREATE VIEW";
    List stored = {0};
    bool ok =
        views->count == 0 || session_open(load->database.db, error) != NULL; /* for our functions */
    for (size_t i = 0; ok && i < views->count; i++) {
        const SourceView *view = views->items[i];
        ok = (load->existing != EXISTING_REPLACE ||
              sql_execute(load->database.db, error, "DROP VIEW IF EXISTS \"%w\"", view->name)) &&
             (view_create(load->database.db, opening, view, error)
                  ? list_add(&stored, &load->arena, view, error)
                  : leave_out(view, error));
    }
    for (size_t i = 0; ok && i < stored.count; i++) {
        const SourceView *view = stored.items[i];
        ok = view_check(load->database.db, view, error) ||
             (leave_out(view, error) &&
              sql_execute(load->database.db, error, "DROP VIEW \"%w\"", view->name));
    }
    return ok;
}

static bool warn_of_findings(const Load *load, Error *error) {
    console_tell_of(load->source);
    point_to_suggest(load->source);
    for (size_t i = 0; i < load->warnings.count; i++)
        console_warn("%s", (const char *)load->warnings.items[i]);
    int64_t problems = 0;
    for (size_t i = 0; i < load->source->tables.count; i++) {
        const Destination *table = &load->destinations[i];
        problems += table->problem_count;
        Tally tally = {.wide_text = table->wide_text_count, .bad_counts = table->bad_counts};
        if (!console_tally(table->source->name, &tally, error))
            return false;
    }
    if (problems > 0 && console_manner().is_strict)
        console_warn("found %lld unreadable value%s; `cobolsql check` shows the bytes",
                     (long long)problems, plural(problems));
    else if (problems > 0)
        console_warn("stored %lld unreadable value%s as NULL; the table _cobolsql_problems has "
                     "the bytes",
                     (long long)problems, plural(problems));
    return true;
}

/* Under --strict the warnings decide whether to commit. Otherwise they follow the counts. */
static bool may_commit(const Load *load, Error *error) {
    return controls_require_same_files(&load->controls, load->source, error) &&
           (!console_manner().is_strict ||
            (warn_of_findings(load, error) && console_verdict(load->source, error))) &&
           (!os_interrupt_pending() || FAIL(error, STATUS_INTERRUPTED, "interrupted"));
}

static bool fill_database(Load *load, const Options *options, Error *error) {
    load->progress = progress_begin();
    bool ok = controls_prove(&load->controls, options, load->source, &load->progress, error) &&
              controls_require(&load->controls, error) &&
              database_begin(&load->database, load->source->tables.count, error) &&
              load_tables(load, error);
    progress_erase(&load->progress);
    size_t proved = load->controls.terms.count;
    if (proved > 0)
        buffer_printf(&load->report, "%zu control total%s met\n", proved, plural((int64_t)proved));
    ok = ok && store_views(load, &load->source->views, error) && buffer_ok(&load->report, error) &&
         may_commit(load, error) && sql_run(load->database.db, "COMMIT", error);
    database_close(&load->database, ok);
    return ok || FAIL_AT(error, "%s: nothing was loaded", load->into);
}

/* A reader that has left wants no message. */
static bool print_report(Load *load, Error *error) {
    return console_finish(&load->report, error) ||
           (error->message[0] &&
            FAIL_AT(error, "%s was loaded, but the counts were not printed", load->into));
}

static Existing chosen_existing(const Invocation *invocation) {
    if (invocation->flags[FLAG_REPLACE])
        return EXISTING_REPLACE;
    return invocation->flags[FLAG_APPEND] ? EXISTING_APPEND : EXISTING_REFUSE;
}

static bool run_load(const Invocation *invocation, const Source *source, Error *error) {
    Load load = {.source = source,
                 .into = invocation->flags[FLAG_INTO],
                 .existing = chosen_existing(invocation)};
    bool ok = (source_require_tables(source, error) ||
               FAIL_AT(error, "%s: nothing was loaded", load.into)) &&
              database_name(&load.database, load.into, &invocation->options, source, &load.arena,
                            error) &&
              fill_database(&load, &invocation->options, error) && print_report(&load, error) &&
              (console_manner().is_strict || warn_of_findings(&load, error));
    controls_free(&load.controls);
    buffer_free(&load.report);
    arena_free(&load.arena);
    return ok;
}

const Command LOAD_COMMAND = {
    .name = "load",
    .summary = "copy the data into ordinary tables of a SQLite database",
    .usage = "SOURCE --into FILE.db [--replace | --append]",
    .details = "Copies the data into typed tables that any SQLite tool can read. It loads all or\n"
               "nothing. The table _cobolsql_problems keeps the bytes of unreadable values.\n",
    .examples =
        "  cobolsql load --layout orders.cpy --data orders.dat --into shop.db\n"
        "  cobolsql load --layout orders.cpy --data may/orders.dat --into shop.db --append\n",
    .flags = {[FLAG_INTO] = {"into", "FILE.db", "the database, which is created if need be",
                             .required = true},
              [FLAG_REPLACE] = {"replace", NULL, "replace tables of the same names",
                                .excludes = "append"},
              [FLAG_APPEND] = {.name = "append", .help = "add rows to tables of the same shape"}},
    .run = run_load,
};
