/* The line editor, by the console, which keeps the history for as long as its window is open. */
#include "src/cli/sql/line_editor.h"

#include <stdlib.h>
#include <string.h>

#include "src/cli/sql/completion.h"
#include "src/core/base/characters.h"
#include "src/core/base/os_program.h"
#include "src/core/base/windows/win32.h"

enum { LINE_UNITS = 8192 };

struct LineEditor {
    const Schema *schema;
    HANDLE console;
    DWORD former_mode;
    wchar_t units[LINE_UNITS];
    DWORD length;
};

LineEditor *line_editor_open(const Schema *schema, Error *error) {
    LineEditor *editor = calloc(1, sizeof *editor);
    if (!have_memory(editor != NULL, error))
        return NULL;
    editor->schema = schema;
    editor->console = GetStdHandle(STD_INPUT_HANDLE);
    GetConsoleMode(editor->console, &editor->former_mode);
    SetConsoleMode(editor->console, editor->former_mode | ENABLE_LINE_INPUT | ENABLE_ECHO_INPUT |
                                        ENABLE_PROCESSED_INPUT);
    return editor;
}

void line_editor_close(LineEditor *editor) {
    SetConsoleMode(editor->console, editor->former_mode);
    free(editor);
}

/* Goes on from the units that are on the screen already, until Enter or Tab. */
static bool read_units(LineEditor *editor) {
    CONSOLE_READCONSOLE_CONTROL control = {sizeof control, editor->length, 1U << '\t', 0};
    return ReadConsoleW(editor->console, editor->units, LINE_UNITS, &editor->length, &control);
}

static DWORD find_unit(const LineEditor *editor, wchar_t unit) {
    DWORD at = 0;
    while (at < editor->length && editor->units[at] != unit)
        at++;
    return at;
}

/* The console can resume only at the end of a line, so what followed the cursor is given up. */
static void cut_at(LineEditor *editor, DWORD cursor) {
    HANDLE screen = GetStdHandle(STD_ERROR_HANDLE);
    CONSOLE_SCREEN_BUFFER_INFO facts;
    DWORD erased;
    if (GetConsoleScreenBufferInfo(screen, &facts))
        FillConsoleOutputCharacterW(screen, L' ', editor->length - cursor, facts.dwCursorPosition,
                                    &erased);
    editor->length = cursor;
}

static void append(LineEditor *editor, const char *text) {
    Buffer utf16 = {0};
    const wchar_t *units = utf16_from_string(text, &utf16);
    DWORD count = (DWORD)(utf16.length / sizeof *units);
    if (units && editor->length + count + strlen("\r\n") < LINE_UNITS) {
        memcpy(editor->units + editor->length, units, utf16.length);
        editor->length += count;
        os_write_message(text);
    }
    buffer_free(&utf16);
}

static void show_choices(const Buffer *choices, const char *prompt, const Buffer *typed) {
    os_write_message("\n");
    os_write_message(buffer_string(choices));
    os_write_message(prompt);
    os_write_message(buffer_string(typed));
}

/* A tab that fits no name is white space, as it may have been pasted. */
static void complete(LineEditor *editor, const char *prompt) {
    Buffer typed = {0};
    utf16_to_utf8(editor->units, editor->length * sizeof *editor->units, &typed);
    Completion completion = completion_find(editor->schema, buffer_string(&typed));
    if (completion.choices.length > 0)
        show_choices(&completion.choices, prompt, &typed);
    else
        append(editor, completion.addition.length > 0 ? completion.addition.bytes : " ");
    completion_free(&completion);
    buffer_free(&typed);
}

/* Ctrl-C ends the read at once, but is noted by another thread, a moment later. */
static bool was_interrupted(void) {
    enum { TRIES = 50, PAUSE_MILLISECONDS = 10 };
    for (int i = 0; i < TRIES && !os_interrupt_pending(); i++)
        Sleep(PAUSE_MILLISECONDS);
    return os_interrupt_pending();
}

static bool read_line(LineEditor *editor, const char *prompt) {
    os_write_message(prompt);
    editor->length = 0;
    while (read_units(editor)) {
        DWORD tab = find_unit(editor, L'\t');
        if (tab == editor->length || find_unit(editor, L'\r') < editor->length)
            return true;
        cut_at(editor, tab);
        complete(editor, prompt);
    }
    editor->length = 0;
    return GetLastError() == ERROR_OPERATION_ABORTED;
}

LineOutcome line_editor_read(LineEditor *editor, const char *prompt, Buffer *text, Error *error) {
    if (!read_line(editor, prompt)) {
        win32_fail(OS_STANDARD_INPUT, "read", error);
        return LINE_FAILED;
    }
    if (editor->length == 0 && was_interrupted()) {
        os_write_message("^C\n");
        return LINE_DROPPED;
    }
    if (editor->length == 0 || editor->units[0] == CTRL_Z)
        return LINE_END_OF_INPUT;
    utf16_to_utf8(editor->units, find_unit(editor, L'\r') * sizeof *editor->units, text);
    return LINE_ENTERED;
}

/* The console has remembered each line already. */
void line_editor_remember(LineEditor *editor, const char *entry) {
    (void)editor, (void)entry;
}
