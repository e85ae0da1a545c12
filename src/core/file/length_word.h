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

typedef enum { SEGMENT_WHOLE, SEGMENT_FIRST, SEGMENT_LAST, SEGMENT_MIDDLE } Segment;

/* Gives the number of bytes that follow the word. False if `bytes` cannot be such a word. */
bool length_word_read(const LengthWord *word, const uint8_t *bytes, uint64_t *length);

/* `bytes` have passed length_word_read(). */
Segment length_word_segment(const LengthWord *word, const uint8_t *bytes);
