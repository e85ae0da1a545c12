/* cmocka, after the headers that it needs, and the assertions that every unit test shares. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "src/core/base/common.h"
#include "src/core/base/error.h"

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        if (!strstr(text, part))                                                                   \
            fail_msg("\"%s\" lacks \"%s\"", text, part);                                           \
    } while (0)

/* `call` must succeed; otherwise the test fails with the message that it left in `error`. */
#define assert_done(call, error)                                                                   \
    do {                                                                                           \
        if (!(call))                                                                               \
            fail_msg("%s", (error).message);                                                       \
    } while (0)

#define assert_error(error, expected_status, part)                                                 \
    do {                                                                                           \
        assert_int_equal((error).status, expected_status);                                         \
        assert_contains((error).message, part);                                                    \
    } while (0)
