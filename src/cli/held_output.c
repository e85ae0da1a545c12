#include "src/cli/held_output.h"

#include "sqlite-ext/sql/sql_run.h"

static bool open_database(HeldOutput *held, Error *error) {
    return (sqlite3_open("", &held->db) == SQLITE_OK || sql_fail(held->db, error)) &&
           sql_run(held->db, "PRAGMA journal_mode = OFF; BEGIN; CREATE TABLE pieces(text)", error);
}

bool held_output_add(HeldOutput *held, const Buffer *text, Error *error) {
    if (text->length == 0)
        return true;
    sqlite3_stmt *insert = held->db || open_database(held, error)
                               ? sql_prepare(held->db, error, "INSERT INTO pieces VALUES (?)")
                               : NULL;
    bool ok =
        insert &&
        ((sqlite3_bind_blob64(insert, 1, text->bytes, text->length, SQLITE_STATIC) == SQLITE_OK &&
          sqlite3_step(insert) == SQLITE_DONE) ||
         sql_fail(held->db, error));
    sqlite3_finalize(insert);
    return ok;
}

bool held_output_send(const HeldOutput *held, Sink sink, Error *error) {
    if (!held->db)
        return true;
    sqlite3_stmt *piece = sql_prepare(held->db, error, "SELECT text FROM pieces ORDER BY rowid");
    bool ok = piece != NULL;
    int code = SQLITE_DONE;
    while (ok && (code = sqlite3_step(piece)) == SQLITE_ROW) {
        const char *bytes = sqlite3_column_blob(piece, 0);
        ok = have_memory(bytes != NULL, error) &&
             sink.put(sink.context, bytes, (size_t)sqlite3_column_bytes(piece, 0), error);
    }
    ok = ok && (code == SQLITE_DONE || sql_fail(held->db, error));
    sqlite3_finalize(piece);
    return ok;
}

void held_output_free(HeldOutput *held) {
    sqlite3_close(held->db);
    held->db = NULL;
}
