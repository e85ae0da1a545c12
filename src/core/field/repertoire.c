#include "src/core/field/repertoire.h"

#include <inttypes.h>
#include <stdlib.h>

#include "src/core/field/code_page_tables.h"

/* A key is a character, under any accent that shares its pair, under a bit that marks a pair. */
enum { ACCENT_SHIFT = 24, PAIR_SHIFT = 48 };

typedef struct {
    uint64_t key;
    uint16_t code; /* one byte, or two */
} Entry;

struct Repertoire {
    Repertoire *next;
    const CodePage *page;
    const Entry *ascii[NOT_ASCII]; /* spares most characters the search */
    size_t count;
    Entry entries[]; /* sorted; of several codes for one character, the lowest is first */
};

static uint64_t pair_key(uint32_t character, uint32_t accent) {
    return UINT64_C(1) << PAIR_SHIFT | (uint64_t)accent << ACCENT_SHIFT | character;
}

static int compare_entries(const void *left, const void *right) {
    const Entry *a = left;
    const Entry *b = right;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->code - b->code;
}

static const Entry *find(const Repertoire *repertoire, uint64_t key) {
    size_t low = 0;
    for (size_t high = repertoire->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (repertoire->entries[middle].key < key)
            low = middle + 1;
        else
            high = middle;
    }
    const Entry *entry = &repertoire->entries[low];
    return low < repertoire->count && entry->key == key ? entry : NULL;
}

static void add_pairs(Repertoire *repertoire) {
    for (unsigned code = 0x100; code <= UINT16_MAX; code++) {
        const PairGlyph *glyph = &repertoire->page->pairs->glyphs[code >> 8][code & 0xFF];
        uint32_t character = 0;
        uint32_t accent = 0;
        size_t size = utf8_decode(glyph->bytes, glyph->length, &character);
        if (size < glyph->length)
            utf8_decode(glyph->bytes + size, glyph->length - size, &accent);
        if (size > 0)
            repertoire->entries[repertoire->count++] =
                (Entry){pair_key(character, accent), (uint16_t)code};
    }
}

static Repertoire *make(const CodePage *page, Error *error) {
    size_t most = page->pairs ? UINT16_MAX + 1 : UINT8_MAX + 1;
    Repertoire *repertoire = calloc(1, sizeof *repertoire + most * sizeof(Entry));
    if (!have_memory(repertoire != NULL, error))
        return NULL;
    repertoire->page = page;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
        if (page->characters[byte] != UNICODE_REPLACEMENT)
            repertoire->entries[repertoire->count++] =
                (Entry){page->characters[byte], (uint16_t)byte};
    if (page->pairs)
        add_pairs(repertoire);
    qsort(repertoire->entries, repertoire->count, sizeof(Entry), compare_entries);
    for (unsigned character = 0; character < NOT_ASCII; character++)
        repertoire->ascii[character] = find(repertoire, character);
    return repertoire;
}

const Repertoire *repertoire_of(Repertoire **list, const CodePage *page, Error *error) {
    while (*list && (*list)->page != page)
        list = &(*list)->next;
    return *list ? *list : (*list = make(page, error));
}

void repertoires_free(Repertoire *list) {
    for (Repertoire *next; list; list = next) {
        next = list->next;
        free(list);
    }
}

/* The entry for the start of `text`, and in `*size` how much of it that stands for. */
static const Entry *find_next(const Repertoire *repertoire, const char *text, size_t length,
                              bool pairs_only, size_t *size) {
    uint32_t character = 0;
    uint32_t accent = 0;
    const Entry *entry = NULL;
    *size = utf8_decode(text, length, &character);
    size_t accent_size =
        repertoire->page->pairs ? utf8_decode(text + *size, length - *size, &accent) : 0;
    if (accent_size > 1 && (entry = find(repertoire, pair_key(character, accent)))) {
        *size += accent_size;
        return entry;
    }
    if (!pairs_only)
        entry = character < NOT_ASCII ? repertoire->ascii[character] : find(repertoire, character);
    return entry ? entry : find(repertoire, pair_key(character, 0));
}

static bool fail_lacking(const CodePage *page, const char *text, size_t size, bool pairs_only,
                         Error *error) {
    uint32_t character = 0;
    utf8_decode(text, size, &character);
    return FAIL(error, STATUS_REFUSED,
                "the encoding %s has no %s'%.*s' (U+%04" PRIX32
                "); change the text, or set an encoding that has it",
                page->name, pairs_only ? "double-byte " : "", (int)size, text, character);
}

bool repertoire_encode(const Repertoire *repertoire, const char *text, size_t length,
                       bool pairs_only, Buffer *out, Error *error) {
    bool has_shifts = repertoire->page->kind == CHARSET_SHIFTED && !pairs_only;
    bool shifted_out = false;
    for (size_t at = 0, size = 0; at < length; at += size) {
        const Entry *entry = find_next(repertoire, text + at, length - at, pairs_only, &size);
        if (!entry || size == 0)
            return fail_lacking(repertoire->page, text + at, size, pairs_only, error);
        bool is_pair = entry->code > UINT8_MAX;
        if (has_shifts && is_pair != shifted_out)
            buffer_add_char(out, is_pair ? SHIFT_OUT : SHIFT_IN);
        shifted_out = has_shifts && is_pair;
        if (is_pair)
            buffer_add_char(out, (char)(entry->code >> 8));
        buffer_add_char(out, (char)entry->code);
    }
    if (shifted_out)
        buffer_add_char(out, SHIFT_IN);
    return buffer_ok(out, error);
}
