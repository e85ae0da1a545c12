#include "xfd/text/lines.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/text/lexer.h"
#include "xfd/text/margins.h"
#include "xfd/text/saved.h"

static const char COMMENT_PARAGRAPHS[] =
    "AUTHOR INSTALLATION DATE-WRITTEN DATE-COMPILED SECURITY REMARKS";

/* Compiler settings that change what the bytes of a record mean. */
static const char *const STORAGE_SETTINGS[] = {"IBMCOMP", "ODOSLIDE", "CHARSET", "COMP-6", "ALIGN"};

typedef struct {
    SourceText own; /* for the lexer, which adds to its tokens */
    List *warnings;
    FileTokens *file;
    Margins margins;
    Span rest;      /* the lines to come */
    Place place;    /* of the current line's text */
    Buffer pending; /* code that a continuation line may yet add to */
    Place pending_place;
    char quote;     /* of a literal that is open at the end of `pending` */
    int conditions; /* how many $IFs are open */
    bool in_identification, in_comment_entry, in_sql;
    Error *error;
} Reader;

static bool warn(Reader *reader, const char *message) {
    return place_warn(reader->place, reader->warnings, reader->own.arena, reader->error, "%s",
                      message);
}

/* Notes the words that change how later lines are read. */
static void watch_token(Reader *reader, size_t index) {
    List *tokens = &reader->own.tokens;
    if (word_at(tokens, index, "PROGRAM-ID"))
        reader->in_identification = true;
    else if (word_at(tokens, index, "END-EXEC"))
        reader->in_sql = false;
    else if (word_at(tokens, index, "SQL") && word_at(tokens, index - 1, "EXEC"))
        reader->in_sql = true;
    else if (word_at(tokens, index, "MODE") && word_at(tokens, index - 1, "DEBUGGING"))
        reader->file->debugging = true;
    else if (word_at(tokens, index, "DIVISION SECTION"))
        reader->in_identification = word_at(tokens, index - 1, "ID IDENTIFICATION");
    if (word_at(tokens, index, "DIVISION") && word_at(tokens, index - 1, "PROCEDURE")) {
        tokens->count = index - 1;
        reader->file->finished = true;
    }
}

static bool flush(Reader *reader) {
    size_t first = reader->own.tokens.count;
    bool done = buffer_ok(&reader->pending, reader->error) &&
                lex_code(&reader->own, buffer_string(&reader->pending), reader->pending.length,
                         reader->pending_place, reader->error);
    buffer_truncate(&reader->pending, 0);
    reader->quote = '\0';
    for (size_t i = first; i < reader->own.tokens.count; i++)
        watch_token(reader, i);
    return done;
}

/* What follows the marker of a directive; false if `text` starts with none. */
static bool directive_body(Span text, Span *body) {
    static const char *const MARKERS[] = {"$", "*((", "*>((", ">>"};
    for (size_t i = 0; i < COUNT_OF(MARKERS); i++) {
        if (!span_has_prefix(text, MARKERS[i]))
            continue;
        Span word = span_from(text, strlen(MARKERS[i]));
        word = *text.at == '$' ? word : span_trimmed(word);
        *body = span_from(word, 3);
        return span_has_prefix(word, "XFD") || span_has_prefix(word, "EFD");
    }
    return false;
}

static bool add_directive(Reader *reader, Span body) {
    char quote;
    body = span_code(body, &quote);
    for (const char *at = body.end; at - body.at >= 2; at--) {
        if (at[-1] == ')' && at[-2] == ')' && !span_count((Span){at, body.end}, "'\"=")) {
            body.end = at - 2;
            break;
        }
    }
    body = span_trimmed(body);
    return flush(reader) && lex_add(&reader->own, TOKEN_DIRECTIVE, body.at, span_length(body),
                                    reader->place, reader->error);
}

static bool read_comment(Reader *reader, Line line) {
    Span after_mark = span_from(line.text, span_has_prefix(line.text, "*>") ? 2 : 1);
    if (span_has_prefix(span_trimmed(after_mark), "((") &&
        (span_contains(after_mark, "XFD") || span_contains(after_mark, "EFD")))
        return warn(reader, "this is a comment, not a directive; a directive starts its own line "
                            "with *(( XFD");
    return !margins_hides_entry(&reader->margins, line) ||
           warn(reader, "this entry is taken as a comment; if the * is only a tag, remove it");
}

static bool read_settings(Reader *reader, Span text) {
    if (span_contains(text, "SOURCE")) {
        bool variable = span_contains(text, "VARIABLE");
        reader->margins.form = variable ? FORM_VARIABLE : FORM_DETECTED;
        if (span_contains(text, "FREE"))
            reader->margins.form = FORM_FREE;
    }
    for (size_t i = 0; i < COUNT_OF(STORAGE_SETTINGS); i++)
        if (span_contains(text, STORAGE_SETTINGS[i]))
            return warn(reader, "compiler settings are not applied; check that the dialect and "
                                "encoding options agree with this one");
    return true;
}

/* A line that starts with `$` or `>>`, and is not ours. */
static bool read_directing(Reader *reader, Span text) {
    Span words = span_trimmed(span_from(text, *text.at == '$' ? 1 : 2));
    if (span_starts_with(words, "SET SOURCE"))
        return read_settings(reader, words);
    if (span_starts_with(words, "IF EVALUATE"))
        reader->conditions++;
    else if (span_starts_with(words, "END END-IF END-EVALUATE"))
        reader->conditions -= reader->conditions > 0;
    else if (span_starts_with(words, "XFD EFD"))
        return warn(reader, "this is not a directive; remove the space after the $");
    else if (!span_starts_with(words, "ELSE ELIF ELSE-IF WHEN DEFINE DISPLAY PAGE LISTING TURN IMP "
                                      "REGION END-REGION CALL-CONVENTION"))
        return FAIL_IN(reader->place, reader->error,
                       "%.*s is not a known directive; correct it, or make the line a comment",
                       (int)min_size(span_length(span_first_word(text)), 40), text.at);
    return true;
}

/* Free text follows AUTHOR and its like, up to the next header. */
static bool in_comment_entry(Reader *reader, Span code) {
    if (reader->in_identification && span_starts_with(code, COMMENT_PARAGRAPHS))
        reader->in_comment_entry = true;
    else if (span_starts_with(code, "PROGRAM-ID") ||
             (span_starts_with(code, "ENVIRONMENT DATA PROCEDURE CONFIGURATION INPUT-OUTPUT FILE "
                                     "WORKING-STORAGE LINKAGE") &&
              span_starts_with(span_after_word(code), "DIVISION SECTION")))
        reader->in_comment_entry = false;
    return reader->in_comment_entry;
}

/* Leaves out the words that only shape the compiler's listing. */
static Span without_listing_control(Reader *reader, Span code) {
    Span rest = span_after_word(code);
    Span nothing = {code.at, code.at};
    if (span_starts_with(code, "EJECT SKIP1 SKIP2 SKIP3") && span_length(rest) <= 1)
        return nothing;
    if (span_starts_with(code, "TITLE") && strchr("'\"", span_char(rest, 0)))
        return nothing;
    return span_starts_with(code, "CBL PROCESS") && !reader->own.tokens.count ? nothing : code;
}

static Span without_sql_comment(Span code) {
    for (Span rest = code; rest.at < rest.end; rest.at++) {
        char quote;
        if (span_has_prefix(rest, "--") && (rest.at == code.at || rest.at[-1] == ' ')) {
            Span before = span_code((Span){code.at, rest.at}, &quote);
            return quote ? code : before;
        }
    }
    return code;
}

static bool next_is_continuation(const Reader *reader) {
    Margins margins = reader->margins;
    margins.in_sentence = true;
    for (Span rest = reader->rest; rest.at < rest.end;) {
        Line line = margins_left(&margins, next_line(&rest));
        if (line.kind != LINE_COMMENT && span_length(line.text))
            return line.kind == LINE_CONTINUATION;
    }
    return false;
}

/* A literal goes on after the first quote of the continuation line, a word at its first letter. */
static void add_pending(Reader *reader, Line line, Span text) {
    bool doubled = span_char(text, 0) == span_char(text, 1) && strchr("'\"", span_char(text, 0));
    bool repeats_quote = reader->quote ? span_char(text, 0) == reader->quote
                                       : line.kind == LINE_CONTINUATION && doubled;
    Span code = span_code(text, &reader->quote);
    code = reader->quote ? code : span_trimmed(code);
    margins_follow(&reader->margins, code);
    code = span_from(code, repeats_quote);
    buffer_add(&reader->pending, code.at, span_length(code));
    if (reader->quote) {
        reader->margins.in_sentence = true;
        buffer_add_repeated(&reader->pending, ' ', margins_padding(line));
    }
}

static bool read_code(Reader *reader, Line line) {
    if (!span_length(line.text))
        return true;
    Span code = margins_code(&reader->margins, line, next_is_continuation(reader));
    char quote;
    if (!span_length(span_trimmed(span_code(code, &quote))))
        return true;
    if (line.kind != LINE_CONTINUATION) {
        if (!flush(reader))
            return false;
        reader->pending_place = reader->place;
        code = without_listing_control(reader, reader->in_sql ? without_sql_comment(code) : code);
    }
    if (reader->file->finished || !span_length(code) || in_comment_entry(reader, code))
        return true;
    if (reader->conditions)
        return FAIL_IN(reader->place, reader->error,
                       "this line is under a $IF or >>IF, whose outcome only the compiler knows; "
                       "keep the lines that apply and remove the condition");
    add_pending(reader, line, code);
    return true;
}

static bool read_line(Reader *reader, Span whole) {
    Line line = margins_left(&reader->margins, whole);
    reader->place.line++;
    reader->place.column = (int)(line.text.at - whole.at) + 1;
    if (line.kind == LINE_DIRECTING && span_has_prefix(line.text, ">>D "))
        line = (Line){LINE_DEBUGGING, whole, span_trimmed(span_from(line.text, 3))};
    if (line.kind == LINE_DEBUGGING || line.kind == LINE_DIRECTING) {
        if (!flush(reader))
            return false;
        if (reader->file->finished || (line.kind == LINE_DEBUGGING && !reader->file->debugging))
            return true;
    }
    if (line.kind != LINE_COMMENT && line.kind != LINE_DIRECTING)
        return read_code(reader, line);
    Span body;
    if (directive_body(margins_directive(&reader->margins, line), &body))
        return add_directive(reader, body);
    if (line.kind == LINE_COMMENT)
        return read_comment(reader, line);
    return reader->in_comment_entry || read_directing(reader, line.text);
}

bool lex_file(SourceText *text, const char *path, FileTokens *file, Error *error) {
    Buffer contents = {0};
    bool done = saved_text_read(path, &contents, error);
    Reader reader = {.own = {.arena = text->arena},
                     .warnings = &text->warnings,
                     .file = file,
                     .rest = span_of(buffer_string(&contents)),
                     .place = {.file = path},
                     .pending_place = {.file = path},
                     .error = error};
    reader.margins = margins_survey(reader.rest);
    file->end = reader.place;
    while (done && !file->finished && reader.rest.at < reader.rest.end) {
        Span line = next_line(&reader.rest);
        done = read_line(&reader, line);
        file->end = (Place){path, reader.place.line, (int)span_length(line) + 1};
    }
    done = done && (file->finished || flush(&reader));
    file->tokens = reader.own.tokens;
    file->size = contents.length;
    buffer_free(&reader.pending);
    buffer_free(&contents);
    return done;
}
