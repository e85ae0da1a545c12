/* What we ask of the operating system. This and the other os_ headers are supplied by posix/ or
 * windows/. Paths and environment values are UTF-8. */
#pragma once

#include "src/core/base/arena.h"
#include "src/core/base/buffer.h"

#ifdef _WIN32
#define OS_SEPARATOR "\\"
#define OS_NATIVE_IS_UTF8 false
#else
#define OS_SEPARATOR "/"
#define OS_NATIVE_IS_UTF8 true
#endif

/* A file, open for reading only. Others may go on writing to it, and their locks on its records do
 * not stop us. One that shrinks cannot crash us. */
typedef struct OsFile OsFile;

OsFile *os_open(const char *path, Error *error);
void os_close(OsFile *file); /* accepts NULL */

/* The size when it was opened. */
uint64_t os_size(const OsFile *file);

/* What has happened since, as far as its size and time of modification tell. */
typedef enum { OS_UNCHANGED, OS_GROWN, OS_SHRUNK, OS_REWRITTEN } OsChange;
OsChange os_change(const OsFile *file);

/* Reads at `offset`. `*got` is less than `size` only at the end of the file. */
bool os_read(OsFile *file, uint64_t offset, void *into, size_t size, size_t *got, Error *error);

/* Has the system begin to write to the disk what others have written to the file, if it can. */
void os_start_flush(const OsFile *file);

/* Adds a whole file to `contents`, refusing one of more than `limit` bytes. */
bool os_read_whole(const char *path, size_t limit, Buffer *contents, Error *error);

typedef enum { OS_MISSING, OS_FILE, OS_FOLDER } OsKind;
OsKind os_kind(const char *path);

/* Adds the names of all that a folder holds but folders, or of those alone, in no order. */
bool os_list_files(const char *folder, List *names, Arena *arena, Error *error);
bool os_list_folders(const char *folder, List *names, Arena *arena, Error *error);

/* Whether both paths exist and lead to one file, through links or otherwise. */
bool os_same_file(const char *a, const char *b);

/* Adds `path` to `out`, with the working folder in front unless it is absolute already. */
bool os_absolute(const char *path, Buffer *out, Error *error);

/* The absolute path of something that exists, with no link and no ".." in it. */
char *os_real_path(const char *path, Arena *arena, Error *error);

/* Deletes an ordinary file if it can, for cleaning up after a failure. */
void os_remove(const char *path);

bool os_is_separator(char c);
bool os_is_absolute(const char *path);

/* Gives one result for all the characters that a file's name does not tell apart. */
uint32_t os_fold_name(uint32_t code);

/* Adds the variable's value to `value`; false if it is unset or empty. */
bool os_environment(const char *name, Buffer *value);

/* Counts as an absolute path, and opens standard input if that is an ordinary file. */
#define OS_STANDARD_INPUT "(standard input)"

/* Native text is what applications keep in a char: UTF-8, or on Windows the ANSI code page. Each
 * adds the text to `out`, and is false if a character had no equivalent and was replaced. */
bool os_native_to_utf8(const char *text, size_t length, Buffer *out);
bool os_utf8_to_native(const char *text, size_t length, Buffer *out);

/* A function of a shared library, which stays loaded until the process ends. */
typedef void (*OsFunction)(void);
OsFunction os_library_function(const char *library, const char *name, Error *error);

typedef struct {
    int year, month, day, hour, minute, second;
    int32_t nanosecond;
    int minutes_east; /* of Greenwich */
} LocalTime;

LocalTime os_local_time(void);

/* A clock that never goes back, from an arbitrary start. */
uint64_t os_milliseconds(void);
