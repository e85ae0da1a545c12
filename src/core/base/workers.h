/* Jobs that are done side by side, and taken back in the order in which they were given.
 *
 *     while (there is more) {
 *         if (workers_pending(workers) == workers_room(workers))
 *             use(workers_take(workers));
 *         workers_give(workers, next job);
 *     }
 *
 * The caller is one of the workers: it does jobs while it waits for one. So with one thread, or
 * where no other can be had, the same jobs are done in the same way. The first job starts no
 * thread, so that a small task never has any. */
#pragma once

#include "src/core/base/error.h"

/* More would need more memory than they are worth, since one thread takes all the results. */
enum { MOST_THREADS = 8, MOST_JOBS = 2 * MOST_THREADS };

typedef struct Workers Workers;

/* `threads` is the option of that name: it counts the caller, and 0 means one for each processor.
 */
size_t threads_allowed(size_t threads);

/* From when a job is given until it is taken, only `work` may touch it. */
Workers *workers_open(size_t threads, void (*work)(void *job), Error *error);

/* Waits for the jobs that have begun, and forgets the others. Accepts NULL. */
void workers_close(Workers *workers);

/* How many pending jobs keep them all busy, though MOST_JOBS may be; and how many are pending. */
size_t workers_room(const Workers *workers);
size_t workers_pending(const Workers *workers);

void workers_give(Workers *workers, void *job);

/* The oldest pending job, done. There must be one. */
void *workers_take(Workers *workers);

/* For `work`, where a part of a job needs that of the job before. Those that take turns are
 * numbered from 0 in the order in which they are given, and each must take its own. */
void workers_await_turn(Workers *workers, uint64_t number);
void workers_end_turn(Workers *workers);

/* Whether the process has forked since their threads started, and this is the child. Pending jobs
 * may then be half done, and must be neither taken nor freed; only workers_close() may be called.
 * Only a caller that returns to a host with jobs pending need ask. */
bool workers_are_lost(const Workers *workers);
