#include "src/cli/inspect/fields.h"

#include <stdlib.h>
#include <string.h>

#include "src/cli/console.h"
#include "src/cli/output.h"
#include "src/core/table/condition.h"
#include "src/core/table/fit.h"

enum { BYTES_IN_A_LINE = 16, LONGEST_FILLER_SHOWN = 48 };

static const char *const HEADINGS[] = {"offset", "field", "column", "picture", "bytes", "value"};

/* One occurrence of a field, or bytes that no field covers. */
typedef struct {
    const char *field, *column, *picture, *value;
    const uint8_t *bytes;
    size_t offset, length, order;
    bool is_adrift; /* a bad count before it leaves its place unknown */
} Line;

typedef struct {
    Row *row;
    Arena arena;
    List lines;
    List views;         /* of Line too: the redefinitions that no WHEN governs */
    const char *broken; /* about the first count that cannot be used */
    bool has_absent;    /* some field does not apply */
} Dissection;

void add_characters(Buffer *out, const CodePage *page, const uint8_t *bytes, size_t length) {
    enum { SOFT_HYPHEN = 0xAD };
    for (size_t i = 0; i < length; i++) {
        uint32_t code = code_page_character(page, bytes[i]);
        bool shows =
            !unicode_is_control(code) && code != UNICODE_REPLACEMENT && code != SOFT_HYPHEN;
        buffer_add_code_point(out, shows ? code : '.');
    }
}

/* ---- Values ---- */

/* A NUL within the text has become a space, so only the bytes show it. */
static bool has_controls(const Row *row, const Value *value, const Line *line) {
    for (size_t at = 0; at < value->text.length;) {
        uint32_t code = 0;
        at += max_size(utf8_decode(value->text.bytes + at, value->text.length - at, &code), 1);
        if (unicode_is_control(code))
            return true;
    }
    size_t length = line->length;
    while (length > 0 && (line->bytes[length - 1] == 0 || line->bytes[length - 1] == row->space))
        length--;
    return memchr(line->bytes, 0, length) != NULL;
}

/* NULL if there is nothing to say. */
static const char *remark_on(const Row *row, const Column *column, const Value *value,
                             const Line *line) {
    if (line->length < column->field.size && !column->length)
        return line->length ? "the record ends within it" : "the record ends before it";
    if (value_is_exact(value) && value_is_past_picture(&column->field, value))
        return "too large for its picture";
    if (value->kind == VALUE_TEXT && column->field.storage == STORAGE_TEXT &&
        has_controls(row, value, line))
        return "it holds control characters";
    return NULL;
}

static char *spell_value(Dissection *self, const Column *column, Line *line, Error *error) {
    Value value;
    Buffer text = {0};
    Buffer spelling = {0};
    row_value(self->row, column, &value);
    line->is_adrift =
        value.kind == VALUE_INVALID && column->shape && line->length == 0 && !column->length;
    if (value.kind == VALUE_INVALID) {
        buffer_printf(&text, "%s: %s", column_is_excused(column) ? "no value" : "UNREADABLE",
                      value.reason);
    } else if (value.kind == VALUE_BYTES) {
        buffer_add_string(&text, "(these bytes)");
    } else {
        Cell cell =
            value.kind == VALUE_NULL ? cell_of_string("NULL") : value_cell(&value, &spelling);
        buffer_add(&text, cell.text, cell.length);
    }
    const char *remark = line->is_adrift ? NULL : remark_on(self->row, column, &value, line);
    if (remark)
        buffer_printf(&text, "  [%s]", remark);
    text.failed |= spelling.failed;
    buffer_free(&spelling);
    return arena_take(&self->arena, &text, error);
}

/* ---- Finding the fields that this record has ---- */

static bool blame_count(Dissection *self, const Column *count, size_t most, Error *error) {
    if (!self->broken)
        self->broken = arena_printf(&self->arena, error,
                                    "UNREADABLE: the DEPENDING ON count %s is no number from 0 to "
                                    "%zu, so the fields that it governs cannot be found.",
                                    count->cobol_name, most);
    return self->broken != NULL;
}

/* The test of a count on which a broken condition hangs. */
static const Condition *broken_test(Row *row, const Condition *condition) {
    while (!condition->subject)
        condition = row_verdict(row, condition->left) == VERDICT_BROKEN ? condition->left
                                                                        : condition->right;
    return condition;
}

static bool blame_condition(Dissection *self, const Condition *condition, Error *error) {
    const Condition *test = broken_test(self->row, condition);
    return blame_count(self, test->subject, test->most, error);
}

static bool add_line(Dissection *self, List *lines, Line line, Error *error) {
    line.order = lines->count;
    const Line *copy = arena_copy(&self->arena, &line, sizeof line, error);
    return copy && line.field && line.column && line.value &&
           list_add(lines, &self->arena, copy, error);
}

static bool add_field(Dissection *self, const Table *table, const Column *column,
                      const char *subscripts, Error *error) {
    Verdict verdict = row_verdict(self->row, column->when);
    self->has_absent |= verdict == VERDICT_FALSE;
    if (verdict == VERDICT_FALSE)
        return true;
    /* The count itself is still in its place. */
    if (verdict == VERDICT_BROKEN &&
        broken_test(self->row, column->when)->subject->offset != column->offset)
        return blame_condition(self, column->when, error);
    Line line = {.field = column->cobol_name, .column = column->name, .picture = column->picture};
    const uint8_t *bytes = row_raw(self->row, column, &line.offset, &line.length);
    if (self->row->character_starts) /* the offset counts characters */
        line.offset = (size_t)(bytes - self->row->line_bytes);
    line.bytes = (const uint8_t *)arena_text(&self->arena, (const char *)bytes, line.length, error);
    if (!line.bytes)
        return false;
    line.value = spell_value(self, column, &line, error);
    if (*subscripts) {
        line.field = arena_printf(&self->arena, error, "%s(%s)", line.field, subscripts);
        line.column = arena_printf(&self->arena, error, "%s.%s", table->name, column->name);
    }
    return add_line(self, column->hidden ? &self->views : &self->lines, line, error);
}

/* The keys that a child table repeats lie outside its occurrence, and are its parent's to show. */
static bool add_occurrences(Dissection *self, const Table *table, size_t depth,
                            const char *subscripts, Error *error) {
    bool ok = true;
    if (depth == table->levels.count) {
        for (size_t i = 0; ok && i < table->columns.count; i++) {
            const Column *column = table_column(table, i);
            ok = column->role != COLUMN_FIELD || column->depth != depth ||
                 add_field(self, table, column, subscripts, error);
        }
        return ok;
    }
    const Level *level = table->levels.items[depth];
    size_t count = 0;
    if (!row_count(self->row, level, &count))
        return row_verdict(self->row, level->when) == VERDICT_BROKEN
                   ? blame_condition(self, level->when, error)
                   : blame_count(self, level->count, level->most, error);
    for (size_t i = 0; ok && i < count; i++) {
        const char *inner =
            arena_printf(&self->arena, error, "%s%s%zu", subscripts, depth ? ", " : "", i + 1);
        row_set_occurrence(self->row, depth, level, i);
        ok = inner && add_occurrences(self, table, depth + 1, inner, error);
    }
    return ok;
}

static int compare_lines(const void *left, const void *right) {
    const Line *a = *(void *const *)left;
    const Line *b = *(void *const *)right;
    if (a->offset != b->offset)
        return a->offset < b->offset ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

static void sort_lines(List *lines) {
    if (lines->count)
        qsort(lines->items, lines->count, sizeof *lines->items, compare_lines);
}

/* The table of a record type has fields of the base table too. */
static void drop_repeats(List *lines) {
    size_t kept = 0;
    for (size_t i = 0; i < lines->count; i++) {
        const Line *line = lines->items[i];
        bool is_repeat = false;
        for (size_t j = kept; !is_repeat && j > 0; j--) {
            const Line *other = lines->items[j - 1];
            if (other->offset != line->offset)
                break;
            is_repeat = other->length == line->length && strcmp(other->field, line->field) == 0 &&
                        strcmp(other->value, line->value) == 0;
        }
        if (!is_repeat)
            lines->items[kept++] = lines->items[i];
    }
    lines->count = kept;
}

static bool add_gap(Dissection *self, const char *label, const uint8_t *stored, size_t start,
                    size_t end, Error *error) {
    if (start >= end)
        return true;
    Buffer text = {0};
    add_characters(&text, self->row->layout->code_page, stored + start,
                   min_size(end - start, LONGEST_FILLER_SHOWN));
    while (text.length > 0 && text.bytes[text.length - 1] == ' ')
        buffer_truncate(&text, text.length - 1);
    Line line = {label,
                 "",
                 "",
                 arena_take(&self->arena, &text, error),
                 stored + start,
                 start,
                 .length = end - start};
    return add_line(self, &self->lines, line, error);
}

/* So that every byte of the record is shown. The lines are in order. */
static bool add_gaps(Dissection *self, const uint8_t *stored, size_t length, Error *error) {
    const char *label = self->has_absent || self->broken ? "(filler or unused)" : "FILLER";
    size_t end =
        self->row->character_starts ? length : min_size(length, self->row->layout->record_size);
    size_t covered = 0;
    for (size_t i = 0, count = self->lines.count; i < count; i++) {
        const Line *line = self->lines.items[i];
        if (!add_gap(self, label, stored, covered, min_size(line->offset, end), error))
            return false;
        covered = max_size(covered, line->offset + line->length);
    }
    return add_gap(self, label, stored, covered, end, error) &&
           add_gap(self, "(past the layout)", stored, max_size(covered, end), length, error);
}

static bool dissect(Dissection *self, const uint8_t *stored, size_t length, Error *error) {
    const List *tables = &self->row->layout->tables;
    for (size_t i = 0; i < tables->count; i++) {
        const Table *table = tables->items[i];
        if (row_verdict(self->row, table->when) == VERDICT_TRUE &&
            !add_occurrences(self, table, 0, "", error))
            return false;
    }
    sort_lines(&self->lines);
    drop_repeats(&self->lines);
    sort_lines(&self->views);
    drop_repeats(&self->views);
    bool ok = add_gaps(self, stored, length, error);
    sort_lines(&self->lines);
    return ok;
}

/* ---- Printing ---- */

/* From here on the bytes are all the same, and too many for a line. */
static bool is_long_run(const Line *line, size_t at) {
    size_t rest = line->length - at;
    return rest > BYTES_IN_A_LINE && memcmp(line->bytes + at, line->bytes + at + 1, rest - 1) == 0;
}

static bool print_line(Output *output, const Line *line, Error *error) {
    Buffer hex = {0};
    size_t at = 0;
    bool ok = true;
    do {
        bool is_run = is_long_run(line, at);
        size_t taken = is_run ? line->length - at : min_size(line->length - at, BYTES_IN_A_LINE);
        buffer_truncate(&hex, 0);
        buffer_add_hex(&hex, line->bytes + at, is_run ? 1 : taken);
        if (is_run)
            buffer_printf(&hex, ", %zu times", taken);
        CountText offset;
        Cell cells[COUNT_OF(HEADINGS)] = {line->is_adrift
                                              ? cell_of_string("?")
                                              : count_cell((int64_t)(line->offset + at), offset),
                                          cell_of_string(at ? "" : line->field),
                                          cell_of_string(at ? "" : line->column),
                                          cell_of_string(at || !line->picture ? "" : line->picture),
                                          cell_of_string(buffer_string(&hex)),
                                          cell_of_string(at ? "" : line->value)};
        ok = buffer_ok(&hex, error) && output_row(output, cells, error);
        at += taken;
    } while (ok && at < line->length);
    buffer_free(&hex);
    return ok;
}

static bool print_lines(const List *lines, const char *title, Error *error) {
    Output output = {0};
    buffer_add_string(&output.text, title);
    bool ok = output_begin_report(&output, &TABLE_FORMAT, HEADINGS, COUNT_OF(HEADINGS), error);
    for (size_t i = 0; ok && i < lines->count; i++)
        ok = print_line(&output, lines->items[i], error);
    ok = ok && output_end(&output, error);
    output_free(&output);
    return ok;
}

static bool print_remarks(const Dissection *self, Error *error) {
    Buffer text = {0};
    if (self->broken) {
        buffer_add_char(&text, '\n');
        add_printable(&text, self->broken, strlen(self->broken));
        buffer_add_char(&text, '\n');
    }
    if (row_is_unclaimed(self->row))
        buffer_add_string(&text, "\nThis record meets no WHEN.\n");
    else if (self->has_absent)
        buffer_add_string(&text, "\nFields that a WHEN, NULL-IF or DEPENDING ON makes NULL in this "
                                 "record are left out.\n");
    return console_finish(&text, error);
}

bool print_fields(Row *row, const uint8_t *stored, size_t length, Error *error) {
    Dissection self = {.row = row};
    bool ok = dissect(&self, stored, length, error) && scratch_ok(&row->scratch, error) &&
              print_lines(&self.lines, "\n", error) && print_remarks(&self, error) &&
              (self.views.count == 0 ||
               print_lines(&self.views,
                           "\nOther views of the same bytes. No WHEN says whether they apply:\n\n",
                           error));
    arena_free(&self.arena);
    return ok;
}
