#include "src/query/runtime/template.h"

#include <string.h>

#include "src/core/base/ascii.h"

/* Each comes before any other that starts it. */
static const struct {
    const char *name;
    PatternForm form;
    TimePart part;
    int width;
} PATTERNS[] = {
    {"YYYY", FORM_NUMBER, PART_YEAR, 4},
    {"YYY", FORM_LAST_DIGITS, PART_YEAR, 3},
    {"YY", FORM_LAST_DIGITS, PART_YEAR, 2},
    {"Y", FORM_LAST_DIGITS, PART_YEAR, 1},
    {"IYYY", FORM_NUMBER, PART_ISOYEAR, 4},
    {"IYY", FORM_LAST_DIGITS, PART_ISOYEAR, 3},
    {"IY", FORM_LAST_DIGITS, PART_ISOYEAR, 2},
    {"IW", FORM_NUMBER, PART_WEEK, 2},
    {"IDDD", FORM_ISO_DAY_OF_YEAR, PART_WEEK, 3},
    {"ID", FORM_NUMBER, PART_ISODOW, 1},
    {"I", FORM_LAST_DIGITS, PART_ISOYEAR, 1},
    {"CC", FORM_NUMBER, PART_CENTURY, 2},
    {"Q", FORM_NUMBER, PART_QUARTER, 1},
    {"MONTH", FORM_NAME, PART_MONTH, 9},
    {"MON", FORM_NAME, PART_MONTH, 3},
    {"MM", FORM_NUMBER, PART_MONTH, 2},
    {"RM", FORM_ROMAN, PART_MONTH, 4},
    {"WW", FORM_WEEK_COUNT, PART_DOY, 2},
    {"W", FORM_WEEK_COUNT, PART_DAY, 1},
    {"DAY", FORM_NAME, PART_DOW, 9},
    {"DY", FORM_NAME, PART_DOW, 3},
    {"DDD", FORM_NUMBER, PART_DOY, 3},
    {"DD", FORM_NUMBER, PART_DAY, 2},
    {"D", FORM_FROM_ONE, PART_DOW, 1},
    {"J", FORM_NUMBER, PART_JULIAN, 7},
    {"HH24", FORM_NUMBER, PART_HOUR, 2},
    {"HH12", FORM_HOUR_OF_12, PART_HOUR, 2},
    {"HH", FORM_HOUR_OF_12, PART_HOUR, 2},
    {"AM", FORM_MERIDIEM, PART_HOUR, 2},
    {"PM", FORM_MERIDIEM, PART_HOUR, 2},
    {"A.M.", FORM_MERIDIEM, PART_HOUR, 4},
    {"P.M.", FORM_MERIDIEM, PART_HOUR, 4},
    {"MI", FORM_NUMBER, PART_MINUTE, 2},
    {"SSSSS", FORM_SECOND_OF_DAY, PART_SECOND, 5},
    {"SSSS", FORM_SECOND_OF_DAY, PART_SECOND, 5},
    {"SS", FORM_NUMBER, PART_SECOND, 2},
    {"MS", FORM_FRACTION, PART_SECOND, 3},
    {"US", FORM_FRACTION, PART_SECOND, 6},
    {"FF1", FORM_FRACTION, PART_SECOND, 1},
    {"FF2", FORM_FRACTION, PART_SECOND, 2},
    {"FF3", FORM_FRACTION, PART_SECOND, 3},
    {"FF4", FORM_FRACTION, PART_SECOND, 4},
    {"FF5", FORM_FRACTION, PART_SECOND, 5},
    {"FF6", FORM_FRACTION, PART_SECOND, 6},
};

static bool starts_as(const char *text, const char *word, LetterCase letters) {
    for (size_t i = 0; word[i]; i++) {
        bool is_lower = letters == LETTERS_LOWER || (letters == LETTERS_CAPITALISED && i > 0);
        if (text[i] != (is_lower ? ascii_lower(word[i]) : word[i]))
            return false;
    }
    return true;
}

/* Tries each case up to `last`. */
static bool take_word(Template *template, const char *word, LetterCase last, LetterCase *letters) {
    for (int tried = LETTERS_UPPER; tried <= (int)last; tried++)
        if (starts_as(template->next, word, (LetterCase)tried)) {
            template->next += strlen(word);
            *letters = (LetterCase)tried;
            return true;
        }
    return false;
}

static bool take_pattern(Template *template, Pattern *pattern) {
    LetterCase letters;
    bool is_unpadded = take_word(template, "FM", LETTERS_LOWER, &letters);
    for (size_t i = 0; i < COUNT_OF(PATTERNS); i++) {
        PatternForm form = PATTERNS[i].form;
        if (!take_word(template, PATTERNS[i].name,
                       form == FORM_NAME ? LETTERS_CAPITALISED : LETTERS_LOWER, &letters))
            continue;
        *pattern = (Pattern){PATTERNS[i].name,   form,
                             PATTERNS[i].part,   PATTERNS[i].width,
                             .letters = letters, .is_unpadded = is_unpadded};
        pattern->is_ordinal = form != FORM_NAME && form != FORM_ROMAN && form != FORM_MERIDIEM &&
                              take_word(template, "TH", LETTERS_LOWER, &pattern->ordinal_letters);
        return true;
    }
    return false;
}

TemplateStep template_next(Template *template, Pattern *pattern, Error *error) {
    for (; *template->next == '"'; template->next++)
        template->is_in_quotes = !template->is_in_quotes;
    const char *start = template->next;
    if (!*start)
        return TEMPLATE_END;
    if (template->is_in_quotes || !ascii_is_letter(*start)) {
        template->next += *start == '\\' && (template->is_in_quotes ? start[1] : start[1] == '"');
        *pattern = (Pattern){.literal = *template->next++, .is_quoted = template->is_in_quotes};
        return TEMPLATE_PATTERN;
    }
    if (take_pattern(template, pattern))
        return TEMPLATE_PATTERN;
    (void)FAIL_STATE(error, "22007",
                     "the format has no pattern such as YYYY, MM or DD at '%.20s'; put other "
                     "letters in double quotes",
                     start);
    return TEMPLATE_FAULT;
}

int template_places(const char *text) {
    Template template = {text, false};
    Pattern pattern;
    Error unused;
    int places = 0;
    while (template_next(&template, &pattern, &unused) == TEMPLATE_PATTERN)
        if (pattern.form == FORM_FRACTION && pattern.width > places)
            places = pattern.width;
    return places;
}
