/* What belongs to the whole process: its arguments, standard streams and Ctrl-C. */
#include <stdatomic.h>
#include <string.h>

#include "src/core/base/os_program.h"
#include "src/core/base/windows/win32.h"

#include <shellapi.h>

/* In "C:\data\" the backslash makes the last quote a part of the word, which then runs on. */
static bool check_quotes(char *word, Error *error) {
    char *quote = strchr(word, '"');
    if (!quote)
        return true;
    *quote = '\0';
    bool is_folder = strpbrk(word, "\\:") && os_kind(word) == OS_FOLDER;
    if (is_folder)
        return FAIL(error, STATUS_BAD_OPTION, "%s: leave out the \\ before the closing quote",
                    word);
    *quote = '"';
    return true;
}

/* The words that main() gets are in the ANSI code page, which has lost the other characters. */
char **os_arguments(char **words, Arena *arena, Error *error) {
    int count = 0;
    wchar_t **utf16 = CommandLineToArgvW(GetCommandLineW(), &count);
    if (!have_memory(utf16 != NULL, error))
        return NULL;
    words = arena_array(arena, (size_t)count + 1, sizeof *words, error);
    for (int i = 1; words && i < count; i++)
        if (!(words[i - 1] = win32_text(arena, utf16[i], error)) ||
            !check_quotes(words[i - 1], error))
            words = NULL;
    LocalFree(utf16);
    return words;
}

bool os_is_piped(const char *path) {
    return strcmp(path, "-") == 0;
}

static bool write_all(HANDLE file, const char *bytes, size_t size) {
    DWORD count;
    for (size_t done = 0; done < size; done += count)
        if (!WriteFile(file, bytes + done, (DWORD)min_size(size - done, MAXLONG), &count, NULL))
            return false;
    return true;
}

static bool fail_to_spool(Error *error) {
    win32_fail(OS_STANDARD_INPUT, "keep a temporary copy", error);
    error_append(error, "; set TMP to a folder with room for it");
    return false;
}

static HANDLE create_spool(void) {
    wchar_t folder[MAX_PATH + 1];
    wchar_t name[MAX_PATH];
    if (!GetTempPathW(COUNT_OF(folder), folder) || !GetTempFileNameW(folder, L"cbl", 0, name))
        return INVALID_HANDLE_VALUE;
    return CreateFileW(name, GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING,
                       FILE_FLAG_DELETE_ON_CLOSE, NULL);
}

/* A pipe ends with an error of its own. */
static bool copy_input(HANDLE input, HANDLE spool, Error *error) {
    char chunk[64 * 1024];
    for (DWORD count = 1; count > 0;) {
        if (!ReadFile(input, chunk, sizeof chunk, &count, NULL))
            return GetLastError() == ERROR_BROKEN_PIPE ||
                   win32_fail(OS_STANDARD_INPUT, "read", error);
        if (!write_all(spool, chunk, count))
            return fail_to_spool(error);
    }
    return true;
}

static bool is_whole_file(HANDLE input) {
    LARGE_INTEGER place = {.QuadPart = 0};
    return GetFileType(input) == FILE_TYPE_DISK &&
           SetFilePointerEx(input, place, &place, FILE_CURRENT) && place.QuadPart == 0;
}

bool os_spool(const char *path, Error *error) {
    (void)path;
    HANDLE input = GetStdHandle(STD_INPUT_HANDLE);
    if (is_whole_file(input))
        return true;
    HANDLE spool = create_spool();
    if (spool == INVALID_HANDLE_VALUE)
        return fail_to_spool(error);
    if (copy_input(input, spool, error) &&
        (SetStdHandle(STD_INPUT_HANDLE, spool) || fail_to_spool(error)))
        return true;
    CloseHandle(spool);
    return false;
}

/* A global, since Windows gives the handler no argument of ours. */
static atomic_bool interrupted;

static BOOL WINAPI note_interrupt(DWORD event) {
    interrupted = true;
    return event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT;
}

void os_defer_interrupts(void) {
    SetConsoleCtrlHandler(note_interrupt, TRUE);
}

bool os_interrupt_pending(void) {
    return interrupted;
}

/* Windows itself ends the process after any other event. */
void os_clear_interrupt(void) {
    interrupted = false;
}

bool os_input_is_terminal(void) {
    DWORD mode;
    return GetConsoleMode(GetStdHandle(STD_INPUT_HANDLE), &mode);
}

static HANDLE handle_of(OsOutput output) {
    return GetStdHandle(output == OS_RESULTS ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

bool os_is_terminal(OsOutput output) {
    DWORD mode;
    return GetConsoleMode(handle_of(output), &mode);
}

size_t os_terminal_width(OsOutput output) {
    CONSOLE_SCREEN_BUFFER_INFO screen;
    if (!GetConsoleScreenBufferInfo(handle_of(output), &screen))
        return 80;
    return (size_t)screen.srWindow.Right - (size_t)screen.srWindow.Left + 1;
}

static bool write_console(HANDLE console, const char *bytes, size_t size) {
    Buffer utf16 = {0};
    const wchar_t *units = utf16_from_utf8(bytes, size, &utf16);
    size_t length = utf16.length / sizeof *units;
    bool ok = units != NULL;
    DWORD count = 0;
    for (size_t done = 0; ok && done < length; done += count)
        ok = WriteConsoleW(console, units + done, (DWORD)(length - done), &count, NULL);
    buffer_free(&utf16);
    return ok;
}

/* A console would read bytes in its own code page. Files and pipes get the UTF-8 as it is. */
static bool write_text(OsOutput output, const char *bytes, size_t size) {
    return (os_is_terminal(output) ? write_console : write_all)(handle_of(output), bytes, size);
}

bool os_write_results(const char *bytes, size_t size, Error *error) {
    if (write_text(OS_RESULTS, bytes, size))
        return true;
    DWORD reason = GetLastError();
    if (reason == ERROR_NO_DATA || reason == ERROR_BROKEN_PIPE ||
        reason == ERROR_PIPE_NOT_CONNECTED)
        return FAIL(error, STATUS_INTERRUPTED, "%s", "");
    return win32_fail("standard output", "write", error);
}

void os_write_message(const char *text) {
    (void)write_text(OS_MESSAGES, text, strlen(text));
}
