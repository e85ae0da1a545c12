/* Finds the record types that a layout does not declare: the field whose value tells which
 * redefinition, or which 01 record, describes each record. */
#pragma once

#include "src/core/suggest/suggest.h"

#define RECORD_TYPE_FORMAT "WHEN"

typedef struct {
    /* The caller fills in these. */
    const char *base; /* the name of the file's own table */
    List *taken;      /* the names of tables, which the new ones join */

    bool seeks_nested; /* only those within a record type that is declared */

    List whens;               /* of Suggestion */
    double misfit;            /* how badly the records suit their types; it compares two dialects */
    bool has_doubt;           /* in a large area, some records have no certain type */
    bool has_spare;           /* or some variant has no records */
    bool has_wide_group;      /* one alone redefines most of the record, and suits nearly all */
    bool has_untyped_ends[2]; /* the first, and the last, record of a file is of a type of its own,
                                 which no variant describes */
} RecordTypes;

/* Reads the whole file, if its layout has redefinitions. What it finds is in `arena`. Those within
 * a record type are found once that type has been declared. */
bool suggest_record_types(const Dataset *dataset, RecordTypes *types, Arena *arena, Error *error);
