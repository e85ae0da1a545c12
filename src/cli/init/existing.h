/* The cobolsql.ini that a folder has already. All of it is the user's, and is kept. */
#pragma once

#include "src/core/options/catalog.h"
#include "xfd/pairing/name_index.h"

typedef struct {
    Catalog catalog; /* with no ini_path if there is no such file */
    Buffer text;
    List sections;  /* their names, also of those that are commented out */
    NameIndex data; /* by real path: every data file that it names, in a comment too */
} Existing;

/* Fills a zeroed Existing, which must be freed even if this fails. `folder` is a real path. */
bool existing_read(Existing *existing, const char *folder, Error *error);
void existing_free(Existing *existing);

bool existing_has_data(const Existing *existing, const char *path);
