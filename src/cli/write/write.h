/* What the two forms of `cobolsql write` share. */
#pragma once

#include "src/cli/command.h"
#include "src/cli/new_file.h"
#include "src/core/file/writer.h"

enum { WRITE_TO, WRITE_FROM, WRITE_REPLACE, WRITE_RAW, WRITE_CSV_DECIMAL };

/* How many records show a file's habits. */
enum { SAMPLED_RECORDS = 200 };

Sink sink_of_file(NewFile *file);

/* `source` is NULL where the command line has only a layout. */
bool write_from_rows(const Invocation *invocation, const Source *source, Error *error);
bool write_changed_copy(const Invocation *invocation, const Source *source, Error *error);
