/* Packed and zoned numbers, four at a time. */
#include "src/core/field/avx2.h"
#include "src/core/field/number_loop.h"

#ifdef HAS_AVX2_LOOPS

#include <immintrin.h>

#include "src/core/field/word.h"

AVX2 static inline __m256i each(uint64_t word) {
    return _mm256_set1_epi64x((long long)word);
}

AVX2 static inline __m128i two_words(const uint8_t *first, const uint8_t *second) {
    return _mm_unpacklo_epi64(_mm_loadl_epi64((const __m128i *)(const void *)first),
                              _mm_loadl_epi64((const __m128i *)(const void *)second));
}

/* The word that ends at `end` in each of four records, with its last byte the least significant. */
AVX2 static inline __m256i four_words(const uint8_t *const *records, size_t end) {
    const long long first = 0x0001020304050607;
    const long long second = 0x08090A0B0C0D0E0F;
    __m256i words =
        _mm256_set_m128i(two_words(records[2] + end - WORD_SIZE, records[3] + end - WORD_SIZE),
                         two_words(records[0] + end - WORD_SIZE, records[1] + end - WORD_SIZE));
    return _mm256_shuffle_epi8(words, _mm256_setr_epi64x(first, second, first, second));
}

/* The number in each word, whose bytes are its digits in a `base` of up to 100. */
AVX2 static inline __m256i join_bytes(__m256i digits, int base) {
    int square = base * base;
    __m256i pairs = _mm256_maddubs_epi16(digits, _mm256_set1_epi16((short)(base << 8 | 1)));
    __m256i fours = _mm256_madd_epi16(pairs, _mm256_set1_epi32(square << 16 | 1));
    return _mm256_add_epi64(
        _mm256_mul_epu32(_mm256_srli_epi64(fours, 32), each((uint64_t)square * (uint64_t)square)),
        _mm256_and_si256(fours, each(UINT32_MAX)));
}

typedef struct {
    __m256i stored, signs; /* the latter as nibbles */
    __m256i faults;        /* zero if all are well formed */
} Four;

AVX2 static inline __m256i over_nine(__m256i digits) {
    return _mm256_subs_epu8(digits, _mm256_set1_epi8(9));
}

AVX2 static inline Four four_packed(const DigitsPlan *plan, const uint8_t *const *records,
                                    size_t end) {
    __m256i nibbles = _mm256_and_si256(four_words(records, end), each(plan->low_bits));
    __m256i ones = _mm256_and_si256(_mm256_srli_epi64(nibbles, 4), each(word_of(0xF)));
    __m256i tens = _mm256_and_si256(_mm256_srli_epi64(nibbles, 8), each(word_of(0xF)));
    __m256i bytes = _mm256_add_epi8(ones, _mm256_mullo_epi16(tens, _mm256_set1_epi16(10)));
    return (Four){join_bytes(bytes, 100), _mm256_and_si256(nibbles, each(0xF)),
                  _mm256_or_si256(over_nine(_mm256_max_epu8(ones, tens)),
                                  _mm256_and_si256(nibbles, each(plan->low_spare)))};
}

AVX2 static inline Four four_zoned(const DigitsPlan *plan, const uint8_t *const *records,
                                   size_t end) {
    __m256i last = four_words(records, end);
    __m256i low = _mm256_and_si256(_mm256_xor_si256(last, each(plan->zeros)), each(plan->low_bits));
    Four four = {join_bytes(low, 10), _mm256_and_si256(_mm256_srli_epi64(last, 4), each(0xF)),
                 over_nine(low)};
    if (!plan->high_bits)
        return four;
    __m256i high = _mm256_xor_si256(four_words(records, end - WORD_SIZE), each(plan->zeros));
    high = _mm256_and_si256(high, each(plan->high_bits));
    four.stored =
        _mm256_add_epi64(four.stored, _mm256_mul_epu32(join_bytes(high, 10), each(100000000)));
    four.faults = _mm256_or_si256(four.faults, over_nine(high));
    return four;
}

/* 1 for each sign that is in the set, and else 0. */
AVX2 static inline __m256i is_among(__m256i signs, uint64_t set) {
    return _mm256_and_si256(_mm256_srlv_epi64(each(set), signs), each(1));
}

AVX2 static inline bool has_null(const uint8_t *const *records) {
    __m256i pointers = _mm256_loadu_si256((const __m256i *)(const void *)records);
    return _mm256_movemask_epi8(_mm256_cmpeq_epi64(pointers, _mm256_setzero_si256())) != 0;
}

AVX2 static inline __attribute__((always_inline)) size_t read_fours(DigitsPlan plan, bool is_packed,
                                                                    Cells ends, int64_t *units) {
    size_t taken = 0;
    for (; taken + 4 <= ends.count && !has_null(ends.records + taken); taken += 4) {
        Four four = is_packed ? four_packed(&plan, ends.records + taken, ends.offset)
                              : four_zoned(&plan, ends.records + taken, ends.offset);
        __m256i faults = _mm256_or_si256(four.faults, is_among(four.signs, ~plan.valid_signs));
        if (!_mm256_testz_si256(faults, faults))
            break;
        __m256i minus = is_among(four.signs, plan.minus_signs);
        __m256i inverted = _mm256_xor_si256(four.stored, _mm256_sub_epi64(each(0), minus));
        _mm256_storeu_si256((__m256i *)(void *)(units + taken), _mm256_add_epi64(inverted, minus));
    }
    return taken;
}

AVX2 static size_t read_packed(const DigitsPlan *plan, Cells ends, int64_t *units) {
    return read_fours(*plan, true, ends, units);
}

AVX2 static size_t read_zoned(const DigitsPlan *plan, Cells ends, int64_t *units) {
    return read_fours(*plan, false, ends, units);
}

FoursReader *avx2_fours_reader(Storage storage) {
    if (!__builtin_cpu_supports("avx2"))
        return NULL;
    return storage == STORAGE_PACKED ? read_packed : read_zoned;
}

#else

FoursReader *avx2_fours_reader(Storage storage) {
    (void)storage;
    return NULL;
}

#endif
