/* UPDATE and DELETE. The statement runs as a query for the numbers of its rows and their new
 * values, while a second reading of the file goes from each such record to the next. */
#include <inttypes.h>
#include <string.h>

#include "src/cli/progress.h"
#include "src/cli/write/assembler.h"
#include "src/cli/write/notation.h"
#include "src/cli/write/write.h"
#include "src/core/base/ascii.h"
#include "src/core/file/copy.h"
#include "src/query/parse/ast.h"
#include "src/query/prepared.h"

typedef struct {
    Arena arena;
    const SourceTable *source;
    List settings;   /* of Assignment, with no value; none for a DELETE */
    Dataset dataset; /* the source's, but whole and quiet */
    Records records, model;
    Assembler assembler;
    NewFile *file;
    Copy *copy; /* NULL if the records go to `writer` instead */
    Writer writer;
    Framing framing;
    int64_t headers; /* that are among `records` */
    Progress progress;

    int64_t number; /* of the record whose values are being gathered; 0 before the first */
    Buffer assignments;
    Arena record_arena;
    int64_t matched, changed;
    bool has_foreign_text; /* among the new values */
} Change;

static bool add_setting(Change *self, const SelectItem *item, Error *error) {
    const Table *table = self->source->table;
    Assignment setting = {.clears = item->expr->kind == EXPR_NULL};
    Nearest nearest = {.wanted = item->alias};
    for (size_t i = 0; i < table->columns.count; i++) {
        const Column *column = table_column(table, i);
        nearest_offer(&nearest, column->name);
        setting.column = same_word(column->name, item->alias) ? column : setting.column;
    }
    if (!setting.column) {
        error_set(error, STATUS_SQL, "%s has no column %.80s that can be set", self->source->name,
                  item->alias);
        if (nearest.likely)
            error_append(error, "; did you mean %s?", nearest.likely);
        return false;
    }
    if (setting.column->role != COLUMN_FIELD || setting.column->depth != table->levels.count)
        return FAIL(error, STATUS_SQL, "%s only links a row to its parent, and cannot be set",
                    item->alias);
    for (size_t i = 0; i < self->settings.count; i++)
        if (((const Assignment *)self->settings.items[i])->column == setting.column)
            return FAIL(error, STATUS_SQL, "%s is set twice; remove one", item->alias);
    const Assignment *copy = arena_copy(&self->arena, &setting, sizeof setting, error);
    return copy && list_add(&self->settings, &self->arena, copy, error);
}

static bool read_statement(Change *self, const char *sql, const Schema *schema, Error *error) {
    ParsedSql parsed;
    if (!sql_parse_change(sql, &self->arena, &parsed, error))
        return false;
    const Select *select = parsed.query->arms.items[0];
    const SchemaTable *table = schema_table(schema, select->from->table);
    if (!table) {
        schema_explain_absence(schema, select->from->table, error);
        return false;
    }
    if (parsed.parameter_count)
        return FAIL(error, STATUS_SQL, "the SQL has a parameter; write its value in its place");
    if (!(self->source = table->live))
        return FAIL(error, STATUS_SQL, "%s is a view; name the table that holds the records",
                    table->name);
    if (select->items.count == 1 && self->source->table->levels.count)
        return FAIL(error, STATUS_SQL,
                    "the rows of %s are parts of records, and cannot be left out; lower their "
                    "count with an UPDATE of the parent",
                    table->name);
    if (self->source->dataset->files.count > 1)
        return FAIL(error, STATUS_REFUSED, "%s has %zu data files; set data to one of them",
                    table->name, self->source->dataset->files.count);
    for (size_t i = 1; i < select->items.count; i++)
        if (!add_setting(self, select->items.items[i], error))
            return false;
    return true;
}

/* Only a file that is to be laid out anew must be read through, for its lengths. */
static bool sample_records(Change *self, bool *has_one_length, Error *error) {
    Records *records = &self->records;
    bool is_copied = container_is_writable(self->dataset.framing.container);
    Step step;
    *has_one_length = true;
    for (size_t count = 0; (step = records_next(records, error)) == STEP_ROW; count++) {
        *has_one_length &= records->stored.length == self->dataset.framing.record_size;
        self->framing.record_size = max_size(self->framing.record_size, records->stored.length);
        if (count < SAMPLED_RECORDS)
            assembler_observe(&self->assembler, &records->row);
        else if (is_copied)
            break;
    }
    records_rewind(records);
    return step != STEP_FAILED;
}

static bool open_output(Change *self, Error *error) {
    const Settings *settings = &self->source->dataset->settings;
    Dataset *dataset = &self->dataset;
    *dataset = *self->source->dataset;
    dataset->notices = NULL;
    dataset->watchlist = NULL;
    dataset->settings.part_count = 0;
    self->framing = dataset->framing;
    bool is_copied = container_is_writable(dataset->framing.container);
    if (!is_copied) {
        self->headers = (int64_t)settings->header_records;
        dataset->settings.header_records = dataset->settings.trailer_records = 0;
    }
    bool has_one_length;
    if (!records_open(&self->records, dataset, error) ||
        !records_open(&self->model, dataset, error) ||
        !assembler_open(&self->assembler, dataset, self->source->table, error) ||
        !sample_records(self, &has_one_length, error))
        return false;
    self->model.reader.path = dataset->files.items[0];
    if (is_copied)
        return (self->copy =
                    copy_open(&self->model.reader, settings->margins, settings->header_records,
                              sink_of_file(self->file), error)) != NULL;
    const char *varying = dataset->framing.ebcdic ? "rdw" : "varseq0";
    self->writer = (Writer){&self->framing, .sink = sink_of_file(self->file)};
    self->framing.container =
        container_to_write(&(FileWishes){.format = has_one_length ? "fixed" : varying}, error);
    return self->framing.container != NULL;
}

/* Goes to the record of that number, or to the end. */
static bool pass_records(Change *self, int64_t number, Error *error) {
    Records *records = &self->records;
    Step step;
    while ((step = records_next(records, error)) == STEP_ROW &&
           records->number - self->headers < number)
        if (!self->copy && !writer_put(&self->writer, records->stored, error))
            return false;
    if (step == STEP_FAILED)
        return false;
    return number == INT64_MAX || (step == STEP_ROW && records->number - self->headers == number) ||
           FAIL(error, STATUS_IO,
                "%s: the file changed while it was being read; try again when nothing is writing "
                "to it",
                self->model.reader.path);
}

static bool fail_in_row(const Change *self, Error *error) {
    return error->status == STATUS_REFUSED &&
           FAIL_AT(error, "%s: row %" PRId64, self->source->name, self->number);
}

static bool change_record(Change *self, Error *error) {
    if (self->number == 0)
        return true;
    if (self->settings.count == 0) {
        self->changed++;
        return self->copy ? copy_remove(self->copy, (uint64_t)self->number, error)
                          : pass_records(self, self->number, error);
    }
    Span record;
    if (!buffer_ok(&self->assignments, error) || !pass_records(self, self->number, error))
        return false;
    bool ok = assemble(&self->assembler, &self->records, assignments_in(&self->assignments),
                       &record, error);
    bool is_changed = ok && self->assembler.changed > 0;
    if (ok && !self->copy)
        ok = writer_put(&self->writer, record, error);
    else if (is_changed)
        ok = copy_replace(self->copy, (uint64_t)self->number, record, error);
    self->changed += is_changed;
    buffer_truncate(&self->assignments, 0);
    arena_free(&self->record_arena);
    return ok || fail_in_row(self, error);
}

/* The reverse of scan_rowid(). Gives the record's number. */
static int64_t split_rowid(int64_t rowid, Occurrence *occurrence) {
    const List *levels = &occurrence->table->levels;
    uint64_t before = (uint64_t)rowid - 1;
    for (size_t i = levels->count; i-- > 0;) {
        size_t most = ((const Level *)levels->items[i])->most;
        occurrence->indexes[i] = (size_t)(before % most);
        before /= most;
    }
    return (int64_t)before + 1;
}

/* A record's rows may lie in two batches, so their text is copied. */
static bool add_value(Change *self, Assignment assignment, Error *error) {
    Value *value = &assignment.value;
    Arena *arena = &self->record_arena;
    Notation notation = {.known = POINT_IS_PERIOD |
                                  notation_of_order(self->dataset.settings.dates.date_order)};
    if (value_is_string(value) &&
        !(value->text.bytes = arena_text(arena, value->text.bytes, value->text.length, error)))
        return false;
    if (!notation_convert(value, assignment.column->type, &notation, arena, error))
        return assignment_fail(&assignment, error) || fail_in_row(self, error);
    self->has_foreign_text |= value_is_foreign(value);
    buffer_add(&self->assignments, &assignment, sizeof assignment);
    return true;
}

static bool take_row(Change *self, const Batch *batch, size_t row, Error *error) {
    Value id = scaled_value(0, 0);
    vector_get(&batch->columns[0], row, &id);
    Occurrence at = {self->source->table, {0}};
    int64_t number = split_rowid(id.scaled.units, &at);
    if (number != self->number && !change_record(self, error))
        return false;
    self->number = number;
    self->matched++;
    const Occurrence *occurrence = NULL;
    if (at.table->levels.count &&
        !(occurrence = arena_copy(&self->record_arena, &at, sizeof at, error)))
        return false;
    for (size_t i = 0; i < self->settings.count; i++) {
        Assignment assignment = *(const Assignment *)self->settings.items[i];
        assignment.occurrence = occurrence;
        vector_get(&batch->columns[i + 1], row, &assignment.value);
        if (!add_value(self, assignment, error))
            return false;
    }
    return true;
}

static bool poll_progress(void *progress, Error *error) {
    return progress_poll(progress, -1, error);
}

static bool run_query(Change *self, PreparedQuery *query, Error *error) {
    progress_stage(&self->progress, self->source->name);
    query_supervise(query, (Supervisor){poll_progress, &self->progress, false});
    const Batch *batch;
    Step step;
    while ((step = query_next_batch(query, FULL_BATCH, &batch, error)) == STEP_ROW) {
        for (size_t row = 0; row < batch->row_count; row++)
            if (!take_row(self, batch, row, error))
                return false;
        self->progress.rows = self->matched;
    }
    return step == STEP_END && change_record(self, error) &&
           (self->copy
                ? copy_finish(self->copy, error)
                : pass_records(self, INT64_MAX, error) && writer_finish(&self->writer, error));
}

static Step count_records(Records *records, Error *error) {
    Step step;
    while ((step = records_next(records, error)) == STEP_ROW)
        continue;
    return step;
}

/* A bare LF is data where most lines end in CR LF. In a file that has both, a change can tip that
 * balance, and so join lines or part them. */
static bool check_line_ends(Change *self, const char *path, Error *error) {
    Dataset copy = self->dataset;
    if (!copy.framing.container->drops_trailing_spaces || copy.framing.line_end || !self->changed)
        return true;
    const char *draft = new_file_hand_over(self->file, error);
    Records records = {0};
    Error fault;
    copy.files = (List){0};
    bool ok = draft && list_add(&copy.files, &self->arena, draft, error) &&
              count_records(&self->records, error) == STEP_END &&
              records_open(&records, &copy, error);
    int64_t expected = self->records.number - (self->settings.count ? 0 : self->changed);
    if (ok && (count_records(&records, &fault) == STEP_FAILED || records.number != expected))
        console_warn("%s: its lines end in both LF and CR LF, and would not be told apart as the "
                     "source's were; set line_end=%s, here and when you read it",
                     path, records.number > expected ? "crlf" : "lf");
    if (records.dataset)
        records_close(&records);
    return ok;
}

static bool is_unsure(const CodePage *page) {
    return code_page_is_utf8(page) && strcmp(code_page_name(page), "utf-8") != 0;
}

static void tell_of_result(const Change *self, const char *path) {
    const Container *old = self->dataset.framing.container;
    if (self->settings.count)
        console_note("%s: %" PRId64 " row%s matched, and %" PRId64 " record%s changed", path,
                     self->matched, plural(self->matched), self->changed, plural(self->changed));
    else
        console_note("%s: %" PRId64 " record%s left out", path, self->changed,
                     plural(self->changed));
    if (self->changed && self->has_foreign_text && is_unsure(self->dataset.code_page))
        console_note("%s: the source did not show its code page, so new text beyond ASCII is in "
                     "UTF-8; if its programs expect another, such as cp1252, set encoding",
                     path);
    if (!self->copy)
        console_note("%s: it is a sequential file, with format=%s, since indexed files and others "
                     "of format=%s cannot be written; load it with your runtime's own tool",
                     path, self->framing.container->name, old->name);
    else if (self->records.reader.stream && stream_is_gzipped(self->records.reader.stream))
        console_note("%s: it is not compressed, though its source is", path);
}

static void close_change(Change *self) {
    copy_close(self->copy);
    writer_free(&self->writer);
    assembler_close(&self->assembler);
    if (self->records.dataset)
        records_close(&self->records);
    if (self->model.dataset)
        records_close(&self->model);
    new_file_free(self->file);
    buffer_free(&self->assignments);
    arena_free(&self->record_arena);
    arena_free(&self->arena);
}

bool write_changed_copy(const Invocation *invocation, const Source *source, Error *error) {
    const char *sql = invocation->operand;
    const char *path = invocation->flags[WRITE_TO];
    Change change = {.progress = progress_begin()};
    Inputs inputs = {0};
    Notices notices = {0};
    PreparedQuery *query = NULL;
    Engine *engine = engine_open_source(source, LANGUAGE_CHANGES, error);
    bool ok =
        engine && read_statement(&change, sql, engine_schema(engine), error) &&
        query_prepare(engine, &sql, &query, error) &&
        inputs_add_source(&inputs, &invocation->options, source, error) &&
        (change.file = new_file_open(path, invocation->flags[WRITE_REPLACE], &inputs, error)) &&
        open_output(&change, error) && run_query(&change, query, error) &&
        check_line_ends(&change, path, error);
    progress_erase(&change.progress);
    if (query)
        query_stop(query);
    Error later; /* a first failure is the one to tell */
    ok = (!query || query_notices(query, &notices, ok ? error : &later)) && ok;
    console_notices(&notices);
    ok = ok && console_verdict(NULL, error) && new_file_publish(change.file, error);
    if (ok)
        tell_of_result(&change, path);
    notices_free(&notices);
    query_free(query);
    close_change(&change);
    engine_close(engine);
    inputs_free(&inputs);
    return ok;
}
