/* The words of COBOL source, once margins and comments are gone. */
#pragma once

#include "xfd/tree/place.h"

typedef enum {
    TOKEN_WORD,      /* anything between separators: a name, a number, a whole picture string */
    TOKEN_LITERAL,   /* the text between quotes */
    TOKEN_PERIOD,    /* the period that ends an entry */
    TOKEN_DIRECTIVE, /* what follows XFD on a directive's line */
    TOKEN_CONTROL,   /* a line of conditional compilation; none reaches the parser */
    TOKEN_FAULT,     /* stands for text that could not be read, and holds the message */
    TOKEN_END,
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *text; /* UTF-8, in the case that it was written in */
    char prefix;      /* of a literal, in upper case: 'X' for X"C1"; otherwise NUL */
    Place place;
    const char *doubt; /* a warning, if it or what follows it depends on a compiler's options */
} Token;

/* The tokens of a layout, and what was met on the way to them. All of it lives in `arena`. */
typedef struct {
    Arena *arena;
    const List *copy_paths; /* of folders; may be NULL */
    const char *encoding;   /* of the data, if that is given */
    bool has_dialect;       /* the user has said how items are stored */
    bool is_partly_wanted;  /* one record is, so a missing copybook may not matter */
    List switches;          /* for conditional compilation; they last from one layout to the next */
    const char *page;       /* in which the source was found, unless Unicode, Latin-1 or EBCDIC */
    List tokens;            /* of Token; the last is TOKEN_END */
    List paths;             /* of the files that were read */
    List warnings;          /* of messages */
} SourceText;

/* Reads a copybook. `text` needs only its arena to be set. */
bool source_text_read(SourceText *text, const char *path, Error *error);

/* The same for a fragment without margins, such as a picture and its usage given in an option.
 * Messages call it `name`. */
bool source_text_scan(SourceText *text, const char *name, const char *fragment, Error *error);
