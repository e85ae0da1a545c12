#include "src/cli/write/csv.h"

#include <string.h>

#include "src/core/base/characters.h"
#include "src/core/base/limits.h"
#include "src/core/field/transcode.h"

/* A row has room for the largest record in hex, and some more. */
enum { CHUNK_SIZE = 32 * 1024, LONGEST_ROW = 3 * MAX_RECORD_SIZE, MOST_CELLS = 1 << 16, END = -1 };

typedef struct {
    size_t start, length;
    bool is_quoted;
} Place;

bool csv_open(Csv *csv, const char *path, Error *error) {
    *csv = (Csv){.stream = stream_open(path, (Margins){0}, error)};
    Span head;
    if (!csv->stream || !stream_peek(csv->stream, CHUNK_SIZE, &head, error))
        return false;
    csv->form = text_form(head.bytes, min_size(head.length, CHUNK_SIZE));
    csv_rewind(csv, ',');
    return (csv->fallback = code_page_open("cp1252", error)) != NULL;
}

void csv_close(Csv *csv) {
    stream_close(csv->stream);
    code_page_close(csv->fallback);
    buffer_free(&csv->window);
    buffer_free(&csv->text);
    buffer_free(&csv->cells);
    buffer_free(&csv->converted);
}

void csv_rewind(Csv *csv, char separator) {
    stream_seek(csv->stream, 0);
    buffer_truncate(&csv->window, 0);
    csv->separator = separator;
    csv->at = 0;
    csv->next_line = 1;
    csv->has_failed = false;
}

static int fail(Csv *csv, const char *message) {
    if (!csv->has_failed)
        error_set(csv->error, STATUS_BAD_FILE, "%s", message);
    csv->has_failed = true;
    return END;
}

static size_t add_utf16(Csv *csv, Span ahead) {
    size_t at = 0;
    for (size_t size; at < min_size(ahead.length, CHUNK_SIZE); at += size) {
        uint32_t code;
        if (!(size = utf16_decode(ahead.bytes + at, ahead.length - at, csv->form == TEXT_UTF16_LE,
                                  &code)))
            break;
        buffer_add_code_point(&csv->window, code);
    }
    return at;
}

static int refill(Csv *csv) {
    Span ahead;
    bool is_start = stream_offset(csv->stream) == 0;
    if (csv->text.length > LONGEST_ROW)
        return fail(csv, "the row has no end; check that its quotes are closed");
    csv->has_failed =
        csv->has_failed || !stream_peek(csv->stream, CHUNK_SIZE + UTF8_MAX, &ahead, csv->error);
    if (csv->has_failed || ahead.length == 0)
        return END;
    buffer_truncate(&csv->window, 0);
    size_t taken =
        csv->form == TEXT_BYTES ? min_size(ahead.length, CHUNK_SIZE) : add_utf16(csv, ahead);
    if (csv->form == TEXT_BYTES)
        buffer_add(&csv->window, ahead.bytes, taken);
    stream_skip(csv->stream, taken);
    csv->has_failed = !buffer_ok(&csv->window, csv->error);
    if (taken == 0 || csv->has_failed)
        return fail(csv, "it is not valid UTF-16; save the file again as CSV in UTF-8");
    csv->at = is_start && strncmp(csv->window.bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    return csv->at < csv->window.length ? (uint8_t)csv->window.bytes[csv->at] : refill(csv);
}

static int peek(Csv *csv) {
    return csv->at < csv->window.length ? (uint8_t)csv->window.bytes[csv->at] : refill(csv);
}

static bool take(Csv *csv, int c) {
    bool is_there = peek(csv) == c;
    csv->at += is_there;
    return is_there;
}

/* Takes the text before the next `stop` or line end, and gives what it stopped at. */
static int take_until(Csv *csv, char stop) {
    while (peek(csv) != END) {
        const char *start = csv->window.bytes + csv->at;
        const char *end = csv->window.bytes + csv->window.length;
        const char *at = start;
        while (at < end && *at != stop && *at != '\n' && *at != '\r')
            at++;
        buffer_add(&csv->text, start, (size_t)(at - start));
        csv->at += (size_t)(at - start);
        if (at < end)
            return *at;
    }
    return END;
}

static void take_quoted(Csv *csv) {
    for (int c; (c = take_until(csv, '"')) != END;) {
        csv->at++;
        if (c == '"' && !take(csv, '"')) {
            while (take(csv, ' '))
                continue;
            c = peek(csv);
            if (c != END && c != csv->separator && c != '\n' && c != '\r')
                fail(csv, "text follows the closing quote of a cell; double each quote that is "
                          "inside one");
            return;
        }
        buffer_add_char(&csv->text, (char)c);
        csv->next_line += c == '\n' || (c == '\r' && peek(csv) != '\n');
    }
    fail(csv, "a quote is never closed; close it, or check that the file was copied whole");
}

static void make_utf8(Csv *csv, size_t start) {
    const char *bytes = buffer_string(&csv->text) + start;
    size_t length = csv->text.length - start;
    if (utf8_is_valid(bytes, length))
        return;
    csv->has_met_1252 = true;
    buffer_truncate(&csv->converted, 0);
    transcode(csv->fallback, (const uint8_t *)bytes, length, &csv->converted);
    buffer_truncate(&csv->text, start);
    buffer_add(&csv->text, buffer_string(&csv->converted), csv->converted.length);
}

/* Gives whether it holds anything. */
static bool take_cell(Csv *csv, bool is_first) {
    Place place = {.start = csv->text.length};
    if (csv->is_spaced && !is_first)
        take(csv, ' ');
    while (take(csv, ' '))
        buffer_add_char(&csv->text, ' ');
    place.is_quoted = take(csv, '"');
    if (place.is_quoted) {
        buffer_truncate(&csv->text, place.start);
        take_quoted(csv);
    } else {
        take_until(csv, csv->separator);
    }
    if (!place.is_quoted && csv->text.length > place.start &&
        csv->text.bytes[csv->text.length - 1] == CTRL_Z && peek(csv) == END)
        buffer_truncate(&csv->text, csv->text.length - 1);
    make_utf8(csv, place.start);
    place.length = csv->text.length - place.start;
    buffer_add_char(&csv->text, '\0');
    buffer_add(&csv->cells, &place, sizeof place);
    return place.is_quoted ||
           (!csv->text.failed && strspn(csv->text.bytes + place.start, " \t") < place.length);
}

Step csv_next(Csv *csv, Error *error) {
    csv->error = error;
    bool has_content = false;
    while (!has_content && !csv->has_failed) {
        buffer_truncate(&csv->text, 0);
        buffer_truncate(&csv->cells, 0);
        csv->line = csv->next_line++;
        if (peek(csv) == END)
            break;
        csv->cell_count = 0;
        do
            has_content |= take_cell(csv, csv->cell_count++ == 0);
        while (csv->cell_count < MOST_CELLS && take(csv, csv->separator));
        if (csv->cell_count == MOST_CELLS)
            fail(csv, "the row has more cells than any table has columns");
        take(csv, '\r');
        take(csv, '\n');
    }
    if (csv->has_failed || !buffer_ok(&csv->text, error) || !buffer_ok(&csv->cells, error) ||
        !buffer_ok(&csv->converted, error))
        return STEP_FAILED;
    return has_content ? STEP_ROW : STEP_END;
}

CsvCell csv_cell(const Csv *csv, size_t index) {
    Place place;
    memcpy(&place, csv->cells.bytes + index * sizeof place, sizeof place);
    return (CsvCell){csv->text.bytes + place.start, place.length, place.is_quoted};
}
