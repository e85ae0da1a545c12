#include "src/cli/check/controls.h"

#include <inttypes.h>
#include <string.h>

#include "sqlite-ext/views.h"
#include "src/cli/cell.h"
#include "src/cli/check/expectation.h"
#include "src/cli/check/privacy.h"
#include "src/cli/console.h"
#include "src/query/prepared.h"

typedef struct {
    Controls *controls;
    Progress *progress;
    Engine *engine;
    const char *table; /* that the present expectation is about */
    List terms;        /* of Term: that one's */
} Prover;

/* ---- One expectation ---- */

/* The count makes it one row, and a column outside any aggregate an error. */
static bool prepare(const Prover *self, bool with_figures, PreparedQuery **query, Error *error) {
    Buffer sql = {0};
    buffer_add_string(&sql, "SELECT COUNT(*)");
    for (size_t i = 0; i < self->terms.count; i++) {
        const Term *term = self->terms.items[i];
        buffer_printf(&sql, ", (%s)", term->sql);
        for (size_t j = 0; with_figures && j < term->figures.count; j++)
            buffer_printf(&sql, ", (%s)", (const char *)term->figures.items[j]);
    }
    buffer_add_string(&sql, " FROM ");
    buffer_add_quoted(&sql, self->table, '"');
    const char *text = buffer_string(&sql);
    bool ok = buffer_ok(&sql, error) && query_prepare(self->engine, &text, query, error);
    buffer_free(&sql);
    return ok;
}

static bool add_control(const Prover *self, Control control, Error *error) {
    Controls *controls = self->controls;
    control.table = arena_string(&controls->arena, self->table, error);
    void *copy = arena_copy(&controls->arena, &control, sizeof control, error);
    controls->unmet += !control.is_met;
    return control.table && control.found && control.found_in_public && copy &&
           list_add(&controls->terms, &controls->arena, copy, error);
}

static void add_value(Buffer *found, const Value *value) {
    Buffer spelling = {0};
    Cell cell = value_cell(value, &spelling);
    const char *quote = value->kind == VALUE_TEXT ? "'" : "";
    buffer_printf(found, "%s%s", quote, cell.kind == CELL_NULL ? "NULL" : "");
    add_printable(found, cell.text, cell.length);
    buffer_add_string(found, quote);
    found->failed |= spelling.failed;
    buffer_free(&spelling);
}

static bool is_true(const Value *value) {
    return value->kind == VALUE_SCALED && value->scaled.units == 1 && value->scaled.scale == 0;
}

/* `answers` has the term's truth, and then `count` of its figures. */
static char *spell_found(const Prover *self, const Term *term, const Vector *answers, size_t count,
                         bool in_public, Error *error) {
    Buffer found = {0};
    Value value;
    vector_get(answers, 0, &value);
    if (count == 0)
        buffer_printf(&found, "it is %s",
                      is_true(&value)            ? "true"
                      : value.kind == VALUE_NULL ? "NULL"
                                                 : "false");
    for (size_t i = 0; i < count; i++) {
        const char *sql = term->figures.items[i];
        vector_get(&answers[1 + i], 0, &value);
        buffer_printf(&found, "%s%s is ", i ? ", " : "", sql);
        if (in_public && !may_show_figure(sql, &value))
            buffer_add_string(&found, "withheld");
        else
            add_value(&found, &value);
    }
    return arena_take(&self->controls->arena, &found, error);
}

static bool read_answer(const Prover *self, const Batch *batch, bool with_figures, Error *error) {
    const Vector *answers = &batch->columns[1];
    bool ok = true;
    for (size_t i = 0; ok && i < self->terms.count; i++) {
        const Term *term = self->terms.items[i];
        size_t count = with_figures ? term->figures.count : 0;
        Value truth;
        vector_get(answers, 0, &truth);
        Control control = {.expected = term->sql, .is_met = is_true(&truth)};
        control.found = spell_found(self, term, answers, count, false, error);
        control.found_in_public = spell_found(self, term, answers, count, true, error);
        ok = add_control(self, control, error);
        answers += 1 + count;
    }
    return ok;
}

static bool poll_progress(void *progress, Error *error) {
    return progress_poll(progress, -1, error);
}

static bool ask(const Prover *self, bool with_figures, Error *error) {
    PreparedQuery *query = NULL;
    if (!prepare(self, with_figures, &query, error))
        return false;
    query_supervise(query, (Supervisor){.may_go_on = poll_progress, .context = self->progress});
    const Batch *batch;
    Step step = query_next_batch(query, FULL_BATCH, &batch, error);
    bool ok = step == STEP_ROW ? read_answer(self, batch, with_figures, error)
                               : step == STEP_END && FAIL(error, STATUS_SQL, "it gives no row");
    query_free(query);
    return ok;
}

/* As after a division by zero, or a subquery that finds two trailers. */
static bool is_due_to_data(const Error *error) {
    return error->status == STATUS_SQL || error->status == STATUS_BAD_VALUE;
}

/* The reason may quote a value. */
static bool add_unknown(const Prover *self, const Term *term, Error *error) {
    forget_position(error);
    Control control = {.expected = term->sql, .found_in_public = "it could not be worked out"};
    control.found =
        arena_printf(&self->controls->arena, error, "it has no value: %s", error->message);
    return add_control(self, control, error);
}

/* After a failure, to learn which term has it. A figure may fail where its term does not, as does a
 * subquery of two columns. */
static bool ask_one_by_one(const Prover *self, Error *error) {
    Prover one = *self;
    for (size_t i = 0; i < self->terms.count; i++) {
        one.terms = (List){&self->terms.items[i], 1};
        if (!ask(&one, true, error) && !(is_due_to_data(error) && ask(&one, false, error)) &&
            !(is_due_to_data(error) && add_unknown(self, one.terms.items[0], error)))
            return false;
    }
    return true;
}

static bool refuse(const Prover *self, const char *text, Error *error) {
    forget_position(error);
    if (strstr(error->message, "GROUP BY"))
        error_set(error, STATUS_BAD_OPTION,
                  "it names a column outside any aggregate, but is about the whole table; write "
                  "a total such as SUM(x) = 10, or EVERY(x > 0) for each row");
    return FAIL_AT(error, "table %s: expect = %.200s", self->table, text);
}

static bool prove(Prover *self, const char *text, Error *error) {
    PreparedQuery *trial = NULL;
    self->terms = (List){0};
    if (!expectation_parse(text, &self->controls->arena, &self->terms, error) ||
        !prepare(self, false, &trial, error))
        return refuse(self, text, error);
    query_free(trial);
    progress_stage(self->progress, "control totals");
    return ask(self, true, error) || (is_due_to_data(error) && ask_one_by_one(self, error));
}

/* ---- Those of a source ---- */

static const SourceTable *table_at(const Source *source, size_t index) {
    return source->tables.items[index];
}

/* A catalog does not pass the command line's own on to its sections. */
static bool has_own_expectations(const Options *options) {
    return options_get(options, "catalog") && options_get(options, "expect");
}

/* Sets the table to the one in `whole` that is `table` of the same file as `sibling`. */
static bool turn_to(Prover *self, const Source *whole, const SourceTable *sibling,
                    const Table *table, Error *error) {
    for (size_t i = 0; table && i < whole->tables.count; i++) {
        const SourceTable *each = table_at(whole, i);
        self->table = each->name;
        if ((!each->section || strcmp(each->section, sibling->section) == 0) &&
            strcmp(each->table->declared_name, table->declared_name) == 0)
            return true;
    }
    return table &&
           FAIL(error, STATUS_REFUSED, "table %s has just changed; try again", sibling->name);
}

static bool prove_section(Prover *self, const Source *whole, const SourceTable *first,
                          Error *error) {
    const List *texts = &first->dataset->settings.expectations;
    bool ok = texts->count == 0 ||
              turn_to(self, whole, first, dataset_table(first->dataset, error), error);
    for (size_t i = 0; ok && i < texts->count; i++)
        ok = prove(self, texts->items[i], error);
    return ok;
}

static bool prove_own(Prover *self, const Options *options, const Source *source, Error *error) {
    if (source_siblings(source, 0) < source->tables.count)
        return FAIL(error, STATUS_BAD_OPTION,
                    "option expect is about one table, and the catalog has several; give --table, "
                    "or put it in that table's section of cobolsql.ini");
    self->table = table_at(source, 0)->name;
    bool ok = true;
    for (size_t i = 0; ok && i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        ok = strcmp(option->key, "expect") != 0 || prove(self, option->value, error);
    }
    return ok;
}

/* The source again, with all of a catalog, and with the records that `part` leaves out. */
static Source *open_whole(const Options *options, Error *error) {
    Options wider = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        ok = (strcmp(option->key, "table") == 0 && options_get(options, "catalog")) ||
             options_set(&wider, option->key, option->value, error);
    }
    Source *whole = ok ? source_open(&wider, error) : NULL;
    options_free(&wider);
    if (!whole || !views_read(whole, error)) {
        source_close(whole);
        return NULL;
    }
    for (size_t i = 0; i < whole->tables.count; i++)
        table_at(whole, i)->dataset->settings.part_count = 0;
    return whole;
}

/* Gives a borrowed copy of a lone file's source all the tables of that file. To open it without
 * `table` would not do, since that also chooses among the files of a program. */
static bool add_siblings(Source *copy, Arena *arena, Error *error) {
    SourceTable sibling = *table_at(copy, 0);
    const List *tables = &sibling.dataset->layout->tables;
    copy->tables = (List){0};
    for (size_t i = 0; i < tables->count; i++) {
        sibling.table = tables->items[i];
        sibling.name = sibling.table->name;
        const SourceTable *kept = arena_copy(arena, &sibling, sizeof sibling, error);
        if (!kept || !list_add(&copy->tables, arena, kept, error))
            return false;
    }
    return true;
}

static bool prove_all(Prover *self, const Options *options, const Source *source, Source whole,
                      Error *error) {
    bool ok =
        (options_get(options, "catalog") || add_siblings(&whole, &self->controls->arena, error)) &&
        (self->engine = engine_open_source(&whole, LANGUAGE_STANDARD, error)) != NULL &&
        (!has_own_expectations(options) || prove_own(self, options, source, error));
    for (size_t i = 0; ok && i < source->tables.count; i += source_siblings(source, i))
        ok = prove_section(self, &whole, table_at(source, i), error);
    progress_erase(self->progress);
    engine_close(self->engine);
    return ok;
}

bool controls_prove(Controls *controls, const Options *options, const Source *source,
                    Progress *progress, Error *error) {
    bool has_any = has_own_expectations(options);
    bool has_parts = false;
    for (size_t i = 0; i < source->tables.count; i++) {
        has_any |= table_at(source, i)->dataset->settings.expectations.count > 0;
        has_parts |= table_at(source, i)->dataset->settings.part_count > 0;
    }
    if (!has_any)
        return true;
    Prover prover = {.controls = controls, .progress = progress};
    if (has_parts)
        console_note("expect is proved on the whole file, and not on this part alone");
    else if (!options_get(options, "catalog") || !options_get(options, "table"))
        return prove_all(&prover, options, source, *source, error);
    Source *whole = open_whole(options, error);
    bool ok = whole && prove_all(&prover, options, source, *whole, error);
    source_close(whole);
    return ok;
}

bool controls_require(const Controls *controls, Error *error) {
    for (size_t i = 0; i < controls->terms.count; i++) {
        const Control *control = controls->terms.items[i];
        if (control->is_met)
            continue;
        error_set(error, STATUS_REFUSED, "table %s: expected %.400s, but %s", control->table,
                  control->expected, control->found);
        console_report(error);
    }
    return controls->unmet == 0 ||
           FAIL_STATE(error, UNMET_STATE,
                      "%" PRId64 " of %zu control total%s not met; ask the sender for the whole "
                      "file, or correct the layout or the option expect",
                      controls->unmet, controls->terms.count,
                      plural((int64_t)controls->terms.count));
}

bool controls_require_same_files(const Controls *controls, const Source *source, Error *error) {
    for (size_t i = 0; controls->terms.count && i < source->tables.count;
         i += source_siblings(source, i)) {
        const Dataset *dataset = table_at(source, i)->dataset;
        if (!dataset_is_current(dataset))
            return FAIL_STATE(error, UNMET_STATE,
                              "%s changed while it was being read, so its control totals are not "
                              "proved; try again when nothing is writing to it",
                              dataset->settings.data);
    }
    return true;
}

void controls_free(Controls *controls) {
    arena_free(&controls->arena);
}
