/* The two ways in which a line's bytes may differ from its record's. Micro Focus, and GnuCOBOL
 * under COB_LS_NULLS, put a NUL before each control byte that is data. Micro Focus and editors may
 * put a tab for the spaces up to the next multiple of eight columns. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/file/stream.h"

enum { TAB_WIDTH = 8, EBCDIC_TAB = 0x05 };

/* Whether `line` could have been written with escapes: each NUL comes before a control byte, and no
 * control byte lacks its NUL but those that mean something in a text file. */
bool may_be_escaped(Span line);

/* The place of the first `end` that no NUL marks as data, or else the span's length. */
size_t escaped_line_end(Span ahead, uint8_t end);

/* Gives the record that an escaped line stands for. It lies in `into`, whose contents it replaces.
 */
Span unescape_line(Span line, Buffer *into);

/* Adds the record to `line`, with a NUL before each control byte. */
void escape_line(Span record, Buffer *line);

/* An escaped line without the line and page controls at either end. */
Span escaped_line_body(Span line);

typedef struct {
    uint8_t tab, space;
    bool counts_characters; /* of UTF-8, and not bytes */
} TabStyle;

/* Gives the line with spaces for its tabs. It lies in `into`, whose contents it replaces. */
Span expand_tabs(Span line, TabStyle style, Buffer *into);

static inline bool takes_column(uint8_t byte, TabStyle style) {
    return !style.counts_characters || (byte & 0xC0) != 0x80;
}
