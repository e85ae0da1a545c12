/* A file that appears whole or not at all, also after Ctrl-C or on a full disk. It is put over
 * another only on request, and never over an input.
 *
 *     Inputs inputs = {0};
 *     NewFile *file = inputs_add_source(&inputs, &invocation->options, source, error)
 *                         ? new_file_open(path, may_replace, &inputs, error)
 *                         : NULL;
 *     bool ok = file && new_file_write(file, bytes, size, error) &&
 *               console_verdict(source, error) && new_file_publish(file, error);
 *     new_file_free(file);
 *     inputs_free(&inputs);
 */
#pragma once

#include "src/cli/inputs.h"

typedef struct NewFile NewFile;

/* Refuses what new_file_open() would, for a caller that opens the file only after some work. */
bool new_file_is_allowed(const char *path, bool may_replace, const Inputs *inputs, Error *error);

/* From now on an interrupt does not end the process, but fails a write or the publishing. */
NewFile *new_file_open(const char *path, bool may_replace, const Inputs *inputs, Error *error);

/* Small writes are gathered, so one for each record costs little. */
bool new_file_write(NewFile *file, const void *bytes, size_t size, Error *error);

/* Writes the buffer, unless memory ran out while it was filled, and empties it. */
bool new_file_drain(NewFile *file, Buffer *bytes, Error *error);

/* How many bytes it has been given. */
uint64_t new_file_size(const NewFile *file);

/* Closes the empty file and gives its temporary name, for a library that writes it by itself. */
const char *new_file_hand_over(NewFile *file, Error *error);

/* Ends the writing. Only a caller that is to publish several files together need call it. */
bool new_file_finish(NewFile *file, Error *error);

/* Gives the file its name. */
bool new_file_publish(NewFile *file, Error *error);

/* Deletes the file, unless it has been published. Accepts NULL. */
void new_file_free(NewFile *file);
