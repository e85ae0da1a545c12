/* Running a prepared query: its batches come from a scan, from SQLite, or from its own plan. SQLite
 * may work on the totals of a scan, and takes over whatever a scan cannot be sure of. */
#include "sqlite-ext/sql/stored.h"
#include "sqlite-ext/table/lookup.h"
#include "src/query/bare_select.h"
#include "src/query/explain.h"
#include "src/query/prepared_state.h"
#include "src/query/runtime/runtime.h"
#include "src/query/scan_request.h"
#include "src/query/statement_rows.h"
#include "src/query/total_scan.h"

enum { INSTRUCTIONS_BETWEEN_CHECKS = 1000, MOST_BATCHES_AT_ONCE = 8 };

void query_supervise(PreparedQuery *query, Supervisor supervisor) {
    query->supervisor = supervisor;
}

static bool may_go_on(PreparedQuery *self) {
    return !self->supervisor.may_go_on ||
           self->supervisor.may_go_on(self->supervisor.context, &self->failure);
}

/* SQLite's own interrupt would stop every statement of the connection. */
static int must_stop(void *query) {
    return !may_go_on(query);
}

static int is_doubtful(void *query) {
    Notices notices = {0};
    Error error;
    bool is_clean =
        query_notices(query, &notices, &error) && !notices_count(&notices, NOTICE_WARNING);
    notices_free(&notices);
    return !is_clean;
}

static void supervise_sqlite(PreparedQuery *self, bool is_running) {
    sqlite3_progress_handler(self->engine->session->db, INSTRUCTIONS_BETWEEN_CHECKS,
                             is_running ? must_stop : NULL, self);
    if (self->supervisor.is_strict)
        sqlite3_commit_hook(self->engine->session->db, is_running ? is_doubtful : NULL, self);
}

/* ---- From SQLite ---- */

/* The first step may prepare the statement again, so its columns are known only afterwards. */
static bool describe_statement(PreparedQuery *self) {
    size_t count = (size_t)sqlite3_column_count(self->compiled.statement);
    ResultColumn *columns = arena_array(&self->run.arena, count, sizeof *columns, &self->failure);
    bool ok = columns != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        const char *name = sqlite3_column_name(self->compiled.statement, (int)i);
        columns[i].type = declared_result_type(self->compiled.statement, (int)i);
        ok = have_memory(name != NULL, &self->failure) &&
             (columns[i].name = arena_string(&self->run.arena, name, &self->failure));
    }
    self->shape.columns = columns;
    self->shape.column_count = ok ? count : 0;
    return ok;
}

static bool open_batch(PreparedQuery *self) {
    Batch *batch = &self->run.batch;
    if ((self->engine->language == LANGUAGE_SQLITE && !describe_statement(self)) ||
        !batch_open(batch, self->shape.column_count, &self->failure))
        return false;
    for (size_t i = 0; i < batch->column_count; i++)
        batch->columns[i] = vector_of(self->shape.columns[i].type);
    return true;
}

static Step step_statement(PreparedQuery *self, size_t *size) {
    Batch *batch = &self->run.batch;
    int code = sqlite3_step(self->run.statement);
    if (code == SQLITE_CONSTRAINT &&
        sqlite3_extended_errcode(self->engine->session->db) == SQLITE_CONSTRAINT_COMMITHOOK) {
        error_set(&self->failure, STATUS_REFUSED,
                  "the statement gave a warning, and so was rolled back");
        return STEP_FAILED;
    }
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        if (code != SQLITE_INTERRUPT) /* or else the supervisor has said why */
            (void)engine_fail(self->engine, "HY000", &self->failure);
        return STEP_FAILED;
    }
    if (!batch->columns && !open_batch(self))
        return STEP_FAILED;
    if (code == SQLITE_DONE)
        return STEP_END;
    if (self->run.scanned > 0) {
        self->run.scanned--;
        return STEP_ROW;
    }
    return have_memory(
               add_statement_row(batch, self->run.statement, self->compiled.plan.computed, size),
               &self->failure)
               ? STEP_ROW
               : STEP_FAILED;
}

static Step fill_from_statement(PreparedQuery *self, Demand demand) {
    QueryRun *run = &self->run;
    Session *session = self->engine->session;
    session->tolerated = NULL;
    Step step = may_go_on(self) ? STEP_ROW : STEP_FAILED;
    supervise_sqlite(self, true);
    for (size_t size = 0;
         step == STEP_ROW && run->batch.row_count < demand.needed && size < BATCH_BYTES;)
        step = step_statement(self, &size);
    supervise_sqlite(self, false);
    if (!run->tolerated)
        run->tolerated = session->tolerated;
    if (batch_ok(&run->batch, &self->failure))
        return step;
    batch_truncate(&run->batch, 0);
    return STEP_FAILED;
}

/* ---- From the scan ---- */

static bool open_scan(PreparedQuery *self, const SieveRequest *request) {
    QueryRun *run = &self->run;
    run->scan = sieve_open(request, &run->arena, &run->batch, &self->failure);
    if (run->scan)
        run->scan_rows = batch_scan_rows_in(sieve_scan(run->scan), BATCH_BYTES);
    return run->scan != NULL;
}

/* A scan may have more to say as it closes. */
static void close_scan(QueryRun *run) {
    sieve_close(run->scan);
    run->scan = NULL;
}

/* SQLite begins again, and so meets again all that the scan did. */
static Step hand_over(PreparedQuery *self, Demand demand) {
    QueryRun *run = &self->run;
    close_scan(run);
    run->visit->tally = (Tally){0};
    return fill_from_statement(self, demand);
}

static Step fill_from_scan(PreparedQuery *self, Demand demand) {
    QueryRun *run = &self->run;
    /* Whoever needs the rows of several batches at once gets the bytes of as many, up to a point.
     */
    size_t batches = min_size(max_size(demand.needed / BATCH_ROWS, 1), MOST_BATCHES_AT_ONCE);
    size_t most = min_size(demand.most, run->scan_rows * batches);
    Step step = STEP_ROW;
    while (step == STEP_ROW && run->batch.row_count < min_size(demand.needed, most) &&
           batch_scan_may_add(&run->batch))
        step = may_go_on(self)
                   ? sieve_fill(run->scan, &run->batch, most - run->batch.row_count, &self->failure)
                   : STEP_FAILED;
    run->scanned += run->batch.row_count;
    if (sieve_has_given_up(run->scan))
        return hand_over(self, demand);
    Tally met = sieve_tally(run->scan);
    met.wide_text = run->visit->tally.wide_text;
    run->visit->tally = met;
    if (!run->log.reads_wide_text)
        run->visit->tally.wide_text += count_wide_text(&run->batch);
    return step;
}

/* The rows then come from SQLite, whether it works on the totals or on the table. */
static bool total_up(PreparedQuery *self, const SieveRequest *request) {
    QueryRun *run = &self->run;
    TotalsOutcome outcome = total_scan(request, self->supervisor, &run->partial_rows,
                                       &run->visit->tally, &self->failure);
    if (outcome == TOTALS_MADE) {
        int parameter = request->plan->totals->parameter;
        run->statement = self->compiled.totals;
        sqlite3_bind_pointer(run->statement, parameter, &run->partial_rows, PARTIAL_ROWS, NULL);
        sqlite3_bind_int64(run->statement, parameter + 1, (int64_t)run->partial_rows.row_count);
    }
    return outcome != TOTALS_STOPPED;
}

/* ---- From the plan ---- */

static bool open_explanation(PreparedQuery *self, const SieveRequest *request) {
    Batch *lines = &self->run.explanation;
    return open_batch(self) && batch_open_like(lines, &self->run.batch, &self->failure) &&
           (request
                ? explain_scan(request, lines, &self->failure)
                : explain_statement(self->engine, self->compiled.plan.sql, lines, &self->failure));
}

static Step fill_from_explanation(PreparedQuery *self, Demand demand) {
    QueryRun *run = &self->run;
    while (run->batch.row_count < demand.most && run->explained < run->explanation.row_count)
        batch_copy_row(&run->batch, &run->explanation, run->explained++);
    if (batch_ok(&run->batch, &self->failure))
        return run->batch.row_count ? STEP_ROW : STEP_END;
    batch_truncate(&run->batch, 0);
    return STEP_FAILED;
}

/* ---- The run ---- */

/* A scan bypasses the virtual table, but shares its editions and its record of what was met. */
static bool visit_scanned_table(PreparedQuery *self) {
    const QueryPlan *plan = &self->compiled.plan;
    if (!plan->scan || plan->is_explained)
        return true;
    self->run.visit =
        table_visit_in(self->engine->session, "temp", plan->scan->table->name, &self->failure);
    return self->run.visit != NULL;
}

static bool begin(PreparedQuery *self) {
    if (!engine_hold(self->engine, &self->failure) || !query_follow_schema(self, &self->failure) ||
        !query_apply_arguments(self, &self->failure) || !visit_scanned_table(self))
        return false;
    self->run.tolerated = self->compiled.plan.tolerated;
    self->run.statement = self->compiled.statement;
    SieveRequest request = {0};
    if (self->engine->language == LANGUAGE_SQLITE) {
        self->run.visit = bare_select_visit(self->engine, self->compiled.statement,
                                            &self->run.arena, &request.rows);
        return !self->run.visit || (describe_statement(self) && open_scan(self, &request));
    }
    supervise_sqlite(self, true);
    bool scans = self->compiled.plan.scan &&
                 scan_request_for(self->compiled.plan.scan,
                                  self->run.visit ? self->run.visit->edition : NULL,
                                  self->compiled.operands, &self->run.arena, &request);
    supervise_sqlite(self, false);
    self->engine->session->raised_state = NULL; /* by an operand */
    if (self->compiled.plan.is_explained)
        return open_explanation(self, scans ? &request : NULL);
    if (scans && request.plan->totals)
        return total_up(self, &request);
    return !scans || open_scan(self, &request);
}

static Step fill(PreparedQuery *self, Demand demand) {
    if (self->compiled.plan.is_explained)
        return fill_from_explanation(self, demand);
    return self->run.scan ? fill_from_scan(self, demand) : fill_from_statement(self, demand);
}

Step query_next_batch(PreparedQuery *query, Demand demand, const Batch **batch, Error *error) {
    QueryRun *run = &query->run;
    Session *session = query->engine->session;
    run->log.reads_wide_text = query->engine->language != LANGUAGE_SQLITE;
    session->log = &run->log;
    if (!run->has_begun)
        run->state = begin(query) ? STEP_ROW : STEP_FAILED;
    run->has_begun = true;
    batch_truncate(&run->batch, 0);
    if (run->state == STEP_ROW)
        run->state = fill(query, demand);
    engine_release(query->engine); /* the statement has its own lock by now */
    session->log = NULL;
    if (run->state != STEP_ROW)
        query_stop(query);
    *batch = &run->batch;
    if (run->batch.row_count > 0)
        return STEP_ROW;
    if (run->state == STEP_FAILED)
        *error = query->failure;
    return run->state;
}

double query_fraction(const PreparedQuery *query) {
    return query->run.scan ? batch_scan_fraction(sieve_scan(query->run.scan)) : -1;
}

void query_stop(PreparedQuery *query) {
    QueryRun *run = &query->run;
    sqlite3_reset(query->compiled.statement);
    sqlite3_reset(query->compiled.totals);
    close_scan(run);
    batch_free(&run->partial_rows);
    if (run->state == STEP_ROW)
        run->state = STEP_END;
}

void query_reset(PreparedQuery *query) {
    QueryRun *run = &query->run;
    query_stop(query);
    visit_release(run->visit);
    query_log_free(&run->log);
    batch_free(&run->batch);
    batch_free(&run->explanation);
    arena_free(&run->arena);
    *run = (QueryRun){0};
    if (query->engine->language == LANGUAGE_SQLITE)
        query->shape.column_count = 0;
}

bool query_notices(const PreparedQuery *query, Notices *notices, Error *error) {
    const QueryRun *run = &query->run;
    Notices doubts = {0}; /* a column has one, whether preparing or running found it */
    bool ok =
        notices_copy(&doubts, &run->log.doubts, error) &&
        notices_copy(&doubts, &query->log.doubts, error) &&
        (!run->tolerated || notices_set(notices, NOTICE_WARNING, NULL, run->tolerated, error)) &&
        query_log_report(&run->log, notices, error) && notices_merge(notices, &doubts, error);
    notices_free(&doubts);
    return ok;
}
