/* What a gzip file holds, read by offset like any other file. Reading on is cheap; reading from an
 * earlier offset starts again at the beginning. */
#pragma once

#include "src/core/base/os.h"

typedef struct Gzip Gzip;

/* Whether a file that starts with these bytes has a header that zlib accepts. */
bool gzip_recognise(const uint8_t *bytes, size_t length);

/* Borrows the file, and its path for messages. */
Gzip *gzip_open(OsFile *file, const char *path, Error *error);
void gzip_close(Gzip *gzip); /* accepts NULL */

/* `*got` is less than `size` only at the end, and only once every checksum has held. */
bool gzip_read(Gzip *gzip, uint64_t offset, uint8_t *into, size_t size, size_t *got, Error *error);

/* How many bytes precede the next to be inflated: the whole size, after a short read. */
uint64_t gzip_position(const Gzip *gzip);
