/* A file that is written under a temporary name beside its destination, and then takes that name in
 * one step. Only the program writes files; see src/cli/new_file.h. Errors name the destination. */
#pragma once

#include "src/core/base/os.h"

/* The caller sets `path` and zeroes the rest. */
typedef struct {
    const char *path;      /* the destination, as the user gave it */
    const char *target;    /* the same, but what it leads to if it is a link */
    const char *temporary; /* NULL unless there is such a file */
    intptr_t handle;
    bool is_open;
} OsDraft;

/* Refuses a destination that exists and is not an ordinary file which the user may write. */
bool os_draft_create(OsDraft *draft, Arena *arena, Error *error);

bool os_draft_write(OsDraft *draft, const void *bytes, size_t size, Error *error);

bool os_draft_close(OsDraft *draft, Error *error);

/* Waits until the bytes of a closed draft are on the disk, whoever wrote them. */
bool os_draft_flush(const OsDraft *draft, Error *error);

/* Of a closed draft. Unless `may_replace`, it fails if anything has that name by now. */
bool os_draft_publish(OsDraft *draft, bool may_replace, Error *error);

/* Closes and deletes what has not been published. */
void os_draft_discard(OsDraft *draft);

/* Makes one folder, whose parent must exist. The other deletes one if it is empty. */
bool os_make_folder(const char *path, Error *error);
void os_remove_folder(const char *path);
