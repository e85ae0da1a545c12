#include "src/cli/write/rows.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"

static bool starts_with(Span head, const char *signature) {
    return head.length >= strlen(signature) &&
           memcmp(head.bytes, signature, strlen(signature)) == 0;
}

bool rows_open(Rows *rows, Error *error) {
    Stream *stream = stream_open(rows->path, (Margins){0}, error);
    Span head = {0};
    bool ok = stream && stream_peek(stream, HEAD_SIZE, &head, error);
    bool is_database = ok && starts_with(head, "SQLite format 3");
    bool is_workbook = ok && (starts_with(head, "PK\3\4") || starts_with(head, "\xD0\xCF\x11\xE0"));
    stream_close(stream);
    if (is_workbook)
        return FAIL(error, STATUS_BAD_FILE,
                    "%s: it is a workbook or an archive; save the sheet as CSV", rows->path);
    return ok && ((is_database ? open_database_rows : open_csv_rows)(rows, error) ||
                  FAIL_AT(error, "%s", rows->path));
}

void rows_close(Rows *rows) {
    if (rows->close)
        rows->close(rows);
    buffer_free(&rows->assignments);
    arena_free(&rows->row_arena);
    arena_free(&rows->arena);
    options_free(&rows->loaded_as);
}

Step rows_next(Rows *rows, Error *error) {
    arena_free(&rows->row_arena);
    buffer_truncate(&rows->assignments, 0);
    rows->record.kind = rows->id.kind = VALUE_NULL;
    rows->number++;
    Step step = rows->read(rows, error);
    if (step == STEP_FAILED && error->status != STATUS_IO)
        (void)rows_fail(rows, error);
    return step;
}

bool rows_fail(const Rows *rows, Error *error) {
    if (error->status == STATUS_INTERRUPTED)
        return false;
    if (!rows->place_name)
        return FAIL_AT(error, "%s: row %" PRId64, rows->path, rows->number);
    return FAIL_AT(error, "%s: row %" PRId64 " (%s %" PRId64 ")", rows->path, rows->number,
                   rows->place_name, rows->place);
}

static bool is_in_word(char c) {
    return ascii_is_letter(c) || ascii_is_digit(c) || (c & 0x80);
}

static const char *skip_to_word(const char *at) {
    while (*at && (!is_in_word(*at) || strncmp(at, "\xC2\xA0", 2) == 0))
        at += *at & 0x80 ? 2 : 1;
    return at;
}

/* "Order No", "OrderNo" and "ORDER-NO" are alike, and so are "AMOUNT (1, 2)" and "amount_1_2". */
static bool has_same_words(const char *a, const char *b) {
    for (char previous = ' ';; previous = *a, a++, b++) {
        bool a_breaks = skip_to_word(a) != a;
        bool b_breaks = skip_to_word(b) != b;
        a = skip_to_word(a);
        b = skip_to_word(b);
        if (ascii_lower(*a) != ascii_lower(*b) ||
            (a_breaks != b_breaks && ascii_is_digit(previous) && ascii_is_digit(*a)))
            return false;
        if (!*a)
            return previous != ' ';
    }
}

static bool is_taken(const Column *column, const Column *const *columns, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (columns[i] == column)
            return true;
    return false;
}

typedef enum { BY_NAME, BY_WORDS, BY_COBOL_NAME, MATCH_COUNT } Match;

static const Column *find_column(const Table *table, const char *name, Match match,
                                 const Column *const *columns, size_t count) {
    for (size_t i = 0; i < table->columns.count; i++) {
        const Column *column = table_column(table, i);
        bool is_it =
            match == BY_NAME
                ? same_word(name, column->name)
                : has_same_words(name, match == BY_WORDS ? column->name : column->cobol_name);
        if (is_it && !is_taken(column, columns, count))
            return column;
    }
    const char *word = skip_spaces(name);
    for (ColumnRole role = COLUMN_ROWID; match == BY_NAME && role <= COLUMN_FILE; role++)
        if (same_word(word, pseudo_column(role)->name) ||
            (role == COLUMN_ROWID && same_word(word, "_id")))
            return pseudo_column(role);
    return NULL;
}

size_t match_columns(const Table *table, const char *const *names, size_t count,
                     const Column **columns) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        columns[i] = NULL;
    for (Match match = BY_NAME; match < MATCH_COUNT; match++)
        for (size_t i = 0; i < count; i++)
            if (!columns[i] && *names[i] &&
                (columns[i] = find_column(table, names[i], match, columns, count)))
                found++;
    return found;
}

bool check_columns(Rows *rows, const Table *table, const char *const *names, size_t count,
                   const Column *const *columns, Error *error) {
    for (size_t i = 0; i < count; i++) {
        rows->has_records |=
            table == rows->table && columns[i] && columns[i]->role == COLUMN_RECORD;
        if (columns[i] || !*skip_spaces(names[i]))
            continue;
        if (find_column(table, names[i], BY_WORDS, NULL, 0))
            return FAIL(error, STATUS_REFUSED, "it has the column '%.80s' twice; remove one",
                        names[i]);
        Nearest nearest = {.wanted = names[i]};
        for (size_t c = 0; c < table->columns.count; c++)
            nearest_offer(&nearest, table_column(table, c)->name);
        error_set(error, STATUS_REFUSED, "the layout has no column '%.80s'; rename it or remove it",
                  names[i]);
        if (nearest.likely)
            error_append(error, ". Did you mean %s?", nearest.likely);
        return false;
    }
    return true;
}

/* Hidden columns come last, since they are only other views. A child's copy of its parent's key
 * adds nothing. */
bool rows_add_cells(Rows *rows, const Column *const *columns, const Value *values, size_t count,
                    const Occurrence *occurrence, Error *error) {
    size_t depth = occurrence ? occurrence->table->levels.count : 0;
    for (int hidden = 0; hidden < 2; hidden++)
        for (size_t i = 0; i < count; i++) {
            const Column *column = columns[i];
            if (!column || column->hidden != hidden || column->depth != depth)
                continue;
            if (column->role == COLUMN_FIELD)
                buffer_add(&rows->assignments, &(Assignment){column, occurrence, values[i], false},
                           sizeof(Assignment));
            else if (column->role == COLUMN_RECORD)
                rows->record = values[i];
            else if (column->role == COLUMN_ROWID)
                rows->id = values[i];
        }
    return buffer_ok(&rows->assignments, error);
}

bool rows_tell(Rows *rows, List *messages, Error *error, const char *format, ...) {
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    const char *message = arena_take(&rows->arena, &text, error);
    return message && list_add(messages, &rows->arena, message, error);
}
