/* TO_CHAR of a date, a time, a timestamp or an interval. */
#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/query/runtime/template.h"

typedef struct {
    bool is_interval;
    Moment moment;
    Interval interval; /* of a moment, its time of day */
} Subject;

static bool has_part(const Subject *subject, const Pattern *pattern) {
    TimePart part = pattern->part;
    if (part < PART_DAY)
        return true;
    if (!subject->is_interval)
        return subject->moment.kind != MOMENT_TIME;
    return (pattern->form == FORM_NUMBER || pattern->form == FORM_LAST_DIGITS) &&
           (part == PART_DAY || part == PART_MONTH || part == PART_YEAR);
}

static int64_t number_for(const Subject *subject, const Pattern *pattern) {
    int64_t part = subject->is_interval ? interval_part(subject->interval, pattern->part)
                                        : moment_part(&subject->moment, pattern->part);
    Interval clock = interval_signed_clock(subject->interval);
    switch (pattern->form) {
    case FORM_LAST_DIGITS:
        return part % (int64_t)power_of_ten(pattern->width);
    case FORM_HOUR_OF_12:
        return part % 12 ? part % 12 : 12;
    case FORM_FRACTION:
        return clock.picoseconds / (int64_t)power_of_ten(MAX_FRACTION_DIGITS - pattern->width);
    case FORM_SECOND_OF_DAY:
        return clock.seconds;
    case FORM_FROM_ONE:
        return part + 1;
    case FORM_WEEK_COUNT:
        return (part + 6) / 7;
    case FORM_ISO_DAY_OF_YEAR:
        return (part - 1) * 7 + iso_week_date(subject->moment.date).day;
    default:
        return part;
    }
}

static void add_word(Buffer *out, const char *word, size_t most, LetterCase letters) {
    for (size_t i = 0; i < most && word[i]; i++) {
        bool is_upper = letters == LETTERS_UPPER || (letters == LETTERS_CAPITALISED && i == 0);
        buffer_add_char(out, (is_upper ? ascii_upper : ascii_lower)(word[i]));
    }
}

static void add_padded_word(Buffer *out, const char *word, const Pattern *pattern) {
    size_t width = (size_t)pattern->width;
    add_word(out, word, width, pattern->letters);
    if (!pattern->is_unpadded)
        buffer_add_repeated(out, ' ', width - min_size(strlen(word), width));
}

static void add_number(Buffer *out, int64_t number, const Pattern *pattern) {
    static const char *const ENDINGS[] = {"th", "st", "nd", "rd"};
    bool is_padded = pattern->form == FORM_FRACTION ||
                     (!pattern->is_unpadded && pattern->form != FORM_SECOND_OF_DAY);
    buffer_printf(out, "%.*" PRId64, is_padded ? pattern->width : 1, number);
    int64_t last_two = (number < 0 ? -number : number) % 100;
    if (pattern->is_ordinal)
        add_word(out, ENDINGS[last_two / 10 == 1 || last_two % 10 > 3 ? 0 : last_two % 10], 2,
                 pattern->ordinal_letters);
}

static void add_pattern(Buffer *out, const Subject *subject, const Pattern *pattern) {
    static const char *const ROMAN[] = {"I",   "II",   "III", "IV", "V",  "VI",
                                        "VII", "VIII", "IX",  "X",  "XI", "XII"};
    static const char *const MERIDIEMS[2][2] = {{"AM", "PM"}, {"A.M.", "P.M."}};
    int64_t number = number_for(subject, pattern);
    if (pattern->form == FORM_NAME)
        add_padded_word(
            out, pattern->part == PART_DOW ? DAY_NAMES[number] : MONTH_NAMES[number - 1], pattern);
    else if (pattern->form == FORM_ROMAN)
        add_padded_word(out, ROMAN[number - 1], pattern);
    else if (pattern->form == FORM_MERIDIEM)
        add_padded_word(out, MERIDIEMS[pattern->width > 2][number % 24 >= 12], pattern);
    else
        add_number(out, number, pattern);
}

static bool fill_template(Buffer *out, const Subject *subject, const char *text, Error *error) {
    Template template = {text, false};
    Pattern pattern;
    TemplateStep step;
    while ((step = template_next(&template, &pattern, error)) == TEMPLATE_PATTERN) {
        if (pattern.form == FORM_LITERAL)
            buffer_add_char(out, pattern.literal);
        else if (has_part(subject, &pattern))
            add_pattern(out, subject, &pattern);
        else
            return FAIL_STATE(error, "22007", "the pattern %s needs a date", pattern.name);
    }
    return step == TEMPLATE_END;
}

static bool argument_subject(const Call *call, Subject *subject, Error *error) {
    *subject = (Subject){.is_interval = sqlite3_value_type(call->arguments[0]) == SQLITE_BLOB};
    if (subject->is_interval)
        return argument_interval(call, 0, &subject->interval, error);
    if (!argument_moment(call, 0, MOMENT_TIME, &subject->moment, error))
        return false;
    subject->interval.seconds = second_of_day(&subject->moment);
    subject->interval.picoseconds = (int64_t)subject->moment.fraction;
    return true;
}

static bool format_moment(const Call *call, Error *error) {
    Subject subject;
    const char *template = call_text(call, 1, error);
    if (!template || !argument_subject(call, &subject, error))
        return false;
    Buffer out = {0};
    if (fill_template(&out, &subject, template, error))
        return result_buffer(call, &out, error);
    buffer_free(&out);
    return false;
}

const Function RUNTIME_MOMENT_FORMATS[] = {
    {"format_moment", "at", RETURNS_UNTYPED, FUNCTION_PURE, format_moment, 0},
    {"format_number", "nt", RETURNS_UNTYPED, FUNCTION_PURE, format_number, 0},
    {"parse_moment", "ttii", RETURNS_UNTYPED, FUNCTION_PURE, parse_moment, 0},
    {0},
};
