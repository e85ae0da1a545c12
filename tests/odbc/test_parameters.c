/* Parameters: their types, their conversion from C, and data at execution. */
#include "tests/odbc/client.h"

static void bind_input(Client *c, SQLUSMALLINT number, SQLSMALLINT c_type, SQLSMALLINT sql_type,
                       const void *value, SQLLEN *length) {
    SQLSMALLINT digits = sql_type == SQL_DECIMAL || sql_type == SQL_NUMERIC ? 2 : 0;
    if (sql_type == SQL_TIMESTAMP || sql_type == SQL_TYPE_TIMESTAMP)
        digits = 9;
    assert_ok(c, odbc.BindParameter(c->stmt, number, SQL_PARAM_INPUT, c_type, sql_type, 29, digits,
                                    (SQLPOINTER)value, 0, length));
}

static void parameters_are_described_before_binding(Client *c) {
    static const struct {
        SQLSMALLINT type, size, digits;
    } WANTED[] = {{SQL_TYPE_DATE, 10, 0}, {SQL_DECIMAL, 18, 2}, {SQL_TYPE_TIME, 8, 0}};
    SQLSMALLINT count = 0;
    prepare(c, "SELECT '?' AS \"?\" FROM orders WHERE d > ? AND ? = amt AND t IN (?) -- ?");
    assert_ok(c, odbc.NumParams(c->stmt, &count));
    assert_int_equal(count, COUNT_OF(WANTED));
    for (SQLUSMALLINT i = 0; i < (SQLUSMALLINT)COUNT_OF(WANTED); i++) {
        SQLSMALLINT type = 0;
        SQLSMALLINT digits = -1;
        SQLSMALLINT nullable = 0;
        SQLULEN size = 0;
        assert_ok(c, odbc.DescribeParam(c->stmt, i + 1, &type, &size, &digits, &nullable));
        assert_int_equal(type, WANTED[i].type);
        assert_int_equal(size, WANTED[i].size);
        assert_int_equal(digits, WANTED[i].digits);
    }
    assert_refused(c, odbc.DescribeParam(c->stmt, 4, NULL, NULL, NULL, NULL), "07009");
}

static void values_of_every_c_type_find_their_rows(Client *c) {
    const struct {
        const char *condition;
        SQLSMALLINT c_type, sql_type;
        const void *value;
        const char *ids;
    } cases[] = {
        {"d = ?", SQL_C_TYPE_DATE, SQL_TYPE_DATE, &(DATE_STRUCT){2024, 2, 29}, "1"},
        {"d = ?", SQL_C_DATE, SQL_DATE, &(DATE_STRUCT){2024, 2, 29}, "1"},
        {"d = ?", SQL_C_DEFAULT, SQL_TYPE_DATE, &(DATE_STRUCT){2024, 2, 29}, "1"},
        {"d = ?", SQL_C_CHAR, SQL_TYPE_DATE, "2024-02-29", "1"},
        {"d = ?", SQL_C_CHAR, SQL_VARCHAR, "2024-02-29", "1"},
        {"d = ?", SQL_C_TIMESTAMP, SQL_TIMESTAMP, &(TIMESTAMP_STRUCT){2024, 2, 29, 0, 0, 0, 0},
         "1"},
        {"d >= ?", SQL_C_TYPE_TIMESTAMP, SQL_TYPE_TIMESTAMP,
         &(TIMESTAMP_STRUCT){2024, 1, 31, 0, 0, 1, 0}, "1"},
        {"ts = ?", SQL_C_TYPE_TIMESTAMP, SQL_TYPE_TIMESTAMP,
         &(TIMESTAMP_STRUCT){2024, 2, 29, 23, 59, 59, 120000000}, "1"},
        {"ts = ?", SQL_C_TYPE_DATE, SQL_TYPE_DATE, &(DATE_STRUCT){2024, 1, 31}, "2"},
        {"t = ?", SQL_C_TYPE_TIME, SQL_TYPE_TIME, &(TIME_STRUCT){12, 30, 15}, "3"},
        {"t = ?", SQL_C_TIME, SQL_TIME, &(TIME_STRUCT){0, 0, 0}, "2"},
        {"customer = ?", SQL_C_WCHAR, SQL_WVARCHAR, u"Müller €", "1"},
        {"customer = ?", SQL_C_CHAR, SQL_VARCHAR, "O'Hara", "2"},
        {"customer = ?", SQL_C_CHAR, SQL_VARCHAR, "' OR ''='", ""},
        {"customer LIKE ?", SQL_C_WCHAR, SQL_WVARCHAR, u"%€", "1;3"},
        {"amt = ?", SQL_C_CHAR, SQL_NUMERIC, "1234567890123456.78", "1"},
        {"amt = ?", SQL_C_WCHAR, SQL_DECIMAL, u"1234567890123456.77", ""},
        {"price = ?", SQL_C_DOUBLE, SQL_DOUBLE, &(SQLDOUBLE){19.99}, "1"},
        {"rate = ?", SQL_C_FLOAT, SQL_REAL, &(SQLREAL){-0.25F}, "2"},
        {"price = ?", SQL_C_UTINYINT, SQL_SMALLINT, &(SQLCHAR){100}, "3"},
        {"id = ?", SQL_C_BIT, SQL_BIT, &(SQLCHAR){1}, "1"},
        {"id < ?", SQL_C_CHAR, SQL_DECIMAL, "2.50", "1;2"},
        {"qty = ?", SQL_C_SSHORT, SQL_SMALLINT, &(SQLSMALLINT){300}, "3"},
        {"qty = ?", SQL_C_SLONG, SQL_INTEGER, &(SQLINTEGER){-70000}, "2"},
        {"qty = ?", SQL_C_SBIGINT, SQL_BIGINT, &(SQLBIGINT){-70000}, "2"},
        {"{fn YEAR({fn TIMESTAMPADD(SQL_TSI_DAY, ?, \"d\")})} = 2000", SQL_C_SLONG, SQL_INTEGER,
         &(SQLINTEGER){1}, "3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char sql[TEXT_SIZE];
        snprintf(sql, sizeof sql, "SELECT id FROM orders WHERE %s /* case %d */",
                 cases[i].condition, (int)i);
        bind_input(c, 1, cases[i].c_type, cases[i].sql_type, cases[i].value, NULL);
        expect_query(c, sql, cases[i].ids);
    }
}

static void a_value_takes_its_bound_type_and_loses_no_digit(Client *c) {
    const struct {
        const char *sql;
        SQLSMALLINT c_type, sql_type;
        const void *value;
        const char *rows;
    } cases[] = {
        {"SELECT 7 / ?", SQL_C_CHAR, SQL_INTEGER, " 2 ", "3"},
        {"SELECT 7 / ?", SQL_C_DOUBLE, SQL_INTEGER, &(SQLDOUBLE){2}, "3"},
        {"SELECT 7 / ? = 3.5", SQL_C_SLONG, SQL_DECIMAL, &(SQLINTEGER){2}, "1"},
        {"SELECT 1 / ?", SQL_C_CHAR, SQL_DOUBLE, "3", "0.3333333333333333"},
        {"SELECT 1.5 * ?", SQL_C_CHAR, SQL_DECIMAL, "0.00012345678912", "0.000185185183680"},
        {"SELECT ?", SQL_C_CHAR, SQL_DOUBLE, "-1.5E300", "-1.5e+300"},
        {"SELECT ?", SQL_C_CHAR, SQL_DOUBLE, "1234567890123456.78", "1234567890123456.78"},
        {"SELECT ?", SQL_C_DOUBLE, SQL_BIGINT, &(SQLDOUBLE){0x1p53}, "9007199254740992"},
        {"SELECT ?", SQL_C_DOUBLE, SQL_DECIMAL, &(SQLDOUBLE){0x1.3333333333334p-2}, "0.3"},
        {"SELECT ? || ''", SQL_C_SLONG, SQL_VARCHAR, &(SQLINTEGER){10}, "10"},
        {"SELECT ?", SQL_C_TYPE_DATE, SQL_TYPE_TIMESTAMP, &(DATE_STRUCT){2024, 2, 29},
         "2024-02-29 00:00:00"},
        {"SELECT ?", SQL_C_CHAR, SQL_TYPE_TIME, "2024-02-29 12:30:15", "12:30:15"},
        {"SELECT {d '2024-03-01'} - ?", SQL_C_CHAR, SQL_TYPE_DATE, "2024-02-01 00:00:00", "29"},
        {"SELECT AVG(d - ?) = 29 FROM orders WHERE id = 1", SQL_C_CHAR, SQL_TYPE_DATE, "2024-01-31",
         "1"},
        {"SELECT LEAST(price, COALESCE(?, NULL)) = 2 FROM orders WHERE id = 1", SQL_C_CHAR,
         SQL_DECIMAL, "2", "1"},
        {"SELECT CAST(1 / ? AS VARCHAR)", SQL_C_CHAR, SQL_DOUBLE, "3", "0.3333333333333333"},
        {"SELECT t + ? FROM orders WHERE id = 3", SQL_C_CHAR, SQL_TYPE_DATE, "2024-01-31",
         "2024-01-31 12:30:15"},
        {"SELECT id FROM orders WHERE id < ?", SQL_C_CHAR, SQL_SMALLINT, "2.5", "1;2"},
        {"SELECT id FROM orders WHERE id > ?", SQL_C_CHAR, SQL_SMALLINT, "100000", ""},
        {"SELECT id FROM orders WHERE d >= ?", SQL_C_CHAR, SQL_TYPE_DATE, "2024-01-31 00:00:01",
         "1"},
        {"SELECT id FROM orders WHERE t = ?", SQL_C_CHAR, SQL_TYPE_TIMESTAMP, "12:30:15", "3"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        bind_input(c, 1, cases[i].c_type, cases[i].sql_type, cases[i].value, NULL);
        expect_query(c, cases[i].sql, cases[i].rows);
    }
}

static void a_query_that_needs_the_types_of_its_values_waits_for_them(Client *c) {
    prepare(c, "SELECT AVG(d - ?) = 29, MAX(t - ?) > INTERVAL '1' HOUR FROM orders WHERE id = 1");
    bind_input(c, 1, SQL_C_CHAR, SQL_TYPE_DATE, "2024-01-31", NULL);
    bind_input(c, 2, SQL_C_CHAR, SQL_TYPE_TIME, "22:00:00", NULL);
    assert_ok(c, odbc.Execute(c->stmt));
    assert_rows(c, "1|1");
    prepare(c, "SELECT no_such_function(?)");
    assert_refused(c, odbc.Execute(c->stmt), "42000");
    assert_refused(c, odbc.Execute(c->stmt), "42000");
}

static void a_column_bound_by_default_keeps_its_c_type(Client *c) {
    char text[TEXT_SIZE] = "";
    prepare(c, "SELECT ?");
    assert_ok(c, odbc.BindCol(c->stmt, 1, SQL_C_DEFAULT, text, sizeof text, NULL));
    bind_input(c, 1, SQL_C_SLONG, SQL_INTEGER, &(SQLINTEGER){42}, NULL);
    assert_ok(c, odbc.Execute(c->stmt));
    assert_int_equal(column_number(c, 1, SQL_DESC_CONCISE_TYPE), SQL_BIGINT);
    assert_ok(c, odbc.FetchScroll(c->stmt, SQL_FETCH_NEXT, 0));
    assert_string_equal(text, "42");
}

static void a_date_may_have_a_negative_scale_as_from_libreoffice(Client *c) {
    DATE_STRUCT d = {2024, 2, 29};
    assert_ok(c, odbc.BindParameter(c->stmt, 1, SQL_PARAM_INPUT, SQL_C_TYPE_DATE, SQL_TYPE_DATE, 10,
                                    -1, &d, sizeof d, NULL));
    expect_query(c, "SELECT id FROM orders WHERE d = ?", "1");
}

static void a_numeric_structure_takes_its_scale_from_the_descriptor(Client *c) {
    SQL_NUMERIC_STRUCT price = {5, 2, 0, {0x39, 0x30}};
    SQLHDESC apd = descriptor(c, SQL_ATTR_APP_PARAM_DESC);
    bind_input(c, 1, SQL_C_NUMERIC, SQL_NUMERIC, &price, NULL);
    assert_ok(c, odbc.SetDescRec(apd, 1, SQL_C_NUMERIC, 0, sizeof price, 5, 2, &price, NULL, NULL));
    expect_query(c, "SELECT id FROM orders WHERE price = ?", "2");
}

static void each_execution_reads_the_buffer_again(Client *c) {
    char shop[] = "N1x";
    SQLLEN length = 2;
    prepare(c, "SELECT sold FROM weekly WHERE shop = ?");
    bind_input(c, 1, SQL_C_CHAR, SQL_VARCHAR, shop, &length);
    assert_ok(c, odbc.Execute(c->stmt));
    memcpy(shop, "S2x", sizeof shop);
    assert_rows(c, "10;20;30");
    assert_ok(c, odbc.Execute(c->stmt));
    assert_rows(c, "40");
    length = SQL_NULL_DATA;
    assert_ok(c, odbc.Execute(c->stmt));
    assert_rows(c, "");
    assert_ok(c, odbc.FreeStmt(c->stmt, SQL_RESET_PARAMS));
    assert_refused(c, odbc.Execute(c->stmt), "07002");
}

static void bad_values_are_refused(Client *c) {
    bind_input(c, 1, SQL_C_TYPE_DATE, SQL_TYPE_DATE, &(DATE_STRUCT){2023, 2, 29}, NULL);
    assert_refused(c, try_first_row(c, "SELECT id FROM orders WHERE d = ?"), "22007");
    bind_input(c, 1, SQL_C_CHAR, SQL_INTEGER, "three", NULL);
    assert_refused(c, try_first_row(c, "SELECT id FROM orders WHERE qty = ?"), "22018");
    bind_input(c, 1, SQL_C_CHAR, SQL_DOUBLE, "1e999", NULL);
    assert_refused(c, try_first_row(c, "SELECT ?"), "22003");
    bind_input(c, 1, SQL_C_TYPE_TIMESTAMP, SQL_TYPE_DATE,
               &(TIMESTAMP_STRUCT){2024, 2, 29, 10, 0, 0, 0}, NULL);
    assert_refused(c, try_first_row(c, "SELECT id FROM orders WHERE d = ?"), "22008");
    bind_input(c, 1, SQL_C_TYPE_DATE, SQL_INTEGER, &(DATE_STRUCT){2024, 2, 29}, NULL);
    assert_refused(c, try_first_row(c, "SELECT ?"), "07006");
}

static void assert_needs(Client *c, void *token) {
    SQLPOINTER asked = NULL;
    assert_outcome(c, odbc.ParamData(c->stmt, &asked), SQL_NEED_DATA, NULL);
    assert_true(asked == token);
}

static void data_comes_at_execution_in_pieces(Client *c) {
    char tokens[3];
    SQLLEN later = SQL_DATA_AT_EXEC;
    SQLLEN later_with_length = SQL_LEN_DATA_AT_EXEC(6);
    SQLPOINTER asked = NULL;
    prepare(c, "SELECT id FROM orders WHERE customer IN (?, ?) OR id = ? OR d = ? ORDER BY id");
    bind_input(c, 1, SQL_C_CHAR, SQL_LONGVARCHAR, &tokens[0], &later_with_length);
    bind_input(c, 2, SQL_C_WCHAR, SQL_WLONGVARCHAR, &tokens[1], &later);
    bind_input(c, 3, SQL_C_CHAR, SQL_INTEGER, "4", NULL);
    bind_input(c, 4, SQL_C_TYPE_DATE, SQL_TYPE_DATE, &tokens[2], &later);
    for (int has_date = 0; has_date <= 1; has_date++) {
        assert_outcome(c, odbc.Execute(c->stmt), SQL_NEED_DATA, NULL);
        assert_needs(c, &tokens[0]);
        assert_ok(c, odbc.PutData(c->stmt, "O'H-", 3));
        assert_ok(c, odbc.PutData(c->stmt, "ara", SQL_NTS));
        assert_needs(c, &tokens[1]);
        assert_ok(c, odbc.PutData(c->stmt, WIDE("Mül"), 6));
        assert_ok(c, odbc.PutData(c->stmt, WIDE("ler €"), SQL_NTS));
        assert_needs(c, &tokens[2]);
        assert_ok(
            c, odbc.PutData(c->stmt, &(DATE_STRUCT){1999, 12, 31}, has_date ? 0 : SQL_NULL_DATA));
        assert_ok(c, odbc.ParamData(c->stmt, &asked));
        assert_ok(c, odbc.FetchScroll(c->stmt, SQL_FETCH_NEXT, 0));
        assert_rows(c, has_date ? "2;3;4" : "2;4");
    }
}

static void cancelling_drops_the_data_given_so_far(Client *c) {
    char shop[] = "S2";
    SQLLEN length = SQL_DATA_AT_EXEC;
    bind_input(c, 1, SQL_C_CHAR, SQL_VARCHAR, shop, &length);
    assert_outcome(c, try_query(c, "SELECT clerk FROM sales WHERE shop = ?"), SQL_NEED_DATA, NULL);
    assert_needs(c, shop);
    assert_ok(c, odbc.PutData(c->stmt, "N", 1));
    assert_ok(c, odbc.Cancel(c->stmt));
    length = SQL_NTS;
    expect_query(c, "SELECT clerk FROM sales WHERE shop = ?", "BOB");
}

RUN_TESTS(TEST(parameters_are_described_before_binding),
          TEST(values_of_every_c_type_find_their_rows),
          TEST(a_value_takes_its_bound_type_and_loses_no_digit),
          TEST(a_column_bound_by_default_keeps_its_c_type),
          TEST(a_query_that_needs_the_types_of_its_values_waits_for_them),
          TEST(a_date_may_have_a_negative_scale_as_from_libreoffice),
          TEST(a_numeric_structure_takes_its_scale_from_the_descriptor),
          TEST(each_execution_reads_the_buffer_again), TEST(bad_values_are_refused),
          TEST(data_comes_at_execution_in_pieces), TEST(cancelling_drops_the_data_given_so_far))
