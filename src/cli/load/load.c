/* cobolsql load: copies the source's tables into a SQLite database, in one transaction. */
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/views.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/cli/load/copy.h"
#include "src/cli/load/destination.h"
#include "src/cli/load/indexes.h"
#include "src/cli/record_types.h"
#include "src/cli/suggest.h"
#include "src/core/base/os_program.h"
#include "src/core/value/value_text.h"

enum { FLAG_INTO, FLAG_REPLACE, FLAG_APPEND };
enum { LOCK_WAIT_MILLISECONDS = 5000 };

/* SQLite writes, and deletes, the files of these names beside a database. */
static const char *const SUFFIXES[] = {"", "-journal", "-wal", "-shm"};

typedef struct {
    const Source *source;
    const char *into; /* as the user wrote it */
    Existing existing;
    Arena arena;
    const char *paths[COUNT_OF(SUFFIXES)]; /* the database first */
    sqlite3 *db;
    bool created; /* there was no such file, and nobody else has filled it since */
    Progress progress;
    Buffer report;
    List warnings;             /* of messages, which hold only if the load succeeds */
    Destination *destinations; /* one for each of the source's tables */
    size_t destination_count;
    int64_t problem_count, wide_text_count;
} Load;

/* An absolute path cannot be mistaken by SQLite for a URI or for ":memory:". */
static bool name_files(Load *load, Error *error) {
    Buffer path = {0};
    bool ok = os_absolute(load->into, &path, error);
    for (size_t i = 0; ok && i < COUNT_OF(SUFFIXES); i++) {
        load->paths[i] = arena_printf(&load->arena, error, "%s%s", path.bytes, SUFFIXES[i]);
        ok = load->paths[i] != NULL;
    }
    buffer_free(&path);
    return ok;
}

static bool spare_inputs(const Load *load, const List *inputs, Error *error) {
    for (size_t i = 0; i < inputs->count; i++)
        for (size_t j = 0; j < COUNT_OF(SUFFIXES); j++)
            if (os_same_file(inputs->items[i], load->paths[j]))
                return FAIL(error, STATUS_REFUSED,
                            "%s: loading would overwrite the input %s; name another file",
                            load->into, (const char *)inputs->items[i]);
    return true;
}

static bool spare_source(const Load *load, const Source *source, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < source->tables.count; i++) {
        const SourceTable *table = source->tables.items[i];
        ok = spare_inputs(load, &table->dataset->files, error) &&
             spare_inputs(load, &table->dataset->layout->paths, error);
    }
    return ok;
}

static bool begin(Load *load, Error *error) {
    bool was_missing = os_kind(load->paths[0]) == OS_MISSING;
    if (sqlite3_open(load->paths[0], &load->db) != SQLITE_OK)
        return sql_fail(load->db, error);
    sqlite3_busy_timeout(load->db, LOCK_WAIT_MILLISECONDS);
    int64_t objects = 0;
    /* Larger pages take fewer writes. A database that has pages already keeps their size. */
    bool ok =
        sql_run(load->db, "PRAGMA page_size = 16384; PRAGMA foreign_keys = OFF; BEGIN IMMEDIATE",
                error) &&
        sql_integer(load->db, &objects, error, "SELECT count(*) FROM sqlite_master");
    load->created = was_missing && objects == 0 && sqlite3_errcode(load->db) != SQLITE_BUSY;
    return ok && loaded_prepare(load->db, error);
}

static void report_table(Load *load, const Ledger *ledger, int64_t row_count) {
    add_printable(&load->report, ledger->source->name, strlen(ledger->source->name));
    buffer_printf(&load->report, ": %lld row%s loaded, %lld unreadable value%s\n",
                  (long long)row_count, plural(row_count), (long long)ledger->problem_count,
                  plural(ledger->problem_count));
    load->problem_count += ledger->problem_count;
}

static void report_totals(Buffer *report, const Copy *copy) {
    for (size_t i = 0; i < copy->columns->count; i++) {
        const Column *column = copy->columns->items[i];
        if (!is_amount(column))
            continue;
        Value total = column_total(column, &copy->totals[i]);
        char text[VALUE_TEXT_SIZE];
        value_text(&total, text);
        buffer_add_string(report, "  total of ");
        add_printable(report, column->name, strlen(column->name));
        buffer_printf(report, ": %s\n", text);
    }
}

static bool prepare_destinations(Load *load, const Source *source, Error *error) {
    load->destination_count = source->tables.count;
    load->destinations =
        arena_array(&load->arena, load->destination_count, sizeof(Destination), error);
    bool ok = load->destinations != NULL;
    for (size_t i = 0; ok && i < load->destination_count; i++)
        ok = destination_prepare(&load->destinations[i], &load->arena, load->db, source,
                                 source->tables.items[i], load->existing, error);
    return ok;
}

static bool has_record_rowids(const Destination *destination) {
    return destination->source->table->levels.count == 0;
}

/* Tables whose rows are records of one file share an offset, so that they still join by rowid. */
static int64_t rowid_offset(const Load *load, const Destination *destination) {
    int64_t offset = destination->last_rowid;
    for (size_t i = 0; has_record_rowids(destination) && i < load->destination_count; i++) {
        const Destination *other = &load->destinations[i];
        if (other->source->dataset == destination->source->dataset && has_record_rowids(other) &&
            other->last_rowid > offset)
            offset = other->last_rowid;
    }
    return offset;
}

static bool find_parent_offset(const Load *load, const Destination *destination, int64_t *offset,
                               Error *error) {
    const Table *parent = destination->source->table->parent;
    for (size_t i = 0; i < load->destination_count; i++) {
        if (load->destinations[i].source->table == parent) {
            *offset = rowid_offset(load, &load->destinations[i]);
            return true;
        }
    }
    return !parent || destination->last_rowid == 0 ||
           FAIL(error, STATUS_REFUSED,
                "cannot append to table %s without its parent %s, since _parent would point to "
                "earlier rows; leave out the table option",
                destination->source->name, parent->name);
}

static bool index_table(Load *load, const SourceTable *table, Error *error) {
    const char *label = arena_printf(&load->arena, error, "indexing %s", table->name);
    if (!label)
        return false;
    progress_stage(&load->progress, label);
    progress_watch(&load->progress, load->db);
    bool ok = indexes_create(load->db, load->source, table, &load->warnings, &load->arena, error);
    progress_watch(NULL, load->db);
    return ok;
}

static bool note_record_types(Load *load, const char *table, const Copy *copy, Error *error) {
    for (size_t i = 0; i < copy->columns->count; i++)
        if (copy->has_unreadable[i] &&
            !advise_on_record_types(table, copy->columns->items[i], &load->warnings, &load->arena,
                                    error))
            return false;
    return true;
}

static bool load_table(Load *load, const Destination *destination, Error *error) {
    Ledger ledger = {0};
    Copy copy = {.columns = &destination->columns, .progress = &load->progress};
    copy.totals = arena_array(&load->arena, destination->columns.count, sizeof(Total), error);
    copy.has_unreadable =
        arena_array(&load->arena, destination->columns.count, sizeof(bool), error);
    progress_stage(&load->progress, destination->source->name);
    bool ok = copy.totals && copy.has_unreadable &&
              find_parent_offset(load, destination, &copy.parent_offset, error) &&
              ledger_open(&ledger, load->db, destination->source, rowid_offset(load, destination),
                          error) &&
              copy_rows(&ledger, &copy, error) && ledger_finish(&ledger, copy.row_count, error) &&
              index_table(load, destination->source, error) &&
              note_record_types(load, destination->source->name, &copy, error);
    if (ok) {
        report_table(load, &ledger, copy.row_count);
        report_totals(&load->report, &copy);
    }
    load->wide_text_count += copy.wide_text_count;
    ledger_close(&ledger);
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
    bool ok = views->count == 0 || session_open(load->db, error) != NULL; /* for our functions */
    for (size_t i = 0; ok && i < views->count; i++) {
        const SourceView *view = views->items[i];
        ok = (load->existing != EXISTING_REPLACE ||
              sql_execute(load->db, error, "DROP VIEW IF EXISTS \"%w\"", view->name)) &&
             (view_create(load->db, opening, view, error)
                  ? list_add(&stored, &load->arena, view, error)
                  : leave_out(view, error));
    }
    for (size_t i = 0; ok && i < stored.count; i++) {
        const SourceView *view = stored.items[i];
        ok = view_check(load->db, view, error) ||
             (leave_out(view, error) &&
              sql_execute(load->db, error, "DROP VIEW \"%w\"", view->name));
    }
    return ok;
}

/* Closing rolls back whatever was not committed. */
static bool fill_database(Load *load, const Source *source, Error *error) {
    load->progress = progress_begin();
    bool ok = begin(load, error) && prepare_destinations(load, source, error);
    for (size_t i = 0; ok && i < load->destination_count; i++)
        ok = load_table(load, &load->destinations[i], error);
    progress_erase(&load->progress);
    ok = ok && store_views(load, &source->views, error) && buffer_ok(&load->report, error) &&
         (!os_interrupt_pending() || FAIL(error, STATUS_INTERRUPTED, "interrupted")) &&
         sql_run(load->db, "COMMIT", error);
    sqlite3_close(load->db);
    for (size_t i = 0; !ok && load->created && i < COUNT_OF(SUFFIXES); i++)
        os_remove(load->paths[i]);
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
              name_files(&load, error) && spare_source(&load, source, error) &&
              fill_database(&load, source, error) && print_report(&load, error);
    if (ok)
        point_to_suggest(source);
    for (size_t i = 0; ok && i < load.warnings.count; i++)
        console_warn("%s", (const char *)load.warnings.items[i]);
    if (ok && load.problem_count > 0)
        console_warn("stored %lld unreadable value%s as NULL; the table _cobolsql_problems has "
                     "the bytes",
                     (long long)load.problem_count, plural(load.problem_count));
    if (ok)
        console_warn_of_wide_text(load.wide_text_count);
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
