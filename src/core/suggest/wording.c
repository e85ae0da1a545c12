#include "src/core/suggest/wording.h"

#include <math.h>
#include <string.h>

#include "src/core/base/ascii.h"

enum { MOST_PLACEHOLDERS = 4, MOST_RIVALS = 6 };

static const char *const TWIST_DIRECTIVES[] = {
    [TWIST_NONE] = "",
    [TWIST_COMPLEMENT] = ", COMPLEMENT",
    [TWIST_CENTURIES] = (", CENTURIES=\"" OTHER_CENTURIES "\""),
    [TWIST_ZERO_DAY] = ", ZERO-DAY=FIRST",
    [TWIST_OTHER_EPOCHS] = "",
};

static const char *const RESERVES[] = {
    [RESERVE_NONE] = "",
    [RESERVE_CHANCE] = "; other numbers could fit as well by chance",
    [RESERVE_DIRT] = "; too many do not fit",
    [RESERVE_WINDOW] = "; its years do not show where the century turns, so check YEAR-WINDOW",
    [RESERVE_EPOCH] = "; the values cannot tell where a count starts, so check one that you know",
    [RESERVE_ZERO_DAY] = "; many have day 00, which could also be ZERO-DAY=LAST",
};

/* Directives */

static const char *format_of(const Reading *reading) {
    return reading->form.pattern->raw ? reading->form.pattern->raw : reading->form.text;
}

static void add_trimmed(Buffer *out, const char *text) {
    size_t length = strlen(text);
    trim_span(&text, &length);
    buffer_add(out, text, length);
}

/* It must pass through a shell, a catalog and the `xfd` option as it is. */
static bool can_be_listed(const char *text) {
    for (; *text; text++)
        if (!ascii_is_digit(*text) && !ascii_is_letter(*text) && !strchr("-/.: ", *text))
            return false;
    return true;
}

/* A count's zero is its epoch, which a file seldom means; and a sample may have missed one. */
static bool needs_zero_listed(const Survey *survey, const Reading *reading) {
    Moment epoch;
    return (survey->sample->has_zeros || survey->sample->is_partial) && !survey->is_raw &&
           reading->form.pattern->family == FAMILY_COUNT && reading->format.kind != MOMENT_TIME &&
           reading_decode(reading, "0", &epoch);
}

static void add_as_stored(Buffer *out, const Survey *survey, const Reading *reading,
                          const Member *member) {
    if (survey->is_raw)
        for (size_t i = BINDATE_SIZE; i-- > 0;)
            buffer_printf(out, "%02X", (unsigned)member_part(member, 2 * i, 2));
    else if (member->text[0] == ' ' && date_format_has_ascii_decade(&reading->format))
        buffer_printf(out, "%.*s", (int)reading->format.width, member->text);
    else
        add_trimmed(out, member->text);
}

static void add_placeholders(Buffer *out, const Survey *survey, const Reading *reading) {
    /* A clock's spelling has lost its last bits. */
    if (survey->is_raw && reading->form.pattern->family == FAMILY_COUNT)
        return;
    size_t count = needs_zero_listed(survey, reading);
    buffer_add_string(out, count ? ", NO-DATE=\"0" : "");
    for (size_t i = 0; i < survey->count && count < MOST_PLACEHOLDERS; i++) {
        if (reading->fates[i] != FATE_PLACEHOLDER || !can_be_listed(survey->members[i].text))
            continue;
        buffer_add_string(out, count++ ? "," : ", NO-DATE=\"");
        add_as_stored(out, survey, reading, &survey->members[i]);
    }
    buffer_add_string(out, count ? "\"" : "");
}

static void add_directives(Buffer *out, const Reading *reading) {
    const Pattern *pattern = reading->form.pattern;
    const char *quote = strpbrk(format_of(reading), DATE_SEPARATORS) ? "\"" : "";
    buffer_printf(out, "%s%s%s%s", quote, format_of(reading), quote,
                  TWIST_DIRECTIVES[pattern->twist]);
    if (pattern->base)
        buffer_printf(out, ", JULIAN-BASE=%s", pattern->base);
    if (reading->names_window)
        buffer_printf(out, ", YEAR-WINDOW=%d", reading->format.settings.year_window);
}

static const char *xfd_of(const Survey *survey, const Reading *reading, const char *reference,
                          Arena *arena, Error *error) {
    Buffer text = {0};
    buffer_printf(&text, "%s: %sDATE=", reference,
                  survey->sample->field.is_group ? "USE GROUP, " : "");
    add_directives(&text, reading);
    add_placeholders(&text, survey, reading);
    return arena_take(arena, &text, error);
}

/* Evidence */

/* A hidden column is read in every record, though it may be meant for only some. */
static bool fits_only_some(const FieldSample *sample, const Reading *reading) {
    return sample->field.column.hidden && (sample->misfits || reading->rows[FATE_INVALID] > 0);
}

static void add_range(Buffer *out, const Survey *survey, const Reading *best) {
    char first[MOMENT_TEXT_SIZE];
    char last[MOMENT_TEXT_SIZE];
    moment_text(&best->moments[best->first], first);
    moment_text(&best->moments[best->last], last);
    double tried = reading_tried_rows(best);
    buffer_printf(out, "%.0f%% of %.0f values are valid, from %s to %s",
                  floor(100 * (tried - best->rows[FATE_INVALID]) / tried), tried, first, last);
    if (best->rows[FATE_STRAY] > 0)
        buffer_printf(out, " but for %.0f", best->rows[FATE_STRAY]);
    if (survey->is_raw)
        return;
    buffer_add_string(out, "; ");
    add_trimmed(out, survey->members[best->last].text);
    buffer_printf(out, " reads as %s", last);
}

static const char *evidence_of(const Survey *survey, const Ruling *ruling, Arena *arena,
                               Error *error) {
    const Reading *best = ruling->best;
    Buffer text = {0};
    add_range(&text, survey, best);
    if (best->rows[FATE_PLACEHOLDER] > 0)
        buffer_printf(&text, "; placeholders fill %.0f more", best->rows[FATE_PLACEHOLDER]);
    if (best->names_window)
        buffer_add_string(&text, "; the years fit better in another window");
    for (size_t i = 0; i < min_size(ruling->rivals.count, MOST_RIVALS); i++) {
        buffer_add_string(&text, i ? ", or " : "; it could also be ");
        add_directives(&text, ruling->rivals.items[i]);
    }
    buffer_add_string(&text, RESERVES[ruling->reserve]);
    if (fits_only_some(survey->sample, best))
        buffer_add_string(&text,
                          "; other records hold something else there, so it may need a WHEN");
    return arena_take(arena, &text, error);
}

static Suggestion *if_whole(Suggestion *suggestion) {
    return suggestion->field && suggestion->format && suggestion->xfd && suggestion->evidence
               ? suggestion
               : NULL;
}

Suggestion *word_ruling(const Survey *survey, const Ruling *ruling, Arena *arena, Error *error) {
    const Candidate *field = &survey->sample->field;
    Suggestion *suggestion = arena_alloc(arena, sizeof *suggestion, error);
    const char *reference = entry_reference(field->layout, field->index, arena, error);
    if (!suggestion || !reference)
        return NULL;
    for (size_t i = 0; i < min_size(ruling->rivals.count, MOST_RIVALS); i++) {
        const char *rival = xfd_of(survey, ruling->rivals.items[i], reference, arena, error);
        if (!rival || !list_add(&suggestion->rivals, arena, rival, error))
            return NULL;
    }
    suggestion->is_certain = ruling->rivals.count == 0 && ruling->reserve == RESERVE_NONE &&
                             !fits_only_some(survey->sample, ruling->best);
    suggestion->field = arena_string(arena, field->entry->name, error);
    suggestion->format = arena_string(arena, format_of(ruling->best), error);
    suggestion->xfd = xfd_of(survey, ruling->best, reference, arena, error);
    suggestion->evidence = evidence_of(survey, ruling, arena, error);
    return if_whole(suggestion);
}

Suggestion *word_twin(const Candidate *blank, const Suggestion *model, Arena *arena, Error *error) {
    Suggestion *suggestion = arena_alloc(arena, sizeof *suggestion, error);
    const char *reference = entry_reference(blank->layout, blank->index, arena, error);
    if (!suggestion || !reference)
        return NULL;
    suggestion->field = arena_string(arena, blank->entry->name, error);
    suggestion->format = model->format;
    suggestion->xfd = arena_printf(arena, error, "%s%s", reference, strchr(model->xfd, ':'));
    suggestion->evidence = arena_printf(
        arena, error, "it is always blank, but its name and picture are like those of %s",
        model->field);
    return if_whole(suggestion);
}
