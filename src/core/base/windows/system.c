/* The environment, the ANSI code page, clocks and shared libraries. */
#include <stdlib.h>

#include "src/core/base/os.h"
#include "src/core/base/windows/win32.h"

/* Room for `count` units and a NUL, in an empty buffer. */
static wchar_t *utf16_room(Buffer *buffer, size_t count) {
    return (wchar_t *)(void *)buffer_extend(buffer, (count + 1) * sizeof(wchar_t));
}

bool os_environment(const char *name, Buffer *value) {
    Buffer utf16_name = {0};
    Buffer utf16_value = {0};
    const wchar_t *key = utf16_from_string(name, &utf16_name);
    DWORD size = key ? GetEnvironmentVariableW(key, NULL, 0) : 0;
    wchar_t *text = size ? utf16_room(&utf16_value, size) : NULL;
    DWORD length = text ? GetEnvironmentVariableW(key, text, size) : 0;
    bool found = length > 0 && length < size;
    if (found)
        win32_add_text(value, text);
    value->failed |= utf16_name.failed || utf16_value.failed;
    buffer_free(&utf16_value);
    buffer_free(&utf16_name);
    return found || value->failed;
}

bool os_native_to_utf8(const char *text, size_t length, Buffer *out) {
    if (length == 0)
        return true;
    Buffer utf16 = {0};
    wchar_t *units = utf16_room(&utf16, length);
    int size = (int)length;
    int count =
        units ? MultiByteToWideChar(CP_ACP, MB_ERR_INVALID_CHARS, text, size, units, size) : 0;
    bool is_exact = count > 0;
    if (units && !is_exact)
        count = MultiByteToWideChar(CP_ACP, 0, text, size, units, size);
    utf16_to_utf8(units, (size_t)count * sizeof *units, out);
    out->failed |= utf16.failed;
    buffer_free(&utf16);
    return is_exact;
}

/* Left to itself, Windows would silently give a look-alike for a character that the page lacks. */
static bool add_ansi(const wchar_t *units, int count, Buffer *out) {
    const DWORD flags = WC_NO_BEST_FIT_CHARS;
    BOOL replaced = FALSE;
    int size = WideCharToMultiByte(CP_ACP, flags, units, count, NULL, 0, NULL, NULL);
    char *into = buffer_extend(out, (size_t)size);
    return into && WideCharToMultiByte(CP_ACP, flags, units, count, into, size, NULL, &replaced) &&
           !replaced;
}

bool os_utf8_to_native(const char *text, size_t length, Buffer *out) {
    if (length == 0 || GetACP() == CP_UTF8) {
        buffer_add(out, text, length);
        return true;
    }
    Buffer utf16 = {0};
    const wchar_t *units = utf16_from_utf8(text, length, &utf16);
    bool is_exact = units && add_ansi(units, (int)(utf16.length / sizeof *units), out);
    out->failed |= utf16.failed;
    buffer_free(&utf16);
    return is_exact;
}

OsFunction os_library_function(const char *library, const char *name, Error *error) {
    Buffer utf16 = {0};
    const wchar_t *path = utf16_from_string(library, &utf16);
    HMODULE module = path ? LoadLibraryW(path) : NULL;
    OsFunction function = module ? (OsFunction)GetProcAddress(module, name) : NULL;
    if (!function)
        win32_fail(library, "load", error);
    buffer_free(&utf16);
    return function;
}

static int64_t minutes_of(const SYSTEMTIME *time) {
    enum { TICKS_PER_MINUTE = 600000000 };
    FILETIME ticks = {0};
    SystemTimeToFileTime(time, &ticks);
    return (int64_t)((uint64_t)ticks.dwHighDateTime << 32 | ticks.dwLowDateTime) / TICKS_PER_MINUTE;
}

LocalTime os_local_time(void) {
    SYSTEMTIME greenwich;
    GetSystemTime(&greenwich);
    SYSTEMTIME local = greenwich;
    SystemTimeToTzSpecificLocalTime(NULL, &greenwich, &local);
    return (LocalTime){.year = local.wYear,
                       .month = local.wMonth,
                       .day = local.wDay,
                       .hour = local.wHour,
                       .minute = local.wMinute,
                       .second = local.wSecond,
                       .nanosecond = local.wMilliseconds * 1000000,
                       .minutes_east = (int)(minutes_of(&local) - minutes_of(&greenwich))};
}

uint64_t os_milliseconds(void) {
    return GetTickCount64();
}
