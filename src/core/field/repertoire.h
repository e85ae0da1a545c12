/* A code page backwards: the bytes of each character. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/field/code_page.h"

typedef struct Repertoire Repertoire;

/* The result is freed with free(). */
Repertoire *repertoire_make(const CodePage *page, Error *error);

/* Adds UTF-8 `text` to `out` in the page's bytes, with any shifts that it needs; or in pairs alone,
 * as PIC G has it. A character that the page lacks is STATUS_REFUSED. */
bool repertoire_encode(const Repertoire *repertoire, const char *text, size_t length,
                       bool pairs_only, Buffer *out, Error *error);
