#include "src/cli/inspect/readings.h"

#include <string.h>

#include "src/cli/console.h"
#include "src/cli/inspect/fields.h"
#include "src/cli/output.h"
#include "src/core/base/glob.h"
#include "src/core/detect/candidates.h"
#include "src/core/detect/choose.h"

enum { HEAD_BYTES = 96, BYTES_IN_A_LINE = 32 };

/* The first of each family is always shown, and another only where it reads otherwise. */
static const char *const ASCII_PAGES[] = {"cp1252", "cp850", "cp437", "cp852", "cp866", NULL};
static const char *const EBCDIC_PAGES[] = {"cp037", "cp1047", "cp500", "cp273",
                                           "cp277", "cp284",  "cp297", NULL};

/* ---- Trying ---- */

static bool add_layout(Readings *self, const Options *options, Error *error) {
    Layout *layout = layout_open(options, &(Options){0}, error);
    bool is_new = layout != NULL;
    for (size_t i = 0; is_new && i < self->layouts.count; i++)
        is_new = !layout_reads_like(self->layouts.items[i], layout);
    if (is_new && list_add(&self->layouts, &self->arena, layout, error))
        return true;
    layout_free(layout);
    return layout && !is_new;
}

/* A dialect in which the layout cannot be built is passed over. */
static bool open_layouts(Readings *self, const Options *options, Error *error) {
    Options each = {0};
    bool ok = add_layout(self, options, error) && options_merge(&each, options, error);
    for (size_t i = 1; ok && !options_get(options, "dialect") && dialect_at(i); i++)
        ok = options_set(&each, "dialect", dialect_at(i)->name, error) &&
             (add_layout(self, &each, error) || error->status != STATUS_NO_MEMORY);
    options_free(&each);
    return ok;
}

static bool add_page(Readings *self, CodePage *page, Error *error) {
    if (page && list_add(&self->pages, &self->arena, page, error))
        return true;
    code_page_close(page);
    return false;
}

/* The one that is given, if any, and one of the other family. */
static bool open_pages(Readings *self, const char *given, Error *error) {
    if (!add_page(self, given ? code_page_open(given, error) : code_page_open_unsure(error), error))
        return false;
    return add_page(self,
                    code_page_is_ebcdic(self->pages.items[0]) ? code_page_open_unsure(error)
                                                              : code_page_open("cp037", error),
                    error);
}

static bool open_file(Readings *self, const Settings *settings, const char *refusal, Error *error) {
    List matches = {0};
    const List *files = self->sample.dataset ? &self->sample.dataset->files : &matches;
    if (!self->sample.dataset && !glob_expand(settings->data, &matches, &self->arena, error))
        return false;
    for (size_t i = 0; i < files->count; i++) {
        const char *named = strstr(refusal, files->items[i]);
        if (named && named[strlen(files->items[i])] == ':')
            self->sample.file = i;
    }
    self->path = files->items[self->sample.file];
    self->sample.stream = stream_open(self->path, settings->margins, error);
    Span ahead;
    if (!self->sample.stream || !stream_peek(self->sample.stream, MAX_RECORD_SIZE, &ahead, error))
        return false;
    size_t size = max_size(((const Layout *)self->layouts.items[0])->record_size, HEAD_BYTES);
    self->head.length = min_size(ahead.length, size);
    self->head.bytes = (const uint8_t *)arena_text(
        &self->arena, ahead.length ? (const char *)ahead.bytes : "", self->head.length, error);
    return self->head.bytes != NULL;
}

/* A file that refuses even to be tried, as a damaged header may, just has no trials. */
static bool try_all(Readings *self, Error *error) {
    Settings *settings = &self->sample.dataset->settings;
    const Container *format = settings->format;
    List pages = {self->pages.items, settings->encoding ? 1 : self->pages.count};
    bool ok = try_candidates(&self->sample, &self->layouts, &pages, &self->given, error);
    self->all = self->given;
    if (ok && (format || settings->encoding)) {
        settings->format = NULL;
        self->all = (List){0};
        ok = list_add_all(&self->all, &self->arena, &self->given, error) &&
             try_candidates(&self->sample, &self->layouts, &self->pages, &self->all, error);
        settings->format = format;
    }
    return ok || error->status != STATUS_NO_MEMORY;
}

bool readings_open(Readings *readings, const Options *options, const char *refusal, Error *error) {
    Settings settings;
    Error ignored;
    readings->sample.arena = &readings->arena;
    readings->sample.dataset = dataset_create(options, &(Options){0}, &ignored);
    return settings_resolve(&settings, &readings->arena, options, &(Options){0}, error) &&
           open_layouts(readings, options, error) &&
           open_pages(readings, settings.encoding, error) &&
           open_file(readings, &settings, refusal, error) &&
           (!readings->sample.dataset || try_all(readings, error));
}

void readings_close(Readings *readings) {
    stream_close(readings->sample.stream);
    dataset_release(readings->sample.dataset);
    for (size_t i = 0; i < readings->layouts.count; i++)
        layout_free(readings->layouts.items[i]);
    for (size_t i = 0; i < readings->pages.count; i++)
        code_page_close(readings->pages.items[i]);
    arena_free(&readings->arena);
}

/* Faults count most. A framing whose marks were in place for a while beats one that has none. */
static double merit(const Trial *trial) {
    const Fit *fit = &trial->fit;
    if (fit->records == 0)
        return -100;
    return plainness(trial) - 4 * share(fit->faults.count, fit->values) -
           share(fit->doubts.count, fit->values) / 2 - (trial->failure ? 0.2 : 0) +
           (trial->proof != PROOF_NONE && fit->records > 1 ? 0.1 : 0) +
           (trial_is_native(trial) ? 0.01 : 0);
}

/* Among those of one format, unless that is NULL. */
static const Trial *best_of(const List *trials, const char *format) {
    const Trial *best = NULL;
    for (size_t i = 0; i < trials->count; i++) {
        const Trial *trial = trials->items[i];
        if ((!format || strcmp(trial->reading.framing.container->name, format) == 0) &&
            (!best || merit(trial) > merit(best)))
            best = trial;
    }
    return best;
}

const Trial *readings_best(const Readings *readings) {
    return best_of(&readings->given, NULL);
}

/* ---- Printing ---- */

/* Each character stands under its byte. */
static bool spell(Buffer *line, const char *name, Span bytes, Error *error) {
    CodePage *page = code_page_open(name, error);
    buffer_truncate(line, 0);
    for (size_t i = 0; page && i < bytes.length; i++) {
        buffer_add_char(line, ' ');
        add_characters(line, page, &bytes.bytes[i], 1);
    }
    code_page_close(page);
    return page && buffer_ok(line, error);
}

static bool add_family(Buffer *text, const char *const *names, bool is_likely, Span bytes,
                       Error *error) {
    Buffer lines[2] = {0};
    bool ok = true;
    for (size_t i = 0; ok && names[i] && (i == 0 || is_likely); i++) {
        Buffer *line = &lines[i > 0];
        ok = spell(line, names[i], bytes, error);
        if (i == 0 || strcmp(buffer_string(line), buffer_string(&lines[0])) != 0)
            buffer_printf(text, "%-7s %s\n", names[i], buffer_string(line));
    }
    buffer_free(&lines[0]);
    buffer_free(&lines[1]);
    return ok;
}

/* By its spaces, digits and capitals, which the two families have in different places. */
static bool looks_ebcdic(Span head) {
    enum { EBCDIC_SPACE = 0x40, EBCDIC_A = 0xC1, EBCDIC_NINE = 0xF9 };
    int lead = 0;
    for (size_t i = 0; i < min_size(head.length, HEAD_BYTES); i++) {
        uint8_t byte = head.bytes[i];
        lead += byte == EBCDIC_SPACE || (byte >= EBCDIC_A && byte <= EBCDIC_NINE) ? 1
                : byte >= ' ' && byte <= 'z'                                      ? -1
                                                                                  : 0;
    }
    return lead > 0;
}

static bool add_block(Buffer *text, Span head, size_t offset, Error *error) {
    Span bytes = {head.bytes + offset, min_size(head.length - offset, BYTES_IN_A_LINE)};
    buffer_printf(text, "\n%-7zu ", offset);
    buffer_add_hex(text, bytes.bytes, bytes.length);
    buffer_add_char(text, '\n');
    return add_family(text, ASCII_PAGES, !looks_ebcdic(head), bytes, error) &&
           add_family(text, EBCDIC_PAGES, looks_ebcdic(head), bytes, error);
}

static bool print_head(const Readings *self, Error *error) {
    Buffer text = {0};
    buffer_add_string(&text, self->head.length
                                 ? "\nThe first bytes, and what each --encoding makes of them:\n"
                                 : "\nThe file is empty.\n");
    bool ok = true;
    for (size_t at = 0; ok && at < min_size(self->head.length, HEAD_BYTES); at += BYTES_IN_A_LINE)
        ok = add_block(&text, self->head, at, error);
    ok = ok && console_finish(&text, error);
    buffer_free(&text);
    return ok;
}

/* The finding alone, without the file's name or a cure. */
static Cell outcome_of(const Trial *trial, const char *path) {
    const char *text = trial->failure ? trial->failure : "the records are whole";
    if (strstr(text, path) == text && text[strlen(path)] == ':')
        text += strlen(path) + strlen(": ");
    return (Cell){CELL_TEXT, text, strcspn(text, ";")};
}

static bool print_trial(Output *output, const Trial *trial, const char *path, Error *error) {
    const Reading *reading = &trial->reading;
    const char *page = code_page_name(reading->code_page);
    bool has_records = trial->fit.records > 0;
    CountText counts[3];
    Cell cells[] = {cell_of_string(reading->framing.container->name),
                    cell_of_string(!has_records        ? ""
                                   : strchr(page, ' ') ? "cp1252"
                                                       : page),
                    count_cell((int64_t)trial->fit.records, counts[0]),
                    count_cell((int64_t)trial->longest, counts[1]),
                    count_cell((int64_t)trial->fit.faults.count, counts[2]),
                    outcome_of(trial, path)};
    return output_row(output, cells, error);
}

/* Each format's best trial, and the best of those first. */
static bool rank_formats(const Readings *self, List *ranked, Arena *arena, Error *error) {
    for (size_t i = 0; i < self->all.count; i++) {
        const Trial *trial = self->all.items[i];
        if (best_of(&self->all, trial->reading.framing.container->name) != trial)
            continue;
        if (!list_add(ranked, arena, trial, error))
            return false;
        size_t at = ranked->count - 1;
        for (; at > 0 && merit(ranked->items[at - 1]) < merit(trial); at--)
            ranked->items[at] = ranked->items[at - 1];
        ranked->items[at] = self->all.items[i];
    }
    return true;
}

static bool print_formats(const Readings *self, Error *error) {
    static const char *const HEADINGS[] = {"format",  "encoding",   "records",
                                           "longest", "bad values", "result"};
    Output output = {0};
    List ranked = {0};
    buffer_add_string(&output.text,
                      "\nWhat each --format makes of the start of the file, the best first:\n\n");
    bool ok = rank_formats(self, &ranked, &output.arena, error) &&
              output_begin_report(&output, &TABLE_FORMAT, HEADINGS, COUNT_OF(HEADINGS), error);
    for (size_t i = 0; ok && i < ranked.count; i++)
        ok = print_trial(&output, ranked.items[i], self->path, error);
    ok = ok && output_end(&output, error);
    output_free(&output);
    return ok;
}

bool readings_print(const Readings *readings, Error *error) {
    return print_head(readings, error) && (readings->all.count == 0 || readings->head.length == 0 ||
                                           print_formats(readings, error));
}
