#include "src/field/code_page.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/base/ascii.h"
#include "src/field/charset.h"
#include "src/field/code_page_tables.h"

/* Spellings, once in lower case and without punctuation, and our name for each. */
static const struct {
    const char *spelling, *name;
} aliases[] = {
    {"utf8", "utf-8"},      {"cp65001", "utf-8"}, {"cp1208", "utf-8"},   {"latin1", "latin1"},
    {"iso88591", "latin1"}, {"cp819", "latin1"},  {"cp28591", "latin1"}, {"latin9", "iso-8859-15"},
    {"ascii", "ascii"},     {"usascii", "ascii"}, {"ebcdic", "cp037"},   {"utf8sig", "utf-8"},
    {"utf16", "utf-8"},     {"utf16le", "utf-8"}, {"utf16be", "utf-8"},
};

/* Spellings that end in a number, and how we write them. */
static const struct {
    const char *prefix, *our_prefix;
    int least_digits;
} families[] = {
    {"cp", "cp", 3},    {"ibm", "cp", 3}, {"windows", "cp", 3},
    {"ccsid", "cp", 3}, {"", "cp", 3},    {"iso8859", "iso-8859-", 1},
};

/* What a misspelt name is compared with. */
static const char *const usual_names[] = {
    "cp037",  "cp273",  "cp277",  "cp278",  "cp280",  "cp284",  "cp285", "cp297",
    "cp437",  "cp500",  "cp850",  "cp852",  "cp866",  "cp870",  "cp871", "cp1047",
    "cp1140", "cp1141", "cp1250", "cp1251", "cp1252", "latin1", "ascii", "utf-8",
};

static bool name_by_number(const char *bare, char name[CODE_PAGE_NAME_SIZE]) {
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        size_t skip = strlen(families[i].prefix);
        int64_t number;
        if (strncmp(bare, families[i].prefix, skip) == 0 &&
            parse_integer(bare + skip, strlen(bare + skip), &number) && number <= UINT16_MAX)
            return snprintf(name, CODE_PAGE_NAME_SIZE, "%s%0*d", families[i].our_prefix,
                            families[i].least_digits, (int)number) > 0;
    }
    return false;
}

/* False for what is no name. To iconv, "" is the locale's page and "//IGNORE" drops characters. */
static bool choose_name(const char *given, char name[CODE_PAGE_NAME_SIZE]) {
    char bare[CODE_PAGE_NAME_SIZE] = "";
    size_t bare_length = 0;
    size_t length = strlen(given);
    if (length >= CODE_PAGE_NAME_SIZE)
        return false;
    for (size_t i = 0; i < length; i++) {
        name[i] = ascii_lower(given[i]);
        if (ascii_is_letter(name[i]) || ascii_is_digit(name[i]))
            bare[bare_length++] = name[i];
        else if (!strchr("-_. ", name[i]))
            return false;
    }
    name[length] = '\0';
    const char *spelling = name_by_number(bare, name) ? name : bare;
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (strcmp(spelling, aliases[i].spelling) == 0 || strcmp(bare, aliases[i].spelling) == 0)
            return snprintf(name, CODE_PAGE_NAME_SIZE, "%s", aliases[i].name) > 0;
    return bare_length > 0;
}

static CharsetOutcome load_characters(CodePage *page) {
    page->is_utf8 = strcmp(page->name, "utf-8") == 0;
    bool is_latin1 = strcmp(page->name, "latin1") == 0;
    if (!page->is_utf8 && !is_latin1 && strcmp(page->name, "ascii") != 0)
        return charset_characters(page->name, page->characters);
    for (uint32_t byte = 0; byte < 256; byte++)
        page->characters[byte] = byte < NOT_ASCII || is_latin1 ? byte : UNICODE_REPLACEMENT;
    return CHARSET_SINGLE_BYTE;
}

static void build_tables(CodePage *page) {
    page->extends_ascii = true;
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t character = page->characters[byte];
        Glyph *glyph = &page->glyphs[byte];
        if (character != UNICODE_REPLACEMENT)
            glyph->length = (uint8_t)utf8_encode(character ? character : ' ', glyph->bytes);
        page->ascii[byte] = glyph->length == 1 ? (uint8_t)glyph->bytes[0] : NOT_ASCII;
        if (byte < NOT_ASCII && character != byte)
            page->extends_ascii = false;
    }
    page->is_ebcdic = page->characters[0xF0] == '0';
    page->space = page->is_ebcdic ? 0x40 : ' ';
    page->zero = page->is_ebcdic ? 0xF0 : '0';
}

static bool fail_unknown(const char *name, Error *error) {
    Nearest nearest = {.wanted = name};
    for (size_t i = 0; i < COUNT_OF(usual_names); i++)
        nearest_offer(&nearest, usual_names[i]);
    return FAIL(error, STATUS_BAD_OPTION,
                "unknown encoding '%s'; did you mean '%s'? Any single-byte code page that "
                "`iconv -l` lists will do",
                name, nearest.best);
}

static bool load(CodePage *page, const char *name, Error *error) {
    CharsetOutcome outcome =
        choose_name(name, page->name) ? load_characters(page) : CHARSET_UNKNOWN;
    if (outcome == CHARSET_UNKNOWN)
        return fail_unknown(name, error);
    if (outcome == CHARSET_MULTIBYTE)
        return FAIL(error, STATUS_BAD_OPTION,
                    "encoding '%s' has characters of more than one byte; only single-byte code "
                    "pages and utf-8 can be read",
                    name);
    if (!have_memory(outcome != CHARSET_NO_MEMORY, error))
        return false;
    build_tables(page);
    if (page->characters[page->space] != ' ' || page->characters[page->zero] != '0')
        return FAIL(error, STATUS_BAD_OPTION,
                    "encoding '%s' has the digits of neither ASCII nor EBCDIC; name a code page "
                    "such as cp037 or cp1252",
                    name);
    return true;
}

CodePage *code_page_open(const char *name, Error *error) {
    CodePage *page = calloc(1, sizeof *page);
    if (have_memory(page != NULL, error) && load(page, name, error))
        return page;
    free(page);
    return NULL;
}

CodePage *code_page_open_unsure(Error *error) {
    static const char name[] = "utf-8 or cp1252";
    CodePage *page = code_page_open("cp1252", error);
    if (page) {
        memcpy(page->name, name, sizeof name);
        page->is_utf8 = true;
    }
    return page;
}

void code_page_close(CodePage *page) {
    free(page);
}

const char *code_page_name(const CodePage *page) {
    return page->name;
}

bool code_page_is_ebcdic(const CodePage *page) {
    return page->is_ebcdic;
}

bool code_page_is_utf8(const CodePage *page) {
    return page->is_utf8;
}

uint8_t code_page_byte(const CodePage *page, char ascii) {
    if (page->extends_ascii)
        return (uint8_t)ascii;
    if (ascii == ' ')
        return page->space;
    for (int byte = 0; byte < 256; byte++)
        if (page->characters[byte] == (uint8_t)ascii)
            return (uint8_t)byte;
    return 0;
}

uint32_t code_page_character(const CodePage *page, uint8_t byte) {
    return page->characters[byte];
}
