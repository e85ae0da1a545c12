/* Widths are percentages, and there is no viewBox, so the chart fills any box and its labels keep
 * their size. */
#include "src/cli/check/chart.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    MOST_BARS = 40,
    FEWEST_PLACES = 4, /* so that a lone bar is not a wall */
    LONGEST_LULL = 3,  /* of empty bars; more become one break */
    MOST_LABELS = 5,
    MOST_NUMBERED = 7,
    TOP = 18, /* these three are pixels from the top */
    BASE = 118,
    HEIGHT = 138,
};

typedef struct {
    char label[24]; /* empty for a break */
    int64_t count;
} Bar;

typedef struct {
    Bar bars[MOST_BARS];
    size_t count;
} Chart;

static const struct {
    int years;
    const char *name;
} PERIODS[] = {{1, "year"}, {5, "5 years"}, {10, "decade"}, {100, "century"}, {500, "500 years"}};

/* Counts from January of year 0. Negative unless that row has a date. */
static int month_at(const Vector *vector, size_t row) {
    Value value;
    vector_get(vector, row, &value);
    if (value.kind != VALUE_MOMENT)
        return -1;
    return value.moment.date.year * 12 + value.moment.date.month - 1;
}

void months_add(Months *months, const Vector *vector) {
    for (size_t row = 0; row < vector->count; row++) {
        int month = month_at(vector, row);
        if (month >= 0)
            months->counts[month % MOST_MONTHS]++;
    }
}

static bool by_month(Chart *chart, const Statistics *statistics, const Months *months) {
    int first = month_at(&statistics->least, 0);
    int last = month_at(&statistics->greatest, 0);
    if (first < 0 || last - first >= MOST_MONTHS)
        return false;
    for (int month = first; month <= last; month++) {
        Bar *bar = &chart->bars[chart->count++];
        snprintf(bar->label, sizeof bar->label, "%04d-%02d", month / 12, month % 12 + 1);
        bar->count = months->counts[month % MOST_MONTHS];
    }
    return true;
}

static void add_period(Chart *chart, int year, int span, int64_t count) {
    Bar *bar = &chart->bars[chart->count++];
    bar->count = count;
    if (span == 1)
        snprintf(bar->label, sizeof bar->label, "%04d", year);
    else
        snprintf(bar->label, sizeof bar->label, "%04d-%04d", year, year + span - 1);
}

/* False if there would be too many bars. The breaks keep a stray 9999 from flattening the rest. */
static bool by_years(Chart *chart, const Statistics *statistics, int span) {
    *chart = (Chart){0};
    int lull = 0;
    for (int year = 0; year <= LAST_YEAR; year += span) {
        int64_t count = statistics_years(statistics, year, year + span - 1);
        if (count == 0) {
            lull += chart->count > 0;
            continue;
        }
        bool breaks = lull > LONGEST_LULL;
        if (chart->count + (breaks ? 1 : (size_t)lull) >= MOST_BARS)
            return false;
        for (; !breaks && lull > 0; lull--)
            add_period(chart, year - lull * span, span, 0);
        chart->count += breaks;
        add_period(chart, year, span, count);
        lull = 0;
    }
    return true;
}

/* In hundredths, since a decimal point would follow the locale. */
static void add_share(Buffer *svg, const char *attribute, size_t hundredths) {
    buffer_printf(svg, " %s=\"%zu.%02zu%%\"", attribute, hundredths / 100, hundredths % 100);
}

static void open_text(Buffer *svg, size_t x, int y, const char *anchor) {
    buffer_add_string(svg, "<text");
    add_share(svg, "x", x);
    buffer_printf(svg, " y=\"%d\" text-anchor=\"%s\">", y, anchor);
}

/* Text over a narrow bar near an edge would be cut off if it were centred. */
static void open_label(Buffer *svg, size_t left, size_t width, int y) {
    enum { MARGIN = 700, WHOLE = 10000 };
    size_t middle = left + width / 2;
    if (middle < MARGIN)
        open_text(svg, left, y, "start");
    else if (middle > WHOLE - MARGIN)
        open_text(svg, left + width, y, "end");
    else
        open_text(svg, middle, y, "middle");
}

static int add_bar(Buffer *svg, const Bar *bar, size_t left, size_t width, int64_t most) {
    int height = (int)((double)bar->count / (double)most * (BASE - TOP - 2)) + 2;
    buffer_add_string(svg, "<rect");
    add_share(svg, "x", left + width / 10);
    add_share(svg, "width", width * 8 / 10);
    buffer_printf(svg, " y=\"%d\" height=\"%d\"><title>%s: %" PRId64 "</title></rect>",
                  BASE - height, height, bar->label, bar->count);
    return BASE - height;
}

static size_t tallest(const Chart *chart) {
    size_t found = 0;
    for (size_t i = 1; i < chart->count; i++)
        found = chart->bars[i].count > chart->bars[found].count ? i : found;
    return found;
}

/* The first and the last bar have labels, and others where there is room. A period's label is its
 * first year. */
static void draw(Buffer *svg, const Chart *chart, int label_length) {
    size_t places = max_size(chart->count, FEWEST_PLACES);
    size_t width = 10000 / places;
    size_t peak = tallest(chart);
    size_t step = (places + MOST_LABELS - 1) / MOST_LABELS;
    size_t next_label = 0;
    buffer_printf(svg, "<svg width=\"100%%\" height=\"%d\" role=\"img\" aria-label=\"bar chart\">",
                  HEIGHT);
    for (size_t i = 0; i < chart->count; i++) {
        const Bar *bar = &chart->bars[i];
        size_t left = i * width + (places - chart->count) * width / 2;
        int top = bar->count ? add_bar(svg, bar, left, width, chart->bars[peak].count) : BASE;
        if (bar->count && (i == peak || chart->count <= MOST_NUMBERED)) {
            open_label(svg, left, width, top - 4);
            buffer_printf(svg, "%" PRId64 "</text>", bar->count);
        }
        if (!bar->label[0]) {
            open_text(svg, left + width / 2, BASE + 4, "middle");
            buffer_add_string(svg, "//</text>");
        } else if (i + 1 == chart->count || i == 0 ||
                   (i >= next_label && i + step + step / 3 < chart->count)) {
            open_label(svg, left, width, HEIGHT - 4);
            buffer_printf(svg, "%.*s</text>", label_length, bar->label);
            next_label = i + step + (i == 0 ? step / 3 : 0);
        }
    }
    buffer_printf(svg, "<line x2=\"100%%\" y1=\"%d\" y2=\"%d\"/></svg>", BASE, BASE);
}

const char *chart_add(Buffer *svg, const Statistics *statistics, const Months *months) {
    Chart chart = {0};
    if (by_month(&chart, statistics, months)) {
        draw(svg, &chart, sizeof "2024-02" - 1);
        return "month";
    }
    size_t period = 0;
    while (!by_years(&chart, statistics, PERIODS[period].years) && period + 1 < COUNT_OF(PERIODS))
        period++;
    draw(svg, &chart, sizeof "2024" - 1);
    return PERIODS[period].name;
}
