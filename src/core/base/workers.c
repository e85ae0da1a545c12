#include "src/core/base/workers.h"

#include <stdlib.h>

#include "src/core/base/os_threads.h"

struct Workers {
    void (*work)(void *job);
    size_t room;
    OsThread *threads[MOST_THREADS];
    size_t thread_count, threads_wanted; /* beside the caller's */
    uint64_t process;                    /* that started them */
    uint64_t taken;

    OsMonitor *monitor; /* guards the rest */
    uint64_t given, begun, turn;
    struct {
        void *job;
        bool is_done;
    } ring[MOST_JOBS];
    bool is_closing;
};

size_t threads_allowed(size_t threads) {
    return min_size(threads ? threads : os_processor_count(), MOST_THREADS);
}

Workers *workers_open(size_t threads, void (*work)(void *job), Error *error) {
    threads = threads_allowed(threads);
    Workers *workers = malloc(sizeof *workers);
    OsMonitor *monitor = workers ? os_monitor_new() : NULL;
    if (!have_memory(monitor != NULL, error)) {
        free(workers);
        return NULL;
    }
    *workers = (Workers){.work = work,
                         .room = threads == 1 ? 1 : 2 * threads,
                         .threads_wanted = threads - 1,
                         .monitor = monitor};
    return workers;
}

bool workers_are_lost(const Workers *workers) {
    return workers->thread_count > 0 && workers->process != os_process_id();
}

void workers_close(Workers *workers) {
    if (workers && !workers_are_lost(workers)) {
        os_monitor_enter(workers->monitor);
        workers->is_closing = true;
        os_monitor_wake_all(workers->monitor);
        os_monitor_leave(workers->monitor);
        for (size_t i = 0; i < workers->thread_count; i++)
            os_thread_join(workers->threads[i]);
        os_monitor_free(workers->monitor);
    }
    free(workers);
}

size_t workers_room(const Workers *workers) {
    return workers->room;
}

size_t workers_pending(const Workers *workers) {
    return (size_t)(workers->given - workers->taken);
}

/* Within the monitor: does the next job, or if all have begun waits for a change. */
static void work_or_wait(Workers *workers) {
    if (workers->begun == workers->given) {
        os_monitor_wait(workers->monitor);
        return;
    }
    size_t place = (size_t)(workers->begun++ % MOST_JOBS);
    void *job = workers->ring[place].job;
    os_monitor_leave(workers->monitor);
    workers->work(job);
    os_monitor_enter(workers->monitor);
    workers->ring[place].is_done = true;
    os_monitor_wake_all(workers->monitor);
}

static void work_until_closed(void *argument) {
    Workers *workers = argument;
    os_monitor_enter(workers->monitor);
    while (!workers->is_closing)
        work_or_wait(workers);
    os_monitor_leave(workers->monitor);
}

static void start_thread(Workers *workers) {
    OsThread *thread = os_thread_start(work_until_closed, workers);
    workers->process = os_process_id();
    if (thread)
        workers->threads[workers->thread_count++] = thread;
    else
        workers->threads_wanted = workers->thread_count;
}

void workers_give(Workers *workers, void *job) {
    if (workers->given > 0 && workers->thread_count < workers->threads_wanted)
        start_thread(workers);
    os_monitor_enter(workers->monitor);
    size_t place = (size_t)(workers->given++ % MOST_JOBS);
    workers->ring[place].job = job;
    workers->ring[place].is_done = false;
    os_monitor_wake_all(workers->monitor);
    os_monitor_leave(workers->monitor);
}

void *workers_take(Workers *workers) {
    size_t place = (size_t)(workers->taken++ % MOST_JOBS);
    os_monitor_enter(workers->monitor);
    while (!workers->ring[place].is_done)
        work_or_wait(workers);
    os_monitor_leave(workers->monitor);
    return workers->ring[place].job;
}

/* Jobs begin in order, so the one whose turn it is has a thread. */
void workers_await_turn(Workers *workers, uint64_t number) {
    os_monitor_enter(workers->monitor);
    while (workers->turn != number)
        os_monitor_wait(workers->monitor);
    os_monitor_leave(workers->monitor);
}

void workers_end_turn(Workers *workers) {
    os_monitor_enter(workers->monitor);
    workers->turn++;
    os_monitor_wake_all(workers->monitor);
    os_monitor_leave(workers->monitor);
}
