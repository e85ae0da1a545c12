/* Turns the code of one line into tokens. */
#pragma once

#include "xfd/text/token.h"

/* `place` is that of the first character of `code`. */
bool lex_code(SourceText *text, const char *code, size_t length, Place place, Error *error);

bool lex_add(SourceText *text, TokenKind kind, const char *span, size_t length, Place place,
             Error *error);
