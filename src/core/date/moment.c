#include "src/core/date/moment.h"

#include <string.h>

#include "src/core/base/ascii.h"

/* Each writer gives the end of what it wrote. */
static char *write_pair(char *out, unsigned value) {
    static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    memcpy(out, PAIRS + (size_t)value * 2, 2);
    return out + 2;
}

static char *write_pair_after(char *out, char separator, unsigned value) {
    *out = separator;
    return write_pair(out + 1, value);
}

static char *write_date(char *out, Date date) {
    out = write_pair(out, (unsigned)date.year / 100);
    out = write_pair(out, (unsigned)date.year % 100);
    out = write_pair_after(out, '-', date.month);
    return write_pair_after(out, '-', date.day);
}

static char *write_time(char *out, const Moment *moment) {
    out = write_pair(out, moment->hour);
    out = write_pair_after(out, ':', moment->minute);
    out = write_pair_after(out, ':', moment->second);
    if (moment->fraction_digits == 0)
        return out;
    *out++ = '.';
    uint64_t fraction = moment->fraction;
    for (size_t i = moment->fraction_digits; i-- > 0; fraction /= 10)
        out[i] = (char)('0' + fraction % 10);
    return out + moment->fraction_digits;
}

size_t moment_text(const Moment *moment, char out[MOMENT_TEXT_SIZE]) {
    char *end = out;
    if (moment->kind != MOMENT_TIME)
        end = write_date(end, moment->date);
    if (moment->kind == MOMENT_TIMESTAMP)
        *end++ = ' ';
    if (moment->kind != MOMENT_DATE)
        end = write_time(end, moment);
    *end = '\0';
    return (size_t)(end - out);
}

/* The text that is still to be read. */
typedef struct {
    const char *next, *end;
} Input;

static bool take(Input *input, char c) {
    if (input->next == input->end || *input->next != c)
        return false;
    input->next++;
    return true;
}

static bool take_digits(Input *input, size_t count, int64_t *value) {
    for (*value = 0; count > 0; count--) {
        if (input->next == input->end || !ascii_is_digit(*input->next))
            return false;
        *value = 10 * *value + (*input->next++ - '0');
    }
    return true;
}

static bool take_pair_below(Input *input, int limit, uint8_t *pair) {
    int64_t value;
    if (!take_digits(input, 2, &value) || value >= limit)
        return false;
    *pair = (uint8_t)value;
    return true;
}

static bool take_date(Input *input, Date *date) {
    int64_t year;
    int64_t month;
    int64_t day;
    return take_digits(input, 4, &year) && take(input, '-') && take_digits(input, 2, &month) &&
           take(input, '-') && take_digits(input, 2, &day) &&
           date_from_parts(year, month, day, date);
}

/* The fraction is all that remains. */
static bool take_fraction(Input *input, Moment *moment) {
    size_t digits = (size_t)(input->end - input->next);
    int64_t fraction;
    if (digits == 0 || digits > MAX_FRACTION_DIGITS || !take_digits(input, digits, &fraction))
        return false;
    moment->fraction_digits = (uint8_t)digits;
    moment->fraction = (uint64_t)fraction;
    return true;
}

static bool take_time(Input *input, Moment *moment) {
    if (!take_pair_below(input, 24, &moment->hour) || !take(input, ':') ||
        !take_pair_below(input, 60, &moment->minute))
        return false;
    if (!take(input, ':'))
        return true;
    return take_pair_below(input, 60, &moment->second) &&
           (!take(input, '.') || take_fraction(input, moment));
}

bool moment_parse(const char *text, size_t length, Moment *moment) {
    Input input = {text, text + length};
    Moment parsed = {.kind = length > 2 && text[2] == ':' ? MOMENT_TIME : MOMENT_DATE};
    if (parsed.kind == MOMENT_DATE) {
        if (!take_date(&input, &parsed.date))
            return false;
        if (take(&input, ' ') || take(&input, 'T'))
            parsed.kind = MOMENT_TIMESTAMP;
    }
    if ((parsed.kind != MOMENT_DATE && !take_time(&input, &parsed)) || input.next != input.end)
        return false;
    *moment = parsed;
    return true;
}

/* Its parts down to the second, each in bits of its own, so that it sorts as they do. */
static uint64_t packed_parts(const Moment *moment) {
    return (uint64_t)(uint16_t)moment->date.year << 40 | (uint64_t)moment->date.month << 32 |
           (uint64_t)moment->date.day << 24 | (uint64_t)moment->hour << 16 |
           (uint64_t)moment->minute << 8 | moment->second;
}

static uint64_t finest_fraction(const Moment *moment) {
    return moment->fraction * power_of_ten(MAX_FRACTION_DIGITS - moment->fraction_digits);
}

int moment_compare(const Moment *a, const Moment *b) {
    uint64_t left = packed_parts(a);
    uint64_t right = packed_parts(b);
    if (left == right && (a->fraction || b->fraction)) {
        left = finest_fraction(a);
        right = finest_fraction(b);
    }
    return (left > right) - (left < right);
}

const char *moment_example(MomentKind kind) {
    static const char *const EXAMPLES[] = {[MOMENT_DATE] = "2024-02-29",
                                           [MOMENT_TIME] = "23:59:59",
                                           [MOMENT_TIMESTAMP] = "2024-02-29 23:59:59"};
    return EXAMPLES[kind];
}
