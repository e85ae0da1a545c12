/* Records as lines. Each is cut out again as the reader would cut it, and must be the same. */
#include <string.h>

#include "src/core/base/bytes.h"
#include "src/core/base/utf16.h"
#include "src/core/file/line.h"
#include "src/core/file/line_bytes.h"

static size_t trimmed_length(const Framing *framing, Span record) {
    while (record.length > 0 && record.bytes[record.length - 1] == space_of(framing))
        record.length--;
    return record.length;
}

/* As COBOL writes it: without trailing spaces. But a short blank line is no record, and in a short
 * line a tab or a NUL may be taken for a mark, so those are written in full. */
static size_t usual_length(const Framing *framing, Span record) {
    size_t length = trimmed_length(framing, record);
    bool is_full = length == 0 || memchr(record.bytes, 0, length) ||
                   memchr(record.bytes, framing->ebcdic ? EBCDIC_TAB : '\t', length);
    return is_full ? max_size(record.length, framing->record_size) : length;
}

static void add_unit(const Lines *lines, uint32_t unit, Buffer *out) {
    uint8_t bytes[2];
    write_number(unit, bytes, lines->unit, lines->form == TEXT_UTF16_LE);
    buffer_add(out, bytes, lines->unit);
}

static bool add_utf16(const Lines *lines, Span text, Buffer *out, Error *error) {
    for (size_t at = 0, size; at < text.length; at += size) {
        uint32_t code;
        Utf16Unit units[2];
        size = utf8_decode((const char *)text.bytes + at, text.length - at, &code);
        if (size == 0)
            return FAIL(error, STATUS_REFUSED, "the record is not text, and the file is UTF-16");
        for (size_t i = 0, count = utf16_encode(code, units); i < count; i++)
            add_unit(lines, units[i], out);
    }
    return true;
}

/* Makes `pending` the record, cut or padded to `length`, in the file's form. */
static bool spell_line(Writer *writer, const Lines *lines, Span record, size_t length,
                       Error *error) {
    Buffer *line = &writer->pending;
    buffer_truncate(line, 0);
    record.length = min_size(record.length, length);
    if (lines->nulls == LINE_NULLS_ESCAPED)
        escape_line(record, line);
    else if (lines->form == TEXT_BYTES)
        buffer_add(line, record.bytes, record.length);
    else if (!add_utf16(lines, record, line, error))
        return false;
    for (size_t i = record.length; i < length; i++)
        add_unit(lines, space_of(writer->framing), line);
    return buffer_ok(line, error);
}

static bool fail_at_byte(const Framing *framing, size_t offset, uint8_t byte, Error *error) {
    return FAIL(error, STATUS_REFUSED,
                "the record has the byte %02X at offset %zu, which marks the end of a line or a "
                "page; change the value, or write a new file with format=fixed%s",
                byte, offset, framing->ebcdic ? "" : " or line_nulls=escaped");
}

/* Other programs end a line at any of these, whatever the file's usual end. */
static bool check_for_ends(const Reader *reader, Span record, size_t from, Span old, Error *error) {
    const Lines *lines = reader->state;
    bool ebcdic = reader->framing->ebcdic;
    for (size_t i = from; i < record.length && lines->nulls != LINE_NULLS_ESCAPED; i++) {
        uint8_t byte = record.bytes[i];
        if ((byte == '\r' || byte == lines->ends[0] ||
             (ebcdic ? byte == EBCDIC_NL || byte == EBCDIC_LF : byte == '\n')) &&
            !(i < old.length && old.bytes[i] == byte))
            return fail_at_byte(reader->framing, i, byte, error);
    }
    return true;
}

/* `line` has `length` bytes and then its end. */
static bool check_cut(const Reader *reader, Span line, size_t length, Error *error) {
    const Lines *lines = reader->state;
    if (lines->nulls == LINE_NULLS_ESCAPED)
        return true;
    Span cut = cut_plain(reader, line).line;
    size_t at = cut.bytes == line.bytes ? min_size(cut.length, length - 1) : 0;
    return (cut.bytes == line.bytes && cut.length == length) ||
           fail_at_byte(reader->framing, at / lines->unit,
                        line.bytes[at | (lines->form == TEXT_UTF16_BE)], error);
}

static bool put_line(Writer *writer, Span record, Error *error) {
    const Framing *framing = writer->framing;
    LineEnd usual = framing->ebcdic ? LINE_END_NEL : LINE_END_LF;
    const char *end =
        line_end_bytes(framing->line_end ? framing->line_end : usual, framing->ebcdic);
    uint8_t last = (uint8_t)end[strlen(end) - 1];
    Lines lines = {.unit = 1,
                   .ends = {last, last},
                   .needs_cr = strcmp(end, "\r\n") == 0,
                   .nulls = framing->ebcdic ? LINE_NULLS_PLAIN : writer->line_nulls};
    Reader reader = {.framing = framing, .state = &lines};
    size_t length = writer->keeps_spaces && trimmed_length(framing, record) > 0
                        ? record.length
                        : usual_length(framing, record);
    if (!check_for_ends(&reader, record, 0, (Span){NULL, 0}, error) ||
        !spell_line(writer, &lines, record, length, error))
        return false;
    length = writer->pending.length;
    buffer_add_string(&writer->pending, end);
    return buffer_ok(&writer->pending, error) &&
           check_cut(&reader, span_of(&writer->pending), length, error) &&
           writer_flush(writer, error);
}

/* A line that was padded stays so. One that has more bytes than the record because its columns
 * count characters comes padded already. */
static size_t changed_length(const Copy *copy, Span record) {
    const Framing *framing = copy->reader.framing;
    const Lines *lines = copy->reader.state;
    Span old = copy->stored;
    size_t usual = max_size(usual_length(framing, record), first_line_end(&copy->reader));
    bool was_padded = old.bytes[old.length - 1] == space_of(framing) ||
                      (old.length >= framing->record_size && !lines->has_short_line);
    if (!was_padded)
        return usual;
    size_t characters = 0;
    for (size_t i = 0; i < old.length; i++)
        characters += takes_column(old.bytes[i], (TabStyle){.counts_characters = true});
    bool counts_characters = record.length > framing->record_size ||
                             (old.length > characters && characters == framing->record_size);
    return max_size(usual, counts_characters ? record.length : old.length);
}

/* Among CR LFs, a bare LF ends a line only if it stands past the record. */
static size_t least_length(const Reader *reader, Span end) {
    const Lines *lines = reader->state;
    bool is_bare = end.length == lines->unit && memchr(end.bytes, '\n', end.length);
    return lines->needs_cr && is_bare ? reader->framing->record_size : 0;
}

/* Only the line's body changes: a page break before it and its own end stay. */
static bool edit_line(Copy *copy, const Span *record, Error *error) {
    const Reader *reader = &copy->reader;
    const Lines *lines = reader->state;
    Writer *writer = &copy->writer;
    uint64_t start = lines->start > copy->place.start ? lines->start : copy->place.start;
    Span raw;
    if (!copy_up_to(copy, start, error) ||
        !copy_peek(copy, (size_t)(copy->place.end - start), &raw, error))
        return false;
    Span body =
        lines->nulls == LINE_NULLS_ESCAPED
            ? escaped_line_body((Span){raw.bytes, escaped_line_end(raw, (uint8_t)lines->ends[0])})
            : cut_plain(reader, raw).line;
    size_t before = (size_t)(body.bytes - raw.bytes);
    if (!sink_put(writer->sink, raw.bytes, before, error))
        return false;
    if (record) {
        Span end = {body.bytes + body.length, raw.length - before - body.length};
        size_t length = max_size(changed_length(copy, *record), least_length(reader, end));
        if (!check_for_ends(reader, *record, reader->framing->binary_end, copy->stored, error) ||
            !spell_line(writer, lines, *record, length, error))
            return false;
        length = writer->pending.length;
        buffer_add(&writer->pending, end.bytes, end.length);
        if (!buffer_ok(&writer->pending, error) ||
            !check_cut(reader, span_of(&writer->pending), length, error))
            return false;
    }
    copy_skip_to(copy, copy->place.end);
    return writer_flush(writer, error);
}

const Writing LINE_WRITING = {.put = put_line, .edit = edit_line};
