/* The types and sizes of result columns, and fetching them in arrays and in pieces. */
#include "tests/odbc/client.h"

static void columns_are_typed_before_execution(Client *c) {
    static const struct {
        const char *expression;
        SQLSMALLINT type;
        SQLSMALLINT size; /* 0 where the standard leaves it to the driver */
        SQLSMALLINT digits;
    } CASES[] = {
        {"id", SQL_SMALLINT, 5, 0},
        {"qty", SQL_INTEGER, 10, 0},
        {"customer", SQL_VARCHAR, 10, 0},
        {"amt", SQL_DECIMAL, 18, 2},
        {"SUM(amt)", SQL_DECIMAL, 0, 2},
        {"amt * 3", SQL_DECIMAL, 0, 2},
        {"COUNT(*)", SQL_BIGINT, 19, 0},
        {"d", SQL_TYPE_DATE, 10, 0},
        {"t", SQL_TYPE_TIME, 8, 0},
        {"ts", SQL_TYPE_TIMESTAMP, 22, 2},
        {"MAX(d)", SQL_TYPE_DATE, 10, 0},
        {"MIN(ts)", SQL_TYPE_TIMESTAMP, 22, 2},
        {"COALESCE(d, {d '2024-02-01' })", SQL_TYPE_DATE, 10, 0},
        {"CAST(ts AS DATE)", SQL_TYPE_DATE, 10, 0},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        char sql[TEXT_SIZE];
        SQLSMALLINT type = 0;
        SQLSMALLINT digits = 0;
        SQLULEN size = 0;
        snprintf(sql, sizeof sql, "SELECT %s FROM \"orders\" WHERE 0 = 1", CASES[i].expression);
        prepare(c, sql);
        assert_ok(c, odbc.DescribeCol(c->stmt, 1, NULL, 0, NULL, &type, &size, &digits, NULL));
        if (type != CASES[i].type || digits != CASES[i].digits ||
            (CASES[i].size && size != (SQLULEN)CASES[i].size))
            report_msg("%s has type %d(%d,%d)", CASES[i].expression, type, (int)size, digits);
    }
}

static void expect_all_to_fit(Client *c, const char *sql) {
    SQLSMALLINT count = 0;
    query(c, sql);
    assert_ok(c, odbc.NumResultCols(c->stmt, &count));
    int rows = 0;
    for (; odbc.Fetch(c->stmt) == SQL_SUCCESS; rows++)
        for (int column = 1; column <= count; column++) {
            SQLLEN room = column_number(c, column, SQL_DESC_DISPLAY_SIZE);
            Text value = cell(c, column);
            if (strcmp(value.text, "NULL") != 0 && (SQLLEN)strlen(value.text) > room)
                report_msg("%s is longer than its display size, %d", value.text, (int)room);
        }
    assert_true(rows > 0);
}

static void the_display_size_is_an_upper_bound(Client *c) {
    expect_all_to_fit(c, "SELECT * FROM orders");
    assert_true(column_number(c, 7, SQL_DESC_DISPLAY_SIZE) >= (SQLLEN)strlen("-999.99"));
    assert_true(column_number(c, 8, SQL_DESC_DISPLAY_SIZE) >= (SQLLEN)strlen("-0.99"));
    expect_all_to_fit(c, "SELECT amt * qty, -rate, amt / rate, customer || customer, "
                         "CAST(amt AS DOUBLE), CAST(ts AS VARCHAR) FROM orders");
}

static void text_sizes_are_neither_unknown_nor_huge(Client *c) {
    query(c, "SELECT customer || 'x', UPPER(customer), '', NULL, CAST(id AS VARCHAR) FROM orders");
    assert_true(column_number(c, 1, SQL_DESC_LENGTH) >= 11);
    for (int column = 1; column <= 5; column++) {
        SQLLEN length = column_number(c, column, SQL_DESC_LENGTH);
        if (length < 1 || length > 8000)
            report_msg("column %d has length %d", column, (int)length);
    }
}

static void decimal_text_is_exact_and_has_no_exponent(Client *c) {
    expect_query(c, "SELECT amt, rate FROM orders",
                 "1234567890123456.78|0.05;-9999999999999999.99|-0.25;1234.50|0.99;NULL|NULL");
    expect_query(c, "SELECT amt * 3 FROM orders WHERE id = 1", "3703703670370370.34");
    expect_query(c, "SELECT rate * rate * rate * rate FROM orders WHERE id = 1", "0.00000625");
}

static void generated_casts_keep_nulls_and_fractions(Client *c) {
    expect_query(c, "SELECT CAST(price AS DECIMAL) FROM orders", "19.99;-123.45;100.00;NULL");
    expect_query(c, "SELECT sum({ fn convert(\"price\", SQL_DECIMAL) }) FROM orders", "-3.46");
    expect_query(c,
                 "SELECT {fn CONVERT(qty, SQL_BIGINT)}, CAST(d AS DATE) FROM orders WHERE id > 2",
                 "300|1999-12-31;NULL|NULL");
}

static void wide_names_and_values_keep_their_accents(Client *c) {
    SQLWCHAR text[32];
    SQLSMALLINT characters = 0;
    SQLLEN bytes = 0;
    assert_ok(c, odbc.ExecDirectW(c->stmt,
                                  WIDE("SELECT customer AS \"größe€\" FROM orders "
                                       "WHERE customer = 'Müller €'"),
                                  SQL_NTS));
    assert_ok(c, odbc.DescribeColW(c->stmt, 1, text, COUNT_OF(text), &characters, NULL, NULL, NULL,
                                   NULL));
    assert_same_bytes(text, u"größe€");
    assert_int_equal(characters, 6);
    assert_ok(c, odbc.Fetch(c->stmt));
    assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_WCHAR, text, sizeof text, &bytes));
    assert_same_bytes(text, u"Müller €");
    assert_int_equal(bytes, 16);
}

static void text_comes_in_pieces(Client *c) {
    char piece[5];
    SQLLEN left = 0;
    query_first_row(c, "SELECT customer, id FROM orders WHERE id = 2");
    assert_warns(c, odbc.GetData(c->stmt, 1, SQL_C_CHAR, piece, 0, &left), "01004");
    assert_int_equal(left, 6);
    assert_warns(c, odbc.GetData(c->stmt, 1, SQL_C_CHAR, piece, sizeof piece, &left), "01004");
    assert_string_equal(piece, "O'Ha");
    assert_int_equal(left, 6);
    assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_CHAR, piece, sizeof piece, &left));
    assert_string_equal(piece, "ra");
    assert_int_equal(left, 2);
    assert_no_data(c, odbc.GetData(c->stmt, 1, SQL_C_CHAR, piece, sizeof piece, &left));
    assert_int_equal(cell_number(c, 2), 2);
    assert_no_data(c, odbc.GetData(c->stmt, 2, SQL_C_CHAR, piece, sizeof piece, &left));
    assert_string_equal(cell(c, 1).text, "O'Hara");
}

static void wide_text_comes_in_pieces_of_any_size(Client *c) {
    static const SQLWCHAR WHOLE[] = u"Müller €\U0001F600z";
    /* Odd sizes too, and sizes that part the surrogate pair. */
    for (SQLLEN size = 6; size <= (SQLLEN)sizeof WHOLE; size++) {
        SQLWCHAR joined[2 * COUNT_OF(WHOLE)] = {0};
        size_t used = 0;
        SQLLEN left = 0;
        close_cursor(c);
        assert_ok(c, odbc.ExecDirectW(c->stmt, WIDE("SELECT customer || '\U0001F600z' FROM orders"),
                                      SQL_NTS));
        assert_ok(c, odbc.Fetch(c->stmt));
        while (SQL_SUCCEEDED(odbc.GetData(c->stmt, 1, SQL_C_WCHAR, joined + used, size, &left))) {
            assert_int_equal(left, 2 * (COUNT_OF(WHOLE) - 1 - used));
            assert_true(joined[used]);
            while (joined[used])
                used++;
        }
        assert_same_bytes(joined, WHOLE);
    }
}

static void bytes_come_in_pieces_without_a_terminator(Client *c) {
    unsigned char piece[2];
    SQLLEN left = 0;
    query_first_row(c, "SELECT x'00FF07'");
    assert_warns(c, odbc.GetData(c->stmt, 1, SQL_C_BINARY, piece, sizeof piece, &left), "01004");
    assert_true(left == 3 && piece[0] == 0 && piece[1] == 0xFF);
    assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_BINARY, piece, sizeof piece, &left));
    assert_true(left == 1 && piece[0] == 7);
}

static void null_needs_an_indicator_and_empty_text_is_not_null(Client *c) {
    char text[8] = "x";
    SQLLEN length = -1;
    query_first_row(c, "SELECT customer, d FROM orders WHERE id = 4");
    assert_ok(c, odbc.GetData(c->stmt, 1, SQL_C_CHAR, text, sizeof text, &length));
    assert_true(length == 0 && !*text);
    assert_refused(c, odbc.GetData(c->stmt, 2, SQL_C_CHAR, text, sizeof text, NULL), "22002");
}

static void arrays_are_bound_by_column(Client *c) {
    SQLINTEGER ids[3];
    char prices[3][8];
    SQLLEN lengths[3];
    SQLUSMALLINT status[3];
    SQLULEN fetched = 0;
    assert_ok(c, set_attribute(c, SQL_ATTR_ROW_ARRAY_SIZE, 3));
    set_pointer(c, SQL_ATTR_ROWS_FETCHED_PTR, &fetched);
    set_pointer(c, SQL_ATTR_ROW_STATUS_PTR, status);
    /* The length of a fixed-size buffer is ignored: the C type gives the step. */
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_SLONG, ids, 0, NULL));
    assert_ok(c, odbc.BindCol(c->stmt, 2, SQL_C_CHAR, prices, sizeof *prices, lengths));
    query_first_row(c, "SELECT id, price FROM orders");
    assert_true(fetched == 3 && ids[0] == 1 && ids[2] == 3 && status[2] == SQL_ROW_SUCCESS);
    assert_string_equal(prices[1], "-123.45");
    assert_int_equal(lengths[2], strlen("100.00"));
    assert_ok(c, odbc.FetchScroll(c->stmt, SQL_FETCH_NEXT, 0));
    assert_true(fetched == 1 && ids[0] == 4 && lengths[0] == SQL_NULL_DATA);
    assert_true(status[1] == SQL_ROW_NOROW && status[2] == SQL_ROW_NOROW);
    assert_no_data(c, odbc.Fetch(c->stmt));
    assert_int_equal(fetched, 0);
}

static void arrays_are_bound_by_row_and_one_bad_row_spares_the_rest(Client *c) {
    struct {
        SQLSMALLINT qty;
        DATE_STRUCT d;
        SQLLEN qty_length, d_length;
    } rows[4];
    SQLUSMALLINT status[4];
    SQLLEN bad_row = 0;
    assert_ok(c, set_attribute(c, SQL_ATTR_ROW_ARRAY_SIZE, 4));
    assert_ok(c, set_attribute(c, SQL_ATTR_ROW_BIND_TYPE, sizeof *rows));
    set_pointer(c, SQL_ATTR_ROW_STATUS_PTR, status);
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_SSHORT, &rows->qty, 0, &rows->qty_length));
    assert_ok(c, odbc.BindCol(c->stmt, 2, SQL_C_TYPE_DATE, &rows->d, 0, &rows->d_length));
    assert_warns(c, try_first_row(c, "SELECT qty, d FROM orders"), "22003");
    assert_ok(
        c, odbc.GetDiagField(SQL_HANDLE_STMT, c->stmt, 1, SQL_DIAG_ROW_NUMBER, &bad_row, 0, NULL));
    assert_true(status[0] == SQL_ROW_SUCCESS && status[1] == SQL_ROW_ERROR);
    assert_true(rows[2].qty == 300 && rows[2].d.year == 1999 && rows[2].d.day == 31);
    assert_int_equal(rows[2].d_length, sizeof(DATE_STRUCT));
    assert_int_equal(rows[3].d_length, SQL_NULL_DATA);
    assert_int_equal(bad_row, 2);
}

static void a_decoded_amount_keeps_its_own_digits(Client *c) {
    expect_query(c, "SELECT cobol_decode(x'010152514565879C', 'SV9(15) COMP-3') FROM sales",
                 "0.010152514565879;0.010152514565879");
    expect_query(c, "SELECT cobol_decode(x'010152514565879C', 'S9V9(14) COMP-3') FROM sales",
                 "0.10152514565879;0.10152514565879");
}

static void a_length_may_be_bound_without_a_buffer(Client *c) {
    SQLLEN lengths[3] = {0};
    query(c, "SELECT CAST(NULL AS INTEGER), REPEAT('x', 300), 7");
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_SLONG, NULL, 0, &lengths[0]));
    assert_ok(c, odbc.BindCol(c->stmt, 2, SQL_C_CHAR, NULL, 0, &lengths[1]));
    assert_ok(c, odbc.BindCol(c->stmt, 3, SQL_C_SLONG, NULL, 0, &lengths[2]));
    assert_ok(c, odbc.FetchScroll(c->stmt, SQL_FETCH_NEXT, 0));
    assert_int_equal(lengths[0], SQL_NULL_DATA);
    assert_int_equal(lengths[1], 300);
    assert_int_equal(lengths[2], sizeof(SQLINTEGER));
}

static void a_column_too_wide_for_its_type_has_the_long_one(Client *c) {
    prepare(c, "SELECT CAST('' AS VARCHAR(8000)), CAST('' AS VARCHAR(8001))");
    assert_int_equal(column_number(c, 1, SQL_DESC_CONCISE_TYPE), SQL_VARCHAR);
    assert_int_equal(column_number(c, 2, SQL_DESC_CONCISE_TYPE), SQL_LONGVARCHAR);
}

static void a_tolerated_query_warns_on_execution_or_else_after_its_last_row(Client *c) {
    assert_warns(c, try_query(c, "SELECT id, COUNT(*) FROM orders"), "01000");
    assert_rows(c, "1|4");
    assert_ok(c, set_attribute(c, SQL_ATTR_CURSOR_TYPE, SQL_CURSOR_STATIC));
    query(c, ENDLESS_ROWS "SELECT (SELECT id FROM orders WHERE i = 500) FROM n LIMIT 600");
    assert_ok(c, odbc.FetchScroll(c->stmt, SQL_FETCH_ABSOLUTE, 550));
    assert_warns(c, odbc.FetchScroll(c->stmt, SQL_FETCH_LAST, 0), "01000");
}

RUN_TESTS(TEST(a_length_may_be_bound_without_a_buffer),
          TEST(a_column_too_wide_for_its_type_has_the_long_one),
          TEST(a_tolerated_query_warns_on_execution_or_else_after_its_last_row),
          TEST(a_decoded_amount_keeps_its_own_digits), TEST(columns_are_typed_before_execution),
          TEST(the_display_size_is_an_upper_bound), TEST(text_sizes_are_neither_unknown_nor_huge),
          TEST(decimal_text_is_exact_and_has_no_exponent),
          TEST(generated_casts_keep_nulls_and_fractions),
          TEST_AS(ODBC3_WIDE, wide_names_and_values_keep_their_accents), TEST(text_comes_in_pieces),
          TEST_AS(ODBC3_WIDE, wide_text_comes_in_pieces_of_any_size),
          TEST(bytes_come_in_pieces_without_a_terminator),
          TEST(null_needs_an_indicator_and_empty_text_is_not_null),
          TEST(arrays_are_bound_by_column),
          TEST(arrays_are_bound_by_row_and_one_bad_row_spares_the_rest))
