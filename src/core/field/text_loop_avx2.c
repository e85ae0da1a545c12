/* The steps of the text loop, 32 bytes at a time. */
#include "src/core/field/avx2.h"
#include "src/core/field/text_loop.h"

#ifdef HAS_AVX2_LOOPS

#include <immintrin.h>

#include "src/core/field/code_page_tables.h"

enum { WIDTH = sizeof(__m256i), FIRST_PRINTABLE_ROW = 4 };

AVX2 static inline __m256i load(const uint8_t *bytes) {
    return _mm256_loadu_si256((const __m256i *)(const void *)bytes);
}

AVX2 static inline void store(uint8_t *bytes, __m256i value) {
    _mm256_storeu_si256((__m256i *)(void *)bytes, value);
}

/* Gives a bit for each byte that is neither a space nor a NUL. */
AVX2 static inline uint32_t copy_block(const uint8_t *bytes, __m256i spaces, uint8_t *out) {
    __m256i block = load(bytes);
    store(out, block);
    return ~(uint32_t)_mm256_movemask_epi8(
        _mm256_cmpeq_epi8(_mm256_or_si256(block, spaces), spaces));
}

static inline size_t bit_length(uint32_t bits) {
    return 63 - (size_t)__builtin_clzll((uint64_t)bits << 1 | 1);
}

AVX2 static void gather(const Field *field, Cells cells, uint8_t *text, uint32_t *offsets) {
    __m256i spaces = _mm256_set1_epi8((char)field->code_page->space);
    size_t last_block = (field->size - 1) / WIDTH * WIDTH;
    uint32_t last_bits = UINT32_MAX >> (last_block + WIDTH - field->size);
    size_t end = offsets[0];
    for (size_t i = 0; i < cells.count; i++) {
        size_t length = 0;
        for (size_t at = 0; cells.records[i] && at <= last_block; at += WIDTH) {
            uint32_t bits =
                copy_block(cells.records[i] + cells.offset + at, spaces, text + end + at);
            bits &= at == last_block ? last_bits : UINT32_MAX;
            length = max_size(length, (at & (0 - (size_t)(bits != 0))) + bit_length(bits));
        }
        end += length;
        offsets[i + 1] = (uint32_t)end;
    }
}

/* A shuffle looks up 16 entries, so each row of the table takes one. It gives 0 for an index whose
 * top bit is set, which the addition brings about for the bytes of other rows. EBCDIC's control
 * characters are left as NOT_ASCII. */
AVX2 static inline __m256i look_up(const uint8_t *table, __m256i bytes) {
    __m256i found = _mm256_cmpeq_epi8(_mm256_min_epu8(bytes, _mm256_set1_epi8(0x3F)), bytes);
    __m256i within = _mm256_sub_epi8(bytes, _mm256_set1_epi8(FIRST_PRINTABLE_ROW * 16));
    for (size_t row = FIRST_PRINTABLE_ROW; row < 16; row++) {
        __m256i entries = _mm256_broadcastsi128_si256(
            _mm_loadu_si128((const __m128i *)(const void *)(table + 16 * row)));
        __m256i index = _mm256_adds_epu8(within, _mm256_set1_epi8(0x70));
        found = _mm256_or_si256(found, _mm256_shuffle_epi8(entries, index));
        within = _mm256_sub_epi8(within, _mm256_set1_epi8(16));
    }
    return found;
}

AVX2 static size_t translate(const CodePage *page, uint8_t *text, size_t length) {
    for (size_t at = 0; at < length; at += WIDTH) {
        __m256i found = look_up(page->ascii, load(text + at));
        store(text + at, found);
        uint32_t not_ascii = (uint32_t)_mm256_movemask_epi8(found);
        if (not_ascii)
            return min_size(at + (size_t)__builtin_ctz(not_ascii), length);
    }
    return length;
}

static size_t loop(const Field *field, Cells cells, Vector *vector) {
    return text_loop_by(&(TextSteps){gather, translate}, field, cells, vector);
}

ColumnLoop *avx2_text_loop(void) {
    return __builtin_cpu_supports("avx2") ? loop : NULL;
}

#else

ColumnLoop *avx2_text_loop(void) {
    return NULL;
}

#endif
