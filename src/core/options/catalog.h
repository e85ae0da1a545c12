/* A catalog: a folder of data files and their layouts, listed in its cobolsql.ini or else paired by
 * name. Reading one gives options for each data file, and opens none of them. */
#pragma once

#include "src/core/base/name_map.h"
#include "src/core/options/options.h"

typedef struct {
    const char *name;  /* lower case, with `_` for `-` */
    bool is_section;   /* the user chose the name; otherwise it is only that of the files */
    Options options;   /* its own, with absolute paths */
    const char *fault; /* why it cannot be opened, with the place; else NULL */
} CatalogEntry;

typedef struct {
    Arena arena;
    const char *folder;     /* absolute */
    const char *ini_path;   /* NULL if there is no cobolsql.ini */
    const char *views_path; /* NULL if there is no views.sql */
    Options top;            /* for every entry, with absolute paths */
    List entries;           /* of CatalogEntry, with distinct names */
    NameMap by_name;        /* the same */
    List lone_layouts;      /* the file names of those that found no data to pair with */
    List warnings;          /* of messages */
} Catalog;

/* Fills a zeroed Catalog, which must be freed even if this fails. A mistake that concerns one entry
 * becomes its fault, and is no failure. */
bool catalog_read(Catalog *catalog, const char *folder, Error *error);
void catalog_free(Catalog *catalog);

/* The rest serve the catalog's own files. */

/* The entry of that name, which is added if there is none yet. */
CatalogEntry *catalog_entry(Catalog *catalog, const char *name, size_t length, Error *error);

/* Makes the failure in `error` the entry's fault, unless it has one. False if memory ran out. */
bool catalog_blame(Catalog *catalog, CatalogEntry *entry, Error *error);

bool catalog_read_ini(Catalog *catalog, const char *path, Error *error);
