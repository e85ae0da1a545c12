#include "src/core/base/windows/win32.h"

#include <string.h>
#include <wchar.h>

#include "src/core/base/os.h"

void win32_add_text(Buffer *out, const wchar_t *text) {
    utf16_to_utf8(text, wcslen(text) * sizeof *text, out);
}

char *win32_text(Arena *arena, const wchar_t *text, Error *error) {
    Buffer utf8 = {0};
    win32_add_text(&utf8, text);
    return arena_take(arena, &utf8, error);
}

/* A path near MAX_PATH or beyond is taken only after the prefix \\?\. */
static void lift_length_limit(const char *absolute, Buffer *out) {
    enum { LONGEST_PLAIN = MAX_PATH - 13 };
    bool is_remote = strncmp(absolute, "\\\\", 2) == 0;
    if (strlen(absolute) <= LONGEST_PLAIN || (is_remote && strchr("?.", absolute[2])))
        buffer_add_string(out, absolute);
    else
        buffer_printf(out, "\\\\?\\%s%s", is_remote ? "UNC" : "", absolute + is_remote);
}

wchar_t *win32_path(const char *path, Buffer *out) {
    Buffer absolute = {0};
    Buffer any_length = {0};
    Error error = {0};
    wchar_t *utf16 = NULL;
    bool is_path = *path && os_absolute(path, &absolute, &error);
    if (is_path) {
        lift_length_limit(absolute.bytes, &any_length);
        utf16 = any_length.failed ? NULL : utf16_from_string(any_length.bytes, out);
    }
    buffer_free(&any_length);
    buffer_free(&absolute);
    SetLastError(is_path || error.status == STATUS_NO_MEMORY ? ERROR_NOT_ENOUGH_MEMORY
                                                             : ERROR_INVALID_NAME);
    return utf16;
}

HANDLE win32_open(const char *path, DWORD access) {
    HANDLE handle = INVALID_HANDLE_VALUE;
    if (strcmp(path, OS_STANDARD_INPUT) == 0) {
        HANDLE self = GetCurrentProcess();
        bool ok = DuplicateHandle(self, GetStdHandle(STD_INPUT_HANDLE), self, &handle, 0, FALSE,
                                  DUPLICATE_SAME_ACCESS);
        return ok ? handle : INVALID_HANDLE_VALUE;
    }
    Buffer utf16 = {0};
    const wchar_t *name = win32_path(path, &utf16);
    if (name)
        handle = CreateFileW(name, access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                             NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    DWORD reason = GetLastError();
    buffer_free(&utf16);
    SetLastError(reason);
    return handle;
}

/* Windows' own text is a sentence and a line end. */
static void add_reason(Buffer *out, DWORD reason) {
    wchar_t text[256];
    DWORD length = FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
                                      FORMAT_MESSAGE_MAX_WIDTH_MASK,
                                  NULL, reason, 0, text, COUNT_OF(text), NULL);
    while (length > 0 && wcschr(L". \r\n", text[length - 1]))
        length--;
    if (length > 0)
        utf16_to_utf8(text, length * sizeof *text, out);
    else
        buffer_printf(out, "Windows error %lu", reason);
}

bool win32_fail(const char *path, const char *action, Error *error) {
    DWORD reason = GetLastError();
    if (!have_memory(reason != ERROR_NOT_ENOUGH_MEMORY, error))
        return false;
    Buffer text = {0};
    if (reason == ERROR_SHARING_VIOLATION || reason == ERROR_LOCK_VIOLATION)
        buffer_add_string(&text, "another program keeps it to itself; try again when that one "
                                 "has closed it");
    else
        add_reason(&text, reason);
    error_set(error, STATUS_IO, "%s: cannot %s: %s", path, action, buffer_string(&text));
    buffer_free(&text);
    return false;
}
