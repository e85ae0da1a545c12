/* What belongs to the whole process: its arguments, standard streams and signals. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/core/base/os_program.h"
#include "src/core/base/posix/failure.h"

char **os_arguments(char **words, Arena *arena, Error *error) {
    (void)arena, (void)error;
    return *words ? words + 1 : words;
}

const char *os_program_path(Arena *arena, Error *error) {
    static const char LINK[] = "/proc/self/exe";
    char path[PATH_MAX];
    /* Without /proc there is still the path by which it was started; it never changes folder. */
    const char *started_as =
        (const char *)getauxval(AT_EXECFN); // NOLINT(performance-no-int-to-ptr)
    if (realpath(LINK, path) || (started_as && realpath(started_as, path)))
        return arena_string(arena, path, error);
    fail_with_errno(LINK, "follow", error);
    return NULL;
}

static bool names_standard_input(const char *path) {
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdin") == 0;
}

bool os_is_piped(const char *path) {
    struct stat facts;
    return names_standard_input(path) || (stat(path, &facts) == 0 && S_ISFIFO(facts.st_mode));
}

static bool fail_to_spool(const char *folder, Error *error) {
    fail_with_errno(folder, "keep a temporary copy of standard input", error);
    error_append(error, "; set TMPDIR to a folder with room for it");
    return false;
}

static bool copy_input(int spool, const char *folder, Error *error) {
    char chunk[64 * 1024];
    for (ssize_t count; (count = read(STDIN_FILENO, chunk, sizeof chunk)) != 0;) {
        if (count < 0 && errno != EINTR)
            return fail_with_errno(OS_STANDARD_INPUT, "read", error);
        for (ssize_t done = 0; done < count;) {
            ssize_t written = write(spool, chunk + done, (size_t)(count - done));
            if (written >= 0)
                done += written;
            else if (errno != EINTR)
                return fail_to_spool(folder, error);
        }
    }
    return true;
}

/* Takes over the descriptor. */
static bool become_input(int descriptor) {
    return descriptor == STDIN_FILENO ||
           (descriptor >= 0 && dup2(descriptor, STDIN_FILENO) >= 0 && close(descriptor) == 0);
}

/* The copy loses its name before it gets its first byte, so nothing is left to clean up. */
static bool spool_input(Error *error) {
    const char *folder = getenv("TMPDIR");
    if (!folder || !*folder)
        folder = "/tmp";
    Buffer name = {0};
    buffer_printf(&name, "%s/cobolsql-XXXXXX", folder);
    (void)signal(SIGXFSZ, SIG_IGN);
    bool ok = buffer_ok(&name, error);
    int spool = ok ? mkstemp(name.bytes) : -1;
    ok = ok && ((spool >= 0 && unlink(name.bytes) == 0) || fail_to_spool(folder, error)) &&
         copy_input(spool, folder, error) && (become_input(spool) || fail_to_spool(folder, error));
    if (!ok && spool >= 0)
        close(spool);
    buffer_free(&name);
    return ok;
}

bool os_spool(const char *path, Error *error) {
    struct stat facts;
    if ((!names_standard_input(path) && !become_input(open(path, O_RDONLY))) ||
        fstat(STDIN_FILENO, &facts) != 0)
        return fail_with_errno(path, "open", error);
    bool is_whole_file = S_ISREG(facts.st_mode) && lseek(STDIN_FILENO, 0, SEEK_CUR) == 0;
    return is_whole_file || spool_input(error);
}

static const int INTERRUPTS[] = {SIGINT, SIGTERM, SIGHUP};

/* The system remembers a blocked signal, so we need no handler and no global flag. One that is
 * ignored, as under nohup, must stay unblocked or it would be remembered too. */
void os_defer_interrupts(void) {
    sigset_t deferred;
    sigemptyset(&deferred);
    for (size_t i = 0; i < COUNT_OF(INTERRUPTS); i++) {
        struct sigaction action;
        if (sigaction(INTERRUPTS[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN)
            sigaddset(&deferred, INTERRUPTS[i]);
    }
    sigprocmask(SIG_BLOCK, &deferred, NULL);
    (void)signal(SIGXFSZ, SIG_IGN);
}

bool os_interrupt_pending(void) {
    sigset_t pending;
    if (sigpending(&pending) != 0)
        return false;
    for (size_t i = 0; i < COUNT_OF(INTERRUPTS); i++)
        if (sigismember(&pending, INTERRUPTS[i]) == 1)
            return true;
    return false;
}

/* Ignoring a signal discards it, even while it is blocked. */
void os_clear_interrupt(void) {
    (void)signal(SIGINT, signal(SIGINT, SIG_IGN));
}

bool os_input_is_terminal(void) {
    return isatty(STDIN_FILENO) == 1;
}

static int descriptor_of(OsOutput output) {
    return output == OS_RESULTS ? STDOUT_FILENO : STDERR_FILENO;
}

bool os_is_terminal(OsOutput output) {
    return isatty(descriptor_of(output)) == 1;
}

size_t os_terminal_width(OsOutput output) {
    struct winsize size = {0};
    return ioctl(descriptor_of(output), TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : 80;
}

static bool wait_for_reader(Error *error) {
    enum { PATIENCE_MILLISECONDS = 100 };
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    while (poll(&output, 1, PATIENCE_MILLISECONDS) == 0)
        if (os_interrupt_pending())
            return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    return true;
}

/* A deferred interrupt cannot end a write, so a pipe is given only what it is sure to take. */
bool os_write_results(const char *bytes, size_t size, Error *error) {
    struct stat facts;
    bool may_wait = fstat(STDOUT_FILENO, &facts) == 0 && !S_ISREG(facts.st_mode);
    for (size_t done = 0; done < size;) {
        if (may_wait && !wait_for_reader(error))
            return false;
        ssize_t count =
            write(STDOUT_FILENO, bytes + done, min_size(size - done, may_wait ? PIPE_BUF : size));
        if (count >= 0)
            done += (size_t)count;
        else if (errno == EPIPE)
            return FAIL(error, STATUS_INTERRUPTED, "%s", "");
        else if (errno != EINTR && errno != EAGAIN)
            return fail_with_errno("standard output", "write", error);
    }
    return true;
}

void os_write_message(const char *text) {
    (void)fputs(text, stderr);
}
