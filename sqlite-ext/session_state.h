/* The inside of a Session, for the extension's own files. */
#pragma once

#include "sqlite-ext/session.h"

struct Session {
    sqlite3 *db;
    int references; /* one for each function and module that was registered with it */
    Options options;
    uint64_t generation;          /* counts the changes to `options` */
    size_t holds, outdated_holds; /* see hold.h */
    uint64_t unreadable_count, wide_text_count;
    const SourceTable *attaching; /* already open, for the virtual table that is being created */
    sqlite3_vtab *last_planned;   /* see table_lookup.c; it may since have been freed */
    Arena arena;
    List faults;   /* of SourceFault, in the arena */
    List warnings; /* their messages, in the same order */
};

Session *session_retain(Session *session);
void session_release(void *pointer); /* untyped, to serve SQLite as a destructor */
