/* Help, made from the tables of commands and options. */
#include <string.h>

#include "src/cli/command.h"
#include "src/cli/console.h"

enum { HELP_COLUMN = 28, HELP_WIDTH = 60 };

static void add_wrapped(Buffer *text, const char *words) {
    while (strlen(words) > HELP_WIDTH) {
        int length = HELP_WIDTH;
        while (length > 0 && words[length] != ' ')
            length--;
        if (length == 0)
            break;
        buffer_printf(text, "%.*s\n%*s", length, words, HELP_COLUMN, "");
        words += length + 1;
    }
    buffer_printf(text, "%s\n", words);
}

static void add_option(Buffer *text, const char *name, const char *value, const char *help) {
    size_t start = text->length;
    buffer_add_string(text, "  --");
    for (const char *c = name; *c; c++)
        buffer_add_char(text, (char)(*c == '_' ? '-' : *c));
    if (value)
        buffer_printf(text, " %s", value);
    size_t used = text->length - start;
    if (used + 2 > HELP_COLUMN) {
        buffer_add_char(text, '\n');
        used = 0;
    }
    buffer_add_repeated(text, ' ', HELP_COLUMN - used);
    add_wrapped(text, help);
}

static void add_source_options(Buffer *text) {
    buffer_add_string(
        text, "\nSOURCE is --layout and --data, or --catalog, with any of the other options:\n");
    for (size_t i = 0; option_info(i); i++)
        add_option(text, option_info(i)->name, option_info(i)->value, option_info(i)->help);
}

static void add_command_help(Buffer *text, const Command *command) {
    buffer_printf(text, "Usage: cobolsql %s %s\n\n%s", command->name, command->usage,
                  command->details);
    buffer_add_string(text, "\nOptions:\n");
    for (const Flag *flag = command->flags; flag < command->flags + MAX_FLAGS && flag->name; flag++)
        add_option(text, flag->name, flag->value, flag->help);
    for (size_t i = 0; i < SWITCH_COUNT; i++)
        add_option(text, SWITCHES[i].name, NULL, SWITCHES[i].help);
    add_source_options(text);
    buffer_printf(text, "\nExamples:\n%s", command->examples);
}

static void add_program_help(Buffer *text) {
    buffer_add_string(text, "Usage: cobolsql COMMAND SOURCE ...\n"
                            "       cobolsql COMMAND --help\n"
                            "       cobolsql --version\n\n"
                            "Reads COBOL data files through their copybooks, as SQL tables.\n\n"
                            "Commands:\n");
    for (size_t i = 0; command_at(i); i++)
        buffer_printf(text, "  %-10s%s\n", command_at(i)->name, command_at(i)->summary);
    add_source_options(text);
    buffer_add_string(text, "\nExamples:\n");
    for (size_t i = 0; command_at(i); i++) {
        const char *examples = command_at(i)->examples;
        buffer_add(text, examples, strcspn(examples, "\n") + 1);
    }
    buffer_add_string(text, "\nExit status: 0 done, 1 failed or refused, 2 a command line that "
                            "does not parse,\n3 check found unreadable values, a control total was "
                            "not met, or --strict met a\n"
                            "warning.\n");
}

bool help_print(const Command *command, Error *error) {
    Buffer text = {0};
    if (command)
        add_command_help(&text, command);
    else
        add_program_help(&text);
    return console_finish(&text, error);
}
