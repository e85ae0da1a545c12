#include "src/core/suggest/type_names.h"

#include <string.h>

#include "src/core/base/ascii.h"

static const char TYPE_WORDS[] = "type typ tp ty tipo tip kind art satzart tur turu rectype rectyp "
                                 "recid reccode rt tpreg tipreg kbn soort";
static const char CODE_WORDS[] = "code cd cod codigo id ind indicator key tag class kz";
static const char RECORD_WORDS[] = "rec record reg registro satz enr seg segment";
static const char IDLE_WORDS[] = "data area info fields layout body part file is filler r";
static const char HEADER_WORDS[] = "header hdr head hd cabecera cabecalho entete kopf vorsatz";
static const char TRAILER_WORDS[] = "trailer trl trlr tlr tail footer total totals nachsatz";

typedef struct {
    const char *at;
    size_t length;
} Word;

/* Start with the name, and no length. */
static bool next_word(Word *word) {
    word->at += word->length;
    word->at += strspn(word->at, "-_:");
    word->length = strcspn(word->at, "-_:");
    return word->length > 0;
}

static bool has_word_among(const char *name, const char *words) {
    for (Word word = {name, 0}; next_word(&word);)
        if (span_is_among(word.at, word.length, words))
            return true;
    return false;
}

static size_t common_start(Word a, Word b) {
    size_t same = 0;
    while (same < min_size(a.length, b.length) &&
           ascii_lower(a.at[same]) == ascii_lower(b.at[same]))
        same++;
    return same;
}

static bool has_word(const char *name, Word wanted) {
    for (Word word = {name, 0}; next_word(&word);)
        if (word.length == wanted.length && common_start(word, wanted) == word.length)
            return true;
    return false;
}

/* The same, or as HDR is to HEADER. */
static bool abbreviates(Word part, Word whole) {
    size_t found = 0;
    for (size_t i = 0; i < whole.length && found < part.length; i++)
        found += ascii_lower(whole.at[i]) == ascii_lower(part.at[found]);
    return found == part.length && common_start(part, whole) > 0 &&
           (part.length == whole.length || (part.length >= 3 && ascii_is_letter(part.at[0])));
}

static bool is_idle(Word word) {
    return span_is_among(word.at, word.length, IDLE_WORDS) ||
           span_is_among(word.at, word.length, RECORD_WORDS) ||
           span_is_among(word.at, word.length, TYPE_WORDS);
}

/* How many of the variants have the word in their names. A raw one counts as having it. */
static size_t count_namesakes(const SharedArea *area, Word word, bool counts_raw) {
    size_t count = 0;
    for (size_t i = 0; i < area->variants.count; i++)
        count += variant_at(area, i)->is_raw ? counts_raw
                                             : has_word(variant_at(area, i)->entry->name, word);
    return count;
}

int type_field_merit(const Entry *entry) {
    bool is_of_record = has_word_among(entry->name, RECORD_WORDS);
    if (has_word_among(entry->name, TYPE_WORDS))
        return 2 + is_of_record;
    return is_of_record && has_word_among(entry->name, CODE_WORDS) ? 2 : entry->values.count > 0;
}

/* ---- Hints ---- */

/* Leading zeros and trailing spaces do not matter. */
static Word code_word(const char *text) {
    Word word = {text, strlen(text)};
    trim_span(&word.at, &word.length);
    for (; word.length > 1 && *word.at == '0'; word.length--)
        word.at++;
    return word;
}

static bool is_code(Word a, Word b) {
    return a.length == b.length && memcmp(a.at, b.at, a.length) == 0;
}

/* Whether `name` has a word that is this variant's alone. */
static bool names_variant(const SharedArea *area, const Variant *variant, const char *name) {
    for (Word own = {variant->entry->name, 0}; next_word(&own);)
        for (Word word = {name, 0}; !is_idle(own) && next_word(&word);)
            if (!is_idle(word) && (abbreviates(word, own) || abbreviates(own, word)) &&
                count_namesakes(area, own, false) == 1)
                return true;
    return false;
}

/* `is_own` tells that the entry is one of the variant's. An empty `code` stands for any. */
static bool states_code(const SharedArea *area, const Variant *variant, const Entry *entry,
                        bool is_own, Word code) {
    for (size_t i = 0; i < entry->values.count; i++) {
        const StatedValue *stated = entry->values.items[i];
        Word value = code_word(stated->value);
        if (value.length > 0 && (code.length == 0 || is_code(value, code)) &&
            ((is_own && (!stated->name || entry->values.count == 1)) ||
             (stated->name && names_variant(area, variant, stated->name))))
            return true;
    }
    return false;
}

static bool is_stated(const SharedArea *area, const Variant *variant, const Teller *teller,
                      Word code) {
    const Layout *layout = area->layout;
    size_t end = entry_end(layout, variant->index);
    for (size_t i = 0; i < layout->entries.count; i++) {
        const Entry *entry = layout_entry(layout, i);
        if (entry->offset == teller->column.offset && entry->size == teller->column.field.size &&
            states_code(area, variant, entry, i >= variant->index && i < end, code))
            return true;
    }
    return false;
}

bool has_stated_code(const SharedArea *area, const Variant *variant, const Teller *teller) {
    return is_stated(area, variant, teller, (Word){"", 0});
}

static bool is_named_for_its_place(const char *name, const Code *code) {
    return (code->firsts == code->count && has_word_among(name, HEADER_WORDS)) ||
           (code->lasts == code->count && has_word_among(name, TRAILER_WORDS));
}

static bool has_word_like(const SharedArea *area, const Variant *variant, Word code) {
    for (Word word = {variant->entry->name, 0}; next_word(&word);) {
        Word plain = word;
        for (; plain.length > 1 && *plain.at == '0'; plain.length--)
            plain.at++;
        bool is_like = ascii_is_digit(*code.at) ? is_code(plain, code)
                                                : common_start(word, code) == code.length;
        if (is_like && !is_idle(word) && count_namesakes(area, word, false) == 1)
            return true;
    }
    return false;
}

TypeHints type_hints(const SharedArea *area, const Teller *teller, const Code *code) {
    TypeHints hints = {0};
    Word word = code_word(code->text ? code->text : "");
    for (size_t i = 0; word.length > 0 && i < area->variants.count; i++) {
        const Variant *variant = variant_at(area, i);
        bool is_word = word.length >= 3 && ascii_is_letter(*word.at);
        bool is_named = is_stated(area, variant, teller, word) ||
                        is_named_for_its_place(variant->entry->name, code) ||
                        (is_word && names_variant(area, variant, code->text));
        hints.named |= (uint64_t)(is_named && !variant->is_raw) << i;
        hints.alike |= (uint64_t)has_word_like(area, variant, word) << i;
    }
    return hints;
}

/* ---- Tables ---- */

static void add_word(Buffer *name, Word word) {
    buffer_add_repeated(name, '_', name->length > 0);
    for (size_t i = 0; i < word.length; i++)
        if (ascii_is_letter(word.at[i]) || ascii_is_digit(word.at[i]))
            buffer_add_char(name, ascii_lower(word.at[i]));
}

void type_table_name(const SharedArea *area, const Variant *variant, const char *base,
                     const char *otherwise, Buffer *name) {
    for (Word word = {base, 0}; next_word(&word);)
        if (name->length == 0 || !is_idle(word))
            add_word(name, word);
    size_t stem = name->length;
    bool has_rivals = area->variants.count > 2 || !area->visible->is_raw;
    for (Word word = {variant->entry->name, 0}; next_word(&word);)
        if (!is_idle(word) && !has_word(base, word) &&
            !(has_rivals && count_namesakes(area, word, true) == area->variants.count))
            add_word(name, word);
    if (name->length == stem)
        add_word(name, (Word){otherwise, strlen(otherwise)});
}
