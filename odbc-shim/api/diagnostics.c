#include "odbc-shim/api/diagnostics.h"

#include <string.h>

/* A large rowset could otherwise warn of every cell. Errors are always kept. */
enum { MAX_WARNINGS = 64 };

static const Diagnostic NO_MEMORY = {.state = "HY001",
                                     SQL_NO_ROW_NUMBER,
                                     SQL_NO_COLUMN_NUMBER,
                                     .error = {STATUS_NO_MEMORY, .message = "out of memory"}};

static bool is_warning(const Diagnostic *record) {
    return strncmp(record->state, "01", 2) == 0;
}

static void insert(Diagnostics *diagnostics, const Diagnostic *record) {
    size_t at = diagnostics_count(diagnostics);
    if ((at >= MAX_WARNINGS && is_warning(record)) ||
        !buffer_extend(&diagnostics->records, sizeof *record))
        return;
    Diagnostic *records = (void *)diagnostics->records.bytes;
    for (; at > 0 && !is_warning(record) && is_warning(&records[at - 1]); at--)
        records[at] = records[at - 1];
    records[at] = *record;
}

void diagnostics_add(Diagnostics *diagnostics, const char *state, const char *format, ...) {
    Diagnostic record = {.state = state, .row = SQL_NO_ROW_NUMBER, .column = SQL_NO_COLUMN_NUMBER};
    va_list arguments;
    va_start(arguments, format);
    error_vset(&record.error, STATUS_REFUSED, format, arguments);
    va_end(arguments);
    insert(diagnostics, &record);
}

void diagnostics_add_error(Diagnostics *diagnostics, const char *state, const Error *error) {
    diagnostics_add(diagnostics, error_state(error, state), "%s", error->message);
}

void diagnostics_copy(Diagnostics *diagnostics, const Diagnostics *from, SQLLEN row,
                      SQLLEN column) {
    for (size_t i = 0; i < diagnostics_count(from); i++) {
        Diagnostic record = *diagnostics_get(from, i);
        record.row = row;
        record.column = column;
        insert(diagnostics, &record);
    }
}

void diagnostics_move(Diagnostics *diagnostics, Diagnostics *from, SQLLEN row, SQLLEN column) {
    diagnostics_copy(diagnostics, from, row, column);
    diagnostics_clear(from);
}

size_t diagnostics_count(const Diagnostics *diagnostics) {
    return diagnostics->records.failed ? 1 : diagnostics->records.length / sizeof(Diagnostic);
}

const Diagnostic *diagnostics_get(const Diagnostics *diagnostics, size_t index) {
    const Diagnostic *records = (const void *)diagnostics->records.bytes;
    return diagnostics->records.failed ? &NO_MEMORY : &records[index];
}

SQLRETURN diagnostics_conclude(Diagnostics *diagnostics, bool ok) {
    if (!ok)
        diagnostics->outcome = SQL_ERROR;
    else if (diagnostics->no_data)
        diagnostics->outcome = SQL_NO_DATA;
    else
        diagnostics->outcome = diagnostics_count(diagnostics) ? SQL_SUCCESS_WITH_INFO : SQL_SUCCESS;
    return diagnostics->outcome;
}

void diagnostics_clear(Diagnostics *diagnostics) {
    buffer_free(&diagnostics->records);
    *diagnostics = (Diagnostics){0};
}
