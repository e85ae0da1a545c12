/* The command-line program.
 *
 *     cobolsql sql --layout orders.cpy --data orders.dat "SELECT * FROM orders"
 */
#include <string.h>

#include "sqlite-ext/views.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/core/base/os_program.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_BAD_VALUES = 3 };

static const Command *const COMMANDS[] = {&INIT_COMMAND,     &SQL_COMMAND,     &QUERY_COMMAND,
                                          &LOAD_COMMAND,     &EXPORT_COMMAND,  &WRITE_COMMAND,
                                          &DESCRIBE_COMMAND, &SUGGEST_COMMAND, &INSPECT_COMMAND,
                                          &CHECK_COMMAND,    &DSN_COMMAND};

const Command *command_at(size_t index) {
    return index < COUNT_OF(COMMANDS) ? COMMANDS[index] : NULL;
}

static bool print_version(Error *error) {
    Buffer text = {0};
    buffer_printf(&text, "cobolsql " COBOLSQL_VERSION " (SQLite %s)\n", sqlite3_libversion());
    return console_finish(&text, error);
}

/* Detection and each table read the data anew, which a pipe does not allow. */
static bool spool_piped_data(Options *options, Error *error) {
    const char *data = options_get(options, "data");
    return !data || !os_is_piped(data) ||
           (os_spool(data, error) && options_set(options, "data", OS_STANDARD_INPUT, error));
}

/* What is wrong with the rest of a catalog makes no query doubtful. */
static void tell_of_catalog(const Invocation *invocation, const Source *source) {
    const Command *command = invocation->command;
    bool reads_all =
        !command->warns_by_query || (command->reads_all && command->reads_all(invocation));
    if (source->note && reads_all)
        console_note("%s", source->note);
    for (size_t i = 0; i < source->warnings.count; i++) {
        if (!reads_all)
            console_note("%s", (const char *)source->warnings.items[i]);
        else
            console_warn("%s", (const char *)source->warnings.items[i]);
    }
}

/* A warning may explain a failure, even that of a query which never came to read its one file. */
static bool run_on(const Invocation *invocation, const Source *source, Error *error) {
    const Command *command = invocation->command;
    if (source)
        tell_of_catalog(invocation, source);
    if (command->run(invocation, source, error))
        return command->warns_by_query || console_verdict(source, error);
    if (!command->warns_by_query ||
        !(options_get(&invocation->options, "catalog") || console_has_warned()))
        console_tell_of(source);
    return false;
}

static bool run(Invocation *invocation, Error *error) {
    console_open(invocation->manner);
    if (invocation->wants_help)
        return help_print(invocation->command, error);
    if (invocation->wants_version)
        return print_version(error);
    if (!invocation_needs_source(invocation))
        return run_on(invocation, NULL, error);
    if (!spool_piped_data(&invocation->options, error))
        return false;
    if (invocation->command->opens_own_source)
        return run_on(invocation, NULL, error);
    Source *source = source_open(&invocation->options, error);
    if (!source || !views_read(source, error)) {
        source_close(source);
        return false;
    }
    bool ok = run_on(invocation, source, error);
    source_close(source);
    return ok;
}

static int failure_status(const Command *command, const Error *error) {
    bool is_finding = command && command->reports_bad_values && error->status == STATUS_BAD_VALUE;
    bool is_unmet = strcmp(error_state(error, ""), UNMET_STATE) == 0;
    return is_finding || is_unmet ? EXIT_BAD_VALUES : EXIT_FAILED;
}

int main(int count, char **given) {
    (void)count;
    /* Only one thread calls SQLite, so it need not lock or count each allocation. */
    sqlite3_config(SQLITE_CONFIG_SINGLETHREAD);
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);

    Invocation invocation = {0};
    Error error = {0};
    int status = EXIT_DONE;
    char **words = os_arguments(given, &invocation.options.arena, &error);
    if (!words || !invocation_parse(&invocation, words, &error))
        status = error.status == STATUS_BAD_OPTION ? EXIT_USAGE : EXIT_FAILED;
    else if (!run(&invocation, &error))
        status = failure_status(invocation.command, &error);
    if (status != EXIT_DONE)
        console_report(&error);
    if (console_has_refused()) /* perhaps at the prompt, which went on */
        status = EXIT_BAD_VALUES;
    console_close();
    options_free(&invocation.options);
    return status;
}
