#include "xfd/pairing/pairing.h"

#include "src/core/base/path.h"
#include "xfd/pairing/attempt.h"
#include "xfd/pairing/facts.h"
#include "xfd/pairing/file_names.h"

enum { MOST_ATTEMPTS = 40, MOST_TWINS = 8 };

/* Puts the nearest first, and of those the ones that most programs lead to. */
static void limit_attempts(Round *round) {
    List *attempts = &round->attempts;
    for (size_t i = 0; i < min_size(attempts->count, MOST_ATTEMPTS); i++) {
        size_t best = i;
        size_t best_rank = 0;
        for (size_t j = i; j < attempts->count; j++) {
            const Attempt *attempt = attempts->items[j];
            size_t rank = path_nearness(attempt->candidate->file->path, round->data->path) * 1000 +
                          attempt->votes;
            best = rank > best_rank ? j : best;
            best_rank = max_size(rank, best_rank);
        }
        void *first = attempts->items[i];
        attempts->items[i] = attempts->items[best];
        attempts->items[best] = first;
    }
    attempts->count = min_size(attempts->count, MOST_ATTEMPTS);
}

static bool is_fd(const Attempt *attempt) {
    return attempt->use && list_has(&attempt->use->described, attempt->candidate);
}

/* Whether an FD need not be read, since a record with more fields fits in its place, or it is
 * the stub of several. */
static bool is_superseded(const Round *round, const Attempt *fd) {
    for (size_t i = 0; i < round->attempts.count; i++) {
        const Attempt *target = round->attempts.items[i];
        bool fits = target->dataset && target->visible >= fd->use->entries;
        if ((fits || target->candidate->has_types) &&
            list_has(&fd->use->targets, target->candidate))
            return true;
    }
    return false;
}

static bool run_round(Round *round) {
    limit_attempts(round);
    for (int turn = 0; turn < 2; turn++) {
        for (size_t i = 0; i < round->attempts.count; i++) {
            Attempt *attempt = round->attempts.items[i];
            if (is_fd(attempt) != turn)
                continue;
            attempt->is_withdrawn = is_fd(attempt) && is_superseded(round, attempt);
            if (!attempt->is_withdrawn && !attempt_run(round->app, round->data, attempt))
                return false;
        }
    }
    return true;
}

static void end_round(Round *round) {
    for (size_t i = 0; i < round->attempts.count; i++)
        dataset_release(((Attempt *)round->attempts.items[i])->dataset);
    arena_free(&round->arena);
}

static bool keep_choice(Application *app, Pairing *pairing, Choice choice) {
    choice.reason = keep_text(app, span_of_string(choice.reason));
    return choice.reason && append(app, &pairing->choices, keep(app, &choice, sizeof choice));
}

static bool make_pair(const Round *round, Pairing *pairing, const Attempt *chosen) {
    pairing->outcome = PAIRING_MADE;
    pairing->digest = chosen->digest;
    pairing->choices = (List){0};
    pairing->rival = close_rival(round, chosen);
    return keep_choice(round->app, pairing, chosen->choice);
}

static bool has_choice(const Pairing *pairing, const Candidate *candidate) {
    for (size_t i = 0; i < pairing->choices.count; i++)
        if (((const Choice *)pairing->choices.items[i])->candidate == candidate)
            return true;
    return false;
}

/* Many a file shares its name with a layout: an editor's, a compiler's or a backup. */
static bool is_worth_listing(const Found *data, const Attempt *attempt) {
    return attempt->dataset || attempt->needs == NEEDS_NO_REFUTATION ||
           (data->kind == FOUND_DATA &&
            !name_has_odd_extension(span_of_string(path_name(data->path))));
}

/* Those that fit come first. */
static bool add_doubts(const Round *round, Pairing *pairing, const char *flaw) {
    for (size_t i = 0; i < 2 * round->attempts.count; i++) {
        Attempt *attempt = round->attempts.items[i % round->attempts.count];
        if (attempt->is_withdrawn || !is_worth_listing(round->data, attempt) ||
            has_choice(pairing, attempt->choice.candidate) ||
            (i < round->attempts.count && !attempt->dataset))
            continue;
        attempt->choice.flaw = attempt->dataset ? flaw : attempt->choice.flaw;
        pairing->outcome = PAIRING_DOUBTFUL;
        if (!keep_choice(round->app, pairing, attempt->choice))
            return false;
    }
    return true;
}

/* What is known of a file while it is being judged. */
typedef struct {
    Pairing pairing;
    bool is_settled;
    bool was_refuted; /* the evidence for some layout was sure, and yet it failed */
} Case;

static bool decide(Round *round, const Evidence *evidence, Case *file) {
    Pairing *pairing = &file->pairing;
    bool are_at_odds = false;
    const Attempt *chosen = choose_attempt(round, &are_at_odds);
    file->is_settled = chosen || are_at_odds || round->is_report;
    if (chosen && !(evidence->is_guess && file->was_refuted))
        return make_pair(round, pairing, chosen) && find_key(round, chosen, pairing);
    if (round->is_report && !are_at_odds) {
        pairing->outcome = PAIRING_REPORT;
        return true;
    }
    size_t before = pairing->choices.count;
    bool ok = add_doubts(round, pairing,
                         chosen ? "it fits, but only its name speaks for it"
                                : "it fits, but so does another that has other fields");
    file->was_refuted |= !evidence->is_guess && pairing->choices.count > before;
    return ok;
}

static bool judge(Application *app, Case *file, bool guesses) {
    const Found *data = file->pairing.data;
    TextSpan name = span_of_string(path_name(data->path));
    name = span_is_one_of(name_extension(name), "GZ") ? name_stem(name) : name;
    size_t kinds = data->kind > FOUND_TEXT ? EXACT_EVIDENCE : SIZE_MAX;
    bool ok = true;
    for (size_t i = 0; ok && !file->is_settled && i < kinds && evidence_at(i); i++) {
        Round round = {.app = app, .data = data};
        if (evidence_at(i)->is_guess != guesses)
            continue;
        file->pairing.rank = i;
        ok = evidence_at(i)->gather(&round, name) && run_round(&round) &&
             decide(&round, evidence_at(i), file);
        end_round(&round);
    }
    return ok;
}

static bool add_twins(Round *round, const List *cases, List *twins) {
    Application *app = round->app;
    for (size_t i = 0; i < cases->count && twins->count < MOST_TWINS; i++) {
        const Pairing *other = &((const Case *)cases->items[i])->pairing;
        if (!other->digest || other->rank == RANK_OF_TWINS ||
            other->data->opening != round->data->opening)
            continue;
        Candidate *candidate = (Candidate *)((const Choice *)other->choices.items[0])->candidate;
        if (!round_add(round, candidate, NULL, "", NEEDS_CLOSE_FIT) || !append(app, twins, other))
            return false;
    }
    return true;
}

static const Pairing *twin_of(const List *twins, const Attempt *attempt) {
    for (size_t i = 0; attempt->dataset && i < twins->count; i++) {
        const Pairing *twin = twins->items[i];
        if (twin->digest == attempt->digest && has_choice(twin, attempt->choice.candidate))
            return twin;
    }
    return NULL;
}

/* A copy under another name, perhaps in another code page, starts with the same records. */
static bool judge_by_twin(Application *app, Case *file, const List *cases) {
    Pairing *pairing = &file->pairing;
    if (file->is_settled || !pairing->data->opening || pairing->data->kind > FOUND_TEXT)
        return true;
    Round round = {.app = app, .data = pairing->data};
    List twins = {0};
    bool ok = add_twins(&round, cases, &twins) && run_round(&round);
    for (size_t i = 0; i < round.attempts.count; i++) {
        Attempt *attempt = round.attempts.items[i];
        attempt->is_withdrawn = !twin_of(&twins, attempt);
    }
    bool are_at_odds = false;
    Attempt *chosen = ok ? choose_attempt(&round, &are_at_odds) : NULL;
    const Pairing *twin = chosen ? twin_of(&twins, chosen) : NULL;
    if (twin) {
        file->is_settled = true;
        pairing->rank = RANK_OF_TWINS;
        pairing->key = twin->key;
        chosen->choice.reason =
            arena_printf(app->arena, app->error, "its first records are those of %s",
                         path_name(twin->data->path));
        ok = chosen->choice.reason && make_pair(&round, pairing, chosen);
    }
    end_round(&round);
    return ok;
}

/* An extension is no proof: PROD.ORDERS.COPY and USERS.CFG may well be data. */
static bool may_be_data(const Found *file) {
    return file->copiers == 0 && (file->kind <= FOUND_OTHER || file->kind == FOUND_SCRIPT ||
                                  (file->kind == FOUND_COBOL && !declares_something(file)));
}

static bool judge_all(Application *app, List *cases) {
    bool ok = true;
    for (size_t i = 0; ok && i < app->files.count; i++) {
        const Found *data = app->files.items[i];
        if (!may_be_data(data))
            continue;
        Case *file = keep(app, &(Case){.pairing.data = data}, sizeof *file);
        ok = append(app, cases, file) &&
             tell_progress(app, "trying layouts", i, app->files.count) && judge(app, file, false);
    }
    for (size_t i = 0; ok && i < cases->count; i++)
        ok = tell_progress(app, "trying like names", i, cases->count) &&
             judge_by_twin(app, cases->items[i], cases) && judge(app, cases->items[i], true);
    return ok;
}

static bool any_is_named(const List *candidates) {
    for (size_t i = 0; i < candidates->count; i++)
        if (((const Candidate *)candidates->items[i])->is_named)
            return true;
    return false;
}

static TextSpan label_of(const Use *use) {
    return span_of_string(use->assigned ? use->assigned : use->name);
}

static bool has_fields(const Use *use) {
    return use->entries > 0 || use->targets.count > 0;
}

/* One for each name, however many programs use it. */
static bool find_idle(Application *app, List *idle) {
    NameIndex done = {0};
    for (size_t i = 0; i < 2 * app->uses.count; i++) {
        const Use *use = app->uses.items[i % app->uses.count];
        bool is_listing = i >= app->uses.count;
        bool has_data = any_is_named(&use->described) || any_is_named(&use->targets);
        if (name_index_find(&done, label_of(use)).count > 0 ||
            !(is_listing ? has_fields(use) && !use->is_report : has_data))
            continue;
        if (!file_under(app, &done, label_of(use), use) || (is_listing && !append(app, idle, use)))
            return false;
    }
    return true;
}

bool pair_application(Application *app, List *pairings, List *idle) {
    List cases = {0};
    app->ebcdic = code_page_open("cp037", app->error);
    bool ok = app->ebcdic && take_inventory(app) && read_programs(app) && read_jobs(app) &&
              judge_all(app, &cases) && find_idle(app, idle);
    for (size_t i = 0; ok && i < cases.count; i++) {
        const Case *file = cases.items[i];
        const Pairing *pairing = &file->pairing;
        if (pairing->outcome != PAIRING_REPORT &&
            (pairing->data->kind == FOUND_DATA || pairing->outcome != PAIRING_UNKNOWN))
            ok = append(app, pairings, pairing);
    }
    source_decoder_close(&app->decoder);
    code_page_close(app->ebcdic);
    return ok;
}
