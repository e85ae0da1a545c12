/* The keys of a data source or of a connection string: a List of Option, in their order. Keys
 * ignore case. What these functions add lives in their `arena`. */
#pragma once

#include "src/core/options/options.h"

/* The first value of `key`; NULL if there is none. */
const char *keywords_value(const List *keys, const char *key);

bool keywords_add(List *keys, Arena *arena, const char *key, const char *value, Error *error);

/* A data source holds each key once, so a repeat is added as `layout.2`, `layout.3` and so on. */
bool keywords_add_numbered(List *keys, Arena *arena, const char *key, const char *value,
                           Error *error);

/* `layout` for `layout.2`, and any other key as it is. */
const char *keyword_without_number(const char *key, Arena *arena, Error *error);

/* Whether it belongs to the standard, a driver manager or a client, and means nothing to us. */
bool keyword_is_foreign(const char *key);

/* Adds the keys of `DSN=orders;Layout={a;b.cpy}`. */
bool keywords_parse(List *keys, Arena *arena, const char *text, Error *error);

/* One key, and all of them, as keywords_parse() reads them back. */
void key_write(const Option *key, Buffer *out);
char *keywords_text(const List *keys, Arena *arena, Error *error);
