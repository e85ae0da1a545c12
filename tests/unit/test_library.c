/* The shared library keeps the promises of its header, and those of Arrow's specification. */
#include "tests/unit/unit.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>

#include "src/query/library/cobolsql.h"

enum { RECORDS = 40000 }; /* several batches */

static const int64_t TOTAL = (int64_t)RECORDS * (RECORDS + 1) / 2;
static const char CLEAN[] = "layout='t.cpy', data='t.dat', format=line";

/* Record n holds n, n cents, and the first n % 3 letters. That of 1 has no amount in bad.dat. */
static int write_files(void **state) {
    (void)state;
    FILE *layout = fopen("t.cpy", "w");
    FILE *data = fopen("t.dat", "w");
    FILE *bad = fopen("bad.dat", "w");
    fputs("       01 R. 05 N PIC 9(5). 05 AMOUNT PIC 999V99. 05 TAG PIC XX.\n", layout);
    for (int n = 1; n <= RECORDS; n++) {
        fprintf(data, "%05d%05d%-2.*s\n", n, n, n % 3, "ab");
        fprintf(bad, "%05d%05d%-2.*s\n", n, n, n % 3, "ab");
    }
    rewind(bad);
    fputs("00001?????", bad);
    return fclose(layout) | fclose(data) | fclose(bad);
}

static cobolsql *opened(const char *options) {
    cobolsql_error error;
    cobolsql *db = cobolsql_open(options, &error);
    assert_done(db, error);
    return db;
}

static struct ArrowArrayStream queried(cobolsql *db, const char *sql) {
    cobolsql_error error;
    struct ArrowArrayStream stream;
    assert_done(cobolsql_query(db, sql, &stream, &error) == 0, error);
    return stream;
}

typedef struct {
    struct ArrowArrayStream stream;
    int64_t total; /* of the first column */
    int code;
} Reading;

static void *drain(void *argument) {
    Reading *reading = argument;
    struct ArrowArray batch;
    while ((reading->code = reading->stream.get_next(&reading->stream, &batch)) == 0 &&
           batch.release) {
        for (int64_t row = 0; row < batch.length; row++)
            reading->total += ((const int64_t *)batch.children[0]->buffers[1])[row];
        batch.release(&batch);
    }
    return NULL;
}

static void moved_children_outlive_all_else(void **state) {
    (void)state;
    cobolsql *db = opened(CLEAN);
    struct ArrowArrayStream stream = queried(db, "SELECT -amount AS owed, tag FROM t");
    cobolsql_close(db);
    struct ArrowSchema schema;
    struct ArrowArray batch;
    struct ArrowArray later;
    assert_int_equal(stream.get_schema(&stream, &schema), 0);
    assert_int_equal(stream.get_next(&stream, &batch), 0);
    assert_int_equal(stream.get_next(&stream, &later), 0);
    stream.release(&stream);
    later.release(&later);

    struct ArrowSchema field = *schema.children[0];
    struct ArrowArray owed = *batch.children[0];
    struct ArrowArray tags = *batch.children[1];
    schema.children[0]->release = NULL;
    batch.children[0]->release = batch.children[1]->release = NULL;
    schema.release(&schema);
    batch.release(&batch);
    assert_string_equal(field.name, "owed");
    assert_string_equal(field.format, "d:5,2");
    assert_memory_equal(owed.buffers[1], ((int64_t[]){-1, -1, -2, -1}), 4 * sizeof(int64_t));
    assert_memory_equal(tags.buffers[1], ((int32_t[]){0, 1, 3, 3, 4}), 5 * sizeof(int32_t));
    assert_memory_equal(tags.buffers[2], "aaba", 4);
    field.release(&field);
    owed.release(&owed);
    tags.release(&tags);
    assert_true(!stream.release && !schema.release && !batch.release && !field.release &&
                !owed.release);
}

static void streams_of_one_handle_are_read_on_several_threads(void **state) {
    (void)state;
    cobolsql *db = opened(CLEAN);
    Reading readings[4];
    pthread_t threads[COUNT_OF(readings)];
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        readings[i] =
            (Reading){.stream = queried(db, i % 2 ? "SELECT n FROM t" : "SELECT abs(n) FROM t")};
        assert_int_equal(pthread_create(&threads[i], NULL, drain, &readings[i]), 0);
    }
    cobolsql_close(db);
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        pthread_join(threads[i], NULL);
        drain(&readings[i]); /* the end is given again */
        assert_int_equal(readings[i].code, 0);
        assert_int_equal(readings[i].total, TOTAL);
        readings[i].stream.release(&readings[i].stream);
    }
}

static void a_failure_has_a_code_a_state_and_a_message(void **state) {
    (void)state;
    cobolsql_error error;
    struct ArrowArrayStream stream;
    assert_null(cobolsql_open(NULL, NULL));
    assert_null(cobolsql_open("database='a.db', layout='t.cpy'", &error));
    assert_contains(error.message, "not both");
    assert_int_equal(cobolsql_query(NULL, NULL, NULL, NULL), EINVAL);
    cobolsql_close(NULL);

    cobolsql *db = opened(CLEAN);
    assert_string_equal(cobolsql_table(db, 0), "t");
    assert_null(cobolsql_table(db, 1));
    assert_int_equal(cobolsql_query(db, "SELECT ?", &stream, NULL), EINVAL);
    assert_int_equal(cobolsql_query(db, "SELECT amuont FROM t", &stream, &error), EINVAL);
    assert_string_equal(error.sqlstate, "42S22");
    assert_contains(error.message, "amuont");
    assert_null(stream.release);

    Reading reading = {.stream = queried(db, "SELECT 1 / (n - 30000) FROM t")};
    for (int i = 0; i < 2; i++) {
        drain(&reading);
        assert_int_equal(reading.code, EINVAL);
        assert_contains(reading.stream.get_last_error(&reading.stream), "division by zero");
    }
    reading.stream.release(&reading.stream);
    cobolsql_close(db);
}

static int count_warning(void *count, const char *message) {
    assert_contains(message, "amount");
    return ++*(int *)count > 2;
}

static void warnings_come_once_and_may_fail_the_stream(void **state) {
    (void)state;
    int count = 0;
    cobolsql *db = opened("layout='t.cpy', data='bad.dat', format=line");
    cobolsql_on_warning(db, count_warning, &count);
    for (int run = 1; run <= 3; run++) {
        Reading reading = {.stream = queried(db, "SELECT n, amount FROM bad")};
        struct ArrowArray batch;
        assert_int_equal(reading.stream.get_next(&reading.stream, &batch), 0);
        assert_int_equal(batch.children[1]->null_count, 1);
        batch.release(&batch);
        if (run > 1)
            drain(&reading);
        reading.stream.release(&reading.stream);
        assert_int_equal(count, run);
        assert_int_equal(reading.code, run == 3 ? ECANCELED : 0);
    }
    cobolsql_close(db);
}

static int give_up(void *context) {
    return context == NULL;
}

static void an_endless_query_can_be_cancelled(void **state) {
    (void)state;
    struct ArrowArrayStream stream;
    cobolsql *db = opened(CLEAN);
    cobolsql_on_progress(db, give_up, NULL);
    assert_int_equal(
        cobolsql_query(
            db, "WITH RECURSIVE r(i) AS (SELECT 1 UNION ALL SELECT i FROM r) SELECT MAX(i) FROM r",
            &stream, NULL),
        ECANCELED);
    cobolsql_close(db);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moved_children_outlive_all_else),
        cmocka_unit_test(streams_of_one_handle_are_read_on_several_threads),
        cmocka_unit_test(a_failure_has_a_code_a_state_and_a_message),
        cmocka_unit_test(warnings_come_once_and_may_fail_the_stream),
        cmocka_unit_test(an_endless_query_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, write_files, NULL);
}
