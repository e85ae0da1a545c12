#include "xfd/pairing/host_files.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "xfd/pairing/file_names.h"
#include "xfd/text/margins.h"

static TextSpan tail_of(TextSpan name) {
    const char *symbol = strrchr(name.at, '&');
    const char *period = strchr(symbol ? symbol : name.at, '.');
    return span_from(name, period ? (size_t)(period - name.at) + strspn(period, ".") : SIZE_MAX);
}

HostFile *host_file(Application *app, TextSpan name) {
    char *own = keep_text(app, span_from(name, ascii_is_quote(span_char(name, 0))));
    if (!own)
        return NULL;
    char *bracket = strchr(own, '(');
    if (bracket)
        *bracket = ascii_is_letter(bracket[1]) ? '.' : '\0';
    own[strcspn(own, ")'")] = '\0';
    name = span_of_string(own);
    List known = name_index_find(&app->host_files, name);
    if (known.count)
        return known.items[0];
    HostFile *file = keep(app, &(HostFile){.name = own}, sizeof *file);
    return file_under(app, &app->host_files, name, file) &&
                   file_under(app, &app->host_tails, tail_of(name), file) &&
                   file_under(app, &app->host_cores, name_core(name), file)
               ? file
               : NULL;
}

bool note_copy(Application *app, const char *from, const char *to) {
    if (!from || !to)
        return true;
    HostFile *source = host_file(app, span_of_string(from));
    HostFile *target = source ? host_file(app, span_of_string(to)) : NULL;
    return target && (list_has(&source->copies, target) || (append(app, &source->copies, target) &&
                                                            append(app, &target->copies, source)));
}

const char *data_set_of(const List *dds, TextSpan name) {
    for (size_t i = 0; i < dds->count; i++) {
        const Dd *dd = dds->items[i];
        if (span_is_word(name.at, span_length(name), dd->name))
            return dd->data_set;
    }
    return NULL;
}

static bool is_name_character(char c) {
    return ascii_is_letter(c) || ascii_is_digit(c) || (c && strchr(".@#$&_", c));
}

/* Brackets, commas and the marks of continuation only part the words. */
static TextSpan take_word(TextSpan *text) {
    while (text->at < text->end && !is_name_character(*text->at))
        text->at++;
    const char *start = text->at;
    while (text->at < text->end && (is_name_character(*text->at) || *text->at == '-'))
        text->at++;
    return (TextSpan){start, text->at};
}

/* What follows the first of `keywords` in a command. */
static TextSpan after(TextSpan command, const char *keywords) {
    while (command.at < command.end && !span_is_one_of(take_word(&command), keywords))
        continue;
    return command;
}

static TextSpan operand(TextSpan command, const char *keywords) {
    command = after(command, keywords);
    return take_word(&command);
}

static bool read_repro(Application *app, TextSpan command, const List *dds) {
    static const char *const KEYWORDS[][2] = {{"INFILE IFILE", "INDATASET IDS"},
                                              {"OUTFILE OFILE", "OUTDATASET ODS"}};
    const char *names[2];
    for (size_t i = 0; i < 2; i++) {
        TextSpan direct = operand(command, KEYWORDS[i][1]);
        names[i] = span_length(direct) ? keep_text(app, direct)
                                       : data_set_of(dds, operand(command, KEYWORDS[i][0]));
        if (span_length(direct) && !names[i])
            return false;
    }
    return note_copy(app, names[0], names[1]);
}

static bool read_cluster(Application *app, TextSpan command) {
    TextSpan keys = after(command, "KEYS");
    TextSpan length = take_word(&keys);
    TextSpan offset = take_word(&keys);
    int64_t numbers[2];
    if (!parse_integer(length.at, span_length(length), &numbers[0]) ||
        !parse_integer(offset.at, span_length(offset), &numbers[1]) || numbers[0] > UINT16_MAX ||
        numbers[1] > UINT16_MAX)
        return true;
    HostFile *file = host_file(app, operand(command, "NAME"));
    if (file) {
        file->key_length = (size_t)numbers[0];
        file->key_offset = (size_t)numbers[1];
    }
    return file != NULL;
}

static bool read_cics_file(Application *app, TextSpan command, const Found *source) {
    List uses = name_index_find(&app->uses_by_cics, operand(command, "FILE"));
    TextSpan name = operand(command, "DSNAME");
    for (size_t i = 0; span_length(name) && i < uses.count; i++) {
        const Use *use = uses.items[i];
        HostFile *file = host_file(app, name);
        Mention mention = {
            NAMED_IN_FULL, use,
            arena_printf(app->arena, app->error, "%s makes it the CICS file %s of %s",
                         path_name(source->path), use->name, path_name(use->program->path)),
            NULL};
        if (!file || !mention.reason ||
            !append(app, &file->mentions, keep(app, &mention, sizeof mention)))
            return false;
    }
    return true;
}

static bool read_command(Application *app, TextSpan command, const List *dds, const Found *source) {
    TextSpan rest = command;
    TextSpan verb = take_word(&rest);
    TextSpan object = take_word(&rest);
    if (span_is_one_of(verb, "REPRO"))
        return read_repro(app, command, dds);
    if (!span_is_one_of(verb, "DEFINE DEF"))
        return true;
    if (span_is_one_of(object, "CLUSTER CL"))
        return read_cluster(app, command);
    return !span_is_one_of(object, "FILE") || read_cics_file(app, command, source);
}

bool read_commands(Application *app, TextSpan text, const List *dds, const Found *source) {
    Buffer command = {0};
    bool ok = true;
    for (bool is_last = false; ok && !is_last;) {
        is_last = text.at == text.end;
        TextSpan line = is_last ? text : span_to(next_line(&text), RIGHT_MARGIN);
        if (span_char(line, 0) == '*' || span_has_prefix(span_trimmed(line), "/*"))
            continue;
        if (is_last ||
            span_starts_with(line, "REPRO DEFINE DEF DELETE DEL BLDINDEX PRINT LISTCAT")) {
            ok = buffer_ok(&command, app->error) &&
                 read_command(app, span_of_string(buffer_string(&command)), dds, source);
            buffer_truncate(&command, 0);
        }
        buffer_add(&command, line.at, span_length(line));
        buffer_add_char(&command, ' ');
    }
    buffer_free(&command);
    return ok;
}

static bool read_alias(Application *app, TextSpan name, TextSpan value, const Found *source) {
    List mentions = name_index_find(&app->mentions, name);
    while (value.at < value.end && ascii_is_quote(value.end[-1]))
        value.end--;
    for (size_t i = 0; i < mentions.count; i++) {
        const Mention *known = mentions.items[i];
        const char *assigned = known->use->assigned;
        if (known->naming != NAMED_IN_FULL || !assigned ||
            !span_is_word(name.at, span_length(name), assigned))
            continue;
        const char *path = keep_text(app, span_from(value, ascii_is_quote(span_char(value, 0))));
        if (!path ||
            !add_mention(app, name_base(path),
                         (Mention){NAMED_IN_FULL, known->use,
                                   arena_printf(app->arena, app->error, "%s, which %s sets to %s",
                                                known->reason, path_name(source->path), path),
                                   path}))
            return false;
    }
    return true;
}

/* 4GL-JULIAN-BASE-DATE, 4GL-JULIAN-NULL or 4GL-2000-CUTOFF, perhaps with underscores. */
static bool sets_dates(TextSpan line) {
    TextSpan rest = span_from(line, strlen("4GL-"));
    return span_has_prefix(line, "4GL") &&
           (span_has_prefix(rest, "JULIAN") || span_has_prefix(rest, "2000"));
}

/* As in `export DD_ORDERS=data/orders.dat`, `SET ORDERS=C:\DATA\X` or `ORDERS /data/orders`. */
bool read_script(Application *app, TextSpan text, const Found *source) {
    while (text.at < text.end) {
        TextSpan line = span_trimmed(next_line(&text));
        if (sets_dates(line) && !list_has(&app->configs, source) &&
            !append(app, &app->configs, source))
            return false;
        if (span_starts_with(line, "EXPORT SET SETENV"))
            line = span_after_word(line);
        TextSpan name = span_first_word(line);
        const char *equals = memchr(name.at, '=', span_length(name));
        name.end = equals ? equals : name.end;
        TextSpan value = span_first_word(span_from(line, span_length(name) + 1));
        name = span_from(name, span_has_prefix(name, "DD_") ? strlen("DD_") : 0);
        bool is_itself = name_hash(name) == name_hash(value);
        if (!is_itself && !read_alias(app, name, value, source))
            return false;
    }
    return true;
}
