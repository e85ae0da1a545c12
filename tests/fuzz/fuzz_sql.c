/* The input is a statement of standard SQL. It is run on live tables with dirty data. Where the
 * scan answers it, SQLite must give the same rows. */
#include <stdlib.h>
#include <string.h>

#include "src/core/value/value_text.h"
#include "src/query/prepared_state.h"
#include "tests/fuzz/fuzz.h"

enum { MOST_CHECKS = 50, MOST_ROWS = 1000, LONGEST_STRING = 1 << 16 };

static const char T_LAYOUT[] =
    "01 T. 05 I PIC S999 SIGN LEADING SEPARATE. 05 N PIC 9(3)V99.\n"
    "05 W PIC 9(18)V99. 05 F COMP-2. 05 S PIC X(3).\n"
    "$XFD DATE=YYYYMMDD\n05 D PIC 9(8).\n$XFD DATE=HHNNSS\n05 H PIC 9(6).\n"
    "$XFD DATE=YYMMDDHHNNSSTT\n05 M PIC 9(14).\n$XFD BINARY\n05 B PIC XX.\n";
static const char T_DATA[] = "+00101250"
                             "00000000000000001250"
                             "@@@@@@@@"
                             "ab "
                             "20240229"
                             "235959"
                             "24022912000050"
                             "xy"
                             "-02099999"
                             "12345678901234567890"
                             "????????"
                             "   "
                             "19991231"
                             "000000"
                             "99123123595999"
                             "  "
                             "+0x3     "
                             "0000000000000000000z"
                             "@AAAAAA@"
                             "b c"
                             "20241345"
                             "256100"
                             "              "
                             "zz"
                             "+00400000"
                             "00000000000000000000"
                             "@@@@@@@@"
                             "ab "
                             "00000000"
                             "120000"
                             "00010100000000"
                             "xy";
static const char U_LAYOUT[] = "01 U. 05 I PIC 99. 05 S PIC X(3).\n";
static const char U_DATA[] = "01ab 04zzzxx   ";
static const char VIEWS[] = "CREATE VIEW v (s, total) AS SELECT s, sum(n) FROM t GROUP BY s;"
                            "CREATE VIEW x AS SELECT i, d, w FROM t WHERE i <> 4";
static const char INI[] = "format = fixed\nencoding = latin1\ndialect = gnucobol\n"
                          "[t]\nlayout = t.cpy\ndata = t.dat\n[u]\nlayout = u.cpy\ndata = u.dat\n";

static Engine *open_engine(void) {
    static const char *const FILES[][2] = {{"t.cpy", T_LAYOUT},  {"t.dat", T_DATA},
                                           {"u.cpy", U_LAYOUT},  {"u.dat", U_DATA},
                                           {"views.sql", VIEWS}, {"cobolsql.ini", INI}};
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        put_file(FILES[i][0], FILES[i][1], strlen(FILES[i][1]), NULL, NULL);
    Options options = {0};
    Error error = {0};
    Engine *engine = options_set(&options, "catalog", private_folder(), &error)
                         ? engine_open(&options, NULL, LANGUAGE_COMPATIBLE, &error)
                         : NULL;
    options_free(&options);
    if (!engine)
        require(false, error.message);
    require(engine_schema(engine)->tables.count == 4, "every table and view opens");
    sqlite3_limit(engine->session->db, SQLITE_LIMIT_LENGTH, LONGEST_STRING);
    return engine;
}

/* A query may well be endless. */
static bool may_go_on(void *checks, Error *error) {
    return ++*(int *)checks < MOST_CHECKS || FAIL(error, STATUS_INTERRUPTED, "that will do");
}

static void add_rows(const Batch *batch, Buffer *rows) {
    for (size_t row = 0; row < batch->row_count; row++)
        for (size_t i = 0; i < batch->column_count; i++) {
            Value value;
            char text[VALUE_TEXT_SIZE];
            vector_get(&batch->columns[i], row, &value);
            if (value_is_string(&value))
                buffer_add(rows, value.text.bytes, value.text.length);
            else
                buffer_add(rows, text, value_text(&value, text));
            buffer_add_char(rows, value.kind == VALUE_NULL ? '-' : '|');
        }
}

static Step run(PreparedQuery *query, Buffer *rows) {
    int checks = 0;
    Error error = {0};
    const Batch *batch;
    query_reset(query);
    query_supervise(query, (Supervisor){.may_go_on = may_go_on, .context = &checks});
    Step step;
    while ((step = query_next_batch(query, (Demand){1, MOST_ROWS}, &batch, &error)) == STEP_ROW) {
        require(batch->column_count == query_shape(query)->column_count,
                "the columns are those described");
        add_rows(batch, rows);
    }
    if (step == STEP_FAILED)
        check_refusal(&error);
    return step;
}

static void bind_parameters(PreparedQuery *query) {
    const Value values[] = {scaled_value(1, 0),
                            text_value("2024-02-29", 10),
                            scaled_value(1250, 2),
                            text_value("ab", 2),
                            {.kind = VALUE_NULL}};
    Error error;
    for (size_t i = 0; i < query_shape(query)->parameter_count; i++)
        require(query_bind(query, i + 1, &values[i % COUNT_OF(values)], &error),
                "a parameter is bound");
}

static void run_both_ways(PreparedQuery *query) {
    Buffer quick = {0};
    Buffer general = {0};
    bind_parameters(query);
    /* The clock may move between the two runs. */
    if (run(query, &quick) == STEP_END && query->compiled.plan.scan &&
        !query->compiled.plan.is_explained && !strstr(query->compiled.plan.sql, "now")) {
        query->compiled.plan.scan = NULL;
        require(run(query, &general) != STEP_END ||
                    (quick.length == general.length &&
                     memcmp(buffer_string(&quick), buffer_string(&general), quick.length) == 0),
                "the scan gives SQLite's rows");
    }
    buffer_free(&quick);
    buffer_free(&general);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Engine *engine;
    if (!engine)
        engine = open_engine();
    char *sql = input_text(data, size);
    PreparedQuery *query;
    Error error = {0};
    if (query_prepare(engine, &(const char *){sql}, &query, &error)) {
        run_both_ways(query);
    } else {
        check_refusal(&error);
        /* SQLite may refuse the statement's meaning, but never our spelling of it. */
        require(strncmp(error.message, "near \"", 6) != 0 &&
                    strncmp(error.message, "unrecognized token", 18) != 0,
                error.message);
    }
    query_free(query);
    free(sql);
    return 0;
}
