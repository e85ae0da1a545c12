/* What an export reads, and into which files it goes. */
#pragma once

#include "src/cli/export/format.h"

/* What the command line asks for. Only `to` is never NULL. */
typedef struct {
    const char *to, *as, *table, *sql;
    const Source *source; /* NULL for a database */
    const Schema *schema;
} ExportRequest;

/* One table or query. Its columns are known once it runs. */
typedef struct {
    ExportTable table;
    const char *sql;
    const char *path; /* of its file. Parts that share one are side by side */
} ExportPart;

typedef struct {
    const ExportFormat *format;
    const char *folder; /* that has a file for each part; NULL if they share one */
    List parts;         /* of ExportPart; at least one */
} ExportPlan;

bool export_plan(ExportPlan *plan, const ExportRequest *request, Arena *arena, Notices *notices,
                 Error *error);
