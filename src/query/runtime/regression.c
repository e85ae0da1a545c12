/* Statistics of doubles: of one variable, and of a pair (y, x). */
#include <math.h>
#include <string.h>

#include "src/query/runtime/topics.h"

typedef enum {
    SUM,
    AVERAGE,
    VAR_POP,
    VAR_SAMP,
    STDDEV_POP,
    STDDEV_SAMP,
    COVAR_POP, /* the first of those that take a pair */
    COVAR_SAMP,
    CORR,
    REGR_SLOPE,
    REGR_INTERCEPT,
    REGR_R2,
} Statistic;

typedef struct {
    double y, x;
} Point;

/* Sums of products of deviations from the means, which do not cancel as raw sums would. */
typedef struct {
    double rows;
    Point mean;
    double xx, yy, xy;
    double total; /* of x */
} Summary;

/* Subtracting a large value would leave its rounding error behind. So a moving window is a queue
 * made of two stacks, and a row leaves by being popped. */
typedef struct {
    Summary newer;
    Buffer newer_points; /* of Point; kept only if rows may leave */
    Buffer older;        /* of Summary: each covers one older row more than that below it */
} Sample;

/* By the formulas of Chan, Golub and LeVeque. */
static Summary merged(Summary a, Summary b) {
    if (a.rows == 0 || b.rows == 0)
        return a.rows == 0 ? b : a;
    double rows = a.rows + b.rows;
    double weight = a.rows * b.rows / rows;
    Point gap = {b.mean.y - a.mean.y, b.mean.x - a.mean.x};
    return (Summary){rows,
                     {a.mean.y + gap.y * b.rows / rows, a.mean.x + gap.x * b.rows / rows},
                     a.xx + b.xx + gap.x * gap.x * weight,
                     a.yy + b.yy + gap.y * gap.y * weight,
                     a.xy + b.xy + gap.x * gap.y * weight,
                     a.total + b.total};
}

static Summary with_point(Summary summary, Point point) {
    return merged(summary, (Summary){.rows = 1, .mean = point, .total = point.x});
}

static bool add_row(const Call *call, Error *error) {
    Sample *sample = sqlite3_aggregate_context(call->context, sizeof *sample);
    int variables = call->variant >= COVAR_POP ? 2 : 1;
    Point point;
    if (!have_memory(sample != NULL, error) || !argument_double(call, 0, &point.y, error) ||
        !argument_double(call, variables - 1, &point.x, error))
        return false;
    sample->newer = with_point(sample->newer, point);
    if (call->count > variables)
        buffer_add(&sample->newer_points, &point, sizeof point);
    return buffer_ok(&sample->newer_points, error);
}

static void pop(Buffer *stack, void *item, size_t size) {
    memcpy(item, stack->bytes + stack->length - size, size);
    buffer_truncate(stack, stack->length - size);
}

static void age_points(Sample *sample) {
    Summary summary = {0};
    sample->newer = summary;
    for (Point point; sample->newer_points.length > 0;) {
        pop(&sample->newer_points, &point, sizeof point);
        summary = with_point(summary, point);
        buffer_add(&sample->older, &summary, sizeof summary);
    }
}

static bool remove_row(const Call *call, Error *error) {
    Sample *sample = sqlite3_aggregate_context(call->context, sizeof *sample);
    if (!have_memory(sample != NULL, error))
        return false;
    if (sample->older.length == 0)
        age_points(sample);
    if (sample->older.length > 0)
        buffer_truncate(&sample->older, sample->older.length - sizeof(Summary));
    return buffer_ok(&sample->older, error);
}

static Summary summary_of(const Sample *sample) {
    Summary older = {0};
    if (sample->older.length > 0)
        memcpy(&older, sample->older.bytes + sample->older.length - sizeof older, sizeof older);
    return merged(older, sample->newer);
}

static double ratio(double dividend, double divisor) {
    return divisor > 0 ? dividend / divisor : (double)NAN;
}

static double correlation(Summary s) {
    double product = s.xx * s.yy;
    return ratio(s.xy, __builtin_isnormal(product) ? sqrt(product) : sqrt(s.xx) * sqrt(s.yy));
}

/* NaN, which SQLite takes for NULL, where it is not defined. */
static double statistic_of(Summary s, Statistic statistic) {
    switch (statistic) {
    case SUM:
        return s.rows > 0 ? s.total : (double)NAN;
    case AVERAGE:
        return ratio(s.total, s.rows);
    case VAR_POP:
    case COVAR_POP:
        return ratio(s.xy, s.rows);
    case VAR_SAMP:
    case COVAR_SAMP:
        return ratio(s.xy, s.rows - 1);
    case STDDEV_POP:
        return sqrt(ratio(s.xx, s.rows));
    case STDDEV_SAMP:
        return sqrt(ratio(s.xx, s.rows - 1));
    case CORR:
        return correlation(s);
    case REGR_SLOPE:
        return ratio(s.xy, s.xx);
    case REGR_INTERCEPT:
        return s.mean.y - s.mean.x * ratio(s.xy, s.xx);
    default:
        return s.yy == 0 && s.xx > 0 ? 1 : correlation(s) * correlation(s);
    }
}

static bool result_statistic(sqlite3_context *context, Summary summary, Error *error) {
    Statistic statistic = (Statistic)function_variant(context);
    double value = statistic_of(summary, statistic);
    if (!__builtin_isfinite(statistic <= AVERAGE ? summary.total : summary.xx + summary.yy) ||
        __builtin_isinf(value))
        return OUT_OF_RANGE(error);
    sqlite3_result_double(context, value);
    return true;
}

static void give(sqlite3_context *context) {
    const Sample *sample = sqlite3_aggregate_context(context, 0);
    Error error;
    if (sample && !result_statistic(context, summary_of(sample), &error))
        result_failure(context, &error);
}

static void release(void *state) {
    Sample *sample = state;
    buffer_free(&sample->newer_points);
    buffer_free(&sample->older);
}

#define STATISTIC(name, arguments, variant)                                                        \
    {                                                                                              \
        {name, arguments, RETURNS_UNTYPED, FUNCTION_PURE, add_row, variant}, remove_row, give,     \
            release                                                                                \
    }

const Aggregate RUNTIME_REGRESSIONS[] = {
    STATISTIC("double_sum", "f?i", SUM),
    STATISTIC("double_avg", "f?i", AVERAGE),
    STATISTIC("double_var_pop", "f?i", VAR_POP),
    STATISTIC("double_var_samp", "f?i", VAR_SAMP),
    STATISTIC("double_stddev_pop", "f?i", STDDEV_POP),
    STATISTIC("double_stddev_samp", "f?i", STDDEV_SAMP),
    STATISTIC("covar_pop", "ff?i", COVAR_POP),
    STATISTIC("covar_samp", "ff?i", COVAR_SAMP),
    STATISTIC("corr", "ff?i", CORR),
    STATISTIC("regr_slope", "ff?i", REGR_SLOPE),
    STATISTIC("regr_intercept", "ff?i", REGR_INTERCEPT),
    STATISTIC("regr_r2", "ff?i", REGR_R2),
    {.function = {0}},
};
