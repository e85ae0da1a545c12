// odbc_fetch CONNECTION ROWS SQL: fetches the readings, ROWS at a time and each column in its
// natural C type, and prints a count and a checksum for each column.
#include <inttypes.h>
#include <sql.h>
#include <sqlext.h>
#include <stdio.h>
#include <stdlib.h>

enum { COLUMNS = 9, MAX_ROWS = 1000 };

static const SQLSMALLINT c_types[COLUMNS] = {SQL_C_SBIGINT,   SQL_C_SBIGINT, SQL_C_TYPE_DATE,
                                             SQL_C_TYPE_DATE, SQL_C_CHAR,    SQL_C_SBIGINT,
                                             SQL_C_DOUBLE,    SQL_C_DOUBLE,  SQL_C_CHAR};

typedef struct {
    union {
        int64_t integers[MAX_ROWS];
        double amounts[MAX_ROWS];
        SQL_DATE_STRUCT dates[MAX_ROWS];
        SQLCHAR texts[MAX_ROWS][40];
    };
    SQLLEN lengths[MAX_ROWS];
    int64_t count, checksum;
} Column;

static void require(SQLRETURN status, SQLSMALLINT kind, SQLHANDLE handle) {
    if (SQL_SUCCEEDED(status))
        return;
    SQLCHAR state[6] = "";
    SQLCHAR message[512] = "";
    SQLGetDiagRec(kind, handle, 1, state, NULL, message, sizeof message, NULL);
    fprintf(stderr, "odbc_fetch: %s %s\n", state, message);
    exit(1);
}

static SQLPOINTER as_attribute(uintptr_t number) {
    return (SQLPOINTER)number; // NOLINT(performance-no-int-to-ptr): ODBC passes numbers so.
}

static int64_t digest(const Column *column, SQLSMALLINT c_type, size_t row) {
    switch (c_type) {
    case SQL_C_SBIGINT:
        return column->integers[row];
    case SQL_C_DOUBLE:
        return (int64_t)(column->amounts[row] * 100 + (column->amounts[row] < 0 ? -0.5 : 0.5));
    case SQL_C_TYPE_DATE:
        return column->dates[row].year * 10000 + column->dates[row].month * 100 +
               column->dates[row].day;
    default:
        return column->lengths[row] + column->texts[row][0];
    }
}

static void tally(Column *column, SQLSMALLINT c_type, size_t rows) {
    for (size_t row = 0; row < rows; row++) {
        if (column->lengths[row] == SQL_NULL_DATA)
            continue;
        column->count++;
        column->checksum += digest(column, c_type, row);
    }
}

static void fetch_all(SQLHSTMT statement, size_t rows, char *sql) {
    static Column columns[COLUMNS];
    static SQLULEN fetched;
    require(SQLSetStmtAttr(statement, SQL_ATTR_ROW_ARRAY_SIZE, as_attribute(rows), 0),
            SQL_HANDLE_STMT, statement);
    require(SQLSetStmtAttr(statement, SQL_ATTR_ROWS_FETCHED_PTR, &fetched, 0), SQL_HANDLE_STMT,
            statement);
    require(SQLExecDirect(statement, (SQLCHAR *)sql, SQL_NTS), SQL_HANDLE_STMT, statement);
    for (int i = 0; i < COLUMNS; i++) {
        Column *column = &columns[i];
        SQLLEN size = c_types[i] == SQL_C_CHAR ? sizeof column->texts[0] : 0;
        require(SQLBindCol(statement, (SQLUSMALLINT)(i + 1), c_types[i], column->texts, size,
                           column->lengths),
                SQL_HANDLE_STMT, statement);
    }
    for (SQLRETURN status; (status = SQLFetch(statement)) != SQL_NO_DATA;) {
        require(status, SQL_HANDLE_STMT, statement);
        for (int i = 0; i < COLUMNS; i++)
            tally(&columns[i], c_types[i], fetched);
    }
    for (int i = 0; i < COLUMNS; i++)
        printf("%" PRId64 " %" PRId64 "\n", columns[i].count, columns[i].checksum);
}

int main(int argc, char **argv) {
    size_t rows = argc == 4 ? strtoul(argv[2], NULL, 10) : 0;
    if (rows < 1 || rows > MAX_ROWS) {
        fprintf(stderr, "Usage: odbc_fetch CONNECTION ROWS SQL, with ROWS from 1 to %d\n",
                MAX_ROWS);
        return 2;
    }
    SQLHENV environment = NULL;
    SQLHDBC connection = NULL;
    SQLHSTMT statement = NULL;
    require(SQLAllocHandle(SQL_HANDLE_ENV, NULL, &environment), SQL_HANDLE_ENV, NULL);
    require(SQLSetEnvAttr(environment, SQL_ATTR_ODBC_VERSION, as_attribute(SQL_OV_ODBC3), 0),
            SQL_HANDLE_ENV, environment);
    require(SQLAllocHandle(SQL_HANDLE_DBC, environment, &connection), SQL_HANDLE_ENV, environment);
    require(SQLDriverConnect(connection, NULL, (SQLCHAR *)argv[1], SQL_NTS, NULL, 0, NULL,
                             SQL_DRIVER_NOPROMPT),
            SQL_HANDLE_DBC, connection);
    require(SQLAllocHandle(SQL_HANDLE_STMT, connection, &statement), SQL_HANDLE_DBC, connection);
    fetch_all(statement, rows, argv[3]);
    SQLFreeHandle(SQL_HANDLE_STMT, statement);
    SQLDisconnect(connection);
    SQLFreeHandle(SQL_HANDLE_DBC, connection);
    SQLFreeHandle(SQL_HANDLE_ENV, environment);
    return 0;
}
