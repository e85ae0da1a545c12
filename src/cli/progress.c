#include "src/cli/progress.h"

#include <string.h>

#include "src/cli/console.h"
#include "src/core/base/os_program.h"

enum { QUIET_MILLISECONDS = 1000, REDRAW_MILLISECONDS = 200, INSTRUCTIONS_PER_POLL = 10000 };

Progress progress_begin(void) {
    os_defer_interrupts();
    uint64_t now = os_milliseconds();
    return (Progress){.is_visible = os_is_terminal(OS_MESSAGES) && !console_manner().is_quiet,
                      .label = "",
                      .stage_start = now,
                      .next_drawing = now + QUIET_MILLISECONDS};
}

void progress_stage(Progress *progress, const char *label) {
    progress->label = label;
    progress->rows = 0;
    progress->stage_start = os_milliseconds();
}

static void add_time(Buffer *line, double seconds, const char *caption) {
    long long whole = (long long)seconds;
    buffer_printf(line, "%lld:%02lld %s", whole / 60, whole % 60, caption);
}

static void add_figures(Buffer *line, int64_t rows, double fraction, double seconds) {
    if (fraction > 0)
        buffer_printf(line, "%d%%, ", (int)(fraction * 100));
    if (rows > 0 && seconds > 0)
        buffer_printf(line, "%lld row%s, %lld rows/s, ", (long long)rows, plural(rows),
                      (long long)((double)rows / seconds));
    if (fraction > 0)
        add_time(line, seconds * (1 - fraction) / fraction + 1, "left");
    else
        add_time(line, seconds, "elapsed");
}

static void show(Buffer *line) {
    os_write_message(buffer_string(line));
    buffer_free(line);
}

/* A line that wrapped could not be erased, so the label goes first, and then the end. Spaces cover
 * the last drawing, since not every terminal knows escape sequences. */
static void draw(Progress *progress, double fraction, uint64_t now) {
    Buffer figures = {0};
    Buffer label = {0};
    add_figures(&figures, progress->rows, fraction, (double)(now - progress->stage_start) / 1000);
    size_t width = add_printable(&label, progress->label, strlen(progress->label)) + strlen(": ");
    buffer_add_string(&label, ": ");
    size_t room = os_terminal_width(OS_MESSAGES) - 1;
    buffer_truncate(&figures, min_size(figures.length, room));
    bool fits = width + figures.length <= room;
    width = figures.length + (fits ? width : 0);
    Buffer line = {0};
    buffer_printf(&line, "\r%s%s", fits ? buffer_string(&label) : "", buffer_string(&figures));
    buffer_add_repeated(&line, ' ', max_size(progress->width, width) - width);
    show(&line);
    progress->width = width;
    buffer_free(&label);
    buffer_free(&figures);
}

bool progress_poll(Progress *progress, double fraction, Error *error) {
    if (os_interrupt_pending()) {
        /* The terminal has echoed ^C after the line. */
        progress->width += progress->width ? strlen("^C") : 0;
        return FAIL(error, STATUS_INTERRUPTED, "interrupted");
    }
    uint64_t now = os_milliseconds();
    if (progress->is_visible && now >= progress->next_drawing) {
        draw(progress, fraction, now);
        progress->next_drawing = now + REDRAW_MILLISECONDS;
    }
    return true;
}

bool progress_announce(Progress *progress, const char *label, Error *error) {
    progress_stage(progress, label);
    if (progress->width > 0)
        progress->next_drawing = 0;
    return progress_poll(progress, -1, error);
}

static int should_stop(void *progress) {
    Error error; /* SQLite reports an interruption in the same words */
    return !progress_poll(progress, -1, &error);
}

void progress_watch(Progress *progress, sqlite3 *db) {
    sqlite3_progress_handler(db, INSTRUCTIONS_PER_POLL, progress ? should_stop : NULL, progress);
}

void progress_erase(Progress *progress) {
    if (progress->width == 0)
        return;
    Buffer line = {0};
    buffer_printf(&line, "\r%*s\r", (int)progress->width, "");
    show(&line);
    progress->width = 0;
}
