/* Reads lines at the terminal, with editing, history and completion. posix/ has it from libedit,
 * and windows/ from the console. It draws on standard error, so that results may go elsewhere. */
#pragma once

#include "src/query/schema/schema.h"

typedef struct LineEditor LineEditor;

/* Interrupts must be deferred. The schema has the names to complete, and outlives the editor. */
LineEditor *line_editor_open(const Schema *schema, Error *error);
void line_editor_close(LineEditor *editor);

typedef enum {
    LINE_ENTERED,
    LINE_DROPPED, /* by an interrupt, which is still pending */
    LINE_END_OF_INPUT,
    LINE_FAILED,
} LineOutcome;

/* Adds a line to `text`, as UTF-8 and without its end. */
LineOutcome line_editor_read(LineEditor *editor, const char *prompt, Buffer *text, Error *error);

/* Adds to the history an entry, which may have several lines. */
void line_editor_remember(LineEditor *editor, const char *entry);
