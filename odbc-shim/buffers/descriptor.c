#include "odbc-shim/buffers/descriptor.h"

#include <limits.h>
#include <stdlib.h>

#include "odbc-shim/api/types.h"
#include "odbc-shim/buffers/convert.h"

typedef enum { IN_HEADER, IN_RECORD, CONSTANT_OF_RECORD } Place;

/* The roles in which an application may set a field. */
enum {
    NEVER = 0,
    IF_APPLICATION = 1 << APPLICATION_DESCRIPTOR,
    IF_IMPLEMENTATION = 1 << ROW_DESCRIPTOR | 1 << PARAMETER_DESCRIPTOR,
    UNLESS_ROW = IF_APPLICATION | 1 << PARAMETER_DESCRIPTOR,
    ALWAYS = IF_APPLICATION | IF_IMPLEMENTATION,
};

typedef struct {
    int id;
    AnswerKind kind;
    Place place;
    unsigned where; /* an offset, or the constant itself */
    unsigned settable;
} DescriptorField;

#define HEADER(member) IN_HEADER, offsetof(Descriptor, member)
#define RECORD(member) IN_RECORD, offsetof(DescriptorRecord, member)

static const DescriptorField FIELDS[] = {
    {SQL_DESC_ALLOC_TYPE, ANSWER_16, HEADER(allocation), NEVER},
    {SQL_DESC_ARRAY_SIZE, ANSWER_LEN, HEADER(array_size), IF_APPLICATION},
    {SQL_DESC_ARRAY_STATUS_PTR, ANSWER_POINTER, HEADER(statuses), ALWAYS},
    {SQL_DESC_BIND_OFFSET_PTR, ANSWER_POINTER, HEADER(bind_offset), IF_APPLICATION},
    {SQL_DESC_BIND_TYPE, ANSWER_32, HEADER(bind_type), IF_APPLICATION},
    {SQL_DESC_COUNT, ANSWER_16, HEADER(count), UNLESS_ROW},
    {SQL_DESC_ROWS_PROCESSED_PTR, ANSWER_POINTER, HEADER(rows_processed), IF_IMPLEMENTATION},

    {SQL_DESC_CONCISE_TYPE, ANSWER_16, RECORD(concise_type), UNLESS_ROW},
    {SQL_DESC_TYPE, ANSWER_16, RECORD(type), UNLESS_ROW},
    {SQL_DESC_DATETIME_INTERVAL_CODE, ANSWER_16, RECORD(subcode), UNLESS_ROW},
    {SQL_DESC_DATETIME_INTERVAL_PRECISION, ANSWER_32, RECORD(interval_precision), UNLESS_ROW},
    {SQL_DESC_PARAMETER_TYPE, ANSWER_16, RECORD(direction), 1 << PARAMETER_DESCRIPTOR},
    {SQL_DESC_LENGTH, ANSWER_LEN, RECORD(length), UNLESS_ROW},
    {SQL_DESC_OCTET_LENGTH, ANSWER_LEN, RECORD(octet_length), UNLESS_ROW},
    {SQL_DESC_PRECISION, ANSWER_16, RECORD(precision), UNLESS_ROW},
    {SQL_DESC_SCALE, ANSWER_16, RECORD(scale), UNLESS_ROW},
    {SQL_DESC_NUM_PREC_RADIX, ANSWER_32, RECORD(radix), UNLESS_ROW},
    {SQL_DESC_DATA_PTR, ANSWER_POINTER, RECORD(data), UNLESS_ROW},
    {SQL_DESC_OCTET_LENGTH_PTR, ANSWER_POINTER, RECORD(length_pointer), IF_APPLICATION},
    {SQL_DESC_INDICATOR_PTR, ANSWER_POINTER, RECORD(indicator), IF_APPLICATION},

    {SQL_DESC_DISPLAY_SIZE, ANSWER_LEN, RECORD(display_size), NEVER},
    {SQL_DESC_NULLABLE, ANSWER_16, RECORD(nullable), NEVER},
    {SQL_DESC_SEARCHABLE, ANSWER_16, RECORD(searchable), NEVER},
    {SQL_DESC_UNSIGNED, ANSWER_16, RECORD(is_unsigned), NEVER},
    {SQL_DESC_CASE_SENSITIVE, ANSWER_32, RECORD(case_sensitive), NEVER},
    {SQL_DESC_UNNAMED, ANSWER_16, RECORD(unnamed), NEVER},
    {SQL_DESC_NAME, ANSWER_TEXT, RECORD(name), NEVER},
    {SQL_DESC_LABEL, ANSWER_TEXT, RECORD(name), NEVER},
    {SQL_DESC_BASE_COLUMN_NAME, ANSWER_TEXT, RECORD(origin), NEVER},
    {SQL_DESC_TABLE_NAME, ANSWER_TEXT, RECORD(table), NEVER},
    {SQL_DESC_BASE_TABLE_NAME, ANSWER_TEXT, RECORD(table), NEVER},
    {SQL_DESC_TYPE_NAME, ANSWER_TEXT, RECORD(type_name), NEVER},
    {SQL_DESC_LOCAL_TYPE_NAME, ANSWER_TEXT, RECORD(type_name), NEVER},
    {SQL_DESC_LITERAL_PREFIX, ANSWER_TEXT, RECORD(prefix), NEVER},
    {SQL_DESC_LITERAL_SUFFIX, ANSWER_TEXT, RECORD(suffix), NEVER},
    {SQL_DESC_CATALOG_NAME, ANSWER_TEXT, CONSTANT_OF_RECORD, 0, NEVER},
    {SQL_DESC_SCHEMA_NAME, ANSWER_TEXT, CONSTANT_OF_RECORD, 0, NEVER},
    {SQL_DESC_AUTO_UNIQUE_VALUE, ANSWER_32, CONSTANT_OF_RECORD, SQL_FALSE, NEVER},
    {SQL_DESC_FIXED_PREC_SCALE, ANSWER_16, CONSTANT_OF_RECORD, SQL_FALSE, NEVER},
    {SQL_DESC_ROWVER, ANSWER_16, CONSTANT_OF_RECORD, SQL_FALSE, NEVER},
    {SQL_DESC_UPDATABLE, ANSWER_16, CONSTANT_OF_RECORD, SQL_ATTR_READONLY, NEVER},

    {SQL_COLUMN_COUNT, ANSWER_16, HEADER(count), NEVER},
    {SQL_COLUMN_NAME, ANSWER_TEXT, RECORD(name), NEVER},
    {SQL_COLUMN_LENGTH, ANSWER_LEN, RECORD(octet_length), NEVER},
    {SQL_COLUMN_PRECISION, ANSWER_LEN, RECORD(column_size), NEVER},
    {SQL_COLUMN_SCALE, ANSWER_16, RECORD(scale), NEVER},
    {SQL_COLUMN_NULLABLE, ANSWER_16, RECORD(nullable), NEVER},
};

void descriptor_init(Descriptor *descriptor, DescriptorRole role, sqlite3_mutex *lock) {
    *descriptor =
        (Descriptor){{SQL_HANDLE_DESC, .lock = lock}, role, SQL_DESC_ALLOC_AUTO, .array_size = 1};
}

void descriptor_free(Descriptor *descriptor) {
    diagnostics_clear(&descriptor->handle.diagnostics);
    free(descriptor->records);
}

static bool resize(Descriptor *descriptor, SQLLEN count, Diagnostics *diagnostics) {
    if (count < 0 || count > SHRT_MAX)
        return REFUSE(diagnostics, "07009", "a descriptor has from 0 to %d records", SHRT_MAX);
    if (count > descriptor->count) {
        DescriptorRecord *records = realloc(descriptor->records, (size_t)count * sizeof *records);
        if (!got_memory(records != NULL, diagnostics))
            return false;
        for (SQLLEN i = descriptor->count; i < count; i++)
            records[i] = (DescriptorRecord){.concise_type = SQL_C_DEFAULT,
                                            .type = SQL_C_DEFAULT,
                                            .direction = SQL_PARAM_INPUT,
                                            .nullable = SQL_NULLABLE,
                                            .unnamed = SQL_UNNAMED};
        descriptor->records = records;
    }
    descriptor->count = count;
    return true;
}

static void set_concise_type(DescriptorRecord *record, SQLLEN code) {
    record->concise_type = code;
    record->type = type_verbose(code);
    record->subcode = type_subcode(code);
}

/* A binary field can hold more than its picture says: S9(3)V99 COMP reaches 21474836.47. A type
 * does not say how it was stored, so there is room for the widest value of a binary field. */
static ColumnShape roomy_shape(SqlType type) {
    static const struct { int picture, held; } BINARY_DIGITS[] = {{4, 5}, {9, 10}, {18, 20}};
    ColumnShape shape = column_shape(type);
    for (size_t i = 0; type.kind == TYPE_DECIMAL && i < COUNT_OF(BINARY_DIGITS); i++)
        if (shape.size <= BINARY_DIGITS[i].picture) {
            type.precision = BINARY_DIGITS[i].held;
            shape.octets = shape.display_size = column_shape(type).display_size;
            break;
        }
    return shape;
}

DescriptorRecord descriptor_record_for(const ResultColumn *column, SQLLEN version) {
    ColumnShape shape = roomy_shape(column->type);
    bool is_text = column->type.kind == TYPE_TEXT;
    DescriptorRecord record = {
        .length = shape.size,
        .octet_length = shape.octets,
        .precision = type_subcode(shape.type->code) ? shape.digits : shape.size,
        .scale = shape.digits,
        .radix = type_is_number(shape.type) ? 10 : 0,
        .column_size = shape.size,
        .display_size = shape.display_size,
        .nullable = column->never_null ? SQL_NO_NULLS : SQL_NULLABLE,
        .searchable = is_text ? SQL_PRED_SEARCHABLE : SQL_PRED_BASIC,
        .is_unsigned = !type_is_number(shape.type),
        .case_sensitive = is_text,
        .unnamed = *column->name ? SQL_NAMED : SQL_UNNAMED,
        .name = column->name,
        .table = column->table,
        .origin = column->origin,
        .type_name = shape.type->name,
        .prefix = shape.type->prefix,
        .suffix = shape.type->suffix,
    };
    set_concise_type(&record, type_code_for(shape.type->code, version));
    return record;
}

void descriptor_summarize(const DescriptorRecord *record, SQLSMALLINT *type, SQLULEN *size,
                          SQLSMALLINT *digits, SQLSMALLINT *nullable) {
    if (type)
        *type = (SQLSMALLINT)record->concise_type;
    if (size)
        *size = (SQLULEN)record->column_size;
    if (digits)
        *digits = (SQLSMALLINT)record->scale;
    if (nullable)
        *nullable = (SQLSMALLINT)record->nullable;
}

bool descriptor_describe(Descriptor *descriptor, const ResultColumn *columns, size_t count,
                         SQLLEN version, Diagnostics *diagnostics) {
    if (!resize(descriptor, (SQLLEN)count, diagnostics))
        return false;
    for (size_t i = 0; i < count; i++)
        descriptor->records[i] = descriptor_record_for(&columns[i], version);
    return true;
}

const DescriptorRecord *descriptor_record(const Descriptor *descriptor, SQLLEN number,
                                          Diagnostics *diagnostics) {
    if (number >= 1 && number <= descriptor->count)
        return &descriptor->records[number - 1];
    diagnostics_add(diagnostics, "07009", "there is no column %d; there are %d, numbered from 1",
                    (int)number, (int)descriptor->count);
    return NULL;
}

/* Adds records as far as this one, if need be. */
static DescriptorRecord *reach_record(Descriptor *descriptor, SQLLEN number,
                                      Diagnostics *diagnostics) {
    bool ok = (number <= descriptor->count || resize(descriptor, number, diagnostics)) &&
              descriptor_record(descriptor, number, diagnostics);
    return ok ? &descriptor->records[number - 1] : NULL;
}

bool descriptor_bind(Descriptor *descriptor, SQLLEN number, SQLSMALLINT c_type, void *data,
                     SQLLEN capacity, SQLLEN *indicator, Diagnostics *diagnostics) {
    if (capacity < 0)
        return REFUSE(diagnostics, "HY090", "the length of a buffer is negative");
    if (data && !c_type_is_known(c_type))
        return REFUSE(diagnostics, "HY003", "no value can be read as C type %d", c_type);
    DescriptorRecord *record = reach_record(descriptor, number, diagnostics);
    if (!record)
        return false;
    *record = (DescriptorRecord){.octet_length = capacity, .data = data};
    record->length_pointer = record->indicator = indicator;
    set_concise_type(record, c_type_is_known(c_type) ? c_type : SQL_C_DEFAULT);
    while (descriptor->count > 0 && !record_is_bound(&descriptor->records[descriptor->count - 1]))
        descriptor->count--;
    return true;
}

bool descriptor_declare(Descriptor *descriptor, SQLLEN number, SQLSMALLINT sql_type, SQLLEN size,
                        SQLSMALLINT digits, Diagnostics *diagnostics) {
    DescriptorRecord *record = reach_record(descriptor, number, diagnostics);
    if (!record)
        return false;
    set_concise_type(record, sql_type);
    record->length = record->column_size = size;
    record->precision = record->subcode ? digits : size;
    record->scale = digits;
    return true;
}

bool descriptor_copy(Descriptor *target, const Descriptor *source) {
    Diagnostics *diagnostics = &target->handle.diagnostics;
    if (target->role == ROW_DESCRIPTOR)
        return REFUSE(diagnostics, "HY016", "the description of a result cannot be changed");
    if (!resize(target, source->count, diagnostics))
        return false;
    target->array_size = source->array_size;
    target->bind_type = source->bind_type;
    target->bind_offset = source->bind_offset;
    target->statuses = source->statuses;
    target->rows_processed = source->rows_processed;
    for (SQLLEN i = 0; i < source->count; i++) {
        DescriptorRecord *record = &target->records[i];
        *record = source->records[i];
        record->scale_was_set |= source->role != APPLICATION_DESCRIPTOR;
        record->name = record->table = record->origin = NULL; /* they go with their result */
    }
    return true;
}

static const DescriptorField *find_field(int id, Diagnostics *diagnostics) {
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if (FIELDS[i].id == id)
            return &FIELDS[i];
    diagnostics_add(diagnostics, "HY091", "there is no descriptor field %d", id);
    return NULL;
}

bool descriptor_get(const Descriptor *descriptor, SQLLEN number, int field, Answer *answer,
                    Diagnostics *diagnostics) {
    const DescriptorField *found = find_field(field, diagnostics);
    if (!found)
        return false;
    const void *base = descriptor;
    if (found->place != IN_HEADER)
        base = descriptor_record(descriptor, number, diagnostics);
    if (!base)
        return false;
    *answer = found->place == CONSTANT_OF_RECORD ? (Answer){found->kind, {(SQLLEN)found->where}}
                                                 : answer_at(base, found->where, found->kind);
    return true;
}

/* Keeps the fields of a record consistent after one was set. */
static void follow_change(DescriptorRecord *record, int field) {
    if (field == SQL_DESC_CONCISE_TYPE)
        set_concise_type(record, record->concise_type);
    else if (field == SQL_DESC_TYPE || field == SQL_DESC_DATETIME_INTERVAL_CODE)
        record->concise_type = record->type == SQL_DATETIME
                                   ? SQL_TYPE_DATE + record->subcode - SQL_CODE_DATE
                                   : record->type;
    record->scale_was_set |= field == SQL_DESC_SCALE;
    /* The standard unbinds a record when anything but one of its pointers changes. */
    if (field != SQL_DESC_DATA_PTR && field != SQL_DESC_OCTET_LENGTH_PTR &&
        field != SQL_DESC_INDICATOR_PTR)
        record->data = NULL;
}

bool descriptor_set(Descriptor *descriptor, SQLLEN number, int field, SQLPOINTER value,
                    Diagnostics *diagnostics) {
    const DescriptorField *found = find_field(field, diagnostics);
    if (!found)
        return false;
    if (!(found->settable & 1U << descriptor->role))
        return REFUSE(diagnostics, descriptor->role == ROW_DESCRIPTOR ? "HY016" : "HY091",
                      "field %d of this descriptor cannot be set", field);
    if (field == SQL_DESC_PARAMETER_TYPE && (SQLSMALLINT)(SQLLEN)value != SQL_PARAM_INPUT)
        return REFUSE(diagnostics, "HY105", "a query has only input parameters");
    if (field == SQL_DESC_COUNT)
        return resize(descriptor, (SQLSMALLINT)(SQLLEN)value, diagnostics);
    if ((field == SQL_DESC_ARRAY_SIZE && (SQLLEN)value < 1) ||
        (field == SQL_DESC_OCTET_LENGTH && (SQLLEN)value < 0))
        return REFUSE(diagnostics, "HY024", "the size for field %d is too small", field);
    if (found->place == IN_HEADER) {
        answer_store(descriptor, found->where, found->kind, value);
        return true;
    }
    DescriptorRecord *record = reach_record(descriptor, number, diagnostics);
    if (!record)
        return false;
    answer_store(record, found->where, found->kind, value);
    follow_change(record, field);
    return true;
}
