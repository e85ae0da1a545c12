/* The environment, clocks and shared libraries. */
#include <dlfcn.h>
#include <stdlib.h>
#include <time.h>

#include "src/core/base/os.h"

bool os_environment(const char *name, Buffer *value) {
    const char *found = getenv(name);
    if (!found || !*found)
        return false;
    buffer_add_string(value, found);
    return true;
}

bool os_native_to_utf8(const char *text, size_t length, Buffer *out) {
    buffer_add(out, text, length);
    return true;
}

bool os_utf8_to_native(const char *text, size_t length, Buffer *out) {
    buffer_add(out, text, length);
    return true;
}

/* POSIX has no field for the offset, so it is the distance between two readings of one instant. */
static int minutes_between(const struct tm *local, const struct tm *greenwich) {
    int days = local->tm_year == greenwich->tm_year ? local->tm_yday - greenwich->tm_yday
                                                    : local->tm_year - greenwich->tm_year;
    return (days * 24 + local->tm_hour - greenwich->tm_hour) * 60 + local->tm_min -
           greenwich->tm_min;
}

LocalTime os_local_time(void) {
    struct timespec now = {0};
    struct tm local = {0};
    struct tm greenwich = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    tzset();
    localtime_r(&now.tv_sec, &local);
    gmtime_r(&now.tv_sec, &greenwich);
    return (LocalTime){.year = local.tm_year + 1900,
                       .month = local.tm_mon + 1,
                       .day = local.tm_mday,
                       .hour = local.tm_hour,
                       .minute = local.tm_min,
                       .second = local.tm_sec,
                       .nanosecond = (int32_t)now.tv_nsec,
                       .minutes_east = minutes_between(&local, &greenwich)};
}

uint64_t os_milliseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

OsFunction os_library_function(const char *library, const char *name, Error *error) {
    void *handle = dlopen(library, RTLD_NOW);
    union {
        void *address;
        OsFunction function;
    } symbol = {handle ? dlsym(handle, name) : NULL};
    if (!symbol.address)
        error_set(error, STATUS_IO, "cannot load %s from %s", name, library);
    return symbol.function;
}
