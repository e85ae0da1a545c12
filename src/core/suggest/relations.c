#include "src/core/suggest/relations.h"

#include <math.h>
#include <string.h>

#include "src/core/suggest/coding.h"

enum { FEWEST_PAIRS = 8, LINK_BITS = 10, HOUSE_STYLE_BITS = 5 };

Anchor anchor_make(const FieldSample *sample, const Reading *reading) {
    Anchor anchor = {.field = &sample->field, .pattern = reading->form.pattern};
    for (size_t i = 0; i < WITNESS_COUNT; i++) {
        Moment moment;
        bool is_date = reading_decode(reading, sample->witnesses[i], &moment);
        anchor.days[i] =
            is_date && moment.kind != MOMENT_TIME ? date_day_number(moment.date) : NO_DAY;
    }
    return anchor;
}

/* Without the outer tenths, which may be dirt. A week's leeway spares it from luck. */
static double spread(int64_t *numbers, size_t count) {
    Sorted sorted = sort_numbers(numbers, count);
    size_t tenth = count / 10;
    return 7 + (double)(sorted.at[count - 1 - tenth] - sorted.at[tenth]);
}

static bool is_among(const int64_t *numbers, size_t count, int64_t number) {
    while (count > 0 && numbers[count - 1] != number)
        count--;
    return count > 0;
}

/* What is saved by telling each date as so many days from the anchor's, as a due date may be. */
static double link_saving(const Anchor *own, const Anchor *anchor) {
    int64_t days[WITNESS_COUNT];
    int64_t distances[WITNESS_COUNT];
    size_t count = 0;
    for (size_t i = 0; i < WITNESS_COUNT; i++) {
        if (own->days[i] == NO_DAY || anchor->days[i] == NO_DAY ||
            is_among(days, count, (int64_t)own->days[i] - FIRST_DAY_NUMBER))
            continue;
        days[count] = (int64_t)own->days[i] - FIRST_DAY_NUMBER;
        distances[count] = days[count] - anchor->days[i] + LAST_DAY_NUMBER;
        count++;
    }
    if (count < FEWEST_PAIRS)
        return 0;
    double each = log2(spread(days, count) / spread(distances, count)) - 1;
    return fmax(0, 0.8 * (double)count * each - LINK_BITS);
}

/* One application seldom has both day first and month first. */
static char first_of_day_and_month(const Pattern *pattern) {
    bool is_year_last = pattern->family == FAMILY_DAY && strchr("DM", pattern->letters[0]);
    return (char)(is_year_last ? pattern->letters[0] : '\0');
}

double relation_bits(const FieldSample *sample, const Reading *reading, const List *anchors) {
    Anchor own = anchor_make(sample, reading);
    char style = first_of_day_and_month(own.pattern);
    size_t alike = 0;
    size_t unlike = 0;
    double link = 0;
    for (size_t i = 0; i < anchors->count; i++) {
        const Anchor *anchor = anchors->items[i];
        char other = first_of_day_and_month(anchor->pattern);
        alike += other && other == style;
        unlike += other && other != style;
        link = fmax(link, link_saving(&own, anchor));
    }
    return link + (alike && !unlike ? HOUSE_STYLE_BITS : 0);
}
