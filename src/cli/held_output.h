/* Bytes that are to be written later, or perhaps never. They wait in a temporary database, which
 * SQLite keeps in memory while it is small and never leaves behind. A zeroed HeldOutput is empty.
 */
#pragma once

#include "sqlite-ext/sql/sqlite.h"
#include "src/core/base/buffer.h"
#include "src/core/file/writer.h"

typedef struct {
    sqlite3 *db;
} HeldOutput;

bool held_output_add(HeldOutput *held, const Buffer *text, Error *error);
bool held_output_send(const HeldOutput *held, Sink sink, Error *error);
void held_output_free(HeldOutput *held);
