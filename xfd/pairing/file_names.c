#include "xfd/pairing/file_names.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/os.h"

static const char GENERIC_PARTS[] =
    "ASC ASCII BIN CLUSTER DAT DATA EBC EBCDIC ESDS FILE GZ KSDS PS "
    "RRDS SEQ TXT VSAM";

TextSpan name_base(const char *path) {
    TextSpan name = span_of_string(path);
    for (const char *at = path; *at; at++)
        name.at = strchr("/\\:", *at) ? at + 1 : name.at;
    return span_trimmed(name);
}

TextSpan name_folder(const char *path) {
    TextSpan folder = {path, path};
    for (const char *start = path, *at = path; *at; at++)
        if (strchr("/\\:", *at)) {
            folder = (TextSpan){start, *start == '.' || *at == ':' ? start : at};
            start = at + 1;
        }
    return folder;
}

TextSpan name_stem(TextSpan name) {
    for (const char *at = name.end; at > name.at; at--)
        if (at[-1] == '.')
            return (TextSpan){name.at, at - 1};
    return name;
}

TextSpan name_extension(TextSpan name) {
    return span_from(name, span_length(name_stem(name)) + 1);
}

bool name_part_is_generic(TextSpan part) {
    bool is_generation = span_length(part) == strlen("G0001V00") && ascii_upper(*part.at) == 'G' &&
                         ascii_upper(part.at[5]) == 'V' && span_digits(part) == 6;
    return is_generation || span_is_among(part.at, span_length(part), GENERIC_PARTS);
}

TextSpan name_core(TextSpan name) {
    enum { LONGEST_EXTENSION = 3 };
    for (bool is_last = true; name_stem(name).end != name.end; is_last = false) {
        TextSpan part = name_extension(name);
        bool is_extension = is_last && span_length(part) <= LONGEST_EXTENSION;
        if (!is_extension && !name_part_is_generic(part))
            return part;
        name = name_stem(name);
    }
    return name;
}

bool name_has_odd_extension(TextSpan name) {
    TextSpan extension = name_extension(name);
    bool is_qualifier = name_core(name).at == extension.at && span_count(name, ".") > 1;
    return span_length(extension) > 0 && !name_part_is_generic(extension) && !is_qualifier;
}

TextSpan name_without_number(TextSpan name) {
    while (name.end > name.at && (ascii_is_digit(name.end[-1]) || strchr("-_ ", name.end[-1])))
        name.end--;
    return name;
}

size_t path_nearness(const char *a, const char *b) {
    size_t shared = 0;
    for (; *a && *a == *b; a++, b++)
        shared += os_is_separator(*a);
    return shared;
}
