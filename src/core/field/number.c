/* From a stored whole number to a value of its column, whatever the storage. */
#include "src/core/field/draft.h"
#include "src/core/field/word.h"

Scaling number_scaling(const Field *field) {
    Scaling scaling = {.multiplier = 1, .safe_limit = INT64_MAX};
    if (field->date || field->as_text) /* these take the digits, wherever the point is */
        return scaling;
    scaling.places = field->scale > 0 ? field->scale : 0;
    scaling.zeros = field->scale < 0 ? -field->scale : 0;
    if (type_fits_double(field_type(field)))
        scaling.safe_limit = power_of_ten(DOUBLE_EXACT_DIGITS);
    if (scaling.zeros > INTEGER_DIGITS) {
        scaling.safe_limit = 0;
    } else {
        scaling.multiplier = power_of_ten(scaling.zeros);
        scaling.safe_limit /= scaling.multiplier;
    }
    return scaling;
}

/* Only a binary number, which may pass its picture, can fail this. */
static bool column_holds(SqlType type, const Decimal *number, bool fits_64_bits) {
    if (type_fits_double(type))
        return decimal_significant_digits(number) <= DOUBLE_EXACT_DIGITS;
    return fits_64_bits || type.kind != TYPE_INTEGER;
}

void number_set_wide(const Field *field, Decimal stored, bool negative, Value *value) {
    decimal_set_negative(&stored, negative);
    if (stored.negative && !field->is_signed) {
        value_set_invalid(value, "the sign is negative, but the picture has no S");
        return;
    }
    bool fits = decimal_rescale(&stored, field->scaling.zeros);
    stored.scale = 0;
    int64_t units = 0;
    bool fits_64_bits = decimal_to_integer(&stored, &units);
    if (!fits || !column_holds(field_type(field), &stored, fits_64_bits)) {
        value_set_invalid(value, REASON_TOO_WIDE);
    } else if (fits_64_bits) {
        *value = (Value){.kind = VALUE_SCALED, .scaled = {units, field->scaling.places}};
    } else {
        stored.scale = (uint8_t)field->scaling.places;
        *value = (Value){.kind = VALUE_WIDE, .wide = stored};
    }
}

/* Apart, so that a reader needs no frame for the Decimal. */
void number_set_unusual(const Field *field, uint64_t stored, bool negative, Value *value) {
    number_set_wide(field, decimal_from_unsigned(stored), negative, value);
}

void number_reject(const Field *field, const uint8_t *bytes, const char *reason, Value *value) {
    if (field->blank_when_zero && is_filled_with(bytes, field->size, field->code_page->space))
        number_set(field, 0, false, value);
    else if (field_is_blank(field, bytes, field->size))
        value->kind = VALUE_NULL;
    else
        value_set_invalid(value, reason);
}

bool number_unscale(const Field *field, const Value *value, Numeral *stored, Error *error) {
    int scale = field->scaling.places - field->scaling.zeros;
    *stored = numeral_of(value);
    if (stored->negative && !field->is_signed)
        return refuse_value(value, error, "is negative, and the field has no sign");
    if (stored->count == 0)
        return true;
    int places = -stored->exponent;
    stored->exponent += scale;
    if (stored->exponent >= 0)
        return true;
    if (scale < 0)
        return refuse_value(value, error, "does not end in the %d zero%s that the field's P adds",
                            -scale, scale == -1 ? "" : "s");
    return refuse_value(value, error, "has %d decimal place%s, and the field has %d", places,
                        places == 1 ? "" : "s", scale);
}

bool number_to_store(const Field *field, const Value *value, size_t room, Numeral *stored,
                     Error *error) {
    int most = field->digits > 0 && (size_t)field->digits < room ? field->digits : (int)room;
    int scale = field->scaling.places - field->scaling.zeros;
    if (!number_unscale(field, value, stored, error))
        return false;
    if (numeral_length(stored) <= most)
        return true;
    if (scale >= most)
        return refuse_value(value, error, "is too large for the field, which stays below %s%.*s1",
                            scale > most ? "0." : "", scale > most ? scale - most - 1 : 0,
                            "00000000000000000000000000000000000000");
    return refuse_value(value, error, "has %d digits%s, and the field has %d",
                        numeral_length(stored) - scale, scale > 0 ? " before the point" : "",
                        most - scale);
}
