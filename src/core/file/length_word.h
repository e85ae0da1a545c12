/* The length that stands before a record or a block, in the many ways that it is written. */
#pragma once

#include "src/core/base/common.h"

typedef struct {
    uint8_t size;          /* of the whole word, in bytes */
    uint8_t offset, width; /* of the number within it; the other bytes must be zero */
    bool is_little_endian;
    bool counts_itself;
    bool has_segment_code; /* IBM: the third byte tells which part of a record follows */
    bool has_long_form;    /* IBM: where the top bit is set, the other 31 are the number */
} LengthWord;

enum { LONG_FORM_BIT = 0x80, LONGEST_WORD = 8 };

typedef enum { SEGMENT_WHOLE, SEGMENT_FIRST, SEGMENT_LAST, SEGMENT_MIDDLE } Segment;

/* Gives the number of bytes that follow the word. False if `bytes` cannot be such a word. */
bool length_word_read(const LengthWord *word, const uint8_t *bytes, uint64_t *length);

/* The most bytes that can follow the word, in its usual form or its long one. */
uint64_t length_word_limit(const LengthWord *word, bool is_long);

/* Fills word->size `bytes`. `length` is within the limit. */
void length_word_write(const LengthWord *word, uint64_t length, bool is_long, Segment segment,
                       uint8_t *bytes);

static inline bool length_word_is_long(const LengthWord *word, const uint8_t *bytes) {
    return word->has_long_form && bytes[0] & LONG_FORM_BIT;
}

/* `bytes` have passed length_word_read(). */
Segment length_word_segment(const LengthWord *word, const uint8_t *bytes);

/* A quicker way to read the words of whole records, as part of a number of four bytes. */
typedef struct {
    uint32_t number_bits, zero_bits, shift, own_size;
    bool is_little_endian;
} PlainLength;

PlainLength length_word_plain(const LengthWord *word);

/* The number of bytes that follow the word; 0 if that takes a closer look. */
static inline uint32_t plain_length(PlainLength plain, const uint8_t bytes[4]) {
    uint32_t four = (uint32_t)bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 |
                    (uint32_t)bytes[3] << 24;
    four = plain.is_little_endian ? four : __builtin_bswap32(four);
    uint32_t number = (four & plain.number_bits) >> plain.shift;
    return (four & plain.zero_bits) || number < plain.own_size ? 0 : number - plain.own_size;
}
