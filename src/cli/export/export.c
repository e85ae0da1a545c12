/* cobolsql export: runs a query for each table, and hands its batches to a format. Every file is
 * written in full before the first gets its name. */
#include <inttypes.h>
#include <string.h>

#include "src/cli/export/plan.h"
#include "src/cli/runner.h"
#include "src/core/base/os_draft.h"
#include "src/query/bind/types.h"

enum { FLAG_TO, FLAG_AS, FLAG_TABLE, FLAG_REPLACE, FLAG_RAW_TEXT, FLAG_DATABASE };

typedef struct {
    const Invocation *invocation;
    Engine *engine;
    Arena arena;
    Inputs inputs;
    ExportPlan plan;
    bool has_made_folder;
    List files; /* of NewFile */
    Progress progress;
    Notices notices;
    Buffer report;
} Job;

static const char *flag(const Job *job, size_t which) {
    return job->invocation->flags[which];
}

static ExportPart *part_at(const Job *job, size_t index) {
    return job->plan.parts.items[index];
}

static bool take_step(bool (*step)(Export *, Error *), Export *export, Error *error) {
    return !step || step(export, error);
}

/* ---- One table ---- */

/* A format may look at them after the query is gone. */
static bool keep_columns(ExportTable *table, const QueryShape *shape, Arena *arena, Error *error) {
    ResultColumn *columns =
        arena_copy(arena, shape->columns, shape->column_count * sizeof *columns, error);
    table->columns = columns;
    table->column_count = shape->column_count;
    bool ok = columns != NULL;
    for (size_t i = 0; ok && i < shape->column_count; i++) {
        columns[i].table = columns[i].origin = NULL;
        columns[i].may_pass_type &= !table->fits_types;
        ok = (columns[i].name = arena_string(arena, columns[i].name, error)) != NULL;
    }
    return ok;
}

/* A database does not say which decimals were binary, and so may pass their pictures. Its values
 * do. */
static bool test_precisions(const Export *export, ExportTable *table, Error *error) {
    const SchemaTable *stored = table->origin;
    if (!stored || stored->live || stored->is_view)
        return true;
    Buffer sql = {0};
    buffer_add_string(&sql, "SELECT 1 FROM ");
    buffer_add_quoted(&sql, stored->name, '"');
    buffer_add_string(&sql, " WHERE CASE"); /* which, unlike ORs, does not nest */
    size_t count = 0;
    for (size_t i = 0; i < stored->columns.count; i++) {
        const SchemaColumn *column = stored->columns.items[i];
        SqlType type = column->type;
        if (column->hidden || !may_pass_type(column) || type.precision >= MAX_FIELD_DIGITS)
            continue;
        buffer_add_string(&sql, " WHEN ABS(");
        buffer_add_quoted(&sql, column->name, '"');
        buffer_add_string(&sql, ") >= 1");
        buffer_add_repeated(&sql, '0', (size_t)larger(type.precision - type.scale, 0));
        buffer_add_string(&sql, " THEN 1");
        count++;
    }
    buffer_add_string(&sql, " END = 1");
    bool is_passed = false;
    bool ok = count == 0 || export_finds_row(export, "testing digits", &sql, &is_passed, error);
    buffer_free(&sql);
    table->fits_types = !is_passed;
    return ok;
}

typedef struct {
    Progress *progress;
    const PreparedQuery *query;
} Watcher;

static bool poll_progress(void *context, Error *error) {
    const Watcher *watcher = context;
    return progress_poll(watcher->progress, query_fraction(watcher->query), error);
}

static bool copy_rows(Job *job, Export *export, ExportTable *table, PreparedQuery *query,
                      Error *error) {
    const ExportFormat *format = job->plan.format;
    const Batch *batch;
    Step step = query_next_batch(query, FULL_BATCH, &batch, error);
    export->table = table;
    export->row_count = 0;
    if (step == STEP_FAILED || !keep_columns(table, query_shape(query), &job->arena, error) ||
        !take_step(format->begin_table, export, error))
        return false;
    for (; step == STEP_ROW; step = query_next_batch(query, FULL_BATCH, &batch, error)) {
        if (!format->add_batch(export, batch, error))
            return false;
        export->row_count += (int64_t)batch->row_count;
        job->progress.rows = export->row_count;
    }
    return step == STEP_END && take_step(format->end_table, export, error);
}

static bool export_table(Job *job, Export *export, ExportPart *part, Error *error) {
    const char *sql = part->sql;
    PreparedQuery *query;
    if ((job->plan.format->fixes_types && !test_precisions(export, &part->table, error)) ||
        !query_prepare(job->engine, &sql, &query, error))
        return false;
    Watcher watcher = {&job->progress, query};
    query_supervise(query, (Supervisor){.may_go_on = poll_progress, .context = &watcher});
    progress_stage(&job->progress, part->table.name);
    bool ok = (query_shape(query)->parameter_count == 0 ||
               FAIL(error, STATUS_SQL, "the SQL has a parameter; write its value in its place")) &&
              copy_rows(job, export, &part->table, query, error);
    query_stop(query);
    Error later; /* a first failure is the one to tell */
    ok = query_notices(query, &job->notices, ok ? error : &later) && ok;
    query_free(query);
    add_printable(&job->report, part->table.name, strlen(part->table.name));
    buffer_printf(&job->report, ": %" PRId64 " row%s\n", export->row_count,
                  plural(export->row_count));
    return ok;
}

/* ---- The files ---- */

static bool write_file(Job *job, size_t first, size_t count, Error *error) {
    const ExportFormat *format = job->plan.format;
    const char *path = part_at(job, first)->path;
    NewFile *file = new_file_open(path, flag(job, FLAG_REPLACE) != NULL, &job->inputs, error);
    if (!file || !list_add(&job->files, &job->arena, file, error)) {
        new_file_free(file);
        return false;
    }
    Export export = {.file = file,
                     .path = path,
                     .raw = flag(job, FLAG_RAW_TEXT) != NULL,
                     .threads = engine_threads(job->engine),
                     .engine = job->engine,
                     .progress = &job->progress,
                     .notices = &job->notices};
    bool ok = take_step(format->open, &export, error);
    for (size_t i = first; ok && i < first + count; i++)
        ok = export_table(job, &export, part_at(job, i), error);
    ok = ok && take_step(format->finish, &export, error) && new_file_finish(file, error);
    if (format->free)
        format->free(&export);
    arena_free(&export.arena);
    return ok;
}

static bool prepare_folder(Job *job, Error *error) {
    if (os_kind(job->plan.folder) == OS_MISSING) {
        job->has_made_folder = os_make_folder(job->plan.folder, error);
        return job->has_made_folder;
    }
    bool ok = true;
    for (size_t i = 0; ok && i < job->plan.parts.count; i++)
        ok = new_file_is_allowed(part_at(job, i)->path, flag(job, FLAG_REPLACE) != NULL,
                                 &job->inputs, error);
    return ok;
}

static bool write_files(Job *job, Error *error) {
    size_t count = job->plan.parts.count;
    size_t in_each = job->plan.folder ? 1 : count;
    job->progress = progress_begin();
    bool ok = !job->plan.folder || prepare_folder(job, error);
    for (size_t first = 0; ok && first < count; first += in_each)
        ok = write_file(job, first, in_each, error);
    progress_erase(&job->progress);
    return ok;
}

static bool publish_files(const Job *job, Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < job->files.count; i++)
        ok = new_file_publish(job->files.items[i], error);
    return ok;
}

/* ---- The command ---- */

static bool plan_job(Job *job, const Source *source, Error *error) {
    const char *database = flag(job, FLAG_DATABASE);
    const ExportRequest request = {.to = flag(job, FLAG_TO),
                                   .as = flag(job, FLAG_AS),
                                   .table = flag(job, FLAG_TABLE),
                                   .sql = job->invocation->operand,
                                   .source = source,
                                   .schema = engine_schema(job->engine)};
    return export_plan(&job->plan, &request, &job->arena, &job->notices, error) &&
           inputs_add_source(&job->inputs, &job->invocation->options, source, error) &&
           (!database || inputs_add_database(&job->inputs, database, error));
}

static void free_job(Job *job, bool is_done) {
    for (size_t i = 0; i < job->files.count; i++)
        new_file_free(job->files.items[i]);
    if (job->has_made_folder && !is_done)
        os_remove_folder(job->plan.folder);
    buffer_free(&job->report);
    notices_free(&job->notices);
    inputs_free(&job->inputs);
    arena_free(&job->arena);
    engine_close(job->engine);
}

static bool run_export(const Invocation *invocation, const Source *source, Error *error) {
    const char *database = invocation->flags[FLAG_DATABASE];
    Job job = {.invocation = invocation,
               .engine = open_engine(invocation, source, database, LANGUAGE_STANDARD, error)};
    bool ok = job.engine && plan_job(&job, source, error) && write_files(&job, error);
    console_notices(&job.notices);
    ok = ok && console_verdict(NULL, error) && publish_files(&job, error) &&
         console_finish(&job.report, error);
    free_job(&job, ok);
    return ok;
}

static bool reads_all(const Invocation *invocation) {
    return !invocation->flags[FLAG_TABLE] && !invocation->operand;
}

const Command EXPORT_COMMAND = {
    .name = "export",
    .summary = "write tables as Parquet, Excel, a PostgreSQL script, CSV or JSON Lines",
    .usage = "(SOURCE | --database FILE.db) --to FILE [--table NAME | SQL] [--replace]",
    .details = "Writes a table, or the result of standard SQL, in the format that FILE ends in.\n"
               "With neither, a workbook or a script holds every table, and --to FOLDER with\n"
               "--as gives a file for each. It leaves the whole file or none.\n",
    .examples = "  cobolsql export --layout orders.cpy --data orders.dat --to orders.xlsx\n"
                "  cobolsql export --catalog . --to lake --as parquet\n"
                "  cobolsql export --catalog . --to late.csv \"SELECT * FROM orders WHERE sold >= "
                "DATE '2024-01-01'\"\n",
    .operand = "SQL",
    .operand_is_optional = true,
    .flags = {[FLAG_TO] = {"to", "FILE", "the new file, or with --as a folder", .required = true},
              [FLAG_AS] = {"as", "parquet|xlsx|sql|csv|jsonl",
                           .help = "the format, where the name does not tell it"},
              [FLAG_TABLE] = {"table", "NAME", "the one table or view to export",
                              .replaces_operand = true},
              [FLAG_REPLACE] = {"replace", .help = "replace a file of the same name"},
              [FLAG_RAW_TEXT] = {"raw",
                                 .help = "in CSV, put no apostrophe before text like a formula"},
              [FLAG_DATABASE] = {"database", "FILE.db",
                                 "a database made by load, instead of SOURCE",
                                 .replaces_source = true}},
    .warns_by_query = true,
    .reads_all = reads_all,
    .run = run_export,
};
