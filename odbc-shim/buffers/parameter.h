/* From one value in an application's C type to a marker of a query, by way of the SQL type that
 * it was bound with. */
#pragma once

#include "odbc-shim/buffers/descriptor.h"
#include "src/query/prepared.h"

typedef struct {
    SQLLEN c_type;                  /* of ODBC 3, and never SQL_C_DEFAULT */
    SQLLEN sql_type, scale;         /* of the IPD */
    const DescriptorRecord *record; /* of the APD */
    const void *data;               /* NULL for the null value */
    size_t size;
} Parameter;

/* The types of marker `number`, from 1, for which both descriptors must have a record. */
Parameter parameter_described(const Descriptor *apd, const Descriptor *ipd, SQLLEN number,
                              SQLLEN version);

/* The bytes at `data`: those of its C type if that has one size, else `length` or SQL_NTS. */
bool parameter_measure(const Parameter *parameter, const void *data, SQLLEN length, size_t *size,
                       Diagnostics *diagnostics);

/* The query takes a copy. */
bool parameter_bind(const Parameter *parameter, PreparedQuery *query, int number,
                    Diagnostics *diagnostics);

bool sql_type_is_known(SQLLEN sql_type);
