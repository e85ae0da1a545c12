/* All that has been found out about an application. Each stage adds to it:
 *
 *     inventory   the files in its folders, and what kind each is
 *     facts       what each COBOL file says of files and records
 *     programs    those facts with the COPYs put in: each use of a file, and its candidates
 *     jobs        what JCL, IDCAMS, CICS and scripts say of data sets
 *     clues       from a data file's name to its candidates
 *     verdict     the data confirms or refutes each, and what is left must agree
 */
#pragma once

#include "src/core/options/options.h"
#include "xfd/pairing/name_index.h"
#include "xfd/text/encoding.h"

typedef enum {
    FOUND_DATA,      /* it looks like records */
    FOUND_TEXT,      /* ragged lines, which may be records or prose */
    FOUND_OTHER,     /* by its extension; it is data only if a program gives its very name */
    FOUND_FOREIGN,   /* by its signature an index, an archive or a program: never data */
    FOUND_COBOL,     /* a program or a copybook */
    FOUND_DESCRIBED, /* an .xfd file, or DDS */
    FOUND_JOB,       /* JCL, or commands for IDCAMS or CICS */
    FOUND_SCRIPT,    /* it may set the variables that lead to files */
} FoundKind;

typedef struct {
    const char *path; /* absolute */
    FoundKind kind;
    uint64_t size;
    uint64_t opening; /* a hash of its first characters; 0 if a header or too little is there */
    List facts;       /* of Fact */
    bool is_scanned, is_program, has_pictures;
    bool has_captions; /* FILLER with text, as in the lines of a report or a screen */
    size_t copiers;    /* how many COPYs bring it in */
} Found;

/* The options that give a layout. */
typedef struct Candidate {
    const Found *file;
    const Found *select;        /* a further copybook, with the SELECT; or NULL */
    const Found *config;        /* ACUCOBOL's, with settings for dates; or NULL */
    const char *record_name;    /* or NULL */
    List others;                /* of Found: the copybooks of further record types */
    List copy_folders;          /* of paths */
    bool has_decimal_comma;     /* by the program that copies it */
    bool has_types;             /* its records are only thought to be the types of one file */
    bool is_named;              /* some clue led to it */
    bool is_read;               /* the next two are known */
    bool is_bare;               /* it is one text item, which is no description */
    const char *fault;          /* why it is no layout; or NULL */
    struct Candidate *fallback; /* the whole program, should the copybook not do */
} Candidate;

/* What one program does with one file. */
typedef struct {
    const Found *program;
    const char *name;     /* of the FD, or of the CICS file */
    const char *assigned; /* the file's name, as far as the program knows it; or NULL */
    const char *key;      /* its RECORD KEY, or NULL */
    const char *target;   /* the record that it is read into or written from, or NULL */
    List described;       /* of Candidate, for the FD: one for each copy of its copybook */
    List targets;         /* of Candidate, for the target */
    bool is_report;
    size_t entries; /* under the FD's records; 1 for a layout that nothing uses */
} Use;

/* The ways in which a source names a file, the surest first. */
typedef enum {
    NAMED_IN_FULL,     /* by ASSIGN, or a script */
    NAMED_BY_STEM,     /* the same, without its extension */
    NAMED_AT_RUN_TIME, /* by a literal that goes into the ASSIGN variable, with or without it */
    NAMED_AS_LAYOUT,   /* it is the name of a layout's file */
    NAMED_IN_PROGRAM,  /* it is that of an FD, a CICS file or an ASSIGN variable */
} Naming;

typedef struct {
    Naming naming;
    const Use *use;
    const char *reason;
    const char *path; /* as the source has it, with any folders; or NULL */
} Mention;

/* A data set of z/OS. */
typedef struct {
    const char *name;
    List mentions;                 /* of Mention */
    List copies;                   /* of HostFile: those that a job copies it from or to */
    size_t key_offset, key_length; /* from DEFINE CLUSTER; else no length */
} HostFile;

/* `fraction` is the share of the stage that is done, or negative. A NULL stage is the same as
 * before, and as far. False stops the work. */
typedef bool PairingWatcher(void *context, const char *stage, double fraction, Error *error);

typedef struct {
    Arena *arena;
    Error *error;
    const Options *options; /* for every trial */
    PairingWatcher *watch;
    void *watch_context;
    SourceDecoder decoder;
    CodePage *ebcdic;

    List roots;    /* of real paths */
    List files;    /* of Found, sorted in each folder */
    List uses;     /* of Use */
    List configs;  /* of Found: ACUCOBOL's configuration files that have settings for dates */
    List warnings; /* of messages */

    NameIndex files_by_stem;   /* of Found */
    NameIndex links_out;       /* of paths, by their stems */
    NameIndex candidates;      /* of Candidate, by the name of its file and its record */
    NameIndex mentions;        /* of Mention */
    NameIndex uses_by_program; /* of Use */
    NameIndex uses_by_cics;    /* of Use */
    NameIndex calls;           /* of programs' names, by the caller's */
    NameIndex host_files;      /* of HostFile */
    NameIndex host_tails;      /* the same, without the first qualifier or those with symbols */
    NameIndex host_cores;      /* the same, by name_core() */
} Application;

static inline void *keep(Application *app, const void *bytes, size_t size) {
    return arena_copy(app->arena, bytes, size, app->error);
}

static inline char *keep_text(Application *app, TextSpan text) {
    return arena_text(app->arena, text.at, span_length(text), app->error);
}

static inline bool append(Application *app, List *list, const void *item) {
    return item && list_add(list, app->arena, item, app->error);
}

static inline bool list_has(const List *list, const void *item) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == item)
            return true;
    return false;
}

static inline bool file_under(Application *app, NameIndex *index, TextSpan name, const void *item) {
    return item && name_index_add(index, app->arena, name, item, app->error);
}

/* After a failure that concerns one file: false if it must end the work. */
static inline bool may_go_on(const Application *app) {
    return app->error->status != STATUS_NO_MEMORY && app->error->status != STATUS_INTERRUPTED;
}

static inline bool tell_progress(Application *app, const char *stage, size_t done, size_t total) {
    return app->watch(app->watch_context, stage, total ? (double)done / (double)total : -1,
                      app->error);
}

/* Lists the files under the roots. */
bool take_inventory(Application *app);

/* Keeps the failure as a warning that its file was left out. */
bool pass_over(Application *app);

/* Whether it lies under a root, once all links are followed. */
bool is_inside(Application *app, const char *path);

/* Sets the file's kind, size and opening, from its name and its first bytes. */
bool classify(Application *app, Found *file);

bool add_mention(Application *app, TextSpan name, Mention mention);

bool read_programs(Application *app);

/* After read_programs(). */
bool read_jobs(Application *app);
