#include "sqlite-ext/table/join_index.h"

#include <stdlib.h>
#include <string.h>

#include "sqlite-ext/sql/sql_run.h"
#include "sqlite-ext/table/join_hash.h"
#include "sqlite-ext/table/join_index_store.h"

struct JoinIndex {
    const Plan *plan;
    const CobolTable *table;
    KeyStore store;
    JoinHasher hasher;
    bool is_declined; /* a key is unreadable, and that must be reported if it is ever compared */
    bool seeks_null;
    size_t *used, used_count; /* the columns that each entry holds after its rowid */
    int64_t rowid;
    Value values[]; /* of the current row, by column */
};

enum { MORE = 0x80, NUMBER_SIZE = 10 };

/* Seven bits to a byte. */
static void put_number(Buffer *out, uint64_t number) {
    uint8_t bytes[NUMBER_SIZE];
    size_t length = 0;
    for (; number >= MORE; number >>= 7)
        bytes[length++] = (uint8_t)(number | MORE);
    bytes[length++] = (uint8_t)number;
    buffer_add(out, bytes, length);
}

static uint64_t take_number(const uint8_t **in) {
    uint64_t number = 0;
    for (int shift = 0;; shift += 7) {
        uint8_t byte = *(*in)++;
        number |= (uint64_t)(byte & (MORE - 1)) << shift;
        if (byte < MORE)
            return number;
    }
}

/* The kinds that are kept just as they lie in a Value. */
static const size_t plain_sizes[] = {
    [VALUE_WIDE] = sizeof(Decimal),
    [VALUE_DOUBLE] = sizeof(double),
    [VALUE_MOMENT] = sizeof(Moment),
};

static void put_value(Buffer *out, const Value *value) {
    buffer_add_char(out, (char)value->kind);
    if (value->kind == VALUE_SCALED) {
        uint64_t doubled = (uint64_t)value->scaled.units << 1;
        put_number(out, value->scaled.units < 0 ? ~doubled : doubled);
    } else if (value->kind == VALUE_TEXT || value->kind == VALUE_BYTES) {
        put_number(out, value->text.length);
        buffer_add(out, value->text.bytes, value->text.length);
    } else if (value->kind == VALUE_INVALID) {
        buffer_add(out, value->reason, strlen(value->reason) + 1);
    } else {
        buffer_add(out, &value->wide, plain_sizes[value->kind]);
    }
}

static void take_value(const uint8_t **in, const Table *table, size_t column, Value *value) {
    value->kind = (ValueKind) * (*in)++;
    if (value->kind == VALUE_SCALED) {
        uint64_t doubled = take_number(in);
        value->scaled.units = (int64_t)(doubled & 1 ? ~(doubled >> 1) : doubled >> 1);
        value->scaled.scale = table_column(table, column)->type.scale;
    } else if (value->kind == VALUE_TEXT || value->kind == VALUE_BYTES) {
        value->text.length = (size_t)take_number(in);
        value->text.bytes = (const char *)*in;
        *in += value->text.length;
    } else if (value->kind == VALUE_INVALID) {
        value->reason = (const char *)*in;
        *in += strlen(value->reason) + 1;
    } else {
        memcpy(&value->wide, *in, plain_sizes[value->kind]);
        *in += plain_sizes[value->kind];
    }
}

static void put_column(Buffer *out, const CobolTable *table, Scan *scan, size_t column) {
    size_t own_columns = table->table->columns.count;
    Value value;
    Error report;
    if (column < own_columns) {
        scan_value(scan, table_column(table->table, column), &value);
    } else if (column - own_columns == FILE_COLUMN) {
        value = (Value){.kind = VALUE_TEXT, .text = {scan_file(scan), strlen(scan_file(scan))}};
    } else {
        value.kind = VALUE_BYTES;
        value.text.bytes = (const char *)scan_record(scan, &value.text.length);
    }
    if (value.kind == VALUE_INVALID) {
        report.message[0] = '\0';
        if (table->dataset->settings.invalid_is_error)
            scan_report(scan, table_column(table->table, column), &value, &report);
        value.reason = report.message;
    }
    put_value(out, &value);
}

static SqlType key_type(const JoinIndex *index, Term term) {
    return term.column == ROWID_COLUMN
               ? (SqlType){.kind = TYPE_INTEGER}
               : table_column(index->table->table, (size_t)term.column)->type;
}

/* Neighbouring integers stay neighbours, which is kind to the cache when keys come in order. All
 * but their last bits are scattered, so that no stride between keys piles them up. */
static uint32_t combine(uint32_t hash, uint64_t key) {
    const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t mixed = (hash * odd + (key >> 8)) * odd;
    return (uint32_t)(((mixed ^ mixed >> 32) * odd >> 32) + key);
}

/* False if the row can equal nothing. */
static bool hash_row(JoinIndex *index, Scan *scan, uint32_t *hash) {
    const CobolTable *table = index->table;
    bool is_whole = true;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        if (term.kind != TERM_EQUAL)
            continue;
        Value key;
        if (term.column == ROWID_COLUMN)
            key = (Value){.kind = VALUE_SCALED, .scaled = {scan_rowid(scan), 0}};
        else
            scan_value(scan, table_column(table->table, (size_t)term.column), &key);
        if (key.kind == VALUE_INVALID)
            index->is_declined = table->dataset->settings.invalid_is_error;
        if (key.kind == VALUE_NULL || key.kind == VALUE_INVALID)
            is_whole = false;
        else
            *hash = combine(*hash, join_hash_stored(&index->hasher, &key, key_type(index, term)));
    }
    return is_whole;
}

static bool add_row(JoinIndex *index, Scan *scan, Buffer *entry, Error *error) {
    uint32_t hash = 0;
    if (!hash_row(index, scan, &hash))
        return true;
    buffer_truncate(entry, 0);
    put_number(entry, (uint64_t)scan_rowid(scan));
    for (size_t i = 0; i < index->used_count; i++)
        put_column(entry, index->table, scan, index->used[i]);
    return have_memory(!index->hasher.failed, error) && buffer_ok(entry, error) &&
           key_store_add(&index->store, hash, entry, error);
}

static bool add_rows(JoinIndex *index, Scan *scan, Error *error) {
    scan_rewind(scan);
    scan_set_filters(scan, NULL, 0);
    Buffer entry = {0};
    Step step = STEP_ROW;
    while (step == STEP_ROW && !index->is_declined) {
        step = scan_next(scan, error);
        if (step == STEP_ROW && !add_row(index, scan, &entry, error))
            step = STEP_FAILED;
    }
    buffer_free(&entry);
    return step != STEP_FAILED && key_store_seal(&index->store, error);
}

static bool list_used_columns(JoinIndex *index, size_t column_count, Error *error) {
    enum { LAST_BIT = 63 };
    index->used = calloc(column_count, sizeof *index->used);
    if (!have_memory(index->used != NULL, error))
        return false;
    for (size_t i = 0; i < column_count; i++)
        if (index->plan->columns_used >> min_size(i, LAST_BIT) & 1)
            index->used[index->used_count++] = i;
    return true;
}

/* It makes no file unless the store spills. */
static bool open_database(JoinIndex *index, Error *error) {
    if (sqlite3_open("", &index->store.db) != SQLITE_OK)
        return sql_fail(index->store.db, error);
    return join_hasher_open(&index->hasher, index->store.db,
                            index->table->dataset->settings.decimals_as_text, error);
}

JoinIndex *join_index_build(const Plan *plan, const CobolTable *table, Scan *scan, Error *error) {
    size_t column_count = table->table->columns.count + EXTRA_COLUMNS;
    JoinIndex *index = calloc(1, sizeof *index + column_count * sizeof *index->values);
    if (!have_memory(index != NULL, error))
        return NULL;
    index->plan = plan;
    index->table = table;
    if (list_used_columns(index, column_count, error) && open_database(index, error) &&
        add_rows(index, scan, error))
        return index;
    join_index_free(index);
    return NULL;
}

void join_index_free(JoinIndex *index) {
    if (!index)
        return;
    key_store_free(&index->store);
    join_hasher_close(&index->hasher);
    sqlite3_close(index->store.db);
    free(index->used);
    free(index);
}

bool join_index_find(JoinIndex *index, sqlite3_value **arguments) {
    uint32_t hash = 0;
    index->seeks_null = false;
    for (size_t i = 0; i < index->plan->term_count; i++) {
        Term term = index->plan->terms[i];
        uint64_t key = 0;
        if (term.kind != TERM_EQUAL)
            continue;
        if (sqlite3_value_type(arguments[i]) == SQLITE_NULL)
            index->seeks_null = true;
        else if (!join_hash_sought(&index->hasher, arguments[i], key_type(index, term), &key))
            return false;
        hash = combine(hash, key);
    }
    key_store_find(&index->store, hash);
    return !index->is_declined;
}

Step join_index_next(JoinIndex *index, Error *error) {
    if (!have_memory(!index->hasher.failed, error))
        return STEP_FAILED;
    const uint8_t *entry;
    Step step = index->seeks_null ? STEP_END : key_store_next(&index->store, &entry, error);
    if (step != STEP_ROW)
        return step;
    index->rowid = (int64_t)take_number(&entry);
    for (size_t i = 0; i < index->used_count; i++)
        take_value(&entry, index->table->table, index->used[i], &index->values[index->used[i]]);
    return STEP_ROW;
}

int64_t join_index_rowid(const JoinIndex *index) {
    return index->rowid;
}

const Value *join_index_value(const JoinIndex *index, size_t column) {
    return &index->values[column];
}
