/* Variances and standard deviations of exact numbers. The sums are exact, so nothing is lost when
 * they cancel, or when a row leaves a window. */
#include <string.h>

#include "src/core/value/limbs.h"
#include "src/query/runtime/scientific.h"
#include "src/query/runtime/topics.h"

/* A Decimal at the scale of any other, squared, times two counts of rows. */
enum { WIDE_LIMBS = 4 * DECIMAL_LIMBS + 5 };

/* A whole number in ten's complement: carries out of the last limb are dropped. */
typedef struct {
    uint32_t limbs[WIDE_LIMBS];
} Wide;

typedef struct {
    int64_t rows;
    int scale; /* of `sum`; `squares` has twice as many places */
    Wide sum, squares;
} PowerSums;

static void add_zeros(Wide *number, int zeros) {
    for (; zeros > 0; zeros -= LIMB_DIGITS)
        (void)limbs_multiply(number->limbs, WIDE_LIMBS,
                             zeros < LIMB_DIGITS ? (uint32_t)power_of_ten(zeros) : LIMB_BASE, 0);
}

/* Without its sign. */
static Wide wide_units(Decimal number, int scale) {
    Wide units = {0};
    memcpy(units.limbs, number.limbs, sizeof number.limbs);
    add_zeros(&units, scale - number.scale);
    return units;
}

static Wide wide_product(const Wide *a, const Wide *b) {
    Wide product = {0};
    size_t a_used = limbs_used(a->limbs, WIDE_LIMBS);
    size_t b_used = limbs_used(b->limbs, WIDE_LIMBS);
    for (size_t i = 0; i < a_used; i++) {
        uint64_t carry = 0;
        for (size_t j = 0; (j < b_used || carry > 0) && i + j < WIDE_LIMBS; j++) {
            carry += product.limbs[i + j] + (uint64_t)a->limbs[i] * b->limbs[j];
            product.limbs[i + j] = (uint32_t)(carry % LIMB_BASE);
            carry /= LIMB_BASE;
        }
    }
    return product;
}

static void wide_add(Wide *total, const Wide *term, bool is_negative) {
    if (is_negative)
        limbs_subtract(total->limbs, term->limbs, WIDE_LIMBS);
    else
        (void)limbs_add(total->limbs, term->limbs, WIDE_LIMBS);
}

static Scientific wide_to_scientific(const Wide *number, int scale) {
    size_t dropped = max_size(limbs_used(number->limbs, WIDE_LIMBS), DECIMAL_LIMBS) - DECIMAL_LIMBS;
    Decimal leading = {0};
    memcpy(leading.limbs, number->limbs + dropped, sizeof leading.limbs);
    return scientific_of(leading, (int)dropped * LIMB_DIGITS - scale);
}

static bool change_sums(const Call *call, bool is_leaving, Error *error) {
    PowerSums *sums = sqlite3_aggregate_context(call->context, sizeof *sums);
    Decimal number;
    if (!have_memory(sums != NULL, error) || !argument_decimal(call, 0, &number, error))
        return false;
    if (number.scale > sums->scale) {
        add_zeros(&sums->sum, number.scale - sums->scale);
        add_zeros(&sums->squares, 2 * (number.scale - sums->scale));
        sums->scale = number.scale;
    }
    Wide units = wide_units(number, sums->scale);
    Wide square = wide_product(&units, &units);
    wide_add(&sums->sum, &units, number.negative != is_leaving);
    wide_add(&sums->squares, &square, is_leaving);
    sums->rows += is_leaving ? -1 : 1;
    return true;
}

static bool add_row(const Call *call, Error *error) {
    return change_sums(call, false, error);
}

static bool remove_row(const Call *call, Error *error) {
    return change_sums(call, true, error);
}

/* (n * squares - sum^2) / (n * freedom) */
static Scientific variance_of(const PowerSums *sums, int64_t freedom) {
    Decimal rows = decimal_from_scaled(sums->rows, 0);
    Wide count = wide_units(rows, 0);
    Wide spread = wide_product(&count, &sums->squares);
    Wide squared_sum = wide_product(&sums->sum, &sums->sum);
    wide_add(&spread, &squared_sum, true);
    Scientific divisor = scientific_product(scientific_of(rows, 0),
                                            scientific_of(decimal_from_scaled(freedom, 0), 0));
    return scientific_quotient(wide_to_scientific(&spread, 2 * sums->scale), divisor);
}

enum { POPULATION = 0, SAMPLE = 1, ROOT = 2 };

static bool result_statistic(sqlite3_context *context, const PowerSums *sums, Error *error) {
    enum { SIGNIFICANT_DIGITS = 20, EXTRA_PLACES = 6 };
    int variant = function_variant(context);
    int64_t freedom = sums->rows - (variant & SAMPLE);
    if (freedom < 1)
        return true;
    Scientific statistic = variance_of(sums, freedom);
    if (variant & ROOT)
        statistic = scientific_root(statistic);
    Decimal number;
    return (scientific_to_decimal(statistic, SIGNIFICANT_DIGITS, sums->scale + EXTRA_PLACES,
                                  &number) ||
            OUT_OF_RANGE(error)) &&
           result_decimal(context, number, DECIMAL_DIGITS, 0, error);
}

static void give(sqlite3_context *context) {
    const PowerSums *sums = sqlite3_aggregate_context(context, 0);
    Error error;
    if (sums && !result_statistic(context, sums, &error))
        result_failure(context, &error);
}

#define STATISTIC(name, variant)                                                                   \
    { {name, "n", RETURNS_UNTYPED, FUNCTION_PURE, add_row, variant}, remove_row, give, NULL }

const Aggregate RUNTIME_VARIANCES[] = {
    STATISTIC("var_pop", POPULATION),
    STATISTIC("var_samp", SAMPLE),
    STATISTIC("stddev_pop", POPULATION | ROOT),
    STATISTIC("stddev_samp", SAMPLE | ROOT),
    {.function = {0}},
};
