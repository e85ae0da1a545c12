#include "xfd/syntax/picture.h"

#include <string.h>

#include "src/base/ascii.h"
#include "src/field/decimal.h"
#include "src/table/limits.h"

typedef struct {
    size_t letters, nines, nines_after_point, leading_ps, trailing_ps;
    bool has_sign, has_point;
} Tally;

/* Reads a symbol and its count, as in `9(5)`. */
static bool read_symbol(const char **at, char *symbol, size_t *count, Error *error) {
    *symbol = ascii_upper(*(*at)++);
    *count = 1;
    if (**at != '(')
        return true;
    const char *closing = strchr(*at, ')');
    int64_t number;
    if (!closing || !parse_integer(*at + 1, (size_t)(closing - *at) - 1, &number) || number < 1 ||
        number > MAX_RECORD_SIZE)
        return FAIL(error, STATUS_BAD_LAYOUT, "expected a count from 1 to %d in brackets after %c",
                    MAX_RECORD_SIZE, *symbol);
    *count = (size_t)number;
    *at = closing + 1;
    return true;
}

static bool tally_symbol(Tally *tally, char symbol, size_t count, bool is_first, Error *error) {
    if (symbol == 'X' || symbol == 'A') {
        tally->letters += count;
    } else if (symbol == '9' && !tally->trailing_ps) {
        tally->nines += count;
        tally->nines_after_point += tally->has_point ? count : 0;
    } else if (symbol == 'P' && !(tally->nines && (tally->leading_ps || tally->has_point))) {
        *(tally->nines ? &tally->trailing_ps : &tally->leading_ps) += count;
    } else if (symbol == 'S' && is_first && count == 1) {
        tally->has_sign = true;
    } else if (symbol == 'V' && !tally->has_point && count == 1) {
        tally->has_point = true;
    } else {
        return FAIL(error, STATUS_BAD_LAYOUT, "'%c' cannot stand there; use X, A, 9, S, V and P",
                    symbol);
    }
    return tally->letters + tally->nines <= MAX_RECORD_SIZE ||
           FAIL(error, STATUS_BAD_LAYOUT, "it is longer than %d bytes", MAX_RECORD_SIZE);
}

static bool conclude(const Tally *tally, Picture *picture, Error *error) {
    size_t ps = tally->leading_ps + tally->trailing_ps;
    *picture = (Picture){.kind = PICTURE_TEXT, .size = tally->letters + tally->nines};
    if (tally->letters)
        return !(tally->has_sign || tally->has_point || ps) ||
               FAIL(error, STATUS_BAD_LAYOUT, "S, V and P belong in numbers, not beside X or A");
    if (tally->nines == 0 || tally->nines + ps > MAX_FIELD_DIGITS)
        return FAIL(error, STATUS_BAD_LAYOUT, "a number has 1 to %d digits", MAX_FIELD_DIGITS);
    picture->kind = PICTURE_NUMBER;
    picture->digits = (int)tally->nines;
    picture->is_signed = tally->has_sign;
    picture->scale = tally->leading_ps ? (int)(tally->leading_ps + tally->nines)
                                       : (int)tally->nines_after_point - (int)tally->trailing_ps;
    return true;
}

bool picture_parse(const char *text, Picture *picture, Error *error) {
    Tally tally = {0};
    bool done = true;
    for (const char *at = text; done && *at;) {
        bool is_first = at == text;
        char symbol;
        size_t count;
        done = read_symbol(&at, &symbol, &count, error) &&
               tally_symbol(&tally, symbol, count, is_first, error);
    }
    return (done && conclude(&tally, picture, error)) || FAIL_AT(error, "bad picture %.80s", text);
}
