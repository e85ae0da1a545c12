#include "tests/odbc/client.h"

#include <stdlib.h>

#include "tests/odbc/fixture.h"

static const char *driver_path;

void connection_string(char text[TEXT_SIZE], const char *more_keys) {
    snprintf(text, TEXT_SIZE, "Driver=%s;Catalog=.%s", driver_path, more_keys);
}

static SQLRETURN connect_wide(Client *c, const char *text) {
    SQLWCHAR wide[TEXT_SIZE] = {0};
    for (size_t i = 0; text[i]; i++)
        wide[i] = (unsigned char)text[i];
    return odbc.DriverConnectW(c->dbc, NULL, wide, SQL_NTS, NULL, 0, NULL, SQL_DRIVER_NOPROMPT);
}

void client_connect(Client *c, const char *more_keys) {
    char text[TEXT_SIZE];
    connection_string(text, more_keys);
    assert_ok(c, odbc.AllocHandle(SQL_HANDLE_DBC, c->env, &c->dbc));
    if (c->manner == ODBC3_WIDE)
        assert_ok(c, connect_wide(c, text));
    else
        assert_ok(c, odbc.DriverConnect(c->dbc, NULL, NARROW(text), SQL_NTS, NULL, 0, NULL,
                                        SQL_DRIVER_NOPROMPT));
    assert_ok(c, odbc.AllocHandle(SQL_HANDLE_STMT, c->dbc, &c->stmt));
}

void client_disconnect(Client *c) {
    odbc.Disconnect(c->dbc);
    odbc.FreeHandle(SQL_HANDLE_DBC, c->dbc);
    c->dbc = c->stmt = NULL;
}

Client another_statement(Client *c) {
    Client other = *c;
    assert_ok(c, odbc.AllocHandle(SQL_HANDLE_STMT, c->dbc, &other.stmt));
    return other;
}

typedef struct {
    const Test *test;
    Client client;
} Trial;

static void connect_and_run(void *context) {
    Trial *trial = context;
    Client *c = &trial->client;
    SQLLEN version = c->manner == ODBC2 ? SQL_OV_ODBC2 : SQL_OV_ODBC3;
    assert_ok(c, odbc.AllocHandle(SQL_HANDLE_ENV, NULL, &c->env));
    assert_ok(c, odbc.SetEnvAttr(c->env, SQL_ATTR_ODBC_VERSION, as_pointer(version), 0));
    client_connect(c, "");
    trial->test->run(c);
}

int run_tests(const Test *tests, size_t count, int argc, char **argv) {
    if (argc < 2) {
        fprintf(stderr, "Usage, in a folder that it may write to: %s DRIVER [TEST]\n", argv[0]);
        return EXIT_FAILURE;
    }
    driver_path = argv[1];
    if (!api_load(driver_path) || !fixture_write())
        return EXIT_FAILURE;
    size_t run = 0;
    size_t passed = 0;
    for (const Test *test = tests; test < tests + count; test++) {
        if (argc > 2 && strcmp(argv[2], test->name) != 0)
            continue;
        Trial trial = {test, {.manner = test->manner}};
        run++;
        passed += check_run(test->name, connect_and_run, &trial);
        client_disconnect(&trial.client);
        odbc.FreeHandle(SQL_HANDLE_ENV, trial.client.env);
    }
    return run > 0 && passed == run ? EXIT_SUCCESS : EXIT_FAILURE;
}

Diagnostic first_diagnostic(SQLSMALLINT kind, SQLHANDLE handle) {
    Diagnostic found = {"", ""};
    SQLINTEGER native = 0;
    SQLSMALLINT length = 0;
    if (!handle ||
        !SQL_SUCCEEDED(odbc.GetDiagRec(kind, handle, 1, NARROW(found.state), &native,
                                       NARROW(found.message), sizeof found.message, &length)))
        return (Diagnostic){"", ""};
    return found;
}

void check_outcome(const char *file, int line, Client *c, SQLRETURN found, SQLRETURN expected,
                   const char *state) {
    if (found == expected && !state)
        return;
    Diagnostic said = first_diagnostic(SQL_HANDLE_STMT, c->stmt);
    if (!*said.state)
        said = first_diagnostic(SQL_HANDLE_DBC, c->dbc);
    if (found == expected && strcmp(said.state, state) == 0)
        return;
    check_report(file, line, "expected %d %s, found %d %s %s", expected, state ? state : "", found,
                 said.state, said.message);
    check_stop();
}

SQLPOINTER as_pointer(SQLLEN number) {
    return (SQLPOINTER)number; // NOLINT(performance-no-int-to-ptr): the API passes numbers so.
}

SQLRETURN set_attribute(Client *c, SQLINTEGER id, SQLLEN value) {
    return odbc.SetStmtAttr(c->stmt, id, as_pointer(value), 0);
}

void set_pointer(Client *c, SQLINTEGER id, void *pointer) {
    assert_ok(c, odbc.SetStmtAttr(c->stmt, id, pointer, SQL_IS_POINTER));
}

SQLULEN attribute(Client *c, SQLINTEGER id) {
    SQLULEN value = (SQLULEN)-1;
    assert_ok(c, odbc.GetStmtAttr(c->stmt, id, &value, 0, NULL));
    return value;
}

SQLHDESC descriptor(Client *c, SQLINTEGER id) {
    SQLHDESC handle = NULL;
    assert_ok(c, odbc.GetStmtAttr(c->stmt, id, &handle, SQL_IS_POINTER, NULL));
    return handle;
}

SQLUINTEGER info_mask(Client *c, SQLUSMALLINT id) {
    SQLUINTEGER mask = 0;
    if (odbc.GetInfo(c->dbc, id, &mask, sizeof mask, NULL) != SQL_SUCCESS)
        report_msg("there is no information of type %d", id);
    return mask;
}

SQLLEN column_number(Client *c, int column, SQLUSMALLINT field) {
    SQLLEN number = -1;
    assert_ok(c, odbc.ColAttribute(c->stmt, (SQLUSMALLINT)column, field, NULL, 0, NULL, &number));
    return number;
}

void close_cursor(Client *c) {
    assert_ok(c, odbc.FreeStmt(c->stmt, SQL_CLOSE));
}

SQLRETURN try_query(Client *c, const char *sql) {
    close_cursor(c);
    return odbc.ExecDirect(c->stmt, NARROW(sql), SQL_NTS);
}

SQLRETURN try_first_row(Client *c, const char *sql) {
    SQLRETURN outcome = try_query(c, sql);
    if (outcome == SQL_SUCCESS)
        outcome = odbc.Fetch(c->stmt);
    return outcome;
}

static bool went_well(Client *c, SQLRETURN outcome, const char *sql) {
    if (outcome != SQL_SUCCESS)
        report_msg("%s gave %d %s", sql, outcome,
                   first_diagnostic(SQL_HANDLE_STMT, c->stmt).message);
    return outcome == SQL_SUCCESS;
}

void query(Client *c, const char *sql) {
    if (!went_well(c, try_query(c, sql), sql))
        check_stop();
}

void query_first_row(Client *c, const char *sql) {
    if (!went_well(c, try_first_row(c, sql), sql))
        check_stop();
}

void prepare(Client *c, const char *sql) {
    close_cursor(c);
    if (!went_well(c, odbc.Prepare(c->stmt, NARROW(sql), SQL_NTS), sql))
        check_stop();
}

Text cell(Client *c, int column) {
    Text value = {""};
    SQLLEN length = 0;
    assert_ok(
        c, odbc.GetData(c->stmt, (SQLUSMALLINT)column, SQL_C_CHAR, value.text, TEXT_SIZE, &length));
    return length == SQL_NULL_DATA ? (Text){"NULL"} : value;
}

SQLINTEGER cell_number(Client *c, int column) {
    SQLINTEGER value = 0;
    SQLLEN length = 0;
    assert_ok(c, odbc.GetData(c->stmt, (SQLUSMALLINT)column, SQL_C_SLONG, &value, 0, &length));
    return value;
}

static void append(Text *to, const char *text) {
    size_t used = strlen(to->text);
    assert_true(used + strlen(text) < TEXT_SIZE);
    memcpy(to->text + used, text, strlen(text) + 1);
}

static void append_row(Text *rows, Client *c, const char *columns) {
    SQLSMALLINT count = 0;
    assert_ok(c, odbc.NumResultCols(c->stmt, &count));
    for (int i = 0; columns ? *columns != '\0' : i < count; i++) {
        char *rest = NULL;
        int column = columns ? (int)strtol(columns, &rest, 10) : i + 1;
        columns = rest;
        append(rows, i ? "|" : "");
        append(rows, cell(c, column).text);
    }
}

Text fetch_rows(Client *c, const char *columns) {
    Text rows = {""};
    SQLRETURN outcome = odbc.Fetch(c->stmt);
    for (const char *gap = ""; SQL_SUCCEEDED(outcome); gap = ";") {
        append(&rows, gap);
        append_row(&rows, c, columns);
        outcome = odbc.Fetch(c->stmt);
    }
    if (outcome != SQL_NO_DATA)
        went_well(c, outcome, "SQLFetch");
    close_cursor(c);
    return rows;
}

void expect_query(Client *c, const char *sql, const char *rows) {
    if (!went_well(c, try_query(c, sql), sql))
        return;
    Text found = fetch_rows(c, NULL);
    if (strcmp(found.text, rows) != 0)
        report_msg("%s gave \"%s\", expected \"%s\"", sql, found.text, rows);
}
