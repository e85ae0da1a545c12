#include "src/cli/write/choices.h"

#include <stdlib.h>
#include <string.h>

#include "src/cli/write/write.h"
#include "src/core/base/ascii.h"
#include "src/core/detect/candidates.h"

/* NULL is open: for the encoding, that is the page which reads both UTF-8 and cp1252. */
typedef struct {
    const char *format, *encoding, *dialect;
} Choice;

/* How well the first rows suit their `_record` under one choice. */
typedef struct {
    size_t agreeing;       /* values that are not blank */
    size_t foreign;        /* of those that agree: text beyond ASCII */
    size_t letters;        /* bytes that are ASCII's letters, digits and spaces */
    size_t records, whole; /* all; those of the layout's full length */
} Match;

static const char *format_of_organization(const Layout *layout) {
    if (layout->organization == ORGANIZATION_LINE)
        return "line";
    return layout->organization == ORGANIZATION_RELATIVE ? "relative" : "fixed";
}

/* An .xfd file has a dialect of its own. */
static bool open_layout(Dataset *dataset, const Options *given, Choice choice, Error *error) {
    Options options = {0};
    bool ok = options_merge(&options, given, error) &&
              (dataset->layout = layout_open(&options, &(Options){0}, error));
    const char *usual = code_page_is_ebcdic(dataset->code_page) ? "ibm" : "gnucobol";
    if (ok && !dataset->settings.dialect && dataset->layout->dialect == dialect_at(0) &&
        options_set(&options, "dialect", choice.dialect ? choice.dialect : usual, error)) {
        Layout *chosen = layout_open(&options, &(Options){0}, error);
        layout_free(chosen ? dataset->layout : NULL);
        dataset->layout = chosen ? chosen : dataset->layout;
    }
    options_free(&options);
    return ok;
}

/* A dataset that has no data yet. */
static bool make_dataset(Job *job, Choice choice, Error *error) {
    const Options *options = &job->invocation->options;
    Dataset *dataset = job->dataset = calloc(1, sizeof *dataset);
    if (!have_memory(dataset != NULL, error))
        return false;
    dataset->references = 1;
    Settings *settings = &dataset->settings;
    if (!settings_resolve(settings, &dataset->arena, options, &(Options){0}, error) ||
        !list_add(&dataset->files, &dataset->arena, job->path, error) ||
        !(dataset->code_page = choice.encoding ? code_page_open(choice.encoding, error)
                                               : code_page_open_unsure(error)) ||
        !open_layout(dataset, options, choice, error))
        return false;
    layout_bind(dataset->layout, dataset->code_page);
    dataset->text_columns = settings->text_columns;
    dataset->framing = layout_framing(dataset->layout, settings);
    dataset->framing.ebcdic = code_page_is_ebcdic(dataset->code_page);
    FileWishes wishes = {choice.format ? choice.format : format_of_organization(dataset->layout),
                         dataset->layout->dialect->name, settings->line_end,
                         dataset->framing.ebcdic};
    Error ignored; /* the table may be one of the database alone */
    job->table = dataset_table(dataset, &ignored);
    job->table = job->table ? job->table : dataset->layout->tables.items[0];
    return (dataset->framing.container = container_to_write(&wishes, error)) != NULL;
}

static bool reopen(Job *job, Choice choice, Error *error) {
    job_close(job);
    *job = (Job){job->invocation, job->path, .table_name = job->table_name};
    return make_dataset(job, choice, error) && job_open(job, error);
}

static void match_row(Job *job, Match *match) {
    Row *old = &job->old.row;
    Assignments cells = assignments_in(&job->rows.assignments);
    Error ignored;
    for (size_t i = 0; i < cells.count; i++) {
        Assignment *cell = &cells.items[i];
        if (!job_convert(job, cell, &ignored) || value_is_blank(&cell->value))
            continue;
        bool agrees = assignment_holds(cell, old, &job->assembler.draft);
        match->agreeing += agrees;
        match->foreign += agrees && value_is_foreign(&cell->value);
    }
    for (size_t i = 0; i < job->old.stored.length; i++) {
        uint32_t code = code_page_character(job->dataset->code_page, job->old.stored.bytes[i]);
        match->letters +=
            code == ' ' ||
            (code < 0x80 && (ascii_is_letter((int)code) || ascii_is_digit((int)code)));
    }
    match->whole += job->old.stored.length == job->dataset->framing.record_size;
    assembler_observe(&job->assembler, old);
}

/* Any fault is left for the main reading to find. */
static Match match_rows(Job *job) {
    Match match = {0};
    Error ignored;
    job->notation.may_learn = false;
    while (job->rows.has_records && job->rows.number < SAMPLED_RECORDS &&
           rows_next(&job->rows, &ignored) == STEP_ROW) {
        bool is_taken = job_take_old_record(job, &ignored);
        match.records += job->has_old;
        if (is_taken && job->has_old)
            match_row(job, &match);
    }
    return match;
}

static bool is_better(Match a, Match b) {
    if (a.agreeing != b.agreeing)
        return a.agreeing > b.agreeing;
    return a.letters != b.letters ? a.letters > b.letters : a.whole > b.whole;
}

static void try_choice(Job *job, Choice choice, Choice *best, Match *best_match) {
    Error ignored;
    Match match = reopen(job, choice, &ignored) ? match_rows(job) : (Match){0};
    match.letters += choice.encoding && match.foreign; /* so the page that is unsure loses a tie */
    if (is_better(match, *best_match)) {
        *best = choice;
        *best_match = match;
    }
}

/* A page that was given stays, but is refused if the bytes are plainly of another. */
static bool choose_page(Job *job, Choice *choice, Match *match, Error *error) {
    static const char *const PAGES[] = {"utf-8", "cp1252", "cp037", "cp850"};
    Choice best = *choice;
    Match best_match = *match;
    for (size_t i = 0; i < COUNT_OF(PAGES); i++)
        try_choice(job, (Choice){choice->format, PAGES[i], choice->dialect}, &best, &best_match);
    if (choice->encoding)
        return best_match.letters <= 2 * match->letters || best_match.agreeing < match->agreeing ||
               FAIL(error, STATUS_REFUSED,
                    "%s: the bytes of its _record are not in %s but in a page like %s; set "
                    "encoding to theirs, or leave that column out to convert the file",
                    job->path, choice->encoding, best.encoding);
    *choice = best;
    *match = best_match;
    return true;
}

static bool choose_by_records(Job *job, Choice *choice, Error *error) {
    bool has_dialect = job->dataset->settings.dialect != NULL;
    Match match = match_rows(job);
    if (!choose_page(job, choice, &match, error))
        return false;
    for (size_t i = 0; !has_dialect && dialect_at(i); i++)
        try_choice(job, (Choice){choice->format, choice->encoding, dialect_at(i)->name}, choice,
                   &match);
    if (!reopen(job, *choice, error))
        return false;
    const Framing *framing = &job->dataset->framing;
    if (!choice->format && match.whole < match.records && framing->container->has_one_length)
        choice->format = framing->ebcdic || framing->binary_end ? "rdw" : "line";
    return true;
}

/* The strings go in `arena`, since the rows are about to be closed. */
static void recall(const Job *job, Choice *choice, Arena *arena) {
    const char **const places[] = {&choice->format, &choice->encoding, &choice->dialect};
    static const char *const KEYS[] = {"format", "encoding", "dialect"};
    Error ignored;
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        const char *noted = options_get(&job->rows.loaded_as, KEYS[i]);
        bool is_usable =
            noted && (i > 0 || container_to_write(&(FileWishes){.format = noted}, &ignored));
        if (!*places[i] && is_usable)
            *places[i] = arena_string(arena, noted, &ignored);
    }
}

static const char *given(const Job *job, const char *key) {
    const char *value = options_get(&job->invocation->options, key);
    return value && !same_word(value, "auto") ? value : NULL;
}

static bool open_alone(Job *job, Error *error) {
    Choice choice = {given(job, "format"), given(job, "encoding"), NULL};
    Arena arena = {0};
    bool ok = reopen(job, choice, error);
    if (ok && job->rows.has_records) {
        ok = choose_by_records(job, &choice, error);
    } else if (ok) {
        recall(job, &choice, &arena);
        choice.encoding = choice.encoding ? choice.encoding : "utf-8";
    }
    ok = ok && reopen(job, choice, error);
    arena_free(&arena);
    bool is_in_doubt = ok && job->rows.is_csv && job->dataset->layout->tables.count > 1;
    return ok && (!is_in_doubt || dataset_table(job->dataset, error));
}

static bool open_like(Job *job, const Source *model, Error *error) {
    if (!source_require_tables(model, error))
        return false;
    if (model->tables.count == 0 || source_siblings(model, 0) < model->tables.count)
        return FAIL(error, STATUS_BAD_OPTION, "choose one table of the catalog with --table");
    const SourceTable *table = model->tables.items[0];
    job->dataset = dataset_retain(table->dataset);
    job->table = table->table;
    Framing *framing = &job->dataset->framing;
    if (!container_is_writable(framing->container)) {
        if (job->dataset->layout->organization !=
            ORGANIZATION_INDEXED) /* or else it is told later */
            console_note("files of format=%s cannot be written, so the new one is sequential",
                         framing->container->name);
        framing->container = container_to_write(&(FileWishes){.format = "fixed"}, error);
    }
    return framing->container && job_open(job, error);
}

/* The names of UTF-16 stand for UTF-8, into which the reader of lines turns such a file. */
static bool check_encoding(const Dataset *dataset, Error *error) {
    const char *name = dataset->settings.encoding;
    return !name || !code_page_is_utf8(dataset->code_page) || !strstr(name, "16") ||
           FAIL(error, STATUS_BAD_OPTION,
                "a new file cannot be written in %s; set encoding=utf-8, or for single fields "
                "declare them PIC N",
                name);
}

bool choose_and_open(Job *job, const Source *model, Error *error) {
    if (!(model ? open_like(job, model, error) : open_alone(job, error)) ||
        !check_encoding(job->dataset, error))
        return false;
    if (!job->rows.has_records)
        return true;
    match_rows(job); /* for their signs */
    return job_rewind(job, error);
}
