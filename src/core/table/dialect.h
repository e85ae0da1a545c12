/* What differs between COBOL compilers in how they store the same picture. */
#pragma once

#include "src/core/base/common.h"
#include "src/core/field/sign_habit.h"

typedef enum {
    BINARY_2_4_8,       /* a halfword at least */
    BINARY_2_4_8_12_16, /* the same, and whole words above 18 digits */
    BINARY_1_2_4_8,     /* one or two digits take one byte */
    BINARY_FEWEST,      /* the fewest bytes that hold the picture */
} BinarySizes;

/* What a SYNCHRONIZED item does to the groups around it. In all three, each occurrence of a group
 * gets slack bytes to make it a multiple of its items' boundary. */
typedef enum {
    /* A group passes its own clause down, and starts after its first item's slack. */
    SYNC_IBM,
    /* A group starts on the strictest boundary of anything in it. Boundaries are 2, 4 and 8. */
    SYNC_ACUCOBOL,
    /* An occurrence's slack goes before its last elementary item, and it heeds only the boundaries
     * since its last inner group began. */
    SYNC_GNUCOBOL,
} SyncStyle;

typedef struct {
    const char *name;
    BinarySizes binary_sizes;
    bool little_endian_host; /* the byte order of COMP-5 and its like */
    bool little_endian_national;
    bool hex_floats;
    bool comp_1_2_are_exact; /* with a picture, COMP-1 is a halfword and COMP-2 a digit a byte */
    bool comp_6_drops_sign;  /* elsewhere a signed COMP-6 is COMP-3 */
    bool edited_sign_takes_a_byte; /* SIGN SEPARATE adds an unused byte to an edited number */
    bool b_is_plus;                /* as a packed sign */
    bool comp_x_ignores_sign;      /* in its size */
    SignHabit sign_habit;
    size_t long_size, pointer_size, procedure_pointer_size;

    /* SYNCHRONIZED aligns an item to its own size, up to these limits. */
    size_t binary_alignment, float_alignment;
    SyncStyle sync_style;
    bool aligns_c_types; /* SIGNED-INT and its like, and HANDLE, are aligned without the clause */
} Dialect;

/* Every dialect in turn, the most usual first; NULL past the last. */
const Dialect *dialect_at(size_t index);

/* The bytes of a binary field of `digits` digits. */
size_t binary_size(BinarySizes sizes, int digits, bool is_signed);
