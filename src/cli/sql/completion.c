#include "src/cli/sql/completion.h"

#include <stdlib.h>
#include <string.h>

#include "src/cli/console.h"
#include "src/cli/sql/dot_commands.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os_program.h"
#include "src/core/base/utf8.h"

enum { MOST_CHOICES = 100, GAP = 2 };

/* The names that start with what has been typed. */
typedef struct {
    const char *typed;
    Arena arena;
    List names;
} Matches;

static bool is_name_character(char c) {
    return ascii_is_letter(c) || ascii_is_digit(c) || c == '_' || c == '$' ||
           (unsigned char)c >= 0x80;
}

static const char *word_start(const char *line, const char *end) {
    while (end > line && is_name_character(end[-1]))
        end--;
    return end;
}

static bool follows_word(const char *line, const char *at, const char *words) {
    while (at > line && (ascii_is_space(at[-1]) || at[-1] == '"'))
        at--;
    const char *start = word_start(line, at);
    start -= start > line && start[-1] == '.';
    return start < at && span_is_among(start, (size_t)(at - start), words);
}

static bool ends_in_literal(const char *line) {
    bool is_open = false;
    for (; *line; line++)
        is_open ^= *line == '\'';
    return is_open;
}

/* A database may name a column with what a terminal would obey. */
static bool is_printable(const char *name) {
    Buffer shown = {0};
    add_printable(&shown, name, strlen(name));
    bool is_unchanged = strcmp(buffer_string(&shown), name) == 0;
    buffer_free(&shown);
    return is_unchanged;
}

static void offer(Matches *matches, const char *name) {
    Error ignored;
    if (sqlite3_strnicmp(name, matches->typed, (int)strlen(matches->typed)) == 0 &&
        is_printable(name))
        (void)list_add(&matches->names, &matches->arena, name, &ignored);
}

static void offer_columns(Matches *matches, const SchemaTable *table) {
    for (size_t i = 0; i < table->columns.count; i++) {
        const SchemaColumn *column = table->columns.items[i];
        if (*matches->typed || !column->hidden)
            offer(matches, column->name);
    }
}

/* The table whose name ends at `dot`; NULL for an alias. */
static const SchemaTable *qualifier(const Schema *schema, const char *line, const char *dot) {
    const char *start = word_start(line, dot);
    for (size_t i = 0; i < schema->tables.count; i++) {
        const SchemaTable *table = schema->tables.items[i];
        if (span_is_word(start, (size_t)(dot - start), table->name))
            return table;
    }
    return NULL;
}

/* FROM may also precede a column, as in EXTRACT, so columns are offered there if no table fits. */
static void offer_names(Matches *matches, const Schema *schema, const char *line) {
    const char *word = matches->typed;
    bool is_qualified = word > line && word[-1] == '.';
    for (size_t i = 0; !is_qualified && i < schema->tables.count; i++)
        offer(matches, ((const SchemaTable *)schema->tables.items[i])->name);
    if (follows_word(line, word, "JOIN .schema") ||
        (follows_word(line, word, "FROM") && matches->names.count > 0))
        return;
    const SchemaTable *only = is_qualified ? qualifier(schema, line, word - 1) : NULL;
    for (size_t i = 0; i < schema->tables.count; i++)
        if (!only || only == schema->tables.items[i])
            offer_columns(matches, schema->tables.items[i]);
}

static void find_matches(Matches *matches, const Schema *schema, const char *line) {
    matches->typed = word_start(line, line + strlen(line));
    if (*line == '.' && matches->typed == line + 1) {
        matches->typed = line;
        for (size_t i = 0; dot_command_name(i); i++)
            offer(matches, dot_command_name(i));
    } else if (follows_word(line, matches->typed, ".output")) {
        for (size_t i = 0; output_format_at(i); i++)
            offer(matches, output_format_at(i)->name);
    } else {
        offer_names(matches, schema, line);
    }
}

static int compare_names(const void *a, const void *b) {
    return sqlite3_stricmp(*(const char *const *)a, *(const char *const *)b);
}

static void sort_distinct(List *names) {
    qsort(names->items, names->count, sizeof *names->items, compare_names);
    size_t kept = 1;
    for (size_t i = 1; i < names->count; i++)
        if (!same_name(names->items[i], names->items[kept - 1]))
            names->items[kept++] = names->items[i];
    names->count = kept;
}

/* In whole characters. What the first and the last of sorted names share, all do. */
static size_t shared_length(const List *names) {
    const char *first = names->items[0];
    const char *last = names->items[names->count - 1];
    size_t length = 0;
    while (first[length] && ascii_lower(first[length]) == ascii_lower(last[length]))
        length++;
    while (!utf8_is_valid(first, length))
        length--;
    return length;
}

static void add_choices(Buffer *out, const List *names) {
    size_t count = min_size(names->count, MOST_CHOICES);
    size_t lane = GAP;
    for (size_t i = 0; i < count; i++)
        lane = max_size(lane, strlen(names->items[i]) + GAP);
    size_t across = max_size(os_terminal_width(OS_MESSAGES) / lane, 1);
    for (size_t i = 0; i < count; i++) {
        size_t width = add_printable(out, names->items[i], strlen(names->items[i]));
        if ((i + 1) % across == 0 || i + 1 == count)
            buffer_add_char(out, '\n');
        else
            buffer_add_repeated(out, ' ', lane - width);
    }
    if (count < names->count)
        buffer_printf(out, "and %zu more\n", names->count - count);
}

Completion completion_find(const Schema *schema, const char *line) {
    Completion completion = {0};
    Matches matches = {0};
    line = skip_spaces(line);
    if (*line && !ends_in_literal(line))
        find_matches(&matches, schema, line);
    if (matches.names.count > 0) {
        sort_distinct(&matches.names);
        const char *first = matches.names.items[0];
        size_t typed = strlen(matches.typed);
        size_t shared = shared_length(&matches.names);
        if (shared > typed)
            buffer_add(&completion.addition, first + typed, shared - typed);
        else if (matches.names.count > 1)
            add_choices(&completion.choices, &matches.names);
    }
    arena_free(&matches.arena);
    return completion;
}

void completion_free(Completion *completion) {
    buffer_free(&completion->addition);
    buffer_free(&completion->choices);
}
