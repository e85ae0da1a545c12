#include "src/cli/sql/excerpt.h"

#include <string.h>

#include "src/cli/console.h"
#include "src/core/base/os_program.h"

static const char CUT[] = "...";

/* The part of a line that is shown. A line that wrapped would part the caret from its place. */
typedef struct {
    const char *start, *end;
    size_t width;
} Window;

static bool continues_character(char c) {
    return ((unsigned char)c & 0xC0) == 0x80;
}

static bool ends_line(char c) {
    return c == '\0' || c == '\n' || c == '\r';
}

static const char *next_character(const char *at) {
    do
        at++;
    while (continues_character(*at));
    return at;
}

static const char *find_place(const Statement *statement, size_t position) {
    const char *at = statement->text;
    while (--position > 0 && at < statement->text + statement->length)
        at = next_character(at);
    return at;
}

static size_t line_number(const char *script, const char *place) {
    size_t number = 1;
    for (const char *at = script; at < place; at++)
        number += *at == '\n' || (*at == '\r' && at[1] != '\n');
    return number;
}

/* A tab becomes a space, since only the terminal knows how wide it would be. */
static size_t add_shown(Buffer *out, const char *start, const char *end) {
    size_t width = 0;
    for (const char *at = start, *next; at < end; at = next) {
        next = next_character(at);
        width += add_printable(out, *at == '\t' ? " " : at, *at == '\t' ? 1 : (size_t)(next - at));
    }
    return width;
}

static bool take_in(Window *window, const char *start, const char *end, size_t room) {
    Buffer shown = {0};
    size_t width = window->width + add_shown(&shown, start, end);
    buffer_free(&shown);
    if (width <= room)
        window->width = width;
    return width <= room;
}

static void widen_right(Window *window, size_t room) {
    while (!ends_line(*window->end) &&
           take_in(window, window->end, next_character(window->end), room))
        window->end = next_character(window->end);
}

static bool starts_line(const char *script, const char *at) {
    return at == script || ends_line(at[-1]);
}

static void widen_left(Window *window, const char *script, size_t room) {
    while (!starts_line(script, window->start)) {
        const char *previous = window->start - 1;
        while (previous > script && continues_character(*previous))
            previous--;
        if (!take_in(window, previous, window->start, room))
            return;
        window->start = previous;
    }
}

/* What follows the place is sure of a third of the room. */
static Window window_around(const char *script, const char *place, size_t room) {
    Window window = {place, place, 0};
    widen_right(&window, room / 3);
    widen_left(&window, script, room);
    widen_right(&window, room);
    return window;
}

void excerpt_print(const char *script, const Statement *statement, size_t position) {
    enum { LEAST_ROOM = 12 };
    const char *place = find_place(statement, position);
    Buffer text = {0};
    buffer_printf(&text, "line %zu: ", line_number(script, place));
    size_t margins = text.length + 2 * strlen(CUT) + 1;
    size_t room = max_size(os_terminal_width(OS_MESSAGES), margins + LEAST_ROOM) - margins;
    Window window = window_around(script, place, room);

    buffer_add_string(&text, starts_line(script, window.start) ? "" : CUT);
    size_t indent = text.length;
    indent += add_shown(&text, window.start, place);
    add_shown(&text, place, window.end);
    buffer_printf(&text, "%s\n%*s^\n", ends_line(*window.end) ? "" : CUT, (int)indent, "");
    os_write_message(buffer_string(&text));
    buffer_free(&text);
}
