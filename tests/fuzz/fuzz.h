/* What the fuzz targets share. Besides what the sanitizers see, a broken promise is a finding. */
#pragma once

#include "xfd/source.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts unless `holds`. */
void require(bool holds, const char *promise);

/* A refusal must have a status, and a message that is safe to print. */
void check_refusal(const Error *error);

/* The input with a NUL after it and no spare room. The caller frees it. */
char *input_text(const uint8_t *data, size_t size);

/* Made on first use, within TMPDIR, which `./run fuzz` clears. */
const char *private_folder(void);

/* Writes a file in this process's private folder, and sets `key` to it unless `options` is NULL. */
void put_file(const char *name, const void *bytes, size_t size, Options *options, const char *key);

/* Opens the bytes as a layout, and reads every column of a record if they are one. */
void try_layout(const char *name, const uint8_t *data, size_t size);
