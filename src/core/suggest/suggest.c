#include "src/core/suggest/suggest.h"

#include <stdlib.h>
#include <string.h>

#include "src/core/suggest/overlaps.h"
#include "src/core/suggest/reading.h"

/* Bits of evidence. A name is worth 10, so it earns an offer but never certainty. */
enum { NAMED_OFFER_BITS = 10, OFFER_BITS = 14, CERTAIN_BITS = 20, MOST_READINGS = 16 };

/* Among this many misfits, a hidden column may read one value by chance. */
enum { MISFITS_PER_CHANCE = 50 };

typedef struct {
    DateReading all[MOST_READINGS];
    size_t count;
    const DateReading *best;
} Readings;

static int compare_texts(const void *a, const void *b) {
    size_t lengths[] = {strlen(a), strlen(b)};
    return lengths[0] != lengths[1] ? (lengths[0] > lengths[1]) - (lengths[0] < lengths[1])
                                    : strcmp(a, b);
}

static double valid_share(const DateReading *reading) {
    return (double)reading->valid / (double)reading->tried;
}

/* A likely year of four digits, with its day, is rare enough by itself. */
static bool is_worth_offering(const DateReading *reading) {
    const Pattern *pattern = reading->pattern;
    if (strstr(pattern->format, "YYYY") && pattern->family != FAMILY_MONTH &&
        reading->bits >= pattern->bits)
        return true;
    return reading->bits >= (reading->is_named ? NAMED_OFFER_BITS : OFFER_BITS);
}

/* Years from both ends of the window are more likely one run that the window cuts in two. */
static bool straddles_window(const DateReading *reading) {
    return date_format_is_windowed(&reading->format) && year_span(reading) >= 80;
}

static bool is_convincing(const DateReading *reading) {
    bool is_thin = date_format_is_windowed(&reading->format) && !reading->is_named &&
                   year_span(reading) > 40 && reading->distinct < 30;
    return reading->bits >= CERTAIN_BITS && valid_share(reading) >= 0.85 &&
           reading->pattern->family != FAMILY_COUNT && !is_thin && !straddles_window(reading);
}

/* Within a family, the wrong order scatters the years. Failing that, the more usual one stands. */
static bool is_likelier(const DateReading *a, const DateReading *b) {
    double lead = valid_share(a) - valid_share(b);
    if (lead > 0.02 || lead < -0.02)
        return lead > 0;
    if (a->pattern->family == b->pattern->family)
        return lead > 0 ||
               (lead == 0 && a->pattern->family == FAMILY_DAY && year_span(a) * 2 < year_span(b));
    return a->is_named != b->is_named ? a->is_named : a->bits > b->bits;
}

static bool is_rival(const DateReading *best, const DateReading *other) {
    if (other->digest == best->digest || valid_share(other) < valid_share(best) - 0.02)
        return false;
    return other->pattern->family == best->pattern->family ||
           other->pattern->family == FAMILY_MONTH || other->bits + CERTAIN_BITS > best->bits;
}

static void find_readings(FieldSample *sample, const DateSettings *settings, Readings *readings) {
    if (sample->seen <= sample->misfits / MISFITS_PER_CHANCE)
        return;
    qsort(sample->values, sample->count, sizeof(SampleText), compare_texts);
    for (size_t i = 0; sample->count && pattern_at(i) && readings->count < MOST_READINGS; i++) {
        DateReading *reading = &readings->all[readings->count];
        if (!read_as(sample, pattern_at(i), settings, reading))
            continue;
        readings->count++;
        if (is_worth_offering(reading) && (!readings->best || is_likelier(reading, readings->best)))
            readings->best = reading;
    }
}

static const char *xfd_of(const FieldSample *sample, const DateReading *reading, Arena *arena,
                          Error *error) {
    const Pattern *pattern = reading->pattern;
    const char *quote = strpbrk(reading->format.text, DATE_SEPARATORS) ? "\"" : "";
    const char *reference = sample_reference(sample, arena, error);
    if (!reference)
        return NULL;
    return arena_printf(arena, error, "%s: %sDATE=%s%s%s%s%s%s", reference,
                        sample->is_group ? "USE GROUP, " : "", quote, reading->format.text, quote,
                        pattern->complement ? ", COMPLEMENT" : "",
                        pattern->base ? ", JULIAN-BASE=" : "", pattern->base ? pattern->base : "");
}

/* A hidden column is read in every record, though it may be meant for only some. */
static bool fits_only_some(const FieldSample *sample, const DateReading *reading) {
    return sample->column.hidden && (sample->misfits || reading->valid < reading->tried);
}

static const char *evidence_of(const FieldSample *sample, const DateReading *best,
                               const Suggestion *suggestion, Arena *arena, Error *error) {
    char first[MOMENT_TEXT_SIZE];
    char last[MOMENT_TEXT_SIZE];
    moment_text(&best->first, first);
    moment_text(&best->last, last);
    Buffer text = {0};
    buffer_printf(&text, "%zu%% of %zu values are valid, from %s to %s; %s reads as %s",
                  best->valid * 100 / best->tried, best->tried, first, last, best->example, last);
    for (size_t i = 0; i < suggestion->rivals.count; i++)
        buffer_printf(&text, "%s%s", i ? ", or " : "; it could also be ",
                      strstr(suggestion->rivals.items[i], "DATE=") + strlen("DATE="));
    if (straddles_window(best))
        buffer_add_string(&text, "; its years reach both ends of the window, so set YEAR-WINDOW");
    else if (!is_convincing(best) && suggestion->rivals.count == 0)
        buffer_add_string(&text, "; other numbers could fit as well by chance");
    if (fits_only_some(sample, best))
        buffer_add_string(&text,
                          "; other records hold something else there, so it may need a WHEN");
    return arena_take(arena, &text, error);
}

static Suggestion *make_suggestion(const FieldSample *sample, const Readings *readings,
                                   Arena *arena, Error *error) {
    const DateReading *best = readings->best;
    Suggestion *suggestion = arena_alloc(arena, sizeof *suggestion, error);
    for (size_t i = 0; suggestion && i < readings->count; i++) {
        if (!is_rival(best, &readings->all[i]))
            continue;
        const char *rival = xfd_of(sample, &readings->all[i], arena, error);
        if (!rival || !list_add(&suggestion->rivals, arena, rival, error))
            return NULL;
    }
    if (!suggestion)
        return NULL;
    suggestion->is_certain =
        suggestion->rivals.count == 0 && is_convincing(best) && !fits_only_some(sample, best);
    suggestion->field = arena_string(arena, sample->entry->name, error);
    suggestion->format = arena_string(arena, best->format.text, error);
    suggestion->xfd = xfd_of(sample, best, arena, error);
    suggestion->evidence = evidence_of(sample, best, suggestion, arena, error);
    return suggestion->field && suggestion->format && suggestion->xfd && suggestion->evidence
               ? suggestion
               : NULL;
}

bool suggest_dates(const Dataset *dataset, size_t most_records, Arena *arena, List *suggestions,
                   Error *error) {
    Arena scratch = {0};
    List all = {0};
    Suggestion **found = sample_fields(dataset, most_records, &scratch, &all, error)
                             ? arena_array(&scratch, all.count, sizeof(void *), error)
                             : NULL;
    bool done = found != NULL;
    for (size_t i = 0; done && i < all.count; i++) {
        Readings readings = {0};
        find_readings(all.items[i], &dataset->settings.dates, &readings);
        done =
            !readings.best || (found[i] = make_suggestion(all.items[i], &readings, arena, error));
    }
    done = done && settle_overlaps(&all, found, arena, error);
    for (size_t i = 0; done && i < all.count; i++)
        done = !found[i] || list_add(suggestions, arena, found[i], error);
    arena_free(&scratch);
    return done;
}
