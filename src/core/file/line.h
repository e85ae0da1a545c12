/* What the reader and the writer of lines share. */
#pragma once

#include "src/core/base/utf8.h"
#include "src/core/file/writing.h"

/* The state of a reader. */
typedef struct {
    TextForm form;
    size_t unit;      /* the bytes in a code unit */
    uint32_t ends[2]; /* either of these ends a line */
    bool needs_cr;    /* a bare LF inside a record is data */
    bool is_simple;   /* ASCII or the like, ended by LF, with no packed or binary field */
    bool has_short_line, has_long_line;
    LineNulls nulls;    /* LINE_NULLS_AUTO until a line with one has told */
    uint64_t plain_end; /* the offset up to which no tab or NUL needs attention */
    uint64_t start;     /* of the latest line that did not take the quick path */
} Lines;

/* A line, and where it stops in the bytes that it was cut from. */
typedef struct {
    Span line;
    size_t end;
} Cut;

/* The first line of `ahead`, without its marks, in a file that has no escapes. */
Cut cut_plain(const Reader *reader, Span ahead);

/* Where in a line a line end can first stand. */
size_t first_line_end(const Reader *reader);

extern const Writing LINE_WRITING;
