/* What the functions of text share. A byte that is not valid UTF-8 counts as one character. */
#pragma once

#include "src/core/base/utf8.h"
#include "src/query/runtime/topics.h"

enum {
    STRAY_BYTE = 0x110000,     /* plus the byte: a code that no character has */
    MOST_MADE_BYTES = 1 << 24, /* of text whose length an argument gives */
};

/* Removes the first character of text that is not empty, and gives its code. */
static inline uint32_t take_character(String *text) {
    uint32_t code = (uint8_t)text->bytes[0];
    size_t size = code < 0x80 ? 1 : utf8_decode(text->bytes, text->length, &code);
    if (size == 0) {
        code = STRAY_BYTE + (uint32_t)(uint8_t)text->bytes[0];
        size = 1;
    }
    *text = (String){text->bytes + size, text->length - size};
    return code;
}

String text_first(String text, int64_t count);
String text_after(String text, int64_t count); /* all but the first `count` characters */
int64_t text_characters(String text);

/* The same code for a letter in either case. */
uint32_t without_case(uint32_t code);

bool result_string(const Call *call, String text);
