/* Named constants, from level 78 and 01 CONSTANT, and the sizes that may use them. */
#pragma once

#include "xfd/syntax/cursor.h"

/* Reads the value of the constant `name`, up to the period. A value that is no whole number is an
 * error only where it is used as a size. */
bool parse_constant(Cursor *cursor, const char *name);

/* Whether the current token is a number or a constant. */
bool at_size(const Cursor *cursor);

/* Reads a number of bytes or of occurrences. */
bool parse_size(Cursor *cursor, size_t *size);

/* The picture with numbers in place of constants: X(30) for X(NAME-SIZE). NULL on failure. */
const char *expand_picture(Cursor *cursor, const Token *picture);
