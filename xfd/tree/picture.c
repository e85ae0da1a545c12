#include "xfd/tree/picture.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "src/core/base/utf8.h"

enum { ASCII_LIMIT = 0x80, THOUSANDS_DIGITS = 3, EXPONENT_DIGITS = 4 };

static const char LETTERS[] = "XANGU1";
static const char INSERTIONS[] = "B0/,.:";
static const char NUMERIC_EDITING[] = "Z*+-$CR";

typedef struct {
    size_t counts[ASCII_LIMIT]; /* of each symbol */
    size_t length;              /* all of them together */
    size_t nines_after_point, leading_ps, trailing_ps;
} Tally;

static size_t count_of(const Tally *tally, const char *symbols) {
    size_t count = 0;
    for (; *symbols; symbols++)
        count += tally->counts[(int)*symbols];
    return count;
}

/* Reads one symbol. Any character outside ASCII can only be a currency sign, such as £.
 * So is a backslash, whose byte is the yen in Japan and the won in Korea. */
static char read_symbol(const char **at, char previous, char currency) {
    uint32_t code;
    char symbol = ascii_upper(**at);
    char next = ascii_upper((*at)[1]);
    *at += max_size(1, utf8_decode(*at, UTF8_MAX, &code)); /* which stops at a NUL */
    if ((uint8_t)symbol >= ASCII_LIMIT || symbol == '\\' || symbol == ascii_upper(currency))
        return '$';
    if (previous == 'C')
        return 'R';
    if ((symbol == 'C' && next == 'R') || (symbol == 'D' && next == 'B'))
        return 'C';
    return (char)(symbol == 'C' || symbol == 'R' ? ascii_lower(symbol) : symbol);
}

/* Reads any count, as in `9(5)`. */
static bool read_count(const char **at, char symbol, size_t *count, Error *error) {
    *count = 1;
    if (**at != '(')
        return true;
    const char *closing = strchr(*at, ')');
    int64_t number;
    if (!closing || !parse_integer(*at + 1, (size_t)(closing - *at) - 1, &number) || number < 1 ||
        number > MAX_RECORD_SIZE)
        return FAIL(error, STATUS_BAD_LAYOUT, "expected a count from 1 to %d in brackets after %c",
                    MAX_RECORD_SIZE, symbol);
    *count = (size_t)number;
    *at = closing + 1;
    return true;
}

static bool may_follow(const Tally *tally, char symbol, size_t count) {
    switch (symbol) {
    case '9':
    case 'Z':
    case '*':
        return !tally->trailing_ps;
    case 'P':
        return !count_of(tally, "9Z*") || !(tally->leading_ps || tally->counts['V']);
    case 'S':
        return tally->length == 0 && count == 1;
    case 'V':
    case 'E':
    case 'R':
        return !tally->counts[(int)symbol] && count == 1;
    default:
        return strchr(LETTERS, symbol) || strchr(INSERTIONS, symbol) ||
               strchr(NUMERIC_EDITING, symbol);
    }
}

static bool add_symbol(Tally *tally, Picture *picture, char symbol, size_t count, Error *error) {
    if (!may_follow(tally, symbol, count))
        return FAIL(error, STATUS_BAD_LAYOUT,
                    "'%c' cannot stand there; use X, A, N, G, U, 9, S, V, P and editing symbols",
                    ascii_upper(symbol));
    if (symbol == '9' && tally->counts['V'])
        tally->nines_after_point += count;
    if (symbol == 'P')
        *(count_of(tally, "9Z*") ? &tally->trailing_ps : &tally->leading_ps) += count;
    if (tally->length + count < sizeof picture->symbols)
        memset(picture->symbols + tally->length, symbol, count);
    tally->counts[(int)symbol] += count;
    tally->length += count;
    return tally->length <= MAX_RECORD_SIZE ||
           FAIL(error, STATUS_BAD_LAYOUT, "it is longer than %d bytes", MAX_RECORD_SIZE);
}

/* The digit positions of `symbols` from `from` on. */
static int digits_from(const char *symbols, const char *from) {
    int digits = 0;
    for (const char *at = from; *at; at++)
        digits += mask_holds_digit(symbols, at);
    return digits;
}

static bool check_digits(size_t digits, const Tally *tally, Error *error) {
    return (digits > 0 && digits + tally->counts['P'] <= MAX_FIELD_DIGITS) ||
           FAIL(error, STATUS_BAD_LAYOUT, "a number has 1 to %d digits", MAX_FIELD_DIGITS);
}

static bool conclude_text(const Tally *tally, Picture *picture, Error *error) {
    picture->is_national = tally->counts['N'] > 0;
    picture->is_double_byte = tally->counts['G'] > 0;
    picture->is_utf8 = tally->counts['U'] > 0;
    if (count_of(tally, "U1") && tally->counts['U'] != tally->length &&
        tally->counts['1'] != tally->length)
        return FAIL(error, STATUS_BAD_LAYOUT, "U and 1 cannot be mixed with other symbols");
    picture->size *= picture->is_utf8 ? UTF8_MAX : 1;
    if (count_of(tally, "SVP"))
        return FAIL(error, STATUS_BAD_LAYOUT, "S, V and P belong in numbers, not beside X or A");
    if (count_of(tally, "Z*+$CE"))
        return FAIL(error, STATUS_BAD_LAYOUT, "only B, 0 and / can edit text");
    return (count_of(tally, "XAU1") > 0) + picture->is_national + picture->is_double_byte == 1 ||
           FAIL(error, STATUS_BAD_LAYOUT, "N and G cannot be mixed with other letters");
}

/* A sign between digits, as in `999-9999`, is no sign. */
static bool has_inner_sign(const char *symbols) {
    const char *digit = strpbrk(symbols, "9Z*");
    const char *sign = digit ? strpbrk(digit, "+-C") : NULL;
    return sign && strpbrk(sign, "9Z*");
}

/* A sign, digits with a point or a V among them, E, a sign and digits: `+9.99E+99`. */
static bool is_floating_point(const char *symbols) {
    const char *at = symbols + (*symbols == '+' || *symbols == '-');
    size_t digits = strspn(at, "9");
    at += digits;
    if (*at && strchr(".,V", *at)) {
        digits += strspn(++at, "9");
        at += strspn(at, "9");
    }
    if (!digits || at[0] != 'E' || (at[1] != '+' && at[1] != '-'))
        return false;
    size_t exponent = strspn(at + 2, "9");
    return exponent > 0 && exponent <= EXPONENT_DIGITS && !at[2 + exponent];
}

static bool conclude_edited(const Tally *tally, Picture *picture, Error *error) {
    int digits = digits_from(picture->symbols, picture->symbols);
    if (tally->length < sizeof picture->symbols && is_floating_point(picture->symbols)) {
        picture->kind = PICTURE_FLOAT;
        return true;
    }
    /* What cannot be de-edited is still good text, such as a ruled line. */
    if (tally->length >= sizeof picture->symbols || tally->counts['E'] || digits == 0 ||
        digits > MAX_FIELD_DIGITS || has_inner_sign(picture->symbols))
        return true;
    picture->kind = PICTURE_EDITED;
    picture->digits = digits;
    picture->is_signed = count_of(tally, "S+-C") > 0;
    return check_digits((size_t)digits, tally, error);
}

static bool conclude(const Tally *tally, Picture *picture, Error *error) {
    size_t nines = tally->counts['9'];
    picture->size = tally->length - count_of(tally, "SVP");
    if (count_of(tally, LETTERS))
        return conclude_text(tally, picture, error);
    if (picture->size > nines)
        return conclude_edited(tally, picture, error);
    picture->kind = PICTURE_NUMBER;
    picture->digits = (int)nines;
    picture->is_signed = tally->counts['S'] > 0;
    picture->scale = tally->leading_ps ? (int)(tally->leading_ps + nines)
                                       : (int)tally->nines_after_point - (int)tally->trailing_ps;
    return check_digits(nines, tally, error);
}

bool picture_parse(const char *text, char currency, Picture *picture, Error *error) {
    *picture = (Picture){.kind = PICTURE_TEXT};
    Tally tally = {0};
    bool done = true;
    char symbol = '\0';
    for (const char *at = text; done && *at;) {
        size_t count;
        uint32_t written = 0;
        utf8_decode(at, UTF8_MAX, &written);
        symbol = read_symbol(&at, symbol, currency);
        if (symbol == '$')
            picture->currency = written;
        picture->is_debit |= symbol == 'C' && ascii_upper((char)written) == 'D';
        done = read_count(&at, symbol, &count, error) &&
               add_symbol(&tally, picture, symbol, count, error);
    }
    return (done && conclude(&tally, picture, error)) || FAIL_AT(error, "bad picture %.80s", text);
}

char picture_implied_point(const Picture *picture) {
    const char *symbols = picture->symbols;
    const char *period = strrchr(symbols, '.');
    const char *comma = strrchr(symbols, ',');
    if (picture->kind != PICTURE_EDITED || (!period && !comma))
        return '\0';
    const char *last = !comma || (period && period > comma) ? period : comma;
    if (strchr(symbols, *last) != last || strchr(symbols, 'V')) /* it parts the thousands */
        return *last == '.' ? ',' : '.';
    int places = digits_from(symbols, last);
    return (char)(places > 0 && ((period && comma) || places != THOUSANDS_DIGITS) ? *last : '\0');
}

bool picture_edited_scale(const Picture *picture, char point, int *scale) {
    const char *symbols = picture->symbols;
    const char *shown = strchr(symbols, point);
    const char *assumed = strchr(symbols, 'V');
    const char *p = strchr(symbols, 'P');
    if (p) {
        int ps = (int)strspn(p, "P");
        int places = digits_from(symbols, p);
        *scale = places > 0 ? places + ps : -ps;
    } else {
        *scale = shown || assumed ? digits_from(symbols, shown ? shown : assumed) : 0;
    }
    return !shown || (!p && !assumed && shown == strrchr(symbols, point));
}
