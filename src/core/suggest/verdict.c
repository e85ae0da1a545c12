/* A reading is scored by the bits that it takes to describe a field's distinct values, so a repeat
 * is no fresh evidence. Its opponents are the other readings, and models of what is no date: a
 * plain number or counter, a serial number after a prefix, and a code made of parts. */
#include "src/core/suggest/verdict.h"

#include <math.h>
#include <string.h>

#include "src/core/suggest/models.h"
#include "src/core/suggest/relations.h"
#include "src/core/suggest/signs.h"

enum {
    OFFER_BITS = 4,
    CERTAIN_BITS = 16,  /* over "not a date" */
    DECISIVE_BITS = 14, /* over a rival */
    HOPELESS_BITS = 60, /* of doubt: the values are not worth describing */
    ORDER_BITS = 5,     /* against a file that is sorted on anything but its dates */
};

typedef struct {
    Subset subset;
    const List *anchors;
} Scales;

/* Comparisons */

/* Beyond what the order of the digits themselves explains. */
static double order_bits(const Subset *subset, const Reading *reading) {
    return fmax(order_of_dates(subset, reading) - order_of_digits(subset), -ORDER_BITS);
}

/* A date with a serial number after it is an identifier. */
static double margin_of_time(const Scales *scales, const Reading *reading) {
    const Form *form = &reading->form;
    if (reading->format.kind != MOMENT_TIMESTAMP || form->time_digits == 0)
        return INFINITY;
    Product times = times_as_product(&scales->subset, reading);
    if (times.log2_size == 0 && reading->moments[reading->last].hour == 0 &&
        reading->moments[reading->last].minute == 0 && reading->moments[reading->last].second == 0)
        return INFINITY;
    return tail_as_other(&scales->subset, form) - times.bits + form->looks +
           name_bits(&scales->subset, reading);
}

static void weigh_alone(Scales *scales, Reading *reading) {
    Subset *subset = &scales->subset;
    subset_of_core(subset, reading);
    reading->doubt = doubt_bits(subset, reading);
    reading->margin = -reading->doubt;
    if (reading->doubt > HOPELESS_BITS)
        return;
    reading->margin += bits_as_others(subset, &reading->form) - bits_as_dates(subset, reading) +
                       reading->form.looks + signs_bits(subset, reading) +
                       fmin(order_bits(subset, reading), ORDER_BITS);
    reading->margin = fmin(reading->margin, margin_of_time(scales, reading));
    if (is_like_clock(subset, reading)) /* only the name tells it from other long numbers */
        reading->margin =
            fmax(reading->margin, subset->survey->hints.stamp ? CERTAIN_BITS : OFFER_BITS);
    if (is_progression(subset, reading) || is_like_short_serial(reading) || is_like_years(reading))
        reading->margin = fmin(reading->margin, CERTAIN_BITS - 1);
}

static bool is_same_moment(const Moment *a, const Moment *b) {
    return a->kind == b->kind && moment_compare(a, b) == 0;
}

/* Not if they differ in so few rows that these may be among the dirt. */
static bool give_other_values(const Survey *survey, const Reading *a, const Reading *b) {
    double rows = 0;
    for (size_t i = 0; i < survey->count; i++)
        if (reading_has_date(a, i) && reading_has_date(b, i) &&
            (a->fates[i] == FATE_USUAL || b->fates[i] == FATE_USUAL) &&
            !is_same_moment(&a->moments[i], &b->moments[i]))
            rows += survey->members[i].count;
    return rows > fmin(reading_tried_rows(a) / 100, a->rows[FATE_INVALID] / 4);
}

static double total_bits(const Scales *scales, const Reading *reading) {
    const Subset *subset = &scales->subset;
    double bits = reading->doubt - reading->form.looks;
    if (scales->anchors->count > 0)
        bits -= relation_bits(subset->survey->sample, reading, scales->anchors);
    return subset->count ? bits + bits_as_dates(subset, reading) - order_bits(subset, reading)
                         : bits;
}

/* Of two that agree, the one that reads more is the better. */
static double lead_over(Scales *scales, const Reading *a, const Reading *b) {
    const Survey *survey = scales->subset.survey;
    if (!give_other_values(survey, a, b))
        return 100 * (b->rows[FATE_INVALID] - a->rows[FATE_INVALID]) + b->doubt - a->doubt;
    subset_of_common(&scales->subset, a, b);
    return total_bits(scales, b) - total_bits(scales, a);
}

/* The ruling */

static int year_span(const Reading *reading) {
    return reading->moments[reading->last].date.year - reading->moments[reading->first].date.year;
}

/* The 15th of each month from 2001 to 2028 is every day of 2015, read from the other end. */
static bool is_mirror_image(const Reading *best, const Reading *other) {
    return date_format_is_windowed(&best->format) && date_format_is_windowed(&other->format) &&
           other->form.pattern->family == FAMILY_DAY && year_span(best) >= 20 &&
           year_span(other) <= 4 && !is_too_dirty(other);
}

/* A few years, far apart, do not show where the century turns; nor does a part of the values that
 * comes close to the start of the window. */
static bool is_too_sparse(const Survey *survey, const Reading *reading) {
    int room = reading->moments[reading->first].date.year - reading->format.settings.year_window;
    return date_format_is_windowed(&reading->format) && year_span(reading) > 40 &&
           (reading->values[FATE_USUAL] < 60 || (survey->sample->is_partial && room < 5));
}

/* Years from 29 to 33 fit either century, unless they are of births. */
static bool is_a_century_back(const Survey *survey, const Reading *reading) {
    return reading->has_own_window && !survey->hints.past &&
           reading->moments[reading->last].date.year < DEFAULT_YEAR_WINDOW;
}

static Reserve reserve_about(const Survey *survey, const Reading *best) {
    if (best->form.pattern->twist == TWIST_OTHER_EPOCHS)
        return RESERVE_EPOCH;
    if (best->form.pattern->twist == TWIST_ZERO_DAY)
        return RESERVE_ZERO_DAY;
    if (reading_fills_window(survey, best) || is_too_sparse(survey, best) ||
        is_a_century_back(survey, best))
        return RESERVE_WINDOW;
    if (is_too_dirty(best))
        return RESERVE_DIRT;
    return best->margin < CERTAIN_BITS + fewness_bits(best) ? RESERVE_CHANCE : RESERVE_NONE;
}

/* An offer costs little, so a name or a full year earns one for weaker evidence. */
static bool is_worth_offering(const Scales *scales, const Reading *reading) {
    const Form *form = &reading->form;
    bool is_named = name_bits(&scales->subset, reading) > 0;
    double needed = OFFER_BITS;
    if (!is_named && (reading_dirt(reading) > MOST_CERTAIN_DIRT || form->is_long_shot))
        needed = CERTAIN_BITS;
    else if (form->pattern->family == FAMILY_DAY && (is_named || has_full_date(form)) &&
             reading_dirt(reading) <= MOST_CERTAIN_DIRT)
        needed = -INFINITY;
    else if (form->pattern->family != FAMILY_COUNT && (is_named || strstr(form->letters, "YYYY")))
        needed = 0;
    return reading->margin >= needed;
}

static const Reading *choose_best(Scales *scales, const List *readings) {
    const Reading *best = NULL;
    for (size_t i = 0; i < readings->count; i++) {
        Reading *reading = readings->items[i];
        weigh_alone(scales, reading);
        if (is_worth_offering(scales, reading) && (!best || lead_over(scales, reading, best) > 0))
            best = reading;
    }
    return best;
}

bool weigh_readings(const Survey *survey, const List *readings, const List *anchors, int this_year,
                    Arena *arena, Ruling *ruling, Error *error) {
    *ruling = (Ruling){0};
    if (readings->count == 0)
        return true;
    Scales scales = {.anchors = anchors};
    if (!subset_open(&scales.subset, survey, this_year, arena, error))
        return false;
    const Reading *best = ruling->best = choose_best(&scales, readings);

    for (size_t i = 0; best && i < readings->count; i++) {
        const Reading *other = readings->items[i];
        if (give_other_values(survey, best, other) &&
            (is_mirror_image(best, other) || lead_over(&scales, best, other) < DECISIVE_BITS) &&
            !list_add(&ruling->rivals, arena, other, error))
            return false;
    }
    ruling->reserve = best ? reserve_about(survey, best) : RESERVE_NONE;
    return true;
}
