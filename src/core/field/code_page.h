/* Code pages: iconv is asked once, when a table opens, and its answers become lookup tables. */
#pragma once

#include "src/core/base/error.h"

typedef struct CodePage CodePage;

/* Takes `cp037`, `cp1252`, `cp930`, `latin1`, `utf-8` and their usual other spellings. An unknown
 * name is STATUS_BAD_OPTION, with the nearest known one. The result is never changed, so threads
 * may share it. */
CodePage *code_page_open(const char *name, Error *error);

/* Fails as code_page_open() would, but without the cost of building a double-byte table. */
bool code_page_exists(const char *name, Error *error);

/* "utf-8 or cp1252", for a file whose sample is plain ASCII: each text value is UTF-8 if it is
 * valid as that, and otherwise cp1252. */
CodePage *code_page_open_unsure(Error *error);

void code_page_close(CodePage *page); /* accepts NULL */

/* The name in our own spelling, such as "cp037". */
const char *code_page_name(const CodePage *page);

bool code_page_is_ebcdic(const CodePage *page);

/* True of the unsure page too. `utf-16` and `utf-8-sig` are names of the utf-8 page, because such a
 * file is converted as its lines are read. */
bool code_page_is_utf8(const CodePage *page);

/* The byte that stands for an ASCII letter, digit or space. */
uint8_t code_page_byte(const CodePage *page, char ascii);

/* The character that one byte stands for; UNICODE_REPLACEMENT if by itself it stands for none. */
uint32_t code_page_character(const CodePage *page, uint8_t byte);

typedef struct {
    size_t all;   /* but NULs */
    size_t plain; /* letters, digits and spaces of ASCII */
} CharacterCounts;

CharacterCounts code_page_count(const CodePage *page, const uint8_t *bytes, size_t length);
