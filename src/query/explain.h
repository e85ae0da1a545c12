/* EXPLAIN: a plan as rows of text, one for each step. */
#pragma once

#include "src/core/scan/batch_scan.h"
#include "src/query/engine.h"

/* Each adds its rows to a batch of one text column. */
bool explain_scan(const char *table, const ScanRequest *request, Batch *batch, Error *error);
bool explain_statement(Engine *engine, const char *sql, Batch *batch, Error *error);
