/* Numeric-edited fields. The value is the digits alone, at the picture's scale; everything else is
 * only checked, since a character out of place means that the digits are out of place too. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/draft.h"

#define REASON_MISFIT "it does not match the edited picture"

typedef struct {
    const Field *field;
    Decimal stored;
    Sign sign; /* SIGN_INVALID until one is seen */
    bool has_digit, has_point, has_currency;
    bool has_starred_fraction; /* only zero is written so */
} Reading;

bool mask_holds_digit(const char *mask, const char *at) {
    /* The first of a floating string only makes room for the symbol. */
    if (*at == '+' || *at == '-' || *at == '$')
        return strchr(mask, *at) != at;
    return *at == '9' || *at == 'Z' || *at == '*';
}

static char point_of(const Field *field) {
    return field->decimal_comma ? ',' : '.';
}

static bool take_digit(Reading *reading, unsigned digit) {
    reading->has_digit = true;
    return !reading->has_starred_fraction && decimal_append(&reading->stored, 10, digit);
}

static bool take_sign(Reading *reading, Sign sign) {
    bool is_first = reading->sign == SIGN_INVALID;
    reading->sign = sign;
    return is_first && sign != SIGN_INVALID;
}

static Sign sign_of_character(int c) {
    if (c == '+')
        return SIGN_PLUS;
    return c == '-' ? SIGN_MINUS : SIGN_INVALID;
}

/* The sign varies with the program and the code page, so any one character will do that means
 * nothing else in a number. */
static bool take_currency(Reading *reading, int c) {
    bool is_first = !reading->has_currency;
    reading->has_currency = true;
    return is_first && c > ' ' && !ascii_is_digit(c) && !strchr("+-.,*/()", c);
}

/* What may stand in place of a leading zero. */
static bool take_filler(Reading *reading, int c) {
    const char *mask = reading->field->mask;
    if (reading->has_digit)
        return false;
    if (c == '*') {
        reading->has_starred_fraction = reading->has_point;
        return strchr(mask, '*') != NULL;
    }
    if (reading->has_point)
        return false;
    if (c == '+' || c == '-')
        return strpbrk(mask, "+-") && take_sign(reading, sign_of_character(c));
    return c == ' ' || (strchr(mask, '$') && take_currency(reading, c));
}

static bool is_credit(const uint8_t *ascii, const uint8_t *pair) {
    char first = ascii_upper((char)ascii[pair[0]]);
    char second = ascii_upper((char)ascii[pair[1]]);
    return (first == 'C' && second == 'R') || (first == 'D' && second == 'B');
}

static bool match_symbol(Reading *reading, const uint8_t *bytes, size_t index) {
    const Field *field = reading->field;
    const uint8_t *ascii = field->code_page->ascii;
    int c = ascii[bytes[index]];
    char symbol = field->mask[index];
    if (mask_holds_digit(field->mask, field->mask + index))
        return ascii_is_digit(c) ? take_digit(reading, (unsigned)(c - '0'))
                                 : take_filler(reading, c);
    if (symbol == point_of(field)) {
        reading->has_point = true;
        return c == symbol;
    }
    bool is_void = c == ' ' || (c == '*' && take_filler(reading, c));
    switch (symbol) {
    case 'S': {
        SignedDigit folded = zoned_signed_digit(field, bytes[index]);
        return take_sign(reading, folded.sign) && take_digit(reading, folded.digit);
    }
    case '+':
    case '-':
        /* Programs other than COBOL's fill a positive number with zeros right up to the front. */
        return is_void || (c == '0' && index == 0) || take_sign(reading, sign_of_character(c));
    case '$':
        return is_void || take_filler(reading, c) ||
               (reading->has_digit && take_currency(reading, c));
    case 'C':
        return is_credit(ascii, bytes + index) ? take_sign(reading, SIGN_MINUS)
                                               : is_void && bytes[index + 1] == bytes[index];
    case 'R': /* seen with its C */
    case '?':
        return true;
    default:
        return c == (symbol == 'B' ? ' ' : symbol) || take_filler(reading, c);
    }
}

static bool match_mask(Reading *reading, const uint8_t *bytes) {
    for (size_t i = 0; i < reading->field->size; i++)
        if (!match_symbol(reading, bytes, i))
            return false;
    return reading->has_digit || !strpbrk(reading->field->mask, "9S");
}

/* Takes the signs and fillers on one side of the digits, and gives where they end. */
static size_t take_margin(Reading *reading, const uint8_t *bytes, size_t at) {
    const Field *field = reading->field;
    const uint8_t *ascii = field->code_page->ascii;
    for (; at < field->size; at++) {
        int c = ascii[bytes[at]];
        bool is_pair = at + 1 < field->size && is_credit(ascii, bytes + at);
        bool is_taken = c == ' ' || c == '*';
        if (is_pair || c == '+' || c == '-')
            is_taken = take_sign(reading, c == '+' ? SIGN_PLUS : SIGN_MINUS);
        else if (!is_taken && !ascii_is_digit(c) && !ascii_is_letter(c) && !strchr(".,", c))
            is_taken = take_currency(reading, c);
        if (!is_taken)
            break;
        at += is_pair;
    }
    return at;
}

/* Without a picture: one run of digits and separators, whose point agrees with the scale. */
static bool match_freely(Reading *reading, const uint8_t *bytes) {
    const Field *field = reading->field;
    int places = 0; /* the digits since the last period or comma */
    size_t at = take_margin(reading, bytes, 0);
    for (; at < field->size; at++) {
        int c = field->code_page->ascii[bytes[at]];
        if (c == '.' || c == ',') {
            reading->has_point |= c == point_of(field);
            places = 0;
        } else if (ascii_is_digit(c) && take_digit(reading, (unsigned)(c - '0'))) {
            places++;
        } else if (c != '/') {
            break;
        }
    }
    if (take_margin(reading, bytes, at) < field->size)
        return false;
    if (!reading->has_digit)
        return memchr(bytes, code_page_byte(field->code_page, '*'), field->size) != NULL;
    return !reading->has_point || places == field->scale;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the type is FieldReader */
static void read_edited(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    (void)scratch;
    Reading reading = {.field = field};
    bool has_mask = field->mask[0] != '\0';
    bool matches;
    if (field_is_blank(field, bytes, field->size)) /* with no 9, spaces are how zero is written */
        matches = has_mask && bytes[0] != 0 && !strpbrk(field->mask, "9S*");
    else
        matches = has_mask ? match_mask(&reading, bytes) : match_freely(&reading, bytes);
    if (matches)
        number_set_wide(field, reading.stored, reading.sign == SIGN_MINUS, value);
    else
        number_reject(field, bytes, REASON_MISFIT, value);
}

FieldReader *edited_reader(const Field *field) {
    (void)field;
    return read_edited;
}

/* Writing */

/* The symbol that stands for leading zeros: Z, *, or one that floats. NUL if there is none. */
static char suppressor_of(const char *mask) {
    for (const char *at = mask; *at; at++)
        if (*at != '9' && mask_holds_digit(mask, at))
            return *at;
    return '\0';
}

/* Gives a symbol the character that it shows when nothing is suppressed. */
static char shown(const Field *field, char symbol, bool negative) {
    if (symbol == '+' || symbol == '-')
        return sign_character(symbol, negative);
    if (symbol == 'C' || symbol == 'R')
        return (char)(!negative ? ' ' : field->is_debit ? "DB"[symbol == 'R'] : symbol);
    return (char)(symbol == 'B' || symbol == '?' ? ' ' : symbol);
}

/* Blanks from the first suppressor up to the first digit that counts, or the point, and gives a
 * floating symbol the last of those places. */
static void suppress_zeros(const Field *field, int whole_digits, bool negative, char *text) {
    const char *mask = field->mask;
    char suppressor = suppressor_of(mask);
    if (!suppressor)
        return;
    size_t first = (size_t)(strchr(mask, suppressor) - mask);
    size_t at = 0;
    for (; mask[at] && mask[at] != point_of(field); at++) {
        bool is_digit = mask[at] == 'S' || mask_holds_digit(mask, mask + at);
        if (is_digit ? whole_digits-- <= 0 || text[at] != '0' || mask[at] != suppressor
                     : at > first && strchr("+-C$?", mask[at]))
            break;
        if (at >= first)
            text[at] = suppressor == '*' ? '*' : ' ';
    }
    if (strchr("+-$", suppressor) && at > first)
        text[at - 1] = shown(field, suppressor, negative);
}

/* The number in ASCII, with `$` for the currency sign and a plain digit for S. */
static void edit(const Field *field, const Numeral *stored, int digits, char *text) {
    const char *mask = field->mask;
    bool is_blanked = stored->count == 0 && (field->blank_when_zero || !strpbrk(mask, "9S"));
    bool has_stars = !field->blank_when_zero && strchr(mask, '*');
    int power = digits;
    for (size_t i = 0; mask[i]; i++) {
        if (is_blanked)
            text[i] = (char)(!has_stars ? ' ' : mask[i] == point_of(field) ? mask[i] : '*');
        else if (mask[i] == 'S' || mask_holds_digit(mask, mask + i))
            text[i] = (char)('0' + numeral_digit(stored, --power));
        else
            text[i] = shown(field, mask[i], stored->negative);
    }
    if (!is_blanked)
        suppress_zeros(field, digits - (field->scale > 0 ? field->scale : 0), stored->negative,
                       text);
}

/* The sign that the old value has, or else the picture's. */
static bool find_currency(const Field *field, Draft draft, uint8_t *byte, Error *error) {
    for (size_t i = 0; draft.old && i < field->size; i++) {
        Reading reading = {.field = field};
        *byte = draft.old[i];
        if (!strchr("CRS?:", field->mask[i]) && *byte != HIGH_VALUE &&
            take_currency(&reading, field->code_page->ascii[*byte]))
            return true;
    }
    char sign[UTF8_MAX];
    size_t size = utf8_encode(field->currency ? field->currency : '$', sign);
    const Buffer *text = &draft.encoder->text;
    if (!encode_in_page(field, sign, size, false, draft.encoder, error))
        return FAIL_AT(error, "the picture's currency sign");
    *byte = (uint8_t)text->bytes[0];
    return text->length == 1 ||
           FAIL(error, STATUS_REFUSED,
                "the picture's currency sign %.*s is not one byte in %s; set an encoding such as "
                "cp1252",
                (int)size, sign, field->code_page->name);
}

static bool write_by_mask(const Field *field, const Value *value, Draft draft, Error *error) {
    const char *mask = field->mask;
    char text[EDIT_MASK_SIZE] = "";
    Numeral stored;
    size_t digits = 0;
    for (const char *at = mask; *at; at++)
        digits += *at == 'S' || mask_holds_digit(mask, at);
    if (!number_to_store(field, value, digits, &stored, error))
        return false;
    edit(field, &stored, (int)digits, text);
    for (size_t i = 0; mask[i]; i++) {
        if (text[i] == '$' && !find_currency(field, draft, &draft.bytes[i], error))
            return false;
        if (mask[i] == 'S' && ascii_is_digit(text[i]))
            draft.bytes[i] = zoned_fold_sign(field, draft.encoder->habit, (unsigned)(text[i] - '0'),
                                             stored.negative);
        else if (text[i] != '$' && !(mask[i] == '?' && draft.old))
            draft.bytes[i] = page_byte(field->code_page, text[i]);
    }
    return true;
}

/* Without a picture, the places of the digits are known only if they and a point fill the field. */
bool write_edited(const Field *field, const Value *value, Draft draft, Error *error) {
    if (field->mask[0])
        return write_by_mask(field, value, draft, error);
    bool has_point = field->scale > 0 && field->scale <= field->digits;
    if (field->size != (size_t)field->digits + has_point || field->size >= EDIT_MASK_SIZE)
        return refuse_value(value, error,
                            "cannot be written, since the layout lacks this edited field's "
                            "picture; use the copybook as the layout");
    Field plain = *field;
    plain.is_signed = false;
    memset(plain.mask, '9', field->size);
    if (has_point)
        plain.mask[field->digits - field->scale] = point_of(field);
    return write_by_mask(&plain, value, draft, error);
}
