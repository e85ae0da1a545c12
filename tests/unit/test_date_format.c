#include "tests/unit/unit.h"

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"
#include "src/core/date/format.h"

/* `expected` is ISO text, "absent", or "!" and then part of the reason. */
typedef struct {
    const char *format, *stored, *expected;
} Case;

static DateFormat compiled(const char *text, DateSettings settings) {
    DateFormat format;
    Error error;
    assert_done(date_format_compile(&format, text, &settings, &error), error);
    return format;
}

static void check_outcome(Case c, DateOutcome outcome, const Moment *moment, const char *reason) {
    char text[MOMENT_TEXT_SIZE] = "absent";
    if (outcome == DATE_READ)
        moment_text(moment, text);
    bool right = outcome == DATE_INVALID ? c.expected[0] == '!' && strstr(reason, c.expected + 1)
                                         : strcmp(text, c.expected) == 0;
    if (!right)
        fail_msg("\"%s\" as %s gave \"%s\", not \"%s\"", c.stored, c.format,
                 outcome == DATE_INVALID ? reason : text, c.expected);
}

static void check_characters(DateSettings settings, Case c, size_t length) {
    DateFormat format = compiled(c.format, settings);
    Moment moment;
    const char *reason = "";
    DateOutcome outcome = date_from_characters(&format, c.stored, length, &moment, &reason);
    check_outcome(c, outcome, &moment, reason);
}

static void check_number(DateSettings settings, Case c, int64_t number) {
    DateFormat format = compiled(c.format, settings);
    Moment moment;
    const char *reason = "";
    DateOutcome outcome = date_from_integer(&format, number, &moment, &reason);
    check_outcome(c, outcome, &moment, reason);
}

/* Plain digits must read the same as characters and as a number. */
static void check(DateSettings settings, Case c) {
    int64_t number;
    check_characters(settings, c, strlen(c.stored));
    if (parse_integer(c.stored, strlen(c.stored), &number))
        check_number(settings, c, number);
}

static void check_all(const Case *cases, size_t count) {
    for (size_t i = 0; i < count; i++)
        check(date_settings_default(), cases[i]);
}

static void letters(void **state) {
    (void)state;
    const Case cases[] = {
        {"yyyymmdd", "20240229", "2024-02-29"},
        {"YYMMDD", "491231", "2049-12-31"},
        {"YYMMDD", "500101", "1950-01-01"},
        {"YYMMDD", "0040118", "2004-01-18"},
        {"EEEYYYY", "321999", "1999-02-01"},
        {"YYYYDDD", "2100060", "2100-03-01"},
        {"YYYYMMMDD", "202400229", "2024-02-29"},
        {"YYYYMDD", "2024105", "2024-01-05"},
        {"YYYYMM", "202402", "2024-02-01"},
        {"CYYMMDD", "991231", "1999-12-31"},
        {"CYYEEE", "120050", "2020-02-19"},
        {"CCYYMMDD", "18991231", "1899-12-31"},
        {"JJJJJJJ", "2451545", "2000-01-01"},
        {"HHNNSSTTT", "123030030", "12:30:30.030"},
        {"HHNN", "930", "09:30:00"},
        {"YYYYMMDDHHNNSSTTTTTT", "20240229235959000012", "2024-02-29 23:59:59.000012"},
    };
    check_all(cases, COUNT_OF(cases));
}

static void faults(void **state) {
    (void)state;
    const Case cases[] = {
        {"YYYYMMDD", "20230229", "!day is not in"},
        {"YYYYMMDD", "20231301", "!month is not"},
        {"YYYYMMDD", "00000101", "!year is not"},
        {"YYYYEEE", "2023366", "!day is not in"},
        {"YYMMDD", "20240229", "!than the date"},
        {"YYMMDD", "24O229", "!a digit"},
        {"YYMMDD", "1201  ", "!a digit"},
        {"YYMMDD", "-240229", "!"},
        {"YYYYMMDD", "9999", "!year is not"},
        {"JJJJJJJ", "1721425", "!outside"},
        {"HHNNSS", "240000", "!hour"},
        {"HHNNSS", "126000", "!minute"},
        {"HHNNSS", "120060", "!second"},
    };
    check_all(cases, COUNT_OF(cases));
}

static void separators_and_padding(void **state) {
    (void)state;
    const Case cases[] = {
        {"DD/MM/YY", "29/02/24", "2024-02-29"},
        {"DD/MM/YY", " 1/02/24", "2024-02-01"},
        {"DD/MM/YY", "29-02-24", "!separators"},
        {"YYMMDD", "240229  ", "2024-02-29"},
        {"YYMMDD", "   229", "2000-02-29"},
        {"YYYY-MM-DD-HH.NN.SS", "9999-12-31-24.00.00", "9999-12-31 23:59:59"},
        {"HH.NN.SS", "24.00.01", "!hour"},
        {"HH.NN.SS.TT", "24.00.00.01", "!hour"},
        {"HH:NN:SS", "24:00:00", "!hour"},
    };
    check_all(cases, COUNT_OF(cases));
    check_number(date_settings_default(), (Case){"DD/MM/YY", "290224", "2024-02-29"}, 290224);
}

static void no_date(void **state) {
    (void)state;
    const Case cases[] = {
        {"YYMMDD", "000000", "absent"},
        {"YYMMDD", "      ", "absent"},
        {"YYMMDD", "", "absent"},
        {"YYMMDD", "999999", "absent"},
        {"YYMMDD", "9999999", "absent"},
        {"DD/MM/YY", "  /  /  ", "absent"},
        {"DD/MM/YY", "00/00/00", "absent"},
        {"HHNNSS", "      ", "absent"},
        {"HHNNSS", "000000", "00:00:00"},
        {"YY", "00", "2000-01-01"},
        {"YY", "99", "1999-01-01"},
        {"YY", "  ", "absent"},
        {"YYMM", "\xFF\xFF\xFF\xFF", "absent"},
    };
    check_all(cases, COUNT_OF(cases));
    check_characters(date_settings_default(), (Case){"HHNN", "\0\0\0\0", "absent"}, 4);
}

static void high_dates(void **state) {
    (void)state;
    DateSettings settings = date_settings_default();
    settings.high_date_is_max = true;
    check(settings, (Case){"YYMMDD", "999999", "9999-12-31"});
    check(settings, (Case){"DD/MM/YY", "99/99/99", "9999-12-31"});
    check(settings, (Case){"YYMM", "\xFF\xFF\xFF\xFF", "9999-12-31"});
    check(settings, (Case){"YYEEEHHNNSST", "999999999999", "9999-12-31 23:59:59.9"});
    check(settings, (Case){"HHNN", "9999", "absent"});
}

static void julian_settings(void **state) {
    (void)state;
    DateSettings settings = date_settings_default();
    settings.julian_base = date_day_number((Date){1950, 1, 1});
    check(settings, (Case){"JJJJJ", "00000", "absent"});
    check(settings, (Case){"JJJJJHH", "0003112", "1950-02-01 12:00:00"});
    settings.julian_null = 31;
    check(settings, (Case){"JJJJJ", "00031", "absent"});
    check(settings, (Case){"JJJJJ", "00000", "1950-01-01"});
    settings.has_julian_null = false;
    check(settings, (Case){"JJJJJ", "00031", "1950-02-01"});
}

static void windows(void **state) {
    (void)state;
    DateSettings settings = date_settings_default();
    settings.year_window = 1920;
    check(settings, (Case){"YY", "20", "1920-01-01"});
    check(settings, (Case){"YY", "19", "2019-01-01"});
    settings.year_window = -30;
    assert_int_equal(compiled("YY", settings).settings.year_window, os_local_time().year - 30);
}

static void decades(void **state) {
    (void)state;
    const Case cases[] = {
        {"FYMMDD", "?70210", "2057-02-10"},   {"FYMMDD", " 00101  ", "1740-01-01"},
        {"FYMMDD", "  ?70210", "2057-02-10"}, {"FYMMDD", "50101", "1905-01-01"},
        {"FYMMDD", "J00101", "!decade"},      {"FYMMDD", "      ", "absent"},
        {"RYMMDD", " 08768", "2159-12-31"},   {"RYMMDD", "999999", "absent"},
        {"RYMMDD", "000000", "absent"},
    };
    check_all(cases, COUNT_OF(cases));
}

static void complements(void **state) {
    (void)state;
    DateSettings settings = date_settings_default();
    settings.complement = settings.high_date_is_max = true;
    check(settings, (Case){"YYMMDD", "008768", "1999-12-31"});
    check(settings, (Case){"YYMMDD", "99008768", "1999-12-31"});
    check(settings, (Case){"YYMMDD", "79759770", "!than the date"});
    check(settings, (Case){"YYMMDD", "999999", "absent"});
    check(settings, (Case){"YYMMDD", "      ", "absent"});
    check(settings, (Case){"YYMMDD", "000000", "9999-12-31"});
    check(settings, (Case){"HHNN", "9999", "00:00:00"});

    DateFormat format = compiled("DD/MM/YY", settings);
    char stored[MAX_FORMAT_LENGTH];
    const char *reason;
    assert_true(date_encode(&format, &(Moment){.date = {1999, 12, 31}}, stored, &reason));
    assert_memory_equal(stored, "68/87/00", format.width);

    Error error;
    assert_false(date_format_compile(&format, "RYMMDD", &settings, &error));
    assert_error(error, STATUS_BAD_LAYOUT, "leave out COMPLEMENT");
    assert_false(date_format_compile(&format, "STCK", &settings, &error));
    assert_error(error, STATUS_BAD_LAYOUT, "leave out COMPLEMENT");
}

static void bad_formats_give_the_cure(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"", "no letters"},
        {"YYYYMMDQ", "character 8"},
        {"HHMMSS", "minutes as N"},
        {"YYYYMMDDHHMM", "minutes as N"},
        {"JJJJJJ", "julian_base"},
        {"YYJJJ", "write E"},
        {"MMDD", "needs a year"},
        {"YYYMMDD", "YYYY or YY"},
        {"CYYYY", "CYY or CCYY"},
        {"YYMMEEE", "without M and D"},
        {"YYMMYY", "year twice"},
        {"SSTTTTTTTTTTTTT", "at most 12"},
        {"YYYY---------------------------------------------", "longer than 48"},
    };
    DateSettings settings = date_settings_default();
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        DateFormat format;
        Error error;
        assert_false(date_format_compile(&format, cases[i][0], &settings, &error));
        assert_error(error, STATUS_BAD_LAYOUT, cases[i][1]);
        assert_contains(error.message, cases[i][0]);
    }
}

static void check_description(const char *text, DateSettings settings, const char *expected) {
    DateFormat format = compiled(text, settings);
    Buffer out = {0};
    date_format_describe(&format, &out);
    assert_string_equal(buffer_string(&out), expected);
    buffer_free(&out);
}

static void defaults_and_descriptions(void **state) {
    (void)state;
    DateSettings settings = date_settings_default();
    assert_null(date_format_default(7));
    check_description(date_format_default(6), settings, "YYMMDD, years 1950 to 2049");
    check_description(date_format_default(8), settings, "YYYYMMDD");
    check_description("JJJJJJJ", settings, "JJJJJJJ, day 2451545 is 2000-01-01");
    settings.julian_base = 0;
    check_description("JJJJJJ", settings, "JJJJJJ, day 0 is 1600-12-31");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letters),
        cmocka_unit_test(faults),
        cmocka_unit_test(separators_and_padding),
        cmocka_unit_test(no_date),
        cmocka_unit_test(high_dates),
        cmocka_unit_test(julian_settings),
        cmocka_unit_test(windows),
        cmocka_unit_test(decades),
        cmocka_unit_test(complements),
        cmocka_unit_test(bad_formats_give_the_cure),
        cmocka_unit_test(defaults_and_descriptions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
