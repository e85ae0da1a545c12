#include "src/core/file/line_bytes.h"

#include "src/core/base/characters.h"

/* Micro Focus's manual says in one place that bytes from this one up get no NUL. */
enum { ESCAPE = 0x1B };

/* Line and page controls, which a reader drops. */
static bool is_noise(uint8_t byte) {
    return byte == '\r' || byte == '\f' || byte == '\v' || byte == CTRL_Z;
}

bool may_be_escaped(Span line) {
    for (size_t at = 0; at < line.length; at++) {
        uint8_t byte = line.bytes[at];
        if (byte == 0 ? ++at == line.length || line.bytes[at] >= ' '
                      : byte < ESCAPE && byte != '\t' && !is_noise(byte))
            return false;
    }
    return true;
}

size_t escaped_line_end(Span ahead, uint8_t end) {
    for (size_t at = 0; at < ahead.length; at += ahead.bytes[at] == 0 ? 2 : 1)
        if (ahead.bytes[at] == end)
            return at;
    return ahead.length;
}

static Span contents(const Buffer *buffer) {
    return (Span){(const uint8_t *)buffer_string(buffer), buffer->length};
}

Span unescape_line(Span line, Buffer *into) {
    buffer_truncate(into, 0);
    for (size_t at = 0; at < line.length; at++) {
        size_t start = at;
        while (at < line.length && line.bytes[at] >= ' ')
            at++;
        buffer_add(into, line.bytes + start, at - start);
        if (at == line.length || is_noise(line.bytes[at]))
            continue;
        if (line.bytes[at] == '\t') {
            buffer_add_repeated(into, ' ', TAB_WIDTH - into->length % TAB_WIDTH);
            continue;
        }
        at += line.bytes[at] == 0 && at + 1 < line.length;
        buffer_add(into, line.bytes + at, 1);
    }
    return contents(into);
}

void escape_line(Span record, Buffer *line) {
    for (size_t at = 0; at < record.length; at++) {
        if (record.bytes[at] < ' ')
            buffer_add_char(line, '\0');
        buffer_add_char(line, (char)record.bytes[at]);
    }
}

Span escaped_line_body(Span line) {
    while (line.length > 0 && is_noise(*line.bytes))
        line = (Span){line.bytes + 1, line.length - 1};
    size_t end = 0;
    for (size_t at = 0; at < line.length;) {
        uint8_t byte = line.bytes[at];
        at = min_size(at + (byte == 0 ? 2 : 1), line.length);
        end = is_noise(byte) ? end : at;
    }
    return (Span){line.bytes, end};
}

Span expand_tabs(Span line, TabStyle style, Buffer *into) {
    buffer_truncate(into, 0);
    for (size_t at = 0; at < line.length; at++) {
        size_t start = at;
        size_t columns = 0;
        for (; at < line.length && line.bytes[at] != style.tab; at++)
            columns += takes_column(line.bytes[at], style);
        buffer_add(into, line.bytes + start, at - start);
        if (at < line.length)
            buffer_add_repeated(into, (char)style.space, TAB_WIDTH - columns % TAB_WIDTH);
    }
    return contents(into);
}
