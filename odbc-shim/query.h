/* The rows of a compiled query, as values of the types that the translator promised. */
#pragma once

#include "odbc-shim/statement.h"

/* Runs the statement's query for its first few rows, so that the execution itself can warn of
 * unreadable values: many clients show no other warning. Closing the result makes the query ready
 * to run again. */
Rows *query_open(Statement *statement);
