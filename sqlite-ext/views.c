#include "sqlite-ext/views.h"

#include <string.h>

#include "sqlite-ext/guard.h"
#include "sqlite-ext/sql/sql_run.h"
#include "src/core/base/ascii.h"
#include "src/core/base/name_map.h"
#include "src/core/base/text_file.h"

/* Passes over white space and comments. */
static const char *skip_gaps(const char *at) {
    for (;;) {
        at = skip_spaces(at);
        const char *closing = strncmp(at, "/*", 2) == 0 ? "*/" : "\n";
        if (*closing == '\n' && strncmp(at, "--", 2) != 0)
            return at;
        const char *end = strstr(at + 2, closing);
        at = end ? end + strlen(closing) : at + strlen(at);
    }
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (ascii_is_letter(at[length]) || ascii_is_digit(at[length]) || at[length] == '_' ||
           at[length] == '$' || at[length] & 0x80)
        length++;
    return length;
}

static bool take_word(const char **at, const char *word) {
    size_t length = word_length(*at);
    if (!span_is_word(*at, length, word))
        return false;
    *at = skip_gaps(*at + length);
    return true;
}

/* Bare, or quoted in any of SQLite's ways. */
static const char *take_name(const char **at, Arena *arena, Error *error) {
    const char *from = *at;
    if (!*from || !strchr("\"'`[", *from)) {
        *at = skip_gaps(from + word_length(from));
        return arena_text(arena, from, word_length(from), error);
    }
    char closing = (char)(*from == '[' ? ']' : *from);
    Buffer name = {0};
    for (from++; *from && (*from != closing || *++from == closing); from++)
        buffer_add_char(&name, *from);
    *at = skip_gaps(from);
    return arena_take(arena, &name, error);
}

static bool parse_view(SourceView *view, Arena *arena, const char *statement, Error *error) {
    const char *at = statement;
    bool creates = take_word(&at, "CREATE");
    if (creates && !take_word(&at, "TEMP"))
        (void)take_word(&at, "TEMPORARY");
    if (!creates || !take_word(&at, "VIEW"))
        return FAIL(error, STATUS_REFUSED, "%.*s is refused: this file may hold only CREATE VIEW",
                    (int)min_size(strcspn(statement, ";(\n"), 60), statement);
    const char *after = at;
    if (take_word(&after, "IF") && take_word(&after, "NOT") && take_word(&after, "EXISTS"))
        at = after;
    view->name = take_name(&at, arena, error);
    if (view->name && *at == '.' &&
        (same_word(view->name, "temp") || same_word(view->name, "main"))) {
        at = skip_gaps(at + 1);
        view->name = take_name(&at, arena, error);
    }
    size_t length = strlen(at);
    length -= length > 0 && at[length - 1] == ';';
    view->definition = view->name ? arena_text(arena, at, length, error) : NULL;
    return view->definition != NULL;
}

bool view_create(sqlite3 *db, const char *opening, const SourceView *view, Error *error) {
    return sql_run_first(db, error, "%s \"%w\" %s", opening, view->name, view->definition);
}

bool view_check(sqlite3 *db, const SourceView *view, Error *error) {
    sqlite3_stmt *statement = sql_prepare(db, error, "SELECT * FROM \"%w\"", view->name);
    bool compiles = statement != NULL;
    sqlite3_finalize(statement);
    return compiles;
}

static bool reject(Source *source, const SourceView *view, Error *error) {
    error_prefix(error, "%s:%d", source->views_path, view->line);
    return source_add_fault(source, FAULT_OF_VIEW, view->name, error);
}

/* Where the statement ends: after its semicolon, or with the text. */
static char *statement_end(char *start) {
    for (char *end = start; (end = strchr(end, ';')) != NULL;) {
        char saved = *++end;
        *end = '\0';
        bool is_complete = sqlite3_complete(start);
        *end = saved;
        if (is_complete)
            return end;
    }
    return start + strlen(start);
}

/* Compiles its CREATE, without running that. `kinds` has "table" or "view" for each name in use. */
static bool admit_view(Source *source, sqlite3 *db, NameMap *kinds, const SourceView *view,
                       Error *error) {
    const char *kind = name_map_find(kinds, view->name);
    if (kind)
        return FAIL(error, STATUS_SQL, "%s \"%s\" already exists", kind, view->name);
    sqlite3_stmt *statement =
        sql_prepare(db, error, "CREATE TEMP VIEW \"%w\" %s", view->name, view->definition);
    bool compiles = statement != NULL;
    sqlite3_finalize(statement);
    return compiles && name_map_add(kinds, &source->arena, view->name, "view", error) &&
           list_add(&source->views, &source->arena, view, error);
}

static bool list_views(Source *source, sqlite3 *db, char *text, Error *error) {
    NameMap kinds = {0};
    int line = 1;
    bool ok = true;
    for (size_t i = 0; ok && i < source->tables.count; i++)
        ok = name_map_add(&kinds, &source->arena, ((SourceTable *)source->tables.items[i])->name,
                          "table", error);
    for (char *start = text; ok && *(start += skip_gaps(start) - start);) {
        for (; text < start; text++)
            line += *text == '\n';
        char *end = statement_end(start);
        char saved = *end;
        *end = '\0';
        SourceView *view =
            arena_copy(&source->arena, &(SourceView){.line = line}, sizeof *view, error);
        ok = view && (*start == ';' ||
                      (parse_view(view, &source->arena, start, error) &&
                       admit_view(source, db, &kinds, view, error)) ||
                      reject(source, view, error));
        *end = saved;
        start = end;
    }
    return ok;
}

/* All are created before any is checked, since a view may use a later one. */
static bool try_views(Source *source, char *text, Error *error) {
    Session *session = session_connect(NULL, error);
    if (!session)
        return false;
    sqlite3 *db = session->db;
    guard_drop_modules(session, KEEP_LIVE_TABLES);
    bool ok = list_views(source, db, text, error) && session_attach(session, source, error) &&
              guard_install(session, GUARD_VIEW_TRIAL, error);
    List created = source->views;
    source->views = (List){0};
    for (size_t i = 0; ok && i < created.count; i++)
        ok = view_check(db, created.items[i], error)
                 ? list_add(&source->views, &source->arena, created.items[i], error)
                 : reject(source, created.items[i], error);
    session_disconnect(session);
    return ok;
}

bool views_read(Source *source, Error *error) {
    if (!source->views_path)
        return true;
    TextFile file;
    bool ok = text_file_open(&file, source->views_path, error)
                  ? try_views(source, file.text.bytes, error)
                  : source_add_fault(source, FAULT_OF_VIEW, NULL, error);
    text_file_close(&file);
    return ok;
}
