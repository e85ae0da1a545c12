/* The reference format: which part of each line is code, a comment or a directive. */
#include <string.h>

#include "src/base/ascii.h"
#include "src/base/os.h"
#include "xfd/text/lexer.h"

enum { MAX_SOURCE_SIZE = 8 << 20, INDICATOR = 6, RIGHT_MARGIN = 72, TAB_STOP = 8 };

static bool lex_directive(SourceText *text, const char *body, Place place, Error *error) {
    size_t length = strlen(body);
    trim_span(&body, &length);
    if (length >= 2 && memcmp(body + length - 2, "))", 2) == 0)
        length -= 2;
    return lex_add(text, TOKEN_DIRECTIVE, body, length, place, error);
}

/* What follows the marker of a directive, or NULL if `mark` starts none. */
static const char *directive_body(const char *mark) {
    const char *word = NULL;
    if (mark[0] == '$')
        word = mark + 1;
    else if (strncmp(mark, "*((", 3) == 0)
        word = skip_spaces(mark + 3);
    return word && strlen(word) >= 3 && span_is_word(word, 3, "XFD") ? word + 3 : NULL;
}

static bool has_sequence_area(const char *line, size_t length) {
    size_t digits = strspn(line, "0123456789");
    return digits >= min_size(INDICATOR, length) || strspn(line, " ") >= INDICATOR;
}

static bool lex_line(SourceText *text, Buffer *line, Place place, Error *error) {
    size_t start = 0;
    if (has_sequence_area(buffer_string(line), line->length)) {
        start = min_size(INDICATOR, line->length);
        buffer_truncate(line, RIGHT_MARGIN);
    }
    const char *code = skip_spaces(buffer_string(line) + start);
    place.column = (int)(code - buffer_string(line)) + 1;
    if (directive_body(code))
        return lex_directive(text, directive_body(code), place, error);
    if (strstr(code, "(( XFD") &&
        !place_warn(
            place, &text->warnings, text->arena, error,
            "this is a comment, not a directive; a directive starts its own line with *(( XFD"))
        return false;
    return *code == '*' || *code == '/' || lex_code(text, code, strlen(code), place, error);
}

static const char *take_line(const char *at, const char *end, Buffer *line) {
    buffer_truncate(line, 0);
    for (; at < end && *at != '\n'; at++) {
        if (*at == '\t')
            buffer_add_repeated(line, ' ', TAB_STOP - line->length % TAB_STOP);
        else if (*at != '\r')
            buffer_add_char(line, (char)(*at ? *at : '?'));
    }
    return at < end ? at + 1 : at;
}

static bool lex_lines(SourceText *text, const Buffer *contents, Place place, Error *error) {
    Buffer line = {0};
    const char *at = buffer_string(contents);
    const char *end = at + contents->length;
    bool done = true;
    while (done && at < end) {
        at = take_line(at, end, &line);
        place.line++;
        done = buffer_ok(&line, error) && lex_line(text, &line, place, error);
    }
    place.column = (int)line.length + 1;
    buffer_free(&line);
    return done && lex_add(text, TOKEN_END, "", 0, place, error);
}

bool source_text_read(SourceText *text, const char *path, Error *error) {
    Buffer contents = {0};
    bool done = os_read_whole(path, MAX_SOURCE_SIZE, &contents, error) &&
                list_add(&text->paths, text->arena, path, error) &&
                lex_lines(text, &contents, (Place){.file = path}, error);
    buffer_free(&contents);
    return done;
}
