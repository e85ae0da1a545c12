#include "src/core/table/dialect.h"

/* Each as its compiler does with no options. Micro Focus then ignores SYNCHRONIZED. */
static const Dialect DIALECTS[] = {
    {.name = "ibm",
     .binary_sizes = BINARY_2_4_8,
     .hex_floats = true,
     .long_size = 4,
     .pointer_size = 4,
     .procedure_pointer_size = 8,
     .binary_alignment = 4,
     .float_alignment = 8,
     .sync_style = SYNC_IBM},
    {.name = "gnucobol",
     .binary_sizes = BINARY_1_2_4_8,
     .little_endian_host = true,
     .comp_x_ignores_sign = true,
     .edited_sign_takes_a_byte = true,
     .long_size = 8,
     .pointer_size = 8,
     .procedure_pointer_size = 8,
     .binary_alignment = 8,
     .float_alignment = 8,
     .sync_style = SYNC_GNUCOBOL},
    {.name = "microfocus",
     .binary_sizes = BINARY_FEWEST,
     .little_endian_host = true,
     .little_endian_national = true,
     .long_size = 4,
     .pointer_size = 4,
     .procedure_pointer_size = 4,
     .binary_alignment = 1,
     .float_alignment = 1},
    {.name = "acucobol",
     .binary_sizes = BINARY_2_4_8_12_16,
     .little_endian_host = true,
     .little_endian_national = true,
     .comp_1_2_are_exact = true,
     .comp_6_drops_sign = true,
     .b_is_plus = true,
     .sign_habit = {.zoned_minus = 'J', .packed_plus = 0xF, .digits_plus = 0xB},
     .long_size = 8,
     .pointer_size = 8,
     .procedure_pointer_size = 8,
     .binary_alignment = 8,
     .float_alignment = 8,
     .sync_style = SYNC_ACUCOBOL,
     .aligns_c_types = true},
};

const Dialect *dialect_at(size_t index) {
    return index < COUNT_OF(DIALECTS) ? &DIALECTS[index] : NULL;
}

static size_t fewest_bytes(int digits, bool is_signed) {
    /* A digit needs log2(10) bits, which is just under 3.322. */
    size_t bits = (size_t)digits * 3322 / 1000 + 1 + is_signed;
    return (bits + 7) / 8;
}

size_t binary_size(BinarySizes sizes, int digits, bool is_signed) {
    if (sizes == BINARY_FEWEST)
        return fewest_bytes(digits, is_signed);
    if (digits > 18 && sizes == BINARY_2_4_8_12_16)
        return digits <= 28 ? 12 : 16;
    if (digits > 18)
        return fewest_bytes(digits, true);
    if (digits <= 2 && sizes == BINARY_1_2_4_8)
        return 1;
    if (digits <= 4)
        return 2;
    return digits <= 9 ? 4 : 8;
}
