/* A line on standard error that says how a long job is going, and the place where the job notices
 * Ctrl-C. The line shows only on a terminal, and only after the first second.
 *
 *     Progress progress = progress_begin();
 *     progress_stage(&progress, table->name);
 *     for (each batch) {
 *         progress.rows += batch.row_count;
 *         ok = progress_poll(&progress, batch_scan_fraction(scan), error);
 *     }
 *     progress_erase(&progress);
 */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/error.h"

typedef struct {
    bool is_visible;   /* a caller may turn it off */
    const char *label; /* borrowed */
    int64_t rows;      /* of this stage */
    uint64_t stage_start, next_drawing;
    size_t width; /* of what is on the screen */
} Progress;

/* From now on an interrupt does not end the process, but waits for progress_poll(). */
Progress progress_begin(void);

/* Counts rows, rate and time afresh, under another label. */
void progress_stage(Progress *progress, const char *label);

/* Redraws the line if that is due. `fraction` is the share of the stage that is done, or negative
 * if unknown. Fails, with STATUS_INTERRUPTED, only if the user has asked to stop. */
bool progress_poll(Progress *progress, double fraction, Error *error);

/* Begins a stage that will not poll, and shows its label at once if the line is on the screen. */
bool progress_announce(Progress *progress, const char *label, Error *error);

/* Polls while SQLite runs statements, which then fail as interrupted. NULL ends that. */
void progress_watch(Progress *progress, sqlite3 *db);

/* Call it at the end, also after a failure, and before printing anything. */
void progress_erase(Progress *progress);
