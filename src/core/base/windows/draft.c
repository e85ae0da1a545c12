#include "src/core/base/os_draft.h"
#include "src/core/base/path.h"
#include "src/core/base/windows/win32.h"

static HANDLE handle_of(const OsDraft *draft) {
    return (HANDLE)draft->handle; // NOLINT(performance-no-int-to-ptr)
}

static bool try_to_create(OsDraft *draft, const char *path) {
    Buffer utf16 = {0};
    const wchar_t *name = win32_path(path, &utf16);
    HANDLE handle = name ? CreateFileW(name, GENERIC_WRITE, FILE_SHARE_READ, NULL, CREATE_NEW,
                                       FILE_ATTRIBUTE_NORMAL, NULL)
                         : INVALID_HANDLE_VALUE;
    DWORD reason = GetLastError();
    buffer_free(&utf16);
    draft->handle = (intptr_t)handle;
    draft->is_open = handle != INVALID_HANDLE_VALUE;
    draft->temporary = draft->is_open ? path : NULL;
    SetLastError(reason);
    return draft->is_open;
}

/* Excel keeps a workbook to itself while it is open, which is better told before the work. */
static bool check_replaceable(const char *path, Error *error) {
    if (os_kind(path) == OS_FOLDER)
        return FAIL(error, STATUS_IO, "%s: this is a folder; name an ordinary file", path);
    HANDLE old = win32_open(path, GENERIC_WRITE);
    if (old == INVALID_HANDLE_VALUE)
        return win32_fail(path, "replace", error);
    bool is_on_disk = GetFileType(old) == FILE_TYPE_DISK;
    CloseHandle(old);
    return is_on_disk ||
           FAIL(error, STATUS_IO, "%s: this is a pipe or a device; name an ordinary file", path);
}

bool os_draft_create(OsDraft *draft, Arena *arena, Error *error) {
    draft->target = draft->path;
    if (os_kind(draft->path) != OS_MISSING && !check_replaceable(draft->path, error))
        return false;
    const char *folder = path_folder(arena, draft->target, error);
    for (unsigned number = 0; folder; number++) {
        const char *name = arena_printf(arena, error, "%s.cobolsql-%lu-%u.part", folder,
                                        GetCurrentProcessId(), number);
        if (!name)
            return false;
        if (try_to_create(draft, name) || GetLastError() != ERROR_FILE_EXISTS)
            return draft->is_open || win32_fail(draft->path, "create", error);
    }
    return false;
}

bool os_draft_write(OsDraft *draft, const void *bytes, size_t size, Error *error) {
    enum { MOST_AT_ONCE = 16 * 1024 * 1024 }; /* network drives refuse much more */
    DWORD count;
    for (size_t done = 0; done < size; done += count)
        if (!WriteFile(handle_of(draft), (const char *)bytes + done,
                       (DWORD)min_size(size - done, MOST_AT_ONCE), &count, NULL))
            return win32_fail(draft->path, "write", error);
    return true;
}

bool os_draft_close(OsDraft *draft, Error *error) {
    draft->is_open = false;
    return CloseHandle(handle_of(draft)) || win32_fail(draft->path, "write", error);
}

bool os_draft_flush(const OsDraft *draft, Error *error) {
    HANDLE file = win32_open(draft->temporary, GENERIC_WRITE);
    bool ok = (file != INVALID_HANDLE_VALUE && FlushFileBuffers(file)) ||
              win32_fail(draft->path, "write", error);
    if (file != INVALID_HANDLE_VALUE)
        CloseHandle(file);
    return ok;
}

bool os_draft_publish(OsDraft *draft, bool may_replace, Error *error) {
    Buffer from_utf16 = {0};
    Buffer to_utf16 = {0};
    const wchar_t *from = win32_path(draft->temporary, &from_utf16);
    const wchar_t *to = from ? win32_path(draft->target, &to_utf16) : NULL;
    bool ok = (to && MoveFileExW(from, to, may_replace ? MOVEFILE_REPLACE_EXISTING : 0)) ||
              win32_fail(draft->path, "create", error);
    buffer_free(&from_utf16);
    buffer_free(&to_utf16);
    if (ok)
        draft->temporary = NULL;
    return ok;
}

void os_draft_discard(OsDraft *draft) {
    if (draft->is_open)
        CloseHandle(handle_of(draft));
    if (draft->temporary)
        os_remove(draft->temporary);
    draft->is_open = false;
    draft->temporary = NULL;
}

bool os_make_folder(const char *path, Error *error) {
    Buffer utf16 = {0};
    const wchar_t *name = win32_path(path, &utf16);
    bool ok =
        (name && CreateDirectoryW(name, NULL)) || win32_fail(path, "create the folder", error);
    buffer_free(&utf16);
    return ok;
}

void os_remove_folder(const char *path) {
    Buffer utf16 = {0};
    const wchar_t *name = win32_path(path, &utf16);
    if (name)
        RemoveDirectoryW(name);
    buffer_free(&utf16);
}
