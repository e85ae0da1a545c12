/* Reads the rest of a scan's records in stretches, has workers filter and decode them, and gives
 * them back in order.
 *
 * Each worker reads its own stretch of a file whose container can cut records. Other files are read
 * by the caller. Whatever may warn or fail happens on the caller's thread, at a moment that does
 * not depend on how many others there are. */
#pragma once

#include "src/core/scan/decoding.h"

typedef struct ReadAhead ReadAhead;

/* Whether its rows are whole records that need no earlier one, and are not huge. */
bool read_ahead_suits(const Dataset *dataset, const Table *table);

/* Takes the reading over from `records`, which from then on serves only to hold a current record.
 * All that the plan points to must outlive it. */
ReadAhead *read_ahead_open(Records *records, const DecodingPlan *plan, Error *error);

/* Gives the reading back to the same `records`, to be rewound or closed. Accepts NULL. */
void read_ahead_close(ReadAhead *ahead, Records *records);

/* The decoding may have no rows, and is borrowed until the next call. */
Step read_ahead_next(ReadAhead *ahead, const Decoding **decoding, Error *error);

/* As records_fraction(). */
double read_ahead_fraction(const ReadAhead *ahead);
