/* The parts of a program that stand around its data description entries. */
#pragma once

#include "xfd/syntax/cursor.h"

/* Moves past any division and section headers, and the paragraphs under them, to the first entry.
 * Of all that, only DATE IS in SPECIAL-NAMES is kept. */
bool parse_preamble(Cursor *cursor);
