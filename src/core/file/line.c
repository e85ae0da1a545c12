/* Line sequential files: each record ends with a line end, and may lack its trailing spaces. The
 * file may have been through an editor, and so be UTF-16 or start with a byte-order mark. */
#include "src/core/file/line.h"

#include <inttypes.h>
#include <string.h>

#include "src/core/base/characters.h"
#include "src/core/base/utf8.h"
#include "src/core/file/line_bytes.h"
#include "src/core/file/line_nulls.h"

/* The spare bytes are room for a heading or for trailing spaces beyond the record. */
enum { SAMPLE_SIZE = 64 * 1024, MOST_SPARE_BYTES = 4096 };

static uint32_t unit_at(const Lines *lines, Span span, size_t at) {
    if (lines->form == TEXT_BYTES)
        return span.bytes[at];
    bool little_endian = lines->form == TEXT_UTF16_LE;
    return (uint32_t)span.bytes[at + little_endian] << 8 | span.bytes[at + !little_endian];
}

static size_t mark_size(const Lines *lines, Span head) {
    if (lines->form != TEXT_BYTES)
        return unit_at(lines, head, 0) == BYTE_ORDER_MARK ? 2 : 0;
    return head.length >= 3 && memcmp(head.bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
}

static void set_ends(Lines *lines, uint32_t first, uint32_t second) {
    lines->ends[0] = first;
    lines->ends[1] = second;
}

/* The offset of the first such code unit from `at` on, or else the span's length. */
static size_t seek_unit(const Lines *lines, Span span, size_t at, uint8_t unit) {
    for (const uint8_t *found;
         at < span.length && (found = memchr(span.bytes + at, unit, span.length - at));
         at += lines->unit) {
        at = (size_t)(found - span.bytes) / lines->unit * lines->unit;
        if (unit_at(lines, span, at) == unit)
            return at;
    }
    return span.length;
}

static bool holds_unit(const Lines *lines, Span span, uint8_t unit) {
    return seek_unit(lines, span, 0, unit) < span.length;
}

static bool has_mostly_crlf(const Lines *lines, Span head) {
    size_t feeds = 0;
    size_t pairs = 0;
    for (size_t at = 0; (at = seek_unit(lines, head, at, '\n')) < head.length; at += lines->unit) {
        feeds++;
        pairs += at && unit_at(lines, head, at - lines->unit) == '\r';
    }
    return pairs && pairs * 2 >= feeds;
}

static void choose_ends(Lines *lines, const Framing *framing, Span head) {
    head.length = min_size(head.length, SAMPLE_SIZE) / lines->unit * lines->unit;
    LineEnd asked = framing->line_end;
    bool is_open = asked == LINE_END_AUTO;
    bool has_ebcdic_end = framing->ebcdic && (holds_unit(lines, head, EBCDIC_NL) ||
                                              holds_unit(lines, head, EBCDIC_LF));
    bool lacks_lf = is_open && !has_ebcdic_end && !holds_unit(lines, head, '\n');
    if (asked == LINE_END_CR || (lacks_lf && holds_unit(lines, head, '\r')))
        set_ends(lines, '\r', '\r');
    else if (has_ebcdic_end)
        set_ends(lines, is_open || asked == LINE_END_NEL ? EBCDIC_NL : EBCDIC_LF,
                 asked == LINE_END_NEL ? EBCDIC_NL : EBCDIC_LF);
    else if (!framing->ebcdic &&
             (asked == LINE_END_NEL || (lacks_lf && holds_unit(lines, head, NEL))))
        set_ends(lines, NEL, NEL);
    else
        set_ends(lines, '\n', '\n');
    lines->needs_cr =
        lines->ends[0] == '\n' && (is_open ? has_mostly_crlf(lines, head) : asked == LINE_END_CRLF);
}

static bool start_lines(Reader *reader, Error *error) {
    const Framing *framing = reader->framing;
    Lines *lines = reader->state;
    Span head;
    if (!stream_peek(reader->stream, SAMPLE_SIZE, &head, error))
        return false;
    lines->form =
        framing->ebcdic || framing->binary_end ? TEXT_BYTES : text_form(head.bytes, head.length);
    lines->unit = lines->form == TEXT_BYTES ? 1 : 2;
    size_t mark = framing->ebcdic ? 0 : mark_size(lines, head);
    reader->is_unicode = mark || lines->form != TEXT_BYTES;
    choose_ends(lines, framing, head);
    bool may_escape = !framing->ebcdic && lines->form == TEXT_BYTES &&
                      (reader->line_nulls || reader->measure_line);
    lines->nulls = may_escape ? reader->line_nulls : LINE_NULLS_PLAIN;
    lines->is_simple =
        !framing->ebcdic && lines->unit == 1 && lines->ends[0] == '\n' && !framing->binary_end;
    reader->has_marks = false;
    stream_skip(reader->stream, mark);
    lines->start = mark;
    return true;
}

/* The next of the line's end units from `at`, or else the span's length. */
static size_t find_unit(const Lines *lines, Span ahead, size_t at) {
    if (lines->unit == 1 && lines->ends[0] == lines->ends[1] && at < ahead.length) {
        const uint8_t *found = memchr(ahead.bytes + at, (int)lines->ends[0], ahead.length - at);
        return found ? (size_t)(found - ahead.bytes) : ahead.length;
    }
    for (; at + lines->unit <= ahead.length; at += lines->unit)
        if (unit_at(lines, ahead, at) == lines->ends[0] ||
            unit_at(lines, ahead, at) == lines->ends[1])
            return at;
    return ahead.length;
}

static bool ends_with(const Lines *lines, Span line, uint32_t unit) {
    return line.length >= lines->unit && unit_at(lines, line, line.length - lines->unit) == unit;
}

static bool is_data(const Reader *reader, Span ahead, size_t at) {
    const Lines *lines = reader->state;
    size_t after = at + lines->unit;
    bool ends_file =
        after >= ahead.length || is_end_mark((Span){ahead.bytes + at, ahead.length - at});
    return lines->needs_cr && at > 0 && !ends_file &&
           at / lines->unit < reader->framing->record_size &&
           !ends_with(lines, (Span){ahead.bytes, at}, '\r');
}

size_t first_line_end(const Reader *reader) {
    return reader->framing->container->variant ? reader->framing->binary_end : 0;
}

static size_t find_line_end(const Reader *reader, Span ahead) {
    const Lines *lines = reader->state;
    size_t at =
        find_unit(lines, ahead, ahead.length > first_line_end(reader) ? first_line_end(reader) : 0);
    while (is_data(reader, ahead, at))
        at = find_unit(lines, ahead, at + lines->unit);
    return at;
}

/* Joining files leaves a page break, a Ctrl-Z or a byte-order mark at the start of a line. */
static Span strip_start(const Reader *reader, Span line) {
    const Lines *lines = reader->state;
    while (!reader->framing->binary_end && line.length >= lines->unit) {
        uint32_t first = unit_at(lines, line, 0);
        size_t size = first == '\f' || first == CTRL_Z ? lines->unit : mark_size(lines, line);
        if (size == 0)
            break;
        line = (Span){line.bytes + size, line.length - size};
    }
    return line;
}

/* A full line of spaces is a record. A shorter one is what an editor leaves of an empty line. */
static bool is_empty(const Reader *reader, Span line) {
    const Lines *lines = reader->state;
    uint32_t space = reader->framing->ebcdic ? EBCDIC_SPACE : ' ';
    size_t at = 0;
    while (at + lines->unit <= line.length && unit_at(lines, line, at) == space)
        at += lines->unit;
    return at == line.length && at < reader->framing->record_size * lines->unit;
}

static Span strip_marks(const Reader *reader, Span line, bool is_last) {
    const Lines *lines = reader->state;
    /* A negative packed number can end in the byte of a CR. */
    bool may_be_binary = !lines->needs_cr && line.length == reader->framing->binary_end;
    while (is_last && !may_be_binary && ends_with(lines, line, CTRL_Z))
        line.length -= lines->unit;
    if (!may_be_binary && ends_with(lines, line, '\r'))
        line.length -= lines->unit;
    if (!is_last && lines->unit == 1 && lines->ends[0] == NEL && ends_with(lines, line, 0xC2))
        line.length--; /* the first byte of NEL in UTF-8 */
    return line;
}

static bool convert_utf16(Reader *reader, Span *line, Error *error) {
    const Lines *lines = reader->state;
    Buffer *text = &reader->assembled;
    buffer_truncate(text, 0);
    for (size_t at = 0, size; at < line->length; at += size) {
        uint32_t code;
        size =
            utf16_decode(line->bytes + at, line->length - at, lines->form == TEXT_UTF16_LE, &code);
        if (size == 0)
            return FAIL(
                error, STATUS_BAD_FILE,
                "record %" PRIu64
                " is not valid UTF-16; check that the file was copied whole and in binary mode",
                reader->records + 1);
        buffer_add_code_point(text, code);
    }
    *line = (Span){(const uint8_t *)text->bytes, text->length};
    return buffer_ok(text, error);
}

/* An editor may trim the last line's spaces, but not the numbers that every other line has. */
static bool looks_cut(const Reader *reader, Span line) {
    const Lines *lines = reader->state;
    return reader->records >= 2 && !lines->has_short_line &&
           line.length < reader->framing->number_end;
}

/* After lines that all had the record's length, a NUL for the last line end is C-ISAM's mark. */
static bool looks_deleted(const Reader *reader, Span line) {
    const Lines *lines = reader->state;
    size_t size = reader->framing->record_size;
    return reader->records > 0 && !lines->has_short_line && !lines->has_long_line &&
           line.length == size + 1 && line.bytes[size] == 0;
}

/* For a line that ends the file without a line end. */
static bool check_last_line(const Reader *reader, Span line, Error *error) {
    if (looks_cut(reader, line))
        return FAIL(error, STATUS_BAD_FILE,
                    "the file ends inside record %" PRIu64
                    ", after %zu of its %zu bytes; check that it was copied whole, or add the "
                    "final line end if it was",
                    reader->records + 1, line.length, reader->framing->record_size);
    return !looks_deleted(reader, line) ||
           FAIL(error, STATUS_BAD_FILE,
                "record %" PRIu64 " ends with a NUL in place of its line end; set format=cisam if "
                "it is a deleted record, or else add the final line end",
                reader->records + 1);
}

Cut cut_plain(const Reader *reader, Span ahead) {
    size_t end = find_line_end(reader, ahead);
    Span line = strip_marks(reader, (Span){ahead.bytes, end}, end == ahead.length);
    return (Cut){strip_start(reader, line), end};
}

static Cut cut_escaped(Reader *reader, Span ahead) {
    const Lines *lines = reader->state;
    size_t end = escaped_line_end(ahead, (uint8_t)lines->ends[0]);
    return (Cut){unescape_line((Span){ahead.bytes, end}, &reader->assembled), end};
}

static LineFit measure_lines(Reader *reader, Span stretch, bool is_escaped) {
    LineFit sum = {0};
    for (size_t at = 0; at < stretch.length;) {
        Span rest = {stretch.bytes + at, stretch.length - at};
        Cut cut = is_escaped ? cut_escaped(reader, rest) : cut_plain(reader, rest);
        if (!is_empty(reader, cut.line))
            reader->measure_line(reader->measure_context, cut.line, &sum);
        at += cut.end + 1;
    }
    return sum;
}

/* The first line ahead has a NUL. Gives how many bytes may be read without asking again. */
static size_t settle_nulls(Reader *reader, Span ahead) {
    Lines *lines = reader->state;
    NullsEvidence evidence = {.stretch = escaped_stretch(ahead, (uint8_t)lines->ends[0]),
                              .earlier_lines = reader->records,
                              .is_trimmed = lines->has_short_line,
                              .is_text = !reader->framing->binary_end};
    if (evidence.stretch.length == 0) {
        lines->nulls = LINE_NULLS_PLAIN;
        return 0;
    }
    evidence.plain = measure_lines(reader, evidence.stretch, false);
    evidence.escaped = measure_lines(reader, evidence.stretch, true);
    if (!nulls_matter(&evidence))
        return evidence.stretch.length;
    lines->nulls = judge_nulls(&evidence);
    if (lines->nulls == LINE_NULLS_AUTO) {
        lines->nulls = LINE_NULLS_PLAIN;
        reader->doubtful_nulls = reader->records + 1;
        reader->has_marks = true;
    }
    return 0;
}

static size_t length_before(Span span, uint8_t byte) {
    const uint8_t *found = memchr(span.bytes, byte, span.length);
    return found ? (size_t)(found - span.bytes) : span.length;
}

/* For a line that ends past `plain_end`. One search of the whole window spares each line its own.
 */
static void look_for_marks(Reader *reader, Span ahead, size_t line_end) {
    Lines *lines = reader->state;
    size_t plain = lines->nulls == LINE_NULLS_AUTO ? length_before(ahead, 0) : ahead.length;
    if (plain < line_end)
        plain = settle_nulls(reader, ahead);
    if (lines->nulls == LINE_NULLS_ESCAPED)
        reader->has_marks = false; /* a tab that is left after unescaping is data */
    else if (!reader->has_marks)
        reader->has_marks = memchr(ahead.bytes, reader->framing->ebcdic ? EBCDIC_TAB : '\t',
                                   max_size(plain, line_end)) != NULL;
    lines->plain_end = stream_offset(reader->stream) + plain;
}

static bool check_escapes(const Reader *reader, Span line, Error *error) {
    return buffer_ok(&reader->assembled, error) &&
           (reader->line_nulls == LINE_NULLS_ESCAPED || may_be_escaped(line) ||
            FAIL(error, STATUS_BAD_FILE,
                 "record %" PRIu64 " has bare control bytes, though earlier records had a NUL "
                 "before each; set line_nulls=escaped or line_nulls=plain",
                 reader->records + 1));
}

static bool cut_line(Reader *reader, Span ahead, Cut *cut, Error *error) {
    const Lines *lines = reader->state;
    if (lines->nulls != LINE_NULLS_ESCAPED) {
        *cut = cut_plain(reader, ahead);
        if (stream_offset(reader->stream) + cut->end > lines->plain_end)
            look_for_marks(reader, ahead, cut->end);
    }
    if (lines->nulls != LINE_NULLS_ESCAPED)
        return true;
    *cut = cut_escaped(reader, ahead);
    return check_escapes(reader, (Span){ahead.bytes, cut->end}, error);
}

static size_t longest_line(const Reader *reader) {
    return reader->framing->record_size * UTF8_MAX + MOST_SPARE_BYTES;
}

static Step give_line(Reader *reader, Span line, Run *run) {
    Lines *lines = reader->state;
    lines->has_long_line |= line.length > reader->framing->record_size;
    lines->has_short_line |= line.length < reader->framing->record_size;
    *run = (Run){.bytes = line.bytes, .length = line.length, .count = 1};
    return STEP_ROW;
}

static Step next_line_of_any_kind(Reader *reader, Run *run, Error *error) {
    Lines *lines = reader->state;
    size_t longest = longest_line(reader);
    Span line;
    bool is_last;
    do {
        Span ahead;
        Cut cut;
        if (!stream_peek(reader->stream, longest + UTF8_MAX, &ahead, error))
            return STEP_FAILED;
        if (ahead.length == 0 || (ahead.length == 1 && ahead.bytes[0] == CTRL_Z))
            return STEP_END;
        if (!cut_line(reader, ahead, &cut, error))
            return STEP_FAILED;
        if (cut.end > longest)
            return BAD_FILE(
                error,
                "record %" PRIu64 ", the line at byte %" PRIu64
                ", is longer than the layout's %zu bytes; check that this is the right copybook",
                reader->records + 1, stream_offset(reader->stream), reader->framing->record_size);
        is_last = cut.end == ahead.length;
        line = cut.line;
        lines->start = stream_offset(reader->stream);
        stream_skip(reader->stream, is_last ? cut.end : cut.end + lines->unit);
    } while (is_empty(reader, line));
    if (lines->form != TEXT_BYTES && !convert_utf16(reader, &line, error))
        return STEP_FAILED;
    if (is_last && !check_last_line(reader, line, error))
        return STEP_FAILED;
    return give_line(reader, line, run);
}

/* The quick path, for text that starts with a visible ASCII character, needs no attention, and ends
 * with the file's usual LF or CR LF. */
static Step next_line(Reader *reader, Run *run, Error *error) {
    const Lines *lines = reader->state;
    Span ahead = {0};
    if (lines->is_simple && !stream_peek(reader->stream, 1, &ahead, error))
        return STEP_FAILED;
    if (ahead.length > 0 && ahead.bytes[0] > ' ' && ahead.bytes[0] <= INT8_MAX) {
        size_t end = length_before(ahead, '\n');
        bool has_cr = ahead.bytes[end - 1] == '\r';
        if (end < ahead.length && end <= longest_line(reader) && has_cr == lines->needs_cr &&
            stream_offset(reader->stream) + end <= lines->plain_end) {
            stream_skip(reader->stream, end + 1);
            return give_line(reader, (Span){ahead.bytes, end - has_cr}, run);
        }
    }
    return next_line_of_any_kind(reader, run, error);
}

/* The rest of the line at `offset` is no evidence of anything, and an end after a NUL may be data.
 */
static bool jump_to_line(Reader *reader, uint64_t offset, Error *error) {
    const Lines *lines = reader->state;
    Span ahead;
    stream_seek(reader->stream, offset - offset % lines->unit);
    if (!stream_peek(reader->stream, 2 * longest_line(reader), &ahead, error))
        return false;
    size_t at = 0;
    do
        at = find_unit(lines, ahead, at + lines->unit);
    while (at < ahead.length &&
           ((lines->nulls != LINE_NULLS_PLAIN && ahead.bytes[at - 1] == 0) ||
            (lines->needs_cr && !ends_with(lines, (Span){ahead.bytes, at}, '\r'))));
    stream_skip(reader->stream, min_size(at + lines->unit, ahead.length));
    return true;
}

#define LINES(words, passes_binary)                                                                \
    {                                                                                              \
        .name = "line", .description = (words), .proof = PROOF_MARKS,                              \
        .drops_trailing_spaces = true, .variant = (passes_binary), .state_size = sizeof(Lines),    \
        .start = start_lines, .next = next_line, .jump = jump_to_line, .writing = &LINE_WRITING    \
    }

const Container LINE_CONTAINERS[] = {
    LINES("a record on each line", NULL),
    LINES("a record on each line, with line-end bytes inside its binary fields", "passes binary"),
    {0},
};
