// The table `readings`, with the offsets of readings.cpy compiled in and no value checked. It shows
// how fast a virtual table can be when it need be neither general nor safe.
#include <sqlite3ext.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

SQLITE_EXTENSION_INIT1

enum { RECORD_SIZE = 80, BLOCK_RECORDS = 1024 };
enum { READING_NO, COMPARE_NO, TAKEN_ON, BILLED_ON, TARIFF, UNITS, CHARGE, STANDING, STREET };

typedef struct {
    sqlite3_vtab_cursor base;
    FILE *file;
    int64_t rowid;
    size_t at, held; // Records of the block.
    uint8_t block[BLOCK_RECORDS][RECORD_SIZE];
} Cursor;

static int64_t zoned(const uint8_t *bytes, int size) {
    int64_t value = 0;
    for (int i = 0; i < size; i++)
        value = value * 10 + (bytes[i] & 15);
    return value;
}

static int64_t packed(const uint8_t *bytes, int size) {
    int64_t value = 0;
    for (int i = 0; i < size - 1; i++)
        value = value * 100 + (bytes[i] - (bytes[i] >> 4) * 6);
    value = value * 10 + (bytes[size - 1] >> 4);
    return (bytes[size - 1] & 15) == 13 ? -value : value;
}

static int64_t binary(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static void give_text(sqlite3_context *context, const uint8_t *bytes, int size) {
    while (size > 0 && bytes[size - 1] == ' ')
        size--;
    sqlite3_result_text(context, (const char *)bytes, size, SQLITE_TRANSIENT);
}

static void give_date(sqlite3_context *context, const uint8_t *d) {
    const uint8_t iso[] = {d[0], d[1], d[2], d[3], '-', d[4], d[5], '-', d[6], d[7]};
    sqlite3_result_text(context, (const char *)iso, sizeof iso, SQLITE_TRANSIENT);
}

static void give_packed_date(sqlite3_context *context, const uint8_t *bytes) {
    if (bytes[0] == 0)
        return;
    uint8_t digits[8];
    for (size_t i = 0; i < 4; i++) {
        digits[2 * i] = (uint8_t)('0' + (bytes[i] & 15));
        digits[2 * i + 1] = (uint8_t)('0' + (bytes[i + 1] >> 4));
    }
    give_date(context, digits);
}

static int column(sqlite3_vtab_cursor *base, sqlite3_context *context, int index) {
    const Cursor *cursor = (Cursor *)base;
    const uint8_t *record = cursor->block[cursor->at];
    switch (index) {
    case READING_NO:
        sqlite3_result_int64(context, zoned(record, 8));
        break;
    case COMPARE_NO:
        sqlite3_result_int64(context, binary(record + 8));
        break;
    case TAKEN_ON:
        give_date(context, record + 12);
        break;
    case BILLED_ON:
        give_packed_date(context, record + 20);
        break;
    case TARIFF:
        give_text(context, record + 25, 4);
        break;
    case UNITS:
        sqlite3_result_int64(context, packed(record + 29, 4));
        break;
    case CHARGE:
        sqlite3_result_double(context, (double)packed(record + 33, 5) / 100);
        break;
    case STANDING:
        sqlite3_result_double(context, (double)zoned(record + 38, 6) / 100);
        break;
    default:
        give_text(context, record + 44, 36);
    }
    return SQLITE_OK;
}

static int next(sqlite3_vtab_cursor *base) {
    Cursor *cursor = (Cursor *)base;
    cursor->rowid++;
    if (++cursor->at < cursor->held)
        return SQLITE_OK;
    cursor->at = 0;
    cursor->held = fread(cursor->block, RECORD_SIZE, BLOCK_RECORDS, cursor->file);
    return ferror(cursor->file) ? SQLITE_IOERR : SQLITE_OK;
}

static int start(sqlite3_vtab_cursor *base, int number, const char *name, int argc,
                 sqlite3_value **argv) {
    (void)number, (void)name, (void)argc, (void)argv;
    Cursor *cursor = (Cursor *)base;
    cursor->rowid = 0;
    cursor->held = 0;
    return fseek(cursor->file, 0, SEEK_SET) == 0 ? next(base) : SQLITE_IOERR;
}

static int at_end(sqlite3_vtab_cursor *base) {
    return ((Cursor *)base)->held == 0;
}

static int rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *out) {
    *out = ((Cursor *)base)->rowid;
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **out) {
    (void)table;
    Cursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor)
        return SQLITE_NOMEM;
    cursor->file = fopen("readings.dat", "rb");
    if (!cursor->file) {
        free(cursor);
        return SQLITE_CANTOPEN;
    }
    *out = &cursor->base;
    return SQLITE_OK;
}

static int close_cursor(sqlite3_vtab_cursor *base) {
    fclose(((Cursor *)base)->file);
    free(base);
    return SQLITE_OK;
}

static int plan(sqlite3_vtab *table, sqlite3_index_info *info) {
    (void)table, (void)info;
    return SQLITE_OK;
}

static int connect_table(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **out, char **error) {
    (void)data, (void)argc, (void)argv, (void)error;
    int status = sqlite3_declare_vtab(db, "CREATE TABLE x(reading_no, compare_no, taken_on, "
                                          "billed_on, tariff, units, charge, standing, street)");
    if (status != SQLITE_OK)
        return status;
    *out = calloc(1, sizeof **out);
    return *out ? SQLITE_OK : SQLITE_NOMEM;
}

static int disconnect_table(sqlite3_vtab *table) {
    free(table);
    return SQLITE_OK;
}

__attribute__((visibility("default"))) int sqlite3_hardwired_init(sqlite3 *db, char **error,
                                                                  const sqlite3_api_routines *api) {
    static const sqlite3_module module = {
        .xConnect = connect_table,
        .xBestIndex = plan,
        .xDisconnect = disconnect_table,
        .xOpen = open_cursor,
        .xClose = close_cursor,
        .xFilter = start,
        .xNext = next,
        .xEof = at_end,
        .xColumn = column,
        .xRowid = rowid,
    };
    (void)error;
    SQLITE_EXTENSION_INIT2(api)
    return sqlite3_create_module(db, "readings", &module, NULL);
}
