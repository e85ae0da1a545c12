#include "src/base/os.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

struct OsFile {
    int descriptor;
    uint64_t size;
    struct timespec modified;
    char path[];
};

static bool fail_with_errno(const char *path, const char *action, Error *error) {
    char reason[128] = "unknown error";
    (void)strerror_r(errno, reason, sizeof reason);
    return FAIL(error, STATUS_IO, "%s: cannot %s: %s", path, action, reason);
}

static bool is_standard_input(const char *path) {
    return strcmp(path, OS_STANDARD_INPUT) == 0;
}

static int look_up(const char *path, struct stat *facts) {
    return is_standard_input(path) ? fstat(STDIN_FILENO, facts) : stat(path, facts);
}

static bool measure(OsFile *file, Error *error) {
    struct stat facts;
    if (fstat(file->descriptor, &facts) != 0)
        return fail_with_errno(file->path, "open", error);
    if (!S_ISREG(facts.st_mode))
        return FAIL(error, STATUS_IO, "%s: this is %s; name an ordinary file", file->path,
                    S_ISDIR(facts.st_mode) ? "a folder" : "a pipe or a device");
    file->size = (uint64_t)facts.st_size;
    file->modified = facts.st_mtim;
    return true;
}

OsFile *os_open(const char *path, Error *error) {
    size_t path_size = strlen(path) + 1;
    OsFile *file = malloc(sizeof *file + path_size);
    if (!have_memory(file != NULL, error))
        return NULL;
    memcpy(file->path, path, path_size);
    /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
    file->descriptor = is_standard_input(path) ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                               : open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file->descriptor < 0 ? fail_with_errno(path, "open", error) : measure(file, error))
        return file;
    os_close(file);
    return NULL;
}

void os_close(OsFile *file) {
    if (file && file->descriptor >= 0)
        close(file->descriptor);
    free(file);
}

uint64_t os_size(const OsFile *file) {
    return file->size;
}

OsChange os_change(const OsFile *file) {
    struct stat facts;
    if (fstat(file->descriptor, &facts) != 0)
        return OS_REWRITTEN;
    if ((uint64_t)facts.st_size != file->size)
        return (uint64_t)facts.st_size > file->size ? OS_GROWN : OS_SHRUNK;
    bool same_time = facts.st_mtim.tv_sec == file->modified.tv_sec &&
                     facts.st_mtim.tv_nsec == file->modified.tv_nsec;
    return same_time ? OS_UNCHANGED : OS_REWRITTEN;
}

bool os_read(OsFile *file, uint64_t offset, void *into, size_t size, size_t *got, Error *error) {
    for (*got = 0; *got < size;) {
        ssize_t count =
            pread(file->descriptor, (char *)into + *got, size - *got, (off_t)(offset + *got));
        if (count == 0)
            break;
        if (count > 0)
            *got += (size_t)count;
        else if (errno != EINTR)
            return fail_with_errno(file->path, "read", error);
    }
    return true;
}

OsKind os_kind(const char *path) {
    struct stat facts;
    if (look_up(path, &facts) != 0)
        return OS_MISSING;
    return S_ISDIR(facts.st_mode) ? OS_FOLDER : OS_FILE;
}

static bool list_folder(const char *folder, bool wants_folders, List *names, Arena *arena,
                        Error *error) {
    DIR *listing = opendir(folder);
    if (!listing)
        return fail_with_errno(folder, "open the folder", error);
    bool ok = true;
    while (ok) {
        errno = 0;
        const struct dirent *found = readdir(listing);
        if (!found) {
            ok = errno == 0 || fail_with_errno(folder, "read the folder", error);
            break;
        }
        struct stat facts;
        bool is_folder =
            fstatat(dirfd(listing), found->d_name, &facts, 0) == 0 && S_ISDIR(facts.st_mode);
        if (is_folder != wants_folders || strcmp(found->d_name, ".") == 0 ||
            strcmp(found->d_name, "..") == 0)
            continue;
        const char *name = arena_string(arena, found->d_name, error);
        ok = name && list_add(names, arena, name, error);
    }
    closedir(listing);
    return ok;
}

bool os_list_files(const char *folder, List *names, Arena *arena, Error *error) {
    return list_folder(folder, false, names, arena, error);
}

bool os_list_folders(const char *folder, List *names, Arena *arena, Error *error) {
    return list_folder(folder, true, names, arena, error);
}

bool os_same_file(const char *a, const char *b) {
    struct stat first;
    struct stat second;
    return look_up(a, &first) == 0 && look_up(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

void os_remove(const char *path) {
    struct stat facts;
    if (lstat(path, &facts) == 0 && S_ISREG(facts.st_mode))
        unlink(path);
}

bool os_is_separator(char c) {
    return c == '/';
}

bool os_is_absolute(const char *path) {
    return path[0] == '/' || is_standard_input(path);
}

bool os_absolute(const char *path, Buffer *out, Error *error) {
    if (!os_is_absolute(path)) {
        char folder[PATH_MAX];
        if (!getcwd(folder, sizeof folder))
            return fail_with_errno(path, "find the working folder", error);
        buffer_printf(out, "%s/", strcmp(folder, "/") == 0 ? "" : folder);
    }
    buffer_add_string(out, path);
    return buffer_ok(out, error);
}

bool os_environment(const char *name, Buffer *value) {
    const char *found = getenv(name);
    if (!found || !*found)
        return false;
    buffer_add_string(value, found);
    return true;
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

struct OsTask {
    pthread_t thread;
    void (*work)(void *);
    void *argument;
};

static void *run_task(void *argument) {
    const OsTask *task = argument;
    task->work(task->argument);
    return NULL;
}

/* The thread inherits the mask of signals, so deferred interrupts stay deferred. */
OsTask *os_task_start(void (*work)(void *), void *argument) {
    OsTask *task = malloc(sizeof *task);
    if (task) {
        *task = (OsTask){.work = work, .argument = argument};
        if (pthread_create(&task->thread, NULL, run_task, task) == 0)
            return task;
    }
    free(task);
    work(argument);
    return NULL;
}

void os_task_wait(OsTask *task) {
    if (task)
        (void)pthread_join(task->thread, NULL);
    free(task);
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

/* POSIX has no field for the offset, so it is the distance between two readings of one instant. */
static int minutes_between(const struct tm *local, const struct tm *greenwich) {
    int days = local->tm_year == greenwich->tm_year ? local->tm_yday - greenwich->tm_yday
                                                    : local->tm_year - greenwich->tm_year;
    return (days * 24 + local->tm_hour - greenwich->tm_hour) * 60 + local->tm_min -
           greenwich->tm_min;
}

LocalTime os_local_time(void) {
    struct timespec now = {0};
    struct tm local = {0};
    struct tm greenwich = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    tzset();
    localtime_r(&now.tv_sec, &local);
    gmtime_r(&now.tv_sec, &greenwich);
    return (LocalTime){.year = local.tm_year + 1900,
                       .month = local.tm_mon + 1,
                       .day = local.tm_mday,
                       .hour = local.tm_hour,
                       .minute = local.tm_min,
                       .second = local.tm_sec,
                       .nanosecond = (int32_t)now.tv_nsec,
                       .minutes_east = minutes_between(&local, &greenwich)};
}

uint64_t os_milliseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

const char *os_program_path(Arena *arena, Error *error) {
    static const char LINK[] = "/proc/self/exe";
    char path[PATH_MAX];
    if (realpath(LINK, path))
        return arena_string(arena, path, error);
    fail_with_errno(LINK, "follow", error);
    return NULL;
}

OsFunction os_library_function(const char *library, const char *name, Error *error) {
    void *handle = dlopen(library, RTLD_NOW);
    union {
        void *address;
        OsFunction function;
    } symbol = {handle ? dlsym(handle, name) : NULL};
    if (!symbol.address)
        error_set(error, STATUS_IO, "cannot load %s from %s", name, library);
    return symbol.function;
}
