/* What all our Windows code shares. Only the wide functions of Windows are called, so no text
 * depends on the user's code page. */
#pragma once

#include <windows.h>

#include "src/core/base/arena.h"
#include "src/core/base/utf16.h"

/* Adds text that ends with a NUL to `out`, or copies it, as UTF-8. */
void win32_add_text(Buffer *out, const wchar_t *text);
char *win32_text(Arena *arena, const wchar_t *text, Error *error);

/* Fills an empty buffer with the absolute path, in a form that may be of any length, and gives its
 * contents. NULL on failure, with the reason in GetLastError(). */
wchar_t *win32_path(const char *path, Buffer *out);

/* Opens a file or folder without keeping anyone else from it. Fails as CreateFileW does. */
HANDLE win32_open(const char *path, DWORD access);

/* Reports GetLastError(), and is false. */
bool win32_fail(const char *path, const char *action, Error *error);
