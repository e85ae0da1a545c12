/* A code page backwards: the bytes of each character. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/field/code_page.h"

typedef struct Repertoire Repertoire;

/* Finds that of `page` in a list, which starts as NULL, or else makes it and adds it. */
const Repertoire *repertoire_of(Repertoire **list, const CodePage *page, Error *error);
void repertoires_free(Repertoire *list);

/* Adds UTF-8 `text` to `out` in the page's bytes, with any shifts that it needs; or in pairs alone,
 * as PIC G has it. A character that the page lacks is STATUS_REFUSED. */
bool repertoire_encode(const Repertoire *repertoire, const char *text, size_t length,
                       bool pairs_only, Buffer *out, Error *error);
