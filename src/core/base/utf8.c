#include "src/core/base/utf8.h"

enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATES_END = 0xE000 };
enum { UNICODE_LAST = 0x10FFFF };

/* The smallest character that needs each size. */
static const uint32_t SMALLEST[UTF8_MAX + 1] = {0, 0, 0x80, 0x800, 0x10000};

static bool is_surrogate(uint32_t code) {
    return code >= HIGH_SURROGATES && code < SURROGATES_END;
}

static size_t size_from_lead(uint8_t lead) {
    if (lead < 0xC0)
        return lead < 0x80 ? 1 : 0;
    if (lead < 0xF0)
        return lead < 0xE0 ? 2 : 3;
    return lead < 0xF8 ? 4 : 0;
}

size_t utf8_decode(const char *text, size_t length, uint32_t *code) {
    const uint8_t *bytes = (const uint8_t *)text;
    size_t size = length ? size_from_lead(bytes[0]) : 0;
    *code = UNICODE_REPLACEMENT;
    if (size == 0 || size > length)
        return 0;
    uint32_t value = size == 1 ? bytes[0] : bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < SMALLEST[size] || value > UNICODE_LAST || is_surrogate(value))
        return 0;
    *code = value;
    return size;
}

size_t utf8_encode(uint32_t code, char *out) {
    static const uint8_t LEADS[UTF8_MAX + 1] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t size = 1;
    while (size < UTF8_MAX && code >= SMALLEST[size + 1])
        size++;
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        out[i] = (char)(0x80 | (code & 0x3F));
    out[0] = (char)(LEADS[size] | code);
    return size;
}

bool utf8_is_valid(const char *text, size_t length) {
    for (size_t at = 0, size; at < length; at += size) {
        uint32_t code;
        size = utf8_decode(text + at, length - at, &code);
        if (size == 0)
            return false;
    }
    return true;
}

static uint32_t utf16_unit(const uint8_t *bytes, bool little_endian) {
    return (uint32_t)bytes[little_endian] << 8 | bytes[!little_endian];
}

size_t utf16_decode(const uint8_t *bytes, size_t length, bool little_endian, uint32_t *code) {
    *code = UNICODE_REPLACEMENT;
    if (length < 2)
        return 0;
    uint32_t first = utf16_unit(bytes, little_endian);
    if (!is_surrogate(first)) {
        *code = first;
        return 2;
    }
    if (first >= LOW_SURROGATES || length < 4)
        return 0;
    uint32_t second = utf16_unit(bytes + 2, little_endian);
    if (second < LOW_SURROGATES || second >= SURROGATES_END)
        return 0;
    *code = 0x10000 + ((first - HIGH_SURROGATES) << 10) + (second - LOW_SURROGATES);
    return 4;
}

bool unicode_is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0);
}

TextForm text_form(const uint8_t *bytes, size_t length) {
    enum { SAMPLE = 512 };
    if (length >= 2 && bytes[0] >= 0xFE && (bytes[0] ^ bytes[1]) == 1)
        return bytes[0] == 0xFF ? TEXT_UTF16_LE : TEXT_UTF16_BE;
    size_t pairs = min_size(length / 2, SAMPLE);
    size_t nuls[2] = {0, 0};
    for (size_t i = 0; i < pairs * 2; i++)
        nuls[i % 2] += bytes[i] == 0;
    if (nuls[1] * 2 > pairs && nuls[0] * 8 < pairs)
        return TEXT_UTF16_LE;
    return nuls[0] * 2 > pairs && nuls[1] * 8 < pairs ? TEXT_UTF16_BE : TEXT_BYTES;
}
