/* One record, field by field: offset, bytes, value, and what is wrong. */
#pragma once

#include "src/core/table/row.h"

/* `stored` is the record as the file has it, which may be longer or shorter than the row's. */
bool print_fields(Row *row, const uint8_t *stored, size_t length, Error *error);

/* Adds the characters of the bytes, with a period for each that has none to show. */
void add_characters(Buffer *out, const CodePage *page, const uint8_t *bytes, size_t length);
