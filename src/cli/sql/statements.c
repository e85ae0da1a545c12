#include "src/cli/sql/statements.h"

#include <string.h>

#include "src/core/base/ascii.h"

/* Each of these gives the end of what starts at `at`; `at` itself if that is something else, or
 * NULL if it is never closed. They must agree with src/query/parse/lexer.c. */

static const char *skip_comment(const char *at) {
    if (strncmp(at, "--", 2) == 0)
        return at + strcspn(at, "\r\n");
    if (strncmp(at, "/*", 2) != 0)
        return at;
    const char *closing = strstr(at + 2, "*/");
    return closing ? closing + 2 : NULL;
}

static const char *skip_quoted(const char *at) {
    if (!ascii_is_quote(*at) && *at != '`' && *at != '[')
        return at;
    char quote = (char)(*at == '[' ? ']' : *at);
    const char *closing = strchr(at + 1, quote);
    while (closing && closing[1] == quote)
        closing = strchr(closing + 2, quote);
    return closing ? closing + 1 : NULL;
}

/* A comment that is never closed counts as a statement, so that the engine refuses it. */
static const char *find_start(const char *at) {
    for (;;) {
        at = skip_spaces(at);
        const char *next = *at == ';' ? at + 1 : skip_comment(at);
        if (!next || next == at)
            return at;
        at = next;
    }
}

static const char *find_semicolon(const char *at) {
    while (at && *at && *at != ';') {
        const char *next = skip_comment(at);
        if (next == at)
            next = skip_quoted(at);
        at = next == at ? at + 1 : next;
    }
    return at && *at ? at : NULL;
}

bool statement_next(const char **script, Statement *statement) {
    const char *start = find_start(*script);
    bool is_dot_command = *start == '.';
    const char *end = is_dot_command ? start + strcspn(start, "\r\n") : find_semicolon(start);
    *script = end ? end : start + strlen(start);
    *statement = (Statement){start, (size_t)(*script - start), is_dot_command, end != NULL};
    trim_span(&statement->text, &statement->length);
    return statement->length > 0;
}

bool script_is_complete(const char *script) {
    for (Statement statement; statement_next(&script, &statement);)
        if (!statement.is_ended)
            return false;
    return true;
}
