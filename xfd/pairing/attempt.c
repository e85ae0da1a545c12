#include "xfd/pairing/attempt.h"

#include "src/core/base/hash.h"
#include "src/core/base/path.h"
#include "src/core/scan/records.h"
#include "xfd/advice.h"
#include "xfd/pairing/file_names.h"
#include "xfd/source.h"

enum { RECORDS_COMPARED = 6, FEWEST_CHARACTERS = 16 };

bool candidate_options(const Candidate *candidate, Options *options, Error *error) {
    bool ok =
        (!candidate->select || options_set(options, "layout", candidate->select->path, error)) &&
        options_set(options, "layout", candidate->file->path, error) &&
        (!candidate->config || options_set(options, "config", candidate->config->path, error)) &&
        (!candidate->record_name ||
         options_set(options, "record_name", candidate->record_name, error)) &&
        (!candidate->has_decimal_comma || options_set(options, "decimal_point", "comma", error));
    for (size_t i = 0; ok && i < candidate->others.count; i++)
        ok = options_set(options, "layout", ((const Found *)candidate->others.items[i])->path,
                         error);
    for (size_t i = 0; ok && i < candidate->copy_folders.count; i++)
        ok = options_set(options, "copy_path", candidate->copy_folders.items[i], error);
    return ok;
}

static bool set_options(Application *app, const Candidate *candidate, const char *key,
                        const char *value, Options *options) {
    return options_merge(options, app->options, app->error) &&
           candidate_options(candidate, options, app->error) &&
           (!value || options_set(options, key, value, app->error));
}

Layout *candidate_layout(Application *app, const Candidate *candidate, const char *xfd) {
    Options options = {0};
    Layout *layout = set_options(app, candidate, "xfd", xfd, &options)
                         ? layout_open(&options, &(Options){0}, app->error)
                         : NULL;
    options_free(&options);
    return layout;
}

/* The characters of the first records, whatever their code page and framing. */
static uint64_t digest_records(const Dataset *dataset) {
    Dataset quiet = *dataset;
    quiet.notices = NULL;
    quiet.watchlist = NULL;
    Records records;
    Error unused;
    uint64_t digest = HASH_START;
    size_t telling = 0;
    bool is_open = records_open(&records, &quiet, &unused);
    for (int i = 0; is_open && i < RECORDS_COMPARED && records_next(&records, &unused) == STEP_ROW;
         i++) {
        uint32_t last = 0;
        for (size_t at = 0; at < records.row.length; at++) {
            uint32_t code = code_page_character(dataset->code_page, records.row.bytes[at]);
            digest = hash_bytes(digest, &code, sizeof code);
            telling += code != last;
            last = code;
        }
    }
    records_close(&records);
    return telling >= FEWEST_CHARACTERS ? digest : 0;
}

/* Gives the offset of the last column that is always there. */
static size_t count_columns(Attempt *attempt) {
    const List *tables = &attempt->dataset->layout->tables;
    size_t last = 0;
    for (size_t i = 0; i < tables->count; i++) {
        const Table *table = tables->items[i];
        for (size_t j = 0; j < table->columns.count; j++) {
            const Column *column = table_column(table, j);
            if (column->role != COLUMN_FIELD)
                continue;
            attempt->detail++;
            attempt->visible += !column->hidden;
            last =
                column_is_fixed(column) && !column->hidden ? max_size(last, column->offset) : last;
        }
    }
    return last;
}

#define UNCONFIRMED "the names are only alike, and nothing in the file confirms it"
#define DOUBT(error, ...) FAIL(error, STATUS_BAD_FILE, __VA_ARGS__)

/* Any text can be cut into lines, so it takes full lines or numbers to confirm a layout. */
static bool check_lines(const Found *data, const Trial *trial, size_t last, Error *error) {
    const Fit *fit = &trial->fit;
    TextSpan extension = name_extension(span_of_string(path_name(data->path)));
    bool is_called_data = data->kind == FOUND_DATA && name_part_is_generic(extension);
    bool reaches_end = trial->proof != PROOF_NONE && trial->longest > last;
    return trial->full_records == fit->records ||
           (reaches_end && (is_called_data || fit->checked > fit->failed)) ||
           DOUBT(error, UNCONFIRMED);
}

static bool check_length(const Found *data, const Attempt *attempt, const Trial *trial, size_t last,
                         Error *error) {
    const Layout *layout = trial->reading.layout;
    const Framing *framing = &trial->reading.framing;
    size_t size = framing->record_size;
    bool is_sure = attempt->needs == NEEDS_NO_REFUTATION;
    if (trial->stated_size)
        return trial->stated_size == size || trial->stated_size == layout->record_size ||
               DOUBT(error, "the file's header gives records of %zu bytes, and the layout %zu",
                     trial->stated_size, size);
    if (attempt->needs == NEEDS_STATED_LENGTH || trial->fit.records == 0)
        return is_sure || DOUBT(error, UNCONFIRMED);
    /* Any bytes pass for text, as those of a screen that shares its name with a copybook do. */
    if (!is_sure && trial->proof != PROOF_SIGNATURE && trial->fit.checked == 0 &&
        name_has_odd_extension(span_of_string(path_name(data->path))))
        return DOUBT(error, UNCONFIRMED);
    if (framing->container->drops_trailing_spaces)
        return is_sure || check_lines(data, trial, last, error);
    return trial->longest == size || trial->longest == layout->record_size ||
           layout->shapes.count > 0 || layout->extents.count > 1 ||
           (is_sure && layout_has_item_end(layout, trial->longest)) ||
           DOUBT(error, "its records have up to %zu bytes, and the layout %zu", trial->longest,
                 size);
}

/* Real files have fields that were never filled in. The more that speaks for a layout, the larger
 * the share of faults that it takes to refute it. */
typedef struct {
    double of_numbers, of_values; /* both must be passed */
    double with_text;             /* of all values, counting text with control characters */
    double out_of_place;
} Tolerance;

static const Tolerance TOLERANCES[2][2] = {
    /* By names: without a header, and with one. */
    {{0.05, 0, 0.05, 0.25}, {0.05, 0.1, 0.25, 1}},
    /* By sure evidence. */
    {{0.25, 0.05, 0.5, 1}, {0.5, 0.25, 0.5, 1}},
};

static bool check_values(const Attempt *attempt, const Trial *trial, Error *error) {
    const Fit *fit = &attempt->fit;
    bool is_sure = attempt->needs == NEEDS_NO_REFUTATION;
    Tolerance most = TOLERANCES[is_sure][trial->stated_size || trial->proof == PROOF_SIGNATURE];
    /* With several record types, the columns of one fail in the records of the others. */
    if (attempt->detail > attempt->visible && (is_sure || fit->checked > 0) &&
        fit->faults.records + (is_sure ? 0 : fit->records / 5) < fit->records)
        return true;
    if (share(fit->failed, fit->checked) > most.of_numbers &&
        share(fit->failed, fit->values) > most.of_values && fit->failed > (is_sure ? 1 : 0))
        return DOUBT(error, "%zu of %zu numbers and dates do not decode", fit->failed,
                     fit->checked);
    if (share(fit->faults.count, fit->values) > most.with_text)
        return DOUBT(error, "%zu of %zu values do not decode", fit->faults.count, fit->values);
    return share(fit->doubts.count, fit->values) <= most.out_of_place ||
           DOUBT(error, "%zu of %zu values look out of place", fit->doubts.count, fit->values);
}

static bool check_sample(const Found *data, Attempt *attempt, size_t last, Error *error) {
    Dataset *dataset = attempt->dataset;
    Arena arena = {0};
    Sample sample = {.dataset = dataset,
                     .stream =
                         stream_open(dataset->files.items[0], dataset->settings.margins, error),
                     .arena = &arena};
    Reading reading = {dataset->layout, dataset->framing, dataset->code_page,
                       dataset->text_columns};
    const Trial *trial = sample.stream ? trial_run(&sample, reading, error) : NULL;
    if (trial)
        attempt->fit = trial->fit;
    bool ok = trial && (!trial->failure || DOUBT(error, "%s", trial->failure)) &&
              check_length(data, attempt, trial, last, error) &&
              check_values(attempt, trial, error);
    stream_close(sample.stream);
    arena_free(&arena);
    return ok;
}

static bool check_copybooks(Application *app, const Layout *layout) {
    for (size_t i = 0; i < layout->paths.count; i++)
        if (!is_inside(app, layout->paths.items[i]))
            return DOUBT(app->error, "it copies %s, which leads out of the folders",
                         (const char *)layout->paths.items[i]);
    return true;
}

/* Records of several types may fit their layout only once each type has its WHEN. If that does not
 * help, the first complaint stands. */
static bool fits_by_types(Application *app, const Found *data, Attempt *attempt,
                          const Options *options) {
    Error later;
    if (attempt->needs == NEEDS_STATED_LENGTH || app->error->status != STATUS_BAD_FILE ||
        (attempt->dataset && attempt->detail == attempt->visible))
        return false;
    dataset_release(attempt->dataset);
    attempt->detail = attempt->visible = 0;
    attempt->dataset = dataset_open_typed(options, &later);
    return attempt->dataset && check_sample(data, attempt, count_columns(attempt), &later);
}

/* One FD may also serve several files in turn, each with a record of its own. */
static bool confirms_types(const Attempt *attempt, const Options *options, Error *error) {
    if (!attempt->choice.candidate->has_types || attempt->detail == attempt->visible)
        return true;
    Dataset *typed = dataset_open_typed(options, error);
    bool is_typed = typed != NULL;
    dataset_release(typed);
    return is_typed;
}

/* What is wrong with a layout by itself is found once, for all the files that lead to it. */
static bool read_once(Application *app, Candidate *candidate) {
    if (candidate->is_read)
        return true;
    candidate->is_read = true;
    if (app->configs.count == 1 && !options_get(app->options, "config"))
        candidate->config = app->configs.items[0];
    Layout *layout = candidate_layout(app, candidate, NULL);
    bool is_sound = layout && check_copybooks(app, layout);
    if (is_sound) {
        const Table *base = layout->tables.items[0];
        candidate->is_bare = layout->tables.count == 1 && base->columns.count == 1 &&
                             table_column(base, 0)->field.storage == STORAGE_TEXT;
    } else if (may_go_on(app)) {
        candidate->fault = arena_string(app->arena, app->error->message, app->error);
    }
    layout_free(layout);
    return is_sound || candidate->fault;
}

static bool try_candidate(Application *app, const Found *data, Candidate *candidate,
                          Attempt *attempt) {
    if (!tell_progress(app, NULL, 0, 0) || !read_once(app, candidate))
        return false;
    attempt->choice.candidate = candidate;
    attempt->choice.flaw = candidate->fault;
    attempt->is_withdrawn = candidate->is_bare;
    if (candidate->fault || candidate->is_bare)
        return true;
    Options options = {0};
    if (set_options(app, candidate, "data", data->path, &options))
        attempt->dataset = dataset_open(&options, &(Options){0}, app->error);
    bool fits = attempt->dataset && check_sample(data, attempt, count_columns(attempt), app->error)
                    ? confirms_types(attempt, &options, app->error)
                    : fits_by_types(app, data, attempt, &options);
    options_free(&options);
    if (fits) {
        attempt->digest = digest_records(attempt->dataset);
        return true;
    }
    dataset_release(attempt->dataset);
    attempt->dataset = NULL;
    attempt->choice.flaw =
        may_go_on(app) ? arena_string(app->arena, app->error->message, app->error) : NULL;
    return attempt->choice.flaw != NULL;
}

/* A whole program is slow to read, so a mere guess gets it only where the copybook is no layout. */
bool attempt_run(Application *app, const Found *data, Attempt *attempt) {
    Attempt second = *attempt;
    Candidate *fallback = attempt->candidate->fallback;
    if (!try_candidate(app, data, attempt->candidate, attempt))
        return false;
    if (attempt->dataset || !fallback ||
        (attempt->needs != NEEDS_NO_REFUTATION && !attempt->candidate->fault))
        return true;
    bool ok = try_candidate(app, data, fallback, &second);
    if (second.dataset)
        *attempt = second;
    return ok;
}
