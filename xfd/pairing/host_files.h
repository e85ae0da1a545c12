/* The data sets that jobs and commands name. */
#pragma once

#include "xfd/pairing/application.h"

/* A DD statement. */
typedef struct {
    const char *name;
    const char *data_set; /* or NULL */
    TextSpan input;       /* the lines that follow it */
} Dd;

/* It is made if it is new. LIBRARY(MEMBER) is called LIBRARY.MEMBER, and a generation as its group.
 */
HostFile *host_file(Application *app, TextSpan name);

/* Notes that one has the records of the other. Either name may be NULL. */
bool note_copy(Application *app, const char *from, const char *to);

/* The data set of the first DD of that name; else NULL. */
const char *data_set_of(const List *dds, TextSpan name);

/* Reads commands for IDCAMS and CICS. `dds` are those of their step, and `source` is for messages.
 */
bool read_commands(Application *app, TextSpan text, const List *dds, const Found *source);

/* Reads the variables of a script or a configuration file, by which ASSIGN names lead to files. */
bool read_script(Application *app, TextSpan text, const Found *source);
