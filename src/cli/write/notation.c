#include "src/cli/write/notation.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/utf8.h"
#include "src/core/value/value_text.h"

enum { LONGEST_SPELLING = 127, SHOWN = 60 };

/* A short text with its unusual spaces, minus signs and currency signs made ASCII. */
typedef struct {
    char text[LONGEST_SPELLING + 1];
} Plain;

static char plain_character(uint32_t code) {
    static const struct {
        uint32_t code;
        char plain;
    } LIKENESSES[] = {{0xA0, ' '}, {0x2009, ' '}, {0x202F, ' '}, {0x2212, '-'}, {0x2019, '\''},
                      {0xA3, '$'}, {0xA5, '$'},   {0x20AC, '$'}, {'\t', ' '}};
    for (size_t i = 0; i < COUNT_OF(LIKENESSES); i++)
        if (LIKENESSES[i].code == code)
            return LIKENESSES[i].plain;
    return (char)(code >= ' ' && code <= '~' ? code : '?');
}

static Plain plain_of(const Value *value) {
    Plain plain = {""};
    const char *text = value->text.bytes;
    size_t length = value->text.length;
    size_t used = 0;
    trim_span(&text, &length);
    for (size_t at = 0; at < length;) {
        uint32_t code = (uint8_t)text[at];
        at += code < 0x80 ? 1 : max_size(utf8_decode(text + at, length - at, &code), 1);
        if (used == LONGEST_SPELLING)
            return (Plain){"?"};
        plain.text[used] = plain_character(code);
        used += used > 0 || plain.text[0] != ' ';
    }
    while (used > 0 && plain.text[used - 1] == ' ')
        used--;
    plain.text[used] = '\0';
    return plain;
}

static bool refuse(const Value *value, const char *fault, Error *error) {
    return FAIL(error, STATUS_REFUSED, "'%.*s%s' %s", (int)min_size(value->text.length, SHOWN),
                value->text.bytes, value->text.length > SHOWN ? "..." : "", fault);
}

/* A value that belies the notation would have its neighbours misread, which can be read both ways.
 */
static bool belies(unsigned readings, unsigned known, unsigned bits) {
    return (known & bits) && !(known & readings);
}

/* ---- Numbers ---- */

static const char DIGITS[] = "0123456789";

/* Leaves the digits and what lies between them. The sign may be -1, 1- or (1). */
static char *strip_sign(char *text, bool *is_negative) {
    size_t lead = strspn(text, "$ (+-");
    size_t end = strlen(text);
    while (end > lead && strchr("$ )+-", text[end - 1]))
        end--;
    size_t signs = 0;
    int brackets = 0;
    *is_negative = false;
    for (size_t i = 0; text[i]; i++) {
        if (i >= lead && i < end)
            continue;
        *is_negative |= text[i] == '-' || text[i] == '(';
        signs += text[i] == '-' || text[i] == '(' || text[i] == '+';
        brackets += (text[i] == '(') - (text[i] == ')');
    }
    text[end] = '\0';
    return signs > 1 || brackets ? text + end : text + lead;
}

/* Whether it is a number with that decimal point, and if so its plain numeral. Groups have three
 * digits, or two before the last, as in India. */
static bool read_with_point(const char *text, char point, Plain *numeral) {
    char *out = numeral->text;
    size_t run = strspn(text, DIGITS);
    char separator = text[run];
    bool has_groups = run >= 1 && run <= 3 && text[0] != '0' && separator && separator != point &&
                      strchr(".,' ", separator);
    for (bool is_first = true;; is_first = false) {
        out = (char *)memcpy(out, text, run) + run;
        text += run;
        bool is_last = !has_groups || *text != separator;
        if (!is_first && run != 3 && (is_last || run != 2))
            return false;
        if (is_last)
            break;
        run = strspn(++text, DIGITS);
    }
    memcpy(out, text, strlen(text) + 1);
    if (*out == point)
        *out++ = '.';
    return !strpbrk(out, "., ");
}

/* Gives the POINT_IS_ bits under which it is a number, and that number for each. */
static unsigned read_number(const Value *value, Value numbers[2]) {
    Plain plain = plain_of(value);
    bool is_negative;
    const char *digits = strip_sign(plain.text, &is_negative);
    unsigned readings = 0;
    for (unsigned i = 0; i < 2; i++) {
        Plain numeral;
        if (!read_with_point(digits, ".,"[i], &numeral) ||
            !number_parse(numeral.text, strlen(numeral.text), &numbers[i]))
            continue;
        readings |= (unsigned)POINT_IS_PERIOD << i;
        if (numbers[i].kind == VALUE_DOUBLE)
            numbers[i].real *= is_negative ? -1 : 1;
        else
            decimal_set_negative(&numbers[i].wide, is_negative);
        if (!strpbrk(digits, ".,")) {
            numbers[1] = numbers[0];
            return POINT_BITS;
        }
    }
    return readings;
}

/* Whether an exponent stands for digits that are not there, as in 1.23E+15. */
static bool has_lost_digits(const Value *value) {
    if (!memchr(value->text.bytes, '+', value->text.length))
        return false;
    Plain plain = plain_of(value);
    const char *at = plain.text + (plain.text[0] == '-');
    if (strspn(at++, DIGITS) != 1)
        return false;
    size_t places = *at == '.' || *at == ',' ? strspn(++at, DIGITS) : 0;
    int64_t exponent;
    at += places;
    return ascii_upper(*at) == 'E' && at[1] == '+' &&
           parse_integer(at + 2, strlen(at + 2), &exponent) && exponent >= 6 &&
           (uint64_t)exponent > places;
}

bool notation_check_digits(const Value *value, Error *error) {
    return value->kind != VALUE_TEXT || !has_lost_digits(value) ||
           refuse(value,
                  "has been shortened by a spreadsheet, and its last digits are lost; make the "
                  "column's format Text, enter the values again, and save",
                  error);
}

static bool convert_number(Value *value, SqlType type, Notation *notation, Error *error) {
    Value numbers[2];
    unsigned readings = read_number(value, numbers);
    if (!readings)
        return refuse(value, "is not a number; for no value, leave it empty", error);
    if (belies(readings, notation->known, POINT_BITS))
        return refuse(value,
                      readings == POINT_IS_COMMA
                          ? "has a decimal comma, but the decimal point is to be a period; correct "
                            "it, or for CSV set --csv-decimal comma"
                          : "has a period for its decimal point, but that is to be a comma; "
                            "correct it, or set --csv-decimal period",
                      error);
    if (readings == POINT_BITS && value_compare(&numbers[0], &numbers[1]) != 0) {
        readings = notation->known & POINT_BITS;
        if (!readings && notation->expects_period && !notation->may_learn &&
            memchr(value->text.bytes, '.', value->text.length))
            readings = POINT_IS_PERIOD;
        notation->is_in_doubt = readings == 0 || readings == POINT_BITS;
        if (notation->is_in_doubt)
            return refuse(value,
                          "is ambiguous, since its mark may be a decimal comma or point, or may "
                          "part thousands; set --csv-decimal period or --csv-decimal comma",
                          error);
    }
    *value = numbers[readings == POINT_IS_COMMA];
    if (type.kind == TYPE_DOUBLE && value->kind == VALUE_WIDE)
        *value = (Value){VALUE_DOUBLE, .real = decimal_to_double(&value->wide)};
    else if (value->kind == VALUE_WIDE)
        *value = value_of_decimal(&value->wide);
    return true;
}

/* ---- Dates and times ---- */

/* One of the three parts of a date. */
typedef struct {
    int64_t number;
    size_t digits; /* 0 for the name of a month */
} Part;

static bool take_part(const char **at, Part *part) {
    static const char *const MONTHS[] = {"january",   "february", "march",    "april",
                                         "may",       "june",     "july",     "august",
                                         "september", "october",  "november", "december"};
    *part = (Part){.digits = strspn(*at, DIGITS)};
    if (part->digits)
        return parse_integer((*at += part->digits) - part->digits, part->digits, &part->number);
    size_t letters = 0;
    while (ascii_is_letter((*at)[letters]))
        letters++;
    for (size_t month = 0; letters >= 3 && month < COUNT_OF(MONTHS); month++) {
        size_t same = 0;
        while (same < letters && ascii_lower((*at)[same]) == MONTHS[month][same])
            same++;
        part->number = same == letters ? (int64_t)month + 1 : part->number;
    }
    *at += letters;
    return part->number > 0;
}

/* H:MM, with any seconds, fraction and AM or PM. */
static bool read_time(const char *text, Moment *moment) {
    char iso[LONGEST_SPELLING + 2] = "0";
    size_t length = strspn(text, "0123456789:.,");
    bool is_short = strspn(text, DIGITS) == 1;
    memcpy(iso + is_short, text, length);
    char *comma = strchr(iso, ',');
    if (comma)
        *comma = '.';
    const char *half = skip_spaces(text + length);
    bool is_late = same_word(half, "PM");
    if (!moment_parse(iso, length + is_short, moment) || moment->kind != MOMENT_TIME)
        return false;
    if (!*half)
        return true;
    bool is_clock_hour = moment->hour >= 1 && moment->hour <= 12;
    moment->hour = (uint8_t)(moment->hour % 12 + (is_late ? 12 : 0));
    return is_clock_hour && (is_late || same_word(half, "AM"));
}

static bool take_parts(const char **at, Part parts[3]) {
    if (strspn(*at, DIGITS) == 8 && take_part(at, &parts[0])) {
        int64_t digits = parts[0].number;
        memcpy(parts, (Part[]){{digits / 10000, 4}, {digits / 100 % 100, 2}, {digits % 100, 2}},
               3 * sizeof *parts);
        return parts[0].number > 1600; /* or else it may be DDMMYYYY */
    }
    for (size_t i = 0; i < 3; i++) {
        *at += i ? strspn(*at, "-/., ") : 0;
        if (!take_part(at, &parts[i]))
            return false;
    }
    return true;
}

/* Gives the bits of order under which it is a moment, and that moment for each. */
static unsigned read_moment(const Value *value, Moment moments[2], bool *has_short_year) {
    Plain plain = plain_of(value);
    const char *at = plain.text;
    Part parts[3];
    moments[0] = (Moment){.kind = MOMENT_DATE};
    bool is_time = read_time(at, &moments[0]);
    if (!is_time && !take_parts(&at, parts))
        return 0;
    if (!is_time && *at) {
        if (!strchr("T ,", *at) || !read_time(skip_spaces(at + 1), &moments[0]))
            return 0;
        moments[0].kind = MOMENT_TIMESTAMP;
    }
    moments[1] = moments[0];
    if (is_time)
        return ORDER_BITS;
    bool year_is_first = parts[0].digits == 4;
    *has_short_year = !year_is_first && parts[2].digits == 2;
    unsigned readings = 0;
    for (unsigned i = 0; i < 2; i++) {
        bool month_is_first = !parts[0].digits || (i == 1 && parts[1].digits);
        Part year = parts[year_is_first ? 0 : 2];
        Part month = parts[year_is_first || !month_is_first];
        Part day = parts[year_is_first ? 2 : month_is_first];
        if (year.digits == 4 && day.digits &&
            date_from_parts(year.number, month.number, day.number, &moments[i].date))
            readings |= (unsigned)DAY_IS_FIRST << i;
    }
    return readings;
}

static bool convert_moment(Value *value, SqlType type, Notation *notation, Error *error) {
    Moment moments[2];
    if (moment_parse(value->text.bytes, value->text.length, &moments[0])) {
        *value = (Value){VALUE_MOMENT, .moment = moments[0]};
        return true;
    }
    bool has_short_year = false;
    unsigned readings = read_moment(value, moments, &has_short_year);
    if (has_short_year)
        return refuse(value,
                      "has a year of two digits, so its century is ambiguous; write it with four, "
                      "as in 2024-02-29",
                      error);
    if (!readings) {
        MomentKind kind = type.kind == TYPE_TIME ? MOMENT_TIME : MOMENT_TIMESTAMP;
        (void)refuse(value, type.kind == TYPE_TIME ? "is not a time" : "is not a date", error);
        error_append(error, "; write it as in %s",
                     moment_example(type.kind == TYPE_DATE ? MOMENT_DATE : kind));
        return false;
    }
    if (belies(readings, notation->known, ORDER_BITS))
        return refuse(value,
                      "does not have its day and month in the order that date_order gives; correct "
                      "one or the other, or write it as in 2024-02-29",
                      error);
    if (readings == ORDER_BITS && moment_compare(&moments[0], &moments[1]) != 0) {
        readings = notation->known & ORDER_BITS;
        notation->is_in_doubt = readings == 0 || readings == ORDER_BITS;
        if (notation->is_in_doubt)
            return refuse(value,
                          "is an ambiguous date, since the day or the month may be first; set "
                          "--date-order dmy or --date-order mdy",
                          error);
    }
    *value = (Value){VALUE_MOMENT, .moment = moments[readings == MONTH_IS_FIRST]};
    return true;
}

/* ---- Any value ---- */

unsigned notation_evidence(const Value *value, SqlType type) {
    if (value->kind != VALUE_TEXT || type.kind == TYPE_TEXT || type.kind == TYPE_BLOB)
        return 0;
    Value numbers[2];
    Moment moments[2];
    bool has_short_year;
    unsigned readings = type_is_moment(type) ? read_moment(value, moments, &has_short_year)
                                             : read_number(value, numbers);
    return readings == ORDER_BITS || readings == POINT_BITS ? 0 : readings;
}

static int hex_digit(char c) {
    if (ascii_is_digit(c))
        return c - '0';
    return ascii_upper(c) >= 'A' && ascii_upper(c) <= 'F' ? ascii_upper(c) - 'A' + 10 : -1;
}

static bool convert_hex(Value *value, Arena *arena, Error *error) {
    const char *text = value->text.bytes;
    size_t length = value->text.length;
    trim_span(&text, &length);
    size_t start = length >= 2 && (text[0] == '\\' || text[0] == '0') && text[1] == 'x' ? 2 : 0;
    char *bytes = arena_alloc(arena, length / 2 + 1, error);
    for (size_t at = start; bytes && at < length; at += 2) {
        if (at + 1 == length || hex_digit(text[at]) < 0 || hex_digit(text[at + 1]) < 0)
            return refuse(value,
                          "is not pairs of hexadecimal digits; a spreadsheet spoils them unless "
                          "the column's format is Text",
                          error);
        bytes[(at - start) / 2] = (char)(hex_digit(text[at]) * 16 + hex_digit(text[at + 1]));
    }
    *value = (Value){VALUE_BYTES, .text = {bytes, (length - start) / 2}};
    return bytes != NULL;
}

static bool is_suitable(const Value *value, SqlType type) {
    if (type_is_moment(type))
        return value->kind == VALUE_MOMENT;
    if (type.kind == TYPE_TEXT || type.kind == TYPE_BLOB)
        return value->kind == VALUE_BYTES && type.kind == TYPE_BLOB;
    return value_is_exact(value) || (value->kind == VALUE_DOUBLE && type.kind == TYPE_DOUBLE);
}

/* All else goes by way of its text, in which a double is its shortest decimal. */
bool notation_convert(Value *value, SqlType type, Notation *notation, Arena *arena, Error *error) {
    if (value->kind == VALUE_NULL || is_suitable(value, type))
        return true;
    if (value->kind == VALUE_BYTES)
        return FAIL(error, STATUS_REFUSED,
                    "the value is bytes, which only a column under the directive BINARY takes");
    Notation our_own = {.known = POINT_IS_PERIOD};
    if (value->kind != VALUE_TEXT) {
        char *text = arena_alloc(arena, VALUE_TEXT_SIZE, error);
        if (!text)
            return false;
        *value = text_value(text, value_text(value, text));
        notation = &our_own;
    }
    if (type.kind == TYPE_TEXT)
        return utf8_is_valid(value->text.bytes, value->text.length) ||
               refuse(value, "is not valid UTF-8", error);
    const char *text = value->text.bytes;
    size_t length = value->text.length;
    trim_span(&text, &length);
    if (length == 0) {
        value->kind = VALUE_NULL;
        return true;
    }
    if (type.kind == TYPE_BLOB)
        return convert_hex(value, arena, error);
    return (type_is_moment(type) ? convert_moment : convert_number)(value, type, notation, error);
}
