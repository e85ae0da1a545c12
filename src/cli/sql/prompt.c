#include "src/cli/sql/prompt.h"

#include "src/cli/sql/line_editor.h"
#include "src/cli/sql/statements.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os_program.h"

static const char FIRST_PROMPT[] = "cobolsql> ";
static const char NEXT_PROMPT[] = "     ...> ";

/* Gathers lines until they leave no statement open. */
static LineOutcome read_entry(LineEditor *editor, Buffer *entry, Error *error) {
    buffer_truncate(entry, 0);
    LineOutcome outcome = line_editor_read(editor, FIRST_PROMPT, entry, error);
    while (outcome == LINE_ENTERED && !script_is_complete(buffer_string(entry))) {
        buffer_add_char(entry, '\n');
        outcome = line_editor_read(editor, NEXT_PROMPT, entry, error);
    }
    return buffer_ok(entry, error) ? outcome : LINE_FAILED;
}

static void run_entry(Shell *shell, LineEditor *editor, const char *entry) {
    Error reported = {0};
    if (*skip_spaces(entry))
        line_editor_remember(editor, entry);
    (void)shell_run(shell, entry, &reported);
}

static bool converse(Shell *shell, LineEditor *editor, Error *error) {
    Buffer entry = {0};
    LineOutcome outcome = LINE_ENTERED;
    while (!shell->has_quit && (outcome == LINE_ENTERED || outcome == LINE_DROPPED)) {
        outcome = read_entry(editor, &entry, error);
        if (outcome == LINE_ENTERED)
            run_entry(shell, editor, buffer_string(&entry));
        os_clear_interrupt();
        if (os_interrupt_pending()) {
            error_set(error, STATUS_INTERRUPTED, "interrupted");
            outcome = LINE_FAILED;
        }
    }
    buffer_free(&entry);
    return outcome != LINE_FAILED;
}

bool prompt_run(Shell *shell, Error *error) {
    os_defer_interrupts();
    LineEditor *editor = line_editor_open(engine_schema(shell->runner.engine), error);
    if (!editor)
        return false;
    os_write_message("cobolsql " COBOLSQL_VERSION
                     ". End SQL with a semicolon. Try .tables, .help or .quit.\n");
    bool ok = converse(shell, editor, error);
    line_editor_close(editor);
    return ok;
}
