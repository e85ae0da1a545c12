/* One file's lines as tokens, with COPY and REPLACE statements still among them. */
#pragma once

#include "xfd/text/token.h"

typedef struct {
    List tokens;    /* after a failure, those that came before it */
    Place end;      /* of the file, or of what was read */
    size_t size;    /* of its text, in bytes */
    bool debugging; /* WITH DEBUGGING MODE has been seen; set it beforehand for a copied file */
    bool finished;  /* PROCEDURE DIVISION was reached */
} FileTokens;

/* Warnings go to `text`, in whose arena the tokens live. `path` must outlive them. */
bool lex_file(SourceText *text, const char *path, FileTokens *file, Error *error);
