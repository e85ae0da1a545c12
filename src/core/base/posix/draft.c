#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "src/core/base/os_draft.h"
#include "src/core/base/path.h"
#include "src/core/base/posix/failure.h"

/* Renaming needs no right to the file that it replaces, so that is asked for here. */
static bool check_replaceable(const char *path, const struct stat *facts, Error *error) {
    if (!S_ISREG(facts->st_mode))
        return FAIL(error, STATUS_IO, "%s: this is %s; name an ordinary file", path,
                    S_ISDIR(facts->st_mode) ? "a folder" : "a pipe or a device");
    return access(path, W_OK) == 0 || fail_with_errno(path, "replace", error);
}

/* The period hides the name from catalogs and from globs. */
static bool open_temporary(OsDraft *draft, mode_t mode, Arena *arena, Error *error) {
    const char *folder = path_folder(arena, draft->target, error);
    for (unsigned number = 0; folder; number++) {
        const char *name =
            arena_printf(arena, error, "%s.cobolsql-%ld-%u.part", folder, (long)getpid(), number);
        if (!name)
            return false;
        draft->handle = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        draft->is_open = draft->handle >= 0;
        draft->temporary = draft->is_open ? name : NULL;
        if (draft->is_open || errno != EEXIST)
            return draft->is_open || fail_with_errno(draft->path, "create", error);
    }
    return false;
}

/* A file that is replaced passes on its permissions, so that private data stays private. */
bool os_draft_create(OsDraft *draft, Arena *arena, Error *error) {
    (void)signal(SIGPIPE,
                 SIG_IGN); /* or a message to a reader that has gone would strand the draft */
    struct stat old;
    draft->target = draft->path;
    if (stat(draft->path, &old) != 0)
        return (errno == ENOENT || fail_with_errno(draft->path, "create", error)) &&
               open_temporary(draft, 0666, arena, error);
    char target[PATH_MAX];
    if (!check_replaceable(draft->path, &old, error) ||
        !(realpath(draft->path, target) || fail_with_errno(draft->path, "follow", error)))
        return false;
    draft->target = arena_string(arena, target, error);
    if (!draft->target || !open_temporary(draft, 0600, arena, error))
        return false;
    bool has_group = fchown((int)draft->handle, (uid_t)-1, old.st_gid) == 0;
    (void)fchmod((int)draft->handle, old.st_mode & (has_group ? 0777 : 0707));
    return true;
}

bool os_draft_write(OsDraft *draft, const void *bytes, size_t size, Error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write((int)draft->handle, (const char *)bytes + done, size - done);
        if (count >= 0)
            done += (size_t)count;
        else if (errno != EINTR)
            return fail_with_errno(draft->path, "write", error);
    }
    return true;
}

bool os_draft_close(OsDraft *draft, Error *error) {
    draft->is_open = false;
    return close((int)draft->handle) == 0 || fail_with_errno(draft->path, "write", error);
}

/* Some file systems cannot, and say EINVAL. */
bool os_draft_flush(const OsDraft *draft, Error *error) {
    int file = open(draft->temporary, O_RDONLY | O_CLOEXEC);
    bool ok = (file >= 0 && (fsync(file) == 0 || errno == EINVAL)) ||
              fail_with_errno(draft->path, "write", error);
    if (file >= 0)
        close(file);
    return ok;
}

/* Only link() refuses a name that is taken. Where there are no links, we can only look first. */
static bool take_free_name(const OsDraft *draft) {
    if (link(draft->temporary, draft->target) == 0) {
        (void)unlink(draft->temporary);
        return true;
    }
    struct stat facts;
    if (errno != EEXIST && lstat(draft->target, &facts) != 0)
        return rename(draft->temporary, draft->target) == 0;
    errno = EEXIST;
    return false;
}

bool os_draft_publish(OsDraft *draft, bool may_replace, Error *error) {
    if (may_replace ? rename(draft->temporary, draft->target) != 0 : !take_free_name(draft))
        return fail_with_errno(draft->path, "create", error);
    draft->temporary = NULL;
    return true;
}

void os_draft_discard(OsDraft *draft) {
    if (draft->is_open)
        close((int)draft->handle);
    if (draft->temporary)
        os_remove(draft->temporary);
    draft->is_open = false;
    draft->temporary = NULL;
}

bool os_make_folder(const char *path, Error *error) {
    return mkdir(path, 0777) == 0 || fail_with_errno(path, "create the folder", error);
}

void os_remove_folder(const char *path) {
    (void)rmdir(path);
}
