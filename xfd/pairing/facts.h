/* What one COBOL file says of files and records. The parser stops at a missing copybook, and reads
 * a copybook again for each program. This skims each file once, and passes over what it does not
 * know. Its findings are only leads: the parser reads every layout that is tried. */
#pragma once

#include "xfd/pairing/application.h"

typedef enum {
    FACT_PROGRAM,  /* its name */
    FACT_COPY,     /* the copybook; a value if it has REPLACING */
    FACT_CALL,     /* the program */
    FACT_COMMA,    /* DECIMAL-POINT IS COMMA */
    FACT_SIGN,     /* NUMERIC SIGN, or CURRENCY */
    FACT_SELECT,   /* the file */
    FACT_ASSIGN,   /* the file; the value is its name, or the variable that holds that */
    FACT_KEY,      /* the file; the value is its RECORD KEY */
    FACT_RELATIVE, /* the file, which has that organization */
    FACT_PRINTS,   /* the file or its record, which is a report */
    FACT_FD,       /* the file */
    FACT_RECORD,   /* a level 01 or 77; a value if it has clauses */
    FACT_FIELDS,   /* one or more entries of other levels */
    FACT_SECTION,  /* what ends the records of an FD */
    FACT_VALUE,    /* a variable; the literal or the constant that it starts with */
    FACT_PIECE,    /* a variable; one that it comes to hold, alone or with others */
    FACT_OPEN,     /* the file; what is always moved to a variable just before, if anything */
    FACT_READ,     /* the file; the record after INTO */
    FACT_WRITE,    /* the file's record; the record after FROM */
    FACT_MOVE,     /* the file's record, or one after INTO; where it is moved to */
    FACT_FILL,     /* the file's record; what is moved to it */
    FACT_CICS,     /* the file, or the variable that names it; the record */
} FactKind;

typedef struct {
    FactKind kind;
    const char *name, *value;
    const char *variable; /* of FACT_OPEN: where the value is moved to */
    uint64_t hash;        /* of the name */
    size_t count;         /* of FACT_FIELDS: how many entries */
    bool is_literal;      /* the value is in quotes; of FACT_CICS, the name */
} Fact;

/* Fills in file->facts, unless that has been done. A file that cannot be read has none. */
bool scan_facts(Application *app, Found *file);

/* Whether the facts are those of source, and not chance words in some other text. */
bool declares_something(const Found *file);
