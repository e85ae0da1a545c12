/* Gives a parameter's value the SQL type that it was bound with: "Converting Data from C to SQL
 * Data Types" in the ODBC reference.
 *
 * Many clients name whatever type SQLDescribeParam gave, with any size and scale, and send what
 * their user typed. So where the reference would cut a value or refuse it for its size, the value
 * stays whole and takes the nearest type that holds it: '2.5' bound as an INTEGER is a DECIMAL. */
#pragma once

#include "odbc-shim/api/odbc.h"
#include "src/core/base/error.h"
#include "src/core/value/value_text.h"

typedef struct {
    SQLLEN c_type, sql_type, scale; /* as bound, in the terms of ODBC 3 */
    Value value;                    /* as read from its C type, and then as converted */
    char spelling[VALUE_TEXT_SIZE]; /* that a value made into text points to */
} Coercion;

/* A failure has its SQLSTATE, and a message that goes on from "parameter 1". */
bool coerce_parameter(Coercion *coercion, Error *error);
