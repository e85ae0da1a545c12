/* cobolsql: standard SQL over COBOL data files, with results as Arrow streams.
 *
 *     cobolsql_error error;
 *     struct ArrowArrayStream rows;
 *     cobolsql *db = cobolsql_open("layout='orders.cpy', data='orders.dat'", &error);
 *     if (db && cobolsql_query(db, "SELECT * FROM orders", &rows, &error) == 0) {
 *         struct ArrowArray batch;
 *         while (rows.get_next(&rows, &batch) == 0 && batch.release) {
 *             ... batch.children[i] is a column of batch.length rows ...
 *             batch.release(&batch);
 *         }
 *         rows.release(&rows);
 *     }
 *     cobolsql_close(db);
 *
 * Build with `pkg-config --cflags --libs cobolsql`. All text is UTF-8, paths too. The library
 * prints nothing, never ends the process, and changes none of SQLite's global settings.
 *
 * Ownership. A handle, a stream, a schema and an array are each released on their own, in any
 * order. So is a child that has been moved out of its parent.
 *
 * Threads. Any thread may use any of them, one thread at a time for each stream. Different streams
 * may be read at once: those of one handle take turns, and those of several run side by side. */
#ifndef COBOLSQL_H
#define COBOLSQL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Arrow's specification fixes these structs and their guards, so that any other copy may come
 * first: https://arrow.apache.org/docs/format/CStreamInterface.html */
#ifndef ARROW_C_DATA_INTERFACE
#define ARROW_C_DATA_INTERFACE

#define ARROW_FLAG_DICTIONARY_ORDERED 1
#define ARROW_FLAG_NULLABLE 2
#define ARROW_FLAG_MAP_KEYS_SORTED 4

struct ArrowSchema {
    const char *format, *name, *metadata;
    int64_t flags, n_children;
    struct ArrowSchema **children, *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
};

struct ArrowArray {
    int64_t length, null_count, offset, n_buffers, n_children;
    const void **buffers;
    struct ArrowArray **children, *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
};
#endif

#ifndef ARROW_C_STREAM_INTERFACE
#define ARROW_C_STREAM_INTERFACE

struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, struct ArrowSchema *out);
    int (*get_next)(struct ArrowArrayStream *, struct ArrowArray *out);
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
};
#endif

typedef struct cobolsql cobolsql;

/* Filled in by a call that fails, and emptied by one that does not. Each call also takes NULL. */
typedef struct cobolsql_error {
    char sqlstate[6];
    char message[1024];
} cobolsql_error;

/* Such as "0.2.0". */
const char *cobolsql_version(void);

/* `options` is "layout='a.cpy', data='a.dat'", "catalog='folder'" or "database='loaded.db'", with
 * any other options of the manual. Gives NULL if it fails. */
cobolsql *cobolsql_open(const char *options, cobolsql_error *error);

/* Its streams go on working. Accepts NULL. */
void cobolsql_close(cobolsql *db);

/* The name of each table that there was at opening, from 0, and then NULL. A layout's base table
 * comes first. The name lasts until cobolsql_close(). */
const char *cobolsql_table(const cobolsql *db, size_t index);

/* Runs one query as far as its first rows. Gives 0, and a stream of structs with a child for each
 * column; or else an errno code, and leaves `out` released.
 *
 *     SQL                    Arrow                     format
 *     INTEGER                int64                     l
 *     DECIMAL                decimal128                d:PRECISION,SCALE
 *     DOUBLE                 float64                   g
 *     DATE                   date32                    tdD
 *     TIME                   time64                    ttu, or ttn past six places
 *     TIMESTAMP              timestamp, with no zone   tsu: or tsn:
 *     text; BLOB             utf8; binary              u; z
 *
 * After a failure get_next() gives EINVAL, EIO, ENOMEM or ECANCELED at every call, and
 * get_last_error() has the message. */
int cobolsql_query(cobolsql *db, const char *sql, struct ArrowArrayStream *out,
                   cobolsql_error *error);

/* The same, with a value for each `?`. A value is NULL, or text such as "19.90" or "2024-02-29",
 * which takes the type that its place calls for. */
int cobolsql_query_with(cobolsql *db, const char *sql, const char *const *values, size_t count,
                        struct ArrowArrayStream *out, cobolsql_error *error);

/* Each sets a handler, or with NULL removes it, for the queries that follow. It is called on the
 * thread that uses the stream, so `context` must last until those streams are released. A result
 * other than 0 makes the stream fail with ECANCELED.
 *
 * A warning says why a result is doubtful, as when unreadable values came as NULL. Without a
 * handler it is lost. A query's warnings come as its stream ends or fails, or as it is released
 * after giving some rows. The message lasts for the call.
 *
 * The handler of progress is called about ten times a second while a query works. It must not use
 * this handle or its streams. */
void cobolsql_on_warning(cobolsql *db, int (*handler)(void *context, const char *message),
                         void *context);
void cobolsql_on_progress(cobolsql *db, int (*handler)(void *context), void *context);

#ifdef __cplusplus
}
#endif
#endif
