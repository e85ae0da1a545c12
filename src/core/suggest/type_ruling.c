#include "src/core/suggest/type_ruling.h"

#include <math.h>
#include <string.h>

#include "src/core/suggest/type_names.h"

#define BIT(place) (UINT64_C(1) << (place))

enum { MOST_MARKS = 4 };

/* In the units of suit_cost(). */
static const double COST_OF_NO_VARIANT = 3, COST_OF_CODE = 1, WORTH_OF_MERIT = 3, CLEAR_LEAD = 1.5;

static const double SLIGHT = 0.25;

static bool is_single(uint64_t bits) {
    return bits && !(bits & (bits - 1));
}

static size_t lowest_of(uint64_t bits) {
    return (size_t)__builtin_ctzll(bits);
}

static Suit mean_suit(const Code *code, size_t variant) {
    Suit sum = code->suits[variant];
    return (Suit){sum.faulty / code->tried, sum.doubts / code->tried, sum.support / code->tried};
}

/* ---- One code ---- */

bool variant_fits(const Code *code, size_t variant) {
    return code->suits[variant].faulty <= code->tried / 5;
}

static bool is_plausible(const Code *code, size_t variant) {
    Suit suit = mean_suit(code, variant);
    return variant_fits(code, variant) && suit.doubts < 3 + suit.support;
}

static size_t best_variant(const SharedArea *area, const Code *code) {
    size_t best = variant_at(area, 0)->is_raw;
    for (size_t i = 0; i < area->variants.count; i++)
        if (!variant_at(area, i)->is_raw &&
            suit_cost(code->suits[i]) < suit_cost(code->suits[best]))
            best = i;
    return best;
}

/* The lead is for each record: a true description's quirks come back in all of them. */
static bool beats(const Code *code, size_t one, size_t other) {
    Suit a = mean_suit(code, one);
    Suit b = mean_suit(code, other);
    if (!variant_fits(code, one))
        return false;
    /* One that has more support in the records that it can read may be their true type. */
    if (b.faulty - a.faulty >= 0.4 && (b.faulty > 0.9 || b.support <= a.support * (1 - b.faulty)))
        return true;
    double lead = a.doubts < SLIGHT && code->tried >= 5 ? 0.9 : CLEAR_LEAD;
    return b.doubts - a.doubts >= 0.4 && suit_cost(b) - suit_cost(a) >= lead;
}

static Match match_code(const SharedArea *area, const Teller *teller, const Code *code) {
    Match match = {code, best_variant(area, code), 0, false, false};
    Suit best = mean_suit(code, match.variant);
    if (is_plausible(code, match.variant))
        for (size_t i = 0; i < area->variants.count; i++)
            if (!variant_at(area, i)->is_raw && !beats(code, match.variant, i))
                match.possible |= BIT(i);
    uint64_t named = type_hints(area, teller, code).named;
    if (is_single(named & match.possible) || is_single(named)) {
        match.is_certain = match.is_named = (named & match.possible) != 0;
        match.variant = lowest_of(match.is_named ? named & match.possible : named);
        match.is_certain &= variant_fits(code, match.variant);
        match.possible = BIT(match.variant) | (match.is_certain ? 0 : match.possible);
    } else {
        match.is_certain = is_single(match.possible) && best.doubts < best.support + SLIGHT;
    }
    return match;
}

/* ---- The codes together ---- */

static void settle(Match *match, size_t variant) {
    *match = (Match){match->code, variant, BIT(variant), true, match->is_named};
}

/* As H, D and T are for HEADER, DETAIL and TRAILER. One initial proves little, so all must agree.
 */
static void follow_initials(const SharedArea *area, TypeRuling *ruling) {
    uint64_t chosen[COUNT_OF(ruling->matches)];
    for (size_t i = 0; i < ruling->count; i++) {
        const Match *match = &ruling->matches[i];
        chosen[i] = type_hints(area, ruling->teller, match->code).alike & match->possible;
        if (ruling->count < 2 || !is_single(chosen[i]))
            return;
    }
    for (size_t i = 0; i < ruling->count; i++) {
        ruling->matches[i].is_named = true;
        settle(&ruling->matches[i], lowest_of(chosen[i]));
    }
}

/* Whether the variant suits a code well enough to have it, though others with codes of their own
 * suit it too. One that got its own only by name may be a twin, and must be clearly worse. */
static bool holds_its_own(const TypeRuling *ruling, const Match *match, size_t variant) {
    Suit own = mean_suit(match->code, variant);
    bool holds = variant_fits(match->code, variant) && own.doubts < own.support;
    for (const Match *other = ruling->matches; other < ruling->matches + ruling->count; other++)
        if (other->is_certain && match->possible & other->possible)
            holds &= suit_cost(mean_suit(match->code, other->variant)) - suit_cost(own) >=
                     (beats(other->code, other->variant, variant) ? 0 : 0.4);
    return holds;
}

static uint64_t taken_variants(const TypeRuling *ruling) {
    uint64_t taken = 0;
    for (size_t i = 0; i < ruling->count; i++)
        taken |= ruling->matches[i].is_certain ? ruling->matches[i].possible : 0;
    return taken;
}

static bool settle_by_elimination(TypeRuling *ruling) {
    uint64_t taken = taken_variants(ruling);
    for (Match *match = ruling->matches; match < ruling->matches + ruling->count; match++) {
        uint64_t free = match->possible & ~taken;
        if (!match->is_certain && is_single(free) &&
            holds_its_own(ruling, match, lowest_of(free))) {
            settle(match, lowest_of(free));
            return true;
        }
    }
    return false;
}

/* So that each twin is offered with some code. Gives whether every code then has its own. */
static bool share_out(TypeRuling *ruling) {
    uint64_t taken = 0;
    bool is_one_each = true;
    for (size_t i = 0; i < ruling->count; i++)
        if (ruling->matches[i].is_certain) {
            is_one_each &= !(taken & ruling->matches[i].possible);
            taken |= ruling->matches[i].possible;
        }
    for (Match *match = ruling->matches; match < ruling->matches + ruling->count; match++) {
        if (match->is_certain)
            continue;
        if (taken & BIT(match->variant) && match->possible & ~taken)
            match->variant = lowest_of(match->possible & ~taken);
        taken |= match->possible & BIT(match->variant);
        is_one_each = false;
    }
    return is_one_each;
}

static bool is_like_end(const Code *code) {
    return code->text && ((code->firsts == code->count && strchr("H0*", *code->text)) ||
                          (code->lasts == code->count && strchr("T9Z*", *code->text)));
}

/* The layout may lack a type. A variant's second code must suit it as its commonest does. */
static void judge_second_code(Match *match, const Match *first) {
    Suit own = mean_suit(match->code, match->variant);
    Suit usual = mean_suit(first->code, first->variant);
    if (match == first || (!first->is_named && match->code->count > first->code->count))
        return;
    match->is_certain &=
        match->code->tried >= 3 &&
        fabs(own.doubts - usual.doubts) + fabs(own.support - usual.support) / 2 <= 0.5;
    if (is_like_end(match->code) || suit_cost(own) > suit_cost(usual) + CLEAR_LEAD) {
        match->is_certain = false;
        match->possible &= ~BIT(match->variant);
        match->variant = match->possible ? lowest_of(match->possible) : match->variant;
    }
}

static void judge_second_codes(TypeRuling *ruling) {
    const Match *end = ruling->matches + ruling->count;
    for (Match *match = ruling->matches; match < end; match++)
        for (uint64_t before = 0; !match->is_named && match->possible != before;) {
            before = match->possible;
            for (const Match *first = ruling->matches; first < end; first++)
                if (first->is_certain && first->variant == match->variant)
                    judge_second_code(match, first);
        }
}

static bool shares_variant(const TypeRuling *ruling, const Match *match) {
    for (const Match *other = ruling->matches; other < ruling->matches + ruling->count; other++)
        if (other != match && other->possible && other->variant == match->variant)
            return true;
    return false;
}

/* Two codes for one variant are in doubt while another, which has none, reads either's records. */
static void doubt_shared_variants(const SharedArea *area, TypeRuling *ruling) {
    uint64_t taken = taken_variants(ruling);
    for (Match *match = ruling->matches; match < ruling->matches + ruling->count; match++) {
        if (match->is_named || !match->is_certain || !shares_variant(ruling, match))
            continue;
        for (size_t i = 0; i < area->variants.count; i++)
            if (!(taken & BIT(i)) && !variant_at(area, i)->is_raw && is_plausible(match->code, i))
                match->possible |= BIT(i);
        match->is_certain = is_single(match->possible);
    }
}

/* ---- The field ---- */

/* Where a header has its mark, the other records may have a key. Its values are one type. */
static bool fold_keys(const Census *census, Teller *teller) {
    const SharedArea *area = census->area;
    size_t usual = best_variant(area, census->all);
    size_t kept = 0;
    for (size_t i = 0; i < teller->codes.count; i++) {
        Code *code = teller->codes.items[i];
        if ((type_hints(area, teller, code).named & ~BIT(usual)) ||
            (code->could_be_mark && beats(code, best_variant(area, code), usual)))
            teller->codes.items[kept++] = code;
        else
            code_absorb(teller->rest, code, area->variants.count);
    }
    teller->codes.count = kept;
    return kept > 0 && kept <= MOST_MARKS;
}

static bool is_like_key(const Census *census, const Teller *teller) {
    size_t count = teller->codes.count;
    return teller->rest->count > 0 ||
           (count > census->area->variants.count + 1 &&
            (2 * count > census->all->count ||
             type_field_merit(layout_entry(census->area->layout, teller->index)) < 2));
}

static double cost_of_code(const SharedArea *area, const Code *code) {
    return COST_OF_CODE +
           fmin(suit_cost(code->suits[best_variant(area, code)]), COST_OF_NO_VARIANT * code->tried);
}

static double cost_of_teller(const Census *census, Teller *teller) {
    const SharedArea *area = census->area;
    bool is_outer = area->when && teller->codes.count == 1;
    if (teller->is_dropped || is_outer ||
        (teller->is_inside && is_like_key(census, teller) && !fold_keys(census, teller)))
        return HUGE_VAL;
    double cost = teller->rest->count ? cost_of_code(area, teller->rest) + WORTH_OF_MERIT : 0;
    for (size_t i = 0; i < teller->codes.count; i++)
        cost += cost_of_code(area, teller->codes.items[i]);
    const Entry *entry = layout_entry(area->layout, teller->index);
    return cost - WORTH_OF_MERIT * (type_field_merit(entry) + (entry->offset == 0));
}

/* Gives the lead of the best over the next. */
static double choose_teller(const Census *census, TypeRuling *ruling) {
    double least = HUGE_VAL;
    double next = HUGE_VAL;
    for (size_t i = 0; i < census->tellers.count; i++) {
        double cost = cost_of_teller(census, census->tellers.items[i]);
        if (cost < least)
            ruling->teller = census->tellers.items[i];
        next = fmin(next, fmax(cost, least));
        least = fmin(least, cost);
    }
    return next - least;
}

/* Whether its records are clearly not of the visible variant, or of some other that has fields. */
static bool stands_out(const SharedArea *area, const Match *match) {
    for (size_t i = 0;
         variant_at(area, match->variant) != area->visible && i < area->variants.count; i++)
        if (i != match->variant && !variant_at(area, i)->is_raw &&
            (match->is_named || beats(match->code, match->variant, i)))
            return true;
    return false;
}

static bool are_of_two_types(const SharedArea *area, const Match *a, const Match *b,
                             bool is_named) {
    if (!b->possible)
        return is_named && area->is_body && area->visible->is_raw &&
               variant_at(area, a->variant)->pieces.count > 1 &&
               mean_suit(b->code, a->variant).faulty > 0.9;
    return a->variant != b->variant &&
           ((a->is_named && b->is_named) || (beats(a->code, a->variant, b->variant) &&
                                             (is_named || beats(b->code, b->variant, a->variant))));
}

/* Views of one value all suit the same records, and text that suits only damaged ones is no type.
 * `is_named` tells that the layout's names point to the field. */
static bool shows_types(const SharedArea *area, const TypeRuling *ruling, bool is_named) {
    const Match *end = ruling->matches + ruling->count;
    for (const Match *a = ruling->matches; a < end; a++) {
        if (!a->possible || !(a->is_named || a->code->suits[a->variant].support > 0))
            continue;
        if (is_named && area->is_body && stands_out(area, a))
            return true;
        for (const Match *b = ruling->matches; b < end; b++)
            if (are_of_two_types(area, a, b, is_named))
                return true;
    }
    return false;
}

/* Records cannot tell twins apart, but a name such as RECORD-TYPE shows that something does. */
static bool has_twins(const SharedArea *area, const TypeRuling *ruling) {
    bool differ = false;
    for (size_t i = 0; i < ruling->count; i++)
        differ |= ruling->matches[i].possible && !ruling->matches[i].is_certain &&
                  ruling->matches[i].variant != ruling->matches[0].variant;
    return differ && area->is_body &&
           type_field_merit(layout_entry(area->layout, ruling->teller->index)) == 3;
}

/* Gives whether the layout's names bear out any match. */
static bool match_codes(const SharedArea *area, TypeRuling *ruling) {
    const Teller *teller = ruling->teller;
    for (size_t i = 0; i < teller->codes.count; i++)
        ruling->matches[ruling->count++] = match_code(area, teller, teller->codes.items[i]);
    if (teller->rest->count)
        ruling->matches[ruling->count++] = match_code(area, teller, teller->rest);
    for (const Match *match = ruling->matches; match < ruling->matches + ruling->count; match++)
        ruling->cost +=
            cost_of_code(area, match->code) / match->code->tried * (double)match->code->count;
    follow_initials(area, ruling);
    judge_second_codes(ruling);
    while (settle_by_elimination(ruling))
        continue;
    doubt_shared_variants(area, ruling);
    size_t named = 0;
    for (Match *match = ruling->matches; match < ruling->matches + ruling->count; match++) {
        named += match->is_named;
        match->is_certain &=
            match->is_named || !has_stated_code(area, variant_at(area, match->variant), teller);
    }
    return named > 0;
}

void rule_on_types(const Census *census, TypeRuling *ruling) {
    const SharedArea *area = census->area;
    *ruling = (TypeRuling){0};
    double lead = census->all->count ? choose_teller(census, ruling) : 0;
    if (!ruling->teller)
        return;
    bool is_named = match_codes(area, ruling) ||
                    type_field_merit(layout_entry(area->layout, ruling->teller->index)) > 1;
    uint64_t records_per_code = census->all->count / max_size(ruling->count, 1);
    bool is_plain = share_out(ruling) ? lead > 0 && records_per_code >= 2
                                      : lead > 2 * COST_OF_CODE && records_per_code >= 4;
    ruling->is_certain = (is_named || is_plain) && !census->is_partial;
    if (!shows_types(area, ruling, is_named) && !has_twins(area, ruling))
        ruling->teller = NULL;
}
