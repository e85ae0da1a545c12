/* The line editor, by libedit. */
#include "src/cli/sql/line_editor.h"

#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "src/cli/sql/completion.h"
#include "src/cli/sql/posix/history_file.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os_program.h"
#include "src/core/base/posix/failure.h"
#include "src/core/base/utf8.h"

struct LineEditor {
    EditLine *line;
    History *entries;
    const Schema *schema;
    const char *prompt;
    size_t width; /* of the terminal, as libedit knows it */
};

static LineEditor *editor_of(EditLine *line) {
    void *editor = NULL;
    el_get(line, EL_CLIENTDATA, &editor);
    return editor;
}

static const char *give_prompt(EditLine *line) {
    return editor_of(line)->prompt;
}

static bool input_comes_within(int milliseconds) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    return poll(&input, 1, milliseconds) > 0;
}

/* Ctrl-Z waits during editing, until the terminal has been put back as the shell left it. */
static void defer_suspension(bool is_deferred) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTSTP);
    sigprocmask(is_deferred ? SIG_BLOCK : SIG_UNBLOCK, &signals, NULL);
}

static void suspend_if_asked(EditLine *line) {
    sigset_t pending;
    if (sigpending(&pending) != 0 || sigismember(&pending, SIGTSTP) != 1)
        return;
    el_set(line, EL_PREP_TERM, 0);
    defer_suspension(false);
    defer_suspension(true);
    el_set(line, EL_PREP_TERM, 1);
    os_write_message("\r");
    el_set(line, EL_REFRESH);
}

static void follow_width(LineEditor *editor) {
    size_t width = os_terminal_width(OS_MESSAGES);
    if (width != editor->width)
        el_resize(editor->line);
    editor->width = width;
}

/* As read(). A deferred signal cannot end a wait, so it is looked for now and then. */
static int read_byte(EditLine *line, char *byte) {
    enum { PATIENCE_MILLISECONDS = 50 };
    for (;;) {
        bool is_ready = input_comes_within(PATIENCE_MILLISECONDS);
        if (os_interrupt_pending()) {
            errno = EINTR;
            return -1;
        }
        suspend_if_asked(line);
        follow_width(editor_of(line));
        if (is_ready && input_comes_within(0)) /* the shell may have taken it meanwhile */
            return (int)read(STDIN_FILENO, byte, 1);
    }
}

/* Bytes that are not UTF-8 show as a replacement character, where libedit would drop them. */
static int read_character(EditLine *line, wchar_t *character) {
    char bytes[UTF8_MAX];
    uint32_t code = 0;
    for (size_t length = 0; utf8_decode(bytes, length, &code) == 0; length++) {
        if (length == UTF8_MAX || (length > 0 && !input_comes_within(100))) {
            code = UNICODE_REPLACEMENT;
            break;
        }
        int count = read_byte(line, &bytes[length]);
        if (count <= 0)
            return count;
    }
    *character = (wchar_t)code;
    return 1;
}

static unsigned char insert(EditLine *line, const char *text) {
    return el_insertstr(line, text) == 0 ? CC_REFRESH : CC_ERROR;
}

static unsigned char show_choices(const Buffer *choices) {
    if (choices->length == 0)
        return CC_REFRESH_BEEP;
    os_write_message("\n");
    os_write_message(buffer_string(choices));
    return CC_REDISPLAY;
}

/* A tab that completes nothing is white space where it indents, or has been pasted. */
static unsigned char complete(EditLine *line, int key) {
    (void)key;
    const LineInfo *info = el_line(line);
    Buffer typed = {0};
    buffer_add(&typed, info->buffer, (size_t)(info->cursor - info->buffer));
    Completion completion = completion_find(editor_of(line)->schema, buffer_string(&typed));
    unsigned char action;
    if (completion.addition.length > 0)
        action = insert(line, completion.addition.bytes);
    else if (!*skip_spaces(buffer_string(&typed)) || input_comes_within(0))
        action = insert(line, "\t");
    else
        action = show_choices(&completion.choices);
    completion_free(&completion);
    buffer_free(&typed);
    return action;
}

static void configure(LineEditor *editor) {
    EditLine *line = editor->line;
    el_set(line, EL_CLIENTDATA, editor);
    el_set(line, EL_PROMPT, give_prompt);
    el_set(line, EL_GETCFN, read_character);
    el_set(line, EL_HIST, history, editor->entries);
    el_set(line, EL_EDITOR, "emacs");
    el_set(line, EL_ADDFN, "complete-name", "Complete a name", complete);
    el_set(line, EL_BIND, "^I", "complete-name", NULL);
    el_set(line, EL_BIND, "^R", "em-inc-search-prev", NULL);
    el_set(line, EL_BIND, "^W", "ed-delete-prev-word", NULL);
    el_set(line, EL_BIND, "\033[3~", "ed-delete-next-char", NULL);
    el_source(line, NULL); /* the user's ~/.editrc */
}

LineEditor *line_editor_open(const Schema *schema, Error *error) {
    /* All our text is UTF-8 whatever the user's locale, but libedit goes by the locale. */
    if (!setlocale(LC_CTYPE, "C.UTF-8"))
        (void)setlocale(LC_CTYPE, "");
    LineEditor *editor = calloc(1, sizeof *editor);
    if (!have_memory(editor != NULL, error))
        return NULL;
    editor->schema = schema;
    editor->entries = history_file_load();
    editor->line = el_init("cobolsql", stdin, stderr, stderr);
    if (!have_memory(editor->entries && editor->line, error)) {
        line_editor_close(editor);
        return NULL;
    }
    configure(editor);
    return editor;
}

void line_editor_close(LineEditor *editor) {
    if (editor->line)
        el_end(editor->line);
    if (editor->entries)
        history_end(editor->entries);
    free(editor);
}

LineOutcome line_editor_read(LineEditor *editor, const char *prompt, Buffer *text, Error *error) {
    editor->prompt = prompt;
    follow_width(editor);
    defer_suspension(true);
    /* libedit would draw the prompt first, and keys that came at once would be echoed twice. */
    el_set(editor->line, EL_PREP_TERM, 1);
    int count = 0;
    const wchar_t *typed = el_wgets(editor->line, &count);
    defer_suspension(false);
    if (os_interrupt_pending()) {
        os_write_message("^C\n");
        return LINE_DROPPED;
    }
    if (!typed && count < 0) {
        fail_with_errno(OS_STANDARD_INPUT, "read", error);
        return LINE_FAILED;
    }
    if (!typed) {
        os_write_message("\n");
        return LINE_END_OF_INPUT;
    }
    for (int i = 0; i < count - (typed[count - 1] == '\n'); i++)
        if (typed[i])
            buffer_add_code_point(text, (uint32_t)typed[i]);
    return LINE_ENTERED;
}

void line_editor_remember(LineEditor *editor, const char *entry) {
    HistEvent event;
    history(editor->entries, &event, H_ENTER, entry);
    history_file_add(entry);
}
