/* Options as the user gave them. The virtual table, SQL functions, the command line, the catalog
 * file and the ODBC connection string all come through here. A zeroed Options is empty. */
#pragma once

#include "src/core/base/arena.h"
#include "src/core/base/buffer.h"

typedef struct {
    const char *name;  /* our spelling, such as "julian_base" */
    const char *value; /* what it takes, for help: "YYYYMMDD" */
    const char *help;  /* one line */
} OptionInfo;

/* Every option in turn; NULL past the last. */
const OptionInfo *option_info(size_t index);

/* Whether `key` names an option, under any of its spellings. */
bool option_exists(const char *key);

typedef struct {
    const char *key; /* in our spelling */
    const char *value;
} Option;

typedef struct {
    Arena arena;
    List given; /* of Option, in order */
} Options;

/* Checks and copies one option. A later value replaces an earlier one, unless the key may repeat.
 * An unknown key or a bad value is STATUS_BAD_OPTION, and suggests the nearest valid one. */
bool options_set(Options *options, const char *key, const char *value, Error *error);

/* Sets each option of `key=value, key='value', ...`. */
bool options_parse(Options *options, const char *text, Error *error);

/* The same, for a caller with a key of its own. `own_value` stays zeroed if that is not given. */
bool options_parse_beside(Options *options, const char *text, const char *own_key,
                          Buffer *own_value, Error *error);

/* Sets each option of `from`. */
bool options_merge(Options *options, const Options *from, Error *error);

/* The same, leaving out those that belong to one table, such as `layout` and `xfd`. */
bool options_merge_shared(Options *options, const Options *from, Error *error);

/* The last value given for `key`, or NULL. */
const char *options_get(const Options *options, const char *key);

/* Fails if any option names a path. For callers that must not reach the file system. */
bool options_refuse_paths(const Options *options, Error *error);

/* Makes each relative path start from `folder`, or from today's working folder. */
bool options_rebase(Options *options, const char *folder, Error *error);
bool options_make_absolute(Options *options, Error *error);

/* Adds text that options_parse() and CREATE VIRTUAL TABLE read back as the same options. */
void options_write(const Options *options, Buffer *out);

void options_free(Options *options);
