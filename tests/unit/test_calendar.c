#include "tests/unit/unit.h"

#include "src/core/date/moment.h"

static bool same_date(Date a, Date b) {
    return a.year == b.year && a.month == b.month && a.day == b.day;
}

/* Counted by knuckles, to share nothing with the arithmetic under test. */
static int month_length(int year, int month) {
    if (month == 2)
        return 28 + (year % 4 == 0) - (year % 100 == 0) + (year % 400 == 0);
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static int32_t number_of_calendar_date(int year, int month, int day) {
    int32_t number;
    day_numbers_of_calendar_dates(&(uint32_t){(uint32_t)(year * 10000 + month * 100 + day)}, 1,
                                  &number);
    return number;
}

static int32_t number_of_ordinal_date(int year, int day) {
    int32_t number;
    day_numbers_of_ordinal_dates(&(uint32_t){(uint32_t)(year * 1000 + day)}, 1, &number);
    return number;
}

static void check_day(int year, int month, int day, int day_of_year, int32_t number) {
    Date date;
    Date by_number;
    Date by_day_of_year;
    bool agree = date_from_parts(year, month, day, &date) &&
                 same_date(date, (Date){(int16_t)year, (uint8_t)month, (uint8_t)day}) &&
                 date_from_day_number(number, &by_number) && same_date(date, by_number) &&
                 date_from_day_of_year(year, day_of_year, &by_day_of_year) &&
                 same_date(date, by_day_of_year) && date_day_number(date) == number &&
                 date_day_of_year(date) == day_of_year &&
                 number_of_calendar_date(year, month, day) == number &&
                 number_of_ordinal_date(year, day_of_year) == number;
    if (!agree)
        fail_msg("the conversions disagree on %d-%d-%d", year, month, day);
}

static void every_day_agrees_with_counting(void **state) {
    (void)state;
    int32_t number = FIRST_DAY_NUMBER;
    Date date;
    for (int year = 1; year <= 9999; year++) {
        int day_of_year = 1;
        for (int month = 1; month <= 12; month++) {
            int length = month_length(year, month);
            for (int day = 1; day <= length; day++)
                check_day(year, month, day, day_of_year++, number++);
            assert_false(date_from_parts(year, month, length + 1, &date));
            assert_int_equal(number_of_calendar_date(year, month, length + 1), NO_DAY);
        }
        assert_false(date_from_day_of_year(year, day_of_year, &date));
        assert_int_equal(number_of_ordinal_date(year, day_of_year), NO_DAY);
    }
    assert_int_equal(number - 1, LAST_DAY_NUMBER);
}

static void landmarks(void **state) {
    (void)state;
    assert_int_equal(date_day_number((Date){1601, 1, 1}), 1);
    assert_int_equal(weekday_of(1096), 4);
    assert_int_equal(weekday_of(date_day_number((Date){1582, 10, 15})), 5);
}

static void days_outside_the_calendar_are_refused(void **state) {
    (void)state;
    Date date = {2024, 2, 29};
    const int64_t numbers[] = {INT64_MIN, FIRST_DAY_NUMBER - 1, LAST_DAY_NUMBER + 1, INT64_MAX};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        assert_false(date_from_day_number(numbers[i], &date));
    const int64_t parts[] = {INT64_MIN, -1, 0, 10000, (int64_t)UINT32_MAX + 2, INT64_MAX};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_false(date_from_parts(parts[i], 1, 1, &date));
        assert_false(date_from_parts(2000, parts[i], 1, &date));
        assert_false(date_from_parts(2000, 1, parts[i], &date));
        assert_false(date_from_day_of_year(parts[i], 1, &date));
        assert_false(date_from_day_of_year(2000, parts[i], &date));
    }
    assert_true(same_date(date, (Date){2024, 2, 29}));
    const int dates[][3] = {{0, 1, 1}, {10000, 1, 1}, {2000, 0, 1}, {2000, 13, 1}, {2000, 1, 0}};
    for (size_t i = 0; i < COUNT_OF(dates); i++)
        assert_int_equal(number_of_calendar_date(dates[i][0], dates[i][1], dates[i][2]), NO_DAY);
    assert_int_equal(number_of_ordinal_date(0, 1), NO_DAY);
    assert_int_equal(number_of_ordinal_date(2000, 0), NO_DAY);
}

static void iso_text_is_read_and_written(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"0001-01-01", "0001-01-01"},
        {"23:59:59", "23:59:59"},
        {"07:05", "07:05:00"},
        {"12:30:30.030", "12:30:30.030"},
        {"2024-02-29T23:59", "2024-02-29 23:59:00"},
        {"9999-12-31 23:59:59.012345678901", "9999-12-31 23:59:59.012345678901"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Moment moment;
        char text[MOMENT_TEXT_SIZE];
        assert_true(moment_parse(cases[i][0], strlen(cases[i][0]), &moment));
        assert_int_equal(moment_text(&moment, text), strlen(cases[i][1]));
        assert_string_equal(text, cases[i][1]);
    }
}

static void other_text_is_refused(void **state) {
    (void)state;
    const char *const cases[] = {
        "",         "2023-02-29", "2024-2-9", "2024-02-29 ", "2024-02-29x",           "24:00:00",
        "12:60:00", "12:00:60",   "12:00.5",  "12:00:00.",   "12:00:00.0123456789012"};
    Moment moment;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_false(moment_parse(cases[i], strlen(cases[i]), &moment));
    assert_false(moment_parse("2024-02-29", 9, &moment));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_day_agrees_with_counting),
        cmocka_unit_test(landmarks),
        cmocka_unit_test(days_outside_the_calendar_are_refused),
        cmocka_unit_test(iso_text_is_read_and_written),
        cmocka_unit_test(other_text_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
