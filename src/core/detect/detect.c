#include "src/core/detect/detect.h"

#include "src/core/detect/candidates.h"
#include "src/core/detect/choose.h"
#include "src/core/detect/explain.h"
#include "src/core/detect/late_deletions.h"
#include "src/core/detect/record_length.h"

/* Files of a glob past these are checked only as they are read. */
enum { MOST_FILES_TRIED = 64 };

typedef struct {
    Sample sample;
    Arena arena;
    List pages; /* every CodePage that has been opened */
} Detector;

/* A NULL name opens the page for text that has shown only ASCII. */
static CodePage *open_page(Detector *detector, const char *name, Error *error) {
    CodePage *page = name ? code_page_open(name, error) : code_page_open_unsure(error);
    if (page && list_add(&detector->pages, &detector->arena, page, error))
        return page;
    code_page_close(page);
    return NULL;
}

static bool open_file(Detector *detector, size_t file, Error *error) {
    Sample *sample = &detector->sample;
    stream_close(sample->stream);
    sample->file = file;
    sample->stream =
        stream_open(sample->dataset->files.items[file], sample->dataset->settings.margins, error);
    return sample->stream != NULL;
}

static bool open_first_with_data(Detector *detector, Error *error) {
    for (size_t file = 0; file < detector->sample.dataset->files.count; file++) {
        Span head;
        if (!open_file(detector, file, error) ||
            !stream_peek(detector->sample.stream, 1, &head, error))
            return false;
        if (head.length)
            break;
    }
    return true;
}

static const Trial *retry_in(Detector *detector, const Trial *trial, const char *name,
                             Error *error) {
    Reading reading = trial->reading;
    reading.code_page = open_page(detector, name, error);
    return reading.code_page ? trial_run(&detector->sample, reading, error) : NULL;
}

static size_t oddness(const Trial *trial) {
    return trial->fit.odd_characters + trial->fit.failed;
}

/* Text beyond ASCII is UTF-8 if most of it is valid as that. Otherwise it is Windows' page, unless
 * DOS's makes many more letters of it. */
static const Trial *settle_page(Detector *detector, const Trial *trial, Error *error) {
    if (trial->is_unicode)
        return retry_in(detector, trial, "utf-8", error);
    if (detector->sample.dataset->settings.encoding || trial->reading.framing.ebcdic ||
        trial->fit.foreign_values == 0)
        return trial;
    const Trial *unicode = retry_in(detector, trial, "utf-8", error);
    if (!unicode || unicode->fit.foreign_values * 2 > trial->fit.foreign_values)
        return unicode;
    const Trial *windows = retry_in(detector, trial, "cp1252", error);
    const Trial *dos = windows ? retry_in(detector, trial, "cp850", error) : NULL;
    if (!dos)
        return NULL;
    return oddness(dos) * 3 < oddness(windows) && oddness(windows) >= 3 ? dos : windows;
}

/* A sample that reads alike by bytes and by characters leaves it to later lines. */
static TextColumns settled_columns(const Detector *detector, const Trial *best,
                                   const List *trials) {
    for (size_t i = 0; i < trials->count; i++) {
        const Trial *other = trials->items[i];
        if (other->reading.framing.container == best->reading.framing.container &&
            other->reading.text_columns != best->reading.text_columns &&
            (other->failure || other->fit.digest != best->fit.digest) &&
            other->reading.code_page == best->reading.code_page)
            return best->reading.text_columns;
    }
    return detector->sample.dataset->settings.text_columns;
}

static bool check_other_files(Detector *detector, const Trial *first, Error *error) {
    const List *files = &detector->sample.dataset->files;
    const char *model = files->items[detector->sample.file];
    for (size_t file = detector->sample.file + 1; file < min_size(files->count, MOST_FILES_TRIED);
         file++) {
        const Trial *trial = open_file(detector, file, error)
                                 ? trial_run(&detector->sample, first->reading, error)
                                 : NULL;
        if (!trial)
            return false;
        if (trial->failure)
            return FAIL(error, STATUS_BAD_FILE, "%s", trial->failure);
        if (trial->fit.characters && plainness(trial) * 8 < plainness(first))
            return FAIL(error, STATUS_BAD_FILE,
                        "%s: its text is not in the encoding of %s; read it as a table of its own",
                        (const char *)files->items[file], model);
    }
    return true;
}

/* From the sample's own pace. A gzip file's size is unknown, so it is taken to be large. */
static void estimate_records(Dataset *dataset, const Trial *trial, uint64_t size) {
    enum { GUESS = 10000000 };
    dataset->has_known_size = size != STREAM_SIZE_UNKNOWN;
    double each =
        dataset->has_known_size ? (double)size / (double)max_size(trial->longest, 1) : GUESS;
    dataset->record_estimate = each * (double)dataset->files.count;
}

/* The best of all the readings that the options leave open, if it holds. */
static const Trial *find_best(Detector *detector, const List *layouts, List *trials, Error *error) {
    const Sample *sample = &detector->sample;
    const char *given = sample->dataset->settings.encoding;
    if (!open_first_with_data(detector, error) || !open_page(detector, given, error) ||
        (!given && !open_page(detector, "cp037", error)) ||
        !try_candidates(sample, layouts, &detector->pages, trials, error))
        return NULL;
    const Trial *best = choose_trial(sample, trials, error);
    if (best && best->failure) {
        explain_failure(sample, best, error);
        return NULL;
    }
    return best ? allow_for_late_deletions(sample, trials, best, error) : NULL;
}

static bool run(Detector *detector, List *layouts, Error *error) {
    Dataset *dataset = detector->sample.dataset;
    List trials = {0};
    const Trial *best = find_best(detector, layouts, &trials, error);
    if (!best)
        return false;
    estimate_records(dataset, best, stream_size(detector->sample.stream));
    const Trial *settled = settle_page(detector, best, error);
    if (!settled || !check_record_length(&detector->sample, settled, error) ||
        !check_other_files(detector, settled, error))
        return false;
    reading_apply(&settled->reading, dataset);
    dataset->text_columns = settled_columns(detector, best, &trials);
    for (size_t i = 0; i < layouts->count; i++)
        if (layouts->items[i] == dataset->layout)
            layouts->items[i] = NULL;
    return explain_choice(dataset, settled, layouts->count, error);
}

bool detect(Dataset *dataset, List *layouts, Error *error) {
    Detector detector = {.sample.dataset = dataset};
    detector.sample.arena = &detector.arena;
    bool done = run(&detector, layouts, error);
    for (size_t i = 0; i < detector.pages.count; i++)
        if (detector.pages.items[i] != dataset->code_page)
            code_page_close(detector.pages.items[i]);
    stream_close(detector.sample.stream);
    arena_free(&detector.arena);
    return done;
}
