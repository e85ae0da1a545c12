/* A query as an Arrow stream. */
#include <stdlib.h>
#include <string.h>

#include "src/core/base/os.h"
#include "src/core/base/utf8.h"
#include "src/query/library/arrow.h"
#include "src/query/prepared.h"

enum { MILLISECONDS_BETWEEN_CALLS = 100 };

/* A consumer spends some time on each array, however short. */
static const Demand LONG_BATCH = {(size_t)16 * BATCH_ROWS, (size_t)16 * BATCH_ROWS};

typedef struct {
    cobolsql *db;
    Handlers handlers;
    PreparedQuery *query;
    Conformer *conformer;
    const Batch *batch; /* that has been read and not yet given; or NULL */
    Step state;
    bool owes_warnings;
    uint64_t last_call; /* of the handler of progress */
    Error failure;
} ResultStream;

static bool may_go_on(void *stream, Error *error) {
    ResultStream *self = stream;
    uint64_t now = os_milliseconds();
    if (now - self->last_call < MILLISECONDS_BETWEEN_CALLS)
        return true;
    self->last_call = now;
    return self->handlers.progress(self->handlers.progress_context) == 0 ||
           FAIL(error, STATUS_INTERRUPTED, "the query was interrupted");
}

static void read_batch(ResultStream *self) {
    self->state = query_next_batch(self->query, LONG_BATCH, &self->batch, &self->failure);
    if (self->state != STEP_ROW)
        self->batch = NULL;
}

/* Stops the query. The handler runs outside the monitor, so it may use the handle. */
static void give_warnings(ResultStream *self) {
    Notices notices = {0};
    Error later; /* a first failure is the one to tell */
    Error *error = self->state == STEP_FAILED ? &later : &self->failure;
    self->owes_warnings = false;
    os_monitor_enter(self->db->monitor);
    query_stop(self->query);
    bool ok = !self->handlers.warning || query_notices(self->query, &notices, error);
    os_monitor_leave(self->db->monitor);
    for (size_t i = 0; ok && i < notices.count; i++)
        ok =
            notices.items[i].kind != NOTICE_WARNING ||
            self->handlers.warning(self->handlers.warning_context, notices.items[i].message) == 0 ||
            FAIL(error, STATUS_INTERRUPTED, "%s", notices.items[i].message);
    if (!ok)
        self->state = STEP_FAILED;
    notices_free(&notices);
}

static bool give_batch(ResultStream *self, struct ArrowArray *out) {
    const Batch *batch = self->batch;
    const Vector *const *vectors = conformer_apply(self->conformer, batch, &self->failure);
    self->batch = NULL;
    return vectors &&
           arrow_batch(vectors, batch->column_count, self->conformer, out, &self->failure);
}

/* ---- Arrow's callbacks ---- */

static int get_schema(struct ArrowArrayStream *stream, struct ArrowSchema *out) {
    ResultStream *self = stream->private_data;
    const QueryShape *shape = query_shape(self->query);
    return arrow_schema(shape->columns, shape->column_count, self->conformer, out, &self->failure)
               ? 0
               : report_outcome(&self->failure, NULL);
}

static int get_next(struct ArrowArrayStream *stream, struct ArrowArray *out) {
    ResultStream *self = stream->private_data;
    *out = (struct ArrowArray){0};
    if (self->state == STEP_ROW) {
        self->owes_warnings = true;
        os_monitor_enter(self->db->monitor);
        if (!self->batch)
            read_batch(self);
        os_monitor_leave(self->db->monitor);
        if (self->batch && !give_batch(self, out))
            self->state = STEP_FAILED;
    }
    if (self->state != STEP_ROW && self->owes_warnings)
        give_warnings(self);
    return report_outcome(self->state == STEP_FAILED ? &self->failure : NULL, NULL);
}

static const char *get_last_error(struct ArrowArrayStream *stream) {
    const ResultStream *self = stream->private_data;
    return self->failure.status == STATUS_OK ? NULL : self->failure.message;
}

static void release(struct ArrowArrayStream *stream) {
    ResultStream *self = stream->private_data;
    stream->release = NULL;
    if (self->owes_warnings)
        give_warnings(self);
    conformer_close(self->conformer);
    os_monitor_enter(self->db->monitor);
    query_free(self->query);
    os_monitor_leave(self->db->monitor);
    cobolsql_close(self->db);
    free(self);
}

/* ---- Starting ---- */

static bool bind_values(ResultStream *self, const char *const *values, size_t count) {
    size_t markers = query_shape(self->query)->parameter_count;
    bool ok = count == markers ||
              FAIL_STATE(&self->failure, "07002",
                         "the query's parameters number %zu, but its values %zu", markers, count);
    for (size_t i = 0; ok && i < count; i++) {
        Value value = {.kind = VALUE_NULL};
        if (values[i])
            value = text_value(values[i], strlen(values[i]));
        ok = query_bind(self->query, i + 1, &value, &self->failure);
    }
    return ok;
}

/* The types are known only once the first batch has been read. */
static bool start(ResultStream *self, const char *sql, const char *const *values, size_t count) {
    if (!utf8_is_valid(sql, strlen(sql)))
        return FAIL_STATE(&self->failure, "22021", "the SQL is not UTF-8 text; convert it");
    if (!query_prepare(self->db->engine, &sql, &self->query, &self->failure) ||
        !bind_values(self, values, count))
        return false;
    if (self->handlers.progress)
        query_supervise(self->query, (Supervisor){may_go_on, self, .is_strict = false});
    read_batch(self);
    self->owes_warnings = self->state != STEP_ROW;
    const QueryShape *shape = query_shape(self->query);
    return self->state != STEP_FAILED &&
           (self->conformer =
                conformer_open(shape->columns, shape->column_count, self->batch, &self->failure));
}

int cobolsql_query_with(cobolsql *db, const char *sql, const char *const *values, size_t count,
                        struct ArrowArrayStream *out, cobolsql_error *error) {
    Error failure;
    if (out)
        *out = (struct ArrowArrayStream){0};
    if (!db || !sql || !out || (count && !values)) {
        error_set_state(&failure, "HY009", "a query needs a handle, its SQL and a stream to fill");
        return report_outcome(&failure, error);
    }
    ResultStream *self = calloc(1, sizeof *self);
    if (!have_memory(self != NULL, &failure))
        return report_outcome(&failure, error);
    *out = (struct ArrowArrayStream){get_schema, get_next, get_last_error, release, self};
    os_monitor_enter(db->monitor);
    db->users++;
    *self = (ResultStream){db, db->handlers, .last_call = os_milliseconds()};
    bool ok = start(self, sql, values, count);
    os_monitor_leave(db->monitor);
    int code = report_outcome(ok ? NULL : &self->failure, error);
    if (!ok)
        release(out);
    return code;
}

int cobolsql_query(cobolsql *db, const char *sql, struct ArrowArrayStream *out,
                   cobolsql_error *error) {
    return cobolsql_query_with(db, sql, NULL, 0, out, error);
}
