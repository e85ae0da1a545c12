/* The reference format: which part of a line is code.
 *
 * Real files mix fixed, terminal and free form, so each line is judged by itself, with the evidence
 * of the whole file. Text in doubt is kept: a stray tag then makes an error, whereas a dropped
 * level or clause would move fields in silence. */
#pragma once

#include "xfd/text/span.h"

enum { RIGHT_MARGIN = 72 };

typedef enum {
    FORM_DETECTED,
    FORM_VARIABLE, /* declared to have no right margin */
    FORM_FREE,     /* declared to have neither */
} SourceForm;

typedef struct {
    size_t left_code;    /* lines whose code plainly starts in columns 1-6 */
    size_t left_tags;    /* lines that plainly have a tag there */
    unsigned tag_widths; /* bit n: some line plainly has a tag that ends in column 72 + n */
    /* The reader keeps these up to date. */
    SourceForm form;
    bool in_sentence;   /* the last code did not end with a period */
    bool wants_operand; /* it ended with a word such as PIC */
} Margins;

typedef enum {
    LINE_CODE,
    LINE_CONTINUATION,
    LINE_DEBUGGING,
    LINE_COMMENT,   /* starts with `*`, `/` or `|`; it may yet be a directive */
    LINE_DIRECTING, /* starts with `$`, `>>` or the marker of another control line */
} LineKind;

typedef struct {
    LineKind kind;
    TextSpan whole;
    TextSpan text; /* from its first character after the left margin to the end of the line */
} Line;

Margins margins_survey(TextSpan file);

/* Notes how a line's code ended. */
void margins_follow(Margins *margins, TextSpan code);

Line margins_left(const Margins *margins, TextSpan whole);

/* The line's text without what stands in the right margin. `continued` tells that the next line is
 * a continuation. */
TextSpan margins_code(const Margins *margins, Line line, bool continued);
TextSpan margins_directive(const Margins *margins, Line line);

/* The columns between the end of the line and the right margin. */
size_t margins_padding(Line line);

/* Whether a comment would be an entry to a compiler, since its `*` is in columns 1-6. */
bool margins_hides_entry(const Margins *margins, Line line);
