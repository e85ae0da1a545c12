#include "src/cli/new_file.h"

#include <stdlib.h>

#include "src/core/base/os_draft.h"
#include "src/core/base/os_program.h"

enum { WRITE_SIZE = 64 * 1024 };

struct NewFile {
    Arena arena;
    OsDraft draft;
    bool may_replace, is_finished;
    Buffer waiting;
    uint64_t size;
};

static bool may_go_on(Error *error) {
    return !os_interrupt_pending() || FAIL(error, STATUS_INTERRUPTED, "interrupted");
}

bool new_file_is_allowed(const char *path, bool may_replace, const Inputs *inputs, Error *error) {
    return inputs_spare(inputs, path, error) &&
           (may_replace || os_kind(path) != OS_FILE ||
            FAIL(error, STATUS_REFUSED, "%s already exists; give --replace, or name another file",
                 path));
}

NewFile *new_file_open(const char *path, bool may_replace, const Inputs *inputs, Error *error) {
    if (!new_file_is_allowed(path, may_replace, inputs, error))
        return NULL;
    NewFile *file = calloc(1, sizeof *file);
    if (!have_memory(file != NULL, error))
        return NULL;
    os_defer_interrupts();
    file->may_replace = may_replace;
    file->draft.path = arena_string(&file->arena, path, error);
    if (file->draft.path && os_draft_create(&file->draft, &file->arena, error))
        return file;
    new_file_free(file);
    return NULL;
}

static bool write_waiting(NewFile *file, Error *error) {
    bool ok = buffer_ok(&file->waiting, error) && may_go_on(error) &&
              os_draft_write(&file->draft, file->waiting.bytes, file->waiting.length, error);
    buffer_truncate(&file->waiting, 0);
    return ok;
}

bool new_file_write(NewFile *file, const void *bytes, size_t size, Error *error) {
    file->size += size;
    if (size >= WRITE_SIZE)
        return write_waiting(file, error) && os_draft_write(&file->draft, bytes, size, error);
    buffer_add(&file->waiting, bytes, size);
    return file->waiting.length < WRITE_SIZE || write_waiting(file, error);
}

bool new_file_drain(NewFile *file, Buffer *bytes, Error *error) {
    bool ok =
        buffer_ok(bytes, error) && new_file_write(file, buffer_string(bytes), bytes->length, error);
    buffer_truncate(bytes, 0);
    return ok;
}

uint64_t new_file_size(const NewFile *file) {
    return file->size;
}

static bool close_draft(NewFile *file, Error *error) {
    bool ok =
        !file->draft.is_open || (write_waiting(file, error) && os_draft_close(&file->draft, error));
    buffer_free(&file->waiting);
    return ok;
}

const char *new_file_hand_over(NewFile *file, Error *error) {
    return close_draft(file, error) ? file->draft.temporary : NULL;
}

bool new_file_finish(NewFile *file, Error *error) {
    if (!file->is_finished)
        file->is_finished =
            close_draft(file, error) && os_draft_flush(&file->draft, error) && may_go_on(error);
    return file->is_finished;
}

bool new_file_publish(NewFile *file, Error *error) {
    return new_file_finish(file, error) && os_draft_publish(&file->draft, file->may_replace, error);
}

void new_file_free(NewFile *file) {
    if (!file)
        return;
    os_draft_discard(&file->draft);
    buffer_free(&file->waiting);
    arena_free(&file->arena);
    free(file);
}
