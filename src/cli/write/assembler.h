/* From values to a record: a new one, or an old one in which only their bytes differ. */
#pragma once

#include "src/cli/write/assignment.h"
#include "src/cli/write/implied.h"
#include "src/core/scan/records.h"

typedef struct {
    const Table *table; /* that a new record is to be a row of */
    Arena arena;
    Draft draft;
    List limits;     /* of Limit */
    bool *is_moving; /* for each shape: a count moves something that matters */
    Gaps *gaps;      /* for each table */
    Records checker; /* reads each record back */
    Buffer record;
    size_t changed; /* how many values of the latest record differed from the old one's */
} Assembler;

/* The assembler must be closed even if this fails. */
bool assembler_open(Assembler *assembler, const Dataset *dataset, const Table *table, Error *error);
void assembler_close(Assembler *assembler);

/* Learns from an existing record how its file writes signs. */
void assembler_observe(Assembler *assembler, Row *row);

/* `old` is at the record to start from, or is NULL. The assignments are overwritten, and the record
 * is borrowed until the next call. A failure names the column, and the caller adds the row. */
bool assemble(Assembler *assembler, Records *old, Assignments given, Span *record, Error *error);
