#include "src/cli/export/names.h"

#include <stdio.h>
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/utf8.h"
#include "src/query/schema/schema.h"

static bool is_allowed(const NameRules *rules, uint32_t code) {
    return !unicode_is_control(code) && code != 0xFFFE && code != 0xFFFF &&
           !(code < 0x80 && strchr(rules->forbidden, (int)code));
}

static char *fitted(const Names *names, const char *wanted, const char *ending, Error *error) {
    const NameRules *rules = names->rules;
    Buffer name = {0};
    if (!*wanted ||
        (rules->not_first && strncmp(wanted, rules->not_first, strlen(rules->not_first)) == 0))
        buffer_add_char(&name, '_');
    size_t used = name.length + strlen(ending);
    for (size_t at = 0, length = strlen(wanted); at < length;) {
        uint32_t code = 0;
        at += max_size(utf8_decode(wanted + at, length - at, &code), 1);
        char bytes[UTF8_MAX];
        size_t size = utf8_encode(is_allowed(rules, code) ? code : '_', bytes);
        used += rules->counts_utf16 ? 1 + (size_t)(size == UTF8_MAX) : size;
        if (used > rules->most)
            break;
        buffer_add(&name, bytes, size);
    }
    buffer_add_string(&name, ending);
    return arena_take(names->arena, &name, error);
}

static bool is_taken(const Names *names, const char *name) {
    for (size_t i = 0; i < names->taken.count; i++)
        if (same_name(names->taken.items[i], name))
            return true;
    return span_is_among(name, strlen(name), names->rules->reserved);
}

const char *names_take(Names *names, const char *wanted, Error *error) {
    const char *name = fitted(names, wanted, "", error);
    for (unsigned number = 2; name && is_taken(names, name); number++) {
        char ending[16];
        (void)snprintf(ending, sizeof ending, "_%u", number);
        name = fitted(names, wanted, ending, error);
    }
    if (!name || !list_add(&names->taken, names->arena, name, error))
        return NULL;
    if (strcmp(name, wanted) == 0)
        return name;
    Error note;
    error_set(&note, STATUS_OK, "the name %s is taken, too long or not allowed, so the %s is %s",
              wanted, names->rules->what, name);
    return notices_set(names->notices, NOTICE_NOTE, NULL, note.message, error) ? name : NULL;
}
