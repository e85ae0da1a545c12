#include <process.h>
#include <stdlib.h>

#include "src/core/base/os_threads.h"
#include "src/core/base/windows/win32.h"

size_t os_processor_count(void) {
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    return max_size(system.dwNumberOfProcessors, 1);
}

uint64_t os_process_id(void) {
    return GetCurrentProcessId();
}

struct OsThread {
    HANDLE handle;
    void (*work)(void *);
    void *argument;
};

static unsigned __stdcall run_thread(void *argument) {
    const OsThread *thread = argument;
    thread->work(thread->argument);
    return 0;
}

OsThread *os_thread_start(void (*work)(void *), void *argument) {
    OsThread *thread = malloc(sizeof *thread);
    if (!thread)
        return NULL;
    *thread = (OsThread){.work = work, .argument = argument};
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives the handle as a number.
    thread->handle = (HANDLE)_beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    if (thread->handle)
        return thread;
    free(thread);
    return NULL;
}

void os_thread_join(OsThread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
    free(thread);
}

struct OsMonitor {
    SRWLOCK lock;
    CONDITION_VARIABLE changed;
};

OsMonitor *os_monitor_new(void) {
    OsMonitor *monitor = malloc(sizeof *monitor);
    if (monitor) {
        InitializeSRWLock(&monitor->lock);
        InitializeConditionVariable(&monitor->changed);
    }
    return monitor;
}

void os_monitor_free(OsMonitor *monitor) {
    free(monitor);
}

void os_monitor_enter(OsMonitor *monitor) {
    AcquireSRWLockExclusive(&monitor->lock);
}

void os_monitor_leave(OsMonitor *monitor) {
    ReleaseSRWLockExclusive(&monitor->lock);
}

void os_monitor_wait(OsMonitor *monitor) {
    SleepConditionVariableSRW(&monitor->changed, &monitor->lock, INFINITE, 0);
}

void os_monitor_wake_all(OsMonitor *monitor) {
    WakeAllConditionVariable(&monitor->changed);
}
