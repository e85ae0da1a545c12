/* Patterns that name several files. In any part of a path, `*` stands for any characters, `?` for
 * one, and `[a-z]` or `[!a-z]` for one of a set. As in a shell, none stands for a leading period.
 */
#pragma once

#include "src/core/base/arena.h"

#define GLOB_WILDCARDS "*?["

/* Whether `path` has wildcards and is not itself the name of something. */
bool glob_is_pattern(const char *path);

/* Adds the absolute paths of the files that match, sorted by name; none is an error.
 * A path that is no pattern is added whether or not it exists. */
bool glob_expand(const char *pattern, List *paths, Arena *arena, Error *error);
