// NOLINTNEXTLINE(bugprone-reserved-identifier): the C library's switch for sched_getaffinity().
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "src/core/base/os_threads.h"

size_t os_processor_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (size_t)online : 1;
}

uint64_t os_process_id(void) {
    return (uint64_t)getpid();
}

struct OsThread {
    pthread_t thread;
    void (*work)(void *);
    void *argument;
};

static void *run_thread(void *argument) {
    const OsThread *thread = argument;
    thread->work(thread->argument);
    return NULL;
}

/* A thread inherits the mask of signals. The host's handlers expect to run on its own threads. */
OsThread *os_thread_start(void (*work)(void *), void *argument) {
    OsThread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread = (OsThread){.work = work, .argument = argument};
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool has_started = pthread_create(&thread->thread, NULL, run_thread, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (has_started)
        return thread;
    free(thread);
    return NULL;
}

void os_thread_join(OsThread *thread) {
    (void)pthread_join(thread->thread, NULL);
    free(thread);
}

struct OsMonitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

OsMonitor *os_monitor_new(void) {
    OsMonitor *monitor = malloc(sizeof *monitor);
    if (monitor && pthread_mutex_init(&monitor->lock, NULL) == 0) {
        if (pthread_cond_init(&monitor->changed, NULL) == 0)
            return monitor;
        pthread_mutex_destroy(&monitor->lock);
    }
    free(monitor);
    return NULL;
}

void os_monitor_free(OsMonitor *monitor) {
    pthread_cond_destroy(&monitor->changed);
    pthread_mutex_destroy(&monitor->lock);
    free(monitor);
}

void os_monitor_enter(OsMonitor *monitor) {
    pthread_mutex_lock(&monitor->lock);
}

void os_monitor_leave(OsMonitor *monitor) {
    pthread_mutex_unlock(&monitor->lock);
}

void os_monitor_wait(OsMonitor *monitor) {
    // NOLINTNEXTLINE(bugprone-spuriously-wake-up-functions,cert-con36-c,cert-con54-cpp): callers
    // loop.
    pthread_cond_wait(&monitor->changed, &monitor->lock);
}

void os_monitor_wake_all(OsMonitor *monitor) {
    pthread_cond_broadcast(&monitor->changed);
}
