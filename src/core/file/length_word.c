#include "src/core/file/length_word.h"

#include <string.h>

#include "src/core/base/bytes.h"

enum { SEGMENT_CODE_OFFSET = 2 };

static bool is_rest_clear(const LengthWord *word, const uint8_t *bytes) {
    for (size_t i = 0; i < word->size; i++) {
        bool is_number = i >= word->offset && i < (size_t)word->offset + word->width;
        bool is_code = word->has_segment_code && i == SEGMENT_CODE_OFFSET;
        if (!is_number && bytes[i] > (is_code ? SEGMENT_MIDDLE : 0))
            return false;
    }
    return true;
}

bool length_word_read(const LengthWord *word, const uint8_t *bytes, uint64_t *length) {
    uint64_t number;
    if (length_word_is_long(word, bytes))
        number = read_number(bytes, word->size, false) & INT32_MAX;
    else if (is_rest_clear(word, bytes))
        number = read_number(bytes + word->offset, word->width, word->is_little_endian);
    else
        return false;
    size_t own = word->counts_itself ? word->size : 0;
    *length = number - own;
    return number >= own;
}

Segment length_word_segment(const LengthWord *word, const uint8_t *bytes) {
    return word->has_segment_code ? (Segment)bytes[SEGMENT_CODE_OFFSET] : SEGMENT_WHOLE;
}

/* The bits that `width` bytes at `offset` have in a number of four bytes. */
static uint32_t bits_at(const LengthWord *word, unsigned offset, unsigned width) {
    uint32_t bits = UINT32_MAX >> (32 - 8 * width);
    return bits << 8 * (word->is_little_endian ? offset : 4 - offset - width);
}

PlainLength length_word_plain(const LengthWord *word) {
    uint32_t number_bits = bits_at(word, word->offset, word->width);
    return (PlainLength){number_bits, bits_at(word, 0, word->size) & ~number_bits,
                         (uint32_t)__builtin_ctz(number_bits),
                         word->counts_itself ? word->size : 0U, word->is_little_endian};
}

uint64_t length_word_limit(const LengthWord *word, bool is_long) {
    uint64_t most = is_long || word->width > 2 ? INT32_MAX
                    : word->has_long_form      ? INT16_MAX
                                               : UINT16_MAX;
    return most - (word->counts_itself ? word->size : 0);
}

void length_word_write(const LengthWord *word, uint64_t length, bool is_long, Segment segment,
                       uint8_t *bytes) {
    uint64_t number = length + (word->counts_itself ? word->size : 0);
    memset(bytes, 0, word->size);
    if (is_long)
        write_number(number | (uint64_t)LONG_FORM_BIT << 24, bytes, word->size, false);
    else
        write_number(number, bytes + word->offset, word->width, word->is_little_endian);
    if (word->has_segment_code)
        bytes[SEGMENT_CODE_OFFSET] = (uint8_t)segment;
}
