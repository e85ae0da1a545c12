/* A batch gives back every value just as it came, in Arrow's layout wherever that can hold it. */
#include "tests/unit/unit.h"

#include "src/core/value/batch.h"
#include "src/core/value/total.h"
#include "src/core/value/value_text.h"

static Value number(const char *text) {
    Decimal decimal;
    assert_true(decimal_parse(text, strlen(text), &decimal));
    return value_of_decimal(&decimal);
}

static Value value_of(SqlType type, const char *text) {
    Value value = {.kind = VALUE_MOMENT};
    if (type_is_moment(type) && moment_parse(text, strlen(text), &value.moment))
        return value;
    Decimal ignored;
    return decimal_parse(text, strlen(text), &ignored) ? number(text)
                                                       : text_value(text, strlen(text));
}

static void assert_cell(const Vector *vector, size_t row, const char *expected) {
    Value value;
    char text[VALUE_TEXT_SIZE];
    vector_get(vector, row, &value);
    if (!expected) {
        assert_int_equal(value.kind, VALUE_NULL);
    } else if (value_is_string(&value)) {
        assert_int_equal(value.text.length, strlen(expected));
        assert_memory_equal(value.text.bytes, expected, value.text.length);
    } else {
        value_text(&value, text);
        assert_string_equal(text, expected);
    }
}

static const struct {
    SqlType type;
    VectorLayout layout;
    const char *fitting[3], *misfit;
} CASES[] = {
    {{TYPE_INTEGER, 18, 0},
     VECTOR_INT64,
     {"0", "-9223372036854775808", "9223372036854775807"},
     "1.5"},
    {{TYPE_DECIMAL, 9, 2}, VECTOR_INT64, {"0.00", "-0.01", "12.50"}, "12.505"},
    {{TYPE_DECIMAL, 38, 1},
     VECTOR_INT128,
     {"-0.1", "1844674407370955161.6", "-17014118346046923173168730371588410572.7"},
     "17014118346046923173168730371588410572.8"},
    {{TYPE_DATE, 0, 0},
     VECTOR_DAYS,
     {"0001-01-01", "1969-12-31", "9999-12-31"},
     "2024-02-29 12:00:00"},
    {{TYPE_TIME, 0, 12},
     VECTOR_TICKS,
     {"00:00:00.000000000000", "00:00:00.000000000001", "23:59:59.999999999999"},
     "12:00:00"},
    {{TYPE_TIMESTAMP, 0, 6},
     VECTOR_TICKS,
     {"0001-01-01 00:00:00.000001", "1969-12-31 23:59:59.999999", "9999-12-31 23:59:59.999999"},
     "soon"},
    {{TYPE_TIMESTAMP, 0, 9},
     VECTOR_TICKS,
     {"1678-01-01 00:00:00.000000001", "1970-01-01 00:00:00.000000000",
      "2262-01-01 00:00:00.000000000"},
     "2263-01-01 00:00:00.000000000"},
    {{TYPE_TEXT, 5, 0}, VECTOR_STRING, {"", "café", "a b"}, "7"},
};

enum { ROWS = 100 };

static const char *text_in_row(size_t kind, size_t row) {
    return row % 7 == 3 ? NULL : CASES[kind].fitting[row % 3];
}

static void fill(Batch *batch, size_t kind) {
    for (size_t row = 0; row < ROWS; row++) {
        const char *text = text_in_row(kind, row);
        Value value = text ? value_of(CASES[kind].type, text) : (Value){.kind = VALUE_NULL};
        batch_add_row(batch, &value);
    }
}

static void assert_filled(const Batch *batch, size_t kind) {
    for (size_t row = 0; row < ROWS; row++)
        assert_cell(batch->columns, row, text_in_row(kind, row));
}

static void assert_survives_saving(const Batch *batch, Batch *copy, size_t kind) {
    Buffer saved = {0};
    batch_save(batch, &saved);
    batch_restore(copy, saved.bytes);
    assert_int_equal(copy->row_count, batch->row_count);
    assert_filled(copy, kind);
    buffer_free(&saved);
}

static void values_come_back_whole(void **state) {
    (void)state;
    Error error;
    for (size_t kind = 0; kind < COUNT_OF(CASES); kind++) {
        Batch batch;
        Batch copy;
        assert_done(batch_open(&batch, 1, &error), error);
        batch.columns[0] = vector_of(CASES[kind].type);
        assert_done(batch_open_like(&copy, &batch, &error), error);
        fill(&batch, kind);
        assert_int_equal(batch.columns->layout, CASES[kind].layout);
        assert_filled(&batch, kind);
        assert_survives_saving(&batch, &copy, kind);

        Value misfit = value_of(CASES[kind].type, CASES[kind].misfit);
        batch_add_row(&batch, &misfit);
        assert_int_equal(batch.columns->layout, VECTOR_MIXED);
        assert_survives_saving(&batch, &copy, kind);
        assert_cell(copy.columns, ROWS, CASES[kind].misfit);

        batch_truncate(&batch, 0);
        fill(&batch, kind);
        assert_int_equal(batch.columns->layout, CASES[kind].layout);
        assert_survives_saving(&batch, &copy, kind);
        batch_free(&batch);
        batch_free(&copy);
    }
}

static Vector vector_with(SqlType type, const char *text) {
    Vector vector = vector_of(type);
    Value value = value_of(type, text);
    vector_append(&vector, &(Value){.kind = VALUE_NULL});
    vector_append(&vector, &value);
    assert_int_equal(vector.validity[0] & 3, 2);
    return vector;
}

static void the_layout_is_arrows(void **state) {
    (void)state;
    Vector days = vector_with((SqlType){TYPE_DATE, 0, 0}, "1971-01-02");
    Vector ticks = vector_with((SqlType){TYPE_TIMESTAMP, 0, 3}, "1969-12-31 23:59:58.750");
    Vector wides = vector_with((SqlType){TYPE_DECIMAL, 30, 0}, "-18446744073709551617");
    Vector texts = vector_with((SqlType){TYPE_TEXT, 3, 0}, "abc");
    assert_int_equal(days.days[1], 366);
    assert_int_equal(ticks.integers[1], -1250);
    assert_true(wides.wides[1].high == -2 && wides.wides[1].low == UINT64_MAX); /* -2^64 - 1 */
    assert_memory_equal(texts.offsets, ((uint32_t[]){0, 0, 3}), 3 * sizeof(uint32_t));
    vector_free(&days);
    vector_free(&ticks);
    vector_free(&wides);
    vector_free(&texts);
}

static void a_row_that_replaces_a_null_is_not_null(void **state) {
    (void)state;
    for (size_t kept = 0; kept < 20; kept++) {
        Vector vector = vector_of((SqlType){TYPE_INTEGER, 9, 0});
        for (size_t row = 0; row < 20; row++)
            vector_append(&vector, &(Value){.kind = VALUE_NULL});
        vector_truncate(&vector, kept);
        for (Value seven = scaled_value(7, 0); vector.count < 20;)
            vector_append(&vector, &seven);
        for (size_t row = 0; row < 20; row++)
            assert_cell(&vector, row, row < kept ? NULL : "7");
        vector_free(&vector);
    }
}

static void unreadable_cells_follow_their_rows(void **state) {
    (void)state;
    Error error;
    Batch batch;
    Batch copy;
    Problem problem;
    assert_done(batch_open(&batch, 2, &error) && batch_open_like(&copy, &batch, &error), error);
    for (int row = 0; row < 3; row++)
        batch_add_row(&batch, (Value[2]){{.kind = VALUE_NULL}});
    batch_add_unreadable(&batch,
                         (UnreadableCell){2, 0, {.length = 2, .raw = (const uint8_t *)"ab"}});
    batch_add_unreadable(&batch,
                         (UnreadableCell){1, 1, {.length = 1, .raw = (const uint8_t *)"c"}});
    batch_sort_unreadable(&batch, 0);
    assert_false(batch_find_problem(&batch, 1, 0, &problem));
    assert_true(batch_find_problem(&batch, 1, 1, &problem) && problem.raw[0] == 'c');

    batch_copy_row(&copy, &batch, 2);
    batch_truncate(&batch, 2);
    assert_int_equal(batch_unreadable_count(&batch), 1);
    assert_true(batch_find_problem(&copy, 0, 0, &problem));
    assert_memory_equal(problem.raw, "ab", 2);
    batch_free(&batch);
    batch_free(&copy);
}

static void texts_are_ended_unless_one_has_a_nul(void **state) {
    (void)state;
    Vector texts = vector_of((SqlType){.kind = TYPE_TEXT});
    const Value values[] = {text_value("ab", 2), {.kind = VALUE_NULL}, text_value("c", 1)};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        assert_int_equal(vector_has_nulls(&texts), i > 1);
        vector_append(&texts, &values[i]);
    }
    Buffer ended = {0};
    vector_end_strings(&texts, &ended);
    assert_int_equal(ended.length, 6);
    assert_memory_equal(ended.bytes, "ab\0\0c", 6);
    Value holed = text_value("d\0e", 3);
    vector_append(&texts, &holed);
    vector_end_strings(&texts, &ended);
    assert_int_equal(ended.length, 0);
    buffer_free(&ended);
    vector_free(&texts);
}

static void a_total_passes_64_bits_and_takes_the_most_places(void **state) {
    (void)state;
    static const char *const ADDED[] = {"9223372036854775807", "9223372036854775807", "2", "0.25",
                                        "0.50"};
    Total total = {0};
    for (size_t i = 0; i < COUNT_OF(ADDED); i++) {
        Value addend = number(ADDED[i]);
        assert_true(total_add(&total, &addend));
    }
    Value taken = number("1.5");
    assert_true(total_subtract(&total, &taken));
    char text[DECIMAL_TEXT_SIZE];
    Decimal sum = total_sum(&total);
    decimal_text(&sum, text);
    assert_string_equal(text, "18446744073709551615.25"); /* 2^64 + 0.75 - 1.5 */
}

static void a_double_has_the_shortest_text_that_reads_back(void **state) {
    (void)state;
    static const struct {
        double real;
        const char *text;
    } DOUBLES[] = {
        {2, "2"},
        {-1e20, "-1e+20"},
        {1.5e-7, "1.5e-07"},
        {0x1.3333333333334p-2, "0.30000000000000004"},
        {0x1p-1074, "5e-324"},
    };
    for (size_t i = 0; i < COUNT_OF(DOUBLES); i++) {
        char text[VALUE_TEXT_SIZE];
        value_text(&(Value){.kind = VALUE_DOUBLE, .real = DOUBLES[i].real}, text);
        assert_string_equal(text, DOUBLES[i].text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_come_back_whole),
        cmocka_unit_test(the_layout_is_arrows),
        cmocka_unit_test(a_row_that_replaces_a_null_is_not_null),
        cmocka_unit_test(unreadable_cells_follow_their_rows),
        cmocka_unit_test(texts_are_ended_unless_one_has_a_nul),
        cmocka_unit_test(a_total_passes_64_bits_and_takes_the_most_places),
        cmocka_unit_test(a_double_has_the_shortest_text_that_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
