/* Items that describe the same bytes, with no WHEN to say which applies. That is harmless where
 * they are views of one value, but not where the numbers of one fail in the records that another
 * fits. */
#include <string.h>

#include "src/core/evidence/signs.h"
#include "src/core/evidence/survey.h"
#include "src/core/table/fit.h"
#include "src/core/value/value_text.h"

enum { MOST_RIVALS_NAMED = 5, MOST_DESCRIPTIONS = 32, MOST_AREAS = 64, LONGEST_TYPE_CODE = 4 };

static Topic topic_of(const char *name) {
    return (Topic){"types", name};
}

static bool warn_of_overlay(const Dataset *dataset, const Overlay *overlay, Error *error) {
    const List *rivals = &overlay->rivals;
    Buffer names = {0};
    for (size_t i = 0; i < min_size(rivals->count, MOST_RIVALS_NAMED); i++)
        buffer_printf(&names, "%s%s", i ? ", " : "", (const char *)rivals->items[i]);
    if (rivals->count > MOST_RIVALS_NAMED)
        buffer_printf(&names, " and %zu more", rivals->count - MOST_RIVALS_NAMED);
    bool ok = buffer_ok(&names, error) &&
              warn_of_file(dataset, ANY_FILE, topic_of(overlay->name), error,
                           "%s has unreadable values and shares its bytes with %s, so the records "
                           "may be of several "
                           "types; if so, even its readable values can be wrong, and each item "
                           "needs a WHEN directive, "
                           "as in %s: WHEN TYPE-FIELD = \"A\"",
                           overlay->name, buffer_string(&names), overlay->name);
    buffer_free(&names);
    return ok;
}

bool warn_of_overlays(const Dataset *dataset, const Column *column, Error *error) {
    const Overlay *innermost = column->type.kind == TYPE_TEXT ? NULL : column->overlay;
    for (const Overlay *overlay = innermost; overlay; overlay = overlay->outer)
        if (!warn_of_overlay(dataset, overlay, error))
            return false;
    return true;
}

/* ---- The descriptions of an area ---- */

static const Entry *entry_at(const List *entries, size_t index) {
    return entries->items[index];
}

/* The entry after this one's last member. */
static size_t end_of(const List *entries, size_t index) {
    size_t end = index + 1;
    while (end < entries->count && entry_at(entries, end)->level > entry_at(entries, index)->level)
        end++;
    return end;
}

/* The next entry that describes the same bytes, or 0. */
static size_t next_description(const List *entries, size_t index) {
    size_t next = end_of(entries, index);
    const Entry *entry = entry_at(entries, index);
    return next < entries->count && entry_at(entries, next)->level == entry->level &&
                   entry_at(entries, next)->offset == entry->offset
               ? next
               : 0;
}

typedef enum { SAYS_NOTHING, FITS_AS_TEXT, FITS_WITH_NUMBERS, HAS_BAD_TEXT, HAS_BAD_NUMBER } Suit;

static bool has_control_character(const Value *value) {
    for (size_t i = 0; i < value->text.length; i++)
        if ((uint8_t)value->text.bytes[i] < ' ')
            return true;
    return false;
}

static Suit suit_of_column(Row *row, const Column *column) {
    const Field *field = &column->field;
    Value value;
    row_value(row, column, &value);
    if (value.kind == VALUE_NULL || field_is_date(field) || column->depth > 0 ||
        (value.kind == VALUE_TEXT && value.text.length == 0))
        return SAYS_NOTHING;
    if (column->type.kind == TYPE_TEXT || column->type.kind == TYPE_BLOB)
        return value.kind == VALUE_TEXT && !has_control_character(&value) ? FITS_AS_TEXT
                                                                          : HAS_BAD_TEXT;
    return value.kind == VALUE_INVALID || value_is_past_picture(field, &value) ? HAS_BAD_NUMBER
                                                                               : FITS_WITH_NUMBERS;
}

/* By the worst of its members, leaving out the redefinitions within it. */
static Suit suit_of(Row *row, size_t description) {
    const List *entries = &row->layout->entries;
    size_t end = end_of(entries, description);
    size_t offset = 0;
    Suit worst = SAYS_NOTHING;
    for (size_t i = description; i < end; i++) {
        const Entry *entry = entry_at(entries, i);
        if (!entry->column || entry->offset < offset)
            continue;
        offset = entry->offset + entry->size;
        Suit suit = suit_of_column(row, entry->column);
        worst = suit > worst ? suit : worst;
    }
    return worst;
}

typedef struct {
    size_t entry;
    bool is_record_body;  /* a group in an area that is much of the record, so even its text is
                             telling */
    size_t fits, misfits; /* records that it fits; and that it does not, but a rival does */
    size_t first_fit;
    size_t rival;
} Description;

typedef struct {
    Description descriptions[MOST_DESCRIPTIONS];
    size_t count;
} Area;

static bool fits(const Description *description, Suit suit) {
    return suit == FITS_WITH_NUMBERS || (suit == FITS_AS_TEXT && description->is_record_body);
}

/* Text may hold any bytes, so it fails only beside another description's numbers that decode. */
static void weigh_record(Area *area, Row *row, size_t specimen) {
    Suit suits[MOST_DESCRIPTIONS];
    const Description *fitting = NULL;
    bool has_numbers = false;
    for (size_t i = 0; i < area->count; i++) {
        suits[i] = suit_of(row, area->descriptions[i].entry);
        if (fits(&area->descriptions[i], suits[i]) && !has_numbers)
            fitting = &area->descriptions[i];
        has_numbers |= suits[i] == FITS_WITH_NUMBERS;
    }
    for (size_t i = 0; i < area->count; i++) {
        Description *description = &area->descriptions[i];
        bool fails = suits[i] == HAS_BAD_NUMBER ||
                     (suits[i] == HAS_BAD_TEXT && has_numbers && description->is_record_body);
        if (fits(description, suits[i]) && description->fits++ == 0)
            description->first_fit = specimen;
        if (fails && fitting && description->misfits++ == 0)
            description->rival = fitting->entry;
    }
}

/* ---- The warning ---- */

typedef struct {
    char text[VALUE_TEXT_SIZE];
} TypeCode;

static TypeCode code_in(Specimens *specimens, size_t index, const Column *column) {
    TypeCode code = {""};
    Value value;
    row_value(specimen_row(specimens, index), column, &value);
    if (value.kind != VALUE_TEXT)
        value_text(&value, code.text);
    else if (!has_control_character(&value) && !memchr(value.text.bytes, '"', value.text.length))
        memcpy(code.text, value.text.bytes, min_size(value.text.length, sizeof code.text - 1));
    return code;
}

/* Whether the column has this code in just the records that the description fits. */
static bool tells_apart(Specimens *specimens, const Description *description, const Column *column,
                        const TypeCode *code) {
    for (size_t i = 0; i < specimen_count(specimens); i++) {
        Suit suit = suit_of(specimen_row(specimens, i), description->entry);
        bool has_code = strcmp(code_in(specimens, i, column).text, code->text) == 0;
        if ((suit == FITS_WITH_NUMBERS && !has_code) || (suit >= HAS_BAD_TEXT && has_code))
            return false;
    }
    return code->text[0] != '\0';
}

static bool warn_of_description(Specimens *specimens, const Description *description,
                                Error *error) {
    enum { MOST_COLUMNS_TRIED = 8 };
    const List *entries = &specimens->dataset->layout->entries;
    const Table *table = base_table(specimens->dataset);
    const char *type_field = "TYPE-FIELD";
    TypeCode code = {"A"};
    for (size_t c = min_size(table->columns.count, MOST_COLUMNS_TRIED); c-- > 0;) {
        const Column *column = table_column(table, c);
        if (!column_is_fixed(column) || column->hidden || column->field.size > LONGEST_TYPE_CODE)
            continue;
        TypeCode found = code_in(specimens, description->first_fit, column);
        if (tells_apart(specimens, description, column, &found)) {
            type_field = column->cobol_name;
            code = found;
        }
    }
    const char *name = entry_at(entries, description->entry)->name;
    return warn_of_file(
        specimens->dataset, specimens->file, topic_of(name), error,
        "%s fits %zu sampled records, but not %zu others, which %s fits, so the records may be of "
        "several types; each item then needs a WHEN directive, as in %s: WHEN %s = \"%s\"",
        name, description->fits, description->misfits, entry_at(entries, description->rival)->name,
        name, type_field, code.text);
}

static bool judge_area(Specimens *specimens, size_t first, Error *error) {
    const Layout *layout = specimens->dataset->layout;
    bool is_large = entry_at(&layout->entries, first)->size * 3 >= layout->record_size;
    Area area = {0};
    for (size_t index = first; area.count == 0 || (index > 0 && area.count < MOST_DESCRIPTIONS);
         index = next_description(&layout->entries, index)) {
        const Entry *entry = entry_at(&layout->entries, index);
        area.descriptions[area.count++] =
            (Description){.entry = index, .is_record_body = !entry->picture && is_large};
    }
    /* Among items that have WHENs, one that has none may be of a type that the file lacks. */
    for (size_t i = 0; i < specimen_count(specimens); i++) {
        Row *row = specimen_row(specimens, i);
        if (!entry_at(&layout->entries, first)->has_when || row_is_unclaimed(row))
            weigh_record(&area, row, i);
    }
    for (const Description *description = area.descriptions;
         description < area.descriptions + area.count; description++)
        if (description->fits > 0 && description->misfits > 0)
            return warn_of_description(specimens, description, error);
    return true;
}

bool warn_of_record_types(Specimens *specimens, Error *error) {
    const List *entries = &specimens->dataset->layout->entries;
    for (size_t i = 0, areas = 0; i < entries->count && areas < MOST_AREAS; i++) {
        size_t next = entry_at(entries, i)->is_hidden ? 0 : next_description(entries, i);
        if (next == 0 || !entry_at(entries, next)->is_hidden)
            continue;
        areas++;
        if (!judge_area(specimens, i, error))
            return false;
    }
    return true;
}
