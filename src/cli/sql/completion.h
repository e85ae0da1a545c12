/* What Tab does at the prompt: it completes the names of tables, columns and dot commands. */
#pragma once

#include "src/query/schema/schema.h"

/* At most one has any text, and that is safe for a terminal. */
typedef struct {
    Buffer addition; /* to insert at the cursor */
    Buffer choices;  /* whole lines to show, where several names fit and agree no further */
} Completion;

/* `line` is what precedes the cursor. If memory runs out, there is less to offer. */
Completion completion_find(const Schema *schema, const char *line);
void completion_free(Completion *completion);
