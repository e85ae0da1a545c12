/* The entry points that pass no text, and so have no wide twin.
 *
 * No entry point may call another: in the host process that name is the driver manager's. */
#include "odbc-shim/attributes.h"
#include "odbc-shim/fetch.h"
#include "odbc-shim/info.h"

static bool allocate_child(Handle *parent, SQLSMALLINT kind, SQLHANDLE *handle) {
    if (kind == SQL_HANDLE_DBC)
        *handle = connection_new((Environment *)parent);
    else if (kind == SQL_HANDLE_STMT)
        *handle = statement_new((Connection *)parent);
    else
        return REFUSE(&parent->diagnostics, "HYC00", "a statement keeps its own descriptors");
    return *handle != NULL;
}

SQLRETURN SQL_API SQLAllocHandle(SQLSMALLINT kind, SQLHANDLE input, SQLHANDLE *handle) {
    if (!handle)
        return SQL_ERROR;
    *handle = NULL;
    if (kind == SQL_HANDLE_ENV) {
        *handle = environment_new();
        return *handle ? SQL_SUCCESS : SQL_ERROR;
    }
    Handle *parent = handle_enter(input, kind == SQL_HANDLE_DBC ? SQL_HANDLE_ENV : SQL_HANDLE_DBC);
    return handle_leave(parent, parent && allocate_child(parent, kind, handle));
}

static SQLRETURN free_handle(SQLSMALLINT kind, SQLHANDLE handle) {
    Handle *self = handle_enter(handle, kind);
    bool ok = self && (kind != SQL_HANDLE_DESC ||
                       REFUSE(&self->diagnostics, "HY017", "a statement frees its descriptors"));
    SQLRETURN outcome = handle_leave(self, ok);
    if (ok && kind == SQL_HANDLE_ENV)
        environment_free(handle);
    else if (ok && kind == SQL_HANDLE_DBC)
        connection_free(handle);
    else if (ok)
        statement_free(handle);
    return outcome;
}

SQLRETURN SQL_API SQLFreeHandle(SQLSMALLINT kind, SQLHANDLE handle) {
    return free_handle(kind, handle);
}

static bool free_part(Statement *self, SQLUSMALLINT option) {
    if (option == SQL_CLOSE)
        statement_close_cursor(self);
    else if (option == SQL_UNBIND)
        self->ard.count = 0;
    else if (option == SQL_RESET_PARAMS)
        self->apd.count = self->ipd.count = 0;
    else
        return REFUSE(&self->handle.diagnostics, "HY092", "there is no option %d", option);
    return true;
}

SQLRETURN SQL_API SQLFreeStmt(SQLHSTMT handle, SQLUSMALLINT option) {
    if (option == SQL_DROP)
        return free_handle(SQL_HANDLE_STMT, handle);
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && free_part(self, option));
}

SQLRETURN SQL_API SQLSetEnvAttr(SQLHENV handle, SQLINTEGER id, SQLPOINTER value,
                                SQLINTEGER length) {
    (void)length;
    Handle *self = handle_enter(handle, SQL_HANDLE_ENV);
    return handle_leave(self, self && attribute_set(self, id, value));
}

SQLRETURN SQL_API SQLGetEnvAttr(SQLHENV handle, SQLINTEGER id, SQLPOINTER value,
                                SQLINTEGER capacity, SQLINTEGER *length) {
    Handle *self = handle_enter(handle, SQL_HANDLE_ENV);
    return handle_leave(
        self, self && attribute_get(self, id, (Output){value, capacity, .long_length = length}));
}

SQLRETURN SQL_API SQLGetFunctions(SQLHDBC handle, SQLUSMALLINT id, SQLUSMALLINT *supported) {
    Connection *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self, self && info_functions(self, id, supported));
}

SQLRETURN SQL_API SQLDisconnect(SQLHDBC handle) {
    Connection *self = handle_enter(handle, SQL_HANDLE_DBC);
    if (self)
        connection_close(self);
    return handle_leave(self, true);
}

/* Nothing is ever written, so there is nothing to commit or to undo. */
SQLRETURN SQL_API SQLEndTran(SQLSMALLINT kind, SQLHANDLE handle, SQLSMALLINT completion) {
    (void)completion;
    return handle_leave(handle_enter(handle, kind), true);
}

SQLRETURN SQL_API SQLExecute(SQLHSTMT handle) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && statement_execute(self));
}

SQLRETURN SQL_API SQLNumParams(SQLHSTMT handle, SQLSMALLINT *count) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    if (self && count)
        *count = (SQLSMALLINT)self->translation.parameter_count;
    return handle_leave(self, true);
}

SQLRETURN SQL_API SQLNumResultCols(SQLHSTMT handle, SQLSMALLINT *count) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    if (self && count)
        *count = (SQLSMALLINT)self->ird.count;
    return handle_leave(self, true);
}

/* Rows stream, so their number is unknown. Given 0, some clients would not fetch at all. */
SQLRETURN SQL_API SQLRowCount(SQLHSTMT handle, SQLLEN *count) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    if (self && count)
        *count = -1;
    return handle_leave(self, true);
}

SQLRETURN SQL_API SQLBindCol(SQLHSTMT handle, SQLUSMALLINT column, SQLSMALLINT c_type,
                             SQLPOINTER data, SQLLEN capacity, SQLLEN *indicator) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && descriptor_bind(&self->ard, column, c_type, data, capacity,
                                                      indicator, &self->handle.diagnostics));
}

SQLRETURN SQL_API SQLFetch(SQLHSTMT handle) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self,
                        self && fetch_rowset(self, SQL_FETCH_NEXT, fetch_described_rowset(self)));
}

SQLRETURN SQL_API SQLFetchScroll(SQLHSTMT handle, SQLSMALLINT orientation, SQLLEN offset) {
    (void)offset;
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self,
                        self && fetch_rowset(self, orientation, fetch_described_rowset(self)));
}

SQLRETURN SQL_API SQLExtendedFetch(SQLHSTMT handle, SQLUSMALLINT orientation, SQLLEN offset,
                                   SQLULEN *fetched, SQLUSMALLINT *statuses) {
    (void)offset;
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && fetch_rowset(self, orientation,
                                                   (Rowset){self->rowset_size, fetched, statuses}));
}

SQLRETURN SQL_API SQLGetData(SQLHSTMT handle, SQLUSMALLINT column, SQLSMALLINT c_type,
                             SQLPOINTER data, SQLLEN capacity, SQLLEN *indicator) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self,
                        self && fetch_column(self, column, c_type, data, capacity, indicator));
}

SQLRETURN SQL_API SQLMoreResults(SQLHSTMT handle) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && free_part(self, SQL_CLOSE) &&
                                  NO_MORE_DATA(&self->handle.diagnostics));
}

SQLRETURN SQL_API SQLCloseCursor(SQLHSTMT handle) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && (self->cursor.rows ? free_part(self, SQL_CLOSE)
                                                         : REFUSE(&self->handle.diagnostics,
                                                                  "24000", "no cursor is open")));
}
