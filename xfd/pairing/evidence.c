/* From the name of a data file to the layouts that the application has for it. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/pairing/attempt.h"
#include "xfd/pairing/file_names.h"

enum { MOST_HOSTS = 16, SHORTEST_CUT = 5, MOST_CUT = 2, SHORTEST_BLANK = 4, LONGEST_PATTERN = 64 };

#define ONLY(naming) (1U << (naming))
#define ANY_NAMING (~0U)

bool round_add(Round *round, Candidate *candidate, const Use *use, const char *reason,
               Needs needs) {
    const Found *voter = use ? use->program : NULL;
    candidate->is_named = true;
    for (size_t i = 0; i < round->attempts.count; i++) {
        Attempt *known = round->attempts.items[i];
        if (known->candidate == candidate) {
            known->votes += known->voter != voter;
            known->voter = voter;
            return true;
        }
    }
    Attempt attempt = {.choice = {.candidate = candidate, .reason = reason},
                       .candidate = candidate,
                       .use = use,
                       .needs = needs,
                       .votes = 1,
                       .voter = voter};
    Error *error = round->app->error;
    const Attempt *kept =
        reason ? arena_copy(&round->arena, &attempt, sizeof attempt, error) : NULL;
    return kept && list_add(&round->attempts, &round->arena, kept, error);
}

static bool follow(Round *round, const Mention *mention, const char *lead, Needs needs) {
    Application *app = round->app;
    const Use *use = mention->use;
    round->is_report |= use->is_report && needs == NEEDS_NO_REFUTATION;
    for (size_t i = 0; i < use->targets.count; i++)
        if (!round_add(round, use->targets.items[i], use,
                       arena_printf(&round->arena, app->error, "%s%s, whose record is %s", lead,
                                    mention->reason, use->target),
                       needs))
            return false;
    for (size_t i = 0; i < use->described.count; i++)
        if (!round_add(round, use->described.items[i], use,
                       *lead
                           ? arena_printf(&round->arena, app->error, "%s%s", lead, mention->reason)
                           : mention->reason,
                       needs))
            return false;
    return true;
}

typedef enum { NO_FOLDER, OWN_FOLDER, OTHER_FOLDER } Place;

static Place place_of(const Mention *mention, const Found *data) {
    TextSpan folder = name_folder(mention->path ? mention->path : "");
    if (span_length(folder) == 0)
        return NO_FOLDER;
    return name_hash(folder) == name_hash(name_folder(data->path)) ? OWN_FOLDER : OTHER_FOLDER;
}

/* Files are often moved, so another folder counts against a name only beside the file's own. */
static bool follow_name(Round *round, TextSpan name, unsigned namings, Needs needs) {
    List mentions = name_index_find(&round->app->mentions, name);
    bool is_placed = false;
    for (size_t i = 0; i < mentions.count; i++) {
        const Mention *mention = mentions.items[i];
        is_placed |=
            namings & ONLY(mention->naming) && place_of(mention, round->data) == OWN_FOLDER;
    }
    for (size_t i = 0; i < mentions.count; i++) {
        const Mention *mention = mentions.items[i];
        if (namings & ONLY(mention->naming) &&
            !(is_placed && place_of(mention, round->data) == OTHER_FOLDER) &&
            !follow(round, mention, "", needs))
            return false;
    }
    return true;
}

/* The data set, and all that jobs copy it from or to, the nearest first. */
static bool follow_host(Round *round, const HostFile *first, bool is_exact, Needs needs) {
    Application *app = round->app;
    size_t at = round->hosts.count;
    if (list_has(&round->hosts, first))
        return true;
    if (!list_add(&round->hosts, &round->arena, first, app->error))
        return false;
    for (; at < round->hosts.count; at++) {
        const HostFile *host = round->hosts.items[at];
        const char *lead =
            host == first && is_exact
                ? ""
                : arena_printf(&round->arena, app->error, "%s %s; ",
                               host == first ? "its name is like" : "jobs copy between it and",
                               host->name);
        for (size_t i = 0; i < host->mentions.count; i++)
            if (!lead || !follow(round, host->mentions.items[i], lead, needs))
                return false;
        for (size_t i = 0; i < host->copies.count && round->hosts.count < MOST_HOSTS; i++)
            if (!list_has(&round->hosts, host->copies.items[i]) &&
                !list_add(&round->hosts, &round->arena, host->copies.items[i], app->error))
                return false;
    }
    return true;
}

/* Drops an extension that a transfer may have added. False if there is none. */
static bool drop_generic(TextSpan *name) {
    bool is_generic = name_part_is_generic(name_extension(*name));
    *name = is_generic ? name_stem(*name) : *name;
    return is_generic;
}

static bool by_data_set(Round *round, TextSpan name) {
    do {
        List hosts = name_index_find(&round->app->host_files, name);
        if (hosts.count && !follow_host(round, hosts.items[0], true, NEEDS_NO_REFUTATION))
            return false;
    } while (round->hosts.count == 0 && drop_generic(&name));
    return true;
}

static bool by_full_name(Round *round, TextSpan name) {
    return follow_name(round, name, ONLY(NAMED_IN_FULL), NEEDS_NO_REFUTATION);
}

/* The extension is on one side only. */
static bool by_stem(Round *round, TextSpan name) {
    bool is_usual = round->data->kind == FOUND_DATA && name_part_is_generic(name_extension(name));
    return follow_name(round, name, ONLY(NAMED_BY_STEM), NEEDS_CLOSE_FIT) &&
           (name_stem(name).end == name.end ||
            follow_name(round, name_stem(name), ONLY(NAMED_IN_FULL),
                        is_usual ? NEEDS_NO_REFUTATION : NEEDS_CLOSE_FIT));
}

static bool follow_either(Round *round, TextSpan name, unsigned namings) {
    return follow_name(round, name, namings, NEEDS_CLOSE_FIT) &&
           (round->attempts.count > 0 ||
            follow_name(round, name_stem(name), namings, NEEDS_CLOSE_FIT));
}

static bool by_run_time_name(Round *round, TextSpan name) {
    return follow_either(round, name, ONLY(NAMED_AT_RUN_TIME));
}

static bool by_layout_name(Round *round, TextSpan name) {
    return follow_either(round, name, ONLY(NAMED_AS_LAYOUT));
}

static bool follow_tails(Round *round, TextSpan name) {
    const char *core = name_core(name).at;
    for (size_t dropped = 0; name.at <= core && name.at < name.end; dropped++) {
        List hosts = name_index_find(&round->app->host_tails, name);
        for (size_t i = 0; i < hosts.count; i++) {
            const HostFile *host = hosts.items[i];
            if ((dropped <= 1 || strchr(host->name, '&')) &&
                !follow_host(round, host, false, NEEDS_CLOSE_FIT))
                return false;
        }
        const char *period = memchr(name.at, '.', span_length(name));
        name.at = period ? period + 1 : name.end;
    }
    return true;
}

/* A data set's first qualifier tells its owner, and differs from one system to the next. */
static bool by_data_set_tail(Round *round, TextSpan name) {
    do {
        if (!follow_tails(round, name))
            return false;
    } while (round->hosts.count == 0 && drop_generic(&name));
    return true;
}

/* An extension may be what tells two files apart, as in STOCK.MST and STOCK.TRN. */
static Needs needs_of_guess(TextSpan name) {
    return name_has_odd_extension(name) && !span_is_number(name_extension(name))
               ? NEEDS_STATED_LENGTH
               : NEEDS_CLOSE_FIT;
}

static bool by_core(Round *round, TextSpan name) {
    TextSpan core = name_core(name);
    List hosts = core.at == name.at ? name_index_find(&round->app->host_cores, core) : (List){0};
    for (size_t i = 0; i < hosts.count; i++)
        if (!follow_host(round, hosts.items[i], false, needs_of_guess(name)))
            return false;
    return follow_name(round, core, ANY_NAMING, needs_of_guess(name));
}

static bool by_numbered_name(Round *round, TextSpan name) {
    TextSpan core = name_core(name);
    TextSpan bare = name_without_number(core);
    return bare.end == core.end || span_length(bare) < 3 ||
           follow_name(round, bare, ANY_NAMING, needs_of_guess(name));
}

/* A program overwrites the blank in MOV000000.DAT with a date or a number. */
static bool by_pattern(Round *round, TextSpan name) {
    TextSpan stem = name_stem(name);
    size_t end = span_length(stem);
    size_t start = end;
    while (start > 0 && ascii_is_digit(stem.at[start - 1]))
        start--;
    char text[LONGEST_PATTERN];
    if (end - start < SHORTEST_BLANK || span_length(name) > sizeof text)
        return true;
    memcpy(text, name.at, span_length(name));
    for (const char *blank = "09#"; *blank; blank++) {
        memset(text + start, *blank, end - start);
        if (!follow_name(round, (TextSpan){text, text + span_length(name)},
                         ONLY(NAMED_IN_FULL) | ONLY(NAMED_BY_STEM) | ONLY(NAMED_AT_RUN_TIME),
                         NEEDS_STATED_LENGTH))
            return false;
    }
    return true;
}

/* The name of a DD or a CICS file is often the last qualifier, cut short. */
static bool by_cut_name(Round *round, TextSpan name) {
    TextSpan core = name_core(name);
    for (size_t cut = 1; core.at != name.at && round->attempts.count == 0 && cut <= MOST_CUT &&
                         span_length(core) >= SHORTEST_CUT + cut;
         cut++)
        if (!follow_name(round, (TextSpan){core.at, core.end - cut}, ANY_NAMING, NEEDS_CLOSE_FIT))
            return false;
    return true;
}

/* As in test_orders, and old-orders. */
static bool by_last_words(Round *round, TextSpan name) {
    TextSpan words = name_without_number(name_core(name));
    for (; round->attempts.count == 0 && span_length(words) > SHORTEST_CUT; words.at++)
        if (ascii_fold(*words.at) == '_' &&
            !follow_name(round, span_from(words, 1), ANY_NAMING, NEEDS_STATED_LENGTH))
            return false;
    return true;
}

const Evidence *evidence_at(size_t index) {
    static const Evidence KINDS[] = {
        {by_data_set, false},      {by_full_name, false},     {by_stem, false},
        {by_run_time_name, false}, {by_data_set_tail, false}, {by_layout_name, false},
        {by_core, true},           {by_numbered_name, true},  {by_cut_name, true},
        {by_last_words, true},     {by_pattern, true},
    };
    return index < COUNT_OF(KINDS) ? &KINDS[index] : NULL;
}
