/* The templates of TO_CHAR, TO_DATE and TO_TIMESTAMP, such as 'DD Mon YYYY'. */
#pragma once

#include "src/query/runtime/moments.h"

typedef enum {
    FORM_LITERAL,
    FORM_NUMBER,      /* the part, zero-filled to the width */
    FORM_LAST_DIGITS, /* of a year */
    FORM_NAME,        /* of a month or a weekday; cut or padded to the width */
    FORM_ROMAN,
    FORM_HOUR_OF_12,
    FORM_MERIDIEM, /* with points if the width is 4 */
    FORM_FRACTION,
    FORM_SECOND_OF_DAY,
    FORM_FROM_ONE,   /* the part plus 1 */
    FORM_WEEK_COUNT, /* the week in which that day of the month or the year falls */
    FORM_ISO_DAY_OF_YEAR,
} PatternForm;

typedef enum { LETTERS_UPPER, LETTERS_LOWER, LETTERS_CAPITALISED } LetterCase;

/* One pattern of a template, or one byte to be copied. */
typedef struct {
    const char *name; /* in upper case */
    PatternForm form;
    TimePart part;
    int width;
    char literal;
    bool is_quoted;
    LetterCase letters;
    bool is_unpadded; /* by FM */
    bool is_ordinal;  /* by TH */
    LetterCase ordinal_letters;
} Pattern;

typedef struct {
    const char *next;
    bool is_in_quotes;
} Template;

typedef enum { TEMPLATE_PATTERN, TEMPLATE_END, TEMPLATE_FAULT } TemplateStep;

/* A letter outside quotes that starts no pattern is a fault, which sets the error. */
TemplateStep template_next(Template *template, Pattern *pattern, Error *error);

/* The most places of a second that any of its patterns has, up to any fault. */
int template_places(const char *text);

/* The bodies of the SQL functions, each in the file of its name. */
FunctionBody format_number, parse_moment;
