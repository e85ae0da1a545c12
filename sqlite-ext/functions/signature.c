#include "sqlite-ext/functions/signature.h"

#include <string.h>

static size_t letter_count(const char *arguments) {
    return strcspn(arguments, "*") - (strchr(arguments, '?') != NULL);
}

size_t fewest_arguments(const char *arguments) {
    return strcspn(arguments, "?*");
}

size_t most_arguments(const char *arguments) {
    return strchr(arguments, '*') ? SIZE_MAX : letter_count(arguments);
}

char argument_letter(const char *arguments, size_t index) {
    index = min_size(index, letter_count(arguments) - 1);
    return arguments[index + (index >= strcspn(arguments, "?"))];
}
