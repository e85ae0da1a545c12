/* Files, folders and paths. */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/core/base/os.h"
#include "src/core/base/os_stamp.h"
#include "src/core/base/posix/failure.h"
#include "src/core/base/posix/file.h"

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

static uint64_t nanoseconds(struct timespec time) {
    return (uint64_t)time.tv_sec * 1000000000U + (uint64_t)time.tv_nsec;
}

/* The time of the last change shows even a copy that has kept its time of modification. */
OsStamp os_stamp(const char *path) {
    struct stat facts;
    if (look_up(path, &facts) != 0)
        return (OsStamp){0};
    return (OsStamp){facts.st_dev,
                     facts.st_ino,
                     (uint64_t)facts.st_size,
                     {nanoseconds(facts.st_mtim), nanoseconds(facts.st_ctim)}};
}

OsKind os_kind(const char *path) {
    struct stat facts;
    if (look_up(path, &facts) != 0)
        return OS_MISSING;
    return S_ISDIR(facts.st_mode) ? OS_FOLDER : OS_FILE;
}

/* Most file systems tell the type with the name, which saves a call for each of thousands. */
static bool is_folder(DIR *listing, const struct dirent *entry) {
    struct stat facts;
    if (entry->d_type == DT_DIR || entry->d_type == DT_REG)
        return entry->d_type == DT_DIR;
    return fstatat(dirfd(listing), entry->d_name, &facts, 0) == 0 && S_ISDIR(facts.st_mode);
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
        if (is_folder(listing, found) != wants_folders || strcmp(found->d_name, ".") == 0 ||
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

char *os_real_path(const char *path, Arena *arena, Error *error) {
    char real[PATH_MAX];
    return realpath(path, real) || fail_with_errno(path, "find", error)
               ? arena_string(arena, real, error)
               : NULL;
}

void os_remove(const char *path) {
    struct stat facts;
    if (lstat(path, &facts) == 0 && S_ISREG(facts.st_mode))
        unlink(path);
}

bool os_is_separator(char c) {
    return c == '/';
}

uint32_t os_fold_name(uint32_t code) {
    return code;
}

bool os_is_absolute(const char *path) {
    return path[0] == '/' || is_standard_input(path);
}

/* Leaves out each "." part. A ".." stays, since what it means depends on links. */
static void add_without_dots(Buffer *out, const char *path) {
    while (*path) {
        size_t name = strcspn(path, "/");
        size_t step = name + strspn(path + name, "/");
        if (name != 1 || *path != '.')
            buffer_add(out, path, step);
        path += step;
    }
}

bool os_absolute(const char *path, Buffer *out, Error *error) {
    if (!os_is_absolute(path)) {
        char folder[PATH_MAX];
        if (!getcwd(folder, sizeof folder))
            return fail_with_errno(path, "find the working folder", error);
        buffer_printf(out, "%s/", strcmp(folder, "/") == 0 ? "" : folder);
    }
    add_without_dots(out, path);
    return buffer_ok(out, error);
}
