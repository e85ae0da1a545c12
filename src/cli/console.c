#include "src/cli/console.h"

#include <stdio.h>

#include "src/cli/held_output.h"
#include "src/core/base/os_program.h"
#include "src/core/base/utf8.h"

enum { DRAIN_SIZE = 64 * 1024 };

/* One for the process, like the streams that it writes to. Only the main thread uses it. */
static struct {
    Manner manner;
    bool has_warned, has_told, has_refused;
    Notices noted, warned;
    bool is_holding;
    HeldOutput held;
} console;

void console_open(Manner manner) {
    console.manner = manner;
}

void console_close(void) {
    notices_free(&console.noted);
    notices_free(&console.warned);
}

Manner console_manner(void) {
    return console.manner;
}

void console_hold(void) {
    console.is_holding = console.manner.is_strict;
}

static bool put_results(void *context, const void *bytes, size_t length, Error *error) {
    (void)context;
    return os_write_results(bytes, length, error);
}

static bool hold_results(const Buffer *text, Error *error) {
    return held_output_add(&console.held, text, error) ||
           FAIL_AT(error, "--strict could not keep the rows in a temporary file");
}

bool console_release(bool ok, Error *error) {
    ok = ok && held_output_send(&console.held, (Sink){put_results, NULL}, error);
    held_output_free(&console.held);
    console.is_holding = false;
    return ok;
}

static bool write_all(Buffer *text, Error *error) {
    bool ok = buffer_ok(text, error) &&
              (console.is_holding ? hold_results(text, error)
                                  : os_write_results(buffer_string(text), text->length, error));
    buffer_truncate(text, 0);
    return ok;
}

bool console_drain(Buffer *text, Error *error) {
    return text->length < DRAIN_SIZE ? buffer_ok(text, error) : write_all(text, error);
}

bool console_finish(Buffer *text, Error *error) {
    bool ok = write_all(text, error);
    buffer_free(text);
    return ok;
}

/* On the stack, since it may have to say that memory ran out. */
static void write_message(const char *kind, const Error *error) {
    char line[ERROR_MESSAGE_SIZE + sizeof "cobolsql: warning: \n"];
    (void)snprintf(line, sizeof line, "cobolsql: %s%s\n", kind, error->message);
    os_write_message(line);
}

void console_warn(const char *format, ...) {
    Error warning; /* whose message is made printable */
    va_list arguments;
    va_start(arguments, format);
    error_vset(&warning, STATUS_OK, format, arguments);
    va_end(arguments);
    write_message("warning: ", &warning);
    console.has_warned = true;
    Error ignored; /* it has been printed */
    (void)notices_set(&console.warned, NOTICE_WARNING, NULL, warning.message, &ignored);
}

void console_note(const char *format, ...) {
    Error note;
    va_list arguments;
    va_start(arguments, format);
    error_vset(&note, STATUS_OK, format, arguments);
    va_end(arguments);
    if (console.manner.is_quiet || notices_find(&console.noted, note.message))
        return;
    write_message("note: ", &note);
    Error ignored; /* at worst it is repeated */
    (void)notices_set(&console.noted, NOTICE_NOTE, NULL, note.message, &ignored);
}

void console_notices(const Notices *notices) {
    for (size_t i = 0; i < notices->count; i++) {
        if (notices->items[i].kind == NOTICE_WARNING)
            console_warn("%s", notices->items[i].message);
        else
            console_note("%s", notices->items[i].message);
    }
}

bool console_tally(const char *table, const Tally *tally, Error *error) {
    Notices notices = {0};
    bool ok = tally_report(tally, table, &notices, error);
    console_notices(&notices);
    notices_free(&notices);
    return ok;
}

bool console_has_warned(void) {
    return console.has_warned;
}

const Notices *console_warnings(void) {
    return &console.warned;
}

/* The tables of one file come together. */
void console_tell_of(const Source *source) {
    const Dataset *previous = NULL;
    for (size_t i = 0; source && !console.has_told && i < source->tables.count; i++) {
        const Dataset *dataset = ((const SourceTable *)source->tables.items[i])->dataset;
        if (dataset != previous)
            console_notices(dataset->notices);
        previous = dataset;
    }
    console.has_told = true;
}

bool console_verdict(const Source *source, Error *error) {
    console_tell_of(source);
    return !console.manner.is_strict || !console.has_warned || console_refuse(error);
}

bool console_refuse(Error *error) {
    console.has_refused = true;
    return FAIL(error, STATUS_REFUSED,
                "--strict allows no warning; do as each one says, or leave out --strict");
}

bool console_has_refused(void) {
    return console.has_refused;
}

void console_report(const Error *error) {
    if (error->message[0])
        write_message("", error);
}

enum { ESCAPED = 3 };

/* The main blocks whose characters do not take one cell. Those that reorder or break a line are
 * escaped, like controls. */
static const struct {
    uint32_t first, last;
    size_t width;
} WIDTHS[] = {
    {0x0300, 0x036F, 0},       {0x1100, 0x115F, 2},   {0x1AB0, 0x1AFF, 0},
    {0x1DC0, 0x1DFF, 0},       {0x200B, 0x200F, 0},   {0x2028, 0x202E, ESCAPED},
    {0x2066, 0x2069, ESCAPED}, {0x20D0, 0x20FF, 0},   {0x2E80, 0x303E, 2},
    {0x3041, 0xA4CF, 2},       {0xAC00, 0xD7A3, 2},   {0xF900, 0xFAFF, 2},
    {0xFE00, 0xFE0F, 0},       {0xFE30, 0xFE6F, 2},   {0xFF01, 0xFF60, 2},
    {0xFFE0, 0xFFE6, 2},       {0x1F300, 0x1F64F, 2}, {0x1F680, 0x1F6FF, 2},
    {0x1F900, 0x1FAFF, 2},     {0x20000, 0x3FFFD, 2},
};

static size_t character_width(uint32_t code) {
    for (size_t i = 0; i < COUNT_OF(WIDTHS) && code >= WIDTHS[i].first; i++)
        if (code <= WIDTHS[i].last)
            return WIDTHS[i].width;
    return unicode_is_control(code) ? ESCAPED : 1;
}

static size_t add_escape(Buffer *out, uint32_t code) {
    size_t start = out->length;
    if (code == '\n')
        buffer_add_string(out, "\\n");
    else if (code == '\r')
        buffer_add_string(out, "\\r");
    else if (code == '\t')
        buffer_add_string(out, "\\t");
    else if (code <= UINT8_MAX)
        buffer_printf(out, "\\x%02X", (unsigned)code);
    else
        buffer_printf(out, "\\u%04X", (unsigned)code);
    return out->length - start;
}

size_t add_printable(Buffer *out, const char *text, size_t length) {
    size_t total = 0;
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        size_t size = utf8_decode(text + at, length - at, &code);
        size_t width = size ? character_width(code) : ESCAPED;
        if (width == ESCAPED)
            width = add_escape(out, size ? code : (uint8_t)text[at]);
        else
            buffer_add(out, text + at, size);
        total += width;
        at += max_size(size, 1);
    }
    return total;
}
