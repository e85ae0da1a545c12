/* The driver's shortcuts are taken, and leave the very bytes that the general conversion does. The
 * driver is linked in, so that its calls of convert_value() can be counted. */
#include "tests/unit/unit.h"

#include <stdio.h>

#include "odbc-shim/buffers/convert.h"

enum { ROWS = 5, ROOM = 32, UNTOUCHED = 0x5A };

static const char LAYOUT[] =
    "01 R. 05 SMALL PIC 999. 05 LARGE PIC S9(10) SIGN LEADING SEPARATE.\n"
    "05 PRICE PIC 9V99. 05 WORD PIC X(4).\n"
    "$XFD DATE=YYYYMMDD\n05 SOLD PIC 9(8).\n$XFD DATE=HHNNSS\n05 CLOCK PIC 9(6).\n"
    "$XFD DATE=HHNNSST\n05 FINE PIC 9(7).\n";
static const char DATA[] = "001+2147483647010a   000101010000000000000\n"
                           "002+2147483648999ab  196912312359591200005\n"
                           "                                          \n"
                           "004-2147483648000abcd999912311234560000000\n"
                           "005-2147483649100abc 202402290100002359599\n";

static size_t conversions;
static SQLHENV environment;
static SQLHDBC connection;

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
bool __real_convert_value(const Value *value, SqlType type, AppBuffer buffer, Piece *piece,
                          Diagnostics *diagnostics);
bool __wrap_convert_value(const Value *value, SqlType type, AppBuffer buffer, Piece *piece,
                          Diagnostics *diagnostics) {
    conversions++;
    return __real_convert_value(value, type, buffer, piece, diagnostics);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

typedef struct {
    char data[ROOM];
    SQLLEN length;
} Cell;

typedef struct {
    Cell cells[ROWS];
    SQLUSMALLINT statuses[ROWS];
} Fetched;

static SQLHSTMT execute(const char *column, Fetched *fetched) {
    char sql[64];
    SQLHSTMT statement;
    (void)snprintf(sql, sizeof sql, "SELECT %s FROM r", column);
    memset(fetched, UNTOUCHED, sizeof *fetched);
    assert_int_equal(SQLAllocHandle(SQL_HANDLE_STMT, connection, &statement), SQL_SUCCESS);
    assert_int_equal(SQLExecDirect(statement, (SQLCHAR *)sql, SQL_NTS), SQL_SUCCESS);
    return statement;
}

/* Gives how many cells the shortcut left to the general conversion. */
static size_t fetch_bound(const char *column, SQLSMALLINT c_type, SQLLEN capacity,
                          Fetched *fetched) {
    SQLHSTMT statement = execute(column, fetched);
    // NOLINTBEGIN(performance-no-int-to-ptr): ODBC passes numbers so.
    SQLSetStmtAttr(statement, SQL_ATTR_ROW_ARRAY_SIZE, (SQLPOINTER)ROWS, 0);
    SQLSetStmtAttr(statement, SQL_ATTR_ROW_BIND_TYPE, (SQLPOINTER)sizeof(Cell), 0);
    // NOLINTEND(performance-no-int-to-ptr)
    SQLSetStmtAttr(statement, SQL_ATTR_ROW_STATUS_PTR, fetched->statuses, 0);
    SQLBindCol(statement, 1, c_type, fetched->cells->data, capacity, &fetched->cells->length);
    conversions = 0;
    SQLFetch(statement);
    SQLFreeHandle(SQL_HANDLE_STMT, statement);
    return conversions;
}

static void fetch_one_by_one(const char *column, SQLSMALLINT c_type, SQLLEN capacity,
                             Fetched *fetched) {
    SQLHSTMT statement = execute(column, fetched);
    conversions = 0;
    for (size_t row = 0; row < ROWS; row++) {
        Cell *cell = &fetched->cells[row];
        assert_int_equal(SQLFetch(statement), SQL_SUCCESS);
        SQLRETURN outcome = SQLGetData(statement, 1, c_type, cell->data, capacity, &cell->length);
        fetched->statuses[row] =
            outcome == SQL_SUCCESS
                ? SQL_ROW_SUCCESS
                : (outcome == SQL_ERROR ? SQL_ROW_ERROR : SQL_ROW_SUCCESS_WITH_INFO);
    }
    assert_int_equal(conversions, ROWS);
    SQLFreeHandle(SQL_HANDLE_STMT, statement);
}

static void every_column_as_every_type_agrees(void **state) {
    (void)state;
    static const char *const COLUMNS[] = {"small",     "large",     "price",   "word",
                                          "sold",      "clock",     "fine",    "_record",
                                          "large + 0", "price * 1", "sold + 0"};
    static const SQLSMALLINT C_TYPES[] = {SQL_C_SLONG,     SQL_C_SBIGINT,   SQL_C_DOUBLE,
                                          SQL_C_TYPE_DATE, SQL_C_TYPE_TIME, SQL_C_CHAR,
                                          SQL_C_DEFAULT};
    for (size_t c = 0; c < COUNT_OF(COLUMNS); c++)
        for (size_t t = 0; t < COUNT_OF(C_TYPES); t++)
            for (SQLLEN capacity = 0; capacity <= 6; capacity++) {
                Fetched quick;
                Fetched general;
                fetch_bound(COLUMNS[c], C_TYPES[t], capacity, &quick);
                fetch_one_by_one(COLUMNS[c], C_TYPES[t], capacity, &general);
                assert_memory_equal(quick.cells, general.cells, sizeof quick.cells);
                assert_memory_equal(quick.statuses, general.statuses, sizeof quick.statuses);
            }
}

static void the_usual_conversions_take_a_shortcut(void **state) {
    (void)state;
    Fetched fetched;
    assert_int_equal(fetch_bound("small", SQL_C_SLONG, 0, &fetched), 0);
    assert_int_equal(fetch_bound("large", SQL_C_SBIGINT, 0, &fetched), 0);
    assert_int_equal(fetch_bound("price * 1", SQL_C_DOUBLE, 0, &fetched), 0);
    assert_int_equal(fetch_bound("sold", SQL_C_TYPE_DATE, 0, &fetched), 0);
    assert_int_equal(fetch_bound("clock", SQL_C_TYPE_TIME, 0, &fetched), 0);
    assert_int_equal(fetch_bound("word", SQL_C_CHAR, 5, &fetched), 0);
    assert_int_equal(fetch_bound("large", SQL_C_SLONG, 0, &fetched), 2); /* those past 32 bits */
}

static void text_with_no_room_for_its_nul_is_cut(void **state) {
    (void)state;
    Fetched fetched;
    assert_int_equal(fetch_bound("word", SQL_C_CHAR, 4, &fetched), 1);
    assert_memory_equal(fetched.cells[3].data, ((char[]){'a', 'b', 'c', '\0', UNTOUCHED}), 5);
    assert_int_equal(fetched.cells[3].length, 4);
    assert_int_equal(fetched.statuses[3], SQL_ROW_SUCCESS_WITH_INFO);
    assert_int_equal(fetched.statuses[4], SQL_ROW_SUCCESS);
}

static bool write_file(const char *name, const char *text) {
    FILE *file = fopen(name, "wb");
    return file && (fputs(text, file) >= 0) + (fclose(file) == 0) == 2;
}

static int open_connection(void **state) {
    (void)state;
    SQLCHAR keywords[] = "Layout=r.cpy;Data=r.dat;Format=line";
    return !write_file("r.cpy", LAYOUT) || !write_file("r.dat", DATA) ||
           SQLAllocHandle(SQL_HANDLE_ENV, NULL, &environment) != SQL_SUCCESS ||
           SQLAllocHandle(SQL_HANDLE_DBC, environment, &connection) != SQL_SUCCESS ||
           SQLDriverConnect(connection, NULL, keywords, SQL_NTS, NULL, 0, NULL,
                            SQL_DRIVER_NOPROMPT) != SQL_SUCCESS;
}

static int close_connection(void **state) {
    (void)state;
    return SQLDisconnect(connection) || SQLFreeHandle(SQL_HANDLE_DBC, connection) ||
           SQLFreeHandle(SQL_HANDLE_ENV, environment);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_column_as_every_type_agrees),
        cmocka_unit_test(the_usual_conversions_take_a_shortcut),
        cmocka_unit_test(text_with_no_room_for_its_nul_is_cut),
    };
    return cmocka_run_group_tests(tests, open_connection, close_connection);
}
