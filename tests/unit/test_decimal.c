#include "tests/unit/unit.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "src/core/value/decimal.h"

#define NINES_27 "999999999999999999999999999"
#define LARGEST NINES_27 NINES_27 NINES_27

static Decimal number(const char *text) {
    Decimal decimal = {0};
    if (!decimal_parse(text, strlen(text), &decimal))
        fail_msg("%s was refused", text);
    return decimal;
}

static void assert_text(Decimal decimal, const char *expected) {
    char text[DECIMAL_TEXT_SIZE];
    assert_int_equal(decimal_text(&decimal, text), strlen(expected));
    assert_string_equal(text, expected);
}

static void text_keeps_its_scale(void **state) {
    (void)state;
    static const char *const cases[][2] = {{" -12.50 ", "-12.50"},
                                           {".5", "0.5"},
                                           {"+7.", "7"},
                                           {"1.2e3", "1200"},
                                           {"12E-4", "0.0012"},
                                           {"-0.00", "0.00"},
                                           {"1000000000", "1000000000"},
                                           {"-." LARGEST, "-0." LARGEST}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_text(number(cases[i][0]), cases[i][1]);
    static const char *const refused[] = {"",   "-",   ".",    "1.2.3", "1e",
                                          "e1", "1 2", "1e81", "1e-82"};
    Decimal decimal;
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_false(decimal_parse(refused[i], strlen(refused[i]), &decimal));
}

static void integers_reach_both_limits(void **state) {
    (void)state;
    int64_t integer = 0;
    Decimal decimal = number("-9223372036854775808.00");
    assert_true(decimal_to_integer(&decimal, &integer) && integer == INT64_MIN);
    assert_text(decimal_from_scaled(INT64_MIN, 2), "-92233720368547758.08");
    decimal = number("9223372036854775808");
    assert_false(decimal_to_integer(&decimal, &integer));
    decimal = number("1.0000000001");
    assert_false(decimal_to_integer(&decimal, &integer));
    assert_int_equal(decimal_significant_digits(&decimal), 11);
    decimal = number("0.00120000000000");
    assert_int_equal(decimal_significant_digits(&decimal), 2);
}

static void halves_round_away_from_zero(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"1.005", "1.01"},
                                           {"-1.005", "-1.01"},
                                           {"3", "3.00"},
                                           {"-0.004999999999999", "0.00"},
                                           {"9999999.995", "10000000.00"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Decimal decimal = number(cases[i][0]);
        assert_true(decimal_rescale(&decimal, 2));
        assert_text(decimal, cases[i][1]);
    }
}

static void sums_and_order_are_exact(void **state) {
    (void)state;
    static const struct {
        const char *a, *b, *sum;
        int order;
    } cases[] = {{"999999999.9", "0.10", "1000000000.00", 1},
                 {"-1.5", "1.50", "0.00", -1},
                 {"0.01", "-1000000000", "-999999999.99", 1},
                 {"-2", "-2.0", "-4.0", 0},
                 {"-3", "-2", "-5", -1},
                 {LARGEST, "1", NULL, 1},
                 {"0.1", LARGEST, NULL, -1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Decimal a = number(cases[i].a);
        Decimal b = number(cases[i].b);
        assert_int_equal(decimal_compare(&a, &b), cases[i].order);
        assert_int_equal(decimal_add(&a, &b), cases[i].sum != NULL);
        assert_text(a, cases[i].sum ? cases[i].sum : cases[i].a);
    }
}

/* The C library, in the "C" locale of this program, is the judge of rounding. */
static void assert_nearest(Decimal decimal, double real) {
    char text[DECIMAL_TEXT_SIZE];
    decimal_text(&decimal, text);
    if (real != strtod(text, NULL))
        fail_msg("%s became %.17g", text, real);
}

static void doubles_are_the_nearest(void **state) {
    (void)state;
    static const char *const edges[] = {"0",
                                        "9007199254740993",
                                        "9007199254740995",
                                        "1e-81",
                                        "9007199254740993.000000000000000000001",
                                        (LARGEST)};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        Decimal decimal = number(edges[i]);
        assert_nearest(decimal, decimal_to_double(&decimal));
    }
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        seed = seed * UINT64_C(6364136223846793005) + 1;
        int64_t units = (int64_t)(seed >> (1 + i % 61)) * (i % 2 ? -1 : 1);
        assert_nearest(decimal_from_scaled(units, i % 39), scaled_to_double(units, i % 39));
    }
}

static void doubles_give_back_their_digits(void **state) {
    (void)state;
    static const struct {
        double real;
        const char *text;
    } cases[] = {{0.1 + 0.2, "0.3"},
                 {-1234567890123.45, "-1234567890123.45"},
                 {-0.0, "0"},
                 {1e20, "100000000000000000000"}};
    Decimal decimal;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_true(decimal_from_double(cases[i].real, &decimal));
        assert_text(decimal, cases[i].text);
    }
    assert_false(decimal_from_double(1e300, &decimal));
    assert_false(decimal_from_double(INFINITY, &decimal));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_keeps_its_scale),
        cmocka_unit_test(integers_reach_both_limits),
        cmocka_unit_test(halves_round_away_from_zero),
        cmocka_unit_test(sums_and_order_are_exact),
        cmocka_unit_test(doubles_are_the_nearest),
        cmocka_unit_test(doubles_give_back_their_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
