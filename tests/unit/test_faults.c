/* Fails each allocation in turn, and each read. Every run must end in an error or in the right
 * rows, and give back all memory and files. The linker sends the product's calls here (--wrap),
 * and the arenas are built to call the allocator for each request. */
#include "tests/unit/unit.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "sqlite-ext/session.h"
#include "src/core/scan/scan.h"
#include "src/query/library/cobolsql.h"
#include "src/query/prepared.h"

typedef enum { ALLOCATION, READ } Resource;

static struct {
    Resource resource;
    long countdown; /* the call that brings it to 0 fails */
    long blocks;    /* allocated, and not yet freed */
    int mistakes;
} faults;

static bool fails(Resource resource) {
    if (resource != faults.resource || --faults.countdown != 0)
        return false;
    errno = resource == READ ? EIO : ENOMEM;
    return true;
}

static void *counted(void *block) {
    faults.blocks += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl*,misc-use-internal-linkage): the linker's. */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);
ssize_t __real_pread64(int descriptor, void *into, size_t size, int64_t offset);

void *__wrap_malloc(size_t size) {
    return fails(ALLOCATION) ? NULL : counted(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return fails(ALLOCATION) ? NULL : counted(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    if (!block)
        return __wrap_malloc(size);
    return fails(ALLOCATION) ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block) {
    faults.blocks -= block != NULL;
    __real_free(block);
}

ssize_t __wrap_pread64(int descriptor, void *into, size_t size, int64_t offset) {
    return fails(READ) ? -1 : __real_pread64(descriptor, into, size, offset);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl*,misc-use-internal-linkage) */

/* SQLite's allocations fail as well, since the product must check those that it asks for. */
static sqlite3_mem_methods sqlite_allocator;

static void *sqlite_allocate(int size) {
    return fails(ALLOCATION) ? NULL : sqlite_allocator.xMalloc(size);
}

static void *sqlite_reallocate(void *block, int size) {
    return fails(ALLOCATION) ? NULL : sqlite_allocator.xRealloc(block, size);
}

/* Scenarios */

static const struct {
    const char *path, *text;
} FILES[] = {
    {"orders.cbl", "       IDENTIFICATION DIVISION.\n"
                   "       PROGRAM-ID. ORDERS.\n"
                   "       ENVIRONMENT DIVISION.\n"
                   "       INPUT-OUTPUT SECTION.\n"
                   "       FILE-CONTROL.\n"
                   "           SELECT ORDERS ASSIGN TO 'orders' ORGANIZATION INDEXED\n"
                   "               RECORD KEY IS KIND.\n"
                   "       DATA DIVISION.\n"
                   "       FILE SECTION.\n"
                   "       FD ORDERS.\n"
                   "       COPY record REPLACING ==:P:== BY ==ORDER==.\n"
                   "       PROCEDURE DIVISION.\n"},
    {"record.cpy", "       01 :P:-RECORD.\n"
                   "          05 KIND PIC X.\n"
                   "             88 IS-SALE VALUE 'A'.\n"
                   "      $XFD DATE=YYMMDD\n"
                   "          05 PLACED PIC 9(6).\n"
                   "      $XFD WHEN KIND = \"A\"\n"
                   "          05 AMOUNT PIC S9(3) COMP-3.\n"
                   "      $XFD WHEN KIND = OTHER\n"
                   "          05 NOTE-TEXT REDEFINES AMOUNT PIC XX.\n"
                   "          05 N PIC 9.\n"
                   "          05 PART PIC 9 OCCURS 1 TO 2 DEPENDING ON N.\n"
                   "          05 MARK PIC X.\n"},
    {"orders.dat", "A240229\x12\x3D"
                   "212Z\nB991231ok13Y\n"},
    {"pair.cpy", "       01 PAIR. 05 CODE-NO PIC 99. 05 LABEL-TEXT PIC XX.\n"},
    {"pair.dat", "01ab02cd"},
    {"dirty.dat", "01ab?!cd"},
    {"text.xfd", "XFD,03,F,F\n4,4,0\n1\n1,1,CODE-NO,01\n2,2\n"
                 "0,2,1,2,0,0,0,CODE-NO\n2,2,16,2,0,0,1,LABEL-TEXT\n"},
    {"xml.xfd",
     "<?xml version='1.0'?><x:xfdfile xmlns:x='urn:any'><x:identification x:version='5'>"
     "<x:table-name>F</x:table-name><x:file-organization>Sequential</x:file-organization>"
     "<x:number-of-keys>0</x:number-of-keys><x:maximum-record-size>4</x:maximum-record-size>"
     "<x:minimum-record-size>4</x:minimum-record-size></x:identification>"
     "<x:fields x:elementary-items='1' x:total-items='1'><x:field x:field-offset='0' "
     "x:field-bytes='4' x:field-type='16' x:field-length='4' x:field-scale='0' x:field-level='5' "
     "x:field-user-flags='0' x:field-condition='0' x:field-name='A'/></x:fields></x:xfdfile>"},
    {"listed/cobolsql.ini", "year_window = 1900\n[pairs]\nlayout = ../pair.cpy\n"
                            "data = ../pair.dat\nxfd = CODE-NO: NAME=id\n[broken]\nformat = ?\n"},
    {"listed/views.sql", "CREATE VIEW latest AS SELECT max(id) FROM pairs;\n"},
    {"paired/pairs.cpy", "       01 PAIR. 05 HALF PIC 99 OCCURS 2.\n"},
    {"paired/pairs.dat", "01020304"},
};

/* The pairs in EBCDIC, each after its record descriptor word. */
static const char RDW_PAIRS[] = "\0\x08\0\0\xF0\xF1\x81\x82\0\x08\0\0\xF0\xF2\x83\x84";

static void write_file(const char *path, const char *mode, const char *bytes, size_t length) {
    gzFile file = gzopen(path, mode);
    assert_int_equal(gzwrite(file, bytes, (unsigned)length), length);
    assert_int_equal(gzclose(file), Z_OK);
}

enum { ROWS_SIZE = 256 };

static void add_cell(char *rows, const char *text, size_t length) {
    size_t used = strlen(rows);
    snprintf(rows + used, ROWS_SIZE - used, "%.*s|", (int)length, text);
}

static void add_value(char *rows, const Value *value) {
    char text[32] = "NULL";
    if (value->kind == VALUE_SCALED)
        snprintf(text, sizeof text, "%" PRId64, value->scaled.units);
    if (value->kind == VALUE_TEXT)
        add_cell(rows, value->text.bytes, value->text.length);
    else
        add_cell(rows, text, strlen(text));
}

static bool scan_rows(const char *option_text, char *rows, Error *error) {
    Options options = {0};
    Dataset *dataset =
        options_parse(&options, option_text, error) ? dataset_open(&options, NULL, error) : NULL;
    const Table *table = dataset ? dataset_table(dataset, error) : NULL;
    Scan *scan = table ? scan_open(dataset, table, error) : NULL;
    Step step = STEP_FAILED;
    while (scan && (step = scan_next(scan, error)) == STEP_ROW)
        for (size_t i = 0; i < table->columns.count; i++) {
            Value value;
            scan_value(scan, table_column(table, i), &value);
            add_value(rows, &value);
        }
    scan_close(scan);
    dataset_release(dataset);
    options_free(&options);
    return step == STEP_END;
}

static bool add_row(sqlite3_stmt *statement, char *rows) {
    for (int i = 0; i < sqlite3_column_count(statement); i++) {
        bool is_null = sqlite3_column_type(statement, i) == SQLITE_NULL;
        const char *text = is_null ? "NULL" : (const char *)sqlite3_column_text(statement, i);
        if (!text)
            return false;
        add_cell(rows, text, strlen(text));
    }
    return true;
}

/* Not sqlite3_exec(), which passes on as NULL a value that it had no memory to convert. */
static bool run_script(sqlite3 *db, const char *sql, char *rows, Error *error) {
    bool ok = true;
    while (ok && *sql) {
        sqlite3_stmt *statement = NULL;
        int code = sqlite3_prepare_v2(db, sql, -1, &statement, &sql);
        while (statement && (code = sqlite3_step(statement)) == SQLITE_ROW &&
               add_row(statement, rows))
            continue;
        ok = code == SQLITE_DONE || FAIL(error, STATUS_SQL, "%s", sqlite3_errmsg(db));
        sqlite3_finalize(statement);
    }
    return ok;
}

static bool query_rows(const char *sql, char *rows, Error *error) {
    sqlite3 *db = NULL;
    Resource resource = faults.resource;
    faults.resource = READ; /* opening is SQLite's own affair */
    assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
    faults.resource = resource;
    const Session *session = session_open(db, error);
    bool ok = session && run_script(db, sql, rows, error);
    /* A view is missing if views.sql could not be read, and only a warning tells why. */
    for (size_t i = 0; session && !ok && i < session_warnings(session)->count; i++)
        error_append(error, "; %s", (const char *)session_warnings(session)->items[i]);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
    return ok;
}

static void add_batch(char *rows, const Batch *batch) {
    for (size_t row = 0; row < batch->row_count; row++)
        for (size_t i = 0; i < batch->column_count; i++) {
            Value value;
            vector_get(&batch->columns[i], row, &value);
            add_value(rows, &value);
        }
}

static bool engine_rows(const char *sql, char *rows, Error *error) {
    Options options = {0};
    Engine *engine =
        options_parse(&options, "layout=pair.cpy, data=dirty.dat, encoding=ascii, format=fixed",
                      error)
            ? engine_open(&options, NULL, LANGUAGE_COMPATIBLE, error)
            : NULL;
    PreparedQuery *query = NULL;
    Step step = engine && query_prepare(engine, &sql, &query, error) ? STEP_ROW : STEP_FAILED;
    for (const Batch *batch; step == STEP_ROW && (step = query_next_batch(query, FULL_BATCH, &batch,
                                                                          error)) == STEP_ROW;)
        add_batch(rows, batch);
    query_free(query);
    engine_close(engine);
    options_free(&options);
    return step == STEP_END;
}

static int ignore_warning(void *context, const char *message) {
    (void)context, (void)message;
    return 0;
}

/* Gives only an empty cell for each row. Other scenarios have failed to open the engine. */
static bool stream_rows(const char *sql, char *rows, Error *error) {
    cobolsql_error failure;
    struct ArrowArrayStream stream = {0};
    struct ArrowSchema schema = {0};
    long countdown = faults.countdown;
    faults.countdown = 0;
    cobolsql *db =
        cobolsql_open("layout=pair.cpy, data=dirty.dat, encoding=ascii, format=fixed", &failure);
    faults.countdown = countdown;
    cobolsql_on_warning(db, ignore_warning, NULL);
    bool ok =
        cobolsql_query(db, sql, &stream, &failure) == 0 && stream.get_schema(&stream, &schema) == 0;
    for (struct ArrowArray batch;
         ok && (ok = stream.get_next(&stream, &batch) == 0) && batch.release; batch.release(&batch))
        for (int64_t row = 0; row < batch.length; row++)
            add_cell(rows, "", 0);
    if (!ok)
        error_set(error, STATUS_SQL, "%s",
                  stream.release ? stream.get_last_error(&stream) : failure.message);
    if (schema.release)
        schema.release(&schema);
    if (stream.release)
        stream.release(&stream);
    cobolsql_close(db);
    return ok;
}

typedef struct {
    const char *name;
    bool (*run)(const char *input, char *rows, Error *error);
    const char *input, *rows;
} Scenario;

static const Scenario SCENARIOS[] = {
    {"text_xfd", scan_rows, "layout=text.xfd, data=pair.dat", "1|ab|2|NULL|"},
    {"xml_xfd", scan_rows, "layout=xml.xfd, data=pair.dat", "01ab|02cd|"},
    {"rdw", scan_rows, "layout=pair.cpy, data=pair.rdw", "1|ab|2|cd|"},
    {"gzip", scan_rows, "layout=pair.cpy, data='pair*.gz'", "1|ab|2|cd|"},
    {"program", query_rows,
     "CREATE VIRTUAL TABLE temp.t USING cobol(layout='orders.cbl', data='orders.dat');"
     "SELECT * FROM t; SELECT b.mark FROM t a CROSS JOIN t b ON a.kind = b.kind",
     "A|2024-02-29|-123|NULL|2|1|2|Z|B|1999-12-31|NULL|ok|1|3|NULL|Y|Z|Y|"},
    {"scan_plan", engine_rows, "SELECT * FROM dirty WHERE label_text IN ('ab', 'cd') LIMIT 5",
     "1|ab|NULL|cd|"},
    {"sqlite_plan", engine_rows, "SELECT upper(label_text), sum(code_no + 1) FROM dirty GROUP BY 1",
     "AB|2|CD|NULL|"},
    {"arrow", stream_rows, "SELECT label_text, code_no * 1.5, TIME '01:02:03' FROM dirty", "||"},
    {"listed_catalog", query_rows,
     "SELECT cobol_attach('listed') > 0; SELECT * FROM pairs; SELECT * FROM latest",
     "1|1|ab|2|cd|2|"},
    {"paired_catalog", query_rows, "SELECT cobol_attach('paired'); SELECT * FROM pairs",
     "1|1|2|3|4|"},
    {"functions", query_rows,
     "CREATE VIRTUAL TABLE temp.t USING cobol(layout='pair.cpy', data='dirty.dat', encoding=ascii);"
     "SELECT record, column_name FROM cobol_problems('t'); SELECT cobol_sum(code_no) FROM t;"
     "SELECT name FROM cobol_fields('pair.cpy') WHERE offset = 2;"
     "SELECT cobol_decode(x'12345D', 'S9(3)V99 COMP-3'), xfd_decode(240229, 'YYMMDD'),"
     " xfd_encode('1999-12-31', 'YYEEE', 'year_window=1900'), integer_of_date(16010102),"
     " dateval(991231, 'YYXXXX'), bindate_format(x'1418021D'), cobol_cmp('1.5', 2)",
     "2|code_no|1|LABEL-TEXT|-123.45|2024-02-29|99365|2|19991231|2024-02-29|-1|"},
};

/* The system gives the lowest number that is free, so a file left open changes the answer. */
static int free_descriptor(void) {
    int descriptor = dup(STDERR_FILENO);
    close(descriptor);
    return descriptor;
}

static bool names_cause(const char *message, Resource resource) {
    if (resource == READ)
        return strstr(message, strerror(EIO));
    /* The second is what SQLite says when it has no memory for the temp schema. */
    return strstr(message, "memory") || strstr(message, "unable to open a temporary database");
}

/* Whether the run got as far as the call that was to fail. */
static bool run_failing(const Scenario *scenario, Resource resource, long call) {
    char rows[ROWS_SIZE] = "";
    Error error = {0};
    int descriptor = free_descriptor();
    int64_t sqlite_bytes = sqlite3_memory_used();
    faults.resource = resource;
    faults.countdown = call;
    faults.blocks = 0;
    bool ok = scenario->run(scenario->input, rows, &error);
    bool reached = faults.countdown <= 0;
    faults.countdown = 0;

    bool is_right = ok ? strcmp(rows, scenario->rows) == 0
                       : reached && error.status != STATUS_OK &&
                             strncmp(rows, scenario->rows, strlen(rows)) == 0 &&
                             names_cause(error.message, resource);
    bool leaks = faults.blocks != 0 || sqlite3_memory_used() != sqlite_bytes ||
                 free_descriptor() != descriptor;
    if (!is_right || leaks)
        print_error("%s %ld: %s rows \"%s\" and error \"%s\"\n",
                    resource == READ ? "read" : "allocation", call,
                    leaks ? "a leak, with" : "wrong:", rows, ok ? "" : error.message);
    faults.mistakes += !is_right || leaks;
    return reached;
}

static void fail_each_call(void **state) {
    faults.mistakes = 0;
    for (Resource resource = ALLOCATION; resource <= READ; resource++) {
        long call = 1;
        while (run_failing(*state, resource, call))
            call++;
        assert_true(call > 1); /* or else the wrapping has no effect */
    }
    assert_int_equal(faults.mistakes, 0);
}

static int set_up(void **state) {
    (void)state;
    mkdir("listed", 0777);
    mkdir("paired", 0777);
    for (size_t i = 0; i < sizeof FILES / sizeof *FILES; i++)
        write_file(FILES[i].path, "wT", FILES[i].text, strlen(FILES[i].text)); /* T: as it is */
    write_file("pair.rdw", "wT", RDW_PAIRS, sizeof RDW_PAIRS - 1);
    write_file("pair.gz", "w", RDW_PAIRS, sizeof RDW_PAIRS - 1);

    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &sqlite_allocator);
    sqlite3_mem_methods failing = sqlite_allocator;
    failing.xMalloc = sqlite_allocate;
    failing.xRealloc = sqlite_reallocate;
    return sqlite3_config(SQLITE_CONFIG_MALLOC, &failing) ||
           sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) || sqlite3_initialize();
}

int main(void) {
    struct CMUnitTest tests[sizeof SCENARIOS / sizeof *SCENARIOS];
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++)
        tests[i] = (struct CMUnitTest){.name = SCENARIOS[i].name,
                                       .test_func = fail_each_call,
                                       .initial_state = (void *)&SCENARIOS[i]};
    return cmocka_run_group_tests(tests, set_up, NULL);
}
