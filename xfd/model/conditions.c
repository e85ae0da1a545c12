#include "xfd/model/conditions.h"

#include <string.h>

#include "src/core/base/ascii.h"
#include "src/core/base/limits.h"
#include "src/core/table/condition.h"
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

static const struct {
    const char *singular, *plural;
    LiteralKind kind;
    const char *value;
} FIGURATIVES[] = {
    {"SPACE", "SPACES", LITERAL_TEXT, " "},
    {"ZERO", "ZEROS", LITERAL_TEXT, "0"},
    {"ZERO", "ZEROES", LITERAL_TEXT, "0"},
    {"LOW-VALUE", "LOW-VALUES", LITERAL_FILL, "\x00"},
    {"HIGH-VALUE", "HIGH-VALUES", LITERAL_FILL, "\xFF"},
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

static int hex_digit(char c) {
    return ascii_is_digit(c) ? c - '0' : ascii_upper(c) - 'A' + 10;
}

static bool make_literal(Builder *builder, const When *when, Literal *literal) {
    size_t length = strlen(when->value);
    char *bytes = arena_text(&builder->layout->arena, when->value, length, builder->error);
    if (!bytes)
        return false;
    *literal = (Literal){.bytes = bytes, .length = length, .is_quoted = when->quote != '\0'};
    if (when->quote == 'X') {
        *literal = (Literal){.kind = LITERAL_BYTES, .bytes = bytes, .length = length / 2};
        for (size_t i = 0; i < literal->length; i++)
            bytes[i] = (char)(hex_digit(bytes[2 * i]) * 16 + hex_digit(bytes[2 * i + 1]));
    }
    for (size_t i = 0; !when->quote && i < COUNT_OF(FIGURATIVES); i++)
        if (same_word(bytes, FIGURATIVES[i].singular) || same_word(bytes, FIGURATIVES[i].plural))
            *literal =
                (Literal){.kind = FIGURATIVES[i].kind, .bytes = FIGURATIVES[i].value, .length = 1};
    literal->is_number = decimal_parse(literal->bytes, literal->length, &literal->number);
    return true;
}

typedef struct {
    const When *when;
    const Item *item;
} Subject;

/* A search goes through every item, and each OTHER, occurrence and table asks again, so the answer
 * is kept. */
static const Item *subject_of(const Site *site, const When *when) {
    Builder *builder = site->builder;
    List *known = &site->item->plan->subjects;
    for (size_t i = 0; i < known->count; i++) {
        const Subject *subject = known->items[i];
        if (subject->when == when)
            return subject->item;
    }
    Subject found = {when, find_item_near(builder->description, when->field, site->item,
                                          when->place, builder->error)};
    const Subject *kept =
        found.item ? arena_copy(&builder->scratch, &found, sizeof found, builder->error) : NULL;
    return kept && list_add(known, &builder->scratch, kept, builder->error) ? found.item : NULL;
}

static const Condition *make_comparison(const Site *site, const When *when) {
    const Item *subject = subject_of(site, when);
    Condition condition = {.kind = CONDITION_COMPARE, .orders = ORDERS[when->kind]};
    condition.subject =
        subject ? make_operand(site->builder, subject, site->within, when->place) : NULL;
    return condition.subject && make_literal(site->builder, when, &condition.literal)
               ? add(site->builder, condition)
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
    const List *items = &site->builder->description->items;
    const Condition *rivals = NULL;
    for (size_t i = 0; i < items->count; i++) {
        const Item *item = items->items[i];
        /* What governs this item, or narrows it further inside, is no alternative to it. */
        if (!item_contains(item, site->item) && !item_contains(site->item, item) &&
            !add_rivals(site, field, item, &rivals))
            return NULL;
    }
    return add(site->builder,
               (Condition){.kind = rivals ? CONDITION_NOT : CONDITION_ALWAYS, .left = rivals});
}

static const Condition *make(const Site *site, const When *when) {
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
