/* TO_CHAR of a number, with a template such as 'FM9,990.00'. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/runtime/template.h"

typedef enum {
    MARK_END,
    MARK_LITERAL,
    MARK_DIGIT,
    MARK_ZERO,
    MARK_POINT,
    MARK_COMMA,
    MARK_UNPADDED,
    MARK_SIGN,     /* + or -, next to the digits */
    MARK_MINUS,    /* - or a space, just where it stands */
    MARK_BRACKETS, /* < and > around a negative number */
    MARK_UNKNOWN,
} Mark;

/* Digits are counted from the left, through the point. */
typedef struct {
    int whole, places;
    int first_zero, zeros_end; /* the digits from which, and up to which, zeros are shown */
    bool has_point, is_unpadded;
    Mark sign; /* or MARK_END */
    bool sign_trails;
} NumberShape;

static Mark next_mark(Template *template, char *literal) {
    static const struct {
        const char *name;
        Mark mark;
    } MARKS[] = {{"9", MARK_DIGIT}, {"0", MARK_ZERO},   {".", MARK_POINT},     {"D", MARK_POINT},
                 {",", MARK_COMMA}, {"G", MARK_COMMA},  {"FM", MARK_UNPADDED}, {"SG", MARK_UNKNOWN},
                 {"S", MARK_SIGN},  {"MI", MARK_MINUS}, {"PR", MARK_BRACKETS}};
    for (; *template->next == '"'; template->next++)
        template->is_in_quotes = !template->is_in_quotes;
    const char *start = template->next;
    if (!*start)
        return MARK_END;
    for (size_t i = 0; !template->is_in_quotes && i < COUNT_OF(MARKS); i++) {
        size_t length = strlen(MARKS[i].name); /* at most 2, so within the text and its NUL */
        if (span_is_word(start, length, MARKS[i].name)) {
            template->next += length;
            return MARKS[i].mark;
        }
    }
    template->next += *start == '\\' && (template->is_in_quotes ? start[1] : start[1] == '"');
    *literal = *template->next++;
    return template->is_in_quotes || !ascii_is_letter(*literal) ? MARK_LITERAL : MARK_UNKNOWN;
}

static bool add_digit_mark(NumberShape *shape, Mark mark) {
    int index = shape->whole + shape->places;
    if (mark == MARK_ZERO && !shape->has_point && index < shape->first_zero)
        shape->first_zero = index;
    if (mark == MARK_ZERO)
        shape->zeros_end = index + 1;
    ++*(shape->has_point ? &shape->places : &shape->whole);
    return index < DECIMAL_DIGITS && (!shape->sign_trails || shape->sign == MARK_MINUS);
}

/* False if the mark cannot stand here. */
static bool add_mark(NumberShape *shape, Mark mark) {
    NumberShape before = *shape;
    switch (mark) {
    case MARK_DIGIT:
    case MARK_ZERO:
        return add_digit_mark(shape, mark);
    case MARK_POINT:
        shape->has_point = true;
        return !before.has_point;
    case MARK_UNPADDED:
        shape->is_unpadded = true;
        return true;
    case MARK_SIGN:
    case MARK_MINUS:
    case MARK_BRACKETS:
        shape->sign = mark;
        shape->sign_trails = mark == MARK_BRACKETS || shape->whole > 0 || shape->has_point;
        return before.sign == MARK_END;
    default:
        return mark != MARK_UNKNOWN;
    }
}

static bool read_shape(const char *text, NumberShape *shape, Error *error) {
    *shape = (NumberShape){.first_zero = DECIMAL_DIGITS};
    Template template = {text, false};
    char literal;
    Mark mark;
    bool is_sound = true;
    while (is_sound && (mark = next_mark(&template, &literal)) != MARK_END)
        is_sound = add_mark(shape, mark);
    return (is_sound && shape->whole + shape->places > 0) ||
           FAIL_STATE(error, "22023",
                      "'%.100s' is no format for a number; write one as in 'FM9,990.00', with at "
                      "most one of S, MI and PR, and other letters in double quotes",
                      text);
}

/* A character for each digit of the shape, of which those from `first` up to `end` are shown. */
typedef struct {
    char digits[DECIMAL_DIGITS];
    int first, end;
    bool is_negative, overflows;
} Figures;

static Figures figures_of(Decimal number, const NumberShape *shape) {
    Figures figures = {.end = shape->whole + shape->places};
    bool fits = decimal_rescale(&number, shape->places);
    figures.is_negative = number.negative;
    number.negative = false;
    char text[DECIMAL_TEXT_SIZE];
    decimal_text(&number, text);
    int whole = (int)strcspn(text, ".");
    bool is_fraction = text[0] == '0' && shape->places > 0;
    figures.overflows = !fits || whole > shape->whole;
    memset(figures.digits, figures.overflows ? '#' : '0', sizeof figures.digits);
    if (figures.overflows)
        return figures;
    memcpy(figures.digits + shape->whole - whole, text, (size_t)whole);
    memcpy(figures.digits + shape->whole, text + whole + 1, (size_t)shape->places);
    while (shape->is_unpadded && figures.end > shape->whole && figures.end > shape->zeros_end &&
           figures.digits[figures.end - 1] == '0')
        figures.end--;
    figures.first = shape->whole - whole + (is_fraction && figures.end > shape->whole);
    if (shape->first_zero < figures.first)
        figures.first = shape->first_zero;
    return figures;
}

typedef struct {
    Buffer out;
    NumberShape shape;
    Figures figures;
    int index; /* of the next digit */
    bool has_begun;
} Printer;

/* A space is only padding. */
static void put(Printer *p, int c) {
    if (c != ' ' || !p->shape.is_unpadded)
        buffer_add_char(&p->out, (char)c);
}

static void put_sign(Printer *p, char negative, char positive) {
    put(p, p->figures.is_negative ? negative : positive);
}

/* What comes just before the first digit that is shown, or the point. */
static void begin_number(Printer *p) {
    if (p->has_begun)
        return;
    p->has_begun = true;
    if (p->shape.sign == MARK_END)
        put_sign(p, '-', ' ');
    else if (p->shape.sign == MARK_BRACKETS)
        put_sign(p, '<', ' ');
    else if (p->shape.sign == MARK_SIGN && !p->shape.sign_trails)
        put_sign(p, '-', '+');
}

static void put_digit(Printer *p) {
    int index = p->index++;
    if (index < p->figures.first) {
        put(p, ' ');
    } else if (index < p->figures.end) {
        begin_number(p);
        put(p, p->figures.digits[index]);
    }
    if (p->index < p->shape.whole + p->shape.places)
        return;
    if (p->shape.sign == MARK_BRACKETS)
        put_sign(p, '>', ' ');
    else if (p->shape.sign == MARK_SIGN && p->shape.sign_trails)
        put_sign(p, '-', '+');
}

static void put_mark(Printer *p, Mark mark, char literal) {
    if (mark == MARK_DIGIT || mark == MARK_ZERO) {
        put_digit(p);
    } else if (mark == MARK_POINT && p->shape.places > 0) {
        begin_number(p);
        put(p, '.');
    } else if (mark == MARK_COMMA) {
        put(p, p->has_begun ? ',' : ' ');
    } else if (mark == MARK_MINUS) {
        put_sign(p, '-', ' ');
    } else if (mark == MARK_LITERAL) {
        buffer_add_char(&p->out, literal);
    }
}

bool format_number(const Call *call, Error *error) {
    const char *text = call_text(call, 1, error);
    Decimal number;
    Printer printer = {0};
    if (!text || !argument_decimal(call, 0, &number, error) ||
        !read_shape(text, &printer.shape, error))
        return false;
    printer.figures = figures_of(number, &printer.shape);
    Template template = {text, false};
    char literal = '\0';
    Mark mark;
    while ((mark = next_mark(&template, &literal)) != MARK_END)
        put_mark(&printer, mark, literal);
    return result_buffer(call, &printer.out, error);
}
