/* IBM's DATE FORMAT fields that hold no whole date: an integer, with its year expanded. */
#include "src/core/base/ascii.h"
#include "src/core/field/draft.h"
#include "src/core/field/word.h"

/* An alphanumeric field is read as the unsigned number that it spells. */
static void read_digits(const Field *field, const uint8_t *bytes, Value *value) {
    size_t at = 0;
    while (at + 1 < field->size && bytes[at] == field->code_page->space)
        at++;
    int64_t number = 0;
    for (; at < field->size; at++) {
        int character = (uint8_t)field->code_page->ascii[bytes[at]];
        if (!ascii_is_digit(character)) {
            number_reject(field, bytes, REASON_BAD_DIGIT, value);
            return;
        }
        number = 10 * number + (character - '0');
    }
    *value = (Value){.kind = VALUE_SCALED, .scaled = {number, 0}};
}

static void expand(const YearExpander *expander, Value *value) {
    const char *reason = REASON_TOO_WIDE;
    bool is_listed = value->kind == VALUE_SCALED && expander->no_dates &&
                     no_dates_have_integer(expander->no_dates, value->scaled.units);
    if (!is_listed && (value->kind == VALUE_WIDE ||
                       !year_expand(expander, value->scaled.units, &value->scaled.units, &reason)))
        value_set_invalid(value, reason);
    else if (is_listed || value->scaled.units == 0) /* there is no year 0000 */
        value->kind = VALUE_NULL;
}

void read_year_field(const Field *field, const uint8_t *bytes, char *scratch, Value *value) {
    if (field->storage == STORAGE_TEXT)
        read_digits(field, bytes, value);
    else
        field->read_stored(field, bytes, scratch, value);
    if (value->kind == VALUE_SCALED || value->kind == VALUE_WIDE)
        expand(field->year, value);
    else if (value->kind != VALUE_NULL && value->kind != VALUE_INVALID)
        value_set_invalid(value, REASON_BAD_DIGIT);
    /* As in any date, spaces and HIGH-VALUES that are no valid value mean that there is none. */
    if (value->kind == VALUE_INVALID && (field_is_blank(field, bytes, field->size) ||
                                         is_filled_with(bytes, field->size, HIGH_VALUE)))
        value->kind = VALUE_NULL;
}

static bool put_number(const Field *field, int64_t number, Draft draft, Error *error) {
    Value value = scaled_value(number, 0);
    if (field->storage != STORAGE_TEXT)
        return write_stored(field, &value, draft, error);
    for (size_t i = field->size; i-- > 0; number /= 10)
        draft.bytes[i] = (uint8_t)(field->code_page->zero + number % 10);
    return true;
}

bool write_year_field(const Field *field, const Value *value, Draft draft, Error *error) {
    Numeral numeral = numeral_of(value);
    int digits = 4 + field->year->pattern.xs;
    if (numeral.negative || numeral.exponent < 0 || numeral_length(&numeral) > digits)
        return refuse_value(value, error, "is not a whole number of up to %d digits", digits);
    int64_t expanded = 0;
    while (digits-- > 0)
        expanded = 10 * expanded + numeral_digit(&numeral, digits);
    return put_number(field, year_contract(field->year, expanded), draft, error);
}

bool write_no_year(const Field *field, Draft draft) {
    const YearExpander *year = field->year;
    int64_t stored = year_contract(year, 0);
    Error unused;
    if (year->no_dates)
        no_dates_first_integer(year->no_dates, &stored);
    return (year->no_dates || field->storage != STORAGE_TEXT) && stored >= 0 &&
           put_number(field, stored, draft, &unused) &&
           encoder_read(draft.encoder, field, draft.bytes).kind == VALUE_NULL;
}
