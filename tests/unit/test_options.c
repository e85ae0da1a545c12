#include "tests/unit/unit.h"

#include "src/core/options/settings.h"

static void keys_ignore_case_hyphens_and_quotes(void **state) {
    (void)state;
    Options options = {0};
    Error error;
    assert_done(options_parse(&options,
                              "Year-Window = 1940, \"4GL-JULIAN-BASE-DATE\"='19001231',"
                              "data='it''s, here.dat'",
                              &error),
                error);
    assert_string_equal(options_get(&options, "year_window"), "1940");
    assert_string_equal(options_get(&options, "julian_base"), "19001231");
    assert_string_equal(options_get(&options, "DATA"), "it's, here.dat");
    assert_null(options_get(&options, "encoding"));
    options_free(&options);
}

static void mistakes_name_their_cure(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"layuot=a.cpy", "unknown option 'layuot'; did you mean 'layout'?"},
        {"format=fixd", "bad value 'fixd' for option format: did you mean 'fixed'?"},
        {"on_invalid=eror", "did you mean 'error'?"},
        {"julian_base=19990231", "YYYYMMDD"},
        {"year_window=50", "such as 1950"},
        {"encoding=cp37x", "cp037"},
        {"data=", "option data has no value"},
        {"data", "expected key='value'"},
        {"data='open", "never closed"},
        {"data='a' format=line", "expected a comma"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Options options = {0};
        Error error;
        assert_false(options_parse(&options, CASES[i][0], &error));
        assert_error(error, STATUS_BAD_OPTION, CASES[i][1]);
        options_free(&options);
    }
}

static void a_table_outranks_its_connection(void **state) {
    (void)state;
    Options table = {0};
    Options connection = {0};
    Arena arena = {0};
    Settings settings;
    Error error;
    assert_done(options_parse(&table, "year_window=1920, layout=a, layout=b", &error), error);
    assert_done(options_parse(&connection, "year_window=1980, high_date=max", &error), error);
    assert_done(settings_resolve(&settings, &arena, &table, &connection, &error), error);
    assert_int_equal(settings.dates.year_window, 1920);
    assert_true(settings.dates.high_date_is_max);
    assert_int_equal(settings.layouts.count, 2);
    options_free(&table);
    options_free(&connection);
    arena_free(&arena);
}

static void written_options_read_back(void **state) {
    (void)state;
    static const char AWKWARD[] = "A: DATE=\"DD/MM/YY\"; B: NAME='x', USE GROUP";
    Options first = {0};
    Options second = {0};
    Buffer text = {0};
    Error error;
    assert_done(options_set(&first, "xfd", AWKWARD, &error), error);
    options_write(&first, &text);
    assert_done(options_parse(&second, text.bytes, &error), error);
    assert_string_equal(options_get(&second, "xfd"), AWKWARD);
    options_free(&first);
    options_free(&second);
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_ignore_case_hyphens_and_quotes),
        cmocka_unit_test(mistakes_name_their_cure),
        cmocka_unit_test(a_table_outranks_its_connection),
        cmocka_unit_test(written_options_read_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
