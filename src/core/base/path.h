/* Paths as text. Nothing here touches the file system but to learn the working folder. */
#pragma once

#include "src/core/base/arena.h"

/* What follows the last separator. */
const char *path_name(const char *path);

/* What precedes it, with the separator; empty if there is none. */
char *path_folder(Arena *arena, const char *path, Error *error);

/* `path` inside `folder`; just `path` if that is absolute or `folder` is empty. */
char *path_join(Arena *arena, const char *folder, const char *path, Error *error);

char *path_absolute(Arena *arena, const char *path, Error *error);
