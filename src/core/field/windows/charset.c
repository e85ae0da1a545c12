/* Character sets from built-in tables. Windows' own lack double-byte EBCDIC, and differ from iconv
 * in some bytes of other pages, so one file would give different text on the two systems. */
#include <string.h>
#include <zlib.h>

#include "src/core/base/ascii.h"
#include "src/core/field/windows/charset_tables.h"

static const CharsetTable *find_table(const char *name) {
    for (const CharsetTable *table = CHARSET_TABLES; table->name; table++)
        if (same_word(table->name, name))
            return table;
    return NULL;
}

CharsetKind charset_characters(const char *name, uint32_t characters[256]) {
    const CharsetTable *table = find_table(name);
    if (table && table->characters)
        memcpy(characters, table->characters, 256 * sizeof *characters);
    return table ? table->kind : CHARSET_UNKNOWN;
}

bool charset_pairs(const char *name, CharsetKind kind, PairTable *pairs) {
    (void)kind;
    const CharsetTable *table = find_table(name);
    uLongf size = sizeof *pairs;
    return table && uncompress((Bytef *)pairs, &size, (const Bytef *)table->pairs,
                               (uLong)table->pairs_size) == Z_OK;
}
