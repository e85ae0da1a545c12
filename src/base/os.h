/* Everything that we ask of the operating system. A port supplies this one module.
 * Paths and environment values are UTF-8. */
#pragma once

#include "src/base/arena.h"
#include "src/base/buffer.h"

/* A file, open for reading only. It is read and never mapped, so one that shrinks cannot crash us.
 */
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

/* Deletes an ordinary file if it can, for cleaning up after a failure. */
void os_remove(const char *path);

bool os_is_separator(char c);
bool os_is_absolute(const char *path);

/* Adds the variable's value to `value`; false if it is unset or empty. */
bool os_environment(const char *name, Buffer *value);

/* Counts as an absolute path, and opens standard input if that is an ordinary file. */
#define OS_STANDARD_INPUT "(standard input)"

/* Whether `path` is "-", another name of standard input, or a pipe. */
bool os_is_piped(const char *path);

/* For a program, never a library: makes all that comes from such a path readable, any number of
 * times, as OS_STANDARD_INPUT. The copy is private, and goes however the process ends. */
bool os_spool(const char *path, Error *error);

/* For a program, never a library: from now on Ctrl-C or a request to end does not kill the process,
 * but waits to be noticed; and a write past the limit on file size fails like any other. */
void os_defer_interrupts(void);
bool os_interrupt_pending(void);

/* Calls `work` on another thread. If none can be had, it calls it at once and gives NULL. Until
 * os_task_wait() has returned, the caller must leave alone whatever `work` uses. */
typedef struct OsTask OsTask;
OsTask *os_task_start(void (*work)(void *), void *argument);
void os_task_wait(OsTask *task); /* frees it; accepts NULL */

typedef enum { OS_RESULTS, OS_MESSAGES } OsOutput; /* standard output and standard error */
bool os_is_terminal(OsOutput output);
size_t os_terminal_width(OsOutput output); /* in characters; 80 if it does not say */

/* Writes to standard output. Fails with STATUS_INTERRUPTED if the reader has gone, and then has no
 * message, or if an interrupt comes while it is waiting for the reader. */
bool os_write_results(const char *bytes, size_t size, Error *error);

/* For a program, never a library: the absolute path of its own file. */
const char *os_program_path(Arena *arena, Error *error);

/* A function of a shared library, which stays loaded until the process ends. */
typedef void (*OsFunction)(void);
OsFunction os_library_function(const char *library, const char *name, Error *error);

#define OS_ODBC_MANAGER "libodbc.so.2"
#define OS_ODBC_INSTALLER "libodbcinst.so.2"

typedef struct {
    int year, month, day, hour, minute, second;
    int32_t nanosecond;
    int minutes_east; /* of Greenwich */
} LocalTime;

LocalTime os_local_time(void);

/* A clock that never goes back, from an arbitrary start. */
uint64_t os_milliseconds(void);
