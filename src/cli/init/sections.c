#include "src/cli/init/sections.h"

#include <string.h>

#include "src/cli/console.h"
#include "src/cli/init/advice.h"
#include "src/core/base/os.h"
#include "src/core/base/text_file.h"
#include "src/core/options/option_rules.h"

enum { MOST_CHOICES = 5 };

/* It stays absolute only on another drive. */
static void add_relative_path(const char *folder, const char *path, Buffer *out) {
    size_t shared = 0;
    size_t at = 0;
    for (; folder[at] && folder[at] == path[at]; at++)
        shared = os_is_separator(folder[at]) ? at + 1 : shared;
    bool is_within = !folder[at] && (shared == at || os_is_separator(path[at]));
    shared = is_within ? at + (shared != at) : shared;
    bool has_way = shared > 0 && (OS_SEPARATOR[0] == '/' || shared > strlen("\\\\"));
    size_t start = out->length;
    for (const char *up = folder + shared; has_way && !is_within && up[-1]; up++)
        buffer_add_string(out, !*up || os_is_separator(*up) ? "../" : "");
    for (path += has_way ? shared : 0; *path; path++)
        buffer_add_char(out, (char)(os_is_separator(*path) ? '/' : *path));
    if (out->length == start)
        buffer_add_char(out, '.');
    else if (out->bytes[out->length - 1] == '/')
        buffer_truncate(out, out->length - 1);
}

void add_shown_path(const Sections *sections, const char *path, Buffer *out) {
    Buffer relative = {0};
    add_relative_path(sections->folder, path, &relative);
    add_printable(out, buffer_string(&relative), relative.length);
    out->failed |= relative.failed;
    buffer_free(&relative);
}

/* Whether it is read back as it was written. */
static bool survives(const Sections *sections, const char *path) {
    Buffer forms[3] = {0};
    add_relative_path(sections->folder, path, &forms[0]);
    text_normalise((const uint8_t *)buffer_string(&forms[0]), forms[0].length, &forms[1]);
    add_shown_path(sections, path, &forms[2]);
    bool is_same = forms[1].length == forms[0].length + 1 &&
                   strcmp(buffer_string(&forms[0]), buffer_string(&forms[2])) == 0;
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        buffer_free(&forms[i]);
    return is_same;
}

static const Candidate *first_candidate(const Pairing *pairing) {
    return ((const Choice *)pairing->choices.items[0])->candidate;
}

bool is_writable(const Sections *sections, const Pairing *pairing) {
    if (pairing->outcome != PAIRING_MADE)
        return survives(sections, pairing->data->path);
    const Candidate *candidate = first_candidate(pairing);
    for (size_t i = 0; i < candidate->copy_folders.count; i++)
        if (!survives(sections, candidate->copy_folders.items[i]))
            return false;
    for (size_t i = 0; i < candidate->others.count; i++)
        if (!survives(sections, ((const Found *)candidate->others.items[i])->path))
            return false;
    return survives(sections, pairing->data->path) && survives(sections, candidate->file->path) &&
           (!candidate->config || survives(sections, candidate->config->path)) &&
           (!candidate->select || survives(sections, candidate->select->path));
}

/* Messages have absolute paths, which would be wrong once the folder has moved. */
static void add_remark(const Sections *sections, const char *text, Buffer *out) {
    size_t length = strlen(sections->folder);
    for (const char *at; length > 1 && (at = strstr(text, sections->folder)) != NULL;) {
        bool is_within = os_is_separator(at[length]);
        add_printable(out, text, (size_t)(at - text) + (is_within ? 0 : length));
        text = at + length + is_within;
    }
    add_printable(out, text, strlen(text));
}

static void add_comment(const Sections *sections, const char *lead, const char *text, Buffer *out) {
    buffer_printf(out, "; %s", lead);
    add_remark(sections, text, out);
    buffer_add_char(out, '\n');
}

static void add_evidence(const Sections *sections, const Pairing *pairing, Buffer *out) {
    const Candidate *rival = pairing->rival;
    buffer_add_string(out, "; Evidence: ");
    add_remark(sections, ((const Choice *)pairing->choices.items[0])->reason, out);
    if (rival) {
        buffer_add_string(out, "; ");
        if (rival->record_name) {
            add_remark(sections, rival->record_name, out);
            buffer_add_string(out, " in ");
        }
        add_shown_path(sections, rival->file->path, out);
        buffer_add_string(out, " has other fields and fits too, but is further off or less used");
    }
    buffer_add_char(out, '\n');
}

static void add_options(const Sections *sections, const Options *options, const char *marks,
                        Buffer *out) {
    for (size_t i = 0; i < options->given.count; i++) {
        const Option *option = options->given.items[i];
        Buffer value = {0};
        if (option_rule(option->key)->flags & OPTION_PATH)
            add_shown_path(sections, option->value, &value);
        else
            add_printable(&value, option->value, strlen(option->value));
        const char *text = buffer_string(&value);
        buffer_printf(out, "%s%s = ", marks, option->key);
        if (strcmp(option->key, "xfd") != 0 &&
            (strpbrk(text, ";#\"'") || *text == ' ' || (*text && text[value.length - 1] == ' ')))
            buffer_add_quoted(out, text, '"');
        else
            buffer_add_string(out, text);
        buffer_add_char(out, '\n');
        out->failed |= value.failed;
        buffer_free(&value);
    }
}

static bool own_options(const Sections *sections, const Pairing *pairing, Options *options,
                        Error *error) {
    return options_set(options, "data", pairing->data->path, error) &&
           options_merge(options, sections->given, error) &&
           (pairing->outcome != PAIRING_MADE ||
            candidate_options(first_candidate(pairing), options, error)) &&
           (!pairing->key || options_set(options, "xfd", pairing->key, error));
}

static bool add_advice(Sections *sections, const Options *own, const char *name, Buffer *out,
                       Error *error) {
    Options all = {0};
    Buffer lines = {0};
    bool ok = options_merge(&all, sections->top, error) && options_merge(&all, own, error) &&
              advise_section(&all, name, &sections->taken, sections->arena, &lines, error) &&
              buffer_ok(&lines, error);
    for (char *line = lines.bytes, *end; ok && line && (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        if (*line == ';')
            add_remark(sections, line, out);
        else
            buffer_add_string(out, line);
        buffer_add_char(out, '\n');
    }
    buffer_free(&lines);
    options_free(&all);
    return ok;
}

static bool add_candidates(const Sections *sections, const List *choices, Buffer *out,
                           Error *error) {
    bool ok = true;
    for (size_t i = 0; ok && i < min_size(choices->count, MOST_CHOICES); i++) {
        const Choice *choice = choices->items[i];
        Options options = {0};
        ok = candidate_options(choice->candidate, &options, error);
        add_comment(sections, "; Candidate: ", choice->reason, out);
        add_comment(sections, "; Doubt: ", choice->flaw, out);
        add_options(sections, &options, i == 0 ? "; " : "; ; ", out);
        options_free(&options);
    }
    if (choices->count > MOST_CHOICES)
        buffer_printf(out, "; ; Further candidates: %zu\n", choices->count - MOST_CHOICES);
    return ok;
}

bool add_section(Sections *sections, const Pairing *pairing, const char *name, Buffer *out,
                 Error *error) {
    bool is_made = pairing->outcome == PAIRING_MADE;
    const char *marks = is_made ? "" : "; ";
    Options own = {0};
    bool ok = own_options(sections, pairing, &own, error);
    buffer_add_char(out, '\n');
    if (is_made)
        add_evidence(sections, pairing, out);
    else
        buffer_add_string(out, "; ; Doubtful. To take the first candidate, remove the first "
                               "comment mark of each line.\n");
    buffer_printf(out, "%s[%s]\n", marks, name);
    add_options(sections, &own, marks, out);
    if (pairing->aside)
        add_comment(sections, "", pairing->aside, out);
    ok = ok && (is_made ? add_advice(sections, &own, name, out, error)
                        : add_candidates(sections, &pairing->choices, out, error));
    options_free(&own);
    return ok;
}
