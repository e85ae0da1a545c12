/* A decimal as bytes that are the same for equal numbers, whatever their scale, and that sort as
 * the numbers do. So SQLite can compare, group and order wide decimals without help. */
#pragma once

#include "src/core/value/decimal.h"

enum { SORT_KEY_SIZE = 3 + (DECIMAL_DIGITS + 1) / 2 };

/* Gives the size. */
size_t sort_key_write(const Decimal *number, uint8_t key[SORT_KEY_SIZE]);

/* False if the bytes are no sort key. */
bool sort_key_read(const uint8_t *key, size_t size, Decimal *number);
