#include "src/core/suggest/reading.h"

#include <math.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/hash.h"
#include "src/core/base/random.h"

enum {
    FIRST_LIKELY_YEAR = 1880,
    LAST_LIKELY_YEAR = 2100,
    FIRST_COUNTED_YEAR = 1930,
    LAST_COUNTED_YEAR = 2060
};
enum { NAME_BITS = 10, SEPARATOR_BITS = 10, CHANCE_DRAWS = 400 };

int year_span(const DateReading *reading) {
    return reading->last.date.year - reading->first.date.year;
}

/* What the valid values have in common, beyond being valid. */
typedef struct {
    uint32_t months, hours; /* a bit for each that occurs */
    uint32_t days, minutes; /* the minutes in pairs */
    bool years[100];        /* by their last two digits */
    size_t year_count;
    int64_t gap; /* between successive values, if it is always the same; else -1 */
    bool has_century, has_decade;
    int64_t least, most, step; /* as numbers: the range, and a power of ten that divides them all */
} Traits;

static const char *typical(const FieldSample *sample) {
    return sample->values[sample->count / 2];
}

/* A number may lack leading zeros; and a field may be a digit wider than its format, as COMP-3 is.
 */
static bool suits_number(const FieldSample *sample, size_t width) {
    size_t length = strlen(typical(sample));
    const Field *field = &sample->column.field;
    size_t room = (size_t)sample->column.type.precision;
    return width <= room && length <= width &&
           (length + 1 >= width || (size_t)field->digits <= width + 1);
}

/* Puts the separators of `model` between the parts of `letters`. */
static bool weave(const char *letters, const char *model, char out[SAMPLE_TEXT_SIZE]) {
    const char *start = letters;
    for (; *model; model++) {
        bool is_place = ascii_is_digit(*model) ||
                        (letters == start && (*model == ' ' || strchr("FR", *letters)));
        if (is_place ? !*letters : letters == start || !*letters || letters[-1] == letters[0])
            return false;
        *out++ = (char)(is_place ? *letters++ : *model);
    }
    *out = '\0';
    return !*letters;
}

static bool compile(const FieldSample *sample, const Pattern *pattern, DateSettings settings,
                    DateFormat *format) {
    char text[SAMPLE_TEXT_SIZE] = {0};
    size_t length = strlen(typical(sample));
    Error unused;
    Settings own = {.dates = settings};
    if (pattern->base && !settings_apply(&own, NULL, "julian_base", pattern->base, &unused))
        return false;
    own.dates.complement = pattern->complement;
    if (pattern->base)
        memset(text, 'J',
               sample->is_number ? max_size(length, (size_t)sample->column.field.digits) : length);
    else if (pattern->family == FAMILY_COUNT || sample->is_number)
        memcpy(text, pattern->format, strlen(pattern->format));
    else if (!weave(pattern->format, typical(sample), text))
        return false;
    return (pattern->family == FAMILY_COUNT || !sample->is_number ||
            suits_number(sample, strlen(text))) &&
           date_format_compile(format, text, &own.dates, &unused);
}

static DateOutcome decode(const DateReading *reading, const char *stored, Moment *moment) {
    const char *reason;
    DateOutcome outcome =
        date_from_characters(&reading->format, stored, strlen(stored), moment, &reason);
    if (outcome != DATE_READ || moment->kind == MOMENT_TIME)
        return outcome;
    int year = moment->date.year;
    bool is_count = reading->pattern->family == FAMILY_COUNT;
    if (!is_count &&
        (year == FIRST_YEAR || year == LAST_YEAR)) /* the usual "since ever" and "never" */
        return DATE_ABSENT;
    bool is_likely = is_count ? year >= FIRST_COUNTED_YEAR && year <= LAST_COUNTED_YEAR
                              : year >= FIRST_LIKELY_YEAR && year <= LAST_LIKELY_YEAR;
    return is_likely ? DATE_READ : DATE_INVALID;
}

static void note_traits(Traits *traits, const DateReading *reading, const char *stored,
                        const Moment *moment) {
    traits->months |= 1U << moment->date.month;
    traits->days |= 1U << moment->date.day;
    traits->year_count += !traits->years[moment->date.year % 100];
    traits->years[moment->date.year % 100] = true;
    traits->minutes |= 1U << moment->minute / 2;
    traits->hours |= 1U << moment->hour;
    traits->has_century |= reading->pattern->complement || moment->date.year >= 2000;
    traits->has_decade |= !ascii_is_digit(stored[0]);
    int64_t number;
    if (!parse_integer(stored, strlen(stored), &number) || number > INT64_MAX / 4)
        return;
    if (traits->least <= traits->most)
        traits->gap =
            traits->gap == 0 || traits->gap == number - traits->most ? number - traits->most : -1;
    traits->least = number < traits->least ? number : traits->least;
    traits->most = number > traits->most ? number : traits->most;
    while (number % traits->step)
        traits->step /= 10;
}

static void note_valid(DateReading *reading, const char *stored, const Moment *moment) {
    int64_t rank = moment_ordinal(moment);
    if (reading->distinct++ == 0 || rank < moment_ordinal(&reading->first))
        reading->first = *moment;
    if (!reading->example || rank > moment_ordinal(&reading->last)) {
        reading->last = *moment;
        reading->example = stored;
    }
    reading->digest = hash_bytes(reading->digest, &rank, sizeof rank);
}

static void read_all(const FieldSample *sample, DateReading *reading, Traits *traits) {
    DateOutcome outcome = DATE_ABSENT;
    for (size_t i = 0; i < sample->count && (reading->tried - reading->valid) * 2 <= sample->count;
         i++) {
        const char *stored = sample->values[i];
        Moment moment;
        if ((i == 0 || strcmp(stored, sample->values[i - 1]) != 0) &&
            (outcome = decode(reading, stored, &moment)) == DATE_READ) {
            note_valid(reading, stored, &moment);
            note_traits(traits, reading, stored, &moment);
        }
        reading->tried += outcome != DATE_ABSENT;
        reading->valid += outcome == DATE_READ;
    }
}

/* The share that is valid among numbers as round as the values. They are drawn from the values'
 * whole range, or else from around each value, as amounts cluster. */
static double chance_by_drawing(const DateReading *reading, const Traits *traits,
                                const FieldSample *around) {
    int64_t margin = (traits->most - traits->least) / 10 + 30 * traits->step;
    uint64_t random = 1;
    double fits = 1;
    double draws = 1;
    for (size_t i = 0; i < CHANCE_DRAWS; i++) {
        int64_t least = traits->least - margin;
        int64_t span = traits->most + margin - least;
        const char *stored = around ? around->values[i * around->count / CHANCE_DRAWS] : NULL;
        if (stored &&
            (!parse_integer(stored, strlen(stored), &span) || span < 1 || span > traits->most))
            continue;
        least = stored ? span / 2 : least;
        uint64_t high_bits = next_random(&random)
                             << 11; /* apart: C leaves the order of two calls open */
        int64_t number = least + (int64_t)((high_bits ^ next_random(&random)) % (uint64_t)span);
        number -= number % traits->step;
        Moment moment;
        const char *reason;
        draws += number > 0;
        fits += number > 0 &&
                date_from_number(&reading->format, (uint64_t)number, &moment, &reason) == DATE_READ;
    }
    return fits / draws;
}

/* The chance that a value like these is valid without being a date. */
static double chance_of_fit(const FieldSample *sample, const DateReading *reading,
                            const Traits *traits) {
    if (traits->most < traits->least || strpbrk(reading->format.text, DATE_SEPARATORS "FR"))
        return pow(2, -reading->pattern->bits / 4.0 - 1);
    return fmax(chance_by_drawing(reading, traits, NULL),
                chance_by_drawing(reading, traits, sample));
}

/* The log of the odds between "dates, some of them dirty" and "numbers that fit by chance". */
static double bits_of_fit(const DateReading *reading, double chance) {
    double rate = (double)reading->valid / (double)reading->tried;
    if (1 - rate >= (1 - chance) / 3)
        return 0;
    double each =
        rate * log2(rate / chance) + (rate < 1 ? (1 - rate) * log2((1 - rate) / (1 - chance)) : 0);
    return each * (double)reading->distinct;
}

static int count_bits(uint32_t set) {
    int count = 0;
    for (; set; set &= set - 1)
        count++;
    return count;
}

/* Numbers that count up one by one fit a format for a stretch, and real values spread out. */
static bool has_the_spread(const DateReading *reading, const Traits *traits) {
    bool is_serial =
        reading->distinct == reading->tried && reading->distinct > 2 &&
        (traits->gap > 0 || traits->most - traits->least < (int64_t)reading->distinct * 2);
    if (traits->step >= 100 && reading->pattern->family != FAMILY_TIME &&
        reading->format.kind == MOMENT_DATE)
        return false;
    /* Codes have a few scattered prefixes where dates have a run of years, and a run of days. */
    size_t span = (size_t)year_span(reading);
    if (date_format_is_windowed(&reading->format) && reading->distinct >= 8 &&
        ((span > 20 && traits->year_count * 2 <= min_size(span, reading->distinct)) ||
         (count_bits(traits->days) <= 2 && (traits->days & 3U << 19))))
        return false;
    switch (reading->pattern->family) {
    case FAMILY_TIME:
        return count_bits(traits->hours) >= 4 &&
               (count_bits(traits->minutes) >= 3 || traits->minutes & 1) &&
               reading->last.hour >= 10 && traits->step <= 100 && reading->distinct >= 8;
    case FAMILY_COUNT:
        return reading->pattern->bits >= 2 && !is_serial && traits->step == 1 &&
               reading->distinct >= 12 && reading->valid == reading->tried &&
               count_bits(traits->months) >= 3 && reading->first.date.year >= 1950 &&
               reading->last.date.year <= 2045;
    case FAMILY_DAY:
        return !is_serial || reading->pattern->bits >= 10;
    default:
        /* One region's postcodes look like the days of one year. */
        return !is_serial && (reading->pattern->bits >= 7 ||
                              (count_bits(traits->months) >= 6 &&
                               reading->last.date.year > reading->first.date.year));
    }
}

static bool needs_its_extra_part(const DateReading *reading, const Traits *traits) {
    const char *format = reading->pattern->format;
    if (format[0] == 'C')
        return traits->has_century;
    return (format[0] != 'F' && format[0] != 'R') || traits->has_decade;
}

bool read_as(const FieldSample *sample, const Pattern *pattern, const DateSettings *settings,
             DateReading *reading) {
    *reading = (DateReading){.pattern = pattern};
    if (!compile(sample, pattern, *settings, &reading->format))
        return false;
    Traits traits = {.least = INT64_MAX, .step = 1000000};
    read_all(sample, reading, &traits);
    NameHints hints = name_hints(sample->entry->name);
    reading->is_named =
        pattern->family == FAMILY_TIME
            ? hints.time
            : hints.date || (hints.time && reading->format.kind == MOMENT_TIMESTAMP);
    bool has_separators = strpbrk(reading->format.text, DATE_SEPARATORS) != NULL;
    if (traits.most < traits.least)
        traits.step = 1;
    if (reading->valid == 0 ||
        reading->valid * 100 <
            reading->tried * (reading->is_named || pattern->bits >= 10 ? 60 : 85) ||
        !needs_its_extra_part(reading, &traits) ||
        !(reading->is_named || has_separators || has_the_spread(reading, &traits)))
        return false;
    /* Every count is valid, so all that speaks for one is that it falls in likely years. */
    double fit = pattern->family == FAMILY_COUNT
                     ? NAME_BITS * !reading->is_named
                     : bits_of_fit(reading, chance_of_fit(sample, reading, &traits));
    reading->bits = pattern->bits + fit + (has_separators ? SEPARATOR_BITS : 0) +
                    (reading->is_named ? NAME_BITS : 0);
    if (hints.other)
        reading->bits = pattern->family == FAMILY_COUNT ? 0 : reading->bits / 4;
    return true;
}
