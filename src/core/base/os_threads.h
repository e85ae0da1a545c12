/* Threads, as the operating system gives them. Only workers.c needs these. */
#pragma once

#include "src/core/base/common.h"

/* How many processors this process may use; at least 1. */
size_t os_processor_count(void);

/* A forked process has another number, and none of its parent's threads. */
uint64_t os_process_id(void);

/* Calls `work` on a new thread, which takes no signals. NULL if no thread can be had. */
typedef struct OsThread OsThread;
OsThread *os_thread_start(void (*work)(void *), void *argument);
void os_thread_join(OsThread *thread); /* frees it */

/* A lock, and a condition to wait for while it is let go. */
typedef struct OsMonitor OsMonitor;
OsMonitor *os_monitor_new(void); /* NULL if memory ran out */
void os_monitor_free(OsMonitor *monitor);
void os_monitor_enter(OsMonitor *monitor);
void os_monitor_leave(OsMonitor *monitor);
void os_monitor_wait(OsMonitor *monitor);
void os_monitor_wake_all(OsMonitor *monitor);
