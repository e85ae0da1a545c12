#include "src/table/detect.h"

#include "src/table/trial.h"

/* When nothing tells them apart, the earlier wins. */
static const char *const USUAL_PAGES[] = {"utf-8", "cp1252", "cp037"};

typedef struct {
    Dataset *dataset;
    const List *layouts;
    Arena arena;
    List trials; /* of Trial */
    CodePage *pages[COUNT_OF(USUAL_PAGES)];
    size_t page_count;
} Detector;

static bool open_pages(Detector *detector, Error *error) {
    const char *given = detector->dataset->settings.encoding;
    for (size_t i = 0; i < (given ? 1 : COUNT_OF(USUAL_PAGES)); i++) {
        detector->pages[i] = code_page_open(given ? given : USUAL_PAGES[i], error);
        if (!detector->pages[i])
            return false;
        detector->page_count++;
    }
    return true;
}

static bool try_containers(Detector *detector, Layout *layout, CodePage *page, Error *error) {
    const Container *given = detector->dataset->settings.format;
    for (size_t i = 0; container_at(i); i++) {
        if (given && given != container_at(i))
            continue;
        Framing framing = {.container = container_at(i),
                           .record_size = layout->record_size,
                           .ebcdic = code_page_is_ebcdic(page)};
        Trial *trial = arena_alloc(&detector->arena, sizeof *trial, error);
        if (!trial ||
            !trial_run(trial, detector->dataset, (Reading){layout, framing, page}, error) ||
            !list_add(&detector->trials, &detector->arena, trial, error))
            return false;
    }
    return true;
}

static bool try_everything(Detector *detector, Error *error) {
    for (size_t l = 0; l < detector->layouts->count; l++)
        for (size_t p = 0; p < detector->page_count; p++)
            if (!try_containers(detector, detector->layouts->items[l], detector->pages[p], error))
                return false;
    return true;
}

static double share(size_t part, size_t whole) {
    return whole ? (double)part / (double)whole : 0;
}

/* Letters, digits and the space have no byte in common between EBCDIC and ASCII. */
static bool looks_ebcdic(const Detector *detector) {
    size_t plain[2] = {0, 0};
    for (size_t i = 0; i < detector->trials.count; i++) {
        const Trial *trial = detector->trials.items[i];
        size_t *most = &plain[trial->reading.framing.ebcdic];
        *most = max_size(*most, trial->plain_characters);
    }
    return plain[true] > plain[false];
}

static bool is_candidate(const Detector *detector, const Trial *trial, bool ebcdic) {
    const Settings *settings = &detector->dataset->settings;
    if (!trial->holds || (!settings->encoding && trial->reading.framing.ebcdic != ebcdic))
        return false;
    /* Line ends or length words inside the fields mean that the records are framed otherwise. */
    return settings->format || trial->stray_records * 4 <= trial->records;
}

static bool fail_between(const Detector *detector, const Reading *a, const Reading *b,
                         Error *error) {
    bool formats = a->framing.container != b->framing.container;
    const char *option = formats ? "format" : "dialect";
    return FAIL(error, STATUS_BAD_FILE,
                "%s: both %s=%s and %s=%s fit this file, and they give different values; "
                "set %s to the right one",
                detector->dataset->settings.data, option,
                formats ? a->framing.container->name : a->layout->dialect->name, option,
                formats ? b->framing.container->name : b->layout->dialect->name, option);
}

static bool check_unrivalled(const Detector *detector, const Trial *best, Error *error) {
    for (size_t i = 0; i < detector->trials.count; i++) {
        const Trial *trial = detector->trials.items[i];
        bool ebcdic = best->reading.framing.ebcdic;
        /* Of the four dialects, only IBM's is at home in EBCDIC. */
        if (trial->reading.code_page != best->reading.code_page ||
            (ebcdic && trial->reading.layout != best->reading.layout))
            continue;
        if (is_candidate(detector, trial, ebcdic) && trial->digest != best->digest &&
            share(trial->faults, trial->values) <= share(best->faults, best->values))
            return fail_between(detector, &best->reading, &trial->reading, error);
    }
    return true;
}

static const Trial *choose(const Detector *detector, Error *error) {
    bool ebcdic = looks_ebcdic(detector);
    const Trial *best = NULL;
    for (size_t i = 0; i < detector->trials.count; i++) {
        const Trial *trial = detector->trials.items[i];
        if (is_candidate(detector, trial, ebcdic) &&
            (!best || share(trial->faults, trial->values) < share(best->faults, best->values)))
            best = trial;
    }
    if (best)
        return check_unrivalled(detector, best, error) ? best : NULL;
    error_set(error, STATUS_BAD_FILE,
              "%s: its text and number fields hold control characters, as if the records were "
              "framed in another way; if they are right, set format",
              detector->dataset->settings.data);
    for (size_t i = detector->trials.count; i > 0; i--) {
        const Trial *trial = detector->trials.items[i - 1];
        if (!trial->holds && trial->reading.framing.ebcdic == ebcdic)
            *error = trial->failure;
    }
    return NULL;
}

static bool add_finding(Dataset *dataset, const char *option, const char *value, const char *reason,
                        Error *error) {
    Finding *finding =
        arena_copy(&dataset->arena, &(Finding){option, value, reason}, sizeof *finding, error);
    return finding && reason && list_add(&dataset->findings, &dataset->arena, finding, error);
}

static bool explain(Dataset *dataset, const Trial *best, size_t dialects, Error *error) {
    const Settings *settings = &dataset->settings;
    const char *format = arena_printf(
        &dataset->arena, error, "the first %zu records fit it, with %zu of %zu values in order",
        best->records, best->values - best->faults, best->values);
    const char *encoding = arena_printf(
        &dataset->arena, error, "%zu of %zu characters are letters, digits or spaces in it%s",
        best->plain_characters, best->characters,
        dataset->framing.ebcdic ? "; the national EBCDIC page cannot be told" : "");
    const char *dialect =
        dialects > 1 ? "its field sizes fit the file" : "every dialect reads this layout alike";
    return add_finding(dataset, "format", dataset->framing.container->name,
                       settings->format ? "given" : format, error) &&
           add_finding(dataset, "encoding", code_page_name(dataset->code_page),
                       settings->encoding ? "given" : encoding, error) &&
           add_finding(dataset, "dialect", dataset->layout->dialect->name,
                       settings->dialect ? "given" : dialect, error);
}

static void adopt(Detector *detector, List *layouts, const Reading *reading) {
    Dataset *dataset = detector->dataset;
    dataset->layout = reading->layout;
    dataset->framing = reading->framing;
    dataset->code_page = reading->code_page;
    layout_bind(dataset->layout, dataset->code_page);
    for (size_t i = 0; i < layouts->count; i++)
        if (layouts->items[i] == reading->layout)
            layouts->items[i] = NULL;
}

bool detect(Dataset *dataset, List *layouts, Error *error) {
    Detector detector = {.dataset = dataset, .layouts = layouts};
    const Trial *best = open_pages(&detector, error) && try_everything(&detector, error)
                            ? choose(&detector, error)
                            : NULL;
    if (best)
        adopt(&detector, layouts, &best->reading);
    bool done = best && explain(dataset, best, layouts->count, error);
    for (size_t i = 0; i < detector.page_count; i++)
        if (detector.pages[i] != dataset->code_page)
            code_page_close(detector.pages[i]);
    arena_free(&detector.arena);
    return done;
}
