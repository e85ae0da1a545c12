/* A client of the driver: what a test is given, and the steps that many tests share. A test program
 * is a list of tests and RUN_TESTS. It takes the driver's path and, optionally, one test's name. */
#pragma once

#include <stdio.h>

#include "tests/odbc/api.h"
#include "tests/odbc/check.h"

enum { TEXT_SIZE = 1024 };

/* An application's text, as the API's types want it. */
#define NARROW(text) ((SQLCHAR *)(text))
#define WIDE(text) ((SQLWCHAR *)u##text)

#define ENDLESS_ROWS "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "

typedef enum { ODBC3, ODBC3_WIDE, ODBC2 } Manner;

typedef struct {
    SQLHENV env;
    SQLHDBC dbc;
    SQLHSTMT stmt;
    Manner manner;
} Client;

/* Each test gets a client of its own, connected to the catalog of fixture.h. */
typedef struct {
    const char *name;
    void (*run)(Client *c);
    Manner manner;
} Test;

/* clang-format off */
#define TEST_AS(manner, function) {#function, function, manner}
/* clang-format on */
#define TEST(function) TEST_AS(ODBC3, function)

int run_tests(const Test *tests, size_t count, int argc, char **argv);
#define RUN_TESTS(...)                                                                             \
    int main(int argc, char **argv) {                                                              \
        static const Test tests[] = {__VA_ARGS__};                                                 \
        return run_tests(tests, COUNT_OF(tests), argc, argv);                                      \
    }

/* Connecting. `c->env` may be shared: client_connect and client_disconnect leave it alone. */
void client_connect(Client *c, const char *more_keys);
void client_disconnect(Client *c);
void connection_string(char text[TEXT_SIZE], const char *more_keys);

/* The same connection with a new statement, which goes with the connection. */
Client another_statement(Client *c);

/* Outcomes. A SQLSTATE is the first of the statement, or else of the connection. */
typedef struct {
    char state[SQL_SQLSTATE_SIZE + 1], message[TEXT_SIZE];
} Diagnostic;

Diagnostic first_diagnostic(SQLSMALLINT kind, SQLHANDLE handle);
void check_outcome(const char *file, int line, Client *c, SQLRETURN found, SQLRETURN expected,
                   const char *state);

#define assert_outcome(c, call, code, state) check_outcome(__FILE__, __LINE__, c, call, code, state)
#define assert_ok(c, call) assert_outcome(c, call, SQL_SUCCESS, NULL)
#define assert_warns(c, call, state) assert_outcome(c, call, SQL_SUCCESS_WITH_INFO, state)
#define assert_refused(c, call, state) assert_outcome(c, call, SQL_ERROR, state)
#define assert_no_data(c, call) assert_outcome(c, call, SQL_NO_DATA, NULL)

/* Attributes and information */
SQLPOINTER as_pointer(SQLLEN number);
SQLRETURN set_attribute(Client *c, SQLINTEGER id, SQLLEN value);
void set_pointer(Client *c, SQLINTEGER id, void *pointer);
SQLULEN attribute(Client *c, SQLINTEGER id);
SQLHDESC descriptor(Client *c, SQLINTEGER id);
SQLUINTEGER info_mask(Client *c, SQLUSMALLINT id);
SQLLEN column_number(Client *c, int column, SQLUSMALLINT field);

/* Queries. Each closes the statement's cursor first. */
void close_cursor(Client *c);
SQLRETURN try_query(Client *c, const char *sql);
void query(Client *c, const char *sql);
void query_first_row(Client *c, const char *sql);
void prepare(Client *c, const char *sql);

/* Executes and fetches, and gives the first outcome that is not plain success. */
SQLRETURN try_first_row(Client *c, const char *sql);

/* Values of the current row. NULL reads as the text "NULL", or as 0. */
typedef struct {
    char text[TEXT_SIZE];
} Text;

Text cell(Client *c, int column);
SQLINTEGER cell_number(Client *c, int column);

/* Fetches the remaining rows as "a|b;c|d" and closes the cursor. `columns` lists those wanted, as
 * in "3 4"; NULL means all. */
Text fetch_rows(Client *c, const char *columns);

#define assert_columns(c, columns, rows) assert_string_equal(fetch_rows(c, columns).text, rows)
#define assert_rows(c, rows) assert_columns(c, NULL, rows)

/* Reports a query that fails or gives other rows, and lets the test go on. */
void expect_query(Client *c, const char *sql, const char *rows);
