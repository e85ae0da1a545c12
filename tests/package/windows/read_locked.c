/* Prints a part of a file in hexadecimal, as os_read() gets it when every byte is locked. Wine
 * does not enforce locks, so this program has its own ReadFile, which always meets one.
 * Usage: read_locked FILE OFFSET SIZE */
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

#include "src/core/base/os.h"

static int refusals;

// NOLINTNEXTLINE(readability-non-const-parameter): the type is ReadFile's.
static BOOL WINAPI refuse(HANDLE file, void *into, DWORD size, DWORD *got, OVERLAPPED *place) {
    (void)file, (void)into, (void)size, (void)got, (void)place;
    refusals++;
    SetLastError(ERROR_LOCK_VIOLATION);
    return FALSE;
}

#ifdef _WIN64
#define IMPORTED_READ_FILE "__imp_ReadFile"
#else
#define IMPORTED_READ_FILE "__imp__ReadFile@20"
#endif

__typeof__(refuse) *read_file __asm__(IMPORTED_READ_FILE) = refuse;

int main(int count, char **words) {
    static unsigned char bytes[256 * 1024];
    if (count != 4)
        return 2;
    Error error = {0};
    size_t size = min_size(strtoul(words[3], NULL, 10), sizeof bytes);
    size_t got = 0;
    OsFile *file = os_open(words[1], &error);
    bool ok = file && os_read(file, strtoull(words[2], NULL, 10), bytes, size, &got, &error);
    for (size_t i = 0; i < got; i++)
        printf("%02x", bytes[i]);
    fputs(error.message, stderr);
    os_close(file);
    return ok && refusals > 0 ? 0 : 1;
}
