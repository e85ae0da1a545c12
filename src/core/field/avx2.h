/* Whether this build has loops for AVX2, which are chosen at run time. Windows does without, since
 * GCC does not align its stack there for these registers. */
#pragma once

#if defined(__x86_64__) && !defined(_WIN32)
#define HAS_AVX2_LOOPS
#define AVX2 __attribute__((target("avx2")))
#endif
