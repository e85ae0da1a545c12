#include "src/core/field/code_page.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/field/charset.h"
#include "src/core/field/code_page_tables.h"

/* Our name for a page, and its other spellings once in lower case and without punctuation. Files
 * said to be in Shift JIS have Windows' additions, and a backslash where iconv would give a yen. */
static const struct {
    const char *name, *spellings[10];
} aliases[] = {
    {"utf-8", {"utf8", "utf8sig", "utf16", "utf16le", "utf16be", "cp65001", "cp1208"}},
    {"latin1", {"latin1", "latin", "l1", "iso88591", "cp819", "cp28591"}},
    {"iso-8859-15", {"latin9", "l9"}},
    {"ascii", {"ascii", "usascii"}},
    {"cp037", {"ebcdic"}},
    {"macintosh", {"macroman", "cp10000"}},
    {"mac-centraleurope", {"maclatin2", "maccenteuro"}},
    {"mac-is", {"maciceland"}},
    {"rk1048", {"kz1048"}},
    {"pt154", {"ptcp154"}},
    {"cp930", {"cp5026"}},
    {"cp939", {"cp5035"}},
    {"cp932", {"shiftjis", "sjis", "mskanji", "windows31j"}},
};

/* Spellings that end in a number, and how we write them. */
static const struct {
    const char *prefix, *our_prefix;
    int least_digits;
} families[] = {
    {"cp", "cp", 3},       {"ibm", "cp", 3},    {"windows", "cp", 3},
    {"ccsid", "cp", 3},    {"ebcdic", "cp", 3}, {"ms", "cp", 3},
    {"latin", "latin", 1}, {"", "cp", 3},       {"iso8859", "iso-8859-", 1},
};

/* What a misspelt name is compared with. */
static const char *const usual_names[] = {
    "cp037",     "cp273",  "cp277",  "cp278",  "cp280",  "cp284",  "cp285",    "cp297",  "cp437",
    "cp500",     "cp850",  "cp852",  "cp866",  "cp870",  "cp871",  "cp1047",   "cp1140", "cp1141",
    "cp1250",    "cp1251", "cp1252", "latin1", "ascii",  "utf-8",  "ebcdic",   "cp930",  "cp939",
    "shift_jis", "gbk",    "big5",   "euc-kr", "euc-jp", "koi8-r", "macroman",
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

static const char *name_by_alias(const char *spelling) {
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        for (const char *const *other = aliases[i].spellings; *other; other++)
            if (strcmp(spelling, *other) == 0)
                return aliases[i].name;
    return NULL;
}

/* False for what is no name. To iconv, "" is the locale's page and "//IGNORE" drops characters. */
static bool choose_name(const char *given, char name[CODE_PAGE_NAME_SIZE]) {
    char bare[CODE_PAGE_NAME_SIZE] = "";
    size_t bare_length = 0;
    size_t length = strlen(given);
    if (length >= CODE_PAGE_NAME_SIZE)
        return false;
    for (size_t i = 0; i < length; i++) {
        name[i] = (char)(given[i] == ' ' ? '-' : ascii_lower(given[i]));
        if (ascii_is_letter(name[i]) || ascii_is_digit(name[i]))
            bare[bare_length++] = name[i];
        else if (!strchr("-_.", name[i]))
            return false;
    }
    name[length] = '\0';
    const char *ours = name_by_alias(bare);
    if (!ours && name_by_number(bare, name))
        ours = name_by_alias(name);
    if (ours)
        return snprintf(name, CODE_PAGE_NAME_SIZE, "%s", ours) > 0;
    return bare_length > 0;
}

static CharsetKind load_characters(CodePage *page) {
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
        page->is_plain[byte] =
            character == ' ' || ascii_is_digit((int)character) || ascii_is_letter((int)character);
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
    return FAIL(
        error, STATUS_BAD_OPTION,
        "unknown encoding '%s'; did you mean '%s'? Any single- or double-byte code page that "
        "`iconv -l` lists will do",
        name, nearest.best);
}

/* All but the pairs, which take far longer than the rest. */
static bool load(CodePage *page, const char *name, Error *error) {
    page->kind = choose_name(name, page->name) ? load_characters(page) : CHARSET_UNKNOWN;
    if (page->kind == CHARSET_UNKNOWN)
        return fail_unknown(name, error);
    if (page->kind == CHARSET_OTHER)
        return FAIL(
            error, STATUS_BAD_OPTION,
            "encoding '%s' is not a single- or double-byte code page; convert the file to utf-8",
            name);
    if (!have_memory(page->kind != CHARSET_NO_MEMORY, error))
        return false;
    build_tables(page);
    if (page->characters[page->space] != ' ' || page->characters[page->zero] != '0')
        return FAIL(error, STATUS_BAD_OPTION,
                    "encoding '%s' has the digits of neither ASCII nor EBCDIC; name a code page "
                    "such as cp037 or cp1252",
                    name);
    return true;
}

static bool load_pairs(CodePage *page, Error *error) {
    static const PairGlyph space = {" ", 1};
    if (page->kind == CHARSET_SINGLE_BYTE)
        return true;
    page->pairs = calloc(1, sizeof *page->pairs);
    if (!have_memory(page->pairs && charset_pairs(page->name, page->kind, page->pairs), error))
        return false;
    /* What LOW-VALUES and single spaces leave in a double-byte field. */
    page->pairs->glyphs[0][0] = space;
    if (page->kind == CHARSET_LEAD_BYTES)
        page->pairs->glyphs[page->space][page->space] = space;
    return true;
}

bool code_page_exists(const char *name, Error *error) {
    CodePage page = {0};
    return load(&page, name, error);
}

CodePage *code_page_open(const char *name, Error *error) {
    CodePage *page = calloc(1, sizeof *page);
    if (have_memory(page != NULL, error) && load(page, name, error) && load_pairs(page, error))
        return page;
    code_page_close(page);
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
    if (page)
        free(page->pairs);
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

CharacterCounts code_page_count(const CodePage *page, const uint8_t *bytes, size_t length) {
    CharacterCounts counts = {0};
    for (size_t i = 0; i < length; i++) {
        counts.all += bytes[i] != 0;
        counts.plain += page->is_plain[bytes[i]];
    }
    return counts;
}
