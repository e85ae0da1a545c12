/* JCL: which data set each step gives to its program under which name, and which steps copy. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/path.h"
#include "xfd/pairing/file_names.h"
#include "xfd/pairing/host_files.h"
#include "xfd/text/margins.h"
#include "xfd/text/saved.h"

enum { DEEPEST_PROCEDURE = 4, MOST_EXPANSIONS = 256, LONGEST_OPERANDS = 8192, MOST_CALLED = 64 };

typedef struct {
    const char *name, *value;
} Symbol;

typedef struct {
    const char *name, *program;
    List dds; /* of Dd */
} JobStep;

typedef struct {
    Application *app;
    const Found *file;
    Arena arena;
    List symbols;      /* of Symbol; a later one hides an earlier */
    List procedures;   /* of Symbol: the text of each that is in the job's own stream */
    List steps;        /* of JobStep */
    size_t first_step; /* of the latest EXEC, which for a procedure may have made several */
    Dd *dd;            /* the latest */
    size_t expansions;
} Job;

typedef struct {
    TextSpan name, verb;
    const char *operands;
} Statement;

static bool run(Job *job, TextSpan text, size_t depth);

static char *hold(Job *job, TextSpan text) {
    return arena_text(&job->arena, text.at, span_length(text), job->app->error);
}

static void *add_copy(Job *job, List *list, const void *item, size_t size) {
    void *copy = arena_copy(&job->arena, item, size, job->app->error);
    return copy && list_add(list, &job->arena, copy, job->app->error) ? copy : NULL;
}

static bool define(Job *job, List *symbols, TextSpan name, TextSpan value) {
    Symbol symbol = {hold(job, name), hold(job, value)};
    return symbol.name && symbol.value && add_copy(job, symbols, &symbol, sizeof symbol);
}

static const char *value_of(const List *symbols, TextSpan name) {
    for (size_t i = symbols->count; i-- > 0;) {
        const Symbol *symbol = symbols->items[i];
        if (span_is_word(name.at, span_length(name), symbol->name))
            return symbol->value;
    }
    return NULL;
}

/* A symbol that has no value stays as it is. */
static void add_substituted(const Job *job, TextSpan text, Buffer *out) {
    while (text.at < text.end && out->length < LONGEST_OPERANDS) {
        TextSpan name = {text.at + 1, text.at + 1};
        while (*text.at == '&' && name.end < text.end &&
               (ascii_is_letter(*name.end) || ascii_is_digit(*name.end)))
            name.end++;
        const char *value = span_length(name) ? value_of(&job->symbols, name) : NULL;
        buffer_add(out, value ? value : text.at, value ? strlen(value) : 1);
        text.at = value ? name.end + (name.end < text.end && *name.end == '.') : text.at + 1;
    }
}

/* Up to a `stop` that is outside quotes and, unless it is a space, outside brackets. */
static TextSpan take_until(TextSpan *text, char stop) {
    TextSpan taken = {text->at, text->at};
    int depth = 0;
    for (bool is_quoted = false; taken.end < text->end; taken.end++) {
        is_quoted ^= *taken.end == '\'';
        depth += is_quoted ? 0 : (*taken.end == '(') - (*taken.end == ')');
        if (*taken.end == stop && !is_quoted && (depth <= 0 || stop == ' '))
            break;
    }
    *text = span_from(*text, span_length(taken) + 1);
    return taken;
}

static TextSpan unquoted(TextSpan value) {
    bool is_quoted = span_length(value) > 1 && *value.at == '\'';
    return (TextSpan){value.at + is_quoted, value.end - is_quoted};
}

static TextSpan keyword(const Statement *statement, const char *names) {
    TextSpan rest = span_of_string(statement->operands);
    while (rest.at < rest.end) {
        TextSpan value = take_until(&rest, ',');
        if (span_is_one_of(take_until(&value, '='), names))
            return unquoted(value);
    }
    return rest;
}

/* A procedure's own values are only defaults. */
static bool define_all(Job *job, const Statement *statement, bool are_defaults) {
    for (TextSpan rest = span_of_string(statement->operands); rest.at < rest.end;) {
        TextSpan value = take_until(&rest, ',');
        TextSpan name = take_until(&value, '=');
        if (!(are_defaults && value_of(&job->symbols, name)) &&
            !define(job, &job->symbols, name, unquoted(value)))
            return false;
    }
    return true;
}

static bool take_statement(Job *job, TextSpan line, TextSpan *text, Statement *statement) {
    line = span_from(span_to(line, RIGHT_MARGIN - 1), 2);
    statement->name = take_until(&line, ' ');
    statement->verb = span_first_word(line);
    line = span_after_word(line);
    Buffer operands = {0};
    for (;;) {
        TextSpan part = take_until(&line, ' ');
        add_substituted(job, part, &operands);
        if (!span_ends_with(part, ','))
            break;
        while (span_has_prefix(*text, "//*"))
            next_line(text);
        if (!span_has_prefix(*text, "// "))
            break;
        line = span_trimmed(span_from(span_to(next_line(text), RIGHT_MARGIN - 1), 2));
    }
    statement->operands = arena_take(&job->arena, &operands, job->app->error);
    return statement->operands != NULL;
}

/* The text of a library's member; empty if it is not there. */
static const char *member_text(Job *job, TextSpan name) {
    List alike = name_index_find(&job->app->files_by_stem, name);
    for (size_t i = 0; i < alike.count && job->expansions < MOST_EXPANSIONS; i++) {
        const Found *file = alike.items[i];
        if (file->kind != FOUND_JOB || file == job->file)
            continue;
        job->expansions++;
        Buffer text = {0};
        if (saved_text_read(file->path, &job->app->decoder, &text, job->app->error))
            return arena_take(&job->arena, &text, job->app->error);
        buffer_free(&text);
        return may_go_on(job->app) ? "" : NULL;
    }
    return "";
}

static bool expand(Job *job, TextSpan name, size_t depth) {
    if (depth == DEEPEST_PROCEDURE || job->expansions++ >= MOST_EXPANSIONS)
        return true;
    const char *text = value_of(&job->procedures, name);
    text = text ? text : member_text(job, name);
    return text && run(job, span_of_string(text), depth + 1);
}

static bool read_exec(Job *job, const Statement *statement, size_t depth) {
    size_t first = job->steps.count;
    size_t symbols = job->symbols.count;
    TextSpan program = keyword(statement, "PGM");
    TextSpan operands = span_of_string(statement->operands);
    TextSpan procedure = keyword(statement, "PROC");
    JobStep step = {hold(job, statement->name), hold(job, program), {0}};
    bool ok = span_length(program)
                  ? step.name && step.program && add_copy(job, &job->steps, &step, sizeof step)
                  : define_all(job, statement, false) &&
                        expand(job, span_length(procedure) ? procedure : take_until(&operands, ','),
                               depth);
    job->symbols.count = symbols;
    job->first_step = first;
    job->dd = NULL;
    return ok;
}

static JobStep *step_named(const Job *job, TextSpan name) {
    for (size_t i = job->first_step; i < job->steps.count; i++) {
        JobStep *step = job->steps.items[i];
        if (!span_length(name) || span_is_word(name.at, span_length(name), step->name))
            return step;
    }
    return NULL;
}

/* The data set of an earlier DD, for *.STEP.NAME or *.NAME; else NULL. */
static const char *refer_back(const Job *job, TextSpan reference) {
    TextSpan name = name_extension(name_stem(reference));
    for (size_t i = job->steps.count; i-- > 0;) {
        const JobStep *step = job->steps.items[i];
        if (!span_length(name) || span_is_word(name.at, span_length(name), step->name))
            return data_set_of(&step->dds, name_extension(reference));
    }
    return NULL;
}

/* A temporary one, &&NAME, is the job's own. */
static bool name_data_set(Job *job, TextSpan given, Dd *dd) {
    if (span_length(given) == 0 || *given.at == '*') {
        dd->data_set = span_length(given) ? refer_back(job, given) : NULL;
        return true;
    }
    const char *owner = path_name(job->file->path);
    dd->data_set =
        span_has_prefix(given, "&&")
            ? arena_printf(&job->arena, job->app->error, "%.*s of job %.*s",
                           (int)span_length(given), given.at, (int)strcspn(owner, "."), owner)
            : hold(job, given);
    return dd->data_set != NULL;
}

/* STEP.NAME overrides a DD of a procedure, and one with no name continues the last. */
static bool read_dd(Job *job, const Statement *statement) {
    TextSpan name = statement->name;
    bool is_override = span_count(name, ".") > 0;
    JobStep *step = step_named(job, is_override ? take_until(&name, '.') : span_to(name, 0));
    TextSpan data_set = keyword(statement, "DSN DSNAME PATH");
    Dd dd = {.name = span_length(name) || !job->dd ? hold(job, name) : job->dd->name};
    job->dd = NULL;
    if (!dd.name || !name_data_set(job, data_set, &dd))
        return false;
    for (size_t i = 0; step && span_length(name) && i < step->dds.count; i++) {
        Dd *earlier = step->dds.items[i];
        if (same_word(earlier->name, dd.name) && span_length(data_set))
            earlier->name = "";
    }
    return !step || (job->dd = add_copy(job, &step->dds, &dd, sizeof dd)) != NULL;
}

/* Keeps a procedure that PEND ends for when it is called. */
static bool read_procedure(Job *job, const Statement *statement, TextSpan whole, TextSpan *text) {
    for (TextSpan rest = *text; rest.at < rest.end;) {
        TextSpan line = next_line(&rest);
        if (span_has_prefix(line, "//") && span_starts_with(span_after_word(line), "PEND")) {
            *text = rest;
            return define(job, &job->procedures, statement->name, (TextSpan){whole.at, line.at});
        }
    }
    *text = span_from(*text, SIZE_MAX);
    return true;
}

static bool run(Job *job, TextSpan text, size_t depth) {
    bool ok = true;
    for (bool is_first = true; ok && text.at < text.end;) {
        TextSpan line = next_line(&text);
        if (!span_has_prefix(line, "//") && job->dd)
            job->dd->input = (TextSpan){job->dd->input.at ? job->dd->input.at : line.at, line.end};
        if (!span_has_prefix(line, "//") || span_char(line, 2) == '*')
            continue;
        Statement statement;
        if (!take_statement(job, line, &text, &statement))
            return false;
        if (span_is_one_of(statement.verb, "DD"))
            ok = read_dd(job, &statement);
        else if (span_is_one_of(statement.verb, "EXEC"))
            ok = read_exec(job, &statement, depth);
        else if (span_is_one_of(statement.verb, "SET"))
            ok = define_all(job, &statement, false);
        else if (span_is_one_of(statement.verb, "INCLUDE"))
            ok = expand(job, keyword(&statement, "MEMBER"), depth);
        else if (span_is_one_of(statement.verb, "PROC"))
            ok = is_first ? define_all(job, &statement, true)
                          : read_procedure(job, &statement, line, &text);
        is_first = false;
    }
    return ok;
}

/* The lines of a DD, whether they follow it or are a member. NULL on failure. */
static const char *input_of(Job *job, const JobStep *step, const char *name) {
    for (size_t i = step->dds.count; i-- > 0;) {
        const Dd *dd = step->dds.items[i];
        const char *bracket = dd->data_set ? strchr(dd->data_set, '(') : NULL;
        if (same_word(dd->name, name) && bracket)
            return member_text(job, (TextSpan){bracket + 1, bracket + strcspn(bracket, ")")});
        if (same_word(dd->name, name) && dd->input.at) {
            Buffer text = {0};
            for (TextSpan rest = dd->input; rest.at < rest.end; buffer_add_char(&text, '\n')) {
                Buffer line = {0};
                add_substituted(job, next_line(&rest), &line);
                buffer_add_string(&text, buffer_string(&line));
                text.failed |= line.failed;
                buffer_free(&line);
            }
            return arena_take(&job->arena, &text, job->app->error);
        }
    }
    return "";
}

static bool give(Job *job, const Dd *dd, const Use *use) {
    Application *app = job->app;
    HostFile *file = host_file(app, span_of_string(dd->data_set));
    Mention mention = {NAMED_IN_FULL, use,
                       arena_printf(app->arena, app->error, "%s gives it to %s as %s",
                                    path_name(job->file->path), path_name(use->program->path),
                                    dd->name),
                       NULL};
    return file && mention.reason &&
           append(app, &file->mentions, keep(app, &mention, sizeof mention));
}

/* The programs that it calls have the same DDs. */
static bool give_to_program(Job *job, const JobStep *step, const char *program) {
    const char *programs[MOST_CALLED] = {program};
    for (size_t done = 0, count = 1; done < count; done++) {
        List called = name_index_find(&job->app->calls, span_of_string(programs[done]));
        for (size_t i = 0; i < called.count && count < MOST_CALLED; i++) {
            size_t known = 0;
            while (known < count && !same_word(programs[known], called.items[i]))
                known++;
            if (known == count)
                programs[count++] = called.items[i];
        }
        List uses = name_index_find(&job->app->uses_by_program, span_of_string(programs[done]));
        for (size_t i = 0; i < uses.count * step->dds.count; i++) {
            const Use *use = uses.items[i % uses.count];
            const Dd *dd = step->dds.items[i / uses.count];
            if (dd->data_set && use->assigned && same_word(use->assigned, dd->name) &&
                !give(job, dd, use))
                return false;
        }
    }
    return true;
}

/* A program for Db2 is started by TSO, with RUN PROGRAM(NAME). */
static bool read_tso_step(Job *job, const JobStep *step) {
    const char *input = input_of(job, step, "SYSTSIN");
    const char *start = input ? strstr(input, "PROGRAM(") : NULL;
    if (!start)
        return input != NULL;
    start += strlen("PROGRAM(");
    const char *program = hold(job, span_trimmed((TextSpan){start, start + strcspn(start, ")")}));
    return program && give_to_program(job, step, program);
}

static bool note_step_copy(Job *job, const JobStep *step, const char *from, const char *to) {
    return note_copy(job->app, data_set_of(&step->dds, span_of_string(from)),
                     data_set_of(&step->dds, span_of_string(to)));
}

/* A sort that rebuilds its records, or whose commands are unknown, is no copy. */
static bool keeps_records(TextSpan commands) {
    static const char *const CHANGES[] = {"INREC", "OUTREC", "OUTFIL", "JOINKEYS", "MODS"};
    for (size_t i = 0; i < COUNT_OF(CHANGES); i++)
        if (span_contains(commands, CHANGES[i]))
            return false;
    return span_length(commands) > 0;
}

static bool read_step(Job *job, const JobStep *step) {
    TextSpan program = span_of_string(step->program);
    if (span_has_prefix(program, "IKJEFT"))
        return read_tso_step(job, step);
    if (!span_is_one_of(program, "IDCAMS DFHCSDUP IEBGENER ICEGENER SORT DFSORT ICEMAN SYNCSORT"))
        return give_to_program(job, step, step->program);
    const char *input = input_of(job, step, "SYSIN");
    if (!input)
        return false;
    TextSpan commands = span_of_string(input);
    if (span_is_one_of(program, "IDCAMS DFHCSDUP"))
        return read_commands(job->app, commands, &step->dds, job->file);
    if (span_is_one_of(program, "IEBGENER ICEGENER"))
        return span_contains(commands, "GENERATE") ||
               data_set_of(&step->dds, span_of_string("SYSIN")) ||
               note_step_copy(job, step, "SYSUT1", "SYSUT2");
    return !keeps_records(commands) || note_step_copy(job, step, "SORTIN", "SORTOUT");
}

static bool read_job(Application *app, const Found *file, TextSpan text) {
    Job job = {.app = app, .file = file};
    bool ok =
        run(&job, text, 0) && (job.steps.count > 0 || read_commands(app, text, &(List){0}, file));
    for (size_t i = 0; ok && i < job.steps.count; i++)
        ok = read_step(&job, job.steps.items[i]);
    arena_free(&job.arena);
    return ok;
}

bool read_jobs(Application *app) {
    bool ok = true;
    for (size_t i = 0; ok && i < app->files.count; i++) {
        const Found *file = app->files.items[i];
        if (file->kind != FOUND_JOB && file->kind != FOUND_SCRIPT)
            continue;
        Buffer text = {0};
        if (!saved_text_read(file->path, &app->decoder, &text, app->error))
            ok = pass_over(app);
        else if (file->kind == FOUND_JOB)
            ok = read_job(app, file, span_of_string(buffer_string(&text)));
        else
            ok = read_script(app, span_of_string(buffer_string(&text)), file);
        buffer_free(&text);
        ok = ok && tell_progress(app, "reading jobs", i, app->files.count);
    }
    return ok;
}
