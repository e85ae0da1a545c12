#include "src/cli/write/job.h"

#include <string.h>

#include "src/cli/output.h"
#include "src/cli/write/write.h"
#include "src/core/base/ascii.h"

static Rows rows_of(const Job *job) {
    return (Rows){job->path, job->table_name, job->dataset->layout, .table = job->table};
}

static unsigned stated_notation(const Job *job) {
    const char *point = job->invocation->flags[WRITE_CSV_DECIMAL];
    unsigned known = notation_of_order(job->dataset->settings.dates.date_order);
    if (point && !same_word(point, "auto"))
        known |= same_word(point, "comma") ? POINT_IS_COMMA : POINT_IS_PERIOD;
    return known;
}

bool job_rewind(Job *job, Error *error) {
    rows_close(&job->rows);
    job->rows = rows_of(job);
    if (!rows_open(&job->rows, error))
        return false;
    job->notation = job->rows.notation;
    job->notation.known = stated_notation(job);
    job->notation.may_learn = true;
    job->lost_zeros = NULL;
    return true;
}

bool job_open(Job *job, Error *error) {
    if (job->table->levels.count)
        return FAIL(error, STATUS_BAD_OPTION,
                    "the rows of %s are parts of records; write their parent table, from a "
                    "database that has both",
                    job->table->name);
    bool ok = records_open(&job->old, job->dataset, error);
    job->old.reader.path = "_record";
    return ok && assembler_open(&job->assembler, job->dataset, job->table, error) &&
           job_rewind(job, error);
}

void job_close(Job *job) {
    rows_close(&job->rows);
    assembler_close(&job->assembler);
    if (job->old.dataset)
        records_close(&job->old);
    dataset_release(job->dataset);
}

bool job_take_old_record(Job *job, Error *error) {
    Rows *rows = &job->rows;
    Value *bytes = &rows->record;
    if (!notation_convert(bytes, (SqlType){.kind = TYPE_BLOB}, &job->notation, &rows->row_arena,
                          error))
        return FAIL_AT(error, "column _record");
    job->has_old = bytes->kind != VALUE_NULL;
    job->old.number = rows->number;
    return !job->has_old ||
           records_show(&job->old, (Span){(const uint8_t *)bytes->text.bytes, bytes->text.length},
                        error);
}

/* Reads all the rows, for values that can be read in only one way. Any fault is left for the main
 * reading to find. */
static void learn_notation(Job *job) {
    Rows rows = rows_of(job);
    Error ignored;
    unsigned seen = 0;
    for (bool ok = rows_open(&rows, &ignored); ok && rows_next(&rows, &ignored) == STEP_ROW;) {
        Assignments cells = assignments_in(&rows.assignments);
        for (size_t i = 0; i < cells.count; i++)
            seen |= notation_evidence(&cells.items[i].value, cells.items[i].column->type);
    }
    rows_close(&rows);
    unsigned known = job->notation.known;
    job->notation.known |=
        seen & ((known & POINT_BITS ? 0 : POINT_BITS) | (known & ORDER_BITS ? 0 : ORDER_BITS));
    job->notation.may_learn = false;
}

static bool is_unchanged(Job *job, const Assignment *assignment) {
    return job->has_old && assignment->column->type.kind == TYPE_TEXT &&
           assignment_holds(assignment, &job->old.row, &job->assembler.draft);
}

static bool lacks_only_zeros(Job *job, const Assignment *assignment) {
    const Value *text = &assignment->value;
    if (!job->has_old || assignment->column->type.kind != TYPE_TEXT ||
        !is_decimal_numeral(text->text.bytes, text->text.length))
        return false;
    Value old;
    row_value(&job->old.row, assignment->column, &old);
    size_t zeros = 0;
    while (old.kind == VALUE_TEXT && zeros + text->text.length < old.text.length &&
           old.text.bytes[zeros] == '0')
        zeros++;
    return zeros > 0 && zeros + text->text.length == old.text.length &&
           memcmp(old.text.bytes + zeros, text->text.bytes, text->text.length) == 0;
}

/* Takes off what keeps a spreadsheet from misreading text: our own apostrophe, or ="0012". */
static Value without_guard(Value cell) {
    const char *text = cell.text.bytes;
    size_t length = cell.text.length;
    if (text[0] == '\'' && looks_like_formula(&(Cell){CELL_TEXT, text + 1, length - 1}))
        return text_value(text + 1, length - 1);
    bool is_formula = length > 2 && text[0] == '=' && text[1] == '"' &&
                      memchr(text + 2, '"', length - 2) == text + length - 1;
    return is_formula ? text_value(text + 2, length - 3) : cell;
}

/* Text that is just as `_record` has it is beyond suspicion. */
static bool undo_spreadsheet(Job *job, Assignment *assignment, Error *error) {
    Value *value = &assignment->value;
    if (!job->rows.is_csv || value->kind != VALUE_TEXT || value->text.length == 0 ||
        job->invocation->flags[WRITE_RAW])
        return true;
    Value bare = without_guard(*value);
    if (bare.text.length != value->text.length) {
        *value = is_unchanged(job, assignment) ? *value : bare;
        return true;
    }
    if (!job->lost_zeros && lacks_only_zeros(job, assignment))
        job->lost_zeros = assignment->column;
    return assignment->column->type.kind == TYPE_DOUBLE || notation_check_digits(value, error) ||
           is_unchanged(job, assignment);
}

bool job_convert(Job *job, Assignment *assignment, Error *error) {
    Notation *notation = &job->notation;
    if (!undo_spreadsheet(job, assignment, error))
        return false;
    notation->is_in_doubt = false;
    while (!notation_convert(&assignment->value, assignment->column->type, notation,
                             &job->rows.row_arena, error)) {
        if (!notation->is_in_doubt || !notation->may_learn)
            return false;
        learn_notation(job);
    }
    return true;
}

/* A count that promises more rows than there are would have them made up. */
static bool check_child_rows(const Job *job, const Table *child, size_t counted, Error *error) {
    Assignments cells = assignments_in(&job->rows.assignments);
    bool is_given = false;
    for (size_t i = 0; i < job->rows.child_tables.count; i++)
        is_given |= job->rows.child_tables.items[i] == child;
    if (!is_given)
        return counted == 0 ||
               FAIL(error, STATUS_REFUSED,
                    "its record holds rows of the child table %s, which were not given; write from "
                    "a database that has that table too, or add the column _record",
                    child->name);
    size_t given = 0;
    for (size_t i = 0; i < cells.count; i++) {
        const Occurrence *at = cells.items[i].occurrence;
        given += at && at->table == child && (i == 0 || at != cells.items[i - 1].occurrence);
    }
    const Column *count = ((const Level *)child->levels.items[child->levels.count - 1])->count;
    return !count || given >= counted ||
           FAIL(error, STATUS_REFUSED,
                "%s counts %zu rows of %s, which has only %zu for this record; correct the count, "
                "and number their _index from 1",
                count->cobol_name, counted, child->name, given);
}

bool job_make_record(Job *job, Span *record, Error *error) {
    Assignments cells = assignments_in(&job->rows.assignments);
    if (!job_take_old_record(job, error))
        return false;
    for (size_t i = 0; i < cells.count; i++)
        if (!job_convert(job, &cells.items[i], error))
            return assignment_fail(&cells.items[i], error);
    if (!assemble(&job->assembler, job->has_old ? &job->old : NULL, cells, record, error))
        return false;
    const List *tables = &job->dataset->layout->tables;
    for (size_t i = 1; !job->has_old && i < tables->count; i++) {
        const Table *table = tables->items[i];
        if (table->levels.count &&
            !check_child_rows(job, table, job->assembler.gaps[i].row_count, error))
            return false;
    }
    return true;
}
