/* From `DSN=orders;Layout={a;b.cpy};UID=x` and the data source that it names, to our options. */
#pragma once

#include "src/core/options/options.h"

/* A zeroed Request is empty. Its strings live in the arena of its options. */
typedef struct {
    const char *dsn, *database; /* NULL if not given */
    Options options;
    List conflicts; /* of Option: each key that the text gives two different values */
} Request;

/* `text` may be empty. Its keys win over those of the data source, which is `request->dsn` unless
 * the text names another. Free the result with options_free(), whatever the outcome. */
bool request_read(Request *request, const char *text, Error *error);

/* Fails if the request names nothing to connect to. */
bool request_check(const Request *request, Error *error);
