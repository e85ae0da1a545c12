/* The entry points that take or give text. This file is compiled twice: as it stands for the ANSI
 * functions, and with UTF16_ENTRY_POINTS for those whose names end in W.
 *
 * No entry point may call another: in the host process that name is the driver manager's. */
#include "odbc-shim/catalog/catalog.h"
#include "odbc-shim/handles/attributes.h"
#include "odbc-shim/handles/execute.h"
#include "odbc-shim/handles/info.h"
#include "odbc-shim/setup/prompt.h"

#ifdef UTF16_ENTRY_POINTS
#define ENTRY(name) SQL_API name##W
typedef SQLWCHAR Character;
#else
#define ENTRY(name) SQL_API name
typedef SQLCHAR Character;
#endif

static const bool UTF16 = sizeof(Character) > 1;

static Input text_in(const Character *text, SQLLEN length) {
    return (Input){text, length, UTF16};
}

/* An argument that is always a string is measured in characters, and any other in bytes. */
static Output text_out(Character *text, SQLLEN capacity, SQLSMALLINT *length) {
    return (Output){text, capacity, length, .utf16 = UTF16, .counts_characters = true};
}

static Output short_out(SQLPOINTER data, SQLLEN capacity, SQLSMALLINT *length) {
    return (Output){data, capacity, .short_length = length, .utf16 = UTF16};
}

static Output long_out(SQLPOINTER data, SQLLEN capacity, SQLINTEGER *length) {
    return (Output){data, capacity, .long_length = length, .utf16 = UTF16};
}

SQLRETURN ENTRY(SQLConnect)(SQLHDBC handle, Character *dsn, SQLSMALLINT dsn_length, Character *user,
                            SQLSMALLINT user_length, Character *password,
                            SQLSMALLINT password_length) {
    (void)user, (void)user_length, (void)password, (void)password_length;
    Connection *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self, self && connection_open_dsn(self, text_in(dsn, dsn_length)));
}

SQLRETURN ENTRY(SQLDriverConnect)(SQLHDBC handle, SQLHWND window, Character *text,
                                  SQLSMALLINT text_length, Character *completed,
                                  SQLSMALLINT capacity, SQLSMALLINT *length,
                                  SQLUSMALLINT prompting) {
    Connection *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self, self && prompt_and_connect(self, text_in(text, text_length),
                                                         (Prompt){window, prompting},
                                                         text_out(completed, capacity, length)));
}

SQLRETURN ENTRY(SQLGetInfo)(SQLHDBC handle, SQLUSMALLINT id, SQLPOINTER value, SQLSMALLINT capacity,
                            SQLSMALLINT *length) {
    Connection *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self, self && info_get(self, id, short_out(value, capacity, length)));
}

SQLRETURN ENTRY(SQLGetConnectAttr)(SQLHDBC handle, SQLINTEGER id, SQLPOINTER value,
                                   SQLINTEGER capacity, SQLINTEGER *length) {
    Handle *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self, self && attribute_get(self, id, long_out(value, capacity, length)));
}

SQLRETURN ENTRY(SQLSetConnectAttr)(SQLHDBC handle, SQLINTEGER id, SQLPOINTER value,
                                   SQLINTEGER length) {
    (void)length;
    Handle *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self, self && attribute_set(self, id, value));
}

SQLRETURN ENTRY(SQLGetStmtAttr)(SQLHSTMT handle, SQLINTEGER id, SQLPOINTER value,
                                SQLINTEGER capacity, SQLINTEGER *length) {
    Handle *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && attribute_get(self, id, long_out(value, capacity, length)));
}

SQLRETURN ENTRY(SQLSetStmtAttr)(SQLHSTMT handle, SQLINTEGER id, SQLPOINTER value,
                                SQLINTEGER length) {
    (void)length;
    Handle *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && attribute_set(self, id, value));
}

SQLRETURN ENTRY(SQLPrepare)(SQLHSTMT handle, Character *sql, SQLINTEGER length) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && statement_prepare(self, text_in(sql, length)));
}

SQLRETURN ENTRY(SQLExecDirect)(SQLHSTMT handle, Character *sql, SQLINTEGER length) {
    Statement *self = statement_enter(handle);
    return statement_leave(self, self && statement_prepare(self, text_in(sql, length)) &&
                                     execute_start(self));
}

SQLRETURN ENTRY(SQLNativeSql)(SQLHDBC handle, Character *sql, SQLINTEGER sql_length,
                              Character *native, SQLINTEGER capacity, SQLINTEGER *length) {
    Output output = text_out(native, capacity, NULL);
    output.long_length = length;
    Connection *self = handle_enter(handle, SQL_HANDLE_DBC);
    return handle_leave(self,
                        self && connection_native_sql(self, text_in(sql, sql_length), output));
}

SQLRETURN ENTRY(SQLSetCursorName)(SQLHSTMT handle, Character *name, SQLSMALLINT length) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && statement_name_cursor(self, text_in(name, length)));
}

SQLRETURN ENTRY(SQLGetCursorName)(SQLHSTMT handle, Character *name, SQLSMALLINT capacity,
                                  SQLSMALLINT *length) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && output_text(text_out(name, capacity, length),
                                                  self->cursor_name, &self->handle.diagnostics));
}

SQLRETURN ENTRY(SQLDescribeCol)(SQLHSTMT handle, SQLUSMALLINT column, Character *name,
                                SQLSMALLINT capacity, SQLSMALLINT *length, SQLSMALLINT *type,
                                SQLULEN *size, SQLSMALLINT *digits, SQLSMALLINT *nullable) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    const DescriptorRecord *record =
        self ? descriptor_record(&self->ird, column, &self->handle.diagnostics) : NULL;
    if (!record)
        return handle_leave(self, false);
    descriptor_summarize(record, type, size, digits, nullable);
    return handle_leave(self, output_text(text_out(name, capacity, length), record->name,
                                          &self->handle.diagnostics));
}

#if defined(_WIN32) && !defined(_WIN64)
typedef void ColumnNumber; /* as the headers of 32-bit Windows declare it */
#else
typedef SQLLEN ColumnNumber;
#endif

SQLRETURN ENTRY(SQLColAttribute)(SQLHSTMT handle, SQLUSMALLINT column, SQLUSMALLINT field,
                                 SQLPOINTER text, SQLSMALLINT capacity, SQLSMALLINT *length,
                                 ColumnNumber *number) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    Answer answer;
    if (!self || !descriptor_get(&self->ird, column, field, &answer, &self->handle.diagnostics))
        return handle_leave(self, false);
    if (answer.kind != ANSWER_TEXT)
        answer.kind = ANSWER_LEN;
    Output output = short_out(answer.kind == ANSWER_TEXT ? text : number, capacity, length);
    return handle_leave(self, output_answer(output, answer, &self->handle.diagnostics));
}

SQLRETURN ENTRY(SQLGetDescField)(SQLHDESC handle, SQLSMALLINT record, SQLSMALLINT field,
                                 SQLPOINTER value, SQLINTEGER capacity, SQLINTEGER *length) {
    Descriptor *self = handle_enter(handle, SQL_HANDLE_DESC);
    if (self && record > self->count)
        return handle_leave(self, NO_MORE_DATA(&self->handle.diagnostics));
    Answer answer;
    return handle_leave(
        self,
        self && descriptor_get(self, record, field, &answer, &self->handle.diagnostics) &&
            output_answer(long_out(value, capacity, length), answer, &self->handle.diagnostics));
}

static void give_short(SQLSMALLINT *into, SQLLEN number) {
    if (into)
        *into = (SQLSMALLINT)number;
}

SQLRETURN ENTRY(SQLGetDescRec)(SQLHDESC handle, SQLSMALLINT number, Character *name,
                               SQLSMALLINT capacity, SQLSMALLINT *length, SQLSMALLINT *type,
                               SQLSMALLINT *subcode, SQLLEN *octets, SQLSMALLINT *precision,
                               SQLSMALLINT *scale, SQLSMALLINT *nullable) {
    Descriptor *self = handle_enter(handle, SQL_HANDLE_DESC);
    if (self && number > self->count)
        return handle_leave(self, NO_MORE_DATA(&self->handle.diagnostics));
    const DescriptorRecord *record =
        self ? descriptor_record(self, number, &self->handle.diagnostics) : NULL;
    if (!record)
        return handle_leave(self, false);
    give_short(type, record->type);
    give_short(subcode, record->subcode);
    give_short(precision, record->precision);
    give_short(scale, record->scale);
    give_short(nullable, record->nullable);
    if (octets)
        *octets = record->octet_length;
    return handle_leave(self,
                        output_text(text_out(name, capacity, length),
                                    record->name ? record->name : "", &self->handle.diagnostics));
}

SQLRETURN ENTRY(SQLSetDescField)(SQLHDESC handle, SQLSMALLINT record, SQLSMALLINT field,
                                 SQLPOINTER value, SQLINTEGER length) {
    (void)length;
    Descriptor *self = handle_enter(handle, SQL_HANDLE_DESC);
    return handle_leave(
        self, self && descriptor_set(self, record, field, value, &self->handle.diagnostics));
}

SQLRETURN ENTRY(SQLTables)(SQLHSTMT handle, Character *catalog, SQLSMALLINT catalog_length,
                           Character *schema, SQLSMALLINT schema_length, Character *table,
                           SQLSMALLINT table_length, Character *types, SQLSMALLINT types_length) {
    CatalogArguments arguments = {text_in(catalog, catalog_length), text_in(schema, schema_length),
                                  text_in(table, table_length), text_in(types, types_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_tables(self, arguments));
}

SQLRETURN ENTRY(SQLColumns)(SQLHSTMT handle, Character *catalog, SQLSMALLINT catalog_length,
                            Character *schema, SQLSMALLINT schema_length, Character *table,
                            SQLSMALLINT table_length, Character *column,
                            SQLSMALLINT column_length) {
    CatalogArguments arguments = {text_in(catalog, catalog_length), text_in(schema, schema_length),
                                  text_in(table, table_length), text_in(column, column_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_columns(self, arguments));
}

SQLRETURN ENTRY(SQLPrimaryKeys)(SQLHSTMT handle, Character *catalog, SQLSMALLINT catalog_length,
                                Character *schema, SQLSMALLINT schema_length, Character *table,
                                SQLSMALLINT table_length) {
    CatalogArguments arguments = {.catalog = text_in(catalog, catalog_length),
                                  .schema = text_in(schema, schema_length),
                                  .table = text_in(table, table_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_primary_keys(self, arguments));
}

SQLRETURN ENTRY(SQLForeignKeys)(SQLHSTMT handle, Character *parent_catalog,
                                SQLSMALLINT parent_catalog_length, Character *parent_schema,
                                SQLSMALLINT parent_schema_length, Character *parent_table,
                                SQLSMALLINT parent_table_length, Character *catalog,
                                SQLSMALLINT catalog_length, Character *schema,
                                SQLSMALLINT schema_length, Character *table,
                                SQLSMALLINT table_length) {
    CatalogArguments parent = {.catalog = text_in(parent_catalog, parent_catalog_length),
                               .schema = text_in(parent_schema, parent_schema_length),
                               .table = text_in(parent_table, parent_table_length)};
    CatalogArguments child = {.catalog = text_in(catalog, catalog_length),
                              .schema = text_in(schema, schema_length),
                              .table = text_in(table, table_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_foreign_keys(self, parent, child));
}

SQLRETURN ENTRY(SQLStatistics)(SQLHSTMT handle, Character *catalog, SQLSMALLINT catalog_length,
                               Character *schema, SQLSMALLINT schema_length, Character *table,
                               SQLSMALLINT table_length, SQLUSMALLINT unique,
                               SQLUSMALLINT accuracy) {
    (void)accuracy;
    CatalogArguments arguments = {.catalog = text_in(catalog, catalog_length),
                                  .schema = text_in(schema, schema_length),
                                  .table = text_in(table, table_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_statistics(self, arguments, unique));
}

SQLRETURN ENTRY(SQLSpecialColumns)(SQLHSTMT handle, SQLUSMALLINT kind, Character *catalog,
                                   SQLSMALLINT catalog_length, Character *schema,
                                   SQLSMALLINT schema_length, Character *table,
                                   SQLSMALLINT table_length, SQLUSMALLINT scope,
                                   SQLUSMALLINT nullable) {
    (void)scope;
    CatalogArguments arguments = {.catalog = text_in(catalog, catalog_length),
                                  .schema = text_in(schema, schema_length),
                                  .table = text_in(table, table_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_special_columns(self, arguments, kind, nullable));
}

SQLRETURN ENTRY(SQLTablePrivileges)(SQLHSTMT handle, Character *catalog, SQLSMALLINT catalog_length,
                                    Character *schema, SQLSMALLINT schema_length, Character *table,
                                    SQLSMALLINT table_length) {
    CatalogArguments arguments = {.catalog = text_in(catalog, catalog_length),
                                  .schema = text_in(schema, schema_length),
                                  .table = text_in(table, table_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_table_privileges(self, arguments));
}

SQLRETURN ENTRY(SQLColumnPrivileges)(SQLHSTMT handle, Character *catalog,
                                     SQLSMALLINT catalog_length, Character *schema,
                                     SQLSMALLINT schema_length, Character *table,
                                     SQLSMALLINT table_length, Character *column,
                                     SQLSMALLINT column_length) {
    CatalogArguments arguments = {.catalog = text_in(catalog, catalog_length),
                                  .schema = text_in(schema, schema_length),
                                  .table = text_in(table, table_length),
                                  .last = text_in(column, column_length)};
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_column_privileges(self, arguments));
}

SQLRETURN ENTRY(SQLProcedures)(SQLHSTMT handle, Character *catalog, SQLSMALLINT catalog_length,
                               Character *schema, SQLSMALLINT schema_length, Character *procedure,
                               SQLSMALLINT procedure_length) {
    (void)catalog, (void)catalog_length, (void)schema, (void)schema_length, (void)procedure,
        (void)procedure_length;
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_procedures(self));
}

SQLRETURN ENTRY(SQLProcedureColumns)(SQLHSTMT handle, Character *catalog,
                                     SQLSMALLINT catalog_length, Character *schema,
                                     SQLSMALLINT schema_length, Character *procedure,
                                     SQLSMALLINT procedure_length, Character *column,
                                     SQLSMALLINT column_length) {
    (void)catalog, (void)catalog_length, (void)schema, (void)schema_length, (void)procedure,
        (void)procedure_length, (void)column, (void)column_length;
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_procedure_columns(self));
}

SQLRETURN ENTRY(SQLGetTypeInfo)(SQLHSTMT handle, SQLSMALLINT type) {
    Statement *self = handle_enter(handle, SQL_HANDLE_STMT);
    return handle_leave(self, self && catalog_types(self, type));
}

SQLRETURN ENTRY(SQLGetDiagRec)(SQLSMALLINT kind, SQLHANDLE handle, SQLSMALLINT record,
                               Character *state, SQLINTEGER *native, Character *message,
                               SQLSMALLINT capacity, SQLSMALLINT *length) {
    return handle_diagnostic(handle, kind, record, text_out(state, SQL_SQLSTATE_SIZE + 1, NULL),
                             native, text_out(message, capacity, length));
}

SQLRETURN ENTRY(SQLGetDiagField)(SQLSMALLINT kind, SQLHANDLE handle, SQLSMALLINT record,
                                 SQLSMALLINT field, SQLPOINTER value, SQLSMALLINT capacity,
                                 SQLSMALLINT *length) {
    return handle_diagnostic_field(handle, kind, record, field, short_out(value, capacity, length));
}
