#include "tests/odbc/check.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static _Thread_local jmp_buf *way_out;
static _Thread_local bool has_failed;

void check_report(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s:%d: ", file, line);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    has_failed = true;
    if (!way_out)
        check_stop();
}

void check_stop(void) {
    if (way_out)
        longjmp(*way_out, 1);
    _Exit(EXIT_FAILURE);
}

bool check_run(const char *name, void (*test)(void *context), void *context) {
    jmp_buf here;
    way_out = &here;
    has_failed = false;
    if (setjmp(here) == 0)
        test(context);
    way_out = NULL;
    fprintf(stderr, "%s %s\n", has_failed ? "FAILED" : "passed", name);
    return !has_failed;
}

void check_integers(const char *file, int line, const char *what, int64_t found, int64_t expected) {
    if (found == expected)
        return;
    check_report(file, line, "%s is %" PRId64 ", expected %" PRId64, what, found, expected);
    check_stop();
}

void check_strings(const char *file, int line, const char *found, const char *expected) {
    if (strcmp(found, expected) == 0)
        return;
    check_report(file, line, "found \"%s\", expected \"%s\"", found, expected);
    check_stop();
}
