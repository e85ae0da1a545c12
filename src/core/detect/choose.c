#include "src/core/detect/choose.h"

#include <string.h>

typedef struct {
    const Sample *sample;
    const List *trials;
    bool allows[2]; /* ASCII and EBCDIC */
} Judge;

static const Container *container_of(const Trial *trial) {
    return trial->reading.framing.container;
}

double plainness(const Trial *trial) {
    /* The addend keeps a trial that saw two or three characters from outweighing the rest. */
    return share(trial->fit.plain_characters, trial->fit.characters + 8);
}

static void choose_family(Judge *judge) {
    double most[2] = {0, 0};
    for (size_t i = 0; i < judge->trials->count; i++) {
        const Trial *trial = judge->trials->items[i];
        double *own = &most[trial->reading.framing.ebcdic];
        *own = plainness(trial) > *own ? plainness(trial) : *own;
    }
    judge->allows[false] = most[true] <= most[false] * 1.5;
    judge->allows[true] = most[false] <= most[true] * 1.5;
}

/* Plain text with line ends all through it is a line file, whatever its size divides by. */
static bool has_swallowed_lines(const Trial *trial) {
    if (trial->fit.records > 2 && trial->fit.checked > 0 && trial->fit.failed == 0)
        return false;
    return container_of(trial)->proof == PROOF_NONE && !trial->reading.framing.binary_end &&
           !trial->holds_other_controls && trial->line_end_records > 0 &&
           trial->line_end_records * 20 >= trial->fit.records;
}

/* With no line end at all, a short file is a fixed one that was cut, unless only text is missing.
 */
static bool is_lone_fragment(const Judge *judge, const Trial *trial) {
    const Framing *framing = &trial->reading.framing;
    return container_of(trial)->drops_trailing_spaces &&
           trial->longest == stream_size(judge->sample->stream) && trial->longest > 0 &&
           (trial->longest < framing->number_end || trial->failure ||
            (framing->ebcdic && trial->longest < framing->record_size));
}

static bool is_eligible(const Judge *judge, const Trial *trial) {
    const Settings *settings = &judge->sample->dataset->settings;
    if (!settings->encoding && !judge->allows[trial->reading.framing.ebcdic])
        return false;
    return settings->format || settings->length_field ||
           !(has_swallowed_lines(trial) || is_lone_fragment(judge, trial));
}

static bool is_native(const Trial *trial) {
    const char *dialect = trial->reading.framing.ebcdic ? "ibm" : container_of(trial)->dialect;
    return dialect && layout_has_dialect(trial->reading.layout, dialect);
}

/* Of two that hold: positive if `a` is clearly the better, negative if `b` is. */
static int compare_sound(const Trial *a, const Trial *b) {
    if ((a->fit.records == 0) != (b->fit.records == 0))
        return a->fit.records ? 1 : -1;
    int lead = fit_compare_faults(&a->fit, &b->fit);
    if (lead)
        return lead;
    if (container_of(a) == container_of(b) && a->reading.code_page == b->reading.code_page &&
        is_native(a) != is_native(b))
        return is_native(a) ? 1 : -1;
    lead = fit_compare_doubts(&a->fit, &b->fit);
    int proof = (int)a->proof - (int)b->proof;
    if (proof == 0)
        return lead;
    return lead * proof < 0 ? 0 : proof;
}

/* Whether a reading that failed still explains the file better than one that holds. */
static bool outweighs(const Trial *failed, const Trial *sound) {
    enum { FEWEST_RECORDS = 3 };
    int lead = fit_compare_faults(&failed->fit, &sound->fit);
    bool has_chain = failed->proof > sound->proof && !container_of(failed)->drops_trailing_spaces &&
                     !container_of(failed)->has_one_length;
    if (sound->fit.records == 0)
        return failed->fit.records > 0 && failed->fit.faults.records * 2 < failed->fit.records;
    if (failed->fit.records < FEWEST_RECORDS)
        return false;
    return (lead > 0 && sound->fit.faults.records * 5 > sound->fit.records * 2) ||
           (has_chain && lead >= 0 && fit_compare_doubts(&failed->fit, &sound->fit) >= 0);
}

/* How much a failed reading has going for it: records that decoded, and more so if marks held. */
static double credit(const Trial *trial) {
    const Fit *fit = &trial->fit;
    double extent = (double)min_size(fit->records, 8) * (trial->proof == PROOF_NONE ? 1 : 1.5);
    return extent * (1.05 - share(fit->faults.records, fit->records)) +
           (trial->proof == PROOF_NONE ? 0.01 : 0);
}

/* Among readings that give the same rows, lines are the safer bet for the rest of a text file. */
static bool is_handier(const Trial *a, const Trial *b) {
    return container_of(a)->drops_trailing_spaces && !container_of(b)->drops_trailing_spaces &&
           container_of(b)->line_end != LINE_END_AUTO && !a->reading.framing.binary_end;
}

static bool is_better(const Trial *a, const Trial *b) {
    if (a->failure)
        return credit(a) > credit(b);
    if (a->fit.digest == b->fit.digest && a->fit.records == b->fit.records)
        return is_handier(a, b) ||
               (container_of(a) == container_of(b) && a->fit.records && is_native(a) &&
                !is_native(b) && a->reading.code_page == b->reading.code_page);
    return compare_sound(a, b) > 0;
}

static const Trial *best_of(const Judge *judge, bool failed) {
    const Trial *best = NULL;
    for (size_t i = 0; i < judge->trials->count; i++) {
        const Trial *trial = judge->trials->items[i];
        if ((trial->failure != NULL) == failed && is_eligible(judge, trial) &&
            (!best || is_better(trial, best)))
            best = trial;
    }
    return best;
}

/* The option on which two readings differ, with the value that gives each. */
typedef struct {
    const char *option, *one, *other;
} Difference;

static const char *usual_page(const Reading *reading) {
    return reading->framing.ebcdic ? "cp037" : "cp1252";
}

static Difference difference_of(const Reading *a, const Reading *b) {
    const Container *first = a->framing.container;
    const Container *second = b->framing.container;
    if (strcmp(first->name, second->name) != 0)
        return (Difference){"format", first->name, second->name};
    if (a->layout != b->layout)
        return (Difference){"dialect", a->layout->dialect->name, b->layout->dialect->name};
    if (a->code_page != b->code_page)
        return (Difference){"encoding", usual_page(a), usual_page(b)};
    if (first != second)
        return (Difference){"format", first->description, second->description};
    return (Difference){"text_columns", "bytes", "characters"};
}

static void report_tie(const Sample *sample, Difference tie, Error *error) {
    error_set(error, STATUS_BAD_FILE,
              "%s: both %s=%s and %s=%s fit this file, and they give different values; set %s to "
              "the right one",
              (const char *)sample->dataset->files.items[sample->file], tie.option, tie.one,
              tie.option, tie.other, tie.option);
}

/* With the format given, no option tells its variants apart, so the usual one stands. */
static bool is_rival(const Judge *judge, const Trial *best, const Trial *other) {
    bool is_variant = container_of(best) != container_of(other) &&
                      strcmp(container_of(best)->name, container_of(other)->name) == 0;
    if (other->failure || !is_eligible(judge, other) || other->fit.digest == best->fit.digest ||
        (is_variant && judge->sample->dataset->settings.format))
        return false;
    return compare_sound(best, other) <= 0;
}

const Trial *choose_trial(const Sample *sample, const List *trials, Error *error) {
    Judge judge = {.sample = sample, .trials = trials};
    choose_family(&judge);
    const Trial *sound = best_of(&judge, false);
    const Trial *failed = best_of(&judge, true);
    if (!sound && !failed)
        error_set(error, STATUS_BAD_FILE, "%s: no format fits this file; check format and line_end",
                  sample->dataset->settings.data);
    if (!sound || (failed && outweighs(failed, sound)))
        return failed;
    for (size_t i = 0; i < trials->count; i++) {
        const Trial *other = trials->items[i];
        if (is_rival(&judge, sound, other)) {
            report_tie(sample, difference_of(&sound->reading, &other->reading), error);
            return NULL;
        }
    }
    return sound;
}
