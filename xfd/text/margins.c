#include "xfd/text/margins.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/utf8.h"

enum { INDICATOR = 6, TAG_WIDTH = 8 };

static const char SENTENCE_WORDS[] =
    "FD SD COPY REPLACE SELECT EXEC EJECT SKIP1 SKIP2 SKIP3 TITLE CBL PROCESS ID IDENTIFICATION "
    "PROGRAM-ID ENVIRONMENT CONFIGURATION SOURCE-COMPUTER OBJECT-COMPUTER SPECIAL-NAMES "
    "INPUT-OUTPUT FILE-CONTROL DATA FILE WORKING-STORAGE LINKAGE SCREEN PROCEDURE";
static const char CLAUSE_WORDS[] =
    "PIC PICTURE USAGE IS ARE VALUE VALUES OCCURS TO TIMES DEPENDING ON INDEXED BY KEY ASCENDING "
    "DESCENDING REDEFINES RENAMES THRU THROUGH OF IN SIGN LEADING TRAILING SEPARATE CHARACTER SYNC "
    "SYNCHRONIZED LEFT RIGHT JUST JUSTIFIED BLANK WHEN ZERO ZEROS ZEROES SPACE SPACES ALL FILLER "
    "BINARY DISPLAY NATIONAL INDEX POINTER PACKED-DECIMAL COMP COMP-1 COMP-2 COMP-3 COMP-4 COMP-5 "
    "COMP-6 COMP-X COMP-N FLOAT DOUBLE EXTERNAL GLOBAL DATE FORMAT REPLACING RECORD LABEL BLOCK "
    "ASSIGN ACCESS STATUS WITH END-EXEC";
static const char OPERAND_WORDS[] =
    "PIC PICTURE USAGE IS VALUE OCCURS TO ON BY REDEFINES RENAMES THRU THROUGH OF IN FORMAT";

static bool starts_clause(TextSpan span) {
    return span_starts_with(span, CLAUSE_WORDS) || span_has_prefix(span_trimmed(span), "COMPUTAT");
}

static bool starts_keyword(TextSpan span) {
    return starts_clause(span) || span_starts_with(span, SENTENCE_WORDS);
}

static bool is_level(TextSpan word) {
    return span_length(word) <= 2 && span_is_number(word);
}

/* A level, and then something that may be a name or a clause. */
static bool starts_entry(TextSpan span) {
    if (!is_level(span_first_word(span)))
        return false;
    TextSpan name = span_first_word(span_after_word(span));
    return name.at < name.end && !span_is_number(name) && !strchr("*/|$->'\"", *name.at);
}

static bool starts_sentence(TextSpan span) {
    return starts_entry(span) || span_starts_with(span, SENTENCE_WORDS);
}

static bool ends_wanting_operand(TextSpan code) {
    TextSpan last = span_last_word(code);
    return span_starts_with(last, OPERAND_WORDS) && !span_ends_with(last, '.');
}

void margins_follow(Margins *margins, TextSpan code) {
    margins->in_sentence = !span_ends_with(code, '.');
    margins->wants_operand = ends_wanting_operand(code);
}

/* Divides a line after `columns` characters. */
static const char *after_columns(TextSpan line, size_t columns) {
    const char *at = line.at;
    for (; at < line.end; at++)
        if (((uint8_t)*at & 0xC0) != 0x80 && columns-- == 0)
            break;
    return at;
}

/* Columns 1-6, and the rest from the indicator on. */
typedef struct {
    TextSpan head, rest;
} LeftSplit;

static LeftSplit split_left(TextSpan line) {
    const char *indicator = after_columns(line, INDICATOR);
    return (LeftSplit){{line.at, indicator}, {indicator, line.end}};
}

static bool starts_marked(TextSpan rest) {
    rest = span_trimmed(rest);
    return strchr("*/|$", span_char(rest, 0)) || span_has_prefix(rest, ">>");
}

static bool is_debugging(TextSpan rest) {
    return ascii_upper(span_char(rest, 0)) == 'D' &&
           (strchr(" */", span_char(rest, 1)) || starts_entry(span_from(rest, 1)));
}

/* Whether what follows columns 1-6 is a line in its own right. */
static bool stands_alone(TextSpan rest) {
    if (is_debugging(rest))
        return starts_sentence(span_from(rest, 1)) || span_char(rest, 1) == '*';
    return starts_sentence(rest) || starts_marked(rest) || span_has_prefix(rest, "- ");
}

/* `*CHG01` is a tag, but `* NOTE`, `*05 A` and `******` start comments. */
static bool is_starred_tag(const Margins *margins, LeftSplit split) {
    TextSpan tag = span_trimmed(split.head);
    if (margins->left_code || span_count(tag, " ") || span_count(tag, "*/|-=>($") != 1 ||
        span_length(tag) < 2 || is_level(span_from(tag, 1)))
        return false;
    if (span_char(split.rest, 0) != ' ')
        return starts_marked(split.rest);
    if (margins->in_sentence && starts_clause(split.rest))
        return true;
    TextSpan after_name = span_after_word(span_after_word(split.rest));
    return starts_entry(split.rest) &&
           (!span_length(after_name) || starts_clause(after_name) ||
            span_contains(span_to(span_after_word(split.rest), 64), "."));
}

/* Columns 1-6 hold one or two digits alone: a level, an operand or a sequence number. */
static bool is_short_number_tag(const Margins *margins, LeftSplit split) {
    if (!span_length(span_trimmed(split.rest)))
        return margins->left_tags > margins->left_code && !margins->wants_operand;
    if (span_starts_with(split.rest, "TIMES TO") ||
        (margins->wants_operand && margins->left_tags <= margins->left_code))
        return false;
    if (margins->in_sentence && margins->left_tags > margins->left_code)
        return true;
    if (span_starts_with(split.rest, "DATA FILE ID TITLE SCREEN PROCESS"))
        return span_starts_with(span_after_word(split.rest), "DIVISION SECTION");
    return stands_alone(split.rest);
}

/* Columns 1-6 hold only periods, which may instead end the sentence before a new one. */
static bool is_ditto_mark(const Margins *margins, LeftSplit split, bool parted) {
    return parted && (!margins->in_sentence || !stands_alone(split.rest));
}

static bool has_left_tag(const Margins *margins, TextSpan line) {
    LeftSplit split = split_left(line);
    TextSpan tag = span_trimmed(split.head);
    if (!span_length(tag) || span_digits(tag) == INDICATOR)
        return true;
    if (strchr("*/|", *tag.at))
        return is_starred_tag(margins, split);
    bool parted = strchr(" */$-", span_char(split.rest, 0)) || is_debugging(split.rest);
    if (starts_marked(tag))
        return *tag.at == '$' && !margins->left_code && parted && starts_entry(split.rest) &&
               !span_starts_with(span_from(tag, 1), "IF ELSE ELIF SET XFD EFD");
    if (span_count(tag, ".") == span_length(tag) && span_length(span_trimmed(split.rest)))
        return is_ditto_mark(margins, split, parted);
    if (is_level(tag))
        return (parted || split.head.end[-1] == ' ') && is_short_number_tag(margins, split);
    if (starts_entry(tag) && !starts_entry(split.rest))
        return false;
    if (starts_keyword(line) || starts_entry(line))
        return !margins->in_sentence && !margins->left_code && parted && starts_entry(split.rest) &&
               !span_ends_with(tag, '.') && !span_starts_with(tag, SENTENCE_WORDS);
    if (!margins->in_sentence)
        return stands_alone(split.rest) || (parted && !margins->left_code);
    if (span_count(tag, "(\"'=") || span_ends_with(tag, '.'))
        return false;
    if (margins->wants_operand && !margins->left_tags)
        return false;
    return parted && (!margins->left_code || margins->left_tags);
}

/* Control lines of Librarian, Panvalet, Fujitsu, ACUCOBOL and NonStop. */
static bool starts_foreign_control(TextSpan text) {
    return span_starts_with(text, "-INC ++INCLUDE @OPTIONS !IF !ELSE !END !SET !DISPLAY") ||
           (span_char(text, 0) == '?' && !span_count(span_first_word(text), "0123456789") &&
            !starts_entry(span_after_word(text)));
}

/* A picture on a line of its own may start with `$` or `*`, and an operand of REPLACING with //. */
static bool only_looks_marked(const Margins *margins, Line line) {
    TextSpan word = span_first_word(line.text);
    if (line.text.at <= split_left(line.whole).rest.at)
        return false;
    if (span_has_prefix(word, "//"))
        return margins->in_sentence && span_contains(span_from(word, 3), "//");
    return margins->wants_operand && span_digits(word) &&
           span_count(word, "$*,.9()0123456789+-ZVCRDB") == span_length(word);
}

Line margins_left(const Margins *margins, TextSpan whole) {
    Line line = {LINE_CODE, whole, whole};
    if (starts_foreign_control(whole))
        return (Line){LINE_DIRECTING, whole, span_trimmed(whole)};
    if (margins->form != FORM_FREE && has_left_tag(margins, whole)) {
        line.text = split_left(whole).rest;
        bool fixed = !margins->left_code || margins->left_tags;
        if (span_char(line.text, 0) == '-' &&
            (strchr(" '\"", span_char(line.text, 1)) || (fixed && !margins->wants_operand)))
            line.kind = LINE_CONTINUATION;
        else if (is_debugging(line.text) && (fixed || !margins->in_sentence))
            line.kind = LINE_DEBUGGING;
        line.text = span_from(line.text, line.kind != LINE_CODE);
    } else if (span_has_prefix(whole, "- ") && margins->form != FORM_FREE) {
        line = (Line){LINE_CONTINUATION, whole, span_from(whole, 1)};
    }
    while (line.text.at < line.text.end && *line.text.at == ' ')
        line.text.at++;
    if (line.kind == LINE_CODE && starts_foreign_control(line.text))
        return (Line){LINE_DIRECTING, whole, line.text};
    if (line.kind != LINE_CODE || !starts_marked(line.text) || only_looks_marked(margins, line))
        return line;
    line.kind = strchr("*/|", *line.text.at) ? LINE_COMMENT : LINE_DIRECTING;
    return line;
}

bool margins_hides_entry(const Margins *margins, Line line) {
    LeftSplit split = split_left(line.whole);
    return margins->form != FORM_FREE && !margins->left_code && line.text.at < split.rest.at &&
           span_char(split.rest, 0) == ' ' && starts_entry(split.rest) &&
           span_contains(split.rest, " PIC");
}

/* The text up to column 72, and the rest without the spaces that end it. */
typedef struct {
    TextSpan body, tail;
    bool crosses; /* a word lies on both sides */
} RightSplit;

/* The columns that a line had in a double-byte encoding, where only narrow kana take one. */
static size_t double_byte_width(TextSpan line) {
    size_t width = 0;
    for (uint32_t code = 0; line.at < line.end; width++) {
        line.at += max_size(utf8_decode(line.at, span_length(line), &code), 1);
        width += code > INT8_MAX && (code < 0xFF61 || code > 0xFF9F);
    }
    return width;
}

/* Editors count characters, bytes or the width of the text. A line shows that it was one of the
 * last two by a tag that then starts just past the margin. */
static const char *right_margin(const Margins *margins, TextSpan whole) {
    const char *margin = after_columns(whole, RIGHT_MARGIN);
    if ((size_t)(margin - whole.at) == RIGHT_MARGIN && margin < whole.end)
        return margin;
    const char *end = span_trimmed(whole).end;
    for (size_t width = TAG_WIDTH; width > 0 && (size_t)(end - whole.at) > RIGHT_MARGIN / 2;
         width--) {
        TextSpan body = {whole.at, end - width};
        TextSpan tag = {body.end, end};
        bool is_tag = (margins->tag_widths >> width & 1U) ||
                      (width == TAG_WIDTH && span_is_number(span_from(tag, TAG_WIDTH / 2)));
        if (is_tag && double_byte_width(tag) == width && (uint8_t)*tag.at <= INT8_MAX &&
            (span_length(body) == RIGHT_MARGIN || double_byte_width(body) == RIGHT_MARGIN))
            return body.end;
    }
    return margin;
}

static RightSplit split_right(const Margins *margins, Line line) {
    const char *margin = right_margin(margins, line.whole);
    RightSplit split = {
        {line.text.at < margin ? line.text.at : margin, margin}, {margin, line.whole.end}, false};
    while (split.tail.end > margin && split.tail.end[-1] == ' ')
        split.tail.end--;
    split.crosses = span_length(split.body) && margin[-1] != ' ' && span_char(split.tail, 0) != ' ';
    return split;
}

/* Such as 00001200 or CUST0120. */
static bool is_sequence_number(TextSpan tail) {
    return span_length(tail) == TAG_WIDTH && span_is_number(span_from(tail, TAG_WIDTH / 2)) &&
           !span_count(tail, "=.'\"");
}

static bool has_usual_width(const Margins *margins, TextSpan tail) {
    return span_length(tail) <= TAG_WIDTH && (margins->tag_widths >> span_length(tail) & 1U);
}

/* There is a period at or before the margin. It may be a decimal point, or more entries may follow.
 */
static bool goes_on_after_period(RightSplit split) {
    TextSpan word = span_first_word(split.tail);
    if (split.crosses && !is_sequence_number(word) &&
        span_count(word, "0123456789Zz*+-CRDBE().") == span_length(word) &&
        span_count(span_last_word(split.body), "0123456789Zz*+-$") &&
        (span_contains(split.tail, ".") || span_count(word, "9Zz") == span_length(word)))
        return true;
    return span_starts_with(split.tail, "COPY") ||
           (starts_entry(split.tail) &&
            (span_contains(split.tail, ".") || span_contains(split.tail, " PIC")));
}

static bool has_right_tag(const Margins *margins, RightSplit split, char quote) {
    bool blank = !span_length(span_trimmed(split.body));
    if (!quote && (blank ? !margins->in_sentence : span_ends_with(split.body, '.')))
        return !goes_on_after_period(split);
    TextSpan last = {span_last_word(split.body).at, split.tail.end};
    if (quote || span_contains(split.tail, ". ") || span_count(split.tail, "()'\"=") ||
        starts_clause(split.crosses ? last : split.tail))
        return false;
    if (has_usual_width(margins, split.tail) &&
        (!split.crosses || span_digits(split.tail) || !starts_clause(span_last_word(split.tail))))
        return true;
    if (split.crosses || (blank ? margins->wants_operand : ends_wanting_operand(split.body)))
        return false;
    return is_sequence_number(split.tail) ||
           (margins->tag_widths && span_length(split.tail) <= TAG_WIDTH);
}

/* A sequence number after a period is no code in any column: tabs may have moved it. */
static TextSpan without_moved_number(TextSpan code) {
    TextSpan trimmed = span_trimmed(code);
    if (span_length(trimmed) <= TAG_WIDTH + 1)
        return code;
    TextSpan before = {trimmed.at, trimmed.end - TAG_WIDTH};
    TextSpan number = {before.end, trimmed.end};
    bool parted = before.end[-1] == ' ' || (before.end[-2] == ')' && *number.at != '9');
    return parted && span_is_number(number) && span_ends_with(before, '.') ? before : code;
}

TextSpan margins_code(const Margins *margins, Line line, bool continued) {
    if (margins->form != FORM_DETECTED)
        return line.text;
    RightSplit split = split_right(margins, line);
    char quote;
    if (span_code(split.body, &quote).end < split.body.end)
        return line.text;
    if (quote && continued && span_length(split.tail) <= TAG_WIDTH)
        return split.body;
    if (!span_length(split.tail))
        return quote ? line.text : without_moved_number(line.text);
    if (has_right_tag(margins, split, quote))
        return split.body;
    return without_moved_number(line.text);
}

TextSpan margins_directive(const Margins *margins, Line line) {
    RightSplit split = split_right(margins, line);
    if (margins->form != FORM_DETECTED || span_count(split.tail, "='\")") ||
        span_length(split.tail) > TAG_WIDTH)
        return line.text;
    bool set_apart = span_length(split.body) > 2 && !span_ends_with(split.body, '=') &&
                     span_count((TextSpan){split.body.end - 2, split.body.end}, " ") == 2;
    bool usual = has_usual_width(margins, split.tail);
    bool tag =
        set_apart ? usual || span_digits(split.tail) : usual && is_sequence_number(split.tail);
    return tag ? split.body : line.text;
}

size_t margins_padding(Line line) {
    size_t columns = 0;
    for (const char *at = line.whole.at; at < line.whole.end; at++)
        columns += ((uint8_t)*at & 0xC0) != 0x80;
    return RIGHT_MARGIN - min_size(columns, RIGHT_MARGIN);
}

static void survey_left(Margins *margins, TextSpan line) {
    LeftSplit split = split_left(line);
    TextSpan tag = span_trimmed(split.head);
    if (!span_length(tag) || starts_marked(tag))
        return;
    if (span_digits(tag) == INDICATOR ||
        (starts_entry(split.rest) && span_char(split.rest, 0) == ' ' && !starts_keyword(tag) &&
         !span_ends_with(tag, '.')))
        margins->left_tags++;
    else if (starts_sentence(line) && !span_starts_with(line, "CBL PROCESS") &&
             !(is_level(tag) && (stands_alone(split.rest) || starts_clause(split.rest))))
        margins->left_code++;
}

static void survey_right(Margins *margins, TextSpan whole) {
    if (span_length(whole) <= RIGHT_MARGIN)
        return;
    Line line = margins_left(margins, whole);
    RightSplit split = split_right(margins, line);
    char quote;
    if (!span_length(split.tail) || span_length(split.tail) > TAG_WIDTH ||
        span_code(split.body, &quote).end < split.body.end)
        return;
    bool ended = line.kind == LINE_CODE && !quote && span_ends_with(split.body, '.') &&
                 !goes_on_after_period(split) && !span_ends_with(split.tail, '.');
    if (ended ||
        (is_sequence_number(split.tail) && !split.crosses && !ends_wanting_operand(split.body)))
        margins->tag_widths |= 1U << span_length(split.tail);
}

Margins margins_survey(TextSpan file) {
    Margins margins = {0};
    bool in_procedure = false;
    for (TextSpan rest = file; rest.at < rest.end;) {
        TextSpan line = next_line(&rest);
        TextSpan code = split_left(line).rest;
        if (span_starts_with(code, "PROCEDURE PROGRAM-ID"))
            in_procedure = span_starts_with(code, "PROCEDURE");
        if (in_procedure)
            continue;
        survey_left(&margins, line);
        survey_right(&margins, line);
    }
    return margins;
}
