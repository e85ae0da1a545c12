#include "xfd/advice.h"

#include "src/core/base/ascii.h"
#include "src/core/evidence/survey.h"
#include "src/core/scan/records.h"
#include "src/core/suggest/record_types.h"
#include "xfd/source.h"

typedef struct {
    Options options; /* with what has been accepted so far */
    Dataset *dataset;
    Arena *arena;
    List *suggestions;
    Error *error;
} Adviser;

static size_t warning_count(const Dataset *dataset) {
    return notices_count(dataset->notices, NOTICE_WARNING);
}

static bool apply_certain(const List *suggestions, Options *options, Error *error) {
    for (size_t i = 0; i < suggestions->count; i++) {
        const Suggestion *each = suggestions->items[i];
        if (each->is_certain &&
            !options_set(options, each->option ? each->option : "xfd", each->xfd, error))
            return false;
    }
    return true;
}

/* Opens the file with the certain ones applied. NULL if it will not open so. */
static Dataset *try_out(const Adviser *adviser, const List *suggestions) {
    Options options = {0};
    Dataset *dataset = options_merge(&options, &adviser->options, adviser->error) &&
                               apply_certain(suggestions, &options, adviser->error)
                           ? dataset_open(&options, &(Options){0}, adviser->error)
                           : NULL;
    options_free(&options);
    return dataset;
}

/* Goes on with `tried`, which is from try_out(). Without it they are offered as doubtful. */
static bool adopt(Adviser *adviser, const List *suggestions, Dataset *tried) {
    if (!tried && adviser->error->status == STATUS_NO_MEMORY)
        return false;
    for (size_t i = 0; !tried && i < suggestions->count; i++)
        ((Suggestion *)suggestions->items[i])->is_certain = false;
    if (tried) {
        dataset_release(adviser->dataset);
        adviser->dataset = tried;
    }
    return apply_certain(suggestions, &adviser->options, adviser->error) &&
           list_add_all(adviser->suggestions, adviser->arena, suggestions, adviser->error);
}

static bool add_option(const Adviser *adviser, Suggestion model, List *list) {
    model.evidence =
        model.xfd ? arena_string(adviser->arena, model.evidence, adviser->error) : NULL;
    const void *copy =
        model.evidence ? arena_copy(adviser->arena, &model, sizeof model, adviser->error) : NULL;
    return copy && list_add(list, adviser->arena, copy, adviser->error);
}

/* ---- Record types ---- */

/* A search for record types in one reading of the file. Each has its own copy of the names. */
typedef struct {
    RecordTypes types;
    List taken;
    bool is_done;
} Search;

static bool search_in(const Adviser *adviser, const Dataset *dataset, const RecordTypes *model,
                      Search *best) {
    Search search = {*model, .is_done = true};
    search.types.taken = &search.taken;
    if (!list_add_all(&search.taken, adviser->arena, model->taken, adviser->error) ||
        !suggest_record_types(dataset, &search.types, adviser->arena, adviser->error))
        return false;
    if (!best->is_done || search.types.misfit < best->types.misfit)
        *best = search;
    return true;
}

static bool search_with(const Adviser *adviser, const char *key, const char *value,
                        const RecordTypes *model, Search *best) {
    void *one = &(Suggestion){.option = key, .xfd = value, .is_certain = true};
    if (options_get(&adviser->options, key) &&
        !same_word(options_get(&adviser->options, key), "auto"))
        return true;
    Dataset *dataset = try_out(adviser, &(List){&one, 1});
    bool ok = dataset ? search_in(adviser, dataset, model, best)
                      : adviser->error->status != STATUS_NO_MEMORY;
    dataset_release(dataset);
    return ok;
}

/* Without its WHENs a file fits no reading well, so detection may have refused it or chosen the
 * wrong dialect. Other readings serve only this search: with the WHENs, detection chooses anew. */
static bool search_readings(const Adviser *adviser, const RecordTypes *model, Search *best) {
    const Dataset *dataset = adviser->dataset;
    bool ok = dataset ? search_in(adviser, dataset, model, best)
                      : search_with(adviser, "format", "fixed", model, best);
    for (size_t i = 0;
         ok && dialect_at(i) && (!best->is_done || best->types.has_doubt || best->types.has_spare);
         i++)
        if (!dataset || !layout_has_dialect(dataset->layout, dialect_at(i)->name))
            ok = search_with(adviser, "dialect", dialect_at(i)->name, model, best);
    return ok;
}

static bool has_certain(const List *suggestions) {
    for (size_t i = 0; i < suggestions->count; i++)
        if (((const Suggestion *)suggestions->items[i])->is_certain)
            return true;
    return false;
}

/* Gives in `found` what else the search saw. */
static bool advise_on_types(Adviser *adviser, const RecordTypes *model, RecordTypes *found) {
    Search best = {0};
    if (!search_readings(adviser, model, &best))
        return false;
    *found = best.types;
    found->taken = model->taken;
    for (size_t i = model->taken->count; i < best.taken.count; i++)
        if (!list_add(model->taken, adviser->arena, best.taken.items[i], adviser->error))
            return false;
    if (!has_certain(&found->whens))
        return list_add_all(adviser->suggestions, adviser->arena, &found->whens, adviser->error);
    RecordTypes nested = {model->base, model->taken, .seeks_nested = true};
    return adopt(adviser, &found->whens, try_out(adviser, &found->whens)) &&
           (model->seeks_nested || !has_certain(&found->whens) ||
            advise_on_types(adviser, &nested, &(RecordTypes){0}));
}

/* ---- Areas ---- */

/* The layout's own warning asks for the option, and any other shows that the fields do not fit. */
static bool advise_on_areas(Adviser *adviser, bool has_wide_group) {
    const Dataset *raw = adviser->dataset;
    List one = {0};
    if (raw->settings.areas != AREAS_UNSTATED || !(has_wide_group || raw->layout->warnings.count))
        return true;
    Suggestion fields = {.option = "areas",
                         .xfd = "fields",
                         .is_certain = true,
                         .evidence = "a text item only reserves room for a group's fields"};
    if (!add_option(adviser, fields, &one))
        return false;
    Dataset *tried = try_out(adviser, &one);
    size_t cured = tried ? raw->layout->warnings.count - tried->layout->warnings.count : 0;
    bool is_wanted = !tried || has_wide_group || cured == 1;
    if (tried && (!is_wanted || warning_count(tried) + cured > warning_count(raw))) {
        dataset_release(tried);
        tried = NULL;
        adviser->error->status = STATUS_OK;
    }
    return !is_wanted || adopt(adviser, &one, tried);
}

/* ---- Headers and trailers ---- */

/* The sample of a file that cannot seek may have stopped short of its last record. */
static bool read_to_end(const Dataset *dataset, Error *error) {
    if (records_can_seek(dataset))
        return true;
    Records records;
    Step step = records_open(&records, dataset, error) ? STEP_ROW : STEP_FAILED;
    while (step == STEP_ROW)
        step = records_next(&records, error);
    records_close(&records);
    return step == STEP_END || error->status != STATUS_NO_MEMORY;
}

static bool advise_on_end(Adviser *adviser, bool is_last, const RecordTypes *types) {
    bool is_untyped = types->has_untyped_ends[is_last];
    bool may_have_type = types->has_doubt && types->whens.count > 0;
    const Dataset *dataset = adviser->dataset;
    OddEnd odd = dataset->odd_ends ? dataset->odd_ends[is_last] : (OddEnd){0};
    if (!odd.count && !is_untyped)
        return true;
    size_t given = is_last ? dataset->settings.trailer_records : dataset->settings.header_records;
    Suggestion end = {.option = is_last ? "trailer_records" : "header_records",
                      .is_certain = is_untyped || !(odd.may_be_data || may_have_type),
                      .evidence =
                          is_untyped ? "that record's type is not in the layout" : odd.evidence};
    end.xfd = arena_printf(adviser->arena, adviser->error, "%zu", given + max_size(odd.count, 1));
    List one = {0};
    return add_option(adviser, end, &one) && adopt(adviser, &one, try_out(adviser, &one));
}

static bool advise_on_options(Adviser *adviser, const RecordTypes *types) {
    return advise_on_areas(adviser, types->has_wide_group) &&
           advise_on_end(adviser, false, types) && read_to_end(adviser->dataset, adviser->error) &&
           advise_on_end(adviser, true, types);
}

/* A file that does not fit its layout may do so once its record types are declared. */
static bool open_with_types(Adviser *adviser, const AdviceRequest *request, RecordTypes *types) {
    Error refusal = {0};
    RecordTypes model = {.base = request->name, .taken = request->taken};
    adviser->dataset = request->dataset ? dataset_retain(request->dataset)
                                        : dataset_open(request->options, &(Options){0}, &refusal);
    if ((adviser->dataset || refusal.status == STATUS_BAD_FILE) &&
        !advise_on_types(adviser, &model, types))
        return false;
    if (!adviser->dataset)
        *adviser->error = refusal;
    return adviser->dataset != NULL;
}

bool advise_on_file(const AdviceRequest *request, Arena *arena, List *suggestions, Error *error) {
    Adviser adviser = {.arena = arena, .suggestions = suggestions, .error = error};
    RecordTypes types = {0};
    bool ok = options_merge(&adviser.options, request->options, error) &&
              open_with_types(&adviser, request, &types) &&
              (!request->wants_options || advise_on_options(&adviser, &types)) &&
              suggest_dates(adviser.dataset, SUGGEST_THOROUGH, arena, suggestions, error);
    dataset_release(adviser.dataset);
    options_free(&adviser.options);
    return ok;
}

Dataset *dataset_open_typed(const Options *options, Error *error) {
    Arena arena = {0};
    Adviser adviser = {.arena = &arena, .suggestions = &(List){0}, .error = error};
    AdviceRequest request = {options, .name = "type", .taken = &(List){0}};
    RecordTypes types = {0};
    bool ok = options_merge(&adviser.options, options, error) &&
              open_with_types(&adviser, &request, &types) &&
              ((has_certain(&types.whens) && !types.has_doubt) ||
               FAIL(error, STATUS_BAD_FILE, "its records are not all of known types"));
    if (!ok)
        dataset_release(adviser.dataset);
    options_free(&adviser.options);
    arena_free(&arena);
    return ok ? adviser.dataset : NULL;
}
