/* What a program may ask of the operating system and a library never, since it belongs to the whole
 * process: its arguments, its standard streams and its interrupts. All text is UTF-8. */
#pragma once

#include "src/core/base/os.h"

/* What keeps a word of the command line together, in the system's usual shell. */
#ifdef _WIN32
#define OS_QUOTE '"'
#else
#define OS_QUOTE '\''
#endif

/* The words after the program's name, ended by NULL. `words` are those that main() was given. */
char **os_arguments(char **words, Arena *arena, Error *error);

/* The absolute path of the program's own file. Only posix/ has it, as only POSIX needs it. */
const char *os_program_path(Arena *arena, Error *error);

/* Whether `path` is "-", another name of standard input, or a pipe. */
bool os_is_piped(const char *path);

/* Makes all that comes from such a path readable, any number of times, as OS_STANDARD_INPUT. The
 * copy is private, and goes however the process ends. */
bool os_spool(const char *path, Error *error);

/* From now on Ctrl-C or a request to end does not kill the process, but waits to be noticed; and a
 * write past the limit on file size fails like any other. */
void os_defer_interrupts(void);
bool os_interrupt_pending(void);

/* Forgets a Ctrl-C that has been dealt with. A request to end stays pending. */
void os_clear_interrupt(void);

bool os_input_is_terminal(void);

typedef enum { OS_RESULTS, OS_MESSAGES } OsOutput; /* standard output and standard error */
bool os_is_terminal(OsOutput output);
size_t os_terminal_width(OsOutput output); /* in characters; 80 if it does not say */

/* Writes whole characters to standard output. Fails with STATUS_INTERRUPTED if the reader has gone,
 * and then has no message, or if an interrupt comes while it is waiting for the reader. */
bool os_write_results(const char *bytes, size_t size, Error *error);

/* Writes to standard error, where a failure could not be reported. */
void os_write_message(const char *text);
