/* A result's batches on their way to an Output. Workers make the lines of CSV and JSON, so the
 * text of a row may come some batches after the row. */
#pragma once

#include "src/cli/output.h"
#include "src/core/value/batch.h"
#include "src/query/schema/result_column.h"

typedef struct Printer Printer;

/* `output` has its first part set. `threads` is the option of that name. */
Printer *printer_open(Output output, const ResultColumn *columns, size_t threads, Error *error);

bool printer_add(Printer *printer, const Batch *batch, Error *error);

/* Gives the output all the rows so far. */
bool printer_catch_up(Printer *printer, Error *error);

bool printer_end(Printer *printer, Error *error);

/* Takes the place of the end, if the query has failed. A result too short to have begun to appear
 * stays unprinted; any other gets every row that came before the failure. */
void printer_break_off(Printer *printer);

void printer_free(Printer *printer); /* accepts NULL */
