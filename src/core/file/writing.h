/* How a container writes, and what its functions share. Private to this folder. */
#pragma once

#include "src/core/base/characters.h"
#include "src/core/file/copy.h"

typedef struct Writing {
    bool (*put)(Writer *writer, Span record, Error *error);
    /* Writes `record` in the place of the copy's current one, or leaves that out for NULL. */
    bool (*edit)(Copy *copy, const Span *record, Error *error);

    /* These may be NULL. */
    bool (*suits)(const Container *container, const FileWishes *wishes); /* as a new file */
    bool (*put_empty_slot)(Writer *writer, Error *error);
    bool (*finish)(Writer *writer, Error *error);
    bool (*finish_copy)(Copy *copy, Error *error);
} Writing;

typedef struct {
    uint64_t start, end;
} ByteRange;

/* Offsets are the reader's, and so start after any margin. */
struct Copy {
    Reader reader;
    Span stored;     /* the current record */
    ByteRange place; /* of that with its framing, and with any empty lines or block word before */
    Writer writer;   /* whose sink is `file`, unless the container diverts it */
    Sink file;
    Buffer block; /* the container's own, as are these */
    uint64_t block_end, block_size;
    bool has_long_block;

    Stream *source; /* the whole file, standing at the first byte that is not yet dealt with */
    uint64_t margin;
    Run run;         /* the records after the current one that have been read */
    uint64_t number; /* of the current record */
    size_t headers_left;
};

/* Carries the source over, up to this offset. */
bool copy_up_to(Copy *copy, uint64_t offset, Error *error);

/* Shows exactly the next `size` bytes of the source, until it next moves. */
bool copy_peek(Copy *copy, size_t size, Span *ahead, Error *error);

/* For a source that no longer has what the reader found. Always false. */
bool copy_fail_changed(const Copy *copy, Error *error);

/* Passes over the source, up to this offset. */
static inline void copy_skip_to(Copy *copy, uint64_t offset) {
    stream_seek(copy->source, copy->margin + offset);
}

static inline bool sink_put(Sink sink, const void *bytes, size_t length, Error *error) {
    return length == 0 || sink.put(sink.context, bytes, length, error);
}

/* Sends `pending` to the sink, and empties it. */
bool writer_flush(Writer *writer, Error *error);

/* Adds the record to `pending`, with spaces up to the record size. A longer one is refused. */
bool writer_add_padded(Writer *writer, Span record, Error *error);

static inline uint8_t space_of(const Framing *framing) {
    return framing->ebcdic ? EBCDIC_SPACE : ' ';
}

/* Empty for LINE_END_AUTO. */
static inline const char *line_end_bytes(LineEnd end, bool ebcdic) {
    static const char *const ENDS[][2] = {[LINE_END_AUTO] = {"", ""},
                                          [LINE_END_LF] = {"\n", "\x25"},
                                          [LINE_END_CRLF] = {"\r\n", "\r\x25"},
                                          [LINE_END_CR] = {"\r", "\r"},
                                          [LINE_END_NEL] = {"\x85", "\x15"}};
    return ENDS[end][ebcdic];
}
