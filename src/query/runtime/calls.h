/* What the binder must know to call the runtime's aggregates, and its exact powers.
 *
 *     var_samp(x), stddev_pop(x), ...   of exact numbers, giving a floating decimal
 *     double_var_samp(x), corr(y, x)    of doubles; one more argument says that rows may leave
 *     string_agg(x, separator, is_distinct, key, order, ...)
 *     percentile_cont(x, order, fraction), percentile_disc(x, order, fraction), mode(x, order)
 *
 * Each `order` is a sum of these, and tells how to sort the value before it. */
#pragma once

enum { ORDER_DESCENDING = 1, ORDER_NULLS_LAST = 2, ORDER_IGNORES_CASE = 4 };

/* Of exact_power(x, n), on either side of zero. */
enum { MOST_EXACT_EXPONENT = 10000 };
