/* A sort key is a byte for the sign and, unless the number is zero, the biased exponent of 0.DIGITS
 * and then those digits, two to a byte, without the zeros at their end. In a negative key these
 * bytes are inverted and followed by KEY_END, so that -1.2 sorts after -1.23. */
#include "src/core/value/sort_key.h"

enum { KEY_NEGATIVE = 1, KEY_ZERO, KEY_POSITIVE, KEY_END = 0xFF };
enum { EXPONENT_BIAS = 128 };

size_t sort_key_write(const Decimal *number, uint8_t key[SORT_KEY_SIZE]) {
    int significant = decimal_significant_digits(number);
    if (significant == 0) {
        key[0] = KEY_ZERO;
        return 1;
    }
    Decimal units = *number;
    units.scale = 0;
    units.negative = false;
    char digits[DECIMAL_TEXT_SIZE];
    int exponent = (int)decimal_text(&units, digits) - number->scale;
    digits[significant] = '0';

    int flip = number->negative ? 0xFF : 0;
    size_t size = 0;
    key[size++] = number->negative ? KEY_NEGATIVE : KEY_POSITIVE;
    key[size++] = (uint8_t)((exponent + EXPONENT_BIAS) ^ flip);
    for (int i = 0; i < significant; i += 2)
        key[size++] = (uint8_t)((1 + (digits[i] - '0') * 10 + (digits[i + 1] - '0')) ^ flip);
    if (number->negative)
        key[size++] = KEY_END;
    return size;
}

bool sort_key_read(const uint8_t *key, size_t size, Decimal *number) {
    *number = (Decimal){0};
    if (size < 3 || size > SORT_KEY_SIZE)
        return size == 1 && key[0] == KEY_ZERO;
    bool negative = key[0] == KEY_NEGATIVE;
    if (negative ? key[--size] != KEY_END : key[0] != KEY_POSITIVE)
        return false;

    int flip = negative ? 0xFF : 0;
    int scale = EXPONENT_BIAS - (key[1] ^ flip);
    for (size_t i = 2; i < size; i++) {
        uint32_t pair = (uint32_t)(key[i] ^ flip) - 1;
        bool padded = i == size - 1 && pair % 10 == 0;
        if (pair > 99 || !decimal_append(number, padded ? 10 : 100, padded ? pair / 10 : pair))
            return false;
        scale += padded ? 1 : 2;
    }
    for (; scale < 0; scale++)
        if (!decimal_append(number, 10, 0))
            return false;
    number->scale = (uint8_t)scale;
    decimal_set_negative(number, negative);
    return scale <= DECIMAL_DIGITS;
}
