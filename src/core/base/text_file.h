/* A small file that a person wrote, as UTF-8 with LF line ends, however their editor saved it. */
#pragma once

#include "src/core/base/buffer.h"

enum { MAX_TEXT_FILE_SIZE = 8 << 20 };

typedef struct {
    Buffer text;
    size_t next; /* where the next line starts */
    int line;    /* the number of the last line given */
} TextFile;

/* The file must be closed even if this fails. */
bool text_file_open(TextFile *file, const char *path, Error *error);
void text_file_close(TextFile *file);

/* The next line without its end, for the caller to change if it likes; NULL after the last. */
char *text_file_line(TextFile *file);

/* Adds `bytes` to `text` in that form. It takes UTF-8 and UTF-16, with or without a byte-order
 * mark, and reads any other byte as Latin-1. A no-break space or a NUL becomes a space, and a final
 * Ctrl-Z is dropped. */
void text_normalise(const uint8_t *bytes, size_t length, Buffer *text);
