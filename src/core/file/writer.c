#include "src/core/file/writer.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/file/writing.h"

/* Against a record number that would fill the disk with empty slots. */
#define MOST_SLOT_BYTES (UINT64_C(1) << 36)

bool container_is_writable(const Container *container) {
    return container->writing != NULL;
}

const Container *container_to_write(const FileWishes *wishes, Error *error) {
    const Container *container;
    for (size_t i = 0; (container = container_at(i)); i++)
        if (container->writing && same_word(container->name, wishes->format) &&
            (!container->writing->suits || container->writing->suits(container, wishes)))
            return container;
    error_set(error, STATUS_BAD_OPTION, "format=%s cannot be written; choose one of",
              wishes->format);
    const char *last = "";
    for (size_t i = 0; (container = container_at(i)); i++) {
        if (container->writing && strcmp(container->name, last) != 0) {
            error_append(error, "%s %s", *last ? "," : "", container->name);
            last = container->name;
        }
    }
    return NULL;
}

static const Writing *writing_of(const Writer *writer) {
    return writer->framing->container->writing;
}

bool writer_put(Writer *writer, Span record, Error *error) {
    if (!writing_of(writer)->put(writer, record, error))
        return false;
    writer->records++;
    return true;
}

bool writer_has_slots(const Writer *writer) {
    return writing_of(writer)->put_empty_slot != NULL;
}

bool writer_skip_to(Writer *writer, uint64_t number, Error *error) {
    if (number <= writer->records)
        return FAIL(error, STATUS_REFUSED,
                    "the record number %" PRIu64 " is not past %" PRIu64
                    "; numbers start at 1 and must rise",
                    number, writer->records);
    if (number - writer->records > MOST_SLOT_BYTES / (writer->framing->record_size + 1))
        return FAIL(error, STATUS_REFUSED,
                    "the record number %" PRIu64 " would leave over %" PRIu64
                    " GiB of empty slots; check it",
                    number, MOST_SLOT_BYTES >> 30);
    for (; writer_has_slots(writer) && writer->records + 1 < number; writer->records++)
        if (!writing_of(writer)->put_empty_slot(writer, error))
            return false;
    return true;
}

bool writer_finish(Writer *writer, Error *error) {
    return !writing_of(writer)->finish || writing_of(writer)->finish(writer, error);
}

void writer_free(Writer *writer) {
    buffer_free(&writer->pending);
}

bool writer_flush(Writer *writer, Error *error) {
    Buffer *pending = &writer->pending;
    bool done =
        buffer_ok(pending, error) && sink_put(writer->sink, pending->bytes, pending->length, error);
    buffer_truncate(pending, 0);
    return done;
}

bool writer_add_padded(Writer *writer, Span record, Error *error) {
    size_t size = writer->framing->record_size;
    if (record.length > size)
        return FAIL(error, STATUS_REFUSED, "the record has %zu bytes, and the file's have %zu",
                    record.length, size);
    buffer_add(&writer->pending, record.bytes, record.length);
    buffer_add_repeated(&writer->pending, (char)space_of(writer->framing), size - record.length);
    return true;
}
