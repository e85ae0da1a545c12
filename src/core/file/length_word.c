#include "src/core/file/length_word.h"

#include "src/core/base/bytes.h"

enum { SEGMENT_CODE_OFFSET = 2, LONG_FORM_BIT = 0x80 };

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
    if (word->has_long_form && bytes[0] & LONG_FORM_BIT)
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
