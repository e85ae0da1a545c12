/* Commands are data. Each has a file that defines its Command, and a row in main.c; parsing, help
 * and the opening of the source all follow from that. */
#pragma once

#include "src/cli/console.h"
#include "xfd/source.h"

enum { MAX_FLAGS = 6 };

/* An option of one command, beside those that describe the source. */
typedef struct {
    const char *name;     /* without its dashes; NULL if the place is unused */
    const char *value;    /* "FILE.db"; choices as "table|csv", the default first; NULL: a switch */
    const char *help;     /* one line */
    bool is_count;        /* its value is a whole number from 1 */
    bool required;        /* the command cannot run without it */
    const char *excludes; /* the name of a flag that contradicts it */
    bool replaces_source; /* with it the command needs no source, and is given NULL */
    bool replaces_operand;
} Flag;

/* The switches that every command has. */
enum { SWITCH_STRICT, SWITCH_QUIET, SWITCH_COUNT };
extern const Flag SWITCHES[SWITCH_COUNT];

/* The SQLSTATE of a violated constraint. A command that fails with it has exit status 3. */
#define UNMET_STATE "23000"

typedef struct Command Command;

/* A parsed command line. Its strings are borrowed from the program's arguments. */
typedef struct {
    const Command *command; /* NULL if none was named */
    Options options;
    const char *flags[MAX_FLAGS]; /* in the command's order: NULL if absent, "" for a switch */
    const char *operand;
    List operands; /* all of them, where they may repeat */
    Manner manner;
    bool wants_help, wants_version;
} Invocation;

struct Command {
    const char *name;
    const char *summary;  /* one line */
    const char *usage;    /* what follows the name */
    const char *details;  /* whole lines */
    const char *examples; /* whole lines */
    const char *operand;  /* what its one plain argument is; NULL if it takes none */
    bool operand_is_optional, operand_repeats;
    bool has_no_source;
    Flag flags[MAX_FLAGS];
    bool reports_bad_values; /* its STATUS_BAD_VALUE follows a whole report, and is exit status 3 */
    bool warns_by_query;     /* it gives only the warnings of the tables that each query reads */
    bool takes_layout_alone; /* without data, it is given a NULL source */
    bool opens_own_source;   /* it is always given NULL */
    /* Whether one that warns by query is to read every table this time. May be NULL. */
    bool (*reads_all)(const Invocation *invocation);
    bool (*run)(const Invocation *invocation, const Source *source, Error *error);
};

extern const Command INIT_COMMAND;
extern const Command SQL_COMMAND;
extern const Command QUERY_COMMAND;
extern const Command LOAD_COMMAND;
extern const Command EXPORT_COMMAND;
extern const Command WRITE_COMMAND;
extern const Command DSN_COMMAND;
extern const Command DESCRIBE_COMMAND;
extern const Command INSPECT_COMMAND;
extern const Command CHECK_COMMAND;
extern const Command SUGGEST_COMMAND;

/* Every command in turn; NULL past the last. */
const Command *command_at(size_t index);

/* Parses the NULL-ended words after the program's name into a zeroed Invocation. The caller frees
 * its options, even after a failure. */
bool invocation_parse(Invocation *invocation, char **words, Error *error);

bool invocation_needs_source(const Invocation *invocation);

/* Whether they have a catalog, a layout or data. */
bool options_name_source(const Options *options);

/* Prints the help of one command, or for NULL that of the program. */
bool help_print(const Command *command, Error *error);
