#include "tests/unit/unit.h"

#include "src/core/value/decimal.h"

#define NINES_37 "9999999999999999999999999999999999999"
#define ZEROS_37 "0000000000000000000000000000000000000"
#define NINES_38 NINES_37 "9"

static Decimal number(const char *text) {
    Decimal decimal = {0};
    assert_true(decimal_parse(text, strlen(text), &decimal));
    return decimal;
}

/* No `expected` means that the operation must have been refused. */
static void assert_outcome(bool done, const Decimal *decimal, const char *expected) {
    assert_int_equal(done, expected != NULL);
    char text[DECIMAL_TEXT_SIZE];
    decimal_text(decimal, text);
    if (expected)
        assert_string_equal(text, expected);
}

static void products_are_exact(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"-1.5", "2.25", "-3.375"},
                                           {"-1.5", "0", "0.0"},
                                           {NINES_38, NINES_38, NINES_37 "8" ZEROS_37 "1"},
                                           {"1e41", "1e40", NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Decimal a = number(cases[i][0]);
        Decimal b = number(cases[i][1]);
        assert_outcome(decimal_multiply(&a, &b), &a, cases[i][2]);
    }
}

static void quotients_round_halves_away_from_zero(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"2", "3", "0.67"},         {"1", "-8", "-0.13"},
        {"-0.004999", "1", "0.00"}, {NINES_38, "0." NINES_38, "1" ZEROS_37 "0.00"},
        {"1", "0", NULL},           {"1e60", "1e-30", NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Decimal a = number(cases[i][0]);
        Decimal b = number(cases[i][1]);
        assert_outcome(decimal_divide(&a, &b, 2), &a, cases[i][2]);
    }
}

static void remainders_keep_the_dividends_sign(void **state) {
    (void)state;
    static const char *const cases[][3] = {{"-7.5", "2", "-1.5"},
                                           {"7", "-0.3", "0.1"},
                                           {"-6", "3", "0"},
                                           {NINES_38, NINES_37, "9"},
                                           {"1.5", "0", NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Decimal a = number(cases[i][0]);
        Decimal b = number(cases[i][1]);
        assert_outcome(decimal_remainder(&a, &b), &a, cases[i][2]);
    }
}

static void truncation_goes_toward_zero(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"-1.99", "-1.9"}, {"-0.09", "0.0"}, {"7", "7"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Decimal a = number(cases[i][0]);
        decimal_truncate(&a, 1);
        assert_outcome(true, &a, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_are_exact),
        cmocka_unit_test(quotients_round_halves_away_from_zero),
        cmocka_unit_test(remainders_keep_the_dividends_sign),
        cmocka_unit_test(truncation_goes_toward_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
