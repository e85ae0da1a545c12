/* Files, folders and paths. */
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/base/os_stamp.h"
#include "src/core/base/windows/win32.h"

typedef BY_HANDLE_FILE_INFORMATION Facts;

struct OsFile {
    HANDLE handle;
    Facts facts; /* when it was opened */
    char path[];
};

static uint64_t size_in(const Facts *facts) {
    return (uint64_t)facts->nFileSizeHigh << 32 | facts->nFileSizeLow;
}

static bool measure(OsFile *file, Error *error) {
    bool is_on_disk = GetFileType(file->handle) == FILE_TYPE_DISK;
    if (is_on_disk && !GetFileInformationByHandle(file->handle, &file->facts))
        return win32_fail(file->path, "open", error);
    if (!is_on_disk || file->facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)
        return FAIL(error, STATUS_IO, "%s: this is %s; name an ordinary file", file->path,
                    is_on_disk ? "a folder" : "a pipe or a device");
    return true;
}

OsFile *os_open(const char *path, Error *error) {
    size_t path_size = strlen(path) + 1;
    OsFile *file = malloc(sizeof *file + path_size);
    if (!have_memory(file != NULL, error))
        return NULL;
    memcpy(file->path, path, path_size);
    file->handle = win32_open(path, GENERIC_READ);
    if (file->handle == INVALID_HANDLE_VALUE ? win32_fail(path, "open", error)
                                             : measure(file, error))
        return file;
    os_close(file);
    return NULL;
}

void os_close(OsFile *file) {
    if (file && file->handle != INVALID_HANDLE_VALUE)
        CloseHandle(file->handle);
    free(file);
}

uint64_t os_size(const OsFile *file) {
    return size_in(&file->facts);
}

static bool same_time(const Facts *a, const Facts *b) {
    return CompareFileTime(&a->ftLastWriteTime, &b->ftLastWriteTime) == 0;
}

OsChange os_change(const OsFile *file) {
    Facts now;
    if (!GetFileInformationByHandle(file->handle, &now))
        return OS_REWRITTEN;
    if (size_in(&now) != os_size(file))
        return size_in(&now) > os_size(file) ? OS_GROWN : OS_SHRUNK;
    return same_time(&now, &file->facts) ? OS_UNCHANGED : OS_REWRITTEN;
}

/* Windows can flush only through a handle that writes, and only by waiting. */
void os_start_flush(const OsFile *file) {
    (void)file;
}

/* While a view exists nobody can shorten the file, so it lasts for one copy. ReadProcessMemory
 * fails where memcpy would crash, as when a network drive goes away. */
static bool copy_from_view(HANDLE file, uint64_t offset, void *into, DWORD size) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    DWORD lead = (DWORD)(offset % system.dwAllocationGranularity);
    uint64_t start = offset - lead;
    HANDLE mapping = CreateFileMappingW(file, NULL, PAGE_READONLY, 0, 0, NULL);
    if (!mapping)
        return false;
    char *view = MapViewOfFile(mapping, FILE_MAP_READ, (DWORD)(start >> 32), (DWORD)start,
                               (size_t)lead + size);
    bool ok = view && ReadProcessMemory(GetCurrentProcess(), view + lead, into, size, NULL);
    if (view)
        UnmapViewOfFile(view);
    CloseHandle(mapping);
    return ok;
}

/* A COBOL program locks the record on its user's screen, and on Windows that stops ReadFile. It
 * does not stop a mapped view. */
static bool read_locked(HANDLE file, uint64_t offset, void *into, DWORD size, DWORD *got) {
    Facts now;
    if (!GetFileInformationByHandle(file, &now))
        return false;
    uint64_t left = size_in(&now) > offset ? size_in(&now) - offset : 0;
    *got = left < size ? (DWORD)left : size;
    bool ok = *got == 0 || copy_from_view(file, offset, into, *got);
    SetLastError(ERROR_LOCK_VIOLATION);
    return ok;
}

static bool read_some(HANDLE file, uint64_t offset, void *into, DWORD size, DWORD *got) {
    OVERLAPPED place = {.Offset = (DWORD)offset, .OffsetHigh = (DWORD)(offset >> 32)};
    if (ReadFile(file, into, size, got, &place))
        return true;
    *got = 0;
    return GetLastError() == ERROR_LOCK_VIOLATION ? read_locked(file, offset, into, size, got)
                                                  : GetLastError() == ERROR_HANDLE_EOF;
}

bool os_read(OsFile *file, uint64_t offset, void *into, size_t size, size_t *got, Error *error) {
    enum { MOST_AT_ONCE = 16 * 1024 * 1024 }; /* network drives refuse much more */
    DWORD count = 1;
    for (*got = 0; *got < size && count > 0; *got += count)
        if (!read_some(file->handle, offset + *got, (char *)into + *got,
                       (DWORD)min_size(size - *got, MOST_AT_ONCE), &count))
            return win32_fail(file->path, "read", error);
    return true;
}

/* Asks for no access, so it succeeds even where another program shares none. */
static bool look_up(const char *path, Facts *facts) {
    HANDLE handle = win32_open(path, 0);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    bool found = GetFileInformationByHandle(handle, facts);
    CloseHandle(handle);
    return found;
}

static uint64_t ticks(FILETIME time) {
    return (uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
}

OsStamp os_stamp(const char *path) {
    Facts facts;
    if (!look_up(path, &facts))
        return (OsStamp){0};
    return (OsStamp){facts.dwVolumeSerialNumber,
                     (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow,
                     size_in(&facts),
                     {ticks(facts.ftLastWriteTime), ticks(facts.ftCreationTime)}};
}

OsKind os_kind(const char *path) {
    if (strcmp(path, OS_STANDARD_INPUT) == 0)
        return OS_FILE;
    Buffer utf16 = {0};
    const wchar_t *name = win32_path(path, &utf16);
    DWORD attributes = name ? GetFileAttributesW(name) : INVALID_FILE_ATTRIBUTES;
    buffer_free(&utf16);
    if (attributes == INVALID_FILE_ATTRIBUTES)
        return OS_MISSING;
    return attributes & FILE_ATTRIBUTE_DIRECTORY ? OS_FOLDER : OS_FILE;
}

static bool add_found(const WIN32_FIND_DATAW *found, bool wants_folders, List *names, Arena *arena,
                      Error *error) {
    bool is_folder = found->dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    if (is_folder != wants_folders || wcscmp(found->cFileName, L".") == 0 ||
        wcscmp(found->cFileName, L"..") == 0)
        return true;
    const char *name = win32_text(arena, found->cFileName, error);
    return name && list_add(names, arena, name, error);
}

static bool list_matches(const wchar_t *pattern, const char *folder, bool wants_folders,
                         List *names, Arena *arena, Error *error) {
    WIN32_FIND_DATAW found;
    HANDLE listing = pattern ? FindFirstFileW(pattern, &found) : INVALID_HANDLE_VALUE;
    if (listing == INVALID_HANDLE_VALUE) /* an empty drive has not even "." */
        return GetLastError() == ERROR_FILE_NOT_FOUND ||
               win32_fail(folder, "open the folder", error);
    bool ok;
    do
        ok = add_found(&found, wants_folders, names, arena, error);
    while (ok && FindNextFileW(listing, &found));
    ok = ok &&
         (GetLastError() == ERROR_NO_MORE_FILES || win32_fail(folder, "read the folder", error));
    FindClose(listing);
    return ok;
}

static bool list_folder(const char *folder, bool wants_folders, List *names, Arena *arena,
                        Error *error) {
    Buffer pattern = {0};
    Buffer utf16 = {0};
    bool ok = os_absolute(folder, &pattern, error);
    buffer_add_string(&pattern, "\\*");
    ok =
        ok && buffer_ok(&pattern, error) &&
        list_matches(win32_path(pattern.bytes, &utf16), folder, wants_folders, names, arena, error);
    buffer_free(&utf16);
    buffer_free(&pattern);
    return ok;
}

bool os_list_files(const char *folder, List *names, Arena *arena, Error *error) {
    return list_folder(folder, false, names, arena, error);
}

bool os_list_folders(const char *folder, List *names, Arena *arena, Error *error) {
    return list_folder(folder, true, names, arena, error);
}

static uint64_t index_in(const Facts *facts) {
    return (uint64_t)facts->nFileIndexHigh << 32 | facts->nFileIndexLow;
}

/* Some network drives give every file the index 0. */
bool os_same_file(const char *a, const char *b) {
    Facts first;
    Facts second;
    return look_up(a, &first) && look_up(b, &second) &&
           first.dwVolumeSerialNumber == second.dwVolumeSerialNumber &&
           index_in(&first) == index_in(&second) &&
           (index_in(&first) ||
            (size_in(&first) == size_in(&second) && same_time(&first, &second)));
}

void os_remove(const char *path) {
    Buffer utf16 = {0};
    const wchar_t *name = win32_path(path, &utf16);
    if (name && !(GetFileAttributesW(name) & FILE_ATTRIBUTE_REPARSE_POINT))
        DeleteFileW(name);
    buffer_free(&utf16);
}

bool os_is_separator(char c) {
    return c == '/' || c == '\\';
}

uint32_t os_fold_name(uint32_t code) {
    wchar_t unit = (wchar_t)code;
    return unit == code && CharUpperBuffW(&unit, 1) ? unit : code;
}

/* `\data` and `C:data` count too: no folder can be put in front of them. */
bool os_is_absolute(const char *path) {
    return os_is_separator(path[0]) || (ascii_is_letter(path[0]) && path[1] == ':') ||
           strcmp(path, OS_STANDARD_INPUT) == 0;
}

/* The ? of the prefix \\?\ would pass for a wildcard. It is put back where a path needs it. */
static void add_without_prefix(const wchar_t *path, Buffer *out) {
    static const wchar_t LOCAL[] = L"\\\\?\\";
    static const wchar_t REMOTE[] = L"\\\\?\\UNC";
    if (wcsncmp(path, REMOTE, wcslen(REMOTE)) == 0) {
        buffer_add_char(out, '\\');
        path += wcslen(REMOTE);
    } else if (wcsncmp(path, LOCAL, wcslen(LOCAL)) == 0 && wcschr(path, L':')) {
        path += wcslen(LOCAL);
    }
    win32_add_text(out, path);
}

static bool add_full_path(const wchar_t *path, Buffer *out) {
    DWORD size = GetFullPathNameW(path, 0, NULL, NULL);
    wchar_t *full = size ? calloc(size, sizeof *full) : NULL;
    DWORD length = full ? GetFullPathNameW(path, size, full, NULL) : 0;
    bool ok = length > 0 && length < size;
    if (ok)
        add_without_prefix(full, out);
    free(full);
    return ok;
}

char *os_real_path(const char *path, Arena *arena, Error *error) {
    HANDLE handle = win32_open(path, 0);
    bool is_open = handle != INVALID_HANDLE_VALUE;
    DWORD size = is_open ? GetFinalPathNameByHandleW(handle, NULL, 0, 0) + 1 : 0;
    wchar_t *name = size > 1 ? calloc(size, sizeof *name) : NULL;
    DWORD length = name ? GetFinalPathNameByHandleW(handle, name, size, 0) : 0;
    bool ok = (length > 0 && length < size) || win32_fail(path, "find", error);
    Buffer real = {0};
    if (ok && name)
        add_without_prefix(name, &real);
    free(name);
    if (is_open)
        CloseHandle(handle);
    return ok ? arena_take(arena, &real, error) : NULL;
}

bool os_absolute(const char *path, Buffer *out, Error *error) {
    if (strcmp(path, OS_STANDARD_INPUT) == 0) {
        buffer_add_string(out, path);
        return buffer_ok(out, error);
    }
    Buffer utf16 = {0};
    const wchar_t *name = utf16_from_string(*path ? path : ".\\", &utf16);
    bool ok = have_memory(name != NULL, error) &&
              (add_full_path(name, out) || win32_fail(path, "find the full path", error));
    buffer_free(&utf16);
    return ok && buffer_ok(out, error);
}
