#include "xfd/model/conditions.h"

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "src/core/table/type_field.h"
#include "xfd/model/impossible.h"
#include "xfd/model/literals.h"
#include "xfd/model/operands.h"
#include "xfd/tree/reference.h"

/* The item that a WHEN stands before, and the occurrence of it that is being made. */
typedef struct {
    Builder *builder;
    const Item *item;
    const Occurrence *within;
} Site;

static const int ORDERS[] = {
    [WHEN_EQUAL] = ORDER_EQUAL,     [WHEN_UNEQUAL] = ORDER_LESS | ORDER_GREATER | ORDER_UNRELATED,
    [WHEN_LESS] = ORDER_LESS,       [WHEN_AT_MOST] = ORDER_LESS | ORDER_EQUAL,
    [WHEN_GREATER] = ORDER_GREATER, [WHEN_AT_LEAST] = ORDER_GREATER | ORDER_EQUAL,
};

static const char *const SIGNS[] = {
    [WHEN_EQUAL] = "=",    [WHEN_UNEQUAL] = "!=", [WHEN_LESS] = "<",
    [WHEN_AT_MOST] = "<=", [WHEN_GREATER] = ">",  [WHEN_AT_LEAST] = ">=",
};

bool when_names(const When *when, const char *table_name) {
    return when->table_name && same_word(when->table_name, table_name);
}

bool item_names_table(const Item *item, const char *table_name) {
    for (size_t i = 0; i < item->directives.whens.count; i++)
        if (when_names(item->directives.whens.items[i], table_name))
            return true;
    return false;
}

static const Condition *add(Builder *builder, Condition condition) {
    Layout *layout = builder->layout;
    condition.id = layout->condition_count++;
    if (condition.id < MAX_CONDITIONS)
        return arena_copy(&layout->arena, &condition, sizeof condition, builder->error);
    error_set(builder->error, STATUS_REFUSED,
              "%s: the layout's WHEN directives make more than %d conditions; use fewer",
              (const char *)builder->settings->layouts.items[0], MAX_CONDITIONS);
    return NULL;
}

/* A NULL `other` is a failure that has been reported already. */
static bool combine(Builder *builder, ConditionKind kind, const Condition *other,
                    const Condition **when) {
    *when = *when && other ? add(builder, (Condition){.kind = kind, .left = *when, .right = other})
                           : other;
    return *when != NULL;
}

/* The chain grows on the right, where judging it needs no recursion. */
bool allow_also(Builder *builder, const Condition *other, const Condition **when) {
    const Condition *earlier = *when;
    *when = other;
    return other && (!earlier || combine(builder, CONDITION_OR, earlier, when));
}

/* What is known of one comparison. */
typedef struct {
    const When *when;
    const Item *item;
    bool is_judged;
} Subject;

static bool index_names(Builder *builder) {
    ItemIndex *index = &builder->namesakes;
    for (size_t i = 0; i < item_count(builder->description); i++) {
        const Item *item = item_at(builder->description, i);
        const char *alias = item->directives.name;
        if (!item_index_add(index, &builder->scratch, item_label(item), item, builder->error) ||
            (alias && !item_index_add(index, &builder->scratch, alias, item, builder->error)))
            return false;
    }
    return true;
}

static const Item *find_subject(const Site *site, const When *when) {
    Builder *builder = site->builder;
    if (!builder->namesakes.buckets && !index_names(builder))
        return NULL;
    const List *namesakes =
        item_index_find(&builder->namesakes, when->field, reference_name_length(when->field));
    return find_item_among(builder->description, namesakes, when->field, site->item, when->place,
                           builder->error);
}

/* Each OTHER, occurrence and table asks again, so the answer is kept. */
static Subject *search_subject(const Site *site, const When *when) {
    Builder *builder = site->builder;
    List *known = &site->item->plan->subjects;
    for (size_t i = 0; i < known->count; i++) {
        Subject *subject = known->items[i];
        if (subject->when == when)
            return subject;
    }
    Subject found = {.when = when, .item = find_subject(site, when)};
    Subject *kept =
        found.item ? arena_copy(&builder->scratch, &found, sizeof found, builder->error) : NULL;
    return kept && list_add(known, &builder->scratch, kept, builder->error) ? kept : NULL;
}

static const Item *subject_of(const Site *site, const When *when) {
    const Subject *found = when->subject ? NULL : search_subject(site, when);
    return found ? found->item : when->subject;
}

/* The values of a level-88 name are the program's own, and are not questioned. */
static bool warn_if_impossible(const Site *site, const When *when, const Condition *comparison) {
    Subject *subject = when->subject ? NULL : search_subject(site, when);
    if (!subject || subject->is_judged)
        return true;
    subject->is_judged = true;
    Layout *layout = site->builder->layout;
    const char *reason = why_impossible(comparison);
    const char *quote = when->quote ? "\"" : "";
    return !reason ||
           place_warn(when->place, &layout->warnings, &layout->arena, site->builder->error,
                      "%s %s %s%s%.60s%s %s holds, since %s %s; correct the value, or name another "
                      "field",
                      when->field, SIGNS[when->kind], when->quote == 'X' ? "X" : "", quote,
                      when->value, quote, when->kind == WHEN_UNEQUAL ? "always" : "never",
                      item_label(subject->item), reason);
}

static const Condition *make_comparison(const Site *site, const When *when) {
    Builder *builder = site->builder;
    const Item *subject = subject_of(site, when);
    Condition condition = {.kind = CONDITION_COMPARE, .orders = ORDERS[when->kind]};
    if (!subject || !make_literal(builder, when, subject, &condition.literal))
        return NULL;
    Column *operand = when->subscript ? make_subscripted(builder, subject, when->subscript,
                                                         site->within, when->place)
                                      : make_operand(builder, subject, site->within, when->place);
    if (!operand)
        return NULL;
    suit_to_literal(operand, &condition.literal);
    condition.subject = operand;
    return warn_if_impossible(site, when, &condition) &&
                   type_field_enrol(builder->layout, &condition, builder->error)
               ? add(builder, condition)
               : NULL;
}

static const Condition *make(const Site *site, const When *when);

/* Each record type often names the type field anew, so fields are the same if their bytes are. */
static bool tests_field(const Site *site, const When *when, const Item *field, bool *found) {
    if (when->kind == WHEN_AND || when->kind == WHEN_OR)
        return tests_field(site, when->left, field, found) &&
               tests_field(site, when->right, field, found);
    if (when->kind == WHEN_OTHER || when->kind == WHEN_ALWAYS)
        return true;
    const Item *subject = subject_of(site, when);
    *found |= subject && subject->offset == field->offset && subject->size == field->size;
    return subject != NULL;
}

static bool add_rivals(const Site *own, const Item *field, const Item *item,
                       const Condition **rivals) {
    Site site = {own->builder, item, own->within};
    for (size_t i = 0; i < item->directives.whens.count; i++) {
        const When *when = item->directives.whens.items[i];
        bool is_rival = !field && item->parent == own->item->parent && when->kind != WHEN_OTHER &&
                        when->kind != WHEN_ALWAYS;
        if ((field && !tests_field(&site, when, field, &is_rival)) ||
            (is_rival && !allow_also(own->builder, make(&site, when), rivals)))
            return false;
    }
    return true;
}

static const Condition *make_other(const Site *site, const When *when) {
    const Item *field = when->field ? subject_of(site, when) : NULL;
    if (when->field && !field)
        return NULL;
    const Description *description = site->builder->description;
    const Condition *rivals = NULL;
    for (size_t i = 0; i < item_count(description); i++) {
        const Item *item = item_at(description, i);
        /* What governs this item, or narrows it further inside, is no alternative to it. */
        if (!item_contains(item, site->item) && !item_contains(site->item, item) &&
            !add_rivals(site, field, item, &rivals))
            return NULL;
    }
    return add(site->builder,
               (Condition){.kind = rivals ? CONDITION_NOT : CONDITION_ALWAYS, .left = rivals});
}

static const Condition *make_positive(const Site *site, const When *when) {
    if (when->kind == WHEN_ALWAYS)
        return add(site->builder, (Condition){.kind = CONDITION_ALWAYS});
    if (when->kind == WHEN_OTHER)
        return make_other(site, when);
    if (when->kind != WHEN_AND && when->kind != WHEN_OR)
        return make_comparison(site, when);
    const Condition *both = make(site, when->left);
    ConditionKind kind = when->kind == WHEN_AND ? CONDITION_AND : CONDITION_OR;
    return both && combine(site->builder, kind, make(site, when->right), &both) ? both : NULL;
}

static const Condition *negate(Builder *builder, const Condition *condition) {
    return condition ? add(builder, (Condition){.kind = CONDITION_NOT, .left = condition}) : NULL;
}

static const Condition *make(const Site *site, const When *when) {
    const Condition *positive = make_positive(site, when);
    return when->is_negated ? negate(site->builder, positive) : positive;
}

/* `whole` is what the item's WHENs have made of `outer`, whose own faults have been told. */
static bool warn_if_contradictory(Builder *builder, const Item *item, const Condition *outer,
                                  const Condition *whole) {
    if (item->plan->is_judged)
        return true;
    item->plan->is_judged = true;
    const Column *subject = contradicted_subject(whole);
    if (!subject || contradicted_subject(outer))
        return true;
    bool is_own = !outer || contradicted_subject(whole->right);
    const When *first = item->directives.whens.items[0];
    return place_warn(first->place, &builder->layout->warnings, &builder->layout->arena,
                      builder->error, "the WHEN of %s never holds, since no value of %s meets %s",
                      item_label(item), subject->cobol_name,
                      is_own ? "all its parts; correct them, or join alternatives with OR"
                             : "both it and that of a group around it; correct one of the two");
}

bool govern_item(Builder *builder, const Item *item, const Occurrence *within,
                 const Condition **when) {
    const Condition *outer = *when;
    return item->directives.whens.count == 0 ||
           (require_whens(builder, item, NULL, within, when) &&
            warn_if_contradictory(builder, item, outer, *when));
}

bool require_not_null(Builder *builder, const Item *item, const Occurrence *within,
                      const Condition **when) {
    Site site = {builder, item, within};
    const Condition *any = NULL;
    for (size_t i = 0; i < item->directives.null_ifs.count; i++)
        if (!allow_also(builder, make(&site, item->directives.null_ifs.items[i]), &any))
            return false;
    bool is_varchar = item->children.count == 2 && ((Item *)item->children.items[1])->plan->length;
    Condition present = {
        .kind = CONDITION_NOT, .left = any, .is_null_if = item->plan->gives_column || is_varchar};
    return !any || combine(builder, CONDITION_AND, add(builder, present), when);
}

bool require_whens(Builder *builder, const Item *item, const char *table_name,
                   const Occurrence *within, const Condition **when) {
    Site site = {builder, item, within};
    const Condition *any = NULL;
    for (size_t i = 0; i < item->directives.whens.count; i++) {
        const When *own = item->directives.whens.items[i];
        if ((!table_name || when_names(own, table_name)) &&
            !allow_also(builder, make(&site, own), &any))
            return false;
    }
    return !any || combine(builder, CONDITION_AND, any, when);
}

bool require_count(Builder *builder, const Column *count, size_t occurrence, size_t most,
                   const Condition **when) {
    Condition reached = {
        .kind = CONDITION_COUNT, .subject = count, .occurrence = occurrence, .most = most};
    return combine(builder, CONDITION_AND, add(builder, reached), when);
}
