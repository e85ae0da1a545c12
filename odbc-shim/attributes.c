#include "odbc-shim/attributes.h"

#include "odbc-shim/statement.h"

typedef enum {
    FIXED,      /* `where` is its only value */
    KEPT,       /* in the member at offset `where` */
    REPORTED,   /* the same, but only the driver sets it */
    DESCRIPTOR, /* the handle of the descriptor at `where` */
    FORWARDED,  /* to a field of the descriptor at `where` */
} Keeping;

typedef struct {
    SQLSMALLINT owner; /* the kind of handle */
    SQLINTEGER id;
    AnswerKind kind;
    Keeping keeping;
    unsigned where;
    int field;
} Attribute;

#define ENV(id, keeping, where)                                                                    \
    { SQL_HANDLE_ENV, id, ANSWER_32, keeping, where, 0 }
#define DBC(id, kind, keeping, where)                                                              \
    { SQL_HANDLE_DBC, id, kind, keeping, where, 0 }
#define STMT(id, keeping, where)                                                                   \
    { SQL_HANDLE_STMT, id, ANSWER_LEN, keeping, where, 0 }
#define FIELD(id, descriptor, field)                                                               \
    { SQL_HANDLE_STMT, id, ANSWER_LEN, FORWARDED, offsetof(Statement, descriptor), field }

static const Attribute ATTRIBUTES[] = {
    ENV(SQL_ATTR_ODBC_VERSION, KEPT, offsetof(Environment, version)),
    ENV(SQL_ATTR_OUTPUT_NTS, FIXED, SQL_TRUE),

    DBC(SQL_ATTR_AUTOCOMMIT, ANSWER_32, KEPT, offsetof(Connection, autocommit)),
    DBC(SQL_ATTR_LOGIN_TIMEOUT, ANSWER_32, KEPT, offsetof(Connection, login_timeout)),
    DBC(SQL_ATTR_QUIET_MODE, ANSWER_POINTER, KEPT, offsetof(Connection, window)),
    DBC(SQL_ATTR_ACCESS_MODE, ANSWER_32, FIXED, SQL_MODE_READ_ONLY),
    DBC(SQL_ATTR_ASYNC_ENABLE, ANSWER_LEN, FIXED, SQL_ASYNC_ENABLE_OFF),
    DBC(SQL_ATTR_AUTO_IPD, ANSWER_32, FIXED, SQL_FALSE),
    DBC(SQL_ATTR_CONNECTION_DEAD, ANSWER_32, FIXED, SQL_CD_FALSE),
    DBC(SQL_ATTR_CONNECTION_TIMEOUT, ANSWER_32, FIXED, 0),
    DBC(SQL_ATTR_CURRENT_CATALOG, ANSWER_TEXT, FIXED, 0),
    DBC(SQL_ATTR_METADATA_ID, ANSWER_32, FIXED, SQL_FALSE),
    DBC(SQL_ATTR_TXN_ISOLATION, ANSWER_32, FIXED, 0),

    STMT(SQL_ATTR_MAX_ROWS, KEPT, offsetof(Statement, max_rows)),
    STMT(SQL_ATTR_NOSCAN, KEPT, offsetof(Statement, no_scan)),
    STMT(SQL_ROWSET_SIZE, KEPT, offsetof(Statement, rowset_size)),
    STMT(SQL_ATTR_ROW_NUMBER, REPORTED, offsetof(Statement, cursor.row_number)),
    STMT(SQL_ATTR_APP_ROW_DESC, DESCRIPTOR, offsetof(Statement, ard)),
    STMT(SQL_ATTR_APP_PARAM_DESC, DESCRIPTOR, offsetof(Statement, apd)),
    STMT(SQL_ATTR_IMP_ROW_DESC, DESCRIPTOR, offsetof(Statement, ird)),
    STMT(SQL_ATTR_IMP_PARAM_DESC, DESCRIPTOR, offsetof(Statement, ipd)),
    STMT(SQL_ATTR_ASYNC_ENABLE, FIXED, SQL_ASYNC_ENABLE_OFF),
    STMT(SQL_ATTR_CONCURRENCY, FIXED, SQL_CONCUR_READ_ONLY),
    STMT(SQL_ATTR_CURSOR_SCROLLABLE, FIXED, SQL_NONSCROLLABLE),
    STMT(SQL_ATTR_CURSOR_SENSITIVITY, FIXED, SQL_UNSPECIFIED),
    STMT(SQL_ATTR_CURSOR_TYPE, FIXED, SQL_CURSOR_FORWARD_ONLY),
    STMT(SQL_ATTR_ENABLE_AUTO_IPD, FIXED, SQL_FALSE),
    STMT(SQL_ATTR_KEYSET_SIZE, FIXED, 0),
    STMT(SQL_ATTR_MAX_LENGTH, FIXED, 0),
    STMT(SQL_ATTR_METADATA_ID, FIXED, SQL_FALSE),
    STMT(SQL_ATTR_PARAMSET_SIZE, FIXED, 1),
    STMT(SQL_ATTR_QUERY_TIMEOUT, FIXED, 0),
    STMT(SQL_ATTR_RETRIEVE_DATA, FIXED, SQL_RD_ON),
    STMT(SQL_ATTR_USE_BOOKMARKS, FIXED, SQL_UB_OFF),
    FIELD(SQL_ATTR_ROW_ARRAY_SIZE, ard, SQL_DESC_ARRAY_SIZE),
    FIELD(SQL_ATTR_ROW_BIND_OFFSET_PTR, ard, SQL_DESC_BIND_OFFSET_PTR),
    FIELD(SQL_ATTR_ROW_BIND_TYPE, ard, SQL_DESC_BIND_TYPE),
    FIELD(SQL_ATTR_ROW_OPERATION_PTR, ard, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_ROW_STATUS_PTR, ird, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_ROWS_FETCHED_PTR, ird, SQL_DESC_ROWS_PROCESSED_PTR),
    FIELD(SQL_ATTR_PARAM_BIND_OFFSET_PTR, apd, SQL_DESC_BIND_OFFSET_PTR),
    FIELD(SQL_ATTR_PARAM_BIND_TYPE, apd, SQL_DESC_BIND_TYPE),
    FIELD(SQL_ATTR_PARAM_OPERATION_PTR, apd, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_PARAM_STATUS_PTR, ipd, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_PARAMS_PROCESSED_PTR, ipd, SQL_DESC_ROWS_PROCESSED_PTR),
};

static const Attribute *find_attribute(Handle *handle, SQLINTEGER id) {
    for (size_t i = 0; i < COUNT_OF(ATTRIBUTES); i++)
        if (ATTRIBUTES[i].owner == handle->kind && ATTRIBUTES[i].id == id)
            return &ATTRIBUTES[i];
    diagnostics_add(&handle->diagnostics, "HY092", "attribute %d is not supported", (int)id);
    return NULL;
}

static Descriptor *descriptor_of(Handle *handle, const Attribute *attribute) {
    return (void *)((char *)handle + attribute->where);
}

bool attribute_get(Handle *handle, SQLINTEGER id, Output output) {
    const Attribute *attribute = find_attribute(handle, id);
    if (!attribute)
        return false;
    Answer answer = {.number = (SQLLEN)attribute->where};
    if (attribute->keeping == KEPT || attribute->keeping == REPORTED)
        answer = answer_at(handle, attribute->where, attribute->kind);
    else if (attribute->keeping == DESCRIPTOR)
        answer.pointer = descriptor_of(handle, attribute);
    else if (attribute->keeping == FORWARDED &&
             !descriptor_get(descriptor_of(handle, attribute), 0, attribute->field, &answer,
                             &handle->diagnostics))
        return false;
    answer.kind = attribute->kind;
    return output_answer(output, answer, &handle->diagnostics);
}

bool attribute_set(Handle *handle, SQLINTEGER id, SQLPOINTER value) {
    Diagnostics *diagnostics = &handle->diagnostics;
    const Attribute *attribute = find_attribute(handle, id);
    if (!attribute)
        return false;
    switch (attribute->keeping) {
    case FIXED:
        return (SQLULEN)value == attribute->where ||
               WARN(diagnostics, "01S02", "attribute %d keeps the only value that it can have",
                    (int)id);
    case KEPT:
        if (id == SQL_ROWSET_SIZE && (SQLLEN)value < 1)
            return REFUSE(diagnostics, "HY024", "a rowset has at least one row");
        answer_store(handle, attribute->where, attribute->kind, value);
        return true;
    case DESCRIPTOR:
        return !value || value == descriptor_of(handle, attribute) ||
               REFUSE(diagnostics, "HY017", "a statement keeps its own descriptors");
    case FORWARDED:
        return descriptor_set(descriptor_of(handle, attribute), 0, attribute->field, value,
                              diagnostics);
    default:
        return REFUSE(diagnostics, "HY092", "attribute %d cannot be set", (int)id);
    }
}
