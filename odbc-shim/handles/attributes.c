#include "odbc-shim/handles/attributes.h"

#include <string.h>

#include "odbc-shim/handles/statement.h"

typedef enum {
    FIXED,      /* `where` is its only value */
    KEPT,       /* in the member at offset `where` */
    SETTING,    /* at offset `where` in the StatementOptions of a statement, or of a connection */
    REPORTED,   /* like KEPT, but only the driver sets it */
    TRAIT,      /* of the cursor: `where` for a forward-only one, and `field` for a static one */
    DESCRIPTOR, /* the handle of the descriptor that `where` names */
    FORWARDED,  /* to a field of that descriptor */
    LACKING,    /* ODBC has it, but we do not */
} Keeping;

typedef enum { ARD, APD, IRD, IPD } Which;

/* Microsoft Access sets this to say who is calling. */
enum { ATTR_JET = 30002 };

/* Of ODBC 3.8, which our headers leave out. */
enum {
    ATTR_ASYNC_STMT_EVENT = 29,
    ATTR_RESET_CONNECTION = 116,
    ATTR_ASYNC_DBC_FUNCTIONS_ENABLE = 117,
    ATTR_ASYNC_DBC_EVENT = 119,
};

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
    { SQL_HANDLE_STMT, id, ANSWER_LEN, FORWARDED, descriptor, field }
#define CURSOR(id, if_forward_only, if_static)                                                     \
    { SQL_HANDLE_STMT, id, ANSWER_LEN, TRAIT, if_forward_only, if_static }

static const Attribute ATTRIBUTES[] = {
    ENV(SQL_ATTR_ODBC_VERSION, KEPT, offsetof(Environment, version)),
    ENV(SQL_ATTR_OUTPUT_NTS, FIXED, SQL_TRUE),
    ENV(SQL_ATTR_CONNECTION_POOLING, LACKING, 0),
    ENV(SQL_ATTR_CP_MATCH, LACKING, 0),

    DBC(SQL_ATTR_AUTOCOMMIT, ANSWER_32, KEPT, offsetof(Connection, autocommit)),
    DBC(SQL_ATTR_LOGIN_TIMEOUT, ANSWER_32, KEPT, offsetof(Connection, login_timeout)),
    DBC(SQL_ATTR_QUIET_MODE, ANSWER_POINTER, KEPT, offsetof(Connection, window)),
    DBC(ATTR_JET, ANSWER_32, KEPT, offsetof(Connection, jet)),
    DBC(SQL_ATTR_ACCESS_MODE, ANSWER_32, FIXED, SQL_MODE_READ_ONLY),
    DBC(SQL_ATTR_ASYNC_ENABLE, ANSWER_LEN, FIXED, SQL_ASYNC_ENABLE_OFF),
    DBC(SQL_ATTR_AUTO_IPD, ANSWER_32, FIXED, SQL_FALSE),
    DBC(SQL_ATTR_CONNECTION_DEAD, ANSWER_32, FIXED, SQL_CD_FALSE),
    DBC(SQL_ATTR_CONNECTION_TIMEOUT, ANSWER_32, FIXED, 0),
    DBC(SQL_ATTR_CURRENT_CATALOG, ANSWER_TEXT, FIXED, 0),
    DBC(SQL_ATTR_TXN_ISOLATION, ANSWER_32, FIXED, 0),
    DBC(SQL_ATTR_DISCONNECT_BEHAVIOR, ANSWER_32, LACKING, 0),
    DBC(SQL_ATTR_ENLIST_IN_DTC, ANSWER_32, LACKING, 0),
    DBC(SQL_ATTR_PACKET_SIZE, ANSWER_32, LACKING, 0),
    DBC(SQL_ATTR_TRANSLATE_LIB, ANSWER_32, LACKING, 0),
    DBC(SQL_ATTR_TRANSLATE_OPTION, ANSWER_32, LACKING, 0),
    DBC(ATTR_ASYNC_DBC_EVENT, ANSWER_32, LACKING, 0),
    DBC(ATTR_ASYNC_DBC_FUNCTIONS_ENABLE, ANSWER_32, LACKING, 0),
    DBC(ATTR_RESET_CONNECTION, ANSWER_32, LACKING, 0),

    STMT(SQL_ATTR_MAX_ROWS, SETTING, offsetof(StatementOptions, max_rows)),
    STMT(SQL_ATTR_MAX_LENGTH, SETTING, offsetof(StatementOptions, max_length)),
    STMT(SQL_ATTR_METADATA_ID, SETTING, offsetof(StatementOptions, metadata_id)),
    STMT(SQL_ATTR_NOSCAN, SETTING, offsetof(StatementOptions, no_scan)),
    STMT(SQL_ATTR_QUERY_TIMEOUT, SETTING, offsetof(StatementOptions, query_timeout)),
    STMT(SQL_ATTR_RETRIEVE_DATA, SETTING, offsetof(StatementOptions, retrieve_data)),
    STMT(SQL_ROWSET_SIZE, SETTING, offsetof(StatementOptions, rowset_size)),
    STMT(SQL_ATTR_ROW_NUMBER, REPORTED, offsetof(Statement, cursor.row_number)),
    STMT(SQL_ATTR_APP_ROW_DESC, DESCRIPTOR, ARD),
    STMT(SQL_ATTR_APP_PARAM_DESC, DESCRIPTOR, APD),
    STMT(SQL_ATTR_IMP_ROW_DESC, DESCRIPTOR, IRD),
    STMT(SQL_ATTR_IMP_PARAM_DESC, DESCRIPTOR, IPD),
    STMT(SQL_ATTR_ASYNC_ENABLE, FIXED, SQL_ASYNC_ENABLE_OFF),
    STMT(SQL_ATTR_CONCURRENCY, FIXED, SQL_CONCUR_READ_ONLY),
    STMT(SQL_ATTR_ENABLE_AUTO_IPD, FIXED, SQL_FALSE),
    STMT(SQL_ATTR_KEYSET_SIZE, FIXED, 0),
    STMT(SQL_ATTR_USE_BOOKMARKS, FIXED, SQL_UB_OFF),
    STMT(SQL_ATTR_FETCH_BOOKMARK_PTR, LACKING, 0),
    STMT(SQL_ATTR_SIMULATE_CURSOR, LACKING, 0),
    STMT(SQL_GET_BOOKMARK, LACKING, 0),
    STMT(ATTR_ASYNC_STMT_EVENT, LACKING, 0),
    CURSOR(SQL_ATTR_CURSOR_SCROLLABLE, SQL_NONSCROLLABLE, SQL_SCROLLABLE),
    CURSOR(SQL_ATTR_CURSOR_SENSITIVITY, SQL_UNSPECIFIED, SQL_INSENSITIVE),
    CURSOR(SQL_ATTR_CURSOR_TYPE, SQL_CURSOR_FORWARD_ONLY, SQL_CURSOR_STATIC),
    FIELD(SQL_ATTR_ROW_ARRAY_SIZE, ARD, SQL_DESC_ARRAY_SIZE),
    FIELD(SQL_ATTR_ROW_BIND_OFFSET_PTR, ARD, SQL_DESC_BIND_OFFSET_PTR),
    FIELD(SQL_ATTR_ROW_BIND_TYPE, ARD, SQL_DESC_BIND_TYPE),
    FIELD(SQL_ATTR_ROW_OPERATION_PTR, ARD, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_ROW_STATUS_PTR, IRD, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_ROWS_FETCHED_PTR, IRD, SQL_DESC_ROWS_PROCESSED_PTR),
    FIELD(SQL_ATTR_PARAMSET_SIZE, APD, SQL_DESC_ARRAY_SIZE),
    FIELD(SQL_ATTR_PARAM_BIND_OFFSET_PTR, APD, SQL_DESC_BIND_OFFSET_PTR),
    FIELD(SQL_ATTR_PARAM_BIND_TYPE, APD, SQL_DESC_BIND_TYPE),
    FIELD(SQL_ATTR_PARAM_OPERATION_PTR, APD, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_PARAM_STATUS_PTR, IPD, SQL_DESC_ARRAY_STATUS_PTR),
    FIELD(SQL_ATTR_PARAMS_PROCESSED_PTR, IPD, SQL_DESC_ROWS_PROCESSED_PTR),
};

/* The cursor that an application gets for each trait that it can ask for. */
typedef enum { FORWARD_ONLY, STATIC, UNCHANGED } Choice;

static const struct {
    SQLINTEGER id;
    unsigned asked;
    Choice choice;
} CHOICES[] = {
    {SQL_ATTR_CURSOR_SCROLLABLE, SQL_NONSCROLLABLE, FORWARD_ONLY},
    {SQL_ATTR_CURSOR_SCROLLABLE, SQL_SCROLLABLE, STATIC},
    {SQL_ATTR_CURSOR_SENSITIVITY, SQL_UNSPECIFIED, UNCHANGED},
    {SQL_ATTR_CURSOR_SENSITIVITY, SQL_INSENSITIVE, STATIC},
    {SQL_ATTR_CURSOR_SENSITIVITY, SQL_SENSITIVE, UNCHANGED},
    {SQL_ATTR_CURSOR_TYPE, SQL_CURSOR_FORWARD_ONLY, FORWARD_ONLY},
    {SQL_ATTR_CURSOR_TYPE, SQL_CURSOR_STATIC, STATIC},
    {SQL_ATTR_CURSOR_TYPE, SQL_CURSOR_KEYSET_DRIVEN, STATIC},
    {SQL_ATTR_CURSOR_TYPE, SQL_CURSOR_DYNAMIC, STATIC},
};

static bool applies(const Attribute *attribute, const Handle *handle) {
    /* ODBC 2 sets statement options on a connection, for all its statements. */
    bool is_shared = attribute->owner == SQL_HANDLE_STMT &&
                     (attribute->keeping == SETTING || attribute->keeping == FIXED ||
                      attribute->keeping == TRAIT || attribute->keeping == LACKING);
    return attribute->owner == handle->kind || (is_shared && handle->kind == SQL_HANDLE_DBC);
}

static const Attribute *find_attribute(Handle *handle, SQLINTEGER id) {
    const Attribute *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(ATTRIBUTES); i++)
        if (ATTRIBUTES[i].id == id && applies(&ATTRIBUTES[i], handle))
            found = &ATTRIBUTES[i];
    if (found && found->keeping != LACKING)
        return found;
    diagnostics_add(&handle->diagnostics, found ? "HYC00" : "HY092",
                    "attribute %d is not supported", (int)id);
    return NULL;
}

static Descriptor *descriptor_of(Handle *handle, const Attribute *attribute) {
    Statement *statement = (Statement *)handle;
    Descriptor *all[] = {statement->ard, statement->apd, &statement->ird, &statement->ipd};
    return all[attribute->where];
}

static StatementOptions *settings_of(Handle *handle) {
    return handle->kind == SQL_HANDLE_DBC ? &((Connection *)handle)->settings
                                          : &((Statement *)handle)->settings;
}

static void change_setting(Handle *handle, size_t offset, SQLLEN value) {
    memcpy((char *)settings_of(handle) + offset, &value, sizeof value);
    if (handle->kind == SQL_HANDLE_DBC)
        for (Statement *each = ((Connection *)handle)->statements; each; each = each->next)
            memcpy((char *)&each->settings + offset, &value, sizeof value);
}

static SQLLEN trait_of(Handle *handle, const Attribute *attribute) {
    return settings_of(handle)->is_static ? attribute->field : (SQLLEN)attribute->where;
}

static bool choose_cursor(Handle *handle, const Attribute *attribute, SQLLEN asked) {
    Diagnostics *diagnostics = &handle->diagnostics;
    for (size_t i = 0; i < COUNT_OF(CHOICES); i++) {
        if (CHOICES[i].id != attribute->id || (SQLLEN)CHOICES[i].asked != asked)
            continue;
        if (CHOICES[i].choice != UNCHANGED)
            change_setting(handle, offsetof(StatementOptions, is_static),
                           CHOICES[i].choice == STATIC);
        return trait_of(handle, attribute) == asked ||
               WARN(diagnostics, "01S02", "the cursor is %s instead",
                    settings_of(handle)->is_static ? "static" : "forward-only");
    }
    return REFUSE(diagnostics, "HY024", "attribute %d cannot be %d", (int)attribute->id,
                  (int)asked);
}

/* NULL stands for the statement's own. */
static bool use_descriptor(Statement *statement, Which which, Descriptor *descriptor) {
    Diagnostics *diagnostics = &statement->handle.diagnostics;
    if (which == IRD || which == IPD)
        return REFUSE(diagnostics, "HY017", "only an application descriptor can be replaced");
    Descriptor *own = which == ARD ? &statement->own_ard : &statement->own_apd;
    if (descriptor && descriptor != own) {
        if (descriptor->handle.kind != SQL_HANDLE_DESC ||
            descriptor->handle.lock != statement->handle.lock)
            return REFUSE(diagnostics, "HY024", "that is not a descriptor of this connection");
        if (descriptor->allocation != SQL_DESC_ALLOC_USER)
            return REFUSE(diagnostics, "HY017", "a statement's own descriptor cannot be shared");
    }
    *(which == ARD ? &statement->ard : &statement->apd) = descriptor ? descriptor : own;
    return true;
}

bool attribute_get(Handle *handle, SQLINTEGER id, Output output) {
    const Attribute *attribute = find_attribute(handle, id);
    if (!attribute)
        return false;
    Answer answer = {.number = (SQLLEN)attribute->where};
    if (attribute->keeping == KEPT || attribute->keeping == REPORTED)
        answer = answer_at(handle, attribute->where, attribute->kind);
    else if (attribute->keeping == SETTING)
        answer = answer_at(settings_of(handle), attribute->where, attribute->kind);
    else if (attribute->keeping == TRAIT)
        answer.number = trait_of(handle, attribute);
    else if (attribute->keeping == DESCRIPTOR)
        answer.pointer = descriptor_of(handle, attribute);
    else if (attribute->keeping == FORWARDED &&
             !descriptor_get(descriptor_of(handle, attribute), 0, attribute->field, &answer,
                             &handle->diagnostics))
        return false;
    /* On a connection, these options date from when all were of 32 bits. */
    answer.kind = attribute->owner == handle->kind ? attribute->kind : ANSWER_32;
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
    case SETTING:
        if (id == SQL_ROWSET_SIZE && (SQLLEN)value < 1)
            return REFUSE(diagnostics, "HY024", "a rowset has at least one row");
        change_setting(handle, attribute->where, (SQLLEN)value);
        return true;
    case TRAIT:
        return choose_cursor(handle, attribute, (SQLLEN)value);
    case KEPT:
        answer_store(handle, attribute->where, attribute->kind, value);
        return true;
    case DESCRIPTOR:
        return use_descriptor((Statement *)handle, (Which)attribute->where, value);
    case FORWARDED:
        if (id == SQL_ATTR_PARAMSET_SIZE && (SQLULEN)value > 1)
            return REFUSE(diagnostics, "HYC00", ONE_PARAMETER_SET);
        return descriptor_set(descriptor_of(handle, attribute), 0, attribute->field, value,
                              diagnostics);
    default:
        return REFUSE(diagnostics, "HY092", "attribute %d cannot be set", (int)id);
    }
}
