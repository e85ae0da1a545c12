/* The command-line program.
 *
 *     cobolsql sql --layout orders.cpy --data orders.dat "SELECT * FROM orders"
 */
#include "sqlite-ext/views.h"
#include "src/cli/command.h"
#include "src/cli/console.h"
#include "src/core/base/os_program.h"

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_BAD_VALUES = 3 };

static const Command *const COMMANDS[] = {&SQL_COMMAND,      &QUERY_COMMAND,   &LOAD_COMMAND,
                                          &DESCRIBE_COMMAND, &SUGGEST_COMMAND, &CHECK_COMMAND,
                                          &DSN_COMMAND};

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

static bool run(Invocation *invocation, Error *error) {
    if (invocation->wants_help)
        return help_print(invocation->command, error);
    if (invocation->wants_version)
        return print_version(error);
    if (!invocation_needs_source(invocation))
        return invocation->command->run(invocation, NULL, error);
    if (!spool_piped_data(&invocation->options, error))
        return false;
    Source *source = source_open(&invocation->options, error);
    if (!source || !views_read(source, error)) {
        source_close(source);
        return false;
    }
    for (size_t i = 0; i < source->warnings.count; i++)
        console_warn("%s", (const char *)source->warnings.items[i]);
    bool ok = invocation->command->run(invocation, source, error);
    source_close(source);
    return ok;
}

static int failure_status(const Command *command, const Error *error) {
    bool is_finding = command && command->reports_bad_values && error->status == STATUS_BAD_VALUE;
    return is_finding ? EXIT_BAD_VALUES : EXIT_FAILED;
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
    options_free(&invocation.options);
    return status;
}
