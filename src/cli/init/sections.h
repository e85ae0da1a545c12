/* The text of a catalog. Names of files come from outside, so none may end a line or a value. */
#pragma once

#include "xfd/pairing/pairing.h"

typedef struct {
    const char *folder;   /* of the catalog: a real path */
    const Options *given; /* on the command line, for every new section */
    const Options *top;   /* those, over the catalog's own */
    List taken;           /* the names of tables */
    Arena *arena;
} Sections;

/* Adds the way from the catalog to `path`, made printable. */
void add_shown_path(const Sections *sections, const char *path, Buffer *out);

/* Whether a catalog can hold the paths that the pairing needs. */
bool is_writable(const Sections *sections, const Pairing *pairing);

/* Adds a section for a pair that was made; or else one that is commented out. */
bool add_section(Sections *sections, const Pairing *pairing, const char *name, Buffer *out,
                 Error *error);
