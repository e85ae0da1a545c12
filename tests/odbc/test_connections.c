/* Connecting, attributes, information, and several statements on one connection. */
#include "tests/odbc/client.h"

static SQLRETURN reconnect(Client *c, const char *text, size_t length, char *out,
                           SQLSMALLINT out_size, SQLSMALLINT *out_length) {
    odbc.Disconnect(c->dbc);
    c->stmt = NULL;
    return odbc.DriverConnect(c->dbc, NULL, NARROW(text), (SQLSMALLINT)length, NARROW(out),
                              out_size, out_length, SQL_DRIVER_NOPROMPT);
}

static void manual_commit_is_accepted_and_keeps_cursors(Client *c) {
    SQLUINTEGER mode = SQL_AUTOCOMMIT_ON;
    assert_ok(c, odbc.SetConnectAttr(c->dbc, SQL_ATTR_AUTOCOMMIT, SQL_AUTOCOMMIT_OFF, 0));
    assert_ok(c, odbc.GetConnectAttr(c->dbc, SQL_ATTR_AUTOCOMMIT, &mode, 0, NULL));
    assert_int_equal(mode, SQL_AUTOCOMMIT_OFF);
    query_first_row(c, "SELECT id FROM orders");
    assert_ok(c, odbc.EndTran(SQL_HANDLE_DBC, c->dbc, SQL_COMMIT));
    assert_ok(c, odbc.EndTran(SQL_HANDLE_DBC, c->dbc, SQL_ROLLBACK));
    assert_rows(c, "2;3;4");
    assert_ok(c, odbc.EndTran(SQL_HANDLE_ENV, c->env, SQL_COMMIT));
}

static void the_last_of_two_values_wins_with_a_warning(Client *c) {
    char text[TEXT_SIZE];
    connection_string(text, ";year_window=1900;YEAR-WINDOW=1900");
    assert_ok(c, reconnect(c, text, strlen(text), NULL, 0, NULL));
    connection_string(text, ";year_window=1800;YEAR-WINDOW=1900");
    assert_warns(c, reconnect(c, text, strlen(text), NULL, 0, NULL), "01S00");
    *c = another_statement(c);
    expect_query(c, "SELECT xfd_decode(200101, 'YYMMDD')", "1920-01-01");
}

static void an_attribute_that_is_lacking_is_not_an_unknown_one(Client *c) {
    assert_refused(c, set_attribute(c, SQL_ATTR_SIMULATE_CURSOR, SQL_SC_NON_UNIQUE), "HYC00");
    assert_refused(c, set_attribute(c, SQL_ATTR_FETCH_BOOKMARK_PTR, 0), "HYC00");
}

static void the_row_count_is_unknown(Client *c) {
    SQLLEN count = 0;
    query(c, "SELECT id FROM orders");
    assert_ok(c, odbc.RowCount(c->stmt, &count));
    assert_int_equal(count, -1);
    close_cursor(c);
    assert_ok(c, odbc.Tables(c->stmt, NULL, 0, NULL, 0, NULL, 0, NULL, 0));
    count = 0;
    assert_ok(c, odbc.RowCount(c->stmt, &count));
    assert_int_equal(count, -1);
}

static void disconnecting_frees_live_statements(Client *c) {
    Client other = another_statement(c);
    query_first_row(c, "SELECT * FROM orders");
    prepare(&other, "SELECT * FROM sales");
    assert_ok(c, odbc.Disconnect(c->dbc));
}

static void a_connection_string_may_have_credentials_and_a_last_separator(Client *c) {
    client_disconnect(c);
    client_connect(c, ";UID=;PWD={a;b}}c};");
    expect_query(c, "SELECT shop FROM sales", "N1;S2");
}

static void a_connection_string_ends_at_its_length(Client *c) {
    char text[TEXT_SIZE];
    connection_string(text, ";no_such_key=1");
    assert_ok(c, reconnect(c, text, strlen(text) - strlen(";no_such_key=1"), NULL, 0, NULL));
    assert_refused(c, reconnect(c, text, strlen(text), NULL, 0, NULL), "08001");
    assert_true(strstr(first_diagnostic(SQL_HANDLE_DBC, c->dbc).message, "no_such_key"));
}

static void the_returned_connection_string_connects_again(Client *c) {
    char text[TEXT_SIZE];
    char out[TEXT_SIZE] = "";
    SQLSMALLINT length = 0;
    connection_string(text, "");
    assert_ok(c, reconnect(c, text, strlen(text), out, sizeof out, &length));
    assert_int_equal(length, strlen(out));
    assert_ok(c, reconnect(c, out, strlen(out), NULL, 0, NULL));
    *c = another_statement(c);
    expect_query(c, "SELECT shop FROM sales", "N1;S2");
}

static void a_missing_or_short_buffer_gets_the_full_length(Client *c) {
    char name[4];
    SQLWCHAR wide[4];
    SQLSMALLINT length = 0;
    assert_true(SQL_SUCCEEDED(odbc.GetInfo(c->dbc, SQL_DBMS_NAME, NULL, 0, &length)));
    assert_int_equal(length, strlen("CobolSQL"));
    assert_warns(c, odbc.GetInfo(c->dbc, SQL_DBMS_NAME, name, sizeof name, &length), "01004");
    assert_string_equal(name, "Cob");
    assert_int_equal(length, 8);
    assert_warns(c, odbc.GetInfoW(c->dbc, SQL_DBMS_NAME, wide, sizeof wide, &length), "01004");
    assert_same_bytes(wide, u"Cob");
    assert_int_equal(length, 16);

    query(c, "SELECT customer AS buyer FROM orders");
    assert_warns(
        c, odbc.DescribeCol(c->stmt, 1, NARROW(name), sizeof name, &length, NULL, NULL, NULL, NULL),
        "01004");
    assert_int_equal(length, 5);
    assert_true(
        SQL_SUCCEEDED(odbc.ColAttributeW(c->stmt, 1, SQL_DESC_NAME, NULL, 0, &length, NULL)));
    assert_int_equal(length, 10);
}

static void statements_keep_their_own_places(Client *c) {
    Client other = another_statement(c);
    Client catalog = another_statement(c);
    query_first_row(c, "SELECT id FROM orders");
    query_first_row(&other, "SELECT id FROM orders");
    assert_ok(&other, odbc.Fetch(other.stmt));
    assert_ok(&catalog,
              odbc.Columns(catalog.stmt, NULL, 0, NULL, 0, NARROW("damaged"), SQL_NTS, NULL, 0));
    assert_columns(&catalog, "4", "id;d");
    assert_refused(&catalog, try_query(&catalog, "SELECT * FROM nowhere"), "42S02");
    assert_int_equal(cell_number(c, 1), 1);
    assert_int_equal(cell_number(&other, 1), 2);
    assert_ok(c, odbc.FreeHandle(SQL_HANDLE_STMT, other.stmt));
    assert_rows(c, "2;3;4");
}

static void cursors_have_names(Client *c) {
    char name[TEXT_SIZE] = "";
    assert_ok(c, odbc.GetCursorName(c->stmt, NARROW(name), sizeof name, NULL));
    assert_true(strncmp(name, "SQL_CUR", 7) == 0 || strncmp(name, "SQLCUR", 6) == 0);
    assert_ok(c, odbc.SetCursorName(c->stmt, NARROW("mine"), SQL_NTS));
    assert_ok(c, odbc.GetCursorName(c->stmt, NARROW(name), sizeof name, NULL));
    assert_string_equal(name, "mine");
}

static void native_sql_has_no_escapes(Client *c) {
    char sql[TEXT_SIZE] = "";
    SQLINTEGER length = 0;
    assert_ok(c, odbc.NativeSql(c->dbc, NARROW("SELECT {d '2024-02-29'}"), SQL_NTS, NARROW(sql),
                                sizeof sql, &length));
    assert_int_equal(length, strlen(sql));
    assert_true(strstr(sql, "2024-02-29") && !strstr(sql, "SELECT {"));
}

static void a_timeout_ends_only_its_own_query(Client *c) {
    Client other = another_statement(c);
    query_first_row(&other, "SELECT id FROM orders");
    assert_ok(c, set_attribute(c, SQL_ATTR_QUERY_TIMEOUT, 1));
    assert_int_equal(attribute(c, SQL_ATTR_QUERY_TIMEOUT), 1);
    assert_refused(c, try_first_row(c, ENDLESS_ROWS "SELECT COUNT(*) FROM n"), "HYT00");
    assert_rows(&other, "2;3;4");
    assert_ok(c, set_attribute(c, SQL_ATTR_QUERY_TIMEOUT, 0));
    expect_query(c, "SELECT COUNT(*) FROM orders", "4");
}

static void cancelling_an_idle_statement_spares_the_next_query(Client *c) {
    assert_ok(c, odbc.Cancel(c->stmt));
    expect_query(c, ENDLESS_ROWS "SELECT COUNT(*) FROM (SELECT i FROM n LIMIT 9000) AS s", "9000");
}

static void results_stream(Client *c) {
    query_first_row(c, ENDLESS_ROWS "SELECT i FROM n");
    assert_int_equal(cell_number(c, 1), 1);
    close_cursor(c);
    assert_ok(c, set_attribute(c, SQL_ATTR_MAX_ROWS, 3));
    expect_query(c, ENDLESS_ROWS "SELECT i FROM n", "1;2;3");
}

RUN_TESTS(TEST(the_last_of_two_values_wins_with_a_warning),
          TEST(an_attribute_that_is_lacking_is_not_an_unknown_one),
          TEST(manual_commit_is_accepted_and_keeps_cursors), TEST(the_row_count_is_unknown),
          TEST(disconnecting_frees_live_statements),
          TEST(a_connection_string_may_have_credentials_and_a_last_separator),
          TEST(a_connection_string_ends_at_its_length),
          TEST(the_returned_connection_string_connects_again),
          TEST(a_missing_or_short_buffer_gets_the_full_length),
          TEST(statements_keep_their_own_places), TEST(cursors_have_names),
          TEST(native_sql_has_no_escapes), TEST(a_timeout_ends_only_its_own_query),
          TEST(cancelling_an_idle_statement_spares_the_next_query), TEST(results_stream))
