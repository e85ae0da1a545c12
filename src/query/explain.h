/* EXPLAIN: a plan as rows of text, one for each step. */
#pragma once

#include "src/query/engine.h"
#include "src/query/sieve.h"

/* Each adds its rows to a batch of one text column. */
bool explain_scan(const SieveRequest *whole, Batch *batch, Error *error);
bool explain_statement(Engine *engine, const char *sql, Batch *batch, Error *error);
