/* Records out of a data file, whatever its container. To add a container, write its functions in a
 * file of its own and list it in containers.c. */
#pragma once

#include "src/core/base/buffer.h"
#include "src/core/file/step.h"
#include "src/core/file/stream.h"

typedef struct Container Container;

enum {
    HEAD_SIZE = 512,      /* enough to recognise any header */
    LONGEST_END_MARK = 3, /* see is_end_mark() */
};

typedef enum { LINE_END_AUTO, LINE_END_LF, LINE_END_CRLF, LINE_END_CR, LINE_END_NEL } LineEnd;
typedef enum { LINE_NULLS_AUTO, LINE_NULLS_ESCAPED, LINE_NULLS_PLAIN } LineNulls;

/* All that a reader needs to know to find the records. */
typedef struct {
    const Container *container;
    size_t record_size; /* of the largest record */
    bool ebcdic;        /* decides which bytes end a line */
    LineEnd line_end;
    /* The offsets just past the last field that may hold any byte, and past the last number. */
    size_t binary_end, number_end;
} Framing;

/* Records of one length, evenly spaced. Handing over many at once keeps the scan's loop tight. */
typedef struct {
    const uint8_t *bytes;
    size_t length, stride, count;
    uint64_t absent; /* the empty slots just before it, which use up record numbers */
} Run;

typedef struct {
    uint32_t offset, length;
} RecordPlace;

/* Finding many records at once, in bytes that the caller has read. */
typedef struct {
    const Framing *framing;
    void *state; /* the reader's. A container with a `stride` has none */
    Span bytes;  /* from a record's start; at least CUT_MARGIN more follow in the file */
    /* Without a `stride`, the records start within this many, and CUT_MARGIN more are at hand. */
    size_t range;
    uint64_t left_in_file; /* from the start of `bytes` */
    RecordPlace *places;
    size_t most;
    size_t used; /* set to the bytes that the records took up */
} Cutting;

enum { CUT_MARGIN = 16 };

/* Tells the length of the record that starts `ahead`, from its own fields. */
typedef bool RecordMeasure(void *context, Span ahead, size_t *length, Error *error);

/* How well some lines suit the layout. */
typedef struct {
    size_t lines, overlong,
        full;        /* all; those with data past the record's end; those of its size */
    size_t faults;   /* unreadable values */
    size_t oddities; /* values that are possible, but unusual */
    size_t aligned;  /* fields that start where a word does */
    uint64_t digest; /* of the values */
} LineFit;

typedef void LineMeasure(void *context, Span line, LineFit *sum);

/* The caller fills in the first part of a zeroed Reader, and owns what that points to. */
typedef struct {
    const Framing *framing;
    const char *path;
    Stream *stream;
    RecordMeasure *measure;
    LineMeasure *measure_line; /* if NULL, NULs are data unless `line_nulls` says otherwise */
    void *measure_context;
    LineNulls line_nulls;
    bool is_sampling; /* the caller will call reader_check() itself, after reading some records */

    uint64_t records; /* given so far */
    bool started;
    bool is_unicode; /* a byte-order mark or UTF-16 shows it; records are then given as UTF-8 */
    bool has_marks;  /* lines so far had tabs, or NULs of doubtful meaning */
    uint64_t doubtful_nulls; /* the first record with such NULs, until the caller clears this */
    size_t stated_size;      /* the largest record, where the file's header says; else 0 */
    void *state;             /* the container's own: state_size bytes, zeroed before each start */
    Buffer assembled;        /* the container's own, for a record that is joined or expanded */
} Reader;

/* How surely a file that a container can read really is one of its kind. */
typedef enum {
    PROOF_NONE,      /* any bytes will do */
    PROOF_MARKS,     /* lengths or line ends must be in place for every record */
    PROOF_SIGNATURE, /* `recognises` finds its header */
} Proof;

/* One way to store records. A format that has several variants is several of these, of one name.
 *
 * Each function reports a file that does not fit as STATUS_BAD_FILE, without the file's name, and
 * does so at the first byte that shows it: detection tries every container on every file. A record
 * that is longer than the layout is for the caller to refuse, not the container. */
struct Container {
    const char *name;        /* as the `format` option spells it; NULL ends an array */
    const char *description; /* for people: "a big-endian length that counts its own 4 bytes" */
    Proof proof;
    const char *dialect;     /* that writes it, where only one does */
    const char *header_name; /* for people, if it `recognises` one: "Vision" */
    bool is_never_guessed;   /* it is tried only when `format` names it */
    bool has_one_length;     /* every record has the framing's record_size */
    bool is_measured;        /* it needs the reader's `measure` */
    bool drops_trailing_spaces;
    LineEnd line_end;    /* that follows each record, for the `line_end` option to choose by */
    const void *variant; /* for its own functions */
    const struct Writing *writing; /* NULL if files of this kind are only read */
    size_t state_size;

    /* All but `next` may be NULL. */
    size_t (*stride)(const Reader *reader); /* set if record n, from 0, starts at n times this */
    bool (*recognises)(Span head); /* HEAD_SIZE bytes or more, unless the file is shorter */
    bool (*check)(Reader *reader,
                  Error *error); /* what the size alone shows; may move the stream */
    bool (*start)(Reader *reader, Error *error); /* the stream is at 0; any header is recognised */
    Step (*next)(Reader *reader, Run *run, Error *error); /* `run` comes zeroed */
    /* Once started, on any thread: lists whole records that fit the layout, and gives how many. It
     * stops before anything unusual, and leaves that to `next`. */
    size_t (*cut)(Cutting *cutting);
    /* Once started: goes forward to a record that begins soon after `offset`. */
    bool (*jump)(Reader *reader, uint64_t offset, Error *error);
    void (*advise)(const Reader *reader,
                   Error *error); /* adds a cure to a misfit from `start` or `next` */
};

/* Every container in turn; NULL past the last. */
const Container *container_at(size_t index);

/* The first that the `format` option calls so; else NULL. */
const Container *container_named(const char *name);

/* The run has at least one record, and is borrowed until the next call. */
Step reader_next(Reader *reader, Run *run, Error *error);

/* Refuses a file whose size cannot be right. */
bool reader_check(Reader *reader, Error *error);

/* Goes to before the record at this place, from 0. The container must have a `stride`. */
bool reader_seek(Reader *reader, uint64_t record, Error *error);

/* Goes back to before the first record. */
void reader_rewind(Reader *reader);

/* Frees what the reader owns, which is not its stream. */
void reader_finish(Reader *reader);

/* For containers: `return BAD_FILE(error, ...)`. */
#define BAD_FILE(error, ...) (error_set(error, STATUS_BAD_FILE, __VA_ARGS__), STEP_FAILED)

/* For containers: whether these last bytes are what editors and transfers leave after the last
 * record, such as a line end or Ctrl-Z. */
bool is_end_mark(Span rest);
/* For containers: stream_peek(), but a file that ends first is a misfit. */
bool peek_whole(Stream *stream, size_t size, Span *ahead, Error *error);
/* For containers that recognise a header: the same, for the first `size` bytes of that header. */
bool peek_header(const Reader *reader, size_t size, Span *head, Error *error);
/* For the same: refuses a file that has not the size that its header states, but for padding after
 * that. It moves the stream, and in a gzip file to the end. */
bool check_stated_size(const Reader *reader, uint64_t stated, Error *error);

static inline Span span_of(const Buffer *buffer) {
    return (Span){(const uint8_t *)buffer_string(buffer), buffer->length};
}

static inline Run run_of(Span record) {
    return (Run){
        .bytes = record.bytes, .length = record.length, .stride = record.length, .count = 1};
}

/* True of no bytes too. */
bool is_all_nuls(Span span);
