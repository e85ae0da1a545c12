/* The files that a command reads, and so must never write over. A zeroed Inputs is empty. */
#pragma once

#include "xfd/source.h"

typedef struct {
    Arena arena;
    List paths;
} Inputs;

bool inputs_add(Inputs *inputs, const char *path, Error *error);

/* A SQLite database, with the files that SQLite keeps beside it. */
bool inputs_add_database(Inputs *inputs, const char *path, Error *error);

/* A layout's own files and the copybooks that they bring in. */
bool inputs_add_layout(Inputs *inputs, const Layout *layout, Error *error);

/* All that the options name, and all that `source`, which may be NULL, has read. Of a catalog that
 * is every file, even those of a table that is broken or was not asked for. */
bool inputs_add_source(Inputs *inputs, const Options *options, const Source *source, Error *error);

/* Fails if `path` leads to one of them, through links or otherwise. */
bool inputs_spare(const Inputs *inputs, const char *path, Error *error);

void inputs_free(Inputs *inputs);
