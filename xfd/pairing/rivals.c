/* Programs describe one file in many ways. That does no harm while the descriptions agree. */
#include <string.h>

#include "src/core/base/ascii.h"
#include "xfd/pairing/attempt.h"
#include "xfd/pairing/file_names.h"

enum { CLEAR_MAJORITY = 4, LONGEST_TAG = 3 };

static bool is_standing(const Attempt *attempt) {
    return attempt->dataset && !attempt->is_withdrawn;
}

static const List *columns_of(const Attempt *attempt) {
    return &((const Table *)attempt->dataset->layout->tables.items[0])->columns;
}

static bool is_compared(const Column *column) {
    return column_is_fixed(column) && !column->hidden;
}

/* Text and plain digits may be split into smaller fields, and still mean the same. */
static bool may_hold(const Column *outer, const Column *inner) {
    const Field *field = &outer->field;
    bool is_digits = field->storage == STORAGE_ZONED && !field->is_signed && field->scale == 0 &&
                     field_is_display(&inner->field) && inner->field.scale == 0;
    return (field->storage == STORAGE_TEXT || field->storage == STORAGE_BYTES || is_digits) &&
           outer->offset <= inner->offset &&
           inner->offset + inner->field.size <= outer->offset + field->size;
}

/* Of two that overlap. */
static bool columns_agree(const Column *a, const Column *b) {
    return may_hold(a, b) || may_hold(b, a) ||
           (a->offset == b->offset && a->field.size == b->field.size &&
            a->field.storage == b->field.storage && a->field.scale == b->field.scale);
}

/* IN-CUST-NO is CUST-NO, but SUPP-NO is not. */
static bool ends_like(const char *name, const char *other) {
    size_t tag = strcspn(other, "_");
    other += other[tag] && tag <= LONGEST_TAG ? tag + 1 : 0;
    size_t length = strlen(name);
    return strlen(other) <= length && strcmp(name + length - strlen(other), other) == 0;
}

typedef enum { LIKE, RENAMED, UNLIKE } Likeness;

static Likeness compare(const Attempt *a, const Attempt *b) {
    size_t named_alike = 0;
    for (size_t i = 0, j = 0; i < columns_of(a)->count && j < columns_of(b)->count;) {
        const Column *one = columns_of(a)->items[i];
        const Column *other = columns_of(b)->items[j];
        if (!is_compared(one) || !is_compared(other)) {
            i += !is_compared(one);
            j += !is_compared(other);
            continue;
        }
        size_t end = one->offset + one->field.size;
        size_t other_end = other->offset + other->field.size;
        if (end > other->offset && other_end > one->offset && !columns_agree(one, other))
            return UNLIKE;
        named_alike += one->offset == other->offset &&
                       (ends_like(one->name, other->name) || ends_like(other->name, one->name));
        i += end <= other_end;
        j += other_end <= end;
    }
    size_t fewer = min_size(a->visible, b->visible);
    bool is_stub = fewer * 3 <= 2 * max_size(a->detail, b->detail);
    return is_stub || named_alike * 3 >= fewer ? LIKE : RENAMED;
}

/* The votes for it, and for the others of its kind that are at odds with the rival too. */
static size_t support(const Round *round, const Attempt *attempt, const Attempt *rival) {
    size_t votes = 0;
    for (size_t i = 0; i < round->attempts.count; i++) {
        const Attempt *other = round->attempts.items[i];
        if (is_standing(other) && compare(other, attempt) == LIKE && compare(other, rival) != LIKE)
            votes += other->votes;
    }
    return votes;
}

static size_t nearness(const Round *round, const Attempt *attempt) {
    size_t own = path_nearness(round->data->path, attempt->candidate->file->path);
    return attempt->use
               ? max_size(own, path_nearness(round->data->path, attempt->use->program->path))
               : own;
}

/* Positive if the data favours `a`. Text has no faults to show, so only numbers can tell. */
static int lead_by_faults(const Attempt *a, const Attempt *b, Likeness likeness) {
    int lead = likeness == UNLIKE ? fit_compare_faults(&a->fit, &b->fit) : 0;
    return (lead > 0 ? a : b)->fit.checked > 0 ? lead : 0;
}

/* Of two that are at odds. */
static bool prevails(const Round *round, const Attempt *a, const Attempt *b, Likeness likeness) {
    int lead = lead_by_faults(a, b, likeness);
    if (lead)
        return lead > 0;
    if (nearness(round, a) != nearness(round, b))
        return nearness(round, a) > nearness(round, b);
    size_t own = support(round, a, b);
    size_t other = support(round, b, a);
    if (likeness == UNLIKE)
        return own >= CLEAR_MAJORITY * other;
    return own != other ? own > other : a->candidate->file->copiers > b->candidate->file->copiers;
}

/* Of an FD and the record that it is read into, only the more detailed counts. */
static void withdraw_stubs(const Round *round) {
    for (size_t i = 0; i < round->attempts.count; i++) {
        Attempt *fd = round->attempts.items[i];
        if (!is_standing(fd) || !fd->use || !list_has(&fd->use->described, fd->candidate))
            continue;
        for (size_t j = 0; j < round->attempts.count; j++) {
            Attempt *target = round->attempts.items[j];
            if (target == fd || !is_standing(target) ||
                !list_has(&fd->use->targets, target->candidate))
                continue;
            if (target->visible >= fd->visible)
                fd->is_withdrawn = true;
            else
                target->is_withdrawn = target->votes == 1;
        }
    }
}

/* A description yields to a like one that has many more fields. */
static bool is_unopposed(const Round *round, const Attempt *attempt) {
    for (size_t i = 0; i < round->attempts.count; i++) {
        const Attempt *rival = round->attempts.items[i];
        Likeness likeness = is_standing(rival) && rival != attempt ? compare(attempt, rival) : LIKE;
        if (likeness != LIKE && !prevails(round, attempt, rival, likeness))
            return false;
        if (likeness == LIKE && is_standing(rival) && rival->detail * 3 > attempt->detail * 4)
            return false;
    }
    return true;
}

static bool is_better(const Round *round, const Attempt *a, const Attempt *b) {
    size_t ranks[][2] = {{a->votes, b->votes},
                         {a->candidate->file->copiers, b->candidate->file->copiers},
                         {b->fit.failed, a->fit.failed},
                         {a->detail, b->detail},
                         {nearness(round, a), nearness(round, b)}};
    for (size_t i = 0; i < COUNT_OF(ranks); i++)
        if (ranks[i][0] != ranks[i][1])
            return ranks[i][0] > ranks[i][1];
    return false;
}

Attempt *choose_attempt(const Round *round, bool *are_at_odds) {
    withdraw_stubs(round);
    Attempt *best = NULL;
    bool any_stands = false;
    for (size_t i = 0; i < round->attempts.count; i++) {
        Attempt *attempt = round->attempts.items[i];
        any_stands |= is_standing(attempt);
        if (is_standing(attempt) && (!best || is_better(round, attempt, best)) &&
            is_unopposed(round, attempt))
            best = attempt;
    }
    *are_at_odds = any_stands && !best;
    return best;
}

const Candidate *close_rival(const Round *round, const Attempt *chosen) {
    const Attempt *best = NULL;
    for (size_t i = 0; i < round->attempts.count; i++) {
        const Attempt *rival = round->attempts.items[i];
        Likeness likeness = is_standing(rival) && rival != chosen ? compare(chosen, rival) : LIKE;
        if (likeness != LIKE && !lead_by_faults(chosen, rival, likeness) &&
            (!best || is_better(round, rival, best)))
            best = rival;
    }
    return best ? best->choice.candidate : NULL;
}
