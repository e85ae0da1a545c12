/* The words of a command line become an Invocation. Every mistake is STATUS_BAD_OPTION. */
#include <string.h>

#include "src/cli/command.h"
#include "src/core/base/ascii.h"
#include "src/core/base/os.h"

enum { MAX_COMMANDS = 32 };

#define MISUSE(error, ...) FAIL(error, STATUS_BAD_OPTION, __VA_ARGS__)

const Flag SWITCHES[SWITCH_COUNT] = {
    [SWITCH_STRICT] = {"strict", .help = "at any warning, change nothing and exit with 3"},
    [SWITCH_QUIET] = {"quiet", .help = "show no progress and no notes, but every warning"},
};

/* SQL that opens with a comment also starts with two dashes, but then has white space. */
static bool is_option(const char *word) {
    return strncmp(word, "--", 2) == 0 && !ascii_is_space(word[strcspn(word, "= \t\r\n")]);
}

static bool set_command(Invocation *invocation, const char *word, Error *error) {
    Nearest nearest = {.wanted = word};
    for (size_t i = 0; command_at(i); i++) {
        if (same_word(word, command_at(i)->name)) {
            invocation->command = command_at(i);
            return true;
        }
        nearest_offer(&nearest, command_at(i)->name);
    }
    if (!nearest.likely)
        return MISUSE(error, "unknown command '%s'; see cobolsql --help", word);
    return MISUSE(error, "unknown command '%s'; did you mean '%s'? See cobolsql --help", word,
                  nearest.likely);
}

static bool take_operand(Invocation *invocation, const char *word, Error *error) {
    const Command *command = invocation->command;
    if ((!command && same_word(word, "help")) || strcmp(word, "/?") == 0) {
        invocation->wants_help = true;
        return true;
    }
    if (!command)
        return set_command(invocation, word, error);
    if (command->operand_repeats)
        return list_add(&invocation->operands, &invocation->options.arena, word, error);
    if (command->operand && invocation->operand)
        return MISUSE(error, "unexpected argument '%s' after '%s'; put the %s in double quotes",
                      word, invocation->operand, command->operand);
    if (!command->operand)
        return MISUSE(error, "unexpected argument '%s'; usage: cobolsql %s %s", word, command->name,
                      command->usage);
    invocation->operand = word;
    return true;
}

/* The flag's place in the command's list, or MAX_FLAGS. */
static size_t find_flag(const Command *command, const char *name) {
    size_t i = 0;
    while (i < MAX_FLAGS && !(command->flags[i].name && same_word(name, command->flags[i].name)))
        i++;
    return i;
}

static bool has_flag(const Command *command, const char *key, bool as_required) {
    size_t place = find_flag(command, key);
    return place < MAX_FLAGS && command->flags[place].required == as_required;
}

/* The commands that have the flag, with those that require it first. Gives their count. */
static size_t find_owners(const char *key, const char *names[MAX_COMMANDS]) {
    size_t count = 0;
    for (int required = 1; required >= 0; required--)
        for (size_t i = 0; i < MAX_COMMANDS && command_at(i); i++)
            if (has_flag(command_at(i), key, required))
                names[count++] = command_at(i)->name;
    return count;
}

static bool refuse_option(const Command *command, const char *key, Error *error) {
    const char *owners[MAX_COMMANDS];
    size_t count = find_owners(key, owners);
    if (count > 0) {
        error_set(error, STATUS_BAD_OPTION, "--%s is an option of %s", key, owners[0]);
        for (size_t i = 1; i < count; i++)
            error_append(error, "%s %s", i + 1 < count ? "," : " and", owners[i]);
        error_append(error, ", not of %s", command->name);
        return false;
    }
    Nearest nearest = {.wanted = key};
    for (size_t i = 0; i < MAX_FLAGS && command->flags[i].name; i++)
        nearest_offer(&nearest, command->flags[i].name);
    for (size_t i = 0; i < SWITCH_COUNT; i++)
        nearest_offer(&nearest, SWITCHES[i].name);
    for (size_t i = 0; option_info(i); i++)
        nearest_offer(&nearest, option_info(i)->name);
    return MISUSE(error, "unknown option --%s; did you mean --%s? See cobolsql %s --help", key,
                  nearest.best, command->name);
}

static bool check_choice(const Flag *flag, const char *value, Error *error) {
    int64_t count = 0;
    if (flag->is_count && !(parse_integer(value, strlen(value), &count) && count > 0))
        return MISUSE(error, "--%s takes a number from 1, not '%s'", flag->name, value);
    if (!strchr(flag->value, '|'))
        return *value || MISUSE(error, "--%s needs a value: %s", flag->name, flag->value);
    for (const char *choice = flag->value; *choice;) {
        size_t length = strcspn(choice, "|");
        if (span_is_word(choice, length, value))
            return true;
        choice += length + (choice[length] == '|');
    }
    return MISUSE(error, "--%s takes %s, not '%s'", flag->name, flag->value, value);
}

static bool set_switch(Manner *manner, const char *key) {
    bool is_strict = same_word(key, SWITCHES[SWITCH_STRICT].name);
    bool is_quiet = same_word(key, SWITCHES[SWITCH_QUIET].name);
    manner->is_strict |= is_strict;
    manner->is_quiet |= is_quiet;
    return is_strict || is_quiet;
}

/* `value` is what followed an equals sign. Without one it is the next word, which is consumed. */
static bool set_option(Invocation *invocation, const char *key, const char *value, char ***rest,
                       Error *error) {
    const Command *command = invocation->command;
    if (set_switch(&invocation->manner, key))
        return !value || MISUSE(error, "--%s takes no value", key);
    size_t place = find_flag(command, key);
    const Flag *flag = place < MAX_FLAGS ? &command->flags[place] : NULL;
    if (!flag && !option_exists(key))
        return refuse_option(command, key, error);
    if (flag && !flag->value) {
        invocation->flags[place] = "";
        return !value || MISUSE(error, "--%s takes no value", key);
    }
    if (!value && (!**rest || is_option(**rest)))
        return MISUSE(error, "--%s needs a value", key);
    if (!value)
        value = *(*rest)++;
    if (!flag)
        return options_set(&invocation->options, key, value, error);
    invocation->flags[place] = value;
    return check_choice(flag, value, error);
}

static bool take_option(Invocation *invocation, const char *word, char ***rest, Error *error) {
    if (!invocation->command)
        return MISUSE(error, "expected a command before %s; see cobolsql --help", word);
    const char *spelling = word + 2;
    size_t length = strcspn(spelling, "=");
    const char *key = arena_text(&invocation->options.arena, spelling, length, error);
    const char *value = spelling[length] == '=' ? spelling + length + 1 : NULL;
    return key && set_option(invocation, key, value, rest, error);
}

static bool check_flags(const Invocation *invocation, Error *error) {
    const Command *command = invocation->command;
    for (size_t i = 0; i < MAX_FLAGS; i++) {
        const Flag *flag = &command->flags[i];
        if (flag->required && !invocation->flags[i])
            return MISUSE(error, "%s needs --%s %s", command->name, flag->name, flag->value);
        size_t rival = flag->excludes ? find_flag(command, flag->excludes) : MAX_FLAGS;
        if (rival < MAX_FLAGS && invocation->flags[i] && invocation->flags[rival])
            return MISUSE(error, "give --%s or --%s, not both", flag->name, flag->excludes);
        if (flag->replaces_operand && invocation->flags[i] && invocation->operand)
            return MISUSE(error, "give --%s or the %s, not both", flag->name, command->operand);
    }
    return true;
}

bool invocation_needs_source(const Invocation *invocation) {
    if (invocation->command->has_no_source)
        return false;
    for (size_t i = 0; i < MAX_FLAGS; i++)
        if (invocation->flags[i] && invocation->command->flags[i].replaces_source)
            return false;
    const Options *options = &invocation->options;
    return !invocation->command->takes_layout_alone || !options_get(options, "layout") ||
           options_get(options, "data") || options_get(options, "catalog");
}

bool options_name_source(const Options *options) {
    return options_get(options, "catalog") || options_get(options, "layout") ||
           options_get(options, "data");
}

static bool default_to_working_folder(Options *options, Error *error) {
    return options_name_source(options) || os_kind("cobolsql.ini") != OS_FILE ||
           options_set(options, "catalog", ".", error);
}

static bool has_operand_in_flag(const Invocation *invocation) {
    for (size_t i = 0; i < MAX_FLAGS; i++)
        if (invocation->flags[i] && invocation->command->flags[i].replaces_operand)
            return true;
    return false;
}

static bool check_complete(Invocation *invocation, Error *error) {
    const Command *command = invocation->command;
    Options *options = &invocation->options;
    if (!command)
        return MISUSE(error, "no command was given; see cobolsql --help for usage");
    if (invocation_needs_source(invocation) && !default_to_working_folder(options, error))
        return false;
    if (invocation_needs_source(invocation) && !options_get(options, "catalog") &&
        !(options_get(options, "layout") && options_get(options, "data")))
        return MISUSE(
            error,
            "%s needs --layout FILE and --data FILE, or --catalog FOLDER; see cobolsql %s --help",
            command->name, command->name);
    if (command->operand && !command->operand_is_optional && !invocation->operand &&
        !has_operand_in_flag(invocation))
        return MISUSE(error, "the %s is missing; usage: cobolsql %s %s", command->operand,
                      command->name, command->usage);
    return check_flags(invocation, error);
}

bool invocation_parse(Invocation *invocation, char **words, Error *error) {
    bool options_ended = false;
    bool ok = true;
    while (ok && *words) {
        const char *word = *words++;
        if (options_ended || !(is_option(word) || strcmp(word, "-h") == 0))
            ok = take_operand(invocation, word, error);
        else if (strcmp(word, "--") == 0)
            options_ended = true;
        else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0)
            invocation->wants_help = true;
        else if (strcmp(word, "--version") == 0)
            invocation->wants_version = true;
        else
            ok = take_option(invocation, word, &words, error);
    }
    return ok && (invocation->wants_help || invocation->wants_version ||
                  check_complete(invocation, error));
}
