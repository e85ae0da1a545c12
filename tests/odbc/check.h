/* The checks of the ODBC tests. They need only the C library, since cmocka is not at hand when the
 * tests are built for Windows. */
#pragma once

#include <string.h>

#include "src/core/base/common.h"

/* Marks the test as failed and goes on, so that one run shows every wrong row of a table. */
void check_report(const char *file, int line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Ends the test. On any thread but the test's own it ends the program. */
_Noreturn void check_stop(void);

/* Runs a test and prints its name and outcome; true if it passed. */
bool check_run(const char *name, void (*test)(void *context), void *context);

void check_integers(const char *file, int line, const char *what, int64_t found, int64_t expected);
void check_strings(const char *file, int line, const char *found, const char *expected);

#define report_msg(...) check_report(__FILE__, __LINE__, __VA_ARGS__)
#define fail_msg(...) (report_msg(__VA_ARGS__), check_stop())
#define assert_true(condition) ((condition) ? (void)0 : fail_msg("%s is false", #condition))
#define assert_int_equal(found, expected)                                                          \
    check_integers(__FILE__, __LINE__, #found, (int64_t)(found), (int64_t)(expected))
#define assert_string_equal(found, expected)                                                       \
    check_strings(__FILE__, __LINE__, (const char *)(found), (const char *)(expected))

/* `found` starts with all the bytes of `expected`, an array or a structure without padding. */
#define assert_same_bytes(found, expected)                                                         \
    assert_true(memcmp(found, &(expected), sizeof(expected)) == 0)
